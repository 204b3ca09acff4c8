package disk

import (
	"errors"
)

// backgroundSyncInterval is the number of bytes written between background syncs.
const backgroundSyncInterval = 32 << 20

// WithBackgroundSync wraps file so that it is synced in the background while it is written. This overlaps I/O with
// computation and shortens the final Sync. Writes must not be concurrent.
func WithBackgroundSync(file File) File { return &backgroundSyncFile{File: file} }

type backgroundSyncFile struct {
	File
	unsyncedSize int
	syncResult   chan error // result of the last background sync; nil once it has been received
	err          error      // saved for Sync, because the OS reports a failed write only once
}

func (f *backgroundSyncFile) Write(data []byte) (int, error) {
	defer f.recordWrite(len(data))
	return f.File.Write(data)
}

func (f *backgroundSyncFile) WriteAt(data []byte, offset int64) (int, error) {
	defer f.recordWrite(len(data))
	return f.File.WriteAt(data, offset)
}

func (f *backgroundSyncFile) recordWrite(size int) {
	f.unsyncedSize += size
	if f.unsyncedSize < backgroundSyncInterval || f.syncResult != nil && len(f.syncResult) == 0 {
		return
	}
	f.waitForSync()
	syncResult := make(chan error, 1)
	f.unsyncedSize, f.syncResult = 0, syncResult
	go func() { syncResult <- f.File.Sync() }()
}

func (f *backgroundSyncFile) waitForSync() {
	if f.syncResult != nil {
		f.err, f.syncResult = errors.Join(f.err, <-f.syncResult), nil
	}
}

func (f *backgroundSyncFile) Sync() error {
	f.waitForSync()
	return errors.Join(f.err, f.File.Sync())
}

func (f *backgroundSyncFile) Close() error {
	f.waitForSync()
	return f.File.Close()
}
