// Package filelock provides advisory locks that keep two processes on one computer from writing to the same path.
package filelock

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// ErrHeld means that another owner holds the lock.
var ErrHeld = errors.New("the lock is held by another owner")

// LockPath locks path against all processes of all users, or returns [ErrHeld]. Only the parent directory must
// exist, and the lock stays valid when the file is replaced. Nothing is written to that directory, and the OS
// releases the lock when the process exits.
func LockPath(path string) (io.Closer, error) {
	// Two simultaneous attempts can both fail, so retry after a random delay.
	const maxAttempts, maxRetryDelay = 6, 10 * time.Millisecond
	dir, name := filepath.Split(path)
	for attempt := 1; ; attempt++ {
		lock, err := tryLockPath(dir, name)
		if !errors.Is(err, ErrHeld) || attempt == maxAttempts {
			return lock, err
		}
		time.Sleep(rand.N(maxRetryDelay))
	}
}

// hashName returns a 62-bit hash of name, which is valid as a file offset.
func hashName(name string) int64 {
	sum := sha256.Sum256([]byte(name))
	return int64(binary.LittleEndian.Uint64(sum[:]) >> 2)
}

// AcquireWithTimeout locks file exclusively, or returns [ErrHeld] after one second. The timeout
// only has to outlast another process that is testing whether the lock is free.
func AcquireWithTimeout(file *flock.Flock) error {
	const timeout, retryInterval = time.Second, 10 * time.Millisecond
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	_, err := file.TryLockContext(ctx, retryInterval)
	if errors.Is(err, context.DeadlineExceeded) {
		return ErrHeld
	}
	return err
}
