package tools

import (
	"slices"

	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// maxGeneratedCrownRadius is the maximum distance, in blocks, of a generated tree's cells from its trunk.
const maxGeneratedCrownRadius = 10

// flagTreeDifference sets flagTreesDiffer for the columns of chunk whose trees differ, or may come to differ, from the
// generated ones.
func flagTreeDifference(e *executor, chunk *chunkWeights) {
	state, generatedChunk := e.chunkTable[chunk.pos], e.accessor.Builds().GeneratedChunk(chunk.pos)
	state.flags[flagTreesDiffer] = nil
	for i, generatedColumn := range generatedChunk.Cells {
		if w := chunk.weights[i]; w > 0 && w < fullWeight || hasOtherTreeCells(e.blocks, e.accessor.Runs(chunk.pos.Column(i)), generatedColumn) {
			state.getMutableColumns(flagTreesDiffer).add(i)
		}
	}
}

// hasOtherTreeCells reports whether the columns a and b differ in the block of a tree cell.
func hasOtherTreeCells(blocks *voxel.Catalogue, a, b rle.Column) bool {
	if a == b {
		return false
	}
	for r, cell := range a.Diff(b) {
		if r.Cell.ID() != cell.ID() && (isTreeCell(blocks, a, r.MinY) || isTreeCell(blocks, b, r.MinY)) {
			return true
		}
	}
	return false
}

// mayRestoreTrees reports whether restoreTrees can change anything around chunk.
func mayRestoreTrees(e *executor, chunk voxel.ChunkPos) bool {
	for neighbor := range chunk.Area().Expand(maxGeneratedCrownRadius).Chunks() {
		if e.world.Has(neighbor) && (e.isStroke || e.chunkTable[neighbor] == nil) || e.getFlaggedColumns(flagTreesDiffer, neighbor) != (columnSet{}) {
			return true
		}
	}
	return false
}

// restoreTrees restores the generated trees around chunk. A tree whose base has flagRestored is restored entirely,
// even outside the area. The leaves of a tree whose trunk was removed outside the area are not restored.
func (r *terrainRestorer) restoreTrees(e *executor, chunk *chunkWeights) {
	if r.op.keepsRooms() && isOldTerrain(e, chunk.pos) {
		return // an earlier version generated different trees there
	}
	var restoredArea voxel.Area
	for pos := range chunk.columns() {
		if e.hasFlag(flagRestored, pos) {
			restoredArea = restoredArea.Union(pos.Area())
		}
	}
	if restoredArea.Empty() {
		return
	}
	searchArea := restoredArea.Expand(2 * maxGeneratedCrownRadius)
	differingColumns := slices.DeleteFunc(slices.Collect(restoredArea.Expand(maxGeneratedCrownRadius).Columns()), func(pos voxel.ColumnPos) bool {
		return !hasOtherTreeCells(e.blocks, e.accessor.Runs(pos), getGeneratedColumn(e, pos))
	})
	if len(differingColumns) == 0 {
		return
	}
	trunkBases := r.findTrunkBases(e.blocks, searchArea, func(pos voxel.ColumnPos) rle.Column { return getGeneratedColumn(e, pos) })
	addedBases := slices.DeleteFunc(r.findTrunkBases(e.blocks, searchArea, e.accessor.Runs), func(basePos voxel.BlockPos) bool {
		return e.hasFlag(flagRestored, basePos.Column()) || slices.Contains(trunkBases, basePos)
	})
	for _, pos := range differingColumns {
		if _, isUnderAddedTree := findNearestBase(addedBases, pos); !isUnderAddedTree && e.hasFlag(flagRestored, pos) {
			removeAddedTreeCells(e, pos, int(r.getProtection(e, pos).Height))
		}
		if getGeneratedColumn(e, pos).ContainsAny(r.treeFilter) && e.isReadable(pos) && shouldRestoreTreeCells(e, chunk.pos, pos, trunkBases) {
			r.restoreTreeCells(e, pos, int(r.getProtection(e, pos).Height))
		}
	}
}

// removeAddedTreeCells removes the tree cells at y >= minY that the seed did not generate in the column at pos.
func removeAddedTreeCells(e *executor, pos voxel.ColumnPos, minY int) {
	currentColumn := e.accessor.Runs(pos)
	for r, generatedCell := range currentColumn.Diff(getGeneratedColumn(e, pos)) {
		if r.MinY >= minY && generatedCell.ID() != r.Cell.ID() && isTreeCell(e.blocks, currentColumn, r.MaxY) {
			e.accessor.SetCells(pos.At(r.MinY), make([]voxel.Cell, r.Len()))
		}
	}
}

// shouldRestoreTreeCells reports whether the task for chunk restores the generated tree cells in the column at
// pos.
func shouldRestoreTreeCells(e *executor, chunk voxel.ChunkPos, pos voxel.ColumnPos, trunkBases []voxel.BlockPos) bool {
	basePos, found := findNearestBase(trunkBases, pos)
	isBaseRestored := found && e.hasFlag(flagRestored, basePos.Column())
	if !e.hasFlag(flagRestored, pos) {
		return isBaseRestored && basePos.Column().Chunk() == chunk
	}
	return !found || isBaseRestored || trees.IsLog(e.blocks, e.accessor.Cell(basePos))
}

// restoreTreeCells writes the generated tree cells at y >= minY into the column at pos.
func (r *terrainRestorer) restoreTreeCells(e *executor, pos voxel.ColumnPos, minY int) {
	var column voxel.Column
	e.accessor.ReadColumn(pos, &column)
	generatedColumn := getGeneratedColumn(e, pos)
	for run := range generatedColumn.Runs() {
		for y := max(run.MinY, minY); y <= run.MaxY && isTreeCell(e.blocks, generatedColumn, y); y++ {
			if column[y].ID() != run.Cell.ID() && canRestoreTreeCell(e, pos.At(y), run.Cell, &column) {
				column[y] = r.season.applyTo(run.Cell)
			}
		}
	}
	e.accessor.SetColumn(pos, &column)
}

// canRestoreTreeCell reports whether the generated tree cell may be written at pos in column.
func canRestoreTreeCell(e *executor, pos voxel.BlockPos, cell voxel.Cell, column *voxel.Column) bool {
	switch {
	case e.isOccupiedByPlayer(pos):
		return false
	case trees.IsCoverOrFire(e.blocks, cell):
		return column[pos.Y] == 0 && trees.Classify(e.blocks, column[pos.Y-1]) != trees.NotTree
	case e.hasFlag(flagRestored, pos.Column()):
		return true
	}
	return column[pos.Y] == 0 && !e.hasFlag(flagProtected, pos.Column()) && !e.accessor.Builds().HasBuildAbove(pos.Column(), getGeneratedColumn(e, pos.Column()).GroundY(e.blocks))
}

// findTrunkBases returns the lowest log on the ground in each column of area. This includes fallen trees.
func (r *terrainRestorer) findTrunkBases(blocks *voxel.Catalogue, area voxel.Area, getColumn func(voxel.ColumnPos) rle.Column) (trunkBases []voxel.BlockPos) {
	for pos := range area.Columns() {
		column := getColumn(pos)
		if !column.ContainsAny(r.treeFilter) {
			continue
		}
		var cellBelow voxel.Cell
		for run := range column.Runs() {
			if trees.IsLog(blocks, run.Cell) && blocks.IsGround(cellBelow) {
				trunkBases = append(trunkBases, pos.At(run.MinY))
				break
			}
			cellBelow = run.Cell
		}
	}
	return trunkBases
}

// findNearestBase returns the element of trunkBases nearest to pos, within maxGeneratedCrownRadius on each axis.
// Callers attribute the column's tree cells to that tree; where crowns overlap, either tree is acceptable.
func findNearestBase(trunkBases []voxel.BlockPos, pos voxel.ColumnPos) (nearestBase voxel.BlockPos, found bool) {
	minSquaredDistance := 2*maxGeneratedCrownRadius*maxGeneratedCrownRadius + 1
	for _, basePos := range trunkBases {
		dx, dz := basePos.X-pos.X, basePos.Z-pos.Z
		if squaredDistance := dx*dx + dz*dz; squaredDistance < minSquaredDistance && max(dx, -dx, dz, -dz) <= maxGeneratedCrownRadius {
			nearestBase, minSquaredDistance, found = basePos, squaredDistance, true
		}
	}
	return nearestBase, found
}
