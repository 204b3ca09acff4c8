package rle

import (
	"encoding/binary"
	"math/bits"
	"strings"
	"sync"

	"terrace/voxel"
)

// LayerRun is a sequence of equal cells of a chunk in layer order: x varies fastest, then z, then y. It extends from
// cell number Start, which is at y = Start / 256, to the start of the next run or the end of the chunk.
type LayerRun struct {
	Cell  voxel.Cell
	Start int32
}

// LayerPacker converts the runs of a chunk from layers to columns. Its work is proportional to the cells below the
// highest block, and it needs no dense chunk.
type LayerPacker struct {
	// The arrays are indexed by the cell number modulo 256. openCells holds the cell of each column's last run, which
	// buffers does not contain yet.
	openCells layerCells
	// layer holds the cells of the incomplete layer.
	layer   layerCells
	sizes   [voxel.ChunkColumns]uint16
	buffers [voxel.ChunkColumns][packerStride]byte
}

// layerCells holds little-endian cells, so that they can be compared in pairs. It has room for the overrun of fillLayer.
type layerCells [(voxel.ChunkColumns + fillWidth) * cellSize]byte

func (l *layerCells) getCell(slot uint8) voxel.Cell {
	return voxel.Cell(binary.LittleEndian.Uint32(l[int(slot)*cellSize:]))
}

const (
	cellSize = 4 // in bytes
	// packerStride is an odd number of cache lines, so that the columns do not compete for the same cache sets.
	packerStride = 21 * 64
	// fillWidth is the number of cells that fillLayer writes at a time. Most runs are shorter, and so cause no
	// mispredicted branch.
	fillWidth = 8
)

var packerPool = sync.Pool{New: func() any { return new(LayerPacker) }}

// NewLayerPacker returns a packer that holds runs, the first of which must start at 0. The caller must release it.
func NewLayerPacker(runs []LayerRun) *LayerPacker {
	const layerSize = voxel.ChunkColumns
	p := packerPool.Get().(*LayerPacker)
	clear(p.openCells[:])
	clear(p.sizes[:])
	for i, run := range runs {
		start, end := int(run.Start), layerSize*voxel.MaxHeight
		if i+1 < len(runs) {
			end = int(runs[i+1].Start)
		}
		if start>>8 != end>>8 {
			p.finishLayers(run.Cell, start, end)
			start = end &^ (layerSize - 1)
		}
		p.fillLayer(run.Cell, uint8(start), end-start)
	}
	clear(p.layer[:])
	p.finishLayer(voxel.MaxHeight)
	return p
}

// Release returns p to a pool. It must not be used afterwards.
func (p *LayerPacker) Release() { packerPool.Put(p) }

// finishLayers completes the layers that end within the run of cell from number start up to end.
func (p *LayerPacker) finishLayers(cell voxel.Cell, start, end int) {
	p.fillLayer(cell, uint8(start), voxel.ChunkColumns-int(uint8(start)))
	p.finishLayer(start >> 8)
	if y := start>>8 + 1; y < end>>8 { // further whole layers change no column
		p.fillLayer(cell, 0, voxel.ChunkColumns)
		p.finishLayer(y)
	}
}

// fillLayer sets count cells of p.layer from slot on. It may overwrite up to fillWidth cells after them.
func (p *LayerPacker) fillLayer(cell voxel.Cell, slot uint8, count int) {
	for pair := uint64(cell) * (1<<32 + 1); count > 0; slot, count = slot+fillWidth, count-fillWidth {
		putPairs((*[fillWidth * cellSize]byte)(p.layer[int(slot)*cellSize:]), pair)
	}
}

func putPairs(dst *[fillWidth * cellSize]byte, pair uint64) {
	binary.LittleEndian.PutUint64(dst[0:], pair)
	binary.LittleEndian.PutUint64(dst[8:], pair)
	binary.LittleEndian.PutUint64(dst[16:], pair)
	binary.LittleEndian.PutUint64(dst[24:], pair)
}

// finishLayer starts a run in each column in which p.layer, which is at y, differs from the layer below.
func (p *LayerPacker) finishLayer(y int) {
	for firstSlot := 0; firstSlot < voxel.ChunkColumns && y > 0; firstSlot += comparedCellCount {
		changedBits := compareCells((*comparedCells)(p.layer[firstSlot*cellSize:]), (*comparedCells)(p.openCells[firstSlot*cellSize:]))
		for ; changedBits != 0; changedBits &= changedBits - 1 {
			bit := bits.TrailingZeros64(changedBits)
			p.closeRun(uint8(firstSlot+bit&31*2+bit>>5), y-1)
		}
	}
	p.openCells = p.layer
}

const comparedCellCount = 64

type comparedCells [comparedCellCount * cellSize]byte

// compareCells returns a bit for each cell that differs between a and b: bit i for cell 2i, and bit 32+i for cell
// 2i+1.
func compareCells(a, b *comparedCells) (changedBits uint64) {
	const lowBits = 0x7FFFFFFF_7FFFFFFF
	if *a == *b { // this is vectorized, and true for most layers above the ground
		return 0
	}
	for offset := 0; offset <= len(a)-8; offset += 8 {
		difference := binary.LittleEndian.Uint64(a[offset:offset+8]) ^ binary.LittleEndian.Uint64(b[offset:offset+8])
		changedBits = changedBits>>1 | (difference&lowBits+lowBits|difference)&^lowBits
	}
	return changedBits
}

func (p *LayerPacker) closeRun(slot uint8, maxY int) {
	size := int(p.sizes[slot])
	binary.LittleEndian.PutUint64(p.buffers[slot][size:size+8], uint64(p.openCells.getCell(slot))|uint64(maxY)<<32)
	p.sizes[slot] += runSize
}

// getColumn returns the encoding of the column with the given [voxel.ColumnPos.Index].
func (p *LayerPacker) getColumn(index int) []byte {
	slot := uint8(index<<4 | index>>4)
	return p.buffers[slot][:p.sizes[slot]]
}

// Pack returns the encoded columns. They share one allocation.
func (p *LayerPacker) Pack() *Chunk {
	var endOffsets [voxel.ChunkColumns]int
	size := 0
	for i := range endOffsets {
		size += len(p.getColumn(i))
		endOffsets[i] = size
	}
	var data strings.Builder
	data.Grow(size)
	for i := range endOffsets {
		data.Write(p.getColumn(i))
	}
	return SplitColumns(Column(data.String()), &endOffsets)
}

// Unpack decodes the columns into dst.Columns.
func (p *LayerPacker) Unpack(dst *voxel.Chunk) {
	for i := range dst.Columns {
		column, minY := &dst.Columns[i], 0
		for data := p.getColumn(i); len(data) >= runSize; data = data[runSize:] {
			column.Fill(minY, int(data[4]), voxel.Cell(binary.LittleEndian.Uint32(data)))
			minY = int(data[4]) + 1
		}
		clear(column[minY:])
	}
}
