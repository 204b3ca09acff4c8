package builds

import (
	"terrace/analysis/diff"
	"terrace/voxel"
	"terrace/worldgen/features"
)

// baselineReader compares columns with the exactly generated terrain, in worlds where that is available.
// Generating a full chunk is slow, so it is used only for cells that appear to be built. It is not safe for
// concurrent use.
type baselineReader struct {
	terrain   *terrainReader
	baseline  *diff.Baseline
	chunks    *chunkCache[*diff.GeneratedChunk] // nil unless the baseline is exact
	lastEntry *cacheEntry[*diff.GeneratedChunk]
}

func newGeneratedChunkCache(baseline *diff.Baseline, source Source) *chunkCache[*diff.GeneratedChunk] {
	if baseline == nil || !baseline.IsExact() {
		return nil
	}
	return &chunkCache[*diff.GeneratedChunk]{compute: func(pos voxel.ChunkPos) *diff.GeneratedChunk {
		savedChunk, _ := source(pos)
		return baseline.GenerateChunk(pos, savedChunk)
	}}
}

func (r *baselineReader) getChunk(pos voxel.ChunkPos) *diff.GeneratedChunk {
	return r.chunks.get(pos, &r.lastEntry)
}

// isKnown reports whether the generated cells at pos are known exactly.
func (r *baselineReader) isKnown(pos voxel.ColumnPos) bool {
	return r.chunks != nil && r.getChunk(pos.Chunk()).Match != diff.Unknown
}

// isGenerated implements [Detector.IsGenerated].
func (r *baselineReader) isGenerated(pos voxel.BlockPos, cell voxel.Cell) bool {
	if !features.CanGenerate(cell.ID()) || !r.isKnown(pos.Column()) {
		return false
	}
	_, isPainted := r.terrain.blocks.PaintIndex(cell)
	return !isPainted && r.getChunk(pos.Column().Chunk()).Cells[pos.Column().Index()].Cell(pos.Y).ID() == cell.ID()
}

// compareColumn returns the changes in the column at pos. It requires isKnown(pos).
func (r *baselineReader) compareColumn(pos voxel.ColumnPos) diff.Column {
	generatedChunk := r.getChunk(pos.Chunk())
	return r.baseline.CompareColumn(generatedChunk.Cells[pos.Index()], r.terrain.getColumn(pos), generatedChunk.Climate[pos.Index()])
}

// isUnmodifiedAround reports whether the baseline shows no built or dug cell within maxWallThickness of pos. The
// margin makes it false for a natural trunk or rock that is part of a house.
func (r *baselineReader) isUnmodifiedAround(pos voxel.ColumnPos) bool {
	for neighbor := range pos.Area().Expand(maxWallThickness).Columns() {
		if !r.terrain.isStored(neighbor) {
			continue
		}
		if !r.isKnown(neighbor) {
			return false
		}
		if c := r.compareColumn(neighbor); c.BuiltCount+c.DugCount > 0 {
			return false
		}
	}
	return true
}
