package tools

import (
	"slices"

	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/rle"
)

const (
	// maxCachedTreeChunks bounds the tree cache of a stroke, at about 15 KB per chunk.
	maxCachedTreeChunks = 4096
	// segmentationSide is the side length, in chunks, of the area that one task segments. A smaller value
	// increases the overhead of trees.Margin, and a larger one increases a brush's latency.
	segmentationSide = 2
)

// treeMover extracts the trees that stand on the columns with a height change, and inserts them again
// at the new height. It keeps the segmented trees for one transaction.
type treeMover struct {
	cache   *trees.Cache
	options TerrainOptions
	// requiresSoil discards a tree unless its new ground is soil other than sand or gravel, or a mod block.
	requiresSoil bool
}

func newTreeMover(blocks *voxel.Catalogue, options TerrainOptions) *treeMover {
	return &treeMover{cache: trees.NewCache(blocks), options: options, requiresSoil: options.NaturalCover}
}

// trimCache bounds the memory of a stroke. Call it at the start of a step, when no tree is extracted.
func (m *treeMover) trimCache() { m.cache.ClearIfLarger(maxCachedTreeChunks) }

// clearCache discards all cached trees. Call it after tree cells were changed without m.
func (m *treeMover) clearCache() { m.cache.ClearIfLarger(0) }

func (m *treeMover) hasExtractedTrees(chunk voxel.ChunkPos) bool {
	return slices.ContainsFunc(m.cache.Chunk(chunk).Trees, func(tree trees.Tree) bool { return tree.IsExtracted })
}

// newRemovalPasses returns the passes that remove the trees in the columns for which isSelected returns true,
// regardless of KeepVegetation. Those columns get a height change to the same height, which the caller must
// discard with [chunkTable.clearHeightChanges].
func (m *treeMover) newRemovalPasses(isSelected func(e *executor, pos voxel.ColumnPos, w weight, groundY int) bool) []pass {
	selectPass := newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		changes := new([voxel.ChunkColumns]heightChange)
		for pos, w := range chunk.columns() {
			if groundY := e.accessor.GroundY(pos); groundY >= 0 && isSelected(e, pos, w, groundY) {
				changes[pos.Index()] = heightChange{isActive: true, fromY: int16(groundY), toY: int16(groundY), minBuildY: int16(groundY)}
			}
		}
		e.chunkTable[chunk.pos].heightChanges = changes
	})
	remover := *m
	remover.options.KeepVegetation = false
	return append([]pass{selectPass}, remover.newExtractionPasses()...)
}

// newExtractionPasses returns the passes that remove from the world each tree whose ground will change.
// With KeepVegetation, the trees stay in the cache for insertion.
func (m *treeMover) newExtractionPasses() []pass {
	return []pass{{sideInChunks: segmentationSide, margin: trees.Margin, visit: m.segmentTrees}, m.newTreePass(m.extractTrees)}
}

// newInsertionPass returns a pass that inserts the extracted trees whose lowest cell will be at y >= minY.
// The other trees stay extracted.
func (m *treeMover) newInsertionPass(minY int) pass {
	return m.newTreePass(func(e *executor, chunk *trees.ChunkTrees) { m.insertTrees(e, chunk, minY) })
}

// newTreePass returns a pass that calls visit for each chunk that has cached trees.
func (m *treeMover) newTreePass(visit func(*executor, *trees.ChunkTrees)) pass {
	return newChunkPass(trees.Margin, func(e *executor, chunk *chunkWeights) {
		entry := m.cache.Chunk(chunk.pos)
		if !e.isStroke {
			entry.ReleaseAssignments() // all trees that extend into the chunk have been segmented
		}
		if len(entry.Trees) > 0 {
			visit(e, entry)
		}
	})
}

// segmentTrees caches the trees that the height changes in chunks may affect.
// It deletes the tree cells that are attached only to the changing ground.
func (m *treeMover) segmentTrees(e *executor, taskArea voxel.Area, chunks []*chunkWeights) {
	segmenter := trees.NewSegmenter(e.ctx, treeSource{e}, m.cache, taskArea)
	defer segmenter.Release()
	for _, chunk := range chunks {
		for pos, change := range e.iterateHeightChanges(chunk.pos) {
			m.addSeeds(e, segmenter, pos, change)
		}
	}
	var airCells [2]voxel.Cell
	for _, cell := range segmenter.Segment() {
		if !m.isStructuralLog(e.blocks, cell.SeedPos, cell.Pos, cell.Column) {
			e.accessor.SetCells(cell.Pos, airCells[:cell.Height])
		}
	}
}

