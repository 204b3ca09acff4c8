package tools

import (
	"image"
	"runtime"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// blockHistogram counts the cells under the ground by block.
type blockHistogram struct {
	counts     [voxel.IDCount]int
	totalCount int
}

// addColumn counts the cells of column from minY to maxY that are below its soil. column may be nil.
func (c *blockHistogram) addColumn(blocks *voxel.Catalogue, column *voxel.Column, minY, maxY int) {
	for y := minY; column != nil && y <= min(maxY, blocks.GroundY(column)-2*soilDepth); y++ {
		c.counts[column[y].ID()]++
		c.totalCount++
	}
}

func (c *blockHistogram) getShare(id voxel.ID) float64 {
	return float64(c.counts[id]) / float64(c.totalCount)
}

func requireSimilarShares(t *testing.T, made, generated *blockHistogram, ids ...voxel.ID) {
	t.Helper()
	for _, id := range ids {
		ratio := made.getShare(id) / generated.getShare(id)
		t.Logf("%s: %.3f%% of made rock, %.2f times the generated share", voxel.NewCatalogue(voxel.Version24).Block(id).Name, 100*made.getShare(id), ratio)
		if !(ratio > 0.5 && ratio < 2) {
			t.Errorf("block %d has %.2f times the generated share", id, ratio)
		}
	}
}

func TestRefilledPitHasOresAndCavesOfGeneratedTerrain(t *testing.T) {
	area := newArea(320, 320, 511, 511)
	w := newGeneratedWorld(t, voxel.Version24, area)
	var made, generated blockHistogram
	countRock := func(histogram *blockHistogram) {
		terrain := worldtest.TakeSnapshot(t, w)
		for pos := range area.Columns() {
			histogram.addColumn(w.Catalogue(), terrain.Column(pos), 8, 58)
		}
	}
	countRock(&generated)
	applyOperation(t, w, Fill{Heights: Range{8, 255}}, area, Options{})
	applyOperation(t, w, Flatten{Height: 70, TerrainOptions: TerrainOptions{NaturalCover: true, ClearBuilds: true}}, area, Options{})
	countRock(&made)
	requireSimilarShares(t, &made, &generated, voxel.CoalOre, voxel.CopperOre, voxel.IronOre, voxel.SulphurOre, voxel.DiamondOre, voxel.GermaniumOre, voxel.Granite, voxel.Basalt, voxel.Gravel, voxel.Air)
}

func TestMountainHasOresAndCavesOfGeneratedMountains(t *testing.T) {
	const minY, maxY = 80, 160
	area := newArea(0, 0, 287, 287)
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24})
	var made, generated blockHistogram
	chunk, generator := new(voxel.Chunk), w.Prediction().Generator
	for i := range int32(100 * 100) {
		if pos := (voxel.ChunkPos{X: i % 100 * 7, Z: i / 100 * 7}); generator.SampleColumn(pos.Column(0)).GroundY > 110 {
			generator.GenerateChunk(pos, chunk)
			for j := range chunk.Columns {
				generated.addColumn(w.Catalogue(), &chunk.Columns[j], minY, maxY)
			}
		}
	}
	applyOperation(t, w, Flatten{Height: 66}, area, Options{})
	applyOperation(t, w, newLandform(landscape.Mountains, 170, 1), area, Options{})
	terrain := worldtest.TakeSnapshot(t, w)
	for pos := range area.Columns() {
		made.addColumn(w.Catalogue(), terrain.Column(pos), minY, maxY)
	}
	if made.counts[voxel.Coal] > 0 {
		t.Error("the mountain has solid coal, which counts as a build")
	}
	requireSimilarShares(t, &made, &generated, voxel.CoalOre, voxel.Granite, voxel.Gravel, voxel.Limestone, voxel.Air)
}

func TestDesertHillHasSaltpeterOfGeneratedDeserts(t *testing.T) {
	area := newArea(320, 320, 479, 479)
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, Area: area, TerrainSettings: TerrainSettings{TemperatureOffset: 16, HumidityOffset: -16}})
	var made, generated blockHistogram
	countRock := func(histogram *blockHistogram) {
		terrain := worldtest.TakeSnapshot(t, w)
		for pos := range area.Columns() {
			histogram.addColumn(w.Catalogue(), terrain.Column(pos), 50, 75)
		}
	}
	countRock(&generated)
	applyOperation(t, w, Fill{Heights: Range{50, 255}}, area, Options{})
	applyOperation(t, w, Flatten{Height: 76, TerrainOptions: TerrainOptions{NaturalCover: true, ClearBuilds: true}}, area, Options{})
	countRock(&made)
	requireSimilarShares(t, &made, &generated, voxel.SaltpeterOre, voxel.Sandstone)
}

