package worldgen_test

import (
	"fmt"
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen"
)

// oreCounts holds the number of ore cells by ID and by band of heights.
type oreCounts map[voxel.ID]*[bandCount]int

func (counts oreCounts) addChunk(blocks *voxel.Catalogue, chunk *voxel.Chunk) {
	for i := range chunk.Columns {
		for y, cell := range chunk.Columns[i][:bandHeight*bandCount] {
			if blocks.Kind(cell) != voxel.KindOre {
				continue
			}
			if counts[cell.ID()] == nil {
				counts[cell.ID()] = new([bandCount]int)
			}
			counts[cell.ID()][y/bandHeight]++
		}
	}
}

// convertToPlainStone replaces all rock and ore in chunk with granite, which is what Minecraft's stone becomes.
func convertToPlainStone(blocks *voxel.Catalogue, chunk *voxel.Chunk) {
	for i := range chunk.Columns {
		for y, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
			if id := cell.ID(); blocks.Kind(cell) == voxel.KindOre || id == voxel.Basalt || id == voxel.Sandstone || id == voxel.Limestone {
				chunk.Columns[i][y] = voxel.Granite.Cell()
			}
		}
	}
}

func TestSupplementedOreShareMatchesGeneratedTerrain(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version24, voxel.Version22, voxel.Version21, voxel.Version128} {
		blocks, generator := voxel.NewCatalogue(version), newFirstCandidate(newContinentSettings(version), version)
		finisher := worldgen.NewFinisher(worldgen.Settings{Seed: 7}, blocks, nil)
		generated, supplemented, chunk := oreCounts{}, oreCounts{}, new(voxel.Chunk)
		for i := range int32(400) {
			pos := voxel.ChunkPos{X: 40 + i%20*17, Z: 40 + i/20*19}
			generator.GenerateChunk(pos, chunk)
			generated.addChunk(blocks, chunk)
			convertToPlainStone(blocks, chunk)
			finisher.SupplementOres(pos, chunk, new([voxel.ChunkColumns]cellset.HeightMask), 64)
			supplemented.addChunk(blocks, chunk)
		}
		if len(generated) < 6 || len(supplemented) != len(generated) {
			t.Fatalf("version %v: %d kinds of ore were generated and %d supplemented", version, len(generated), len(supplemented))
		}
		for id, expectedCounts := range generated {
			expectSimilar := func(heights string, actual, expected int) {
				if 2*actual < expected || actual > 2*expected {
					t.Errorf("version %v: %d cells of %s %s, expected about %d", version, actual, blocks.Block(id).Name, heights, expected)
				}
			}
			actualTotal, expectedTotal := 0, 0
			for band, expected := range expectedCounts {
				actualTotal, expectedTotal = actualTotal+supplemented[id][band], expectedTotal+expected
				// The rock of steep slopes and bare peaks gets no ore, so the bands above the sea count only in the total.
				if (band+1)*bandHeight < 64 && 4*expected >= slices.Max(expectedCounts[:]) {
					expectSimilar(fmt.Sprint("from y ", band*bandHeight), supplemented[id][band], expected)
				}
			}
			expectSimilar("in total", actualTotal, expectedTotal)
		}
	}
}

// fillLevelGround fills chunk with granite under grass at groundY.
func fillLevelGround(chunk *voxel.Chunk, groundY int) {
	*chunk = voxel.Chunk{}
	for i := range chunk.Columns {
		chunk.Columns[i].Fill(0, groundY-1, voxel.Granite.Cell())
		chunk.Columns[i][groundY] = voxel.Grass.Cell()
	}
}

func TestSupplementOresKeepsBuildsAndVisibleCells(t *testing.T) {
	const groundY = 30 // low, so that the builds are at the heights of most ores
	cellar, tower := cellset.NewBox(voxel.BlockPos{X: 4, Y: 10, Z: 4}, voxel.BlockPos{X: 11, Y: 14, Z: 11}), voxel.Area{Min: voxel.ColumnPos{X: 2, Z: 2}, Width: 12, Depth: 12}
	finisher := worldgen.NewFinisher(worldgen.Settings{Seed: 7}, voxel.NewCatalogue(voxel.Version24), nil)
	for name, towerArea := range map[string]voxel.Area{"tower": tower, "tower over the whole chunk": tower.Expand(2)} {
		original, chunk := new(voxel.Chunk), new(voxel.Chunk)
		fillLevelGround(original, groundY)
		var excludedCells [voxel.ChunkColumns]cellset.HeightMask
		for pos := range towerArea.Columns() {
			original.Columns[pos.Index()].Fill(groundY, 70, voxel.Granite.Cell())
			excludedCells[pos.Index()] = cellset.NewHeightMask(20, 24)
		}
		for pos := range cellar.Area().Columns() {
			original.Columns[pos.Index()].Fill(cellar.Min.Y, cellar.Max.Y, 0)
		}
		original.Columns[voxel.ColumnPos{X: 8, Z: 8}.Index()][71] = voxel.Dirt.Cell() // a planter
		totalCount := 0
		for x := range int32(60) {
			*chunk = *original
			addedCount, changedCount := finisher.SupplementOres(voxel.ChunkPos{X: x}, chunk, &excludedCells, groundY), 0
			for pos := range (voxel.ChunkPos{}).Area().Columns() {
				for y, cell := range chunk.Columns[pos.Index()] {
					if cell == original.Columns[pos.Index()][y] {
						continue
					}
					changedCount++
					isInCellarWall := cellar.Area().Contains(pos) && y >= cellar.Min.Y-1 && y <= cellar.Max.Y+1
					if y >= groundY || isInCellarWall || excludedCells[pos.Index()].Has(y) || min(pos.X, pos.Z) == 0 || max(pos.X, pos.Z) == voxel.ChunkSide-1 {
						t.Fatalf("%s: the cell at %v became %v", name, pos.At(y), cell)
					}
				}
			}
			if addedCount != changedCount {
				t.Fatalf("%s: addedCount = %d, but %d cells changed", name, addedCount, changedCount)
			}
			totalCount += addedCount
		}
		if totalCount < 1000 {
			t.Errorf("%s: added %d cells, expected at least 1000", name, totalCount)
		}
	}
}

func TestSupplementOresAddsNoneOfAnAbundantOre(t *testing.T) {
	blocks := voxel.NewCatalogue(voxel.Version24)
	finisher, counts, chunk := worldgen.NewFinisher(worldgen.Settings{Seed: 7}, blocks, nil), oreCounts{}, new(voxel.Chunk)
	const chunkCount = 20
	for x := range int32(chunkCount) {
		fillLevelGround(chunk, 70)
		for i := range chunk.Columns {
			chunk.Columns[i][50] = voxel.CoalOre.Cell()
		}
		finisher.SupplementOres(voxel.ChunkPos{X: x}, chunk, new([voxel.ChunkColumns]cellset.HeightMask), 64)
		counts.addChunk(blocks, chunk)
	}
	if expected := [bandCount]int{50 / bandHeight: chunkCount * voxel.ChunkColumns}; *counts[voxel.CoalOre] != expected || counts[voxel.IronOre] == nil {
		t.Errorf("coal = %v, iron = %v; expected %v, and some iron", counts[voxel.CoalOre], counts[voxel.IronOre], expected)
	}
}
