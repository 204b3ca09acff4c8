package journal

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/internal/disk"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readTree(t testing.TB, dir string) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		var data []byte
		if !entry.IsDir() {
			data, err = os.ReadFile(filepath.Join(dir, name))
		}
		files[name] = string(data)
		return err
	}))
	return files
}

var oldFiles = map[string]string{"patched": "0123456789", "replaced": "old", "removed": "gone"}

// newTestTransaction returns the transaction that was interrupted just before its commit to produce testdata/v1
// and v2.
func newTestTransaction(t testing.TB) Transaction {
	dir := t.TempDir()
	for name, text := range oldFiles {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	patch := func(file disk.File) error {
		_, err := file.WriteAt([]byte("ab"), 2)
		return errors.Join(err, file.Truncate(7), file.Sync())
	}
	return Transaction{Dir: dir, SentinelFile: "replaced", Changes: []Change{
		{Name: "patched", Patch: patch, Overwritten: func(yield func(int64, int64) bool) { _ = yield(2, 2) && yield(7, 3) }},
		{Name: "folder/created", Contents: disk.BytesContents([]byte("fresh"))},
		{Name: "removed"},
		{Name: "replaced", Contents: disk.BytesContents([]byte("new"))},
	}}
}

func TestCommitAppliesEveryKindOfChange(t *testing.T) {
	transaction := newTestTransaction(t)
	must(t, transaction.Commit(t.Context(), disk.OS{}))
	expected := map[string]string{"patched": "01ab456", "replaced": "new", "folder": "", "folder/created": "fresh"}
	if actual := readTree(t, transaction.Dir); !maps.Equal(actual, expected) {
		t.Errorf("the files are %v", actual)
	}
}

// restrictedFS has no hard links, like a memory card. If isLocked is set, Open fails as for a file in use.
type restrictedFS struct {
	disk.OS
	isLocked bool
}

func (restrictedFS) Link(_, _ string) error { return errors.ErrUnsupported }

func (d restrictedFS) Open(path string) (disk.File, error) {
	if d.isLocked {
		return nil, fs.ErrPermission
	}
	return d.OS.Open(path)
}

func TestCommitRollsBackAfterFailure(t *testing.T) {
	for _, fsys := range []disk.FS{disk.OS{}, restrictedFS{}, restrictedFS{isLocked: true}} {
		transaction := newTestTransaction(t)
		transaction.AfterApply = func() error { return fs.ErrPermission }
		err := transaction.Commit(t.Context(), fsys)
		if actual := readTree(t, transaction.Dir); !errors.Is(err, fs.ErrPermission) || !maps.Equal(actual, oldFiles) {
			t.Errorf("%+v: %v leaves %v", fsys, err, actual)
		}
	}
}

func copyInterruptedSave(t *testing.T, version string) string {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/"+version)))
	return dir
}

func TestRecoverRollsBackEachRecordVersion(t *testing.T) {
	for _, version := range []string{"v1", "v2"} {
		dir := copyInterruptedSave(t, version)
		outcome, err := Recover(disk.OS{}, dir)
		if actual := readTree(t, dir); outcome != RolledBack || !maps.Equal(actual, oldFiles) {
			t.Errorf("%s: outcome %v, %v, leaves %v", version, outcome, err, actual)
		}
	}
}

func TestCommitRollsBackRangeAboveMaxRangeSize(t *testing.T) {
	dir, oldContents := t.TempDir(), strings.Repeat("0123456", maxRangeSize/2)
	must(t, os.WriteFile(filepath.Join(dir, "long"), []byte(oldContents), 0o666))
	change := Change{Name: "long", Patch: func(file disk.File) error { return file.Truncate(3) }}
	change.Overwritten = func(yield func(int64, int64) bool) { yield(3, int64(len(oldContents))) }
	err := Transaction{Dir: dir, Changes: []Change{change}, AfterApply: func() error { return fs.ErrPermission }}.Commit(t.Context(), disk.OS{})
	if !errors.Is(err, fs.ErrPermission) || readTree(t, dir)["long"] != oldContents {
		t.Errorf("the file was not restored; Commit returned %v", err)
	}
}

func TestRecoverAbandonsIfSentinelFileChanged(t *testing.T) {
	dir := copyInterruptedSave(t, "v1")
	must(t, os.WriteFile(filepath.Join(dir, "replaced"), []byte("played"), 0o666))
	outcome, err := Recover(disk.OS{}, dir)
	if actual := readTree(t, dir); outcome != Abandoned || actual["patched"] != "01ab456" || actual["replaced"] != "played" || IsPending(dir) {
		t.Errorf("outcome %v, %v, leaves %v", outcome, err, actual)
	}
}

func TestRecoverAbandonsIfFileGrewOrIsMissing(t *testing.T) {
	for _, c := range []struct{ name, contents string }{{"patched", "01ab456 and more chunks"}, {"folder/created", "fresh and played"}, {"patched", ""}} {
		transaction := newTestTransaction(t)
		transaction.Changes[0].PatchedSize = 7
		crashDir := t.TempDir()
		transaction.AfterApply = func() error { return os.CopyFS(crashDir, os.DirFS(transaction.Dir)) }
		must(t, transaction.Commit(t.Context(), disk.OS{}))
		path := filepath.Join(crashDir, c.name)
		must(t, os.Remove(path))
		if c.contents != "" {
			must(t, os.WriteFile(path, []byte(c.contents), 0o666))
		}
		outcome, err := Recover(disk.OS{}, crashDir)
		if actual := readTree(t, crashDir); outcome != Abandoned || err != nil || actual[c.name] != c.contents {
			t.Errorf("%v: outcome %v, %v, leaves %v", c, outcome, err, actual)
		}
	}
}

func TestRecoverRejectsInvalidRecordWithoutChanges(t *testing.T) {
	for text, expected := range map[string]string{
		`{"version":2,"files":[{"name":"a","size":4,"ranges":[[0,3]],"packed":[]}]}`: "range outside",
		`{"version":3}`: "another version",
		`{"version":1,"files":[{"name":"../a"}]}`:                        "outside the world",
		`{"version":1,"files":[{"name":"a","size":4,"ranges":[[2,3]]}]}`: "range outside",
		`{"vers`: "cannot be used",
	} {
		dir := copyInterruptedSave(t, "v1")
		must(t, os.WriteFile(filepath.Join(dir, StagingDirName, recordFileName), []byte(text), 0o666))
		filesBefore := readTree(t, dir)
		if _, err := Recover(disk.OS{}, dir); err == nil || !strings.Contains(err.Error(), expected) || !maps.Equal(readTree(t, dir), filesBefore) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func FuzzRecord(f *testing.F) {
	for _, version := range []string{"v1", "v2"} {
		data, err := os.ReadFile(filepath.Join("testdata", version, StagingDirName, recordFileName))
		must(f, err)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := parseRecord(data)
		if err != nil {
			return
		}
		for _, fileState := range r.Files {
			if path := filepath.Join("world", fileState.Name); !strings.HasPrefix(path, "world"+string(filepath.Separator)) || fileState.Size < 0 {
				t.Fatalf("%q of %d bytes is accepted", fileState.Name, fileState.Size)
			}
			for _, span := range fileState.Ranges {
				if end := span[0] + span[1]; span[0] < 0 || end < span[0] || end > fileState.Size {
					t.Fatalf("the range %v of %d bytes is accepted", span, fileState.Size)
				}
			}
		}
	})
}
