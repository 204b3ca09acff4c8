package extract_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// testGroundY is the y of the grass in the world of newFlatWorld.
const testGroundY = 70

// newFlatWorld returns a flat world that stores the columns 0,0 to 47,47.
func newFlatWorld(t *testing.T) *world.World {
	t.Helper()
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Area: voxel.Area{Width: 48, Depth: 48},
		Ground: voxel.Grass, Level: testGroundY, Climate: voxel.NewClimate(12, 12),
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

// getBlockPos returns the position at x, z that is elevation blocks above the grass.
func getBlockPos(x, elevation, z int) voxel.BlockPos {
	return voxel.BlockPos{X: x, Y: testGroundY + elevation, Z: z}
}

// fillBox sets every cell between the inclusive corners minPos and maxPos to id.
func fillBox(t *testing.T, w *world.World, id voxel.ID, minPos, maxPos voxel.BlockPos) {
	t.Helper()
	tx := w.Begin("Fill")
	for pos := range voxel.NewArea(minPos.Column(), maxPos.Column()).Columns() {
		for y := minPos.Y; y <= maxPos.Y; y++ {
			tx.SetCell(pos.At(y), id.Cell())
		}
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

// buildHut builds 5x5 plank walls, 3 blocks high, and a flat roof at 10,10 to 14,14. The floor is the grass.
func buildHut(t *testing.T, w *world.World) {
	t.Helper()
	fillBox(t, w, voxel.Planks, getBlockPos(10, 1, 10), getBlockPos(14, 4, 14))
	fillBox(t, w, voxel.Air, getBlockPos(11, 1, 11), getBlockPos(13, 3, 13))
}

// hutBlockCount is the number of wall and roof blocks that buildHut places.
const hutBlockCount = 16*3 + 25

var extractionArea = voxel.NewArea(voxel.ColumnPos{X: 5, Z: 5}, voxel.ColumnPos{X: 25, Z: 25})

func extractAllHeights(t *testing.T, w *world.World) *extract.Extraction {
	t.Helper()
	extraction, err := extract.ExtractBuilding(t.Context(), w, extractionArea.Columns(), 0, voxel.MaxHeight-1)
	worldtest.Must(t, err)
	return extraction
}

func expectMembership(t *testing.T, name string, set *cellset.Set, expected map[voxel.BlockPos]bool) {
	t.Helper()
	for pos, isMember := range expected {
		if actual := set.Contains(pos); actual != isMember {
			t.Errorf("%s.Contains(%v) = %t, expected %t", name, pos, actual, isMember)
		}
	}
}

func TestFindConnectedBlocksFollowsCornersOfSameID(t *testing.T) {
	w := newFlatWorld(t)
	diagonalPositions := []voxel.BlockPos{getBlockPos(15, 1, 15), getBlockPos(16, 2, 16), getBlockPos(17, 3, 17)} // crosses a chunk border
	for _, pos := range append(slices.Clone(diagonalPositions), getBlockPos(19, 3, 17)) {
		fillBox(t, w, voxel.Bricks, pos, pos)
	}
	fillBox(t, w, voxel.Planks, getBlockPos(18, 3, 17), getBlockPos(18, 3, 17))

	for _, startPos := range diagonalPositions {
		component, err := extract.FindConnectedBlocks(t.Context(), w, false, startPos)
		worldtest.Must(t, err)
		if !component.IsComplete || component.Cells.Count() != len(diagonalPositions) {
			t.Errorf("from %v: %d cells, IsComplete = %t; expected 3 and true", startPos, component.Cells.Count(), component.IsComplete)
		}
		expectMembership(t, "Cells", component.Cells, map[voxel.BlockPos]bool{diagonalPositions[0]: true, diagonalPositions[2]: true, getBlockPos(19, 3, 17): false})
	}
}

func TestFindConnectedBlocksExcludesPredictedChunksUnlessRequested(t *testing.T) {
	w := newFlatWorld(t)
	component, err := extract.FindConnectedBlocks(t.Context(), w, false, getBlockPos(3, 0, 3))
	worldtest.Must(t, err)
	if !component.IsComplete || component.Cells.Count() != 48*48 {
		t.Errorf("grass component has %d cells, IsComplete = %t; expected the 48x48 saved columns", component.Cells.Count(), component.IsComplete)
	}

	unsavedGrass := getBlockPos(100, 0, 100)
	if _, err := extract.FindConnectedBlocks(t.Context(), w, false, unsavedGrass); err == nil || !strings.Contains(err.Error(), "100,70,100") {
		t.Errorf("err = %v, expected an error that names the unsaved position", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := extract.FindConnectedBlocks(ctx, w, true, unsavedGrass); !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v, expected the search to start in the predicted chunk and be canceled", err)
	}
}

func TestFindBuildingSelectsMixedMaterialsThroughSnow(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	chimneyPos, snowPos, otherBuildPos := getBlockPos(10, 5, 10), getBlockPos(12, 5, 12), getBlockPos(20, 1, 20)
	fillBox(t, w, voxel.Bricks, chimneyPos, chimneyPos)
	fillBox(t, w, voxel.Snow, snowPos, snowPos)
	fillBox(t, w, voxel.Planks, otherBuildPos, otherBuildPos)

	for _, startPos := range []voxel.BlockPos{getBlockPos(10, 1, 12), snowPos} {
		component, err := extract.FindBuilding(t.Context(), w, startPos)
		worldtest.Must(t, err)
		if actual := component.Cells.Count(); actual != hutBlockCount+1 {
			t.Errorf("from %v: %d cells, expected %d", startPos, actual, hutBlockCount+1)
		}
		expectMembership(t, "Cells", component.Cells, map[voxel.BlockPos]bool{chimneyPos: true, otherBuildPos: false, getBlockPos(10, 0, 10): false})
	}
}

func TestFindBuildingRejectsNaturalBlock(t *testing.T) {
	_, err := extract.FindBuilding(t.Context(), newFlatWorld(t), getBlockPos(3, 0, 4))
	if err == nil || !strings.Contains(err.Error(), "3,70,4") {
		t.Errorf("err = %v, expected an error that names the position", err)
	}
}

func TestComputeFootprintFillsOnlyEnclosedHoles(t *testing.T) {
	// '#' is a column of the input, and '+' an empty column that the footprint must include.
	for name, rows := range map[string][]string{
		"courtyard":     {"####", "#++#", "####"},
		"open side":     {"####", "#...", "####"},
		"diagonal ring": {".#.", "#+#", ".#."},
		"separate":      {"#..", "...", "..#"},
	} {
		set := new(cellset.Set)
		for z, row := range rows {
			for x, symbol := range row {
				if symbol == '#' {
					set.Add(voxel.BlockPos{X: x - 2, Y: 40 + 3*x, Z: z - 1})
				}
			}
		}
		footprint := extract.ComputeFootprint(set)
		for z, row := range rows {
			for x, symbol := range row {
				expectMembership(t, name, footprint, map[voxel.BlockPos]bool{{X: x - 2, Z: z - 1}: symbol != '.'})
			}
		}
		allRows := strings.Join(rows, "")
		if expected := len(allRows) - strings.Count(allRows, "."); footprint.Count() != expected {
			t.Errorf("%s: %d cells, expected %d", name, footprint.Count(), expected)
		}
	}
}

func TestExtractBuildingSeparatesBlocksInteriorAndFoundation(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	digest := worldtest.ComputeDigest(t, w)
	extraction := extractAllHeights(t, w)

	actual := [3]int{extraction.Blocks.Count(), extraction.Volume.Count(), extraction.Foundation.Count()}
	if expected := [3]int{hutBlockCount, 5 * 5 * 4, 5 * 5}; actual != expected {
		t.Errorf("block, volume and foundation counts = %v, expected %v", actual, expected)
	}
	if worldtest.ComputeDigest(t, w) != digest {
		t.Error("ExtractBuilding modified the world")
	}
}

func TestExtractBuildingExcludesEavesFromFoundation(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	fillBox(t, w, voxel.Planks, getBlockPos(15, 4, 10), getBlockPos(15, 4, 14))
	extraction := extractAllHeights(t, w)

	underEavesPos, insideRoomPos := getBlockPos(15, 1, 12), getBlockPos(12, 1, 12)
	expectMembership(t, "Volume", extraction.Volume, map[voxel.BlockPos]bool{underEavesPos: true, insideRoomPos: true})
	expectMembership(t, "Foundation", extraction.Foundation, map[voxel.BlockPos]bool{underEavesPos: false, insideRoomPos: true})
}

func TestExtractBuildingExtendsVolumeDownAtMostOneRoomHeight(t *testing.T) {
	w := newFlatWorld(t)
	lowBeam, highBeam := getBlockPos(8, 9, 8), getBlockPos(20, 10, 20) // 8 and 9 blocks of air below them
	fillBox(t, w, voxel.Planks, lowBeam, lowBeam)
	fillBox(t, w, voxel.Planks, highBeam, highBeam)

	expectMembership(t, "Volume", extractAllHeights(t, w).Volume, map[voxel.BlockPos]bool{
		getBlockPos(8, 1, 8): true, getBlockPos(8, 0, 8): false, highBeam: true, highBeam.Add(0, -1, 0): false,
	})
}

func TestExtractBuildingIncludesSnowAndPlantersOnRoof(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	roofSnow, groundSnow, soilPos, flowerPos := getBlockPos(11, 5, 11), getBlockPos(18, 1, 18), getBlockPos(13, 5, 13), getBlockPos(13, 6, 13)
	fillBox(t, w, voxel.Snow, roofSnow, roofSnow)
	fillBox(t, w, voxel.Snow, groundSnow, groundSnow)
	fillBox(t, w, voxel.Dirt, soilPos, soilPos)
	fillBox(t, w, voxel.RedFlower, flowerPos, flowerPos)

	expectMembership(t, "Blocks", extractAllHeights(t, w).Blocks, map[voxel.BlockPos]bool{roofSnow: true, soilPos: true, flowerPos: true, groundSnow: false})
}

func TestExtractBuildingHonorsHeightRange(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	extraction, err := extract.ExtractBuilding(t.Context(), w, extractionArea.Columns(), testGroundY+2, testGroundY+3)
	worldtest.Must(t, err)
	if expected := cellset.NewBox(getBlockPos(10, 2, 10), getBlockPos(14, 3, 14)); extraction.Blocks.Bounds() != expected || extraction.Blocks.Count() != 2*16 {
		t.Errorf("%d blocks in %v, expected 32 in %v", extraction.Blocks.Count(), extraction.Blocks.Bounds(), expected)
	}
	if _, err := extract.ExtractBuilding(t.Context(), w, extractionArea.Columns(), testGroundY+5, testGroundY+20); err == nil {
		t.Error("expected an error for a height range above the roof")
	}
}

func TestExtractBuildingReleasesTransactionOnCancel(t *testing.T) {
	w := newFlatWorld(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := extract.ExtractBuilding(ctx, w, extractionArea.Columns(), 0, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v, expected context.Canceled", err)
	}
	buildHut(t, w) // deadlocks if the transaction is still open
}

func TestClearColumnRestoresFlatTerrainOverBasement(t *testing.T) {
	w := newFlatWorld(t)
	originalTerrain := worldtest.TakeSnapshot(t, w)
	fillBox(t, w, voxel.Bricks, getBlockPos(10, -2, 10), getBlockPos(14, 3, 14))
	fillBox(t, w, voxel.Air, getBlockPos(11, -1, 11), getBlockPos(13, 2, 13))
	extraction, builtTerrain := extractAllHeights(t, w), worldtest.TakeSnapshot(t, w)

	for pos := range extractionArea.Columns() {
		column := *builtTerrain.Column(pos)
		extraction.ClearColumn(pos, &column)
		for y, cell := range column {
			if expected := originalTerrain.Cell(pos.At(y)).ID(); cell.ID() != expected {
				t.Fatalf("block at %v = %d, expected %d", pos.At(y), cell.ID(), expected)
			}
		}
	}
}

func TestClearColumnRestoresWaterAroundPillar(t *testing.T) {
	w := newFlatWorld(t)
	fillBox(t, w, voxel.Water, getBlockPos(8, -1, 8), getBlockPos(16, 0, 16))
	fillBox(t, w, voxel.Bricks, getBlockPos(12, -1, 12), getBlockPos(12, 2, 12))
	extraction := extractAllHeights(t, w)

	pos := voxel.ColumnPos{X: 12, Z: 12}
	column := *worldtest.TakeSnapshot(t, w).Column(pos)
	extraction.ClearColumn(pos, &column)
	for elevation, expected := range map[int]voxel.ID{-1: voxel.Water, 0: voxel.Water, 1: voxel.Air, 2: voxel.Air} {
		if actual := column[testGroundY+elevation].ID(); actual != expected {
			t.Errorf("block at elevation %d = %d, expected %d", elevation, actual, expected)
		}
	}
}

func TestFindBasementYStopsAtFirstLayerWithoutBuilds(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	if actual := extract.FindBasementY(w, extractionArea.Columns(), testGroundY+1); actual != testGroundY+1 {
		t.Errorf("without a basement: y = %d, expected %d", actual, testGroundY+1)
	}
	fillBox(t, w, voxel.Bricks, getBlockPos(10, -3, 10), getBlockPos(10, 0, 10))
	fillBox(t, w, voxel.Bricks, getBlockPos(10, -9, 10), getBlockPos(10, -5, 10))
	if actual := extract.FindBasementY(w, extractionArea.Columns(), testGroundY+1); actual != testGroundY-3 {
		t.Errorf("with a gap below the basement: y = %d, expected %d", actual, testGroundY-3)
	}
}

func TestFindBuildingIncludesLeavesThatBelongToNoTree(t *testing.T) {
	w := newFlatWorld(t)
	buildHut(t, w)
	fillBox(t, w, voxel.OakLeaves, getBlockPos(15, 4, 12), getBlockPos(18, 5, 12))
	fillBox(t, w, voxel.OakLeaves, getBlockPos(5, 4, 10), getBlockPos(9, 7, 14))
	fillBox(t, w, voxel.OakWood, getBlockPos(7, 1, 12), getBlockPos(7, 6, 12))
	building, err := extract.FindBuilding(t.Context(), w, getBlockPos(10, 1, 10))
	worldtest.Must(t, err)
	if actual := building.Cells.Count(); actual != hutBlockCount+8 {
		t.Errorf("the building has %d cells, expected the hut and the 8 leaves without a trunk", actual)
	}
}
