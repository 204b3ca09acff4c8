package trees

import (
	"math/rand/v2"
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

func TestClassifyReturnsPartOfBlock(t *testing.T) {
	for id, expected := range map[voxel.ID]Part{
		voxel.OakWood: Log, voxel.PoplarWood: Log, voxel.SpruceLeaves: Leaves, voxel.Ivy: Ivy,
		voxel.Air: NotTree, voxel.Planks: NotTree, voxel.TallGrass: NotTree, voxel.Snow: NotTree,
	} {
		if actual := Classify(testBlocks, id.Cell()); actual != expected || IsLog(testBlocks, id.Cell()) != (expected == Log) {
			t.Errorf("block %d: part %d, expected %d", id, actual, expected)
		}
	}
}

func TestClassifyExcludesGroundBlockOfFlatWorld(t *testing.T) {
	blocks := testBlocks.WithGround(voxel.OakWood)
	if oakPart, birchPart := Classify(blocks, voxel.OakWood.Cell()), Classify(blocks, voxel.BirchWood.Cell()); oakPart != NotTree || birchPart != Log {
		t.Errorf("on oak ground, oak is part %d and birch part %d", oakPart, birchPart)
	}
}

func TestGetWindowMatchesHeightMaskHas(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		mask := cellset.HeightMask{rng.Uint64(), rng.Uint64(), rng.Uint64(), rng.Uint64()}
		for y := range voxel.MaxHeight {
			var expected uint64
			for i := range 3 {
				if mask.Has(y - 1 + i) {
					expected |= 1 << i
				}
			}
			if actual := getWindow(&mask, uint8(y)); actual != expected {
				t.Fatalf("mask %x, y=%d: window %03b, expected %03b", mask, y, actual, expected)
			}
		}
	}
}
