package mapping

import (
	"testing"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/voxel"
	"terrace/voxel/rle"
)

func newFlatChunk(climate voxel.Climate, surfaceID voxel.ID, y int) *voxel.Chunk {
	chunk := new(voxel.Chunk)
	for i := range chunk.Columns {
		chunk.Columns[i][y], chunk.Climate[i] = surfaceID.Cell(), climate
	}
	return chunk
}

func mapBiomes(t *testing.T, version string, chunk *voxel.Chunk, yOffset int) (ids [level.ColumnCount]uint8) {
	t.Helper()
	biomeMapper, err := NewBiomeMapper(loadRegistry(t, version), voxel.NewCatalogue(voxel.Version22), yOffset)
	if err != nil {
		t.Fatal(err)
	}
	biomeMapper.MapChunk(rle.PackChunk(chunk), &chunk.Climate, &ids)
	return ids
}

func TestMapChunkSelectsBiomeByClimateAndHeight(t *testing.T) {
	for _, c := range []struct {
		name                              string
		temperature, humidity, y, yOffset int
		modern, legacy                    uint8
	}{
		{"snowy plains", 0, 0, 64, 0, 46, 12},
		{"snowy taiga", 0, 15, 64, 0, 48, 30},
		{"taiga just above freezing", 1, 9, 64, 0, 55, 5},
		{"forest", 10, 10, 64, 0, 21, 4},
		{"desert", 15, 0, 64, 0, 14, 2},
		{"jungle", 15, 15, 64, 0, 28, 21},
		{"a frozen summit", 15, 0, 210, 0, 46, 12},
		{"plains above the snow line of the hills", 5, 0, 130, 0, 40, 1},
		{"plains when lifted above it", 3, 0, 64, 100, 40, 1},
	} {
		chunk := newFlatChunk(voxel.NewClimate(c.temperature, c.humidity), voxel.Water, c.y)
		for version, expected := range map[string]uint8{"26.1": c.modern, "1.21.8": c.modern, "1.12.2": c.legacy} {
			if actual := mapBiomes(t, version, chunk, c.yOffset)[77]; actual != expected {
				t.Errorf("%s in %s: actual biome %d, expected %d", c.name, version, actual, expected)
			}
		}
	}
}

func TestMapChunkAvoidsFrozenBiomeOverUnfrozenWater(t *testing.T) {
	const snowyPlains, hills = 46, 62
	chunk := newFlatChunk(voxel.NewClimate(0, 0), voxel.Grass, 64)
	waterColumn, grassColumn := voxel.ColumnPos{X: 5, Z: 9}.Index(), voxel.ColumnPos{X: 9, Z: 5}.Index()
	chunk.Climate[waterColumn], chunk.Climate[grassColumn] = voxel.NewClimate(1, 0), voxel.NewClimate(1, 0)
	chunk.Columns[waterColumn][64] = voxel.Water.Cell()
	for i, actual := range mapBiomes(t, "26.1", chunk, 0) {
		expected := uint8(snowyPlains)
		if i%16/4 == 1 && i/16/4 == 2 {
			expected = hills
		}
		if actual != expected {
			t.Fatalf("column %d,%d has biome %d, expected %d", i%16, i/16, actual, expected)
		}
	}
}

func TestSelectBiomePreservesWaterFreezing(t *testing.T) {
	biomeCell := voxel.Area{Width: 1, Depth: 1}
	columns, climates := new(rle.Chunk), new(voxel.ClimateMap)
	for _, release := range gamedata.Releases {
		for _, gameVersion := range []voxel.Version{voxel.Version21, voxel.Version22} {
			biomeMapper, err := NewBiomeMapper(loadRegistry(t, release.Name), voxel.NewCatalogue(gameVersion), 0)
			if err != nil {
				t.Fatal(err)
			}
			for y := range gameVersion.Height() {
				columns[0] = rle.Column("").ReplaceCells(y, []voxel.Cell{voxel.Water.Cell()})
				for climate := range 256 {
					climates[0] = voxel.Climate(climate)
					if actual := release.MayFreeze(biomeMapper.selectBiome(columns, climates, biomeCell), y); actual != gameVersion.IsFreezing(climates[0], y) {
						t.Fatalf("%v to %s, climate %#x at y %d: freezing is %v", gameVersion, release.Name, climate, y, actual)
					}
				}
			}
		}
	}
}
