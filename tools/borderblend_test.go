package tools

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/world"
)

// importedTestArea lies inland for every seed.
var importedTestArea = voxel.Area{Min: voxel.ColumnPos{X: 2000, Z: 2000}, Width: 9 * voxel.ChunkSide, Depth: 9 * voxel.ChunkSide}

// testHole is 5 by 5 chunks in the middle of importedTestArea.
var testHole = importedTestArea.Expand(-2 * voxel.ChunkSide)

var importedTestClimate = voxel.NewClimate(15, 15)

// syntheticSource is a [Source] whose columns are a function of their position.
type syntheticSource func(pos voxel.ColumnPos, column *voxel.Column)

func (fillColumn syntheticSource) ReadChunk(pos voxel.ChunkPos, chunk *voxel.Chunk) (bool, error) {
	for i := range chunk.Columns {
		clear(chunk.Columns[i][:])
		fillColumn(pos.Column(i), &chunk.Columns[i])
		chunk.Climate[i] = importedTestClimate
	}
	return true, nil
}

func (syntheticSource) Catalogue() *voxel.Catalogue              { return voxel.CanonicalCatalogue() }
func (syntheticSource) Palette() voxel.Palette                   { return voxel.DefaultPalette() }
func (syntheticSource) Details() map[voxel.BlockPos]voxel.Detail { return nil }
func (syntheticSource) Designs() map[int]voxel.Design            { return nil }

func fillMeadow(column *voxel.Column, groundY int) {
	column[0] = voxel.Bedrock.Cell()
	column.Fill(1, groundY-3, voxel.Granite.Cell())
	column.Fill(groundY-2, groundY-1, voxel.Dirt.Cell())
	column[groundY] = voxel.Grass.Cell()
}

const plateauY = 110

func fillPlateau(_ voxel.ColumnPos, column *voxel.Column) { fillMeadow(column, plateauY) }

// isTestTrunk reports whether fillForest has a trunk at pos. Crowns cross the boundaries of chunks.
func isTestTrunk(pos voxel.ColumnPos) bool {
	const spacing = 7
	return pos.X%spacing == 0 && pos.Z%spacing == 0
}

// fillForest writes a plateau with trees whose crowns measure 5 by 5 columns.
func fillForest(pos voxel.ColumnPos, column *voxel.Column) {
	fillMeadow(column, plateauY)
	for neighbor := range pos.Area().Expand(2).Columns() {
		if isTestTrunk(neighbor) {
			column.Fill(plateauY+4, plateauY+6, voxel.MimosaLeaves.Cell())
		}
	}
	if isTestTrunk(pos) {
		column[plateauY] = voxel.Dirt.Cell()
		column.Fill(plateauY+1, plateauY+5, voxel.MimosaWood.Cell())
	}
}

