package tools

import (
	"slices"

	"terrace/analysis/builds"
	"terrace/analysis/diff"
	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
)

// RestoreNature restores the terrain that the seed generates, cell by cell. Where the weight is partial, it only
// moves the ground towards its generated height.
type RestoreNature struct {
	// Climate also restores temperature and humidity.
	Climate bool
	// ClearBuilds removes builds instead of protecting their columns.
	ClearBuilds bool
	// FillRooms also fills covered rooms, mines and their entrances. ClearBuilds implies it.
	FillRooms bool
}

func (op RestoreNature) keepsRooms() bool { return !op.ClearBuilds && !op.FillRooms }

// Name implements [Operation].
func (RestoreNature) Name() string { return "Restore nature" }

func (RestoreNature) validate(w *world.World) error { return requireExactTerrain(w) }

func (RestoreNature) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Restored %s of land: %s changed.", formatChangedColumns(r), formatChangedBlocks(r)))
}

func (op RestoreNature) newApplyFunc(e *executor) applyFunc {
	e.tx.AcceptGeneratedHazards()
	r := &terrainRestorer{
		op:         op,
		season:     getSeason(e.world),
		shaper:     newTerrainShaper(e.blocks, TerrainOptions{KeepVegetation: true, ClearBuilds: op.ClearBuilds}),
		treeFilter: trees.NewFilter(e.blocks),
	}
	return r.apply
}

// terrainRestorer holds the state of a [RestoreNature] for one transaction.
type terrainRestorer struct {
	op         RestoreNature
	season     season
	shaper     *terrainShaper // reshapes the columns with a partial weight
	treeFilter *rle.Filter
}

func (r *terrainRestorer) apply(e *executor, chunks []chunkWeights) {
	// Skip unsaved chunks, which already equal the generated terrain.
	chunks = slices.DeleteFunc(slices.Clone(chunks), func(chunk chunkWeights) bool { return !e.world.Has(chunk.pos) })
	excludePass := newChunkPass(0, r.excludeColumns)
	// A tree that the seed did not generate is removed entirely, including its parts outside the area.
	mover := r.shaper.treeMover
	removalPasses := mover.newRemovalPasses(func(e *executor, pos voxel.ColumnPos, w weight, groundY int) bool {
		return w == fullWeight && !e.hasFlag(flagRestored, pos) && hasAddedTree(e, pos, groundY)
	})
	e.runPasses(chunks, slices.Concat([]pass{excludePass}, removalPasses, []pass{newChunkPass(0, r.restoreTerrain).appendStep(flagTreeDifference)})...)
	e.clearHeightChanges(chunks)
	mover.clearCache() // restoreTerrain has changed tree cells
	r.shaper.reshapeTerrain(e, slices.DeleteFunc(slices.Clone(chunks), func(chunk chunkWeights) bool { return !chunk.hasPartialWeight() }), r.newBlendRule)
	mover.clearCache() // restoreTrees will change tree cells
	chunks = slices.DeleteFunc(chunks, func(chunk chunkWeights) bool { return !mayRestoreTrees(e, chunk.pos) })
	e.runPasses(chunks, newChunkPass(2*maxGeneratedCrownRadius, r.restoreTrees))
}

// excludeColumns sets the weight to 0 for the columns of chunk that must not be restored.
func (r *terrainRestorer) excludeColumns(e *executor, chunk *chunkWeights) {
	if !r.op.ClearBuilds && hasChangedNeighbor(e, chunk.pos) {
		r.excludeBuilds(e, chunk)
	}
}

// hasChangedNeighbor reports whether chunk or an adjacent one differed from the generated terrain before the operation.
func hasChangedNeighbor(e *executor, chunk voxel.ChunkPos) bool {
	for neighbor := range chunk.Area().Expand(1).Chunks() {
		if !e.accessor.Builds().IsAsGenerated(neighbor) {
			return true
		}
	}
	return false
}

// excludeBuilds sets the weight to 0 for the columns of chunk with a build, and for their neighbors, which may
// support it. If r.op.keepsRooms() is true, it ignores underground builds and also excludes the entrances of
// rooms.
func (r *terrainRestorer) excludeBuilds(e *executor, chunk *chunkWeights) {
	detector := e.accessor.Builds()
	for buildPos := range chunk.pos.Area().Expand(1).Columns() {
		if !detector.HasAddedBuildAbove(buildPos, 0) || r.op.keepsRooms() && !detector.HasAddedBuildAbove(buildPos, findSurfaceY(e, buildPos)) {
			continue
		}
		for pos := range buildPos.Area().Expand(1).Intersect(chunk.pos.Area()).Columns() {
			if chunk.weights[pos.Index()] > 0 && e.accessor.Runs(pos) != getGeneratedColumn(e, pos) {
				e.setFlag(flagProtected, pos)
			}
			chunk.weights[pos.Index()] = 0
		}
	}
	r.excludeOldTerrain(e, chunk)
	if r.op.keepsRooms() {
		excludeEntrances(e, chunk)
	}
}

