package filelock

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/gofrs/flock"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustLock(t *testing.T, path string) io.Closer {
	t.Helper()
	lock, err := LockPath(path)
	must(t, err)
	return lock
}

func checkHeld(t *testing.T, path string) {
	t.Helper()
	if _, err := LockPath(path); !errors.Is(err, ErrHeld) {
		t.Errorf("locking %s again returns %v, expected ErrHeld", path, err)
	}
}

func TestLockPathExcludesOnlyTheSameNameUntilClosed(t *testing.T) {
	dir := t.TempDir()
	lock := mustLock(t, filepath.Join(dir, "a"))
	checkHeld(t, filepath.Join(dir, "a"))
	must(t, mustLock(t, filepath.Join(dir, "b")).Close())
	must(t, mustLock(t, filepath.Join(t.TempDir(), "a")).Close())
	must(t, lock.Close())
	must(t, mustLock(t, filepath.Join(dir, "a")).Close())
	if entries, err := os.ReadDir(dir); len(entries) > 0 || err != nil {
		t.Errorf("the directory holds %v (%v), expected nothing", entries, err)
	}
}

func TestLockPathSurvivesReplacementOfFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	must(t, errors.Join(os.WriteFile(path, nil, 0o666), os.WriteFile(path+".new", nil, 0o666)))
	lock := mustLock(t, path)
	must(t, os.Rename(path+".new", path))
	checkHeld(t, path)
	must(t, lock.Close())
}

func TestLockPathAppliesThroughSymlinkedDirectory(t *testing.T) {
	dir, link := t.TempDir(), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(dir, link); err != nil {
		t.Skip("cannot create a symbolic link:", err)
	}
	lock := mustLock(t, filepath.Join(dir, "a"))
	checkHeld(t, filepath.Join(link, "a"))
	must(t, lock.Close())
}

func TestLockPathRequiresParentDirectory(t *testing.T) {
	if _, err := LockPath(filepath.Join(t.TempDir(), "missing", "a")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the error is %v, expected ErrNotExist", err)
	}
}

func TestIsLockedDetectsAcquiredFile(t *testing.T) {
	file := flock.New(filepath.Join(t.TempDir(), "lock"))
	if IsLocked(file.Path()) {
		t.Error("a missing file is reported as locked")
	}
	must(t, AcquireWithTimeout(file))
	if !IsLocked(file.Path()) {
		t.Error("the lock is not detected")
	}
	must(t, file.Close())
	if IsLocked(file.Path()) {
		t.Error("the file is reported as locked after Close")
	}
}
