package voxel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func newRandomArea(random *rand.Rand) Area {
	return Area{ColumnPos{random.IntN(60) - 30, random.IntN(60) - 30}, random.IntN(35), random.IntN(35)}
}

func TestAreaIntersectMatchesColumnMembership(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		a, b := newRandomArea(random), newRandomArea(random)
		expected := slices.DeleteFunc(slices.Collect(a.Columns()), func(p ColumnPos) bool { return !b.Contains(p) })
		intersection := a.Intersect(b)
		if !slices.Equal(slices.Collect(intersection.Columns()), expected) {
			t.Fatalf("%v ∩ %v = %v, expected %d columns", a, b, intersection, len(expected))
		}
		if len(expected) == 0 && intersection != (Area{}) {
			t.Fatalf("%v ∩ %v = %+v, expected the zero Area", a, b, intersection)
		}
	}
}

func TestAreaChunksMatchesChunksOfColumns(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		area := newRandomArea(random)
		var expected []ChunkPos
		for p := range area.Columns() {
			expected = append(expected, p.Chunk())
		}
		slices.SortFunc(expected, ChunkPos.Compare)
		expected = slices.Compact(expected)
		if actual := slices.Collect(area.Chunks()); !slices.Equal(actual, expected) || area.ChunkCount() != int64(len(expected)) {
			t.Fatalf("%v has chunks %v and count %d, expected %v", area, actual, area.ChunkCount(), expected)
		}
	}
}

func TestAreaOperationsReturnExpectedCorners(t *testing.T) {
	area := NewArea(ColumnPos{-2, 3}, ColumnPos{1, 7})
	for name, testCase := range map[string]struct {
		actual   Area
		expected string
	}{
		"expand":           {area.Expand(2), "-4,1,3,9"},
		"shrink":           {area.Expand(-1), "-1,4,0,6"},
		"union":            {area.Union(NewArea(ColumnPos{9, -9}, ColumnPos{9, -9})), "-2,-9,9,7"},
		"union with empty": {area.Union(Area{Min: ColumnPos{100, 100}}), "-2,3,1,7"},
		"chunk bounds":     {ComputeBounds([]ChunkPos{{2, -1}, {-1, 0}}), "-16,-16,47,15"},
	} {
		if testCase.actual.String() != testCase.expected {
			t.Errorf("%s: actual %v, expected %s", name, testCase.actual, testCase.expected)
		}
	}
	if actual := area.Center(); actual != (ColumnPos{0, 5}) {
		t.Errorf("center = %v, expected 0,5", actual)
	}
	if !(Area{}).Expand(5).Empty() || !ComputeBounds(nil).Empty() {
		t.Error("an expanded empty area and the bounds of no chunks must be empty")
	}
}

func TestAreaChunkCountDoesNotOverflowAtMaxCoordinate(t *testing.T) {
	const chunksPerSide int64 = 2*MaxCoordinate/ChunkSide + 1
	area := NewArea(ColumnPos{-MaxCoordinate, -MaxCoordinate}, ColumnPos{MaxCoordinate, MaxCoordinate})
	if actual := area.ChunkCount(); actual != chunksPerSide*chunksPerSide {
		t.Errorf("ChunkCount() = %d, expected %d", actual, chunksPerSide*chunksPerSide)
	}
}
