//go:build unix

package storage

import (
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// checkWritePermission honors a read-only mode even for root, which access(2) would allow.
func checkWritePermission(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().Perm()&0o222 == 0 {
		return fs.ErrPermission
	}
	return unix.Access(path, unix.W_OK)
}
