package datadir

import (
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"terrace/internal/disk"
	"terrace/internal/filelock"
	"terrace/internal/message"
)

const (
	// lockFileName is the file in each [TempDir] that its owner keeps locked.
	lockFileName = "lock"
	// minStaleAge protects a new directory from removal until its owner has locked it.
	minStaleAge = time.Minute
)

// TempStore creates temporary directories in one subdirectory of the data directory,
// and removes those that a crashed process has left there.
type TempStore struct {
	// Name is the name of the subdirectory.
	Name string
	// ShouldKeep, if not nil, reports whether the temporary directory dir must outlive its owner.
	ShouldKeep func(dir string) bool
}

// TempDir is a temporary directory. It is locked while in use, which distinguishes
// it from a directory that a crashed process has left.
type TempDir struct {
	// Path is absolute and has no symbolic links. The name "lock" in it is reserved.
	Path string

	lock       *flock.Flock
	shouldKeep func(dir string) bool
}

func (s TempStore) newTempDir(path string) *TempDir {
	return &TempDir{Path: path, lock: flock.New(filepath.Join(path, lockFileName)), shouldKeep: s.ShouldKeep}
}

// Create calls [TempStore.RemoveStale], then creates and locks a new directory. The caller must close it.
func (s TempStore) Create() (*TempDir, error) {
	parent, err := Path(s.Name)
	if err != nil {
		return nil, err
	}
	s.RemoveStale()
	path, err := makeUniqueDir(parent)
	if err != nil {
		return nil, message.Errorf("cannot make a working folder (set TERRACE_HOME to a folder with room): %w", err)
	}
	dir := s.newTempDir(path)
	if err := dir.lock.Lock(); err != nil {
		return nil, errors.Join(err, dir.Close())
	}
	return dir, nil
}

// makeUniqueDir creates parent and a new directory in it, whose path it returns with symbolic links resolved.
func makeUniqueDir(parent string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", err
	}
	return os.MkdirTemp(resolveSymlinks(parent), "")
}

// resolveSymlinks returns path unchanged if it cannot be resolved, as on some network drives.
func resolveSymlinks(path string) string {
	if resolvedPath, err := filepath.EvalSymlinks(path); err == nil {
		return resolvedPath
	}
	return path
}

// Contains reports whether path, which must be absolute and have no symbolic links, is directly in the store.
func (s TempStore) Contains(path string) bool {
	parent, err := Path(s.Name)
	return err == nil && filepath.Dir(path) == resolveSymlinks(parent)
}

// Reopen locks the directory at path, which an earlier owner has left in the store.
// It returns [filelock.ErrHeld] if the directory is still in use.
func (s TempStore) Reopen(path string) (*TempDir, error) {
	dir := s.newTempDir(path)
	if err := filelock.AcquireWithTimeout(dir.lock); err != nil {
		return nil, err
	}
	return dir, nil
}

// RemoveStale removes the directories that are not locked, were last modified at least a minute ago,
// and that ShouldKeep does not retain. It ignores errors, because the next call tries again.
func (s TempStore) RemoveStale() {
	parent, err := Path(s.Name)
	if err != nil {
		return
	}
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if info, err := entry.Info(); err != nil || time.Since(info.ModTime()) < minStaleAge {
			continue
		}
		dir := s.newTempDir(filepath.Join(parent, entry.Name()))
		if isAcquired, _ := dir.lock.TryLock(); isAcquired {
			_ = dir.Close()
		}
	}
}

// Close unlocks the directory and removes it, unless [TempStore.ShouldKeep] retains it. It does nothing if d is nil.
func (d *TempDir) Close() error {
	if d == nil {
		return nil
	}
	err := d.lock.Close()
	if d.shouldKeep == nil || !d.shouldKeep(d.Path) {
		_ = disk.RemoveAll(d.Path) // a virus scanner may have a file open; RemoveStale removes the remainder later
	}
	return err
}
