package tools

import (
	"context"
	"image"
	"math"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
)

// Shape is the outline of a brush.
type Shape int

// Values of [Shape].
const (
	Round Shape = iota
	Square
)

// Falloff is the curve by which the weight decreases across a brush's soft edge.
type Falloff int

// Values of [Falloff].
const (
	Eased  Falloff = iota // smoothstep: zero slope at both ends
	Linear                // constant slope
	Dome                  // steepest at the outline
	Spike                 // steepest at the center
)

// evaluateWeight returns the weight, from 0 to 1, at t, which is 0 at the outer and 1 at the inner boundary of the soft
// edge.
func (f Falloff) evaluateWeight(t float64) float64 {
	switch f {
	case Linear:
		return t
	case Dome:
		return math.Sqrt(t * (2 - t))
	case Spike:
		return t * t * t
	}
	return smoothstep(t)
}

// MinRadius and MaxRadius are the inclusive limits of [Brush.Radius], in blocks.
const (
	MinRadius = 1
	MaxRadius = 256
)

// Point is a horizontal position in blocks. The column x covers the interval [x, x+1).
type Point struct{ X, Z float64 }

// Column returns the column that contains p.
func (p Point) Column() voxel.ColumnPos {
	return voxel.ColumnPos{X: int(math.Floor(p.X)), Z: int(math.Floor(p.Z))}
}

// Brush defines the column weights of a [Stroke].
type Brush struct {
	// Radius is in blocks and includes the center column, so 1 is a single column.
	Radius int
	Shape  Shape
	// Strength is the maximum column weight, from 0 to 1.
	Strength float64
	// Softness is the fraction of the radius, from 0 to 1, over which the weight falls to 0.
	Softness float64
	Falloff  Falloff
	// Image, if not nil, replaces Shape, Softness and Falloff. A white pixel has the weight Strength.
	Image *image.Gray
	// Accumulates makes a stroke apply the operation again where its path crosses itself.
	Accumulates bool
}

// OutlineRadius returns the distance from the brush's center to its outline, in blocks.
func (b Brush) OutlineRadius() float64 {
	return float64(min(max(b.Radius, MinRadius), MaxRadius)) - 0.5
}

func (b Brush) weightAt(distance float64) weight {
	radius := b.OutlineRadius()
	if distance > radius {
		return 0
	}
	if softWidth := b.Softness * radius; distance > radius-softWidth {
		return toWeight(b.Strength * b.Falloff.evaluateWeight((radius-distance)/softWidth))
	}
	return toWeight(b.Strength)
}

// distanceToSegment returns the minimum distance from the offset (x, z) to the segment from (0, 0) to (dx, dz):
// Euclidean for a round brush, Chebyshev for a square one. Using the whole segment instead of sample points leaves
// no gaps in a stroke.
func (b Brush) distanceToSegment(x, z, dx, dz float64) float64 {
	clampRatio := func(numerator, denominator float64) float64 {
		if denominator == 0 {
			return 0
		}
		return saturate(numerator / denominator)
	}
	if b.Shape == Round {
		t := clampRatio(x*dx+z*dz, dx*dx+dz*dz)
		x, z = x-t*dx, z-t*dz
		return math.Sqrt(x*x + z*z)
	}
	// The Chebyshev distance is minimal at an endpoint or where a diagonal through (x, z) crosses the segment.
	minDistance := math.Inf(1)
	for _, t := range [...]float64{0, 1, clampRatio(x-z, dx-dz), clampRatio(x+z, dx+dz)} {
		minDistance = min(minDistance, max(math.Abs(x-t*dx), math.Abs(z-t*dz)))
	}
	return minDistance
}

// sweepSegment computes the brush weights along the segment from startPos to endPos. It returns the column weights that
// exceed those in maxWeights, and updates maxWeights.
func (b Brush) sweepSegment(startPos, endPos voxel.ColumnPos, maxWeights map[voxel.ChunkPos]*chunkWeights) []chunkWeights {
	const halfDiagonal = 11 // blocks from a chunk's center to its farthest column, rounded up
	dx, dz := float64(endPos.X-startPos.X), float64(endPos.Z-startPos.Z)
	getOffset := func(chunk voxel.ChunkPos) (x, z float64) {
		return float64(chunk.Column(0).X - startPos.X), float64(chunk.Column(0).Z - startPos.Z)
	}
	var changedChunks []chunkWeights
	for pos := range voxel.NewArea(startPos, endPos).Expand(int(b.OutlineRadius())).Chunks() {
		x, z := getOffset(pos)
		if b.distanceToSegment(x+7.5, z+7.5, dx, dz) > b.OutlineRadius()+halfDiagonal {
			continue
		}
		if maxWeights[pos] == nil {
			maxWeights[pos] = &chunkWeights{pos: pos}
		}
		changedChunks = append(changedChunks, chunkWeights{pos: pos})
	}
	maxWeight := toWeight(b.Strength)
	getWeight := func(x, z float64) weight { return b.weightAt(b.distanceToSegment(x, z, dx, dz)) }
	if b.Image != nil {
		getWeight = b.imageWeight
	}
	parallel.RunTasks(context.Background(), len(changedChunks), func() func(int) {
		return func(index int) {
			changedChunk := &changedChunks[index]
			previousWeights := &maxWeights[changedChunk.pos].weights
			x, z := getOffset(changedChunk.pos)
			for i := range previousWeights {
				if previousWeights[i] == maxWeight {
					continue
				}
				if w := getWeight(x+float64(i>>4), z+float64(i&15)); w > previousWeights[i] {
					previousWeights[i], changedChunk.weights[i] = w, w
				}
			}
		}
	})
	return slices.DeleteFunc(changedChunks, func(chunk chunkWeights) bool { return chunk.weights == [voxel.ChunkColumns]weight{} })
}
