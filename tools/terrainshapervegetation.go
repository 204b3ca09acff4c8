package tools

import (
	"terrace/analysis/trees"
	"terrace/voxel"
)

// vegetationClearance is the distance, in blocks, that new vegetation keeps from builds and players.
const vegetationClearance = 3

// findUnobstructedColumns returns the columns of chunk that are farther than vegetationClearance from all builds and players.
func (s *terrainShaper) findUnobstructedColumns(e *executor, chunk voxel.ChunkPos) (unobstructedColumns columnSet) {
	var excludedColumns columnSet
	excludeAround := func(pos voxel.ColumnPos) {
		for neighbor := range pos.Area().Expand(vegetationClearance).Intersect(chunk.Area()).Columns() {
			excludedColumns.add(neighbor.Index())
		}
	}
	for _, playerPos := range e.playerPositions {
		excludeAround(playerPos.Column())
	}
	area, detector := chunk.Area().Expand(vegetationClearance), e.accessor.Builds()
	for neighborChunk := range area.Chunks() {
		if s.options.ClearBuilds && e.chunkTable[neighborChunk] != nil || !e.world.Has(neighborChunk) || !detector.HasBuilds(neighborChunk) {
			continue
		}
		for pos := range neighborChunk.Area().Intersect(area).Columns() {
			if detector.HasBuildAbove(pos, detector.GroundY(pos)) {
				excludeAround(pos)
			}
		}
	}
	for i := range unobstructedColumns {
		unobstructedColumns[i] = ^excludedColumns[i]
	}
	return unobstructedColumns
}

// growVegetationIfFinished calls growVegetation while chunk is in memory, unless it or a neighbor awaits the sea.
func (s *terrainShaper) growVegetationIfFinished(e *executor, chunk *chunkWeights) {
	for neighbor := range chunk.pos.Area().Expand(1).Chunks() {
		if state := e.chunkTable[neighbor]; state != nil && state.heightChanges != nil {
			return
		}
	}
	s.growVegetation(e, chunk)
}

// growVegetation runs the game's plant, tree and snow stages on the columns of chunk that have flagRegrown. A chunk
// whose trees have moved with the ground gets no further ones.
func (s *terrainShaper) growVegetation(e *executor, chunk *chunkWeights) {
	regrownColumns := e.getFlaggedColumns(flagRegrown, chunk.pos)
	if regrownColumns == (columnSet{}) {
		return
	}
	e.chunkTable[chunk.pos].flags[flagRegrown] = nil
	scratch, hasTrees := voxel.AcquireChunk(), false
	defer voxel.ReleaseChunk(scratch)
	for i := range scratch.Columns {
		pos, column := chunk.pos.Column(i), &scratch.Columns[i]
		runs := e.accessor.Runs(pos)
		scratch.Climate[i] = e.accessor.Climate(pos)
		if regrownColumns.has(i) {
			runs.Unpack(column)
			hasTrees = hasTrees || trees.IsLog(e.blocks, runs.Cell(runs.GroundY(e.blocks)+1))
		} else {
			clear(column[:])
			column.Fill(0, runs.TopY(), voxel.Bedrock.Cell())
		}
	}
	e.prediction.Finisher.AddVegetation(chunk.pos, scratch, !hasTrees)
	unobstructedColumns := s.findUnobstructedColumns(e, chunk.pos)
	for i := range scratch.Columns {
		if unobstructedColumns.has(i) {
			s.copyVegetation(e, chunk.pos.Column(i), &scratch.Columns[i], regrownColumns.has(i))
		}
	}
}

// copyVegetation writes the cells of grown into the air and water of the column at pos. Unless isRegrown is set, it
// copies only the parts of trees that extend into the column.
func (s *terrainShaper) copyVegetation(e *executor, pos voxel.ColumnPos, grown *voxel.Column, isRegrown bool) {
	var column voxel.Column
	groundY, isChanged := max(e.accessor.GroundY(pos), 0), false
	e.accessor.Runs(pos).UnpackFrom(groundY, &column)
	for y, topY := groundY+1, min(grown.TopY(), e.blocks.Version().Height()-2); y <= topY; y++ {
		cell, isLog := grown[y], trees.IsLog(e.blocks, grown[y])
		switch {
		case cell == 0 || cell == column[y]:
			continue
		case column[y] == 0 && (isRegrown || isLog || e.blocks.Kind(cell) == voxel.KindLeaves || isChanged && cell.ID() == voxel.Snow):
		case !isRegrown || column[y].ID() != voxel.Water || !e.blocks.ContainsWater(cell):
			continue
		}
		column[y], isChanged = s.season.applyTo(cell), true
		if isLog && column[y-1].ID() == voxel.Grass {
			column[y-1] = voxel.Dirt.Cell()
		}
	}
	if isChanged {
		e.writeColumnFrom(pos, groundY, &column)
	}
}