// addSeeds adds as seeds the tree cells that the ground at pos may support from below or from the side. If
// KeepVegetation is false it also adds all higher tree cells, so that no disconnected cells remain above the
// column.
func (m *treeMover) addSeeds(e *executor, segmenter *trees.Segmenter, pos voxel.ColumnPos, change heightChange) {
	keepsVegetation := m.options.KeepVegetation
	fromY, toY := int(change.fromY), int(change.toY)
	if fromY == toY && keepsVegetation {
		return
	}
	if toY > fromY && e.accessor.Runs(pos).TopY() == fromY {
		return // the ground rises and has no cells above it
	}
	maxY := voxel.MaxHeight - 1
	if keepsVegetation && !m.options.ClearBuilds {
		maxY = fromY + 1
	}
	segmenter.SeedColumn(pos, min(fromY, toY)+1, maxY, func(y int, cellBelow voxel.Cell) bool {
		return y <= fromY+1 || !keepsVegetation || e.blocks.IsCrafted(cellBelow)
	})
	if toY < fromY {
		segmenter.SeedAdjacentLeaves(pos, toY, fromY+1)
	}
}

func (m *treeMover) extractTrees(e *executor, chunk *trees.ChunkTrees) {
	for i := range chunk.Trees {
		if tree := &chunk.Trees[i]; m.losesGround(e, tree.Base) && e.ctx.Err() == nil {
			m.extractTree(e, tree)
		}
	}
	chunk.Trees = slices.DeleteFunc(chunk.Trees, func(tree trees.Tree) bool {
		return tree.IsExtracted && !m.options.KeepVegetation || !tree.IsExtracted && !e.isStroke
	})
	if len(chunk.Trees) == 0 {
		chunk.Trees = nil
	}
}

// losesGround reports whether the height change in the column of basePos affects a tree whose base is basePos.
func (m *treeMover) losesGround(e *executor, basePos voxel.BlockPos) bool {
	change := e.getHeightChange(basePos.Column())
	isAffected := change.needsNewSurface() || change.clearsVegetation || !m.options.KeepVegetation
	return change.isActive && isAffected && basePos.Y > int(min(change.fromY, change.toY))
}

// extractTree removes tree from the world, and reduces tree.Cells to the cells that it removed.
func (m *treeMover) extractTree(e *executor, tree *trees.Tree) {
	var column voxel.Column
	cursor, extractedCells := m.cache.NewCursor(), tree.Cells[:0]
	for pos, cells := range tree.Columns() {
		runs, lowestY, highestY := e.accessor.Runs(pos), int(cells[0].Y), int(cells[len(cells)-1].Y)
		runs.UnpackRange(lowestY, highestY, &column)
		for _, cell := range cells {
			if e.isStroke {
				cursor.Unassign(pos, cell.Y)
			}
			if column[cell.Y] == cell.Value && (!trees.IsLog(e.blocks, cell.Value) || !m.isStructuralLog(e.blocks, tree.Base, pos.At(int(cell.Y)), runs)) {
				extractedCells = append(extractedCells, cell)
				column[cell.Y] = 0
			}
		}
		e.accessor.SetCells(pos.At(lowestY), column[lowestY:highestY+1])
	}
	tree.Cells, tree.IsExtracted = extractedCells, true
	if tree.IsTruncated {
		e.addNote("Some leaves or branches reach too far from their trunk to go with it. They stay where they were.")
	}
}

// isStructuralLog reports whether the cell at pos in column is a protected log: one that is outside the column of
// basePos and directly above or below a crafted block.
func (m *treeMover) isStructuralLog(blocks *voxel.Catalogue, basePos, pos voxel.BlockPos, column rle.Column) bool {
	return !m.options.ClearBuilds && pos.Column() != basePos.Column() && trees.IsLog(blocks, column.Cell(pos.Y)) &&
		(blocks.IsCrafted(column.Cell(pos.Y+1)) || blocks.IsCrafted(column.Cell(pos.Y-1)))
}

