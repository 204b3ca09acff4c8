package rle

import (
	"encoding/binary"

	"terrace/voxel"
)

// Fill returns c with the cells from minY to maxY, inclusive, set to cell. The range must be within the column.
func (c Column) Fill(minY, maxY int, cell voxel.Cell) Column {
	var b builder
	b.appendRange(c, minY-1)
	b.appendRun(cell, maxY)
	return b.finish(c)
}

// ReplaceCells returns c with the cells from minY upward replaced by cells, which must not extend beyond
// [voxel.MaxHeight].
func (c Column) ReplaceCells(minY int, cells []voxel.Cell) Column {
	var b builder
	b.appendRange(c, minY-1)
	b.appendCells(cells)
	return b.finish(c)
}

// Map returns c with each cell from minY to maxY, inclusive, replaced by the result of mapCell. It calls mapCell once
// for each run, including the air above [Column.TopY].
func (c Column) Map(minY, maxY int, mapCell func(voxel.Cell) voxel.Cell) Column {
	var b builder
	b.appendRange(c, minY-1)
	for offset := c.findRunOffset(minY); b.nextY <= maxY; offset += runSize {
		cell, endY := c.runOrAirAt(offset)
		b.appendRun(mapCell(cell), min(endY, maxY))
	}
	return b.finish(c)
}

// builder encodes a column in ascending y, and joins adjacent runs of equal cells.
type builder struct {
	nextY  int // the y of the first cell that is not encoded
	size   int // the number of used bytes in buffer
	buffer [columnBufferSize]byte
}

// reopenLastRun removes the last run if it consists of cell, so that the next run replaces it.
func (b *builder) reopenLastRun(cell voxel.Cell) {
	if b.size > 0 && voxel.Cell(binary.LittleEndian.Uint32(b.buffer[b.size-runSize:b.size])) == cell {
		b.size -= runSize
	}
}

// appendRun sets the cells from b.nextY to maxY, if there are any, to cell.
func (b *builder) appendRun(cell voxel.Cell, maxY int) {
	if maxY < b.nextY {
		return
	}
	b.reopenLastRun(cell)
	binary.LittleEndian.PutUint64(b.buffer[b.size:b.size+8], uint64(cell)|uint64(maxY)<<32)
	b.size, b.nextY = b.size+runSize, maxY+1
}

func (b *builder) appendCells(cells []voxel.Cell) {
	if len(cells) > 0 {
		b.reopenLastRun(cells[0])
		b.size += putRuns(b.buffer[b.size:], b.nextY, cells)
		b.nextY += len(cells)
	}
}

// appendRange copies the cells of c from b.nextY to maxY, if there are any.
func (b *builder) appendRange(c Column, maxY int) {
	if maxY < b.nextY {
		return
	}
	if b.nextY > 0 {
		c = c[c.findRunOffset(b.nextY):]
	}
	endOffset := c.findRunOffset(maxY)
	if endOffset > 0 {
		b.reopenLastRun(c.BottomCell())
		b.size += copy(b.buffer[b.size:], c[:endOffset])
		b.nextY = c[:endOffset].TopY() + 1
	}
	cell, _ := c.runOrAirAt(endOffset)
	b.appendRun(cell, maxY)
}

// finish appends the remaining cells of original and returns the column. It allocates nothing if that equals original.
func (b *builder) finish(original Column) Column {
	b.appendRange(original, original.TopY())
	b.reopenLastRun(0)
	if Column(b.buffer[:b.size]) == original {
		return original
	}
	return Column(b.buffer[:b.size])
}

// findRunOffset returns the byte offset of the run that contains y, or len(c) if y is above the last run.
func (c Column) findRunOffset(y int) int {
	startOffset := len(c)
	for startOffset > 0 && int(c[startOffset-1]) >= y {
		startOffset -= runSize
	}
	return startOffset
}
