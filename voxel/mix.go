package voxel

import (
	"iter"

	"terrace/internal/noise"
)

// MaxMixSize is the maximum number of blocks in a [Mix].
const MaxMixSize = 8

// Mix is a weighted set of blocks. Its parts end at the first whose weight is 0, and the zero value is air.
type Mix [MaxMixSize]MixPart

// MixPart is one block of a [Mix].
type MixPart struct {
	Cell   Cell `json:"cell"`
	Weight int  `json:"weight"`
}

// DefaultMixWeight is the weight of a block for which none is given.
const DefaultMixWeight = 100

// NewMix returns the mix that has only cell.
func NewMix(cell Cell) Mix { return Mix{{cell, DefaultMixWeight}} }

// Len returns the number of parts, which is at least 1.
func (m Mix) Len() int {
	count := 1
	for count < len(m) && m[count].Weight > 0 {
		count++
	}
	return count
}

// Cells yields the cell of each part.
func (m Mix) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		for _, part := range m[:m.Len()] {
			if !yield(part.Cell) {
				return
			}
		}
	}
}

// IsAir reports whether m has only air.
func (m Mix) IsAir() bool { return m.Len() == 1 && m[0].Cell == 0 }

// Map returns m with mapCell applied to each cell.
func (m Mix) Map(mapCell func(Cell) Cell) Mix {
	for i := range m.Len() {
		m[i].Cell = mapCell(m[i].Cell)
	}
	return m
}

// CellAt returns the block for pos. It depends only on m and pos, so a repeated edit changes nothing.
func (m *Mix) CellAt(pos BlockPos) Cell {
	if m[1].Weight <= 0 {
		return m[0].Cell
	}
	// The seed depends on the blocks. Otherwise a mix that replaces one part of another would yield a single block.
	parts, totalWeight, seed := m[:m.Len()], 0, 1
	for _, part := range parts {
		totalWeight += part.Weight
		seed = seed*1031 + int(part.Cell.ID())
	}
	remainder := int(noise.White(pos.X, pos.Z, seed*MaxHeight+pos.Y) * float64(totalWeight))
	for _, part := range parts {
		if remainder -= part.Weight; remainder < 0 {
			return part.Cell
		}
	}
	return m[0].Cell
}
