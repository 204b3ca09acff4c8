package filelock

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestIsLockedDetectsFcntlLock(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "session.lock"))
	if err != nil || IsLocked(file.Name()) {
		t.Fatalf("cannot create the file, or it is reported as locked: %v", err)
	}
	defer file.Close() //nolint:errcheck // nothing was written
	err = unix.FcntlFlock(file.Fd(), unix.F_SETLK, &unix.Flock_t{Type: unix.F_WRLCK})
	if err != nil || !IsLocked(file.Name()) {
		t.Errorf("the lock is not detected, or cannot be acquired: %v", err)
	}
}