// importSynthetic imports the chunks of importedTestArea that lie outside hole, limited to area.
func importSynthetic(t *testing.T, source syntheticSource, hole, area voxel.Area) (*world.World, worldtest.Terrain) {
	t.Helper()
	worldtest.SetTempHome(t)
	chunks := slices.DeleteFunc(slices.Collect(importedTestArea.Chunks()), func(pos voxel.ChunkPos) bool { return hole.Contains(pos.Column(0)) })
	request := TerrainImport{Terrain: source, Chunks: chunks, Area: area, Spawn: importedTestArea.Min}
	w, _, err := request.NewWorld(t.Context(), NewWorldOptions{Name: "Import", Version: voxel.Version24, Seed: 1}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w, worldtest.TakeSnapshot(t, w)
}

// listRing returns the columns that lie distance blocks outside area.
func listRing(area voxel.Area, distance int) []voxel.ColumnPos {
	return slices.DeleteFunc(slices.Collect(area.Expand(distance).Columns()), area.Expand(distance-1).Contains)
}

func TestImportFillsHoleFromSurroundingTerrain(t *testing.T) {
	const amplitude = 4
	w, terrain := importSynthetic(t, func(pos voxel.ColumnPos, column *voxel.Column) {
		fillMeadow(column, plateauY+int(math.Round(amplitude*noise.Gradient(float64(pos.X)/30, float64(pos.Z)/30, 1))))
	}, testHole, voxel.Area{})
	for pos := range testHole.Columns() {
		if terrain[pos.Chunk()] == nil {
			t.Fatalf("column %v is not saved", pos)
		}
		groundY, climate := w.Catalogue().GroundY(terrain.Column(pos)), terrain[pos.Chunk()].Climate[pos.Index()]
		if topID := terrain.Cell(pos.At(groundY)).ID(); groundY < plateauY-amplitude-1 || groundY > plateauY+amplitude+1 || topID != voxel.Grass || climate != importedTestClimate {
			t.Fatalf("column %v: groundY=%d, topID=%d, climate=%#x; expected the imported meadow", pos, groundY, topID, climate)
		}
	}
}

func TestImportContinuesSlopeAcrossBoundary(t *testing.T) {
	getGroundY := func(pos voxel.ColumnPos) int { return 80 + (pos.X-importedTestArea.Min.X)/2 }
	w, terrain := importSynthetic(t, func(pos voxel.ColumnPos, column *voxel.Column) { fillMeadow(column, getGroundY(pos)) }, voxel.Area{}, voxel.Area{})
	riseSum := 0
	for z := range importedTestArea.Depth {
		boundary := importedTestArea.Max().Add(0, -z)
		riseSum += w.Catalogue().GroundY(terrain.Column(boundary.Add(4, 0))) - getGroundY(boundary)
	}
	if meanRise := float64(riseSum) / float64(importedTestArea.Depth); meanRise < 1 || meanRise > 3 {
		t.Errorf("the ground rises by %.1f over 4 blocks, expected about 2", meanRise)
	}
}

func TestImportBlendsClimateAlongIrregularOutline(t *testing.T) {
	_, terrain := importSynthetic(t, fillPlateau, voxel.Area{}, voxel.Area{})
	var distances []int // from the west boundary to the first column with another climate
	for z := range importedTestArea.Depth {
		previous, firstDistance := importedTestClimate, 0
		for pos := importedTestArea.Min.Add(-1, z); terrain[pos.Chunk()] != nil; pos.X-- {
			climate := terrain[pos.Chunk()].Climate[pos.Index()]
			if step := climate.Temperature() - previous.Temperature(); max(step, -step) > 2 {
				t.Fatalf("the temperature changes by %d at %v", step, pos)
			}
			if firstDistance == 0 && climate != importedTestClimate {
				firstDistance = importedTestArea.Min.X - pos.X
			}
			previous = climate
		}
		distances = append(distances, firstDistance)
	}
	if minDistance, maxDistance := slices.Min(distances), slices.Max(distances); minDistance < 2 || maxDistance-minDistance < 12 {
		t.Errorf("the imported climate ends %d to %d blocks from the boundary, expected a wider range", minDistance, maxDistance)
	}
}

func TestImportContinuesForestWithWholeTrees(t *testing.T) {
	w, terrain := importSynthetic(t, fillForest, testHole, voxel.Area{})
	for name, columns := range map[string][]voxel.ColumnPos{
		"hole":    slices.Collect(testHole.Columns()),
		"outside": slices.DeleteFunc(slices.Collect(importedTestArea.Expand(8).Columns()), importedTestArea.Contains),
	} {
		trunkCount := 0
		for _, pos := range columns {
			if terrain[pos.Chunk()] != nil && terrain.Cell(pos.At(w.Catalogue().GroundY(terrain.Column(pos))+1)).ID() == voxel.MimosaWood {
				trunkCount++
			}
		}
		if expected := len(columns) / 49; 4*trunkCount < 3*expected || 2*trunkCount > 3*expected {
			t.Errorf("%s: %d trunks, expected about %d", name, trunkCount, expected)
		}
	}
	for _, pos := range listRing(importedTestArea, 0) {
		for neighbor := range pos.Area().Expand(2).Columns() {
			if isTestTrunk(pos) && terrain.Cell(neighbor.At(plateauY+5)) == 0 {
				t.Fatalf("the crown of the tree at %v is cut off at %v", pos, neighbor)
			}
		}
	}
	for pos := range findFloatingTreeCells(terrain, w.Catalogue()) {
		if terrain.Cell(pos).ID() == voxel.MimosaLeaves {
			t.Fatalf("the leaves at %v have no trunk", pos)
		}
	}
}

func TestImportOnlyAddsLeavesToImportedColumns(t *testing.T) {
	area := voxel.Area{Min: importedTestArea.Min.Add(5, 9), Width: 70, Depth: 61}
	w, terrain := importSynthetic(t, fillForest, voxel.Area{}, area)
	for pos := range area.Columns() {
		var expected voxel.Column
		fillForest(pos, &expected)
		for y, cell := range terrain.Column(pos) {
			if cell != expected[y] && (expected[y] != 0 || w.Catalogue().Kind(cell) != voxel.KindLeaves) {
				t.Fatalf("cell %v is %d, expected %d", pos.At(y), cell, expected[y])
			}
		}
		if climate := terrain[pos.Chunk()].Climate[pos.Index()]; climate != importedTestClimate {
			t.Fatalf("the climate at %v is %#x", pos, climate)
		}
	}
	for _, pos := range listRing(area, 1) {
		if groundY := w.Catalogue().GroundY(terrain.Column(pos)); groundY != plateauY {
			t.Fatalf("the ground at %v is at %d, expected %d", pos, groundY, plateauY)
		}
	}
}

func TestImportEndsInGeneratedTerrain(t *testing.T) {
	w, terrain := importSynthetic(t, fillForest, voxel.Area{}, voxel.Area{})
	generated, rimCount, differentCount := new(voxel.Chunk), 0, 0
	for chunkPos, chunk := range terrain {
		w.Prediction().Generator.GenerateChunk(chunkPos, generated)
		for i := range chunk.Columns {
			pos := chunkPos.Column(i)
			neighbors := pos.Neighbors()
			if !slices.ContainsFunc(neighbors[:], func(neighbor voxel.ColumnPos) bool { return terrain[neighbor.Chunk()] == nil }) {
				continue
			}
			rimCount++
			groundY, actualY := w.Catalogue().GroundY(&generated.Columns[i]), w.Catalogue().GroundY(&chunk.Columns[i])
			if max(actualY-groundY, groundY-actualY) > 1 {
				t.Fatalf("column %v: groundY=%d, expected %d", pos, actualY, groundY)
			}
			// A chunk in which the blend rounds to nothing is not saved, so the last step can adjoin it.
			if actualY != groundY || chunk.Columns[i][groundY] != generated.Columns[i][groundY] || chunk.Climate[i] != generated.Climate[i] {
				differentCount++
			}
		}
	}
	if rimCount < 4*importedTestArea.Width || differentCount > rimCount/100 {
		t.Errorf("%d of %d rim columns differ from the generated ones", differentCount, rimCount)
	}
}

func TestImportContainsSeaAboveSeaLevel(t *testing.T) {
	const floorY, waterY = 80, 90
	w, terrain := importSynthetic(t, func(_ voxel.ColumnPos, column *voxel.Column) {
		column.Fill(0, floorY, voxel.Granite.Cell())
		column.Fill(floorY+1, waterY, voxel.Water.Cell())
	}, testHole, voxel.Area{})
	for pos := range importedTestArea.Expand(4).Columns() {
		if terrain[pos.Chunk()] == nil || terrain.Cell(pos.At(waterY)).ID() != voxel.Water || terrain.Cell(pos.At(waterY+1)) != 0 {
			t.Fatalf("column %v has no water surface at y=%d", pos, waterY)
		}
	}
	// The repair of hazards would leave a wall of one block, so the shore must be wider.
	for _, pos := range terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Water }) {
		if pos.Y != waterY {
			continue
		}
		for side := range voxel.HorizontalDirectionCount {
			if cell := terrain.Cell(pos.Step(side, 2)); cell.ID() != voxel.Water && !w.Catalogue().IsGround(cell) {
				t.Fatalf("the water at %v has cell %d two blocks from it", pos, cell)
			}
		}
	}
}

