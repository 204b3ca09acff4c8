package datadir

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"terrace/internal/disk"
	"terrace/internal/filelock"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestPathPrefersTerraceHomeAndMakesItAbsolute(t *testing.T) {
	workingDir := t.TempDir()
	t.Chdir(workingDir)
	t.Setenv("TERRACE_HOME", "data")
	actual, err := Path("a", "b")
	must(t, err)
	if expected := filepath.Join(workingDir, "data", "a", "b"); actual != expected || disk.Exists("data") {
		t.Errorf("Path returns %s, expected %s; the directory was created: %t", actual, expected, disk.Exists("data"))
	}
}

func TestPathFollowsXDGSpecification(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the XDG variables apply to Linux")
	}
	t.Setenv("TERRACE_HOME", "")
	for _, c := range []struct{ home, dataHome, expected string }{
		{"/home/u", "/data", "/data/terrace"},
		{"/home/u", "relative", "/home/u/.local/share/terrace"},
		{"/home/u", "", "/home/u/.local/share/terrace"},
		{"", "", ""},
	} {
		t.Setenv("HOME", c.home)
		t.Setenv("XDG_DATA_HOME", c.dataHome)
		if actual, err := Path(); actual != c.expected || (err != nil) != (c.expected == "") {
			t.Errorf("%+v: Path returns %q, %v", c, actual, err)
		}
	}
}

// newTestStore returns a store in a new data directory. It retains the directories that contain a file named "keep".
func newTestStore(t *testing.T) TempStore {
	t.Setenv("TERRACE_HOME", t.TempDir())
	return TempStore{Name: "temp", ShouldKeep: func(dir string) bool { return disk.Exists(filepath.Join(dir, "keep")) }}
}

func mustCreate(t *testing.T, store TempStore, fileName string) *TempDir {
	t.Helper()
	dir, err := store.Create()
	must(t, err)
	t.Cleanup(func() { must(t, dir.Close()) })
	must(t, os.WriteFile(filepath.Join(dir.Path, fileName), nil, 0o666))
	return dir
}

func TestCloseRemovesDirectoryUnlessRetained(t *testing.T) {
	store := newTestStore(t)
	for fileName, expected := range map[string]bool{"data": false, "keep": true} {
		dir := mustCreate(t, store, fileName)
		must(t, dir.Close())
		if actual := disk.Exists(dir.Path); actual != expected {
			t.Errorf("the directory with %q exists: %t, expected %t", fileName, actual, expected)
		}
	}
	must(t, (*TempDir)(nil).Close())
}

func TestCreateRemovesOnlyStaleDirectories(t *testing.T) {
	for name, c := range map[string]struct {
		fileName           string
		isLocked           bool
		age                time.Duration
		isExpectedToRemain bool
	}{
		"stale":    {"data", false, time.Hour, false},
		"in use":   {"data", true, time.Hour, true},
		"new":      {"data", false, 0, true},
		"retained": {"keep", false, time.Hour, true},
	} {
		t.Run(name, func(t *testing.T) {
			store := newTestStore(t)
			dir := mustCreate(t, store, c.fileName)
			if !c.isLocked {
				must(t, dir.lock.Close()) // as the OS does after a crash
			}
			must(t, os.Chtimes(dir.Path, time.Time{}, time.Now().Add(-c.age)))
			mustCreate(t, store, "data")
			if actual := disk.Exists(filepath.Join(dir.Path, c.fileName)); actual != c.isExpectedToRemain {
				t.Errorf("the file exists: %t, expected %t", actual, c.isExpectedToRemain)
			}
		})
	}
}

func TestReopenRequiresOwnerToHaveClosed(t *testing.T) {
	store := newTestStore(t)
	dir := mustCreate(t, store, "keep")
	if _, err := store.Reopen(dir.Path); !errors.Is(err, filelock.ErrHeld) {
		t.Errorf("Reopen of a directory in use returns %v, expected ErrHeld", err)
	}
	must(t, dir.Close())
	reopenedDir, err := store.Reopen(dir.Path)
	must(t, err)
	must(t, os.Remove(filepath.Join(dir.Path, "keep")))
	must(t, reopenedDir.Close())
	if disk.Exists(dir.Path) {
		t.Error("the new owner did not remove the directory")
	}
}

func TestContainsResolvesSymlinkedDataDirectory(t *testing.T) {
	store, link := newTestStore(t), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(os.Getenv("TERRACE_HOME"), link); err != nil {
		t.Skip("cannot create a symbolic link:", err)
	}
	t.Setenv("TERRACE_HOME", link)
	path := mustCreate(t, store, "data").Path
	if strings.HasPrefix(path, link) || !store.Contains(path) || store.Contains(filepath.Join(path, "data")) || store.Contains(t.TempDir()) {
		t.Errorf("%s is not resolved, or Contains returns a wrong result", path)
	}
}

func TestCreateErrorNamesTerraceHome(t *testing.T) {
	store := newTestStore(t)
	must(t, os.WriteFile(filepath.Join(os.Getenv("TERRACE_HOME"), store.Name), nil, 0o666))
	if _, err := store.Create(); err == nil || !strings.Contains(err.Error(), "TERRACE_HOME") {
		t.Errorf("Create returns %v, expected an error that names TERRACE_HOME", err)
	}
}
