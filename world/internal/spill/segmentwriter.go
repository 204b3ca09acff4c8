package spill

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"sync"

	"terrace/voxel/rle"
)

// File is a temporary file. Closing it also removes it.
type File interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
}

// segmentSize is the maximum size of a spill file in bytes. A file is deleted only when all chunks in it are
// garbage.
const segmentSize = 64 << 20

// segmentWriter appends compressed chunks to spill files.
type segmentWriter struct {
	createFile func() (File, error)

	mu             sync.Mutex
	currentSegment *segment
	currentSize    int // bytes reserved in currentSegment
	files          map[*segmentFile]bool
	isSuspended    bool // set between suspend and resume
	lastErr        error
	isClosed       bool
}

// writeChunk compresses and stores columns. If the write fails, the result holds the compressed bytes in memory,
// about a quarter of the original size.
func (s *segmentWriter) writeChunk(columns *rle.Chunk) *spilledChunk {
	b := bufferPool.Get().(*codecBuffer)
	defer bufferPool.Put(b)
	compressedData, digest := b.compress(columns)
	targetSegment, offset, err := s.reserveSpace(len(compressedData))
	if err == nil {
		_, err = targetSegment.file.WriteAt(compressedData, int64(offset))
	}
	if err == nil {
		return &spilledChunk{digest: digest, segment: targetSegment, offset: offset, size: len(compressedData)}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !errors.Is(err, errSuspended) {
		s.lastErr = err
	}
	return &spilledChunk{digest: digest, data: bytes.Clone(compressedData)}
}

func (s *segmentWriter) reserveSpace(size int) (targetSegment *segment, offset int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.isClosed {
		return nil, 0, fs.ErrClosed
	}
	if s.isSuspended {
		return nil, 0, errSuspended
	}
	if s.currentSegment == nil || s.currentSize+size > segmentSize {
		newFile, err := s.createFile()
		if err != nil {
			return nil, 0, err
		}
		file := &segmentFile{file: newFile}
		if s.files == nil {
			s.files = map[*segmentFile]bool{}
		}
		s.currentSegment, s.currentSize, s.files[file] = &segment{file}, 0, true
		runtime.AddCleanup(s.currentSegment, s.discardFile, file)
	}
	s.currentSize += size
	return s.currentSegment, s.currentSize - size, nil
}

func (s *segmentWriter) discardFile(file *segmentFile) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.files[file] {
		delete(s.files, file)
		_ = file.Close() // no chunk refers to it, and its directory is removed when the world closes
	}
}

// suspend moves all files into memory and disables writes until resume. It reports whether it closed any file.
func (s *segmentWriter) suspend() (hasFreedSpace bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.currentSegment, s.isSuspended = nil, true
	for file := range s.files {
		hasFreedSpace = file.moveToMemory() || hasFreedSpace
	}
	return hasFreedSpace
}

func (s *segmentWriter) resume() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.isSuspended = false
}

func (s *segmentWriter) takeError() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.lastErr
	s.lastErr = nil
	return err
}

func (s *segmentWriter) close() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for file := range s.files {
		err = errors.Join(err, file.Close())
	}
	s.currentSegment, s.files, s.isClosed = nil, nil, true
	return err
}
