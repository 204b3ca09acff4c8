package disk

import (
	"bufio"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"terrace/internal/message"
)

// ErrUnconfirmed means that a change was applied but the final directory sync failed, so it may not survive a
// power failure.
var ErrUnconfirmed = errors.New("the disk did not confirm the last step")

// Contents writes the contents of a file to a writer.
type Contents func(io.Writer) error

// BytesContents returns Contents that write data.
func BytesContents(data []byte) Contents {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// FileContents returns Contents that copy the file at path, until ctx is canceled.
func FileContents(ctx context.Context, path string) Contents {
	return func(w io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		return errors.Join(Copy(ctx, w, file), file.Close())
	}
}

// Copy is [io.Copy] that checks ctx for cancellation every 8 MiB.
func Copy(ctx context.Context, w io.Writer, r io.Reader) error {
	const blockSize = 8 << 20
	for ctx.Err() == nil {
		if n, err := io.Copy(w, io.LimitReader(r, blockSize)); n < blockSize || err != nil {
			return err
		}
	}
	return ctx.Err()
}

// WriteFile creates or truncates the file at path, writes contents and syncs it.
func WriteFile(fsys FS, path string, contents Contents) error {
	file, err := fsys.Create(path)
	if err != nil {
		return err
	}
	file = WithBackgroundSync(file)
	buffer := bufio.NewWriterSize(file, 256<<10)
	if err = contents(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// MakeDirectory is [os.MkdirAll] that also syncs the parent of each directory that it creates.
func MakeDirectory(fsys FS, path string) error {
	parent := filepath.Dir(path)
	if Exists(path) || parent == path {
		return nil
	}
	if err := MakeDirectory(fsys, parent); err != nil {
		return err
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	return fsys.SyncDir(parent)
}

// SyncDirectories syncs each key of directories in sorted order, skipping those that do not exist.
func SyncDirectories(fsys FS, directories map[string]bool) error {
	for _, directory := range slices.Sorted(maps.Keys(directories)) {
		if err := fsys.SyncDir(directory); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// Replace atomically replaces or creates the file at path. After an error other than [ErrUnconfirmed], the file is
// unchanged. The caller must be the only writer of path, because Replace removes the temporary files of earlier
// attempts.
func Replace(fsys FS, path string, contents Contents) error {
	for _, stalePath := range ListTempPaths(path) {
		_ = fsys.Remove(stalePath) // the new temporary file has another name
	}
	tempPath := NewTempPath(path)
	err := WriteFile(fsys, tempPath, contents)
	if err == nil {
		CopyPermissions(path, tempPath)
		err = fsys.Rename(tempPath, path)
	}
	if err != nil {
		return errors.Join(err, RemoveIfPresent(fsys, tempPath))
	}
	if err := fsys.SyncDir(filepath.Dir(path)); err != nil {
		return message.Errorf("%w: %w", ErrUnconfirmed, err)
	}
	return nil
}

// CopyPermissions gives replacement the permissions of original, plus write permission for the owner. It does
// nothing if original does not exist.
func CopyPermissions(original, replacement string) {
	if info, err := os.Stat(original); err == nil {
		_ = os.Chmod(replacement, info.Mode().Perm()|0o200) // fails on file systems without permissions, such as FAT
	}
}

// RemoveIfPresent removes the file at path. A missing file is not an error.
func RemoveIfPresent(fsys FS, path string) error {
	if err := fsys.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Exists reports whether path exists, without following a symbolic link.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
