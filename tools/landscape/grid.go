package landscape

import (
	"context"
	"math"
	"slices"

	"terrace/internal/parallel"
)

// grid is a 2D scalar field in row-major order, starting at the north-west corner.
type grid struct {
	width, depth int
	values       []float32
}

func newGrid(width, depth int) *grid { return &grid{width, depth, make([]float32, width*depth)} }

// computeGrid returns a grid filled with valueAt(x, z). It calls valueAt concurrently, one row per task.
func computeGrid(width, depth int, valueAt func(x, z int) float64) *grid {
	g := newGrid(width, depth)
	parallel.RunTasks(context.Background(), depth, func() func(int) {
		return func(z int) {
			for x := range width {
				g.values[z*width+x] = float32(valueAt(x, z))
			}
		}
	})
	return g
}

// at returns the value at (x, z), with both coordinates clamped to the grid.
func (g *grid) at(x, z int) float64 {
	return float64(g.values[min(max(z, 0), g.depth-1)*g.width+min(max(x, 0), g.width-1)])
}

// interpolate samples g bilinearly at (x, z).
func (g *grid) interpolate(x, z float64) float64 {
	floorX, floorZ := math.Floor(x), math.Floor(z)
	ix, iz := int(floorX), int(floorZ)
	return lerp(lerp(g.at(ix, iz), g.at(ix+1, iz), x-floorX), lerp(g.at(ix, iz+1), g.at(ix+1, iz+1), x-floorX), z-floorZ)
}

// findMax returns the maximum value and the coordinates of its first occurrence.
func (g *grid) findMax() (value float64, x, z int) {
	maxValue := slices.Max(g.values)
	i := slices.Index(g.values, maxValue)
	return float64(maxValue), i % g.width, i / g.width
}

// boxBlur returns a new grid of the means over squares of side 2*radius+1, clipped to the grid.
func (g *grid) boxBlur(radius int) *grid {
	return g.blurRowsAndTranspose(radius).blurRowsAndTranspose(radius)
}

func (g *grid) blurRowsAndTranspose(radius int) *grid {
	transposedGrid, prefixSums := newGrid(g.depth, g.width), make([]float64, g.width+1)
	for z := range g.depth {
		for x, value := range g.values[z*g.width:][:g.width] {
			prefixSums[x+1] = prefixSums[x] + float64(value)
		}
		for x := range g.width {
			start, end := max(x-radius, 0), min(x+radius+1, g.width)
			transposedGrid.values[x*transposedGrid.width+z] = float32((prefixSums[end] - prefixSums[start]) / float64(end-start))
		}
	}
	return transposedGrid
}

// computeDistanceField returns the chamfer distance from each point to the nearest point for which isSource is
// true. Without such a point every value is 1e6.
func computeDistanceField(width, depth int, isSource func(x, z int) bool) *grid {
	const infinity = 1e6
	g := computeGrid(width, depth, func(x, z int) float64 {
		if isSource(x, z) {
			return 0
		}
		return infinity
	})
	// The (2, 1) offsets of the 5x5 chamfer mask make the isolines round instead of octagonal.
	offsets := [...]struct {
		x, z   int
		length float32
	}{{1, 0, 1}, {0, 1, 1}, {1, 1, math.Sqrt2}, {-1, 1, math.Sqrt2}, {2, 1, 2.236}, {-2, 1, 2.236}, {1, 2, 2.236}, {-1, 2, 2.236}}
	for range 2 {
		for z := range depth {
			for x := range width {
				distance := g.values[z*width+x]
				for _, offset := range &offsets {
					otherX, otherZ := x-offset.x, z-offset.z
					if uint(otherX) < uint(width) && otherZ >= 0 && g.values[otherZ*width+otherX]+offset.length < distance {
						distance = g.values[otherZ*width+otherX] + offset.length
					}
				}
				g.values[z*width+x] = distance
			}
		}
		slices.Reverse(g.values)
	}
	return g
}

func lerp(start, end, t float64) float64 { return start + (end-start)*t }

// clamp avoids min and max, which are slow for floats. If minValue exceeds maxValue, it returns maxValue.
func clamp(value, minValue, maxValue float64) float64 {
	if value < minValue {
		value = minValue
	}
	if value > maxValue {
		return maxValue
	}
	return value
}

// smoothstep returns 0 for value <= start, 1 for value >= end, and a cubic Hermite curve in between.
func smoothstep(value, start, end float64) float64 {
	t := clamp((value-start)/(end-start), 0, 1)
	return t * t * (3 - 2*t)
}

// smoothMin is a polynomial smooth minimum. It equals min(a, b) when |a-b| >= width.
func smoothMin(a, b, width float64) float64 {
	overlap := max(width-math.Abs(a-b), 0) / width
	return min(a, b) - overlap*overlap*width/4
}

func roundToInt(value float64) int { return int(math.Round(value)) }
