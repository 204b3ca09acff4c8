package builds

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"terrace/voxel"
)

// buildCase is a test case for IsBuilt at 8,y,8, with boxes added to the terrain of newPlainDetector.
type buildCase struct {
	boxes    []filledBox
	y        int
	expected bool
}

func runBuildCases(t *testing.T, cases map[string]buildCase) {
	t.Helper()
	for name, c := range cases {
		detector, pos := newPlainDetector(true, c.boxes...), voxel.BlockPos{X: 8, Y: c.y, Z: 8}
		if detector.terrain.getCell(pos) == 0 {
			t.Errorf("%s: the cell at %v is air", name, pos)
		}
		if actual := detector.IsBuilt(pos); actual != c.expected {
			t.Errorf("%s: IsBuilt(%v) is %t, expected %t", name, pos, actual, c.expected)
		}
	}
}

// withDataBit returns box with its cell data set to 1, which makes a log horizontal and a rock painted.
func withDataBit(box filledBox) filledBox {
	box.cell = box.cell.WithData(1)
	return box
}

func TestIsBuiltClassifiesLogs(t *testing.T) {
	trunk, crown := newBox(voxel.OakWood, 8, 65, 8, 8, 71, 8), newBox(voxel.OakLeaves, 6, 70, 6, 10, 72, 10)
	branches, logWall := withDataBit(newBox(voxel.OakWood, 6, 70, 8, 10, 70, 8)), newBox(voxel.OakWood, 2, 65, 8, 7, 66, 8)
	runBuildCases(t, map[string]buildCase{
		"pole":                     {[]filledBox{trunk}, 66, true},
		"stump":                    {[]filledBox{newBox(voxel.OakWood, 8, 65, 8, 8, 66, 8)}, 66, false},
		"floating remains":         {[]filledBox{newBox(voxel.OakWood, 8, 68, 8, 8, 72, 8)}, 70, false},
		"cut trunk":                {[]filledBox{trunk, newBox(voxel.Air, 8, 69, 8, 8, 69, 8)}, 66, false},
		"fallen tree":              {[]filledBox{withDataBit(newBox(voxel.OakWood, 5, 65, 8, 11, 65, 8))}, 65, false},
		"floor of horizontal logs": {[]filledBox{withDataBit(newBox(voxel.OakWood, 6, 65, 7, 10, 65, 9))}, 65, true},
		"two adjacent trunks":      {[]filledBox{crown, trunk, newBox(voxel.OakWood, 9, 65, 8, 9, 71, 8)}, 66, false},
		"trunk beside a log wall":  {[]filledBox{crown, branches, trunk, logWall}, 69, false},
		"corner post of a house":   {[]filledBox{newBox(voxel.OakWood, 8, 65, 8, 8, 66, 8), newBox(voxel.Planks, 9, 65, 8, 12, 66, 8)}, 66, true},
	})
}

func TestIsBuiltClassifiesRockAndSoil(t *testing.T) {
	raisedTerrain := []filledBox{
		newBox(voxel.Granite, 7, 61, 2, 9, 70, 13), newBox(voxel.Dirt, 7, 71, 2, 9, 73, 13), newBox(voxel.Grass, 7, 74, 2, 9, 74, 13),
	}
	runBuildCases(t, map[string]buildCase{
		"rock block on grass":      {[]filledBox{newBox(voxel.Basalt, 8, 65, 8, 8, 65, 8)}, 65, true},
		"tower":                    {[]filledBox{newBox(voxel.Granite, 6, 65, 6, 10, 80, 10)}, 75, true},
		"dirt wall on dirt":        {[]filledBox{newBox(voxel.Dirt, 3, 64, 8, 12, 68, 8)}, 67, true},
		"ground under a wall":      {[]filledBox{newBox(voxel.Granite, 3, 65, 8, 12, 68, 8)}, 60, false},
		"ridge raised by a tool":   {raisedTerrain, 72, false},
		"floor of a quarry":        {[]filledBox{newBox(voxel.Air, 3, 58, 3, 12, 64, 12)}, 57, false},
		"ground above a deep cave": {[]filledBox{newBox(voxel.Air, 3, 40, 3, 12, 44, 12)}, 50, false},
		"painted underground rock": {[]filledBox{withDataBit(newBox(voxel.Granite, 8, 30, 8, 8, 30, 8))}, 30, true},
	})
}

