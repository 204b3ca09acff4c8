package furniture

import (
	"slices"
	"testing"

	"terrace/voxel"
)

func paintClay(paintIndex int) voxel.Cell { return voxel.Cell(16456 + 32768*paintIndex) }

// The expected values are from the running community builds of the game.
func TestTrianglesAndShadowsEqualTheGames(t *testing.T) {
	for name, c := range map[string]struct {
		getVoxel              func(x, y, z int) (voxel.Cell, bool)
		triangleCount, shadow int
	}{
		"tile": {func(x, y, z int) (voxel.Cell, bool) { return paintClay((x + 3*y) % 16), z == 15 }, 1152, 0},
		"sphere": {func(x, y, z int) (voxel.Cell, bool) {
			return paintClay(y), (2*x-15)*(2*x-15)+(2*y-15)*(2*y-15)+(2*z-15)*(2*z-15) < 4*60
		}, 1284, 3},
		"checkerboard": {func(x, y, z int) (voxel.Cell, bool) { return paintClay(3), (x+y+z)%2 == 1 }, 24576, 3},
		"plank": {func(x, y, z int) (voxel.Cell, bool) {
			return voxel.Planks.Cell(), x >= 1 && x <= 2 && y <= 1 && z >= 4 && z <= 8
		}, 12, 0},
	} {
		voxels := make([]voxel.Cell, 16*16*16)
		for i := range voxels {
			if cell, isSolid := c.getVoxel(i%16, i/16%16, i/256); isSolid {
				voxels[i] = cell
			}
		}
		design, triangleCount := NewDesign(16, voxels), 0
		for _, count := range CountRectangles(design) {
			triangleCount += 2 * count
		}
		if triangleCount != c.triangleCount || computeShadow(design) != c.shadow || !slices.Equal(ListVoxels(design), voxels) {
			t.Errorf("%s: %d triangles and shadow %d, expected %d and %d and the same voxels", name, triangleCount, computeShadow(design), c.triangleCount, c.shadow)
		}
	}
}
