package chunksdat

import (
	"encoding/binary"
	"math"

	"terrace/voxel"
)

const (
	maxEntries    = 1 << 16
	entrySize     = 12
	directorySize = (maxEntries + 1) * entrySize // includes the terminating sentinel entry
	headerSize    = 16
	surfaceSize   = 4 * voxel.ChunkColumns
	firstMagic    = 0xDEADBEEF
)

var littleEndian = binary.LittleEndian

// Layout describes one of the three file formats.
type Layout struct {
	fileName      string
	height        int
	cellSize      int // bytes
	secondMagic   uint32
	storesOffsets bool // entries store a file offset instead of a record index
	// emptyTopHeight is the stored top height of an empty column, and solidBottomHeight the stored bottom height
	// of a column with no transparent cell.
	emptyTopHeight, solidBottomHeight uint8
	storesSunlight                    bool
}

var (
	layout16  = Layout{fileName: "Chunks.dat", height: 128, cellSize: 2, secondMagic: 0xFFFFFFFF, storesOffsets: true, emptyTopHeight: 127}
	layout32  = Layout{fileName: "Chunks32.dat", height: 128, cellSize: 4, secondMagic: 0xFFFFFFFE, emptyTopHeight: 127}
	layout32h = Layout{fileName: "Chunks32h.dat", height: 256, cellSize: 4, secondMagic: 0xFFFFFFFE, solidBottomHeight: 255, storesSunlight: true}
)

// LayoutFor returns the layout of version v, or false if v uses region files.
func LayoutFor(v voxel.Version) (Layout, bool) {
	switch {
	case v < voxel.Version129:
		return layout16, true
	case v < voxel.Version22:
		return layout32, true
	case v < voxel.Version23:
		return layout32h, true
	}
	return Layout{}, false
}

// FileName returns the name of the terrain file in a world directory.
func (l Layout) FileName() string { return l.fileName }

// maxChunkCount returns the number of chunks that a file can store.
func (l Layout) maxChunkCount() int {
	if l.storesOffsets {
		return int((math.MaxInt32-directorySize)/l.recordSize()) + 1
	}
	return maxEntries
}

func (l Layout) columnSize() int { return l.height * l.cellSize }

func (l Layout) recordSize() int64 {
	return int64(headerSize + voxel.ChunkColumns*l.columnSize() + surfaceSize)
}

// recordOffset returns the file offset of the record at index, which is also the size of a file with index
// records.
func (l Layout) recordOffset(index int) int64 { return directorySize + int64(index)*l.recordSize() }

func (l Layout) hasMagic(record []byte) bool {
	return littleEndian.Uint32(record) == firstMagic && littleEndian.Uint32(record[4:]) == l.secondMagic
}

func (l Layout) putHeader(record []byte, pos voxel.ChunkPos) {
	littleEndian.PutUint32(record, firstMagic)
	littleEndian.PutUint32(record[4:], l.secondMagic)
	putPosition(record[8:], pos)
}

func readPosition(b []byte) voxel.ChunkPos {
	return voxel.ChunkPos{X: int32(littleEndian.Uint32(b)), Z: int32(littleEndian.Uint32(b[4:]))}
}

func putPosition(b []byte, pos voxel.ChunkPos) {
	littleEndian.PutUint32(b, uint32(pos.X))
	littleEndian.PutUint32(b[4:], uint32(pos.Z))
}
