package workspace

import (
	"slices"
	"testing"

	"terrace/tools/search"
	"terrace/voxel"
)

func newMatch(id voxel.ID, x, y int) search.Match {
	return search.Match{Pos: newBlockPos(x, y, 0), Block: id}
}

func TestDeduplicateVeinsMergesOnlyNearbyGeneratedBlocks(t *testing.T) {
	expected := []search.Match{
		newMatch(voxel.IronOre, 0, 20), newMatch(voxel.IronOre, 4, 20), newMatch(voxel.IronOre, 0, 24),
		newMatch(voxel.CoalOre, 1, 20), newMatch(voxel.Chest, 0, 70), newMatch(voxel.Chest, 1, 70),
	}
	matches := slices.Insert(slices.Clone(expected), 1, newMatch(voxel.IronOre, 3, 17))
	if actual := deduplicateVeins(matches); !slices.Equal(actual, expected) {
		t.Errorf("actual %v, expected %v", actual, expected)
	}
}

func TestInterleaveByBlockIsRoundRobin(t *testing.T) {
	gravel := []search.Match{newMatch(voxel.Gravel, 1, 0), newMatch(voxel.Gravel, 2, 0), newMatch(voxel.Gravel, 3, 0)}
	graves := []search.Match{newMatch(voxel.Gravestone, 90, 0), newMatch(voxel.Gravestone, 95, 0)}
	expected := []search.Match{gravel[0], graves[0], gravel[1], graves[1], gravel[2]}
	if actual := interleaveByBlock(slices.Concat(gravel, graves)); !slices.Equal(actual, expected) {
		t.Errorf("actual %v, expected %v", actual, expected)
	}
}
