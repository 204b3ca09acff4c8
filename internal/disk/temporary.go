package disk

import (
	"errors"
	"os"
)

// DeleteOnClose ensures that file, which is open at path, is deleted when it is closed. Where an open file can be
// unlinked, it is deleted even if the process crashes.
func DeleteOnClose(file File, path string) File {
	if os.Remove(path) == nil {
		return file
	}
	return deleteOnCloseFile{file, path} // Windows cannot unlink an open file
}

type deleteOnCloseFile struct {
	File
	path string
}

func (f deleteOnCloseFile) Close() error { return errors.Join(f.File.Close(), os.Remove(f.path)) }

// WithoutSync wraps fsys so that Sync and SyncDir do nothing. It is for files that are not needed after a crash.
func WithoutSync(fsys FS) FS { return noSyncFS{fsys} }

type noSyncFS struct{ FS }

func (noSyncFS) SyncDir(string) error { return nil }

func (f noSyncFS) Create(path string) (File, error) {
	file, err := f.FS.Create(path)
	return noSyncFile{file}, err
}

func (f noSyncFS) Open(path string) (File, error) {
	file, err := f.FS.Open(path)
	return noSyncFile{file}, err
}

type noSyncFile struct{ File }

func (noSyncFile) Sync() error { return nil }
