package disk

import (
	"errors"
	"sync/atomic"
	"syscall"
	"testing"
)

// failOnceFile reports a failed write at the first Sync only, as Linux does.
type failOnceFile struct {
	File
	syncCount atomic.Int32
}

func (*failOnceFile) Write(data []byte) (int, error) { return len(data), nil }

func (f *failOnceFile) Sync() error {
	if f.syncCount.Add(1) == 1 {
		return syscall.EIO
	}
	return nil
}

func TestBackgroundSyncErrorIsReturnedBySync(t *testing.T) {
	underlyingFile := new(failOnceFile)
	file := WithBackgroundSync(underlyingFile)
	for range 3 {
		if _, err := file.Write(make([]byte, backgroundSyncInterval)); err != nil {
			t.Fatal(err)
		}
	}
	if err := file.Sync(); !errors.Is(err, syscall.EIO) || underlyingFile.syncCount.Load() < 2 {
		t.Errorf("after %d syncs the error is %v, expected EIO", underlyingFile.syncCount.Load(), err)
	}
}
