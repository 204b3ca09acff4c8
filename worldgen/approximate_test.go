package worldgen_test

import (
	"math"
	"testing"

	"terrace/voxel"
	"terrace/worldgen"
	"terrace/worldgen/features"
	"terrace/worldgen/template"
)

// blockCounts accumulates cell counts by ID, and the number of columns under leaves.
type blockCounts struct {
	cellCounts                   [voxel.IDCount]int
	columnCount, leafColumnCount int
}

func (c *blockCounts) addChunk(chunk *voxel.Chunk, blocks *voxel.Catalogue) {
	for i := range chunk.Columns {
		hasLeaves := false
		for _, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
			c.cellCounts[cell.ID()]++
			hasLeaves = hasLeaves || blocks.Kind(cell) == voxel.KindLeaves
		}
		c.columnCount++
		if hasLeaves {
			c.leafColumnCount++
		}
	}
}

func (c *blockCounts) canopyFraction() float64 {
	return float64(c.leafColumnCount) / float64(c.columnCount)
}

// checkCells checks that each cell exists in the version, has correct surface bits, is supported and is below the
// top layer.
func checkCells(t *testing.T, chunk *voxel.Chunk, blocks *voxel.Catalogue) {
	t.Helper()
	for i := range chunk.Columns {
		column := &chunk.Columns[i]
		topY := column.TopY()
		if topY >= blocks.Version().Height()-1 {
			t.Fatalf("column %d reaches y %d", i, topY)
		}
		for y, cell := range column[:topY+1] {
			kind, cellAbove := blocks.Kind(cell), column[y+1]
			if kind == voxel.KindUnknown || kind == voxel.KindItem || blocks.UpdateSurfaceBits(cell, cellAbove) != cell {
				t.Fatalf("column %d has block %d with data %d at y %d", i, cell.ID(), cell.Data(), y)
			}
			if aboveKind := blocks.Kind(cellAbove); (aboveKind == voxel.KindPlant && cellAbove.ID() != voxel.Ivy || aboveKind == voxel.KindCover) && !blocks.Block(cell.ID()).Collides {
				t.Fatalf("column %d has block %d on block %d", i, cellAbove.ID(), cell.ID())
			}
		}
	}
}

// checkTrees checks that each log and leaf cell belongs to a complete template tree that stands on dirt.
func checkTrees(t *testing.T, chunk *voxel.Chunk, blocks *voxel.Catalogue) {
	t.Helper()
	vegetation := features.Vegetation22
	if blocks.Version() >= voxel.Version24 {
		vegetation = features.Vegetation24
	}
	treePositions := map[voxel.BlockPos]bool{}
	for i := range chunk.Columns {
		column := &chunk.Columns[i]
		origin := voxel.ChunkPos{}.Column(i).At(blocks.GroundY(column) + 1)
		if origin.Y == 0 || column[origin.Y-1].ID() != voxel.Dirt || blocks.Kind(column[origin.Y]) != voxel.KindLog {
			continue
		}
		for _, tree := range vegetation.Trees() {
			for k := range tree.Shapes {
				if tree.Wood != column[origin.Y].ID() || !containsShape(chunk, &tree.Shapes[k], origin) {
					continue
				}
				for offset := range tree.Shapes[k].Cells() {
					treePositions[origin.Add(offset.X, offset.Y, offset.Z)] = true
				}
			}
		}
	}
	for i := range chunk.Columns {
		for y, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
			pos, kind := voxel.ChunkPos{}.Column(i).At(y), blocks.Kind(cell)
			if (kind == voxel.KindLog || kind == voxel.KindLeaves) && !treePositions[pos] {
				t.Fatalf("block %d at %v is not part of a complete template tree", cell.ID(), pos)
			}
		}
	}
}

// containsShape reports whether no cell of shape at origin is air in chunk. Cells outside the chunk are ignored.
func containsShape(chunk *voxel.Chunk, shape *template.Shape, origin voxel.BlockPos) bool {
	for offset := range shape.Cells() {
		pos := origin.Add(offset.X, offset.Y, offset.Z)
		if pos.Column().Chunk() == (voxel.ChunkPos{}) && pos.Y < voxel.MaxHeight && chunk.Columns[pos.Column().Index()][pos.Y] == 0 {
			return false
		}
	}
	return true
}