func TestImportContinuesPondAndCaveAtBoundary(t *testing.T) {
	pond := voxel.Area{Min: importedTestArea.Min.Add(0, 34), Width: 8, Depth: 11}
	cave := voxel.Area{Min: importedTestArea.Min.Add(0, 80), Width: 8, Depth: 11}
	_, terrain := importSynthetic(t, func(pos voxel.ColumnPos, column *voxel.Column) {
		fillMeadow(column, plateauY)
		if pond.Contains(pos) {
			column.Fill(plateauY-1, plateauY, voxel.Water.Cell())
		}
		if cave.Contains(pos) {
			column.Fill(plateauY-20, plateauY-8, 0)
		}
	}, voxel.Area{}, voxel.Area{})
	if cell := terrain.Cell(pond.Min.Add(-2, 5).At(plateauY)); cell.ID() != voxel.Water {
		t.Errorf("cell %d lies beyond the pond, expected water", cell)
	}
	if cell := terrain.Cell(cave.Min.Add(-2, 5).At(plateauY - 14)); cell != 0 {
		t.Errorf("cell %d lies beyond the cave, expected air", cell)
	}
}

func TestImportDoesNotExtendBuilds(t *testing.T) {
	house := voxel.Area{Min: importedTestArea.Min.Add(0, 34), Width: 9, Depth: 9}
	w, terrain := importSynthetic(t, func(pos voxel.ColumnPos, column *voxel.Column) {
		fillMeadow(column, plateauY)
		if house.Contains(pos) {
			column[plateauY+6] = voxel.Granite.Cell()
		}
		if house.Contains(pos) && !house.Expand(-1).Contains(pos) {
			column.Fill(plateauY+1, plateauY+5, voxel.Planks.Cell())
		}
	}, voxel.Area{}, voxel.Area{})
	for _, pos := range terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Planks }) {
		if !house.Contains(pos.Column()) {
			t.Fatalf("planks at %v", pos)
		}
	}
	for _, pos := range listRing(importedTestArea, 1) {
		if groundY := w.Catalogue().GroundY(terrain.Column(pos)); groundY != plateauY {
			t.Fatalf("the ground at %v is at %d, expected %d", pos, groundY, plateauY)
		}
	}
}

