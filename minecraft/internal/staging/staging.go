// Package staging adds a set of files to a directory as one transaction.
package staging

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/sync/errgroup"

	"terrace/internal/disk"
	"terrace/internal/message"
)

// Directory stages files in a scratch directory until [Directory.Commit] moves them to the target directory.
type Directory struct {
	fsys disk.FS
	// lock is held on scratchDir. It is nil if the file system does not support locks.
	lock      io.Closer
	targetDir string
	overwrite bool
	// scratchDir contains stagedDir, for the new files, and replacedDir, for the files that Commit replaces or
	// removes.
	scratchDir, stagedDir, replacedDir string
	// rollbackFailed is set if replacedDir still holds the user's files, so that Close must keep it.
	rollbackFailed bool

	mutex         sync.Mutex
	stagedNames   []string
	namesToRemove []string
}

// New creates a scratch directory for target, which need not exist. overwrite allows existing files to be
// replaced. The caller must call [Directory.Close].
func New(target string, overwrite bool) (*Directory, error) {
	if target == "" {
		return nil, errors.New("no output folder was given: choose one")
	}
	target = filepath.Clean(target)
	// The nearest existing ancestor is on the target's file system, as renaming requires.
	existingDir := target
	info, err := os.Stat(existingDir)
	for errors.Is(err, fs.ErrNotExist) && filepath.Dir(existingDir) != existingDir {
		existingDir = filepath.Dir(existingDir)
		info, err = os.Stat(existingDir)
	}
	if err != nil {
		return nil, newWriteError(target, err)
	}
	if !info.IsDir() {
		return nil, message.Errorf("%s is a file, but a folder is needed: choose another name", existingDir)
	}
	removeAbandoned(existingDir)
	removeAbandoned(filepath.Dir(target)) // an export that ran before target existed put its scratch directory there
	scratchPath := filepath.Join(existingDir, scratchPrefix+rand.Text())
	d := &Directory{
		fsys: disk.OS{}, targetDir: target, overwrite: overwrite,
		scratchDir: scratchPath, stagedDir: filepath.Join(scratchPath, stagedDirName), replacedDir: filepath.Join(scratchPath, replacedDirName),
	}
	d.lock, _ = lockScratch(scratchPath) // on error there is no lock support, so removeAbandoned also skips this directory
	if err := errors.Join(os.MkdirAll(d.stagedDir, 0o777), os.Mkdir(d.replacedDir, 0o777)); err != nil {
		return nil, errors.Join(newWriteError(target, err), d.Close())
	}
	return d, nil
}

func newWriteError(path string, cause error) error {
	return message.Errorf("cannot write %s: %w; check the free space and permissions, or choose another folder", path, cause)
}

// WriteFile stages a file. It fails immediately if the name conflicts with an entry of the target. It is safe for
// concurrent use.
func (d *Directory) WriteFile(name string, data []byte) error {
	path, err := d.AddFile(name)
	if err != nil {
		return err
	}
	return d.WrapWriteError(name, os.WriteFile(path, data, 0o666))
}

// AddFile is like [Directory.WriteFile], but returns the path at which the caller must create the file. name may
// include directories.
func (d *Directory) AddFile(name string) (string, error) {
	if _, err := d.checkOverwrite(name); err != nil {
		return "", err
	}
	path := filepath.Join(d.stagedDir, name)
	if filepath.Dir(name) != "." {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return "", d.WrapWriteError(name, err)
		}
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.stagedNames = append(d.stagedNames, name)
	return path, nil
}

// WrapWriteError wraps err in a user-facing error that has the target path of name. It returns nil if err is nil.
func (d *Directory) WrapWriteError(name string, err error) error {
	if err == nil {
		return nil
	}
	return newWriteError(filepath.Join(d.targetDir, name), err)
}

// SpoolPath returns the path for a temporary file on the target's file system. [Directory.Close] removes the file.
func (d *Directory) SpoolPath() string { return filepath.Join(d.scratchDir, "spare") }

// ScheduleRemoval makes [Directory.Commit] remove the named files from the target, and any directories that become
// empty.
func (d *Directory) ScheduleRemoval(names ...string) {
	d.namesToRemove = append(d.namesToRemove, names...)
}

// checkOverwrite reports whether the target has a file with this name. It fails if the entry is a directory or
// overwrite is false.
func (d *Directory) checkOverwrite(name string) (bool, error) {
	path := filepath.Join(d.targetDir, name)
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, newWriteError(path, err)
	case info.IsDir():
		return false, message.Errorf("%s is a folder, but a file must go there: move it, or export somewhere else", path)
	case !d.overwrite:
		return false, message.Errorf("%s: %w; export somewhere else, or allow it to be replaced", path, fs.ErrExist)
	}
	return true, nil
}

