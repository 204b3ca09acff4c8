package landscape

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
)

func TestInterpolateReproducesPlaneAndClampsOutside(t *testing.T) {
	plane := computeGrid(5, 4, func(x, z int) float64 { return float64(2*x + 10*z) })
	for _, c := range []struct{ x, z, expected float64 }{{0, 0, 0}, {1.5, 0, 3}, {2.25, 1.5, 19.5}, {-3, 1, 10}, {9, 9, 38}} {
		if actual := plane.interpolate(c.x, c.z); actual != c.expected {
			t.Errorf("interpolate(%v, %v) = %v, expected %v", c.x, c.z, actual, c.expected)
		}
	}
}

func TestBoxBlurEqualsDirectMean(t *testing.T) {
	const width, depth, radius = 11, 7, 2
	rng, input := rand.New(rand.NewPCG(1, 2)), newGrid(width, depth)
	for i := range input.values {
		input.values[i] = rng.Float32()
	}
	blurredGrid, bounds := input.boxBlur(radius), voxel.Area{Width: width, Depth: depth}
	for center := range bounds.Columns() {
		var sum, count float64
		for pos := range center.Area().Expand(radius).Intersect(bounds).Columns() {
			sum += input.at(pos.X, pos.Z)
			count++
		}
		if actual := blurredGrid.at(center.X, center.Z); math.Abs(actual-sum/count) > 1e-5 {
			t.Fatalf("value at %v = %v, expected %v", center, actual, sum/count)
		}
	}
}

func TestDistanceFieldIsWithinThreePercentOfEuclidean(t *testing.T) {
	sources := []voxel.ColumnPos{{X: 5, Z: 30}, {X: 44, Z: 8}}
	field := computeDistanceField(60, 40, func(x, z int) bool { return slices.Contains(sources, voxel.ColumnPos{X: x, Z: z}) })
	for pos := range (voxel.Area{Width: 60, Depth: 40}).Columns() {
		expected := min(toPoint(pos).distance(toPoint(sources[0])), toPoint(pos).distance(toPoint(sources[1])))
		if actual := field.at(pos.X, pos.Z); math.Abs(actual-expected) > 0.03*expected {
			t.Fatalf("distance at %v = %v, expected %v", pos, actual, expected)
		}
	}
}

func TestIntegrateSlopesAccumulatesHeightAndDrainage(t *testing.T) {
	slopes, heights := &grid{6, 1, []float32{0, 1, 2, 3, 10, 0}}, newGrid(6, 1)
	drainage := integrateSlopes(slopes, heights)
	if expected := []float32{0, 1, 3, 6, 10, 0}; !slices.Equal(heights.values, expected) {
		t.Errorf("heights = %v, expected %v", heights.values, expected)
	}
	if expected := []float32{3, 2, 1, 0, 0, 1}; !slices.Equal(drainage.values, expected) {
		t.Errorf("drainage areas = %v, expected %v", drainage.values, expected)
	}
}

func TestErodedReliefIsNormalizedAndHasNoSinks(t *testing.T) {
	const side = 40
	uplift := computeGrid(side, side, func(x, z int) float64 { return float64(min(x, z, side-1-x, side-1-z, 1)) })
	heights := computeErodedRelief(t.Context(), uplift, 9, 3)
	if maxHeight, _, _ := heights.findMax(); maxHeight != 1 {
		t.Errorf("maximum height = %v, expected 1", maxHeight)
	}
	for pos := range (voxel.Area{Width: side, Depth: side}).Columns() {
		hasLowerNeighbor := false
		for _, offset := range neighborOffsets {
			hasLowerNeighbor = hasLowerNeighbor || heights.at(pos.X+offset.x, pos.Z+offset.z) < heights.at(pos.X, pos.Z)
		}
		if isOutlet := uplift.at(pos.X, pos.Z) == 0; hasLowerNeighbor == isOutlet {
			t.Fatalf("at %v: hasLowerNeighbor = %t, isOutlet = %t", pos, hasLowerNeighbor, isOutlet)
		}
	}
}
