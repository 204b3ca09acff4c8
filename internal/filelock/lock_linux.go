package filelock

import (
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// getLockCommand is the fcntl command that queries a lock. The OFD variant also reports locks of this process.
const getLockCommand = unix.F_OFD_GETLK

// directoryLock is a byte-range lock on a directory, at the offset that [hashName] gives for a file name.
type directoryLock struct {
	directory *os.File
	offset    int64
}

// tryLockPath acquires a shared lock, the only type that a directory supports, and keeps it only if there is no
// other holder.
func tryLockPath(dir, name string) (io.Closer, error) {
	directory, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	l := directoryLock{directory, hashName(name)}
	if _, err := l.callFcntl(unix.F_OFD_SETLK, unix.F_RDLCK); err != nil {
		return nil, errors.Join(err, directory.Close())
	}
	conflictType, err := l.callFcntl(getLockCommand, unix.F_WRLCK)
	if err == nil && conflictType != unix.F_UNLCK {
		err = ErrHeld
	}
	if err != nil {
		return nil, errors.Join(err, l.Close())
	}
	return l, nil
}

func (l directoryLock) callFcntl(command int, lockType int16) (int16, error) {
	request := unix.Flock_t{Type: lockType, Start: l.offset, Len: 1}
	err := unix.FcntlFlock(l.directory.Fd(), command, &request)
	return request.Type, err
}

// Close unlocks explicitly, because a forked child process shares the descriptor until it calls exec.
func (l directoryLock) Close() error {
	_, err := l.callFcntl(unix.F_OFD_SETLK, unix.F_UNLCK)
	return errors.Join(err, l.directory.Close())
}
