package storage

import (
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"terrace/internal/disk"
	"terrace/internal/filelock"
	"terrace/internal/message"
)

const lockFileName = "lock"

var errLocked = errors.New("it is open in another Terrace window or command")

// convertLockError replaces [filelock.ErrHeld] with the message for the user.
func convertLockError(err error) error {
	if errors.Is(err, filelock.ErrHeld) {
		return errLocked
	}
	return err
}

// writeLock excludes all other Terrace processes on the computer from writing to a world. The zero value is not
// held.
type writeLock struct {
	// files is in order of acquisition.
	files []io.Closer
}

func (l *writeLock) isHeld() bool { return len(l.files) > 0 }

// acquire locks worldPath itself, which excludes all users, and a file in lockDir, which excludes this user's
// processes even if the world's disk has no locks. It passes the error of such a disk to onUnsupported.
func (l *writeLock) acquire(fsys disk.FS, worldPath, lockDir string, onUnsupported func(error)) error {
	worldLock, err := filelock.LockPath(worldPath)
	switch {
	case errors.Is(err, filelock.ErrHeld):
		return errLocked
	case err != nil:
		onUnsupported(err)
	default:
		l.files = append(l.files, worldLock)
	}
	userLock, err := lockDirectory(fsys, lockDir)
	if err != nil {
		return errors.Join(err, l.release())
	}
	l.files = append(l.files, userLock)
	return nil
}

func lockDirectory(fsys disk.FS, dir string) (io.Closer, error) {
	if err := disk.MakeDirectory(fsys, dir); err != nil {
		return nil, message.Errorf("there is nowhere to keep its backups (set TERRACE_HOME to a folder with room): %w", err)
	}
	file := flock.New(filepath.Join(dir, lockFileName))
	isAcquired, err := file.TryLock()
	if err == nil && !isAcquired {
		err = errLocked
	}
	return file, err
}

// release unlocks in reverse order, so that a process that acquires the first lock also gets the second.
func (l *writeLock) release() (err error) {
	for _, file := range slices.Backward(l.files) {
		err = errors.Join(err, file.Close())
	}
	l.files = nil
	return err
}
