package app

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestListWorldsIncludesMissingWorldOnlyWithBackups(t *testing.T) {
	worldtest.SetTempHome(t)
	directory := t.TempDir()
	path := filepath.Join(directory, "deleted.scworld")
	w := worldtest.NewIsland(t, voxel.Version24, 1)
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	selection, err := tools.SelectArea(voxel.NewArea(voxel.ColumnPos{}, voxel.ColumnPos{}))
	worldtest.Must(t, err)
	_, err = tools.Apply(t.Context(), w, tools.Raise{Offset: 1}, selection, tools.Options{})
	worldtest.Must(t, err)
	_, err = w.Save(t.Context(), nil)
	worldtest.Must(t, err)
	worldtest.Must(t, w.Close())
	worldtest.Must(t, os.Remove(path))

	entries := listWorlds([]recentWorld{{Path: filepath.Join(directory, "unknown.scworld")}, {Path: path}})
	if len(entries) != 1 || entries[0].Path != path || entries[0].statusText == "" {
		t.Errorf("entries = %+v, expected only %s with a status text", entries, path)
	}
}

func TestListWorldsIncludesTransferredArchivesNewestFirst(t *testing.T) {
	worldtest.SetTempHome(t)
	home, err := filepath.EvalSymlinks(t.TempDir())
	worldtest.Must(t, err)
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for i, name := range []string{"Downloads/recent.scworld", "Downloads/old.scworld", "Desktop/new.SCWORLD", "Downloads/other.zip", "Downloads/._old.scworld", "Desktop/directory.scworld/file"} {
		path := filepath.Join(home, name)
		worldtest.Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		worldtest.Must(t, os.WriteFile(path, nil, 0o666))
		worldtest.Must(t, os.Chtimes(path, time.Time{}, time.Unix(int64(1000*(i+1)), 0)))
	}
	var names []string
	for _, entry := range listWorlds([]recentWorld{{Path: filepath.Join(home, "Downloads", "recent.scworld"), Name: "Recent"}}) {
		names = append(names, entry.Name)
	}
	if expected := []string{"Recent", "new", "old"}; !slices.Equal(names, expected) {
		t.Errorf("listed worlds = %q, expected %q", names, expected)
	}
}

func TestListWorldsIncludesTheGamesDropboxDirectory(t *testing.T) {
	worldtest.SetTempHome(t)
	home, movedDropbox := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	info := fmt.Sprintf(`{"personal": {"path": %q}, "business": {"path": %q}}`, movedDropbox, filepath.Join(home, "Dropbox"))
	for i, path := range []string{
		filepath.Join(home, ".dropbox/info.json"), filepath.Join(home, "Dropbox/Apps/Other/other.scworld"),
		filepath.Join(home, "Dropbox/Apps/Survivalcraft 2/first.scworld"), filepath.Join(movedDropbox, "Приложения/Survivalcraft/Old/second.scworld"),
	} {
		worldtest.Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		worldtest.Must(t, os.WriteFile(path, []byte(info), 0o666))
		worldtest.Must(t, os.Chtimes(path, time.Time{}, time.Unix(int64(1000*(i+1)), 0)))
	}
	entries := listWorlds(nil)
	if len(entries) != 2 || entries[0].Name != "second" || entries[1].Name != "first" || !strings.Contains(entries[0].statusText, "Dropbox") {
		t.Errorf("entries = %+v, expected second and first, marked as in Dropbox", entries)
	}
}
