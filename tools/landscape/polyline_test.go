package landscape

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
)

func TestValidateControlPointsChecksPathLength(t *testing.T) {
	for name, c := range map[string]struct {
		points  []voxel.ColumnPos
		isValid bool
	}{
		"no points":            {nil, false},
		"coincident points":    {[]voxel.ColumnPos{{X: 3}, {X: 3}}, false},
		"below the minimum":    {[]voxel.ColumnPos{{}, {X: 1, Z: 1}}, false},
		"at the minimum":       {[]voxel.ColumnPos{{}, {X: 2}}, true},
		"at the maximum":       {[]voxel.ColumnPos{{}, {Z: 4096}}, true},
		"sum above the limit":  {[]voxel.ColumnPos{{}, {Z: 3000}, {X: 1097, Z: 3000}}, false},
		"with repeated points": {[]voxel.ColumnPos{{}, {}, {X: 9}, {X: 9}}, true},
	} {
		err, columns := ValidateControlPoints(c.points), RasterizeSpline(c.points)
		if (err == nil) != c.isValid || (columns != nil) != c.isValid {
			t.Errorf("%s: err = %v, %d columns; expected isValid = %t", name, err, len(columns), c.isValid)
		}
	}
}

func TestRasterizedSplineIsConnectedAndPassesControlPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		points := make([]voxel.ColumnPos, 2+rng.IntN(4))
		for i := range points {
			points[i] = voxel.ColumnPos{X: 40*i + rng.IntN(30) - 80, Z: rng.IntN(100) - 50}
		}
		columns := RasterizeSpline(points)
		if columns[0] != points[0] || columns[len(columns)-1] != points[len(points)-1] {
			t.Fatalf("%v: the spline runs from %v to %v", points, columns[0], columns[len(columns)-1])
		}
		for i := 1; i < len(columns); i++ {
			if toPoint(columns[i-1]).distance(toPoint(columns[i])) != 1 {
				t.Fatalf("%v: %v and %v are not adjacent", points, columns[i-1], columns[i])
			}
		}
		for _, controlPoint := range points {
			isNear := func(pos voxel.ColumnPos) bool { return toPoint(pos).distance(toPoint(controlPoint)) <= 1 }
			if !slices.ContainsFunc(columns, isNear) {
				t.Fatalf("%v: the spline misses %v", points, controlPoint)
			}
		}
	}
}

func TestProjectReturnsNearestPointAndPerpendicularDistance(t *testing.T) {
	line := sampleSpline([]voxel.ColumnPos{{}, {X: 50}})
	for pos, expected := range map[voxel.ColumnPos]projection{{X: 30, Z: 7}: {30, 7}, {X: 12}: {12, 0}, {X: -3, Z: -4}: {0, 5}, {X: 56}: {50, 6}} {
		if actual := line.projectColumn(pos, 20); actual.index != expected.index || math.Abs(actual.distance-expected.distance) > 1e-6 {
			t.Errorf("project(%v) = %+v, expected %+v", pos, actual, expected)
		}
	}
}
