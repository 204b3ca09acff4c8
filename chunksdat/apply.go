package chunksdat

import (
	"io"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
)

// RecordFunc returns the record of the chunk at pos, usually from [Layout.Encode]. previous is the record being
// replaced, or nil. The function may modify and return it.
type RecordFunc func(pos voxel.ChunkPos, previous []byte) ([]byte, error)

// Apply performs the writes of p on file and syncs it after each phase.
func (p *WritePlan) Apply(file Target, getRecord RecordFunc) error {
	buffer := make([]byte, p.layout.recordSize())
	return p.applyPhases(file, func(phase []fileWrite) error {
		for _, w := range phase {
			data, err := p.resolveData(w, file, buffer, getRecord)
			if err == nil {
				_, err = file.WriteAt(data, w.offset)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// ApplyParallel is like [WritePlan.Apply], but calls getRecord from multiple goroutines. The writes and their
// order are the same.
func (p *WritePlan) ApplyParallel(file Target, getRecord RecordFunc) error {
	type preparedWrite struct {
		offset int64
		data   []byte
		buffer *[]byte
	}
	buffers := sync.Pool{New: func() any { return new(make([]byte, p.layout.recordSize())) }}
	prepare := func(w fileWrite) (preparedWrite, error) {
		buffer := buffers.Get().(*[]byte)
		data, err := p.resolveData(w, file, *buffer, getRecord)
		return preparedWrite{w.offset, data, buffer}, err
	}
	return p.applyPhases(file, func(phase []fileWrite) error {
		for w, err := range parallel.MapOrdered(slices.Values(phase), prepare) {
			if err == nil {
				_, err = file.WriteAt(w.data, w.offset)
			}
			if err != nil {
				return err
			}
			buffers.Put(w.buffer)
		}
		return nil
	})
}

func (p *WritePlan) applyPhases(file Target, writeAll func(phase []fileWrite) error) error {
	for _, phase := range p.phases {
		if len(phase) == 0 {
			continue
		}
		if err := writeAll(phase); err != nil {
			return err
		}
		if err := file.Sync(); err != nil {
			return err
		}
	}
	if p.newSize >= p.oldSize {
		return nil
	}
	if err := file.Truncate(p.newSize); err != nil {
		return err
	}
	return file.Sync()
}

func (p *WritePlan) resolveData(w fileWrite, file io.ReaderAt, buffer []byte, getRecord RecordFunc) ([]byte, error) {
	if w.literalData != nil {
		return w.literalData, nil
	}
	if w.sourceOffset != 0 {
		_, err := file.ReadAt(buffer, w.sourceOffset)
		return buffer, err
	}
	var previous []byte
	if w.replacesRecord {
		if _, err := file.ReadAt(buffer, w.offset); err != nil {
			return nil, err
		}
		previous = buffer
	}
	return p.layout.fetchRecord(getRecord, w.chunkPos, previous)
}

func (l Layout) fetchRecord(getRecord RecordFunc, pos voxel.ChunkPos, previous []byte) ([]byte, error) {
	data, err := getRecord(pos, previous)
	if err == nil && int64(len(data)) != l.recordSize() {
		err = message.Errorf("the record of chunk %v has %d bytes, not %d", pos, len(data), l.recordSize())
	}
	return data, err
}
