package worldgen_test

import (
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/worldgen"
)

func TestBaseColumnsEqualBaseTerrainInAnyOrder(t *testing.T) {
	coldSettings := newContinentSettings(voxel.Version23)
	coldSettings.TemperatureOffset = -8 // an ice cap changes the soil of the later columns
	chunk, iceCapCount := new(voxel.Chunk), 0
	for _, c := range []struct {
		settings worldgen.Settings
		version  voxel.Version
	}{
		{coldSettings, voxel.Version23},
		{newContinentSettings(voxel.Version24), voxel.Version24},
		{newContinentSettings(voxel.Version129), voxel.Version129},
		{newFlatSettings(voxel.Version24), voxel.Version24},
	} {
		generator := newFirstCandidate(c.settings, c.version)
		for _, pos := range newChunkGrid(c.version, 12) {
			generator.GenerateBaseTerrain(pos, chunk)
			generateColumn := generator.NewBaseColumnGenerator(pos)
			for step := range voxel.ChunkColumns {
				var column voxel.Column
				index := step * 77 % voxel.ChunkColumns
				generateColumn(index, &column)
				if column != chunk.Columns[index] {
					t.Fatalf("%s: column %d of chunk %v differs", generator.Name(), index, pos)
				}
				if slices.Contains(column[120:], voxel.Ice.Cell()) {
					iceCapCount++
				}
			}
		}
	}
	if iceCapCount == 0 {
		t.Error("no tested column has an ice cap")
	}
}
