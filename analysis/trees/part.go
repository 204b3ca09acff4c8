// Package trees divides logs, leaves and ivy into individual trees, so that a tree can be moved or removed
// as a unit even where crowns touch.
//
// A [Segmenter] searches from seed cells and adds the trees that it finds to a [Cache].
package trees

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Part is the role of a cell in a tree. Each part attaches to a part with the same or a lower value.
type Part int8

// Values of [Part].
const (
	NotTree Part = iota
	Log
	Leaves
	Ivy
)

// Classify returns the tree part for the block in cell, or NotTree. It does not distinguish a log of a build from
// one of a tree.
func Classify(blocks *voxel.Catalogue, cell voxel.Cell) Part {
	switch kind := blocks.Kind(cell); {
	case kind == voxel.KindLog && !blocks.IsGround(cell):
		return Log
	case kind == voxel.KindLeaves:
		return Leaves
	case cell.ID() == voxel.Ivy:
		return Ivy
	}
	return NotTree
}

// IsLog reports whether cell is a log, except in a flat world whose ground consists of that block.
func IsLog(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return blocks.Kind(cell) == voxel.KindLog && !blocks.IsGround(cell)
}

// IsCoverOrFire reports whether cell is a cover block, such as snow, or fire. Both move with the block below them.
func IsCoverOrFire(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	kind := blocks.Kind(cell)
	return kind == voxel.KindCover || kind == voxel.KindFire
}

// NewFilter returns a filter for the IDs of all logs, leaves and ivy.
func NewFilter(blocks *voxel.Catalogue) *rle.Filter {
	return rle.NewFilter(func(cell voxel.Cell) bool {
		return blocks.Kind(cell) == voxel.KindLog || Classify(blocks, cell) != NotTree
	})
}
