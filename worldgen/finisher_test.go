package worldgen_test

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen"
)

const bandHeight, bandCount = 20, 8

func TestCaveShareMatchesGeneratedTerrain(t *testing.T) {
	const version = voxel.Version24
	settings := newContinentSettings(version)
	generator := newFirstCandidate(settings, version)
	finisher := worldgen.NewFinisher(settings, voxel.NewCatalogue(version), generator)
	var generated, finished [bandCount]int
	var caves [voxel.ChunkColumns]cellset.HeightMask
	base, chunk := new(voxel.Chunk), new(voxel.Chunk)
	for i := range int32(2400) {
		pos := voxel.ChunkPos{X: 40 + i%48*17, Z: 40 + i/48*17}
		generator.GenerateBaseTerrain(pos, base)
		generator.GenerateChunk(pos, chunk)
		finisher.FindCaves(pos, 0, voxel.MaxHeight-1, &caves)
		for j := range caves {
			for y := 6; y < bandHeight*bandCount; y++ {
				if id := base.Columns[j][y].ID(); id != voxel.Granite && id != voxel.Basalt && id != voxel.Sandstone {
					continue
				}
				if chunk.Columns[j][y] == 0 {
					generated[y/bandHeight]++
				}
				if caves[j].Has(y) {
					finished[y/bandHeight]++
				}
			}
		}
	}
	for band := range bandCount {
		if expected, actual := generated[band], finished[band]; actual > 2*expected || 2*actual <= expected {
			t.Errorf("version %v, y from %d: %d cave cells, expected about %d", version, band*bandHeight, actual, expected)
		}
	}
}