func TestImportContinuesPaintedGround(t *testing.T) {
	white, _ := voxel.CanonicalCatalogue().ApplyPaint(voxel.Marble.Cell(), 0)
	_, terrain := importSynthetic(t, func(_ voxel.ColumnPos, column *voxel.Column) {
		column.Fill(0, plateauY-3, voxel.Granite.Cell())
		column.Fill(plateauY-2, plateauY, white)
	}, testHole, voxel.Area{})
	for pos := range testHole.Columns() {
		if terrain[pos.Chunk()] == nil || terrain.Cell(pos.At(plateauY)) != white || terrain.Column(pos).TopY() != plateauY {
			t.Fatalf("column %v does not end in painted marble at y=%d", pos, plateauY)
		}
	}
}

func TestImportKeepsFlatWorldLevelAndDry(t *testing.T) {
	const level = 20
	worldtest.SetTempHome(t)
	trench := voxel.Area{Min: importedTestArea.Min, Width: 3, Depth: 60}
	source := syntheticSource(func(pos voxel.ColumnPos, column *voxel.Column) {
		fillMeadow(column, level)
		if trench.Contains(pos) {
			column.Fill(level-1, level, 0)
		}
	})
	request := TerrainImport{Terrain: source, Chunks: slices.Collect(importedTestArea.Chunks()), Spawn: importedTestArea.Center()}
	options := NewWorldOptions{Name: "Import", Version: voxel.Version24, TerrainKind: FlatTerrain, Ground: voxel.Grass, Level: level, Climate: importedTestClimate}
	w, _, err := request.NewWorld(t.Context(), options, nil)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, w.Close()) }()
	terrain := worldtest.TakeSnapshot(t, w)
	if waterCells := terrain.FindCells(w.Catalogue().ContainsWater); len(waterCells) > 0 {
		t.Errorf("%d cells of water, the first at %v", len(waterCells), waterCells[0])
	}
	if beyondEast := importedTestArea.Max().Add(1, 0).Chunk(); w.Has(beyondEast) {
		t.Errorf("chunk %v is saved, although it equals the generated one", beyondEast)
	}
}

func TestImportDoesNotDependOnCoreCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	serialWorld, _ := importSynthetic(t, fillForest, testHole, voxel.Area{})
	runtime.GOMAXPROCS(5)
	parallelWorld, _ := importSynthetic(t, fillForest, testHole, voxel.Area{})
	if worldtest.ComputeDigest(t, serialWorld) != worldtest.ComputeDigest(t, parallelWorld) {
		t.Error("the worlds differ")
	}
}
