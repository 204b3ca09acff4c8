package storage

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/internal/archive"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
)

// location is the path of a world, with this process's lock and temporary files for it.
type location struct {
	fsys      disk.FS
	path      string // the canonical directory or archive
	isArchive bool
	dir       string // path, or the temporary directory that the archive is extracted to
	lockDir   string // in the data directory, unique to path; empty for a world that was never saved
	lock      writeLock
	tempDir   *datadir.TempDir  // may be nil
	envelope  *archive.Envelope // nil unless the archive is a package
	// profile locates the world's backups and autosaves. It is zero until it is bound.
	profile identity.Match

	readOnlyReason message.Text // empty if the world can be saved in place
	notices        []message.Text
}

func newLocation(fsys disk.FS, path string, isArchive bool) (*location, error) {
	lockDir, err := datadir.Path(profilesDirName, getPathKey(path))
	return &location{fsys: fsys, path: path, isArchive: isArchive, dir: path, lockDir: lockDir}, err
}

// newTempLocation returns the location of a world that exists only in tempDir.
func newTempLocation(fsys disk.FS, tempDir *datadir.TempDir) *location {
	dir := getTempWorldDir(tempDir)
	return &location{fsys: fsys, path: dir, dir: dir, tempDir: tempDir, readOnlyReason: message.New("it has not been saved anywhere yet")}
}

// openLocation finds the world at path and, unless isReadOnly is set, locks it.
// If it cannot be locked or written, readOnlyReason has the cause.
func openLocation(fsys disk.FS, path string, isReadOnly bool) (*location, error) {
	path, isArchive, err := locateWorld(path)
	if err != nil {
		return nil, err
	}
	tempDir, err := reopenTempWorldDir(path)
	if err != nil {
		return nil, err
	}
	if tempDir != nil {
		return newTempLocation(fsys, tempDir), nil
	}
	l, err := newLocation(fsys, path, isArchive)
	if err != nil {
		return nil, err
	}
	if isReadOnly {
		l.readOnlyReason = message.New("it was opened for reading only")
	} else if err := l.lockIfWritable(); err != nil {
		l.readOnlyReason = message.FromError(err)
	}
	return l, nil
}

func (l *location) close() error { return errors.Join(l.lock.release(), l.tempDir.Close()) }

// hasPath reports whether the world has a directory or archive outside the temporary store.
func (l *location) hasPath() bool { return l.lockDir != "" }

// isExclusive reports whether no other Terrace process can write to l.dir.
func (l *location) isExclusive() bool { return l.lock.isHeld() || l.tempDir != nil }

func (l *location) addNotice(format string, args ...any) {
	l.notices = append(l.notices, message.New(format, args...).MapStrings(message.Sanitize))
}

func (l *location) acquireLock() error {
	return l.lock.acquire(l.fsys, l.path, l.lockDir, func(err error) {
		l.addNotice("This disk cannot lock the world (%v). Make sure that no other user edits it at the same time.", err)
	})
}

// lockIfWritable acquires l.lock, but not for a write-protected world, so that a user with write permission can
// still lock it.
func (l *location) lockIfWritable() error {
	if err := l.checkWritePermissions(); err != nil {
		return err
	}
	return l.acquireLock()
}

// checkWritePermissions checks each file and directory that a save would write.
func (l *location) checkWritePermissions() error {
	paths := []string{filepath.Dir(l.path), l.path}
	if !l.isArchive {
		index, names, err := readEditableFiles(l.dir)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		paths = []string{l.dir}
		for _, name := range names {
			paths = append(paths, index.joinPath(name))
		}
	}
	for _, path := range paths {
		if err := checkWritePermission(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return message.Errorf("%s is write-protected", path)
		}
	}
	return nil
}

func (l *location) readStamp() (backup.Fingerprint, error) {
	if l.isArchive {
		return computeFileStamp(filepath.Dir(l.path), filepath.Base(l.path))
	}
	return computeDirectoryStamp(l.dir)
}

// readFingerprint returns the current fingerprint of the files at l.
func (l *location) readFingerprint() (fingerprint identity.Fingerprint, err error) {
	if fingerprint.Stamp, err = l.readStamp(); err != nil {
		return identity.Fingerprint{}, err
	}
	if l.isArchive {
		visitArchiveEntries(l.path, func(entries map[string]archive.Entry) { fingerprint.ArchiveDigest = archive.ComputeDigest(entries) })
	}
	return fingerprint, nil
}

// installWorld atomically replaces l.path with the complete world in sourceDir. It may rename sourceDir.
func (l *location) installWorld(ctx context.Context, sourceDir string) error {
	if l.isArchive {
		l.dir = sourceDir
		return l.writeArchive(ctx, l.fsys)
	}
	if !disk.Exists(l.path) {
		if err := l.fsys.Rename(sourceDir, l.path); err != nil {
			return err
		}
		if err := l.fsys.SyncDir(filepath.Dir(l.path)); err != nil {
			return message.Errorf("%w: %w", disk.ErrUnconfirmed, err)
		}
		return nil
	}
	names, err := listFilesRecursively(sourceDir)
	if err != nil {
		return err
	}
	return replaceWorldFiles(ctx, l.fsys, l.dir, newFileSet(ctx, sourceDir, names))
}
