//go:build unix && !linux

package filelock

import (
	"fmt"
	"io"
	"strings"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"
)

const getLockCommand = unix.F_GETLK

// tryLockPath locks a file in /tmp, which all users share. On macOS, TMPDIR is per user.
func tryLockPath(dir, name string) (io.Closer, error) {
	var dirStat unix.Stat_t
	if err := unix.Stat(dir, &dirStat); err != nil {
		return nil, err
	}
	path := fmt.Sprintf("/tmp/terrace-%x-%x-%x.lock", dirStat.Dev, dirStat.Ino, hashName(strings.ToLower(name)))
	file := flock.New(path, flock.SetPermissions(0o444))
	isAcquired, err := file.TryLock()
	if err != nil {
		return nil, err
	}
	if !isAcquired {
		return nil, ErrHeld
	}
	return file, nil
}
