package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// RemoveAll is [os.RemoveAll] with a fallback for Wine, which lacks the system call that os.RemoveAll uses.
func RemoveAll(path string) error {
	if os.RemoveAll(path) == nil {
		return nil
	}
	return removeRecursively(path)
}

func removeRecursively(path string) error {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if info.IsDir() {
		entries, err := os.ReadDir(path)
		for _, entry := range entries {
			err = errors.Join(err, removeRecursively(filepath.Join(path, entry.Name())))
		}
		if err != nil {
			return err
		}
	}
	return os.Remove(path)
}