// getGeneratedColumn returns the column at pos as the seed generates it.
func getGeneratedColumn(e *executor, pos voxel.ColumnPos) rle.Column {
	return e.accessor.Builds().GeneratedChunk(pos.Chunk()).Cells[pos.Index()]
}

// hasAddedTree reports whether the column at pos has logs or leaves that the seed did not generate, and no
// generated trunk.
func hasAddedTree(e *executor, pos voxel.ColumnPos, groundY int) bool {
	currentColumn, generatedColumn := e.accessor.Runs(pos), getGeneratedColumn(e, pos)
	if currentColumn == generatedColumn {
		return false
	}
	if baseCell := currentColumn.Cell(groundY + 1); trees.IsLog(e.blocks, baseCell) && generatedColumn.Cell(groundY+1) == baseCell && generatedColumn.GroundY(e.blocks) == groundY {
		return false
	}
	for r, generatedCell := range currentColumn.Diff(generatedColumn) {
		if part := trees.Classify(e.blocks, r.Cell); (part == trees.Log || part == trees.Leaves) && generatedCell.ID() != r.Cell.ID() {
			return true
		}
	}
	return false
}

// newBlendRule returns the rule that moves partially weighted columns towards their generated height.
func (r *terrainRestorer) newBlendRule(e *executor, _ voxel.ChunkPos) heightRule {
	return func(pos voxel.ColumnPos, groundY int, w weight) int {
		targetY := r.getTargetColumn(e, pos).GroundY(e.blocks)
		if w == fullWeight || targetY == groundY || targetY < 0 || r.getProtection(e, pos).Height > int16(min(groundY, targetY)-builds.SoilDepth) {
			return keepHeight
		}
		return w.lerp(groundY, targetY)
	}
}

// restoreTerrain restores the fully weighted columns of chunk, without their generated trees. It keeps the crowns
// of trees whose trunk is in another column.
func (r *terrainRestorer) restoreTerrain(e *executor, chunk *chunkWeights) {
	generatedChunk := e.accessor.Builds().GeneratedChunk(chunk.pos)
	var currentColumn, column voxel.Column
	for pos, w := range chunk.columns() {
		if r.op.Climate {
			generatedClimate, climate := generatedChunk.Climate[pos.Index()], e.accessor.OriginalClimate(pos)
			e.accessor.SetClimate(pos, voxel.NewClimate(w.lerp(climate.Temperature(), generatedClimate.Temperature()), w.lerp(climate.Humidity(), generatedClimate.Humidity())))
		}
		if w < fullWeight || e.hasFlag(flagRestored, pos) {
			continue
		}
		if e.accessor.Runs(pos) == generatedChunk.Cells[pos.Index()] {
			e.setFlag(flagRestored, pos)
			continue
		}
		if generatedChunk.Match == diff.Unknown {
			e.addNote("Some of this land came from an older version or another program, so it may not look exactly as it once did.")
		}
		targetColumn := r.getTargetColumn(e, pos)
		e.accessor.ReadColumn(pos, &currentColumn)
		targetColumn.Unpack(&column)
		for y, topY := 1, max(currentColumn.TopY(), column.TopY()); y <= topY; y++ {
			if column[y] == 0 || isTreeCell(e.blocks, targetColumn, y) {
				column[y] = getRemainingTreeCell(e, pos.At(y), currentColumn[y], column[y-1])
			}
		}
		applyProtection(e.blocks, r.getProtection(e, pos), &currentColumn, &column)
		e.writeColumn(pos, &column)
		e.setFlag(flagRestored, pos)
	}
}

// isTreeCell reports whether the cell at y in column is a part of a tree, or snow or fire on one.
func isTreeCell(blocks *voxel.Catalogue, column rle.Column, y int) bool {
	cell := column.Cell(y)
	if trees.IsCoverOrFire(blocks, cell) {
		cell = column.Cell(y - 1)
	}
	return trees.Classify(blocks, cell) != trees.NotTree
}

// getRemainingTreeCell returns cell, which is at pos, if it is a natural log or leaves, or if it is snow or fire
// and cellBelow is leaves. Otherwise it returns air.
func getRemainingTreeCell(e *executor, pos voxel.BlockPos, cell, cellBelow voxel.Cell) voxel.Cell {
	isLeaves := func(cell voxel.Cell) bool { return trees.Classify(e.blocks, cell) == trees.Leaves }
	if e.isNaturalLog(pos, cell) || isLeaves(cell) || trees.IsCoverOrFire(e.blocks, cell) && isLeaves(cellBelow) {
		return cell
	}
	return 0
}
