package tools

import (
	"context"
	"maps"
	"math"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
)

// MaxBlend is the maximum of [Options.Blend], in blocks.
const MaxBlend = 128

// toWeights returns the selection's chunks, with full weight in the selected columns.
func (s Selection) toWeights() []chunkWeights { return s.toBlendedWeights(context.Background(), 0) }

// toBlendedWeights is like [Selection.toWeights], with weights that fall to 0 over blendWidth blocks outside the
// selection. A large blendWidth takes seconds to compute, so it stops early and returns an incomplete result if
// ctx is canceled.
func (s Selection) toBlendedWeights(ctx context.Context, blendWidth int) []chunkWeights {
	affectedChunks := map[voxel.ChunkPos]bool{}
	for pos := range s.masks {
		affectedChunks[pos] = true
		if blendWidth > 0 && ctx.Err() == nil && s.isBorderChunk(pos) {
			for neighbor := range pos.Area().Expand(blendWidth).Chunks() {
				affectedChunks[neighbor] = true
			}
		}
	}
	positions := slices.SortedFunc(maps.Keys(affectedChunks), voxel.ChunkPos.Compare)
	chunks := make([]chunkWeights, len(positions))
	parallel.RunTasks(ctx, len(positions), func() func(int) {
		return func(i int) { s.computeWeights(&chunks[i], positions[i], blendWidth) }
	})
	return slices.DeleteFunc(chunks, func(chunk chunkWeights) bool { return chunk.weights == [voxel.ChunkColumns]weight{} })
}

func (s Selection) computeWeights(chunk *chunkWeights, pos voxel.ChunkPos, blendWidth int) {
	chunk.pos = pos
	mask := s.masks[pos]
	if blendWidth > 0 && mask != allColumns {
		s.computeBlendWeights(chunk, blendWidth)
	}
	for i := range chunk.weights {
		if mask.has(i) {
			chunk.weights[i] = fullWeight
		}
	}
}

// isBorderChunk reports whether the chunk at pos or one of its eight neighbors is not fully selected.
func (s Selection) isBorderChunk(pos voxel.ChunkPos) bool {
	for neighbor := range pos.Area().Expand(1).Chunks() {
		if s.masks[neighbor] != allColumns {
			return true
		}
	}
	return false
}

// computeBlendWeights sets each weight of chunk from the column's distance to the selection. It uses a separable
// distance transform: first along z, then along x.
func (s Selection) computeBlendWeights(chunk *chunkWeights, blendWidth int) {
	area := chunk.pos.Area()
	window := area.Expand(blendWidth).Intersect(s.bounds)
	var minSquaredDistances [voxel.ChunkColumns]int
	for i := range minSquaredDistances {
		minSquaredDistances[i] = math.MaxInt32
	}
	for x := window.Min.X; x <= window.Max().X; x++ {
		distances := s.measureDistancesAlongZ(x, area.Min.Z, window)
		for i := range minSquaredDistances {
			dx, dz := chunk.pos.Column(i).X-x, distances[i%voxel.ChunkSide]
			minSquaredDistances[i] = min(minSquaredDistances[i], dx*dx+dz*dz)
		}
	}
	for i, squaredDistance := range minSquaredDistances {
		chunk.weights[i] = min(toWeight(smoothstep(1-math.Sqrt(float64(squaredDistance))/float64(blendWidth+1))), fullWeight-1)
	}
}

// measureDistancesAlongZ returns, for the 16 columns from (x, firstZ), the distance along z to the nearest
// selected column in window.
func (s Selection) measureDistancesAlongZ(x, firstZ int, window voxel.Area) (distances [voxel.ChunkSide]int) {
	for i := range distances {
		distances[i] = 2 * MaxBlend
	}
	var mask columnSet
	for z := window.Min.Z; z <= window.Max().Z; z++ {
		pos := voxel.ColumnPos{X: x, Z: z}
		if z == window.Min.Z || z%voxel.ChunkSide == 0 {
			mask = s.masks[pos.Chunk()]
		}
		if mask.has(pos.Index()) {
			for i := range distances {
				distances[i] = min(distances[i], max(firstZ+i-z, z-firstZ-i))
			}
		}
	}
	return distances
}
