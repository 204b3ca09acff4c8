package chunksdat

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"sync"

	mmap "github.com/edsrzf/mmap-go"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// File is an open terrain file. All methods except Close are safe for concurrent use. No returned value aliases
// the memory mapping.
type File struct {
	path    string
	layout  Layout
	file    readAtCloser
	data    mmap.MMap
	buffers sync.Pool // *[]byte of the record size
	directory
}

// readAtCloser is the file that backs the mapping.
type readAtCloser interface {
	io.ReaderAt
	io.Closer
}

func newFile(path string, layout Layout, file readAtCloser, data []byte) *File {
	f := &File{path: path, layout: layout, file: file, data: data}
	f.buffers.New = func() any { return new(make([]byte, layout.recordSize())) }
	return f
}

// Open maps the file at path and reads its directory. Corruption is not an error: the readable chunks remain
// available. See [File.Corruptions].
func Open(path string, layout Layout) (*File, error) {
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return nil, err
	}
	data, err := mapFile(file)
	if err != nil {
		return nil, errors.Join(message.Errorf("map %s: %w", path, err), file.Close())
	}
	f := newFile(path, layout, file, data)
	if err := f.recoverFault(func() { f.directory = layout.readDirectory(data) }); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func mapFile(file *os.File) (mmap.MMap, error) {
	info, err := file.Stat()
	if err != nil || info.Size() == 0 {
		return nil, err
	}
	return mmap.Map(file, mmap.RDONLY, 0)
}

// Close unmaps and closes the file. It is idempotent.
func (f *File) Close() (err error) {
	if f.data != nil {
		err = f.data.Unmap()
	}
	if closeErr := f.file.Close(); !errors.Is(closeErr, os.ErrClosed) {
		err = errors.Join(err, closeErr)
	}
	return err
}

func (f *File) newUnreadableError() error {
	return message.Errorf("%s shrank or became unreadable while it was open: open the world again", f.path)
}

// recoverFault calls read, and converts to an error the memory fault that occurs if the mapped file is truncated
// or its device is removed.
func (f *File) recoverFault(read func()) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		r := recover()
		if _, isFault := r.(interface{ Addr() uintptr }); isFault {
			err = f.newUnreadableError()
		} else if r != nil {
			panic(r)
		}
	}()
	read()
	return nil
}

// Chunks returns the positions of all chunks, including corrupt ones, in [voxel.ChunkPos.Compare] order.
func (f *File) Chunks() []voxel.ChunkPos {
	chunks := slices.AppendSeq(slices.Collect(maps.Keys(f.offsets)), maps.Keys(f.orphanOffsets))
	slices.SortFunc(chunks, voxel.ChunkPos.Compare)
	return slices.Compact(chunks)
}

// Corruptions returns the errors found in the directory and the file length.
func (f *File) Corruptions() []voxel.FileCorruption { return slices.Clone(f.corruptions) }

// Read decodes the chunk at pos into dst. It returns false if there is no such chunk, and a [voxel.DamageError] if
// the game could not load it.
func (f *File) Read(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	return f.visitRecord(pos, readWholeRecord, func(record []byte) { f.layout.decodeRecord(record, dst) })
}

// ReadColumns is like [File.Read], and returns the cells as runs, or nil if there is no chunk.
func (f *File) ReadColumns(pos voxel.ChunkPos, climate *voxel.ClimateMap) (columns *rle.Chunk, err error) {
	_, err = f.visitRecord(pos, readWholeRecord, func(record []byte) {
		var column voxel.Column
		decodeClimate(record, climate)
		columns = rle.PackColumns(func(i int) *voxel.Column {
			f.layout.decodeColumn(f.layout.trimmedColumnBytes(record, i), &column)
			return &column
		})
	})
	return columns, err
}

// ReadSurface is like [File.Read], but decodes only the surface that scanner computes.
func (f *File) ReadSurface(pos voxel.ChunkPos, scanner voxel.SurfaceScanner, dst *voxel.ChunkSurface) (bool, error) {
	return f.visitRecord(pos, readWholeRecord, func(record []byte) { f.layout.decodeSurface(record, scanner, dst) })
}

// ReadClimate is like [File.Read], but reads only the header and the surface table of the record.
func (f *File) ReadClimate(pos voxel.ChunkPos, dst *voxel.ClimateMap) (bool, error) {
	return f.visitRecord(pos, readHeaderAndSurface, func(record []byte) { decodeClimate(record, dst) })
}

// ReadRecord returns a copy of the raw record of the chunk at pos, or nil if there is none.
func (f *File) ReadRecord(pos voxel.ChunkPos) (record []byte, err error) {
	_, err = f.ViewRecord(pos, func(storedRecord []byte) { record = bytes.Clone(storedRecord) })
	return record, err
}

// ViewRecord is like [File.Read], but passes the raw record to visit. The record is valid only during that call.
func (f *File) ViewRecord(pos voxel.ChunkPos, visit func(record []byte)) (bool, error) {
	return f.visitRecord(pos, readWholeRecord, visit)
}

// readMode selects the parts of a record to read. Records are read with ReadAt and not through the mapping:
// rendering or exporting a world accesses each page once, and a page fault costs several times as much as a copy
// into a buffer that stays in the CPU cache.
type readMode int

const (
	readWholeRecord      readMode = iota
	readHeaderAndSurface          // the cell bytes of the buffer are undefined
)

func (f *File) copyRecord(buffer []byte, offset int64, mode readMode) (err error) {
	if mode == readWholeRecord {
		_, err = f.file.ReadAt(buffer, offset)
	} else if _, err = f.file.ReadAt(buffer[:headerSize], offset); err == nil {
		_, err = f.file.ReadAt(buffer[len(buffer)-surfaceSize:], offset+int64(len(buffer)-surfaceSize))
	}
	return err
}

func (f *File) visitRecord(pos voxel.ChunkPos, mode readMode, visit func(record []byte)) (bool, error) {
	if _, ok := f.orphanOffsets[pos]; ok {
		return false, &voxel.DamageError{Chunk: pos, Kind: voxel.CorruptionOrphan, Cause: message.New("no directory entry points to its record")}
	}
	offset, ok := f.offsets[pos]
	if !ok {
		return false, nil
	}
	if !f.layout.isRecordInBounds(int64(len(f.data)), offset) {
		return false, &voxel.DamageError{Chunk: pos, Kind: voxel.CorruptionTruncated, Cause: message.New("its record extends past the end of the file")}
	}
	buffer := f.buffers.Get().(*[]byte)
	defer f.buffers.Put(buffer)
	record := *buffer
	if f.copyRecord(record, offset, mode) != nil {
		return false, f.newUnreadableError()
	}
	var isValid, isMoved bool
	if err := f.recoverFault(func() {
		// A header with another position is harmless, unless the file was compacted after Open.
		isMoved = readPosition(record[8:]) != pos && !f.layout.containsEntry(f.data, directoryEntry{pos, offset})
		if isValid = f.layout.hasMagic(record); isValid && !isMoved {
			visit(record)
		}
	}); err != nil {
		return false, err
	}
	if isMoved {
		return false, message.Errorf("%s was changed by another program while it was open: open the world again", f.path)
	}
	if !isValid {
		return false, &voxel.DamageError{Chunk: pos, Kind: voxel.CorruptionBadMagic, Cause: message.New("its header is overwritten")}
	}
	return true, nil
}
