package tools

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
)

// chunkCellCounts has the number of cells of each value in one chunk.
type chunkCellCounts struct {
	pos    voxel.ChunkPos
	counts map[voxel.Cell]int
	// isDamaged is true if the chunk cannot be read. counts is then empty.
	isDamaged bool
}

// countCells counts the cells for which matches is true in each chunk of w, on all cores.
// matches must be safe for concurrent use. The caller must stop at the first error.
func countCells(ctx context.Context, w *world.World, matches func(voxel.Cell) bool) iter.Seq2[chunkCellCounts, error] {
	return parallel.MapOrdered(slices.Values(w.Chunks()), func(pos voxel.ChunkPos) (chunkCellCounts, error) {
		columns, err := w.ReadColumns(pos, new(voxel.ClimateMap))
		if voxel.IsDamage(err) {
			return chunkCellCounts{pos: pos, isDamaged: true}, ctx.Err()
		}
		if err := cmp.Or(err, ctx.Err()); err != nil || columns == nil {
			return chunkCellCounts{pos: pos}, err
		}
		return chunkCellCounts{pos: pos, counts: countChunkCells(columns, matches)}, nil
	})
}

func countChunkCells(columns *rle.Chunk, matches func(voxel.Cell) bool) map[voxel.Cell]int {
	counts := map[voxel.Cell]int{}
	for _, column := range columns {
		for run := range column.Runs() {
			if matches(run.Cell) {
				counts[run.Cell] += run.Len()
			}
		}
	}
	return counts
}
