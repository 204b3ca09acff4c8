package tools

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"terrace/internal/noise"
	"terrace/voxel"
)

// weight is the strength of an operation in one column, from 0 to fullWeight.
type weight uint8

const fullWeight weight = 255

// saturate clamps t to 0..1, and NaN to 0. It avoids min and max, which are slow for floats.
func saturate(t float64) float64 {
	switch {
	case t >= 1:
		return 1
	case t > 0:
		return t
	}
	return 0
}

// toWeight clamps and rounds fraction. It avoids math.Round, which is slow.
func toWeight(fraction float64) weight { return weight(float64(saturate(fraction)*255) + 0.5) }

// lerp interpolates linearly from start to end by w/255, rounding to the nearest integer.
func (w weight) lerp(start, end int) int {
	scaledChange := (end - start) * int(w)
	return start + (scaledChange+127*cmp.Compare(scaledChange, 0))/255
}

// isActive reports whether w exceeds half of fullWeight. It is the threshold for operations that cannot be applied
// partially.
func (w weight) isActive() bool { return w > fullWeight/2 }

// chunkWeights holds the column weights of one chunk.
type chunkWeights struct {
	pos     voxel.ChunkPos
	weights [voxel.ChunkColumns]weight
}

// columns yields the columns with a nonzero weight.
func (c *chunkWeights) columns() iter.Seq2[voxel.ColumnPos, weight] {
	return func(yield func(voxel.ColumnPos, weight) bool) {
		for i, w := range &c.weights {
			if w > 0 && !yield(c.pos.Column(i), w) {
				return
			}
		}
	}
}

// toColumnSet returns the columns with a nonzero weight.
func (c *chunkWeights) toColumnSet() (set columnSet) {
	for i, w := range &c.weights {
		set[i>>6] |= uint64(min(w, 1)) << (i & 63)
	}
	return set
}

// filterColumns returns a copy of chunks with only the columns for which shouldKeep returns true. It omits empty
// chunks.
func filterColumns(chunks []chunkWeights, shouldKeep func(voxel.ColumnPos) bool) (filteredChunks []chunkWeights) {
	for i := range chunks {
		c := chunkWeights{pos: chunks[i].pos}
		for pos, w := range chunks[i].columns() {
			if shouldKeep(pos) {
				c.weights[pos.Index()] = w
			}
		}
		if c.toColumnSet() != (columnSet{}) {
			filteredChunks = append(filteredChunks, c)
		}
	}
	return filteredChunks
}

// smoothstep is the cubic Hermite curve on [0, 1], with t clamped. Its zero slope at both ends avoids creases in
// blended terrain.
func smoothstep(t float64) float64 {
	t = saturate(t)
	return t * t * (3 - 2*t)
}

// lerpFloat is [weight.lerp] for a fractional end. It returns start if end is NaN.
func (w weight) lerpFloat(start int, end float64) int {
	if math.IsNaN(end) {
		return start
	}
	return start + int(math.Round((end-float64(start))*float64(w)/255))
}

// passesDither reports true for a fraction w/255 of all columns. The result depends only on w, pos and seed.
func (w weight) passesDither(pos voxel.ColumnPos, seed int) bool {
	return noise.White(pos.X, pos.Z, seed)*255 < float64(w)
}

// isSingleColumn reports whether exactly one column has a nonzero weight, as under a brush of radius 1.
func (c *chunkWeights) isSingleColumn() bool {
	count := 0
	for range c.columns() {
		count++
	}
	return count == 1
}

func (c *chunkWeights) hasPartialWeight() bool {
	return slices.ContainsFunc(c.weights[:], func(w weight) bool { return w > 0 && w < fullWeight })
}
