package trees

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// DetachedCell is a tree cell that is connected to a seed, but to no trunk or solid block.
type DetachedCell struct {
	Pos voxel.BlockPos
	// Height is 2 if snow or fire is on top of the cell, and otherwise 1.
	Height int
	// SeedPos is the position of the seed from which the cell was reached.
	SeedPos voxel.BlockPos
	// Column is the column of Pos as the segmenter read it.
	Column rle.Column
}

// recordTrees adds the trees whose base is within area to the cache, in the order of their bases.
// It returns the detached cells whose seed is within area.
func (s *Segmenter) recordTrees(area voxel.Area) (detachedCells []DetachedCell) {
	var trees []Tree
	for i := range s.nodes {
		if n := &s.nodes[i]; n.baseIndex == int32(i) && area.Contains(s.getPosition(n).Column()) {
			n.treeIndex = int32(len(trees))
			trees = append(trees, Tree{Base: s.getPosition(n)})
		}
	}
	cellCounts := make([]int, len(trees))
	for i := range s.nodes {
		if baseIndex := s.nodes[i].baseIndex; baseIndex != noIndex && s.nodes[baseIndex].treeIndex != noIndex {
			cellCounts[s.nodes[baseIndex].treeIndex]++
		}
	}
	for i := range trees {
		trees[i].Cells = make([]Cell, 0, cellCounts[i])
	}
	for i := 1; i < len(s.columns) && len(trees) > 0; i++ {
		detachedCells = s.recordColumn(&s.columns[i], trees, detachedCells)
	}
	slices.SortFunc(trees, func(a, b Tree) int { return a.Base.Compare(b.Base) })
	for _, tree := range trees {
		if len(tree.Cells) > 0 {
			chunk := s.cursor.getChunk(tree.Base.Column())
			chunk.Trees = append(chunk.Trees, tree)
		}
	}
	return detachedCells
}

// recordColumn appends each visited cell of column to its element of trees, or to detachedCells, which it returns.
func (s *Segmenter) recordColumn(column *treeColumn, trees []Tree, detachedCells []DetachedCell) []DetachedCell {
	pos := column.pos
	for y := range column.cells.Subtract(column.unvisitedCells).All() {
		n := &s.nodes[s.getNodeIndex(column, uint8(y))]
		if n.baseIndex == noIndex || s.nodes[n.baseIndex].treeIndex == noIndex {
			continue
		}
		values := []voxel.Cell{n.cell, column.runs.Cell(y + 1)}
		if !IsCoverOrFire(s.blocks, values[1]) {
			values = values[:1]
		}
		tree := &trees[s.nodes[n.baseIndex].treeIndex]
		if s.nodes[n.baseIndex].isDetached {
			detachedCells = append(detachedCells, DetachedCell{pos.At(y), len(values), tree.Base, column.runs})
			continue
		}
		// A tree is limited to Margin around its base's chunk, which bounds the area that moving it can modify.
		treeBounds := tree.Base.Column().Chunk().Area().Expand(Margin).Intersect(s.bounds)
		tree.IsTruncated = tree.IsTruncated || !treeBounds.Expand(-1).Contains(pos)
		if !treeBounds.Contains(pos) {
			continue
		}
		for i, value := range values {
			tree.Cells = append(tree.Cells, Cell{value, int8(pos.X - tree.Base.X), int8(pos.Z - tree.Base.Z), uint8(y + i)})
		}
		s.cursor.Assign(pos, uint8(y))
	}
	return detachedCells
}