func TestIsBuiltClassifiesIce(t *testing.T) {
	sea, peak := newBox(voxel.Water, 0, 60, 0, 15, 64, 15), newBox(voxel.Granite, 0, 61, 0, 15, 130, 15)
	runBuildCases(t, map[string]buildCase{
		"frozen sea":         {[]filledBox{sea, newBox(voxel.Ice, 0, 63, 0, 15, 64, 15)}, 64, false},
		"cap of a peak":      {[]filledBox{peak, newBox(voxel.Ice, 8, 131, 8, 8, 131, 8)}, 131, false},
		"stack on ground":    {[]filledBox{newBox(voxel.Ice, 8, 65, 8, 8, 67, 8)}, 66, true},
		"low floating block": {[]filledBox{newBox(voxel.Ice, 8, 70, 8, 8, 70, 8)}, 70, true},
	})
}

// newHut returns the boxes of a granite hut from 4,4 to 11,11, with its roof at y = 69.
func newHut() []filledBox {
	return []filledBox{newBox(voxel.Granite, 4, 65, 4, 11, 69, 11), newBox(voxel.Air, 5, 65, 5, 10, 68, 10)}
}

func TestFindStructureBaseCoversExactlyTheFootprintOfAHut(t *testing.T) {
	detector, footprint := newPlainDetector(true, newHut()...), voxel.NewArea(voxel.ColumnPos{X: 4, Z: 4}, voxel.ColumnPos{X: 11, Z: 11})
	for pos := range (voxel.ChunkPos{}).Area().Columns() {
		if baseY, isStructure := detector.FindStructureBase(pos); isStructure != footprint.Contains(pos) || isStructure && baseY != groundY {
			t.Errorf("at %v, baseY=%d and isStructure=%t", pos, baseY, isStructure)
		}
	}
}

func TestPredictedChunkHasNoBuildsOfNaturalBlocks(t *testing.T) {
	detector := newPlainDetector(false, append(newHut(), newBox(voxel.OakWood, 2, 65, 1, 12, 68, 1), newBox(voxel.Ice, 14, 65, 14, 14, 67, 14))...)
	for pos := range (voxel.ChunkPos{}).Area().Columns() {
		if detector.HasBuildAbove(pos, 0) {
			t.Fatalf("column %v has a build", pos)
		}
	}
}

func TestForksAgreeRegardlessOfQueryOrder(t *testing.T) {
	boxes := append(newHut(), newBox(voxel.OakWood, 0, 65, 0, 15, 67, 0), newBox(voxel.Dirt, 15, 64, 3, 15, 68, 15))
	columns := slices.Collect((voxel.ChunkPos{}).Area().Expand(4).Columns())
	expected, referenceDetector := map[voxel.ColumnPos]bool{}, newPlainDetector(true, boxes...)
	for _, pos := range columns {
		expected[pos] = referenceDetector.HasBuildAbove(pos, 0)
	}
	sharedDetector := newPlainDetector(true, boxes...)
	var wg sync.WaitGroup
	for seed := range uint64(4) {
		fork := sharedDetector.Fork()
		wg.Go(func() {
			for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(len(columns)) {
				if actual := fork.HasBuildAbove(columns[i], 0); actual != expected[columns[i]] {
					t.Errorf("seed %d: HasBuildAbove(%v) is %t", seed, columns[i], actual)
				}
			}
		})
	}
	wg.Wait()
}

func TestChunkCacheComputesOncePerResidentChunk(t *testing.T) {
	var computedChunks []voxel.ChunkPos
	cache := chunkCache[voxel.ChunkPos]{compute: func(pos voxel.ChunkPos) voxel.ChunkPos {
		computedChunks = append(computedChunks, pos)
		return pos
	}}
	firstPos, secondPos, collidingPos := voxel.ChunkPos{}, voxel.ChunkPos{X: -1, Z: 3}, voxel.ChunkPos{X: cacheWidth}
	var lastEntry *cacheEntry[voxel.ChunkPos]
	for _, pos := range []voxel.ChunkPos{firstPos, firstPos, secondPos, firstPos, collidingPos, secondPos, firstPos} {
		if actual := cache.get(pos, &lastEntry); actual != pos {
			t.Errorf("get(%v) returned %v", pos, actual)
		}
	}
	if expected := []voxel.ChunkPos{firstPos, secondPos, collidingPos, firstPos}; !slices.Equal(computedChunks, expected) {
		t.Errorf("computed %v, expected %v", computedChunks, expected)
	}
}
