package cellset

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
)

func newCube(side int) Box { return Box{Max: voxel.BlockPos{X: side - 1, Y: side - 1, Z: side - 1}} }

func TestRasterizeApproximatesAnalyticVolume(t *testing.T) {
	const side = 60
	for solid, fraction := range map[Solid]float64{Cuboid: 1, Sphere: math.Pi / 6, Cylinder: math.Pi / 4, Cone: math.Pi / 12, Pyramid: 1.0 / 3} {
		if actual := float64(solid.Rasterize(newCube(side), false).Count()) / (side * side * side); math.Abs(actual/fraction-1) > 0.1 {
			t.Errorf("a %s fills %.3f of its box, expected about %.3f", SolidNames()[solid], actual, fraction)
		}
	}
	if actual := Pyramid.Rasterize(Box{Max: voxel.BlockPos{X: 8, Y: 4, Z: 8}}, false).Count(); actual != 81+49+25+9+1 {
		t.Errorf("a pyramid of five steps has %d blocks", actual)
	}
	if actual := Cuboid.Rasterize(newCube(5), true).Count(); actual != 125-27 {
		t.Errorf("a hollow cube has %d blocks", actual)
	}
}

func TestRasterizeFitsBoxSymmetricallyWithClosedShell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		corner := voxel.BlockPos{X: random.IntN(40) - 20, Y: random.IntN(40), Z: random.IntN(40) - 20}
		box, solid := NewBox(corner, corner.Add(random.IntN(14), random.IntN(14), random.IntN(14))), Solid(random.IntN(5))
		filledSet, shellSet := solid.Rasterize(box, false), solid.Rasterize(box, true)
		if filledSet.Bounds() != box {
			t.Fatalf("a %s in %v covers %v", SolidNames()[solid], box, filledSet.Bounds())
		}
		for _, chunk := range filledSet.Chunks() {
			for p := range filledSet.CellsInChunk(chunk) {
				oppositePos := voxel.BlockPos{X: box.Min.X + box.Max.X - p.X, Y: p.Y, Z: box.Min.Z + box.Max.Z - p.Z}
				neighbors := []voxel.BlockPos{p.Add(1, 0, 0), p.Add(-1, 0, 0), p.Add(0, 1, 0), p.Add(0, -1, 0), p.Add(0, 0, 1), p.Add(0, 0, -1)}
				isExposed := slices.ContainsFunc(neighbors, func(q voxel.BlockPos) bool { return !filledSet.Contains(q) })
				if !filledSet.Contains(oppositePos) || shellSet.Contains(p) != isExposed {
					t.Fatalf("a %s in %v is wrong at %v", SolidNames()[solid], box, p)
				}
			}
		}
	}
}

func TestSetCountsClippedCells(t *testing.T) {
	set := Cuboid.Rasterize(NewBox(voxel.BlockPos{Y: -3}, voxel.BlockPos{Y: 300}), false)
	if set.Count() != 256 || set.ClippedCount() != 48 {
		t.Errorf("%d cells are inside and %d outside", set.Count(), set.ClippedCount())
	}
}
