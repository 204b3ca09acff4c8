package search

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// findCaveEntrance returns at most one match: the deepest generated shaft in area that is still open in
// currentColumns. area must lie within one chunk.
func (s *searcher) findCaveEntrance(area voxel.Area, currentColumns *rle.Chunk) (matches []Match) {
	const minDepth = 4 // in blocks; a shallower opening does not count as a cave entrance
	generator, catalog, pos := s.world.Prediction().Generator, s.world.Catalogue(), area.Min.Chunk()
	baseChunk, generatedChunk := voxel.AcquireChunk(), voxel.AcquireChunk()
	defer voxel.ReleaseChunk(baseChunk)
	defer voxel.ReleaseChunk(generatedChunk)
	generator.GenerateBaseTerrain(pos, baseChunk)
	if s.world.Has(pos) { // regenerate the chunk, so that a pit dug by a player does not match
		generator.GenerateChunk(pos, generatedChunk)
	} else {
		currentColumns.Unpack(generatedChunk)
	}
	maxDepth := minDepth - 1
	for columnPos := range area.Columns() {
		i := columnPos.Index()
		surfaceY, floorY := catalog.GroundY(&baseChunk.Columns[i]), catalog.GroundY(&generatedChunk.Columns[i])
		if surfaceY-floorY > maxDepth && generatedChunk.Columns[i][surfaceY] == 0 && currentColumns[i].GroundY(catalog) < surfaceY-1 {
			maxDepth, matches = surfaceY-floorY, []Match{{Pos: columnPos.At(surfaceY)}}
		}
	}
	return matches
}

// deduplicateEntrances drops each entrance that is less than one chunk side from an earlier retained one.
func deduplicateEntrances(entrances []Match) (uniqueEntrances []Match) {
	for _, entrance := range entrances {
		isClose := func(other Match) bool { return Distance(entrance.Pos.Column(), other.Pos.Column()) < voxel.ChunkSide }
		if !slices.ContainsFunc(uniqueEntrances, isClose) {
			uniqueEntrances = append(uniqueEntrances, entrance)
		}
	}
	return uniqueEntrances
}
