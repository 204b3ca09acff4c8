package rle

import "terrace/voxel"

// Filter is a set of block IDs. With [Column.ContainsAny], a search skips the columns that contain none of the IDs
// without decoding them.
type Filter [voxel.IDCount]uint8

// NewFilter returns the set of IDs for which matches is true. It calls matches with zero cell data.
func NewFilter(matches func(voxel.Cell) bool) *Filter {
	f := new(Filter)
	for id := range voxel.ID(voxel.IDCount) {
		if matches(id.Cell()) {
			f[id] = 1
		}
	}
	return f
}

// Has reports whether the ID of cell is in f.
func (f *Filter) Has(cell voxel.Cell) bool { return f[cell.ID()] != 0 }

// ContainsAny reports whether c contains a block whose ID is in f.
func (c Column) ContainsAny(f *Filter) bool {
	var found uint8
	for offset := 0; offset < len(c); offset += runSize {
		cell, _ := c.runAt(offset)
		found |= f[cell.ID()]
	}
	return found != 0
}

// ContainsAnyFrom is like [Column.ContainsAny] for the cells at y >= minY.
func (c Column) ContainsAnyFrom(minY int, f *Filter) bool {
	for offset := len(c) - runSize; offset >= 0; offset -= runSize {
		if cell, maxY := c.runAt(offset); maxY < minY || f.Has(cell) {
			return maxY >= minY
		}
	}
	return false
}
