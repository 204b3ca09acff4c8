// Package rle implements run-length encoded columns of cells.
package rle

import (
	"iter"

	"terrace/voxel"
)

// Column is a run-length encoded column in ascending y, without the trailing zero cells. Each run is a
// little-endian 4-byte cell and the 1-byte y of its last cell. A string is immutable and comparable, so revisions
// of a chunk can share their unchanged columns.
type Column string

const runSize = 5

// Run is Cell repeated from MinY to MaxY, inclusive.
type Run struct {
	Cell       voxel.Cell
	MinY, MaxY int
}

// Len returns the number of cells in r.
func (r Run) Len() int { return r.MaxY - r.MinY + 1 }

// runAt returns the cell and last y of the run at the byte offset. The slice has a constant length, so that the compiler
// merges the loads and omits the pointer adjustment that a possibly empty slice needs.
func (c Column) runAt(offset int) (cell voxel.Cell, maxY int) {
	r := c[offset : offset+runSize]
	return voxel.Cell(r[0]) | voxel.Cell(r[1])<<8 | voxel.Cell(r[2])<<16 | voxel.Cell(r[3])<<24, int(r[4])
}

// runOrAirAt is like runAt, but returns air up to the maximum y if offset is beyond the last run.
func (c Column) runOrAirAt(offset int) (cell voxel.Cell, maxY int) {
	if offset >= len(c) {
		return 0, voxel.MaxHeight - 1
	}
	return c.runAt(offset)
}

// Runs yields the runs in ascending y.
func (c Column) Runs() iter.Seq[Run] { return c.iterateRuns(0, 0) }

// RunsFrom is like [Column.Runs] for the cells at y >= minY, which must not be negative.
func (c Column) RunsFrom(minY int) iter.Seq[Run] { return c.iterateRuns(c.findRunOffset(minY), minY) }

func (c Column) iterateRuns(startOffset, startY int) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for offset, minY := startOffset, startY; offset < len(c); offset += runSize {
			cell, maxY := c.runAt(offset)
			if !yield(Run{cell, minY, maxY}) {
				return
			}
			minY = maxY + 1
		}
	}
}

// RunsBackward yields the runs in descending y.
func (c Column) RunsBackward() iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for offset := len(c) - runSize; offset >= 0; offset -= runSize {
			cell, maxY := c.runAt(offset)
			minY := 0
			if offset > 0 {
				minY = int(c[offset-1]) + 1
			}
			if !yield(Run{cell, minY, maxY}) {
				return
			}
		}
	}
}

// Diff yields, in ascending y, each range in which c and other differ: the run of c, and the cell of other in the
// same range.
func (c Column) Diff(other Column) iter.Seq2[Run, voxel.Cell] {
	return func(yield func(Run, voxel.Cell) bool) {
		offset := c.commonPrefixSize(other)
		for otherOffset, minY := offset, c[:offset].TopY()+1; offset < len(c) || otherOffset < len(other); {
			cell, endY := c.runOrAirAt(offset)
			otherCell, otherEndY := other.runOrAirAt(otherOffset)
			run := Run{cell, minY, min(endY, otherEndY)}
			if endY <= otherEndY {
				offset += runSize
			}
			if otherEndY <= endY {
				otherOffset += runSize
			}
			minY = run.MaxY + 1
			if cell != otherCell && !yield(run, otherCell) {
				return
			}
		}
	}
}

// FindLowestDifference returns the lowest y at which c and other differ, or [voxel.MaxHeight] if they are equal.
func (c Column) FindLowestDifference(other Column) int {
	for run := range c.Diff(other) {
		return run.MinY
	}
	return voxel.MaxHeight
}

// commonPrefixSize returns the size in bytes of a prefix of whole runs that c and other share. It compares 8 bytes
// at a time, so the prefix may not be the longest.
func (c Column) commonPrefixSize(other Column) int {
	const wordSize = 8
	size, maxSize := 0, min(len(c), len(other))
	for size+wordSize <= maxSize && c[size:size+wordSize].toWord() == other[size:size+wordSize].toWord() {
		size += wordSize
	}
	return size - size%runSize
}

// toWord returns the 8 bytes of c as one number. It compiles to a single load.
func (c Column) toWord() uint64 {
	return uint64(c[0]) | uint64(c[1])<<8 | uint64(c[2])<<16 | uint64(c[3])<<24 | uint64(c[4])<<32 | uint64(c[5])<<40 | uint64(c[6])<<48 | uint64(c[7])<<56
}

// TopY returns the y of the highest nonzero cell, or -1 if there is none.
func (c Column) TopY() int {
	if c == "" {
		return -1
	}
	return int(c[len(c)-1])
}

// Cell returns the cell at y, or air if y is out of range. It searches from the top, because most accesses are
// near the surface.
func (c Column) Cell(y int) voxel.Cell {
	if y < 0 || c == "" || y > int(c[len(c)-1]) {
		return 0
	}
	runOffset := len(c) - runSize
	for runOffset > 0 && int(c[runOffset-1]) >= y {
		runOffset -= runSize
	}
	cell, _ := c.runAt(runOffset)
	return cell
}

// BottomCell returns the cell at y = 0.
func (c Column) BottomCell() voxel.Cell {
	cell, _ := c.runOrAirAt(0)
	return cell
}

// Contains reports whether cell occurs at or below [Column.TopY].
func (c Column) Contains(cell voxel.Cell) bool {
	for r := range c.Runs() {
		if r.Cell == cell {
			return true
		}
	}
	return false
}

// ContainsCrafted reports whether [voxel.Catalogue.IsCrafted] is true for a cell of c.
func (c Column) ContainsCrafted(blocks *voxel.Catalogue) bool {
	for offset := 0; offset < len(c); offset += runSize {
		if cell, _ := c.runAt(offset); blocks.IsCrafted(cell) {
			return true
		}
	}
	return false
}

// GroundY returns the y of the highest ground cell, or -1 if there is none.
func (c Column) GroundY(blocks *voxel.Catalogue) int {
	for offset := len(c) - runSize; offset >= 0; offset -= runSize {
		if cell, maxY := c.runAt(offset); blocks.IsGround(cell) {
			return maxY
		}
	}
	return -1
}

// ScanSurface returns the surface of c as computed by scanner.
func (c Column) ScanSurface(scanner voxel.SurfaceScanner) (surface voxel.ColumnSurface) {
	for r := range c.RunsBackward() {
		if r.Cell != 0 && r.MaxY > scanner.MaxY {
			scanner.ScanCell(&surface, r.Cell, r.MaxY)
		}
		if r.Cell != 0 && r.MinY <= scanner.MaxY && scanner.ScanCell(&surface, r.Cell, min(r.MaxY, scanner.MaxY)) {
			break
		}
	}
	return surface
}
