package spill

import (
	"bytes"
	"errors"
	"io"
	"sync"
)

// segment is a reference to one spill file. The file is closed when no spilledChunk refers to the segment any
// more.
type segment struct{ file *segmentFile }

var errSuspended = errors.New("writes to spill files are suspended")

// segmentFile is a spill file whose contents can be moved into memory to free disk space.
type segmentFile struct {
	mu   sync.RWMutex
	file File // nil after moveToMemory or Close
	data []byte
}

func (f *segmentFile) ReadAt(data []byte, offset int64) (int, error) {
	f.mu.RLock()
	defer f.mu.RUnlock()
	if f.file == nil {
		return bytes.NewReader(f.data).ReadAt(data, offset)
	}
	return f.file.ReadAt(data, offset)
}

func (f *segmentFile) WriteAt(data []byte, offset int64) (int, error) {
	f.mu.RLock()
	defer f.mu.RUnlock()
	if f.file == nil {
		return 0, errSuspended
	}
	return f.file.WriteAt(data, offset)
}

func (f *segmentFile) Close() (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.file != nil {
		err = f.file.Close()
	}
	f.file, f.data = nil, nil
	return err
}

// moveToMemory reads the whole file into memory and closes it. It returns false, changing nothing, if the file is
// closed or unreadable.
func (f *segmentFile) moveToMemory() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.file == nil {
		return false
	}
	data, err := io.ReadAll(io.NewSectionReader(f.file, 0, segmentSize))
	if err != nil {
		return false
	}
	_ = f.file.Close() // its contents are now in memory
	f.file, f.data = nil, data
	return true
}
