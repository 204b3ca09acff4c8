package cellset

import (
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
)

func TestHeightMaskOperationsMatchRangeMembership(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	newRandomRange := func() (HeightMask, func(int) bool) {
		minY := random.IntN(300) - 20
		maxY := minY + random.IntN(140) - 5
		return NewHeightMask(minY, maxY), func(y int) bool { return y >= max(minY, 0) && y <= min(maxY, voxel.MaxHeight-1) }
	}
	for range 500 {
		a, isInA := newRandomRange()
		b, isInB := newRandomRange()
		for y := range voxel.MaxHeight {
			actual := [...]bool{a.Has(y), a.Union(b).Has(y), a.Intersect(b).Has(y), a.Subtract(b).Has(y), a.Dilate().Has(y)}
			expected := [...]bool{isInA(y), isInA(y) || isInB(y), isInA(y) && isInB(y), isInA(y) && !isInB(y), isInA(y-1) || isInA(y) || isInA(y+1)}
			if actual != expected {
				t.Fatalf("a %x, b %x, y %d: member, union, intersection, difference, dilation = %v, expected %v", a, b, y, actual, expected)
			}
		}
		members := slices.Collect(a.All())
		if minY, maxY := a.Bounds(); a.Empty() != (minY > maxY) || !a.Empty() && (minY != members[0] || maxY != members[len(members)-1]) {
			t.Fatalf("bounds %d..%d of the members %v", minY, maxY, members)
		}
	}
}

func TestMapColumnsMovesAndClipsCells(t *testing.T) {
	set := NewSet(voxel.BlockPos{X: 1, Y: 5, Z: 2}, voxel.BlockPos{X: 1, Y: 5, Z: 2}, voxel.BlockPos{X: 20, Y: 250, Z: 3})
	mappedSet := set.MapColumns(func(p voxel.ColumnPos) voxel.ColumnPos { return voxel.ColumnPos{X: -p.Z, Z: p.X} }, 10)
	expected := voxel.BlockPos{X: -2, Y: 15, Z: 1}
	if set.Count() != 2 || mappedSet.Count() != 1 || mappedSet.ClippedCount() != 1 || mappedSet.Bounds() != NewBox(expected, expected) {
		t.Errorf("%d cells map to %d in %v with %d clipped; expected 2 to map to %v with 1 clipped",
			set.Count(), mappedSet.Count(), mappedSet.Bounds(), mappedSet.ClippedCount(), expected)
	}
}

func TestRasterizeLineIsConnectedAndIncludesEndpoints(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		from := voxel.BlockPos{X: -7, Y: 40, Z: 3}
		to := from.Add(random.IntN(41)-20, random.IntN(41)-20, random.IntN(41)-20)
		line := RasterizeLine(from, to)
		if line[0] != from || line[len(line)-1] != to {
			t.Fatalf("line from %v to %v = %v", from, to, line)
		}
		for i, p := range line[1:] {
			if dx, dy, dz := p.X-line[i].X, p.Y-line[i].Y, p.Z-line[i].Z; max(dx, -dx, dy, -dy, dz, -dz) != 1 {
				t.Fatalf("line from %v to %v steps from %v to %v", from, to, line[i], p)
			}
		}
	}
}

func TestBoxMoveFaceStopsAtOppositeFace(t *testing.T) {
	box := newCube(5)
	if actual := box.MoveFace(1, true, 3); actual.Height() != 8 || actual.Min != box.Min {
		t.Errorf("top face moved by 3: %v, expected height 8", actual)
	}
	if actual := box.MoveFace(2, false, 9); actual.Min.Z != 4 || actual.Max != box.Max {
		t.Errorf("north face moved by 9: %v, expected Min.Z = 4", actual)
	}
}