// Commit moves the staged files into the target. On failure it rolls the target back.
func (d *Directory) Commit() error {
	if err := d.syncFiles(); err != nil {
		return newWriteError(d.targetDir, err)
	}
	if _, err := os.Lstat(d.targetDir); !errors.Is(err, fs.ErrNotExist) {
		return d.mergeIntoTarget()
	}
	err := cmp.Or(d.syncDirs(d.stagedDir), disk.MakeDirectory(d.fsys, filepath.Dir(d.targetDir)))
	if err == nil {
		err = d.fsys.Rename(d.stagedDir, d.targetDir)
	}
	if err == nil {
		err = d.fsys.SyncDir(filepath.Dir(d.targetDir))
	}
	if err != nil {
		return newWriteError(d.targetDir, err)
	}
	return nil
}

// syncFiles syncs the staged files concurrently, so that the file system can batch the flushes.
func (d *Directory) syncFiles() error {
	const maxConcurrentCount = 32
	var group errgroup.Group
	group.SetLimit(maxConcurrentCount)
	for _, name := range d.stagedNames {
		group.Go(func() error {
			file, err := d.fsys.Open(filepath.Join(d.stagedDir, name))
			if err != nil {
				return err
			}
			return errors.Join(file.Sync(), file.Close())
		})
	}
	return group.Wait()
}

// syncDirs syncs root and each directory under it that is an ancestor of a staged file.
func (d *Directory) syncDirs(root string) error {
	dirs := map[string]bool{root: true}
	for _, name := range d.stagedNames {
		for dir := filepath.Dir(name); dir != "."; dir = filepath.Dir(dir) {
			dirs[filepath.Join(root, dir)] = true
		}
	}
	return disk.SyncDirectories(d.fsys, dirs)
}

// fileMove is the rename of the relative path name from srcDir to dstDir.
type fileMove struct{ name, srcDir, dstDir string }

func (m fileMove) apply(fsys disk.FS) error {
	dstPath := filepath.Join(m.dstDir, m.name)
	if err := os.MkdirAll(filepath.Dir(dstPath), 0o777); err != nil {
		return err
	}
	return fsys.Rename(filepath.Join(m.srcDir, m.name), dstPath)
}

func (d *Directory) mergeIntoTarget() error {
	var completedMoves []fileMove
	applyMove := func(m fileMove) error {
		if err := m.apply(d.fsys); err != nil {
			return errors.Join(d.WrapWriteError(m.name, err), d.rollback(completedMoves))
		}
		completedMoves = append(completedMoves, m)
		return nil
	}
	for _, name := range d.namesToRemove {
		if err := applyMove(fileMove{name, d.targetDir, d.replacedDir}); err != nil {
			return err
		}
	}
	for _, name := range d.stagedNames {
		exists, err := d.checkOverwrite(name)
		if err != nil {
			return errors.Join(err, d.rollback(completedMoves))
		}
		if exists {
			if err := applyMove(fileMove{name, d.targetDir, d.replacedDir}); err != nil {
				return err
			}
		}
		if err := applyMove(fileMove{name, d.stagedDir, d.targetDir}); err != nil {
			return err
		}
	}
	if err := d.syncDirs(d.targetDir); err != nil { // must precede Close, which removes the replaced files
		return errors.Join(newWriteError(d.targetDir, err), d.rollback(completedMoves))
	}
	for _, name := range d.namesToRemove {
		// os.Remove fails for a non-empty directory, which ends the loop.
		for dir := filepath.Dir(name); dir != "." && os.Remove(filepath.Join(d.targetDir, dir)) == nil; {
			dir = filepath.Dir(dir)
		}
	}
	return nil
}

func (d *Directory) rollback(completedMoves []fileMove) error {
	var rollbackErr error
	for i := len(completedMoves) - 1; i >= 0; i-- {
		if err := (fileMove{completedMoves[i].name, completedMoves[i].dstDir, completedMoves[i].srcDir}).apply(d.fsys); err != nil {
			d.rollbackFailed = true
			rollbackErr = message.Errorf("could not restore %s: %w; the original files are in %s", d.targetDir, err, d.replacedDir)
		}
	}
	return rollbackErr
}

// Close removes the scratch directory, with any uncommitted and replaced files.
func (d *Directory) Close() error {
	if d.lock != nil {
		defer d.lock.Close() //nolint:errcheck // closing releases a lock whatever it returns
	}
	if d.rollbackFailed {
		return nil
	}
	if err := disk.RemoveAll(d.scratchDir); err != nil {
		return message.Errorf("could not remove the temporary folder %s: %w; it is safe to delete", d.scratchDir, err)
	}
	return nil
}
