package journal

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"iter"
	"os"
	"slices"
	"sync"

	"github.com/klauspost/compress/s2"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/internal/parallel"
)

// maxRangeSize is in bytes. It exceeds the size of a chunk record, so that one write restores a whole chunk.
const maxRangeSize = 512 << 10

type rangeBuffer struct {
	uncompressedData [maxRangeSize]byte
	compressedData   []byte
}

var rangeBufferPool = sync.Pool{New: func() any { return new(rangeBuffer) }}

// saveRanges writes to w the overwritten ranges of file, each as one S2 block, and records them in s.
func (s *savedFile) saveRanges(ctx context.Context, w io.Writer, file io.ReaderAt, overwritten iter.Seq2[int64, int64]) error {
	for offset, length := range overwritten {
		for end := min(offset+length, s.Size); offset < end; offset += maxRangeSize {
			s.Ranges = append(s.Ranges, [2]int64{offset, min(end-offset, maxRangeSize)})
		}
	}
	compressRange := func(span [2]int64) ([]byte, error) {
		b := rangeBufferPool.Get().(*rangeBuffer)
		defer rangeBufferPool.Put(b)
		if _, err := file.ReadAt(b.uncompressedData[:span[1]], span[0]); err != nil {
			return nil, err
		}
		b.compressedData = s2.Encode(b.compressedData[:cap(b.compressedData)], b.uncompressedData[:span[1]])
		return bytes.Clone(b.compressedData), ctx.Err()
	}
	for compressedData, err := range parallel.MapOrdered(slices.Values(s.Ranges), compressRange) {
		if err == nil {
			_, err = w.Write(compressedData)
		}
		if err != nil {
			return err
		}
		s.CompressedSizes = append(s.CompressedSizes, int64(len(compressedData)))
	}
	return nil
}

// rangeReader reads the old contents of a patched file from the staging directory.
type rangeReader struct {
	savedFile
	file    *os.File
	offsets []int64 // the offset of each range in file, followed by the file's size
}

func (s savedFile) openRanges(path string) (rangeReader, error) {
	reader := rangeReader{savedFile: s, offsets: []int64{0}}
	for i, span := range s.Ranges {
		size := span[1]
		if s.CompressedSizes != nil {
			size = s.CompressedSizes[i]
		}
		reader.offsets = append(reader.offsets, reader.offsets[i]+size)
	}
	var err error
	if reader.file, err = os.Open(path); err != nil {
		return reader, err
	}
	if info, err := reader.file.Stat(); err != nil || info.Size() != reader.offsets[len(s.Ranges)] {
		return reader, errors.Join(err, message.Errorf("%s is incomplete", path), reader.file.Close())
	}
	return reader, nil
}

// copyRange writes the old contents of the range at index to w, using b as scratch space.
func (r rangeReader) copyRange(w io.Writer, index int, b *rangeBuffer) error {
	storedData := io.NewSectionReader(r.file, r.offsets[index], r.offsets[index+1]-r.offsets[index])
	if r.CompressedSizes == nil {
		_, err := io.CopyBuffer(w, storedData, b.uncompressedData[:])
		return err
	}
	b.compressedData = slices.Grow(b.compressedData[:0], int(storedData.Size()))[:storedData.Size()]
	if _, err := io.ReadFull(storedData, b.compressedData); err != nil {
		return err
	}
	if size, err := s2.DecodedLen(b.compressedData); err != nil || int64(size) != r.Ranges[index][1] {
		return message.Errorf("%s is incomplete", r.file.Name())
	}
	uncompressedData, err := s2.Decode(b.uncompressedData[:], b.compressedData)
	if err == nil {
		_, err = w.Write(uncompressedData)
	}
	return err
}

// restore rolls back the patch of the file at path, using the ranges stored at oldPath.
func (s savedFile) restore(fsys disk.FS, path, oldPath string) error {
	reader, err := s.openRanges(oldPath)
	if err != nil {
		return err
	}
	defer reader.file.Close() //nolint:errcheck // read-only
	file, err := fsys.Open(path)
	if err != nil {
		// If the game has the file open, the patch could not open it either, so there may be nothing to restore.
		if reader.isUnpatched(path) {
			return nil
		}
		return err
	}
	return errors.Join(reader.revertPatch(file, path), file.Close())
}

func (r rangeReader) isUnpatched(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() != r.Size {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // read-only
	currentHash, oldHash, buffer := sha256.New(), sha256.New(), new(rangeBuffer)
	for i, span := range r.Ranges {
		if _, err := io.Copy(currentHash, io.NewSectionReader(file, span[0], span[1])); err != nil || r.copyRange(oldHash, i, buffer) != nil {
			return false
		}
	}
	return bytes.Equal(currentHash.Sum(nil), oldHash.Sum(nil))
}

// revertPatch restores the ranges in reverse order, so that the file passes through the same loadable states as it
// did during the patch.
func (r rangeReader) revertPatch(file disk.File, path string) error {
	buffer := new(rangeBuffer)
	for i, span := range slices.Backward(r.Ranges) {
		if err := r.copyRange(io.NewOffsetWriter(file, span[0]), i, buffer); err != nil {
			return err
		}
	}
	// Windows can reject even a truncation to the current size if another process has mapped the file.
	if info, err := os.Stat(path); err != nil || info.Size() != r.Size {
		if err := file.Truncate(r.Size); err != nil {
			return err
		}
	}
	return file.Sync()
}
