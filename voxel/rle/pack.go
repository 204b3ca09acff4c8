package rle

import (
	"encoding/binary"
	"sync"

	"terrace/voxel"
)

// Chunk is the encoded columns of a chunk, indexed by [voxel.ColumnPos.Index].
type Chunk [voxel.ChunkColumns]Column

// columnBufferSize is the maximum encoded size of a column, plus the overrun of a final 8-byte store.
const columnBufferSize = runSize*voxel.MaxHeight + 8 - runSize

var chunkBuffers = sync.Pool{New: func() any { return new([voxel.ChunkColumns * columnBufferSize]byte) }}

// PackChunk encodes the columns of chunk. They share one allocation.
func PackChunk(chunk *voxel.Chunk) *Chunk {
	return PackColumns(func(i int) *voxel.Column { return &chunk.Columns[i] })
}

// PackColumns is like [PackChunk] for the columns that getColumn returns by index. It does not retain them.
func PackColumns(getColumn func(index int) *voxel.Column) *Chunk {
	buffer := chunkBuffers.Get().(*[voxel.ChunkColumns * columnBufferSize]byte)
	defer chunkBuffers.Put(buffer)
	var endOffsets [voxel.ChunkColumns]int
	size := 0
	for i := range endOffsets {
		column := getColumn(i)
		size += putRuns(buffer[size:], 0, column[:column.TrimmedHeight()])
		endOffsets[i] = size
	}
	return SplitColumns(Column(buffer[:size]), &endOffsets)
}

// SplitColumns splits the concatenated columns in columnData. endOffsets has the end offset of each, in bytes.
func SplitColumns(columnData Column, endOffsets *[voxel.ChunkColumns]int) *Chunk {
	chunk := new(Chunk)
	startOffset := 0
	for i, endOffset := range endOffsets {
		chunk[i], startOffset = columnData[startOffset:endOffset], endOffset
	}
	return chunk
}

// Unpack decodes c into dst.Columns. dst.Climate is unchanged.
func (c *Chunk) Unpack(dst *voxel.Chunk) {
	for i, column := range c {
		column.Unpack(&dst.Columns[i])
	}
}

// Pack returns the run-length encoding of column.
func Pack(column *voxel.Column) Column {
	var buffer [columnBufferSize]byte
	return Column(buffer[:putRuns(buffer[:], 0, column[:column.TrimmedHeight()])])
}

// putRuns encodes cells, the first of which is at minY, into buffer, and returns the number of bytes used.
func putRuns(buffer []byte, minY int, cells []voxel.Cell) (size int) {
	if len(cells) == 0 {
		return 0
	}
	// Store every cell and advance only when the value changes. This compiles to a conditional move; a branch
	// would be mispredicted at the end of each run.
	cell, y := cells[0], uint64(minY)<<32
	for _, cellAbove := range cells[1:] {
		binary.LittleEndian.PutUint64(buffer[size:size+8:size+8], uint64(cell)|y)
		nextSize := size + runSize
		if cellAbove == cell {
			nextSize = size
		}
		size, cell, y = nextSize, cellAbove, y+1<<32
	}
	binary.LittleEndian.PutUint64(buffer[size:], uint64(cell)|y)
	return size + runSize
}

// Unpack decodes c into dst.
func (c Column) Unpack(dst *voxel.Column) { c.UnpackFrom(0, dst) }

// UnpackFrom decodes the cells at and above minY into dst and sets those below to air. This skips most runs for
// tools that work near the surface.
func (c Column) UnpackFrom(minY int, dst *voxel.Column) {
	*dst = voxel.Column{}
	c.decodeRange(minY, voxel.MaxHeight-1, dst)
}

// UnpackRange decodes the cells from minY to maxY, inclusive, into dst. Other cells of dst are unchanged.
func (c Column) UnpackRange(minY, maxY int, dst *voxel.Column) {
	clear(dst[minY : maxY+1])
	c.decodeRange(minY, maxY, dst)
}

func (c Column) decodeRange(minY, maxY int, dst *voxel.Column) {
	for r := range c.RunsBackward() {
		if r.MaxY < minY {
			return
		}
		if r.Cell == 0 || r.MinY > maxY {
			continue
		}
		dst.Fill(max(r.MinY, minY), min(r.MaxY, maxY), r.Cell)
	}
}
