package voxelize

import (
	"context"
	"errors"
	"maps"
	"slices"
	"testing"

	"terrace/voxel"
)

var (
	modelRed   = NewColor(voxel.RGB{R: 255})
	modelGreen = NewColor(voxel.RGB{G: 255})
	modelBlue  = NewColor(voxel.RGB{B: 255})
)

// buildCubicGrid returns a grid with the colors of getColor.
func buildCubicGrid(side int, getColor func(x, y, z int) Color) *Grid {
	grid := &Grid{side, side, side, make([]Color, side*side*side)}
	for i := range grid.Colors {
		grid.Colors[i] = getColor(i/side/side, i%side, i/side%side)
	}
	return grid
}

// buildLayeredCube returns a cube whose layers have layerColors, from the outside in. The last fills the rest.
func buildLayeredCube(side int, layerColors ...Color) *Grid {
	return buildCubicGrid(side, func(x, y, z int) Color {
		return layerColors[min(x, y, z, side-1-max(x, y, z), len(layerColors)-1)]
	})
}

func voxelizeModel(t *testing.T, source Source, size int, isSolid bool) *Grid {
	t.Helper()
	grid, err := source.Voxelize(t.Context(), size, isSolid)
	if err != nil {
		t.Fatal(err)
	}
	return grid
}

func countVoxelsByColor(grid *Grid) map[Color]int {
	counts := map[Color]int{}
	for _, color := range grid.Colors {
		counts[color]++
	}
	delete(counts, 0)
	return counts
}

func TestGridSourceTreatsHiddenVoxels(t *testing.T) {
	source := NewGridSource(buildLayeredCube(8, modelRed, modelBlue, 0))
	for _, test := range []struct {
		name     string
		size     int
		isSolid  bool
		expected *Grid
	}{
		{"hollow", 8, false, buildLayeredCube(8, modelRed, 0)},
		{"solid keeps the file's voxels", 8, true, buildLayeredCube(8, modelRed, modelBlue, modelRed)},
		{"enlarged hollow is one voxel thick", 24, false, buildLayeredCube(24, modelRed, 0)},
		{"enlarged solid is uniform", 24, true, buildLayeredCube(24, modelRed)},
	} {
		if actual := voxelizeModel(t, source, test.size, test.isSolid); !slices.Equal(actual.Colors, test.expected.Colors) {
			t.Errorf("%s: counts = %v, expected %v", test.name, countVoxelsByColor(actual), countVoxelsByColor(test.expected))
		}
	}
}

func TestSolidGridKeepsRoomWithWindowEmpty(t *testing.T) {
	house := buildLayeredCube(8, modelRed, 0)
	house.Colors[house.GetIndex(0, 4, 4)] = 0
	if actual := voxelizeModel(t, NewGridSource(house), 8, true); !slices.Equal(actual.Colors, house.Colors) {
		t.Errorf("counts = %v, expected %v", countVoxelsByColor(actual), countVoxelsByColor(house))
	}
}

func TestEnlargedGridHasExactColors(t *testing.T) {
	source := NewGridSource(&Grid{3, 1, 1, []Color{modelRed, 0, modelGreen}})
	actual := voxelizeModel(t, source, 6, true)
	expected := slices.Concat(slices.Repeat([]Color{modelRed}, 8), make([]Color, 8), slices.Repeat([]Color{modelGreen}, 8))
	if !slices.Equal(actual.Colors, expected) {
		t.Errorf("colors = %x, expected %x", actual.Colors, expected)
	}
}

func TestReducedGridKeepsThinPartsAndSurfaceColor(t *testing.T) {
	pole := buildCubicGrid(32, func(x, _, z int) Color {
		if x == 13 && z == 6 {
			return modelGreen
		}
		return 0
	})
	for size := 1; size < 32; size++ {
		if counts := countVoxelsByColor(voxelizeModel(t, NewGridSource(pole), size, false)); !maps.Equal(counts, map[Color]int{modelGreen: size}) {
			t.Errorf("size %d: counts = %v, expected a pole of that height", size, counts)
		}
	}
	painted := NewGridSource(buildLayeredCube(32, modelRed, modelBlue))
	if counts := countVoxelsByColor(voxelizeModel(t, painted, 4, true)); !maps.Equal(counts, map[Color]int{modelRed: 64}) {
		t.Errorf("counts = %v, expected only the surface color", counts)
	}
}

func TestModelSourcesRejectInvalidSizeAndCancellation(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, source := range map[string]Source{"grid": NewGridSource(buildLayeredCube(2, modelRed)), "mesh": newTestMeshSource(t, buildSphereMesh(0))} {
		for _, size := range []int{400, maxModelSize, 1 << 62} {
			if _, err := source.Voxelize(t.Context(), size, true); !errors.As(err, new(SizeError)) {
				t.Errorf("%s at size %d: err = %v, expected a SizeError", name, size, err)
			}
		}
		if _, err := source.Voxelize(t.Context(), 0, true); err == nil {
			t.Errorf("%s accepts size 0", name)
		}
		if _, err := source.Voxelize(canceled, 16, true); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: err = %v, expected cancellation", name, err)
		}
	}
}
