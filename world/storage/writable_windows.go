package storage

import (
	"io/fs"
	"os"
)

// checkWritePermission ignores the read-only attribute of a directory, as Windows does.
func checkWritePermission(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() && info.Mode().Perm()&0o222 == 0 {
		return fs.ErrPermission
	}
	return err
}
