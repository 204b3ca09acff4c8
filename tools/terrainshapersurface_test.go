package tools

import (
	"image"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// findOpenSea returns an area of the given size that is under the ocean of w.
func findOpenSea(t *testing.T, w *world.World, size int) voxel.Area {
	for i := range 100 {
		corner := voxel.ColumnPos{X: -16 * i, Z: -16 * i}
		if w.Prediction().Generator.ShoreDistance(corner) < -30 {
			return newArea(corner.X-size, corner.Z-size, corner.X-1, corner.Z-1)
		}
	}
	t.Fatal("the world has no ocean")
	return voxel.Area{}
}

// countSurfaceBlocks returns the number of columns of area by the block at offset above the ground.
func countSurfaceBlocks(t *testing.T, w *world.World, area voxel.Area, offset int) map[voxel.ID]int {
	terrain, counts := worldtest.TakeSnapshot(t, w), map[voxel.ID]int{}
	for pos := range area.Columns() {
		if column := terrain.Column(pos); column != nil {
			counts[column[w.Catalogue().GroundY(column)+offset].ID()]++
		}
	}
	return counts
}

func TestIslandHasBeachAndVegetationAndFlattensToEvenMeadow(t *testing.T) {
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24})
	area := findOpenSea(t, w, 200)
	applyOperation(t, w, Climate{Temperature: new(10), Humidity: new(13)}, area, Options{})
	applyOperation(t, w, newLandform(landscape.Island, 80, 5), area, Options{})
	tops, plants := countSurfaceBlocks(t, w, area, 0), countSurfaceBlocks(t, w, area, 1)
	trunkCount := plants[voxel.OakWood] + plants[voxel.BirchWood] + plants[voxel.PoplarWood]
	if tops[voxel.Sand] < 2000 || tops[voxel.Grass] < 2000 || trunkCount < 20 || plants[voxel.TallGrass] < 200 || plants[voxel.RedFlower] < 10 || plants[voxel.Seagrass] < 10 {
		t.Errorf("the island has the top blocks %v and the plants %v", tops, plants)
	}
	siteArea := newArea(area.Center().X-26, area.Center().Z-70, area.Center().X+25, area.Center().Z+10)
	applyOperation(t, w, Flatten{Height: 66, TerrainOptions: TerrainOptions{NaturalCover: true}}, siteArea, Options{})
	if tops, plants := countSurfaceBlocks(t, w, siteArea, 0), countSurfaceBlocks(t, w, siteArea, 1); tops[voxel.Grass] != siteArea.Width*siteArea.Depth || len(plants) != 1 {
		t.Errorf("the site has the top blocks %v and the plants %v", tops, plants)
	}
}

func TestFlattenKeepsPaintedPathAtItsHeight(t *testing.T) {
	w, path := newTemperateFlatWorld(t), newArea(0, 4, 15, 5)
	applyOperation(t, w, PaintSurface{Block: voxel.NewMix(voxel.Gravel.Cell()), Depth: 1}, path, Options{})
	applyOperation(t, w, Flatten{Height: 64, TerrainOptions: TerrainOptions{NaturalCover: true}}, newArea(0, 0, 15, 15), Options{})
	if tops := countSurfaceBlocks(t, w, path, 0); tops[voxel.Gravel] != 32 {
		t.Errorf("the path has the top blocks %v", tops)
	}
}

func TestPreviewHasHeightsAndSurfaceOfResult(t *testing.T) {
	for name, c := range map[string]struct {
		kind                  landscape.Kind
		temperature, humidity int
		expectedID            voxel.ID
	}{
		"a desert island":  {landscape.Island, 14, 5, voxel.Sand},
		"a cold mountain":  {landscape.Mountains, 2, 12, voxel.Grass},
		"a forest volcano": {landscape.Volcano, 10, 12, voxel.Basalt},
	} {
		w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24})
		area := findOpenSea(t, w, 160)
		applyOperation(t, w, Climate{Temperature: &c.temperature, Humidity: &c.humidity}, area, Options{})
		selection, err := SelectArea(area)
		worldtest.Must(t, err)
		op := Landform{Kind: c.kind, FitsArea: true, TerrainOptions: naturalOptions}
		plan, err := PreviewPlan(t.Context(), w, op, selection, Options{})
		worldtest.Must(t, err)
		applyOperation(t, w, op, area, Options{})
		terrain := worldtest.TakeSnapshot(t, w)
		var columnCount, mismatchCount, expectedCount int
		for pos, planned := range plan.Columns() {
			column := terrain.Column(pos)
			columnCount++
			// The preview omits pockets at the surface, and the dirt under trunks.
			if w.Catalogue().GroundY(column) != int(planned.GroundY) || column[planned.GroundY].ID() != planned.Surface.TopID {
				mismatchCount++
			}
			if planned.Surface.TopID == c.expectedID {
				expectedCount++
			}
		}
		if mismatchCount > columnCount/100 || expectedCount < columnCount/10 {
			t.Errorf("%s: of %d columns, %d differ from the preview and %d have block %d", name, columnCount, mismatchCount, expectedCount, c.expectedID)
		}
	}
}

func TestHeightmapGetsOresAndVegetationAtExactHeights(t *testing.T) {
	w, area := newTemperateFlatWorld(t), newArea(0, 0, 127, 127)
	img := image.NewGray(image.Rect(0, 0, 2, 1))
	img.Pix[1] = 255
	op := ImportMap{Image: img, Area: area, Values: Range{70, 95}, TerrainOptions: naturalOptions}
	applyOperation(t, w, op, area, Options{})
	terrain := worldtest.TakeSnapshot(t, w)
	var histogram blockHistogram
	for pos := range area.Columns() {
		histogram.addColumn(w.Catalogue(), terrain.Column(pos), 65, 95)
		if expectedY, _ := op.SampleValue(pos); w.Catalogue().GroundY(terrain.Column(pos)) != expectedY {
			t.Fatalf("the ground at %v is not at y=%d", pos, expectedY)
		}
	}
	plants := countSurfaceBlocks(t, w, area, 1)
	if histogram.counts[voxel.CoalOre] < 50 || histogram.counts[voxel.Air] < 50 || plants[voxel.TallGrass] < 500 || len(findTrunks(terrain, w.Catalogue())) < 10 {
		t.Errorf("%d cells of coal, %d of caves, and the plants %v", histogram.counts[voxel.CoalOre], histogram.counts[voxel.Air], plants)
	}
}
