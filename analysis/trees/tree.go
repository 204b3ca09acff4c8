package trees

import (
	"iter"

	"terrace/voxel"
)

// Tree is a base cell and all cells that are assigned to it. A hedge or a fallen log consists of many small trees.
type Tree struct {
	// Base is the position of the lowest log or, if there is no trunk, of a cell that rests on a solid block.
	Base voxel.BlockPos
	// Cells is grouped by column, with ascending Y in each. It includes snow and fire on the tree.
	Cells []Cell
	// IsTruncated is set if the tree reaches the limit of the search, so that Cells may be incomplete.
	IsTruncated bool
	// IsExtracted is set by the caller while the tree's cells are removed from the world.
	IsExtracted bool
}

// Cell is one cell of a tree. It is packed into 8 bytes, because one operation can hold all trees of a large area.
type Cell struct {
	Value  voxel.Cell
	dx, dz int8 // relative to Tree.Base
	// Y is the absolute height.
	Y uint8
}

// Columns yields each column of t with its subslice of t.Cells.
func (t *Tree) Columns() iter.Seq2[voxel.ColumnPos, []Cell] {
	return func(yield func(voxel.ColumnPos, []Cell) bool) {
		for remainingCells := t.Cells; len(remainingCells) > 0; {
			count := 1
			for count < len(remainingCells) && remainingCells[count].dx == remainingCells[0].dx && remainingCells[count].dz == remainingCells[0].dz {
				count++
			}
			if !yield(t.Base.Column().Add(int(remainingCells[0].dx), int(remainingCells[0].dz)), remainingCells[:count]) {
				return
			}
			remainingCells = remainingCells[count:]
		}
	}
}

// Span returns the minimum and maximum y of t.Base and t.Cells.
func (t *Tree) Span() (minY, maxY int) {
	minY, maxY = t.Base.Y, t.Base.Y
	for _, cell := range t.Cells {
		minY, maxY = min(minY, int(cell.Y)), max(maxY, int(cell.Y))
	}
	return minY, maxY
}