// insertTrees inserts the extracted trees of chunk on their new ground; see [treeMover.newInsertionPass] for minY.
// It discards those that would be under water, above the ceiling or on unsuitable ground.
func (m *treeMover) insertTrees(e *executor, chunk *trees.ChunkTrees, minY int) {
	var retainedTrees []trees.Tree
	for _, tree := range chunk.Trees {
		if !tree.IsExtracted {
			retainedTrees = append(retainedTrees, tree)
			continue
		}
		dy := int(e.getHeightChange(tree.Base.Column()).toY) + 1 - tree.Base.Y
		switch lowestY, highestY := tree.Span(); {
		case e.ctx.Err() != nil, highestY+dy >= e.blocks.Version().Height(), e.blocks.ContainsWater(e.accessor.Cell(tree.Base.Add(0, dy, 0))):
		case !m.canSupportTree(e, tree.Base.Column()), isAboveTreeLine(e, tree, dy):
		case lowestY+dy < minY:
			retainedTrees = append(retainedTrees, tree)
		case e.isStroke:
			retainedTrees = append(retainedTrees, m.insertTree(e, tree, dy))
		default:
			m.insertTree(e, tree, dy)
		}
	}
	chunk.Trees = retainedTrees
}

// canSupportTree reports whether a tree may be inserted on the reshaped ground at pos.
func (m *treeMover) canSupportTree(e *executor, pos voxel.ColumnPos) bool {
	change := e.getHeightChange(pos)
	groundID := e.accessor.Cell(pos.At(int(change.toY))).ID()
	return !change.clearsVegetation && (!m.requiresSoil || builds.IsSoil(groundID) && !stability.HasGravity(groundID) || e.blocks.Kind(groundID.Cell()) == voxel.KindUnknown)
}

// isAboveTreeLine reports whether new terrain lifts tree by dy to a height at which its species does not grow.
func isAboveTreeLine(e *executor, tree trees.Tree, dy int) bool {
	if !e.getHeightChange(tree.Base.Column()).regrows {
		return false
	}
	index := slices.IndexFunc(tree.Cells, func(cell trees.Cell) bool { return e.blocks.Kind(cell.Value) == voxel.KindLeaves })
	finisher := e.prediction.Finisher
	return index >= 0 && finisher.CanTreeGrowAt(tree.Cells[index].Value.ID(), tree.Base.Y) && !finisher.CanTreeGrowAt(tree.Cells[index].Value.ID(), tree.Base.Y+dy)
}

// insertTree writes tree into the world, dy blocks higher, and returns it with the cells that were not obstructed.
func (m *treeMover) insertTree(e *executor, tree trees.Tree, dy int) trees.Tree {
	const headroom = 2 // blocks above a build, so that a lowered crown does not block a road
	var column voxel.Column
	cursor := m.cache.NewCursor()
	insertedTree := trees.Tree{Base: tree.Base.Add(0, dy, 0), Cells: tree.Cells[:0]}
	for pos, cells := range tree.Columns() {
		lowestY, highestY := max(int(cells[0].Y)+dy, 0), int(cells[len(cells)-1].Y)+dy
		if highestY < lowestY {
			continue
		}
		e.accessor.Runs(pos).UnpackRange(lowestY, highestY, &column)
		mayBeUnderBuild := e.isUnderBuild(pos.At(lowestY - headroom))
		for _, cell := range cells {
			y := int(cell.Y) + dy
			if y < lowestY {
				continue
			}
			joinsTrunk := pos == tree.Base.Column() && trees.IsLog(e.blocks, cell.Value) && e.isNaturalLog(pos.At(y), column[y])
			if !joinsTrunk && (!canTreeCellReplace(e.blocks, cell.Value, column[y]) || mayBeUnderBuild && e.isUnderBuild(pos.At(y-headroom))) {
				continue
			}
			column[y], cell.Y = cell.Value, uint8(y)
			insertedTree.Cells = append(insertedTree.Cells, cell)
			if e.isStroke {
				cursor.Assign(pos, cell.Y)
			}
		}
		e.accessor.SetCells(pos.At(lowestY), column[lowestY:highestY+1])
	}
	return insertedTree
}

// treeSource adapts an executor to [trees.Source].
type treeSource struct{ executor *executor }

func (s treeSource) IsAvailable(pos voxel.ColumnPos) bool  { return s.executor.allowsSideEffects(pos) }
func (s treeSource) Column(pos voxel.ColumnPos) rle.Column { return s.executor.accessor.Runs(pos) }
func (s treeSource) IsBuilt(pos voxel.BlockPos) bool {
	return s.executor.accessor.Builds().IsBuilt(pos)
}