func TestGenerateChunkAddsApproximateFeaturesBefore22(t *testing.T) {
	baseChunk, chunk := new(voxel.Chunk), new(voxel.Chunk)
	for _, v := range []voxel.Version{voxel.Version128, voxel.Version20, voxel.Version21} {
		t.Run(v.String(), func(t *testing.T) {
			g, blocks := newFirstCandidate(newContinentSettings(v), v), voxel.NewCatalogue(v)
			var generatedCounts blockCounts
			for _, pos := range newChunkGrid(v, 18) {
				g.GenerateBaseTerrain(pos, baseChunk)
				g.GenerateChunk(pos, chunk)
				checkCells(t, baseChunk, blocks)
				checkCells(t, chunk, blocks)
				checkTrees(t, chunk, blocks)
				generatedCounts.addChunk(chunk, blocks)
				for i := range chunk.Columns {
					if blocks.GroundY(&chunk.Columns[i]) != blocks.GroundY(&baseChunk.Columns[i]) || chunk.Climate[i] != baseChunk.Climate[i] {
						t.Fatalf("the ground or climate changed at %v", pos.Column(i))
					}
				}
			}
			for _, id := range []voxel.ID{voxel.OakLeaves, voxel.BirchLeaves, voxel.SpruceLeaves, voxel.TallGrass, voxel.RedFlower, voxel.Cactus, voxel.DryBush} {
				if generatedCounts.cellCounts[id] == 0 {
					t.Errorf("no %s was generated", blocks.Block(id).Name)
				}
			}
		})
	}
}

func TestApproximateDesertHasOnlyDryPlants(t *testing.T) {
	const v = voxel.Version21
	s := newContinentSettings(v)
	s.TemperatureOffset, s.HumidityOffset = 100, -100
	g, blocks, chunk := newFirstCandidate(s, v), voxel.NewCatalogue(v), new(voxel.Chunk)
	var generatedCounts blockCounts
	for _, pos := range newChunkGrid(v, 8) {
		g.GenerateChunk(pos, chunk)
		generatedCounts.addChunk(chunk, blocks)
	}
	if generatedCounts.cellCounts[voxel.Cactus] == 0 || generatedCounts.cellCounts[voxel.TallGrass] > 0 || generatedCounts.leafColumnCount > 0 {
		t.Errorf("%d cactus, %d tall grass, %d columns under trees", generatedCounts.cellCounts[voxel.Cactus], generatedCounts.cellCounts[voxel.TallGrass], generatedCounts.leafColumnCount)
	}
}

func TestExtrapolatorMatchesOrePercentages(t *testing.T) {
	const v = voxel.Version22
	g, chunk := worldgen.NewExtrapolator(newContinentSettings(v), v, nil, nil), new(voxel.Chunk)
	var countsByY [voxel.MaxHeight][voxel.IDCount]int32
	for _, pos := range newChunkGrid(v, 30) {
		g.GenerateChunk(pos, chunk)
		for i := range chunk.Columns {
			for y := range chunk.Columns[i].TopY() {
				countsByY[y][chunk.Columns[i][y].ID()]++
			}
		}
	}
	for _, expected := range []struct {
		ore, host voxel.ID
		low, high int
		percent   float64
	}{
		{voxel.CoalOre, voxel.Granite, 5, 200, 0.22},
		{voxel.CopperOre, voxel.Granite, 20, 65, 0.65},
		{voxel.IronOre, voxel.Basalt, 2, 40, 0.48},
		{voxel.SulphurOre, voxel.Basalt, 2, 40, 0.40},
		{voxel.GermaniumOre, voxel.Basalt, 2, 50, 0.31},
		{voxel.DiamondOre, voxel.Basalt, 2, 15, 0.15},
	} {
		var oreCount, hostCount int32
		for y := range countsByY {
			if y >= expected.low && y <= expected.high {
				oreCount, hostCount = oreCount+countsByY[y][expected.ore], hostCount+countsByY[y][expected.host]
			} else if countsByY[y][expected.ore] > 0 {
				t.Errorf("ore %d lies at y %d", expected.ore, y)
			}
		}
		if actual := 100 * float64(oreCount) / float64(hostCount); math.Abs(actual/expected.percent-1) > 0.12 {
			t.Errorf("ore %d is %.3f%% of its host, expected %v", expected.ore, actual, expected.percent)
		}
	}
}
