package staging

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/disktest"
	"terrace/internal/disk"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stageTestFiles(t *testing.T, dir string, overwrite bool) *Directory {
	t.Helper()
	directory, err := New(dir, overwrite)
	must(t, err)
	for _, name := range []string{"a", "b", "c"} {
		must(t, directory.WriteFile(name, []byte("new")))
	}
	return directory
}

func assertOnlyFile(t *testing.T, dir, name, content string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	if len(entries) != 1 || string(data) != content {
		t.Errorf("the directory contains %v, and %s contains %q", entries, name, data)
	}
}

func TestCommitRestoresReplacedFilesOnFailure(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "a"), []byte("old"), 0o666))
	directory := stageTestFiles(t, dir, true)
	must(t, os.Remove(filepath.Join(directory.stagedDir, "c"))) // makes the last rename fail
	if err := directory.Commit(); err == nil {
		t.Error("the commit succeeded")
	}
	must(t, directory.Close())
	assertOnlyFile(t, dir, "a", "old")
}

func TestCommitKeepsFileCreatedAfterStaging(t *testing.T) {
	dir := t.TempDir()
	directory := stageTestFiles(t, dir, false)
	must(t, os.WriteFile(filepath.Join(dir, "c"), []byte("theirs"), 0o666))
	if err := directory.Commit(); !errors.Is(err, fs.ErrExist) {
		t.Errorf("actual %v, expected fs.ErrExist", err)
	}
	must(t, directory.Close())
	assertOnlyFile(t, dir, "c", "theirs")
}

func TestWriteFileRejectsNameOfDirectory(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "a"), 0o777))
	directory, err := New(dir, true)
	must(t, err)
	if err := directory.WriteFile("a", nil); err == nil {
		t.Error("a file was staged over a directory")
	}
	must(t, directory.Close())
}

func TestCommitSyncsFilesBeforeRenameAndDirectoryAfter(t *testing.T) {
	for _, target := range []string{t.TempDir(), filepath.Join(t.TempDir(), "new")} {
		directory, recorder := stageTestFiles(t, target, false), new(disktest.Recorder)
		directory.fsys = recorder
		must(t, errors.Join(directory.Commit(), directory.Close()))
		if calls := strings.Join(recorder.Calls, " "); !strings.HasPrefix(calls, "Sync Sync Sync ") || !strings.HasSuffix(calls, "Rename SyncDir") {
			t.Errorf("the calls are %s", calls)
		}
	}
}

func TestNewRemovesOnlyAbandonedScratchDirectories(t *testing.T) {
	dir := t.TempDir()
	runningExport, killedExport, killedMergeExport := stageTestFiles(t, dir, true), stageTestFiles(t, dir, true), stageTestFiles(t, dir, true)
	must(t, os.WriteFile(filepath.Join(killedMergeExport.replacedDir, "a"), []byte("old"), 0o666))
	must(t, errors.Join(killedExport.lock.Close(), killedMergeExport.lock.Close()))
	must(t, stageTestFiles(t, filepath.Join(dir, "other"), false).Close())
	for name, directory := range map[string]*Directory{"running": runningExport, "killed": killedExport, "killed in merge": killedMergeExport} {
		if exists := disk.Exists(directory.scratchDir); exists != (directory != killedExport) {
			t.Errorf("the scratch directory of the %s export exists: %t", name, exists)
		}
	}
	must(t, runningExport.Close())
}
