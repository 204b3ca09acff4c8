package grading

import (
	"slices"
	"testing"

	"terrace/analysis/builds"
	"terrace/voxel"
	"terrace/voxel/rle"
)

const plainY = 64

var house = voxel.Area{Min: voxel.ColumnPos{X: 4, Z: 4}, Width: 7, Depth: 7}

// newTerrain returns a plain at plainY whose columns modifyColumn has edited.
func newTerrain(modifyColumn func(voxel.ColumnPos, *voxel.Column)) Terrain {
	blocks, chunks := voxel.NewCatalogue(voxel.Version24), map[voxel.ChunkPos]*rle.Chunk{}
	return Terrain{blocks, builds.NewDetector(blocks, nil, nil, 0, func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		if chunks[pos] == nil {
			chunks[pos] = new(rle.Chunk)
			for i := range chunks[pos] {
				var column voxel.Column
				column.Fill(0, plainY-4, voxel.Granite.Cell())
				column.Fill(plainY-3, plainY, voxel.Dirt.Cell())
				modifyColumn(pos.Column(i), &column)
				chunks[pos][i] = rle.Pack(&column)
			}
		}
		return chunks[pos], true
	})}
}

// addHouse adds a hollow box of planks with its lowest layer at floorY and its roof at plainY+5.
func addHouse(floorY int) func(voxel.ColumnPos, *voxel.Column) {
	return func(pos voxel.ColumnPos, column *voxel.Column) {
		if house.Contains(pos) {
			column.Fill(floorY, plainY+5, voxel.Planks.Cell())
		}
		if house.Expand(-1).Contains(pos) {
			column.Fill(floorY+1, plainY+4, 0)
		}
	}
}

// computeProfile returns the limited heights for targetY along z = 7, from the east wall of house outwards.
func computeProfile(terrain Terrain, targetY int) (heights []int) {
	grader := New(func(voxel.ChunkPos) bool { return true }, func(voxel.ColumnPos) bool { return true })
	for x := int32(0); x < 6; x++ {
		targets, chunk := [voxel.ChunkColumns]int(slices.Repeat([]int{targetY}, voxel.ChunkColumns)), voxel.ChunkPos{X: x}
		grader.Limit(terrain, chunk, &targets)
		for i, height := range targets {
			if pos := chunk.Column(i); pos.Z == 7 && pos.X > house.Max().X {
				heights = append(heights, height)
			}
		}
	}
	return heights
}

func TestLimitSlopesFromBuildToTarget(t *testing.T) {
	for name, c := range map[string]struct{ floorY, targetY, expectedEdgeY int }{
		"raise to the floor":        {plainY + 1, 90, plainY + 1},
		"lower":                     {plainY + 1, 40, plainY},
		"raise beside a cellar":     {plainY - 5, 90, plainY},
		"a cellar is not uncovered": {plainY - 5, 40, plainY},
	} {
		heights := computeProfile(newTerrain(addHouse(c.floorY)), c.targetY)
		if heights[0] != c.expectedEdgeY || heights[len(heights)-1] != c.targetY {
			t.Errorf("%s: heights = %v, expected them to go from %d to %d", name, heights, c.expectedEdgeY, c.targetY)
		}
		for i := 1; i < len(heights); i++ {
			if step := max(heights[i]-heights[i-1], heights[i-1]-heights[i]); step > 2 || step > 1 && i < 16 {
				t.Errorf("%s: heights = %v, with a step of %d at index %d", name, heights, step, i)
			}
		}
	}
}

func TestLimitKeepsUndergroundBuildCovered(t *testing.T) {
	terrain := newTerrain(func(pos voxel.ColumnPos, column *voxel.Column) {
		if house.Contains(pos) {
			column[30] = voxel.Planks.Cell()
		}
	})
	for targetY, expected := range map[int]int{90: 90, 40: 40, 10: 30 + coverDepth} {
		if actual := computeProfile(terrain, targetY)[0]; actual != expected {
			t.Errorf("target %d: height = %d, expected %d", targetY, actual, expected)
		}
	}
}

func TestLimitKeepsTunnelToDoorOpen(t *testing.T) {
	exit := voxel.ColumnPos{X: house.Max().X + 1, Z: 7}
	terrain := newTerrain(func(pos voxel.ColumnPos, column *voxel.Column) {
		switch {
		case pos.X >= exit.X:
			column.Fill(plainY-9, plainY-6, voxel.Dirt.Cell())
			column.Fill(plainY-5, plainY, 0)
		case pos.Z == 7 && pos.X == 2:
			column.Fill(plainY-5, plainY-4, voxel.WoodenDoor.Cell())
		case pos.Z == 7 && pos.X > 2:
			column.Fill(plainY-5, plainY-4, 0)
		}
	})
	if actual := computeProfile(terrain, plainY)[0]; actual != plainY-6 {
		t.Errorf("the ground at the exit is raised to %d, expected it to stay at %d", actual, plainY-6)
	}
}
