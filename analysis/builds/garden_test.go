package builds

import (
	"slices"
	"testing"

	"terrace/voxel"
)

func TestIsBuiltDetectsFloorsPavingPlantersAndHedges(t *testing.T) {
	hut := func(block voxel.ID) []filledBox {
		return []filledBox{newBox(block, 2, 64, 2, 8, 69, 8), newBox(voxel.Air, 3, 65, 3, 7, 68, 7)}
	}
	tree := []filledBox{newBox(voxel.OakLeaves, 9, 68, 3, 13, 71, 7), newBox(voxel.OakWood, 11, 65, 5, 11, 70, 5)}
	hedge := newBox(voxel.OakLeaves, 12, 65, 0, 12, 66, 15)
	for name, c := range map[string]struct {
		boxes    []filledBox
		pos      voxel.BlockPos
		expected bool
	}{
		"floor of a sandstone hut": {hut(voxel.Sandstone), voxel.BlockPos{X: 5, Y: 64, Z: 5}, true},
		"soil under that floor":    {hut(voxel.Sandstone), voxel.BlockPos{X: 5, Y: 63, Z: 5}, false},
		"rock floor of a wood hut": {append(hut(voxel.Planks), newBox(voxel.Granite, 3, 64, 3, 7, 64, 7)), voxel.BlockPos{X: 5, Y: 64, Z: 5}, true},
		"gravel road":              {[]filledBox{newBox(voxel.Gravel, 0, 64, 4, 15, 64, 6)}, voxel.BlockPos{X: 5, Y: 64, Z: 5}, true},
		"gravel field":             {[]filledBox{newBox(voxel.Gravel, 0, 64, 0, 15, 64, 15)}, voxel.BlockPos{X: 7, Y: 64, Z: 8}, false},
		"planter":                  {[]filledBox{newBox(voxel.Planks, 4, 65, 4, 6, 65, 9), newBox(voxel.Dirt, 5, 65, 5, 5, 65, 8)}, voxel.BlockPos{X: 5, Y: 65, Z: 6}, true},
		"lawn between paths":       {[]filledBox{newBox(voxel.Planks, 4, 64, 4, 6, 64, 9), newBox(voxel.Grass, 5, 64, 5, 5, 64, 8)}, voxel.BlockPos{X: 5, Y: 64, Z: 6}, false},
		"hedge":                    {[]filledBox{hedge}, voxel.BlockPos{X: 12, Y: 66, Z: 12}, true},
		"hedge beside a trunk":     {append(slices.Clone(tree), hedge), voxel.BlockPos{X: 12, Y: 65, Z: 5}, true},
		"crown above a hedge":      {append(slices.Clone(tree), hedge), voxel.BlockPos{X: 12, Y: 68, Z: 5}, false},
		"crown at a wall":          {append(hut(voxel.Planks), tree...), voxel.BlockPos{X: 9, Y: 68, Z: 5}, false},
		"planted cactus":           {[]filledBox{newBox(voxel.Cactus, 5, 65, 5, 5, 67, 5)}, voxel.BlockPos{X: 5, Y: 66, Z: 5}, true},
	} {
		pos := inlandChunk.Column(0).Add(c.pos.X, c.pos.Z).At(c.pos.Y)
		if actual := newGeneratedDetector(flatSettings, inlandChunk, c.boxes...).IsBuilt(pos); actual != c.expected {
			t.Errorf("%s: IsBuilt is %t, expected %t", name, actual, c.expected)
		}
	}
}