// findAir returns the positions of air in area within heights.
func findAir(t *testing.T, w *world.World, area voxel.Area, heights Range) (positions []voxel.BlockPos) {
	terrain := worldtest.TakeSnapshot(t, w)
	for pos := range area.Columns() {
		for y := heights.Low; y <= heights.High; y++ {
			if terrain.Column(pos)[y] == 0 {
				positions = append(positions, pos.At(y))
			}
		}
	}
	return positions
}

func TestCavesStayInsideFlattenedSite(t *testing.T) {
	w, area := newTemperateFlatWorld(t), newArea(0, 0, 95, 95)
	for _, siteY := range []int{120, 100} {
		applyOperation(t, w, Flatten{Height: siteY, TerrainOptions: TerrainOptions{NaturalCover: true}}, area, Options{})
		caveCells := findAir(t, w, area, Range{65, siteY})
		if len(caveCells) < 1000 {
			t.Errorf("site y=%d: %d cells are caves", siteY, len(caveCells))
		}
		for _, pos := range caveCells {
			if pos.Y > siteY-soilDepth || !area.Expand(-1).Contains(pos.Column()) {
				t.Fatalf("site y=%d: a cave reaches %v", siteY, pos)
			}
		}
	}
}

func TestCavesHaveEntrancesButOpenNeitherWaterNorRoom(t *testing.T) {
	const groundY = 150
	w, area, tankWater, room := newTemperateFlatWorld(t), newArea(0, 0, 63, 255), newArea(-1, 0, -1, 255), newArea(8, 8, 55, 247)
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Water.Cell()), Heights: Range{65, groundY}}, tankWater, Options{})
	applyOperation(t, w, Fill{Heights: Range{60, 62}}, room, Options{})
	img := image.NewGray(image.Rect(0, 0, 1, 1))
	applyOperation(t, w, ImportMap{Image: img, Area: area, Values: Range{groundY, groundY}, TerrainOptions: naturalOptions}, area, Options{})
	if entranceCells := findAir(t, w, newArea(63, 0, 63, 255), Range{66, groundY}); len(entranceCells) == 0 {
		t.Error("no cave opens on the dry side")
	}
	if leaks := findAir(t, w, newArea(0, 0, 0, 255), Range{65, groundY}); len(leaks) > 0 {
		t.Errorf("caves touch the water at %v", leaks)
	}
	if holes := findAir(t, w, room, Range{63, 64}); len(holes) > 0 {
		t.Errorf("caves break into the room at %v", holes)
	}
}

func TestRestoreNatureRemovesCavesAndOverhangsOfMountainButKeepsRoom(t *testing.T) {
	area, room := newArea(320, 320, 479, 479), cavity{newArea(396, 396, 403, 403), Range{90, 92}}
	w := newGeneratedWorld(t, voxel.Version24, area)
	applyOperation(t, w, newLandform(landscape.Mountains, 160, 2), area, Options{})
	applyOperation(t, w, RestoreNature{}, area, Options{})
	if remainingChanges, _ := sumChanges(t, w); remainingChanges.BuiltCount+remainingChanges.DugCount > 0 {
		t.Errorf("%+v is left", remainingChanges)
	}
	w.Undo()
	applyOperation(t, w, Fill{Heights: room.heights}, room.area, Options{})
	applyOperation(t, w, RestoreNature{}, area, Options{})
	if groundY := worldtest.GetGroundY(t, w, room.area.Center()); groundY <= room.heights.High {
		t.Errorf("the ground above the room is at y=%d", groundY)
	}
}

func TestFinishedTerrainIsIndependentOfCoreCount(t *testing.T) {
	var digests []string
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, coreCount := range []int{1, 7} {
		runtime.GOMAXPROCS(coreCount)
		w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24})
		applyOperation(t, w, newLandform(landscape.Mountains, 140, 3), newArea(-70, -70, 69, 69), Options{})
		digests = append(digests, worldtest.ComputeDigest(t, w))
	}
	if digests[0] != digests[1] {
		t.Errorf("the digests differ: %q", digests)
	}
}
