package world_test

import (
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

func TestWorldsOfOneVersionHaveDistinctCatalogs(t *testing.T) {
	if first, second := worldtest.NewIsland(t, voxel.Version24, 1), worldtest.NewIsland(t, voxel.Version24, 1); first.Catalogue() == second.Catalogue() {
		t.Error("the catalogs are one object, so a clip from one world would pass for one from the other")
	}
}
