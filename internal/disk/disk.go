// Package disk provides durable and atomic file writes. All writes go through the interface [FS], so that tests
// can inject a failure at any step.
package disk

import (
	"errors"
	"io"
	"os"
	"runtime"
	"syscall"
)

// File is a file that is open for writing.
type File interface {
	io.Writer
	io.WriterAt
	io.ReaderAt
	io.Closer
	Truncate(size int64) error
	Sync() error
}

// FS is the set of operations that modify a file system.
type FS interface {
	// Create creates or truncates the file at path.
	Create(path string) (File, error)
	// Open opens an existing file for reading and writing.
	Open(path string) (File, error)
	Rename(from, to string) error
	Link(from, to string) error
	Remove(path string) error
	// SyncDir makes the entries of the directory at path durable across a power failure.
	SyncDir(path string) error
}

// OS implements [FS] with the operating system's file system.
type OS struct{}

func (OS) Create(path string) (File, error) { return os.Create(path) }
func (OS) Open(path string) (File, error)   { return os.OpenFile(path, os.O_RDWR, 0) }
func (OS) Link(from, to string) error       { return os.Link(from, to) }

func (OS) Rename(from, to string) error { return RenameWithRetry(from, to) }

func (OS) Remove(path string) error { return RemoveWithRetry(path) }

func (OS) SyncDir(path string) error {
	if runtime.GOOS == "windows" {
		return nil // Windows cannot sync a directory; NTFS journals renames in order
	}
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	err = dir.Sync()
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		err = nil // unsupported on network shares and phone storage
	}
	return errors.Join(err, dir.Close())
}

// IsFull reports whether err means that the disk has no free space.
func IsFull(err error) bool {
	const handleDiskFull, diskFull = syscall.Errno(39), syscall.Errno(112) // ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL
	if runtime.GOOS == "windows" && (errors.Is(err, handleDiskFull) || errors.Is(err, diskFull)) {
		return true
	}
	return errors.Is(err, syscall.ENOSPC)
}
