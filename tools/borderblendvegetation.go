package tools

import (
	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/worldgen/features"
)

// extractGeneratedTrees removes the trees that the blend moves or replaces. It returns those that remain, at their
// new heights. The game's trees do not cross chunks.
func (w *borderWriter) extractGeneratedTrees() (remainingTrees []plantedTree) {
	hasTrees, hasGeneratedVegetation := false, false
	for i := range w.plan.columns {
		hasTrees = hasTrees || trees.IsLog(w.blocks, w.chunk.Columns[i].Cell(w.generatedY[i]+1))
		hasGeneratedVegetation = hasGeneratedVegetation || w.plan.columns[i].weight < maxTreeWeight
	}
	if !hasTrees || !hasGeneratedVegetation {
		return nil
	}
	source := columnTreeSource{getColumn: func(pos voxel.ColumnPos) rle.Column {
		if pos.Chunk() != w.pos || w.importedArea.Contains(pos) {
			return ""
		}
		return rle.Pack(&w.chunk.Columns[pos.Index()])
	}}
	foundTrees, _ := w.segmentChunk(w.pos, source, func(i int) int { return w.generatedY[i] + 1 })
	for i := range foundTrees {
		tree, index := newPlantedTree(&foundTrees[i]), foundTrees[i].Base.Column().Index()
		isReplaced := hasImportedTrees(tree.base.Column(), float64(w.plan.columns[index].weight))
		if !isReplaced && !w.rebuiltColumns.has(index) {
			remainingTrees = append(remainingTrees, tree)
			continue
		}
		for _, cell := range tree.cells {
			pos := tree.getCellPos(cell)
			w.chunk.Columns[pos.Column().Index()][pos.Y] = 0
			w.changedColumns.add(pos.Column().Index())
		}
		tree.base.Y = w.groundY[index] + 1
		if !isReplaced && w.groundY[index] >= w.waterY[index] && tree.findLeaves(w.blocks) != voxel.Air {
			remainingTrees = append(remainingTrees, tree)
		}
	}
	return remainingTrees
}

// writeTree writes the cells of tree that lie in the chunk. If isCopy is set, it also adds leaves and their snow to
// the air of imported columns without builds.
func (w *borderWriter) writeTree(tree plantedTree, isCopy bool) {
	area, height := w.pos.Area(), w.blocks.Version().Height()
	if measureAreaDistance(tree.base.Column(), area) > 2*maxCopiedCrownRadius {
		return
	}
	var surfaces *chunkSurfaces
	if isCopy && w.edges[w.pos] != nil {
		surfaces = w.getSurfaces(w.pos)
	}
	for _, cell := range tree.cells {
		pos := tree.getCellPos(cell)
		if !area.Contains(pos.Column()) || pos.Y < 1 || pos.Y >= height {
			continue
		}
		index := pos.Column().Index()
		column, isLeaves := &w.chunk.Columns[index], w.blocks.Kind(cell.cell) == voxel.KindLeaves
		canWrite := canTreeCellReplace(w.blocks, cell.cell, column[pos.Y])
		if w.importedArea.Contains(pos.Column()) {
			canWrite = surfaces != nil && column[pos.Y] == 0 && surfaces[index].isNatural() && pos.Y > int(surfaces[index].groundY) && (isLeaves || cell.cell.ID() == voxel.Snow)
		}
		if w.blocks.Kind(cell.cell) == voxel.KindCover {
			canWrite = canWrite && w.blocks.Kind(column[pos.Y-1]) == voxel.KindLeaves
		}
		if canWrite {
			column[pos.Y] = cell.cell
			w.changedColumns.add(index)
		}
	}
	index := tree.base.Column().Index()
	if isCopy && area.Contains(tree.base.Column()) {
		// The base of a copied tree comes from an estimate of the generated height.
		if column := &w.chunk.Columns[index]; trees.IsLog(w.blocks, column.Cell(tree.base.Y)) {
			column.Fill(w.groundY[index]+1, tree.base.Y, column[tree.base.Y])
		}
	}
}

// updateSnow makes the snow and ice on top of a changed column agree with its climate. It keeps those that the
// plan has copied.
func (w *borderWriter) updateSnow(index int) {
	if w.plan == nil || w.plan.columns[index].hasImportedSnow {
		return
	}
	column := &w.chunk.Columns[index]
	topY := column.TopY()
	if topY < 1 {
		return
	}
	hasSnow := column[topY].ID() == voxel.Snow
	if hasSnow {
		topY--
	}
	isFreezing := w.blocks.Version().IsFreezing(w.chunk.Climate[index], topY+1)
	canHoldSnow := w.blocks.IsGround(column[topY]) || w.blocks.Kind(column[topY]) == voxel.KindLeaves
	if column[topY].ID() == voxel.Ice {
		_, canHoldSnow = features.ComputeIce(w.pos.Column(index), 0)
	}
	switch {
	case isFreezing && canHoldSnow && topY+2 < w.blocks.Version().Height():
		column[topY+1] = voxel.Snow.Cell()
	case !w.blocks.Version().IsFreezing(w.chunk.Climate[index], topY):
		clear(column[topY+1:])
		for y := topY; y > 0 && column[y].ID() == voxel.Ice; y-- {
			column[y] = 0
			if y <= max(w.waterY[index], w.seaLevel) {
				column[y] = voxel.Water.Cell()
			}
		}
	}
}
