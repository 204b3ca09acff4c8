package tools

import (
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/exchange/heightmap"
	"terrace/voxel"
	"terrace/world"
)

// readHeightProfile returns the ground heights along z = 24, for x from minX to maxX.
func readHeightProfile(t *testing.T, w *world.World, minX, maxX int) (heights []int) {
	terrain := worldtest.TakeSnapshot(t, w)
	for x := minX; x <= maxX; x++ {
		heights = append(heights, w.Catalogue().GroundY(terrain.Column(voxel.ColumnPos{X: x, Z: 24})))
	}
	return heights
}

// newCliffWorld returns a world with ground at y = 70 for x <= 23, and at y = 90 beyond.
func newCliffWorld(t *testing.T) *world.World {
	w := newPlainWorld(t, 70, nil)
	applyOperation(t, w, Raise{Offset: 20}, newArea(24, 0, 47, 47))
	return w
}

func applyBrushAt(t *testing.T, w *world.World, op Operation, brush Brush, pos voxel.ColumnPos, repeatCount int) Result {
	stroke, err := NewStroke(t.Context(), w, op, brush, Options{SavedOnly: true})
	worldtest.Must(t, err)
	stroke.MoveTo(pos)
	for range repeatCount {
		stroke.Repeat()
	}
	result, err := stroke.End()
	worldtest.Must(t, err)
	return result
}

var centerColumn = voxel.ColumnPos{X: 24, Z: 24}

func TestSculptingOperationsProduceExpectedProfiles(t *testing.T) {
	w := newCliffWorld(t)
	for _, c := range []struct {
		op       Operation
		options  Options
		expected []int // the ground heights at x = 20 to 27
	}{
		{Smooth{Radius: 2}, Options{}, []int{70, 70, 74, 78, 82, 86, 90, 90}},
		{Flatten{Height: 80, NoFill: true}, Options{}, []int{70, 70, 70, 70, 80, 80, 80, 80}},
		{Flatten{Height: 80, NoCut: true}, Options{}, []int{80, 80, 80, 80, 90, 90, 90, 90}},
		{Ramp{From: centerColumn.Add(-14, 0), To: centerColumn.Add(6, 0)}, Options{}, []int{80, 81, 82, 83, 84, 85, 86, 87}},
		{Raise{Offset: 1}, Options{Mask: Mask{Height: &Range{80, 99}}}, []int{70, 70, 70, 70, 91, 91, 91, 91}},
		{Raise{Offset: 1}, Options{Mask: Mask{Slope: &Range{0, 30}}}, []int{71, 71, 70, 70, 90, 90, 91, 91}},
		{Raise{Offset: 1}, Options{Mask: Mask{Surface: new(voxel.Sand)}}, []int{70, 70, 70, 70, 90, 90, 90, 90}},
		{Raise{Offset: 1}, Options{Mask: Mask{Within: new(SelectChunks([]voxel.ChunkPos{{X: 1, Z: 1}}))}}, []int{71, 71, 71, 71, 91, 91, 91, 91}},
	} {
		c.options.SavedOnly = true
		result := applyOperation(t, w, c.op, voxel.Area{}, c.options)
		if actual := readHeightProfile(t, w, 20, 27); !slices.Equal(actual, c.expected) {
			t.Errorf("%T %+v gives %v", c.op, c.options.Mask, actual)
		}
		if result.ChunkCount > 0 {
			w.Undo()
		}
	}
	applyOperation(t, w, Erode{IterationCount: 10}, voxel.Area{})
	if actual := readHeightProfile(t, w, 10, 37); !slices.IsSorted(actual) || actual[0] != 70 || actual[27] != 90 || actual[14]-actual[13] > 6 {
		t.Errorf("eroded: %v", actual)
	}
	w.Undo()
	applyOperation(t, w, Roughen{Amount: 3, Size: 5}, voxel.Area{})
	if actual := readHeightProfile(t, w, 0, 23); slices.Min(actual) < 67 || slices.Max(actual) > 73 || slices.Max(actual)-slices.Min(actual) < 3 {
		t.Errorf("roughened: %v", actual)
	}
}

func TestStrokeRepeatAccumulatesInOneUndoStep(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	applyBrushAt(t, w, Raise{Offset: 1}, Brush{Radius: 13, Strength: 1, Softness: 1, Falloff: Linear}, centerColumn, 11)
	if actual := readHeightProfile(t, w, 24, 37); actual[0] != 82 || actual[6] != 76 || actual[13] != 70 || len(slices.Compact(slices.Clone(actual))) < 11 {
		t.Errorf("the hill is %v", actual)
	}
	w.Undo()
	if readHeightProfile(t, w, 24, 24)[0] != 70 {
		t.Error("one undo did not revert the stroke")
	}
}

func requireWaterContained(t *testing.T, w *world.World) (cellCount int) {
	t.Helper()
	terrain := worldtest.TakeSnapshot(t, w)
	waterPositions := terrain.FindCells(w.Catalogue().ContainsWater)
	for _, pos := range waterPositions {
		for _, neighbor := range pos.Column().Neighbors() {
			if terrain.Column(neighbor) != nil && terrain.Cell(neighbor.At(pos.Y)) == 0 {
				t.Fatalf("the water at %v is open at the side", pos)
			}
		}
	}
	return len(waterPositions)
}

func TestFloodAndDrainStrokesAffectWholeLake(t *testing.T) {
	w, brush := newPlainWorld(t, 80, nil), Brush{Radius: 2, Strength: 1}
	if result := applyBrushAt(t, w, Flood{}, brush, centerColumn, 0); result.ChunkCount != 0 || !strings.Contains(result.Notes()[0].String(), "no hollow") {
		t.Errorf("on a plain: %v", result.Notes())
	}
	applyOperation(t, w, Flatten{Height: 72}, newArea(10, 10, 29, 29))
	applyOperation(t, w, Flatten{Height: 77}, newArea(30, 20, 47, 20)) // a channel that limits the spill level to 77
	if result := applyBrushAt(t, w, Flood{Level: 79}, brush, centerColumn, 0); result.ChunkCount != 0 || !strings.Contains(result.Notes()[0].String(), "up to height 77") {
		t.Errorf("above the outlet: %v", result.Notes())
	}
	applyBrushAt(t, w, Flood{}, brush, centerColumn, 2)
	if cellCount := requireWaterContained(t, w); cellCount != 20*20*5 {
		t.Errorf("the lake has %d cells", cellCount)
	}
	applyBrushAt(t, w, Drain{Level: 74}, brush, centerColumn, 0)
	if requireWaterContained(t, w) != 20*20*2 {
		t.Error("the lake was not drained to the level")
	}
}

func TestFloodAndDrainBuildBanksOnSelection(t *testing.T) {
	w := newPlainWorld(t, 70, addCoast)
	seaCellCount := requireWaterContained(t, w)
	applyOperation(t, w, Flood{Level: 72}, newArea(20, 20, 29, 29))
	if requireWaterContained(t, w) != seaCellCount+8*8*2 {
		t.Error("the pool is not inside its bank")
	}
	w.Undo()
	applyOperation(t, w, Drain{}, newArea(2, 2, 5, 5))
	if requireWaterContained(t, w) > seaCellCount-16*9 {
		t.Error("draining left the water")
	}
}

func TestClimateUpdatesSnowAndIce(t *testing.T) {
	w := newPlainWorld(t, 70, addCoast)
	before := worldtest.ComputeDigest(t, w)
	applyOperation(t, w, Climate{Temperature: new(0), Snow: true}, voxel.Area{})
	terrain := worldtest.TakeSnapshot(t, w)
	if terrain.Cell(voxel.BlockPos{Y: 64}).ID() != voxel.Ice || terrain.Cell(centerColumn.At(71)).ID() != voxel.Snow || terrain.Cell(centerColumn.At(70)).Data() != 1 {
		t.Error("ice or snow is missing")
	}
	applyOperation(t, w, Climate{Mode: ClimateOffset, Temperature: new(9), Snow: true}, voxel.Area{})
	if worldtest.ComputeDigest(t, w) != before {
		t.Error("warming did not restore the original terrain")
	}
	applyOperation(t, w, Climate{Humidity: new(1)}, newArea(24, 0, 47, 47))
	applyOperation(t, w, Climate{Mode: ClimateSmooth, Humidity: new(2)}, voxel.Area{})
	if worldtest.GetClimate(t, w, centerColumn) != voxel.NewClimate(9, 5) {
		t.Errorf("the smoothed humidity is %d", worldtest.GetClimate(t, w, centerColumn).Humidity())
	}
}

func TestFillReplaceAndCount(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.NewCell(voxel.WoodenStairs, 2)), Heights: Range{71, 72}}, newArea(0, 0, 4, 1))
	applyOperation(t, w, Replace{From: voxel.WoodenStairs.Cell(), To: voxel.NewMix(voxel.CobblestoneStairs.Cell()), Heights: Range{72, 72}}, voxel.Area{})
	applyOperation(t, w, PaintSurface{Block: voxel.NewMix(voxel.Sand.Cell()), Depth: 1}, newArea(0, 0, 9, 1))
	counts, err := Count(t.Context(), w, SelectChunks([]voxel.ChunkPos{{}}), Range{70, 99}, nil)
	worldtest.Must(t, err)
	actual := map[string]int64{}
	for _, c := range counts {
		actual[c.Block.Name] = c.Count
	}
	if actual["wooden_stairs"] != 10 || actual["cobblestone_stairs"] != 10 || actual["sand"] != 10 || actual["grass"] != 246 {
		t.Errorf("counted %v", actual)
	}
	if stairs := worldtest.TakeSnapshot(t, w).Cell(voxel.BlockPos{Y: 72}); stairs.Data() != 2 {
		t.Error("the replaced stairs have different orientation data")
	}

}

func TestSelectionShapesAndSetOperations(t *testing.T) {
	square, _ := SelectArea(newArea(-10, -10, 9, 9))
	corner, _ := SelectArea(newArea(0, 0, 19, 19))
	triangle, _ := SelectPolygon([]voxel.ColumnPos{{}, {X: 20}, {Z: 20}})
	line, _ := SelectPath([]voxel.ColumnPos{{}, {X: 10}}, Brush{Radius: 2, Shape: Square})
	actual := []int{square.Union(corner).Count(), square.Subtract(corner).Count(), square.SnapToChunks().Count(), triangle.Count(), line.Count()}
	if !slices.Equal(actual, []int{700, 300, 1024, 231, 39}) || square.Subtract(corner).Contains(voxel.ColumnPos{}) || corner.Subtract(square).Bounds() != corner.Bounds() {
		t.Errorf("sizes %v", actual)
	}
}

func TestMapExportImportRoundTrip(t *testing.T) {
	w := worldtest.OpenSample(t, "woodford.scworld")
	bounds, dir := voxel.ComputeBounds(w.Chunks()), t.TempDir()
	for q := GroundHeight; q <= Humidity; q++ {
		img, err := ExportMap(t.Context(), w.PredictedView(), q, bounds, nil)
		worldtest.Must(t, err)
		for name, bitDepth := range map[string]int{"a.png": 8, "b.png": 16, "a.tif": 8, "b.TIFF": 16} {
			worldtest.Must(t, heightmap.Write(filepath.Join(dir, name), true, img, bitDepth))
			file, err := heightmap.Read(filepath.Join(dir, name))
			worldtest.Must(t, err)
			img := file.Image()
			if _, is16Bit := img.(*image.Gray16); is16Bit != (bitDepth == 16) {
				t.Errorf("%s is a %T", name, img)
			}
			if result := applyOperation(t, w, ImportMap{Quantity: q, Image: img, Area: bounds, Values: q.FullRange()}, bounds, Options{}); result.ChunkCount != 0 {
				t.Errorf("quantity %d through %s: %s", q, name, result.Summary())
			}
		}
	}
	gradientImage := &image.Gray{Pix: []byte{0, 255}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}
	w = newPlainWorld(t, 70, nil)
	applyOperation(t, w, ImportMap{Image: gradientImage, Area: newArea(0, 24, 3, 24), Values: Range{70, 90}}, voxel.Area{})
	if actual := readHeightProfile(t, w, 0, 4); !slices.Equal(actual, []int{70, 75, 85, 90, 70}) {
		t.Errorf("the stretched image gives the heights %v", actual)
	}
}

func TestFlattenRemovesOverhangIce(t *testing.T) {
	peakArea := newArea(900, 1080, 1010, 1180) // with seed 3, this area has a peak with overhangs
	worldtest.SetTempHome(t)
	w, err := NewWorld(t.Context(), NewWorldOptions{Name: "Peak", Version: voxel.Version22, Seed: 3, Area: peakArea}, nil)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, w.Close()) }()
	countFloating := func() int {
		terrain := worldtest.TakeSnapshot(t, w)
		iceAndSnowPositions := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Ice || cell.ID() == voxel.Snow })
		return len(slices.DeleteFunc(iceAndSnowPositions, func(pos voxel.BlockPos) bool {
			return terrain.Cell(pos.Add(0, -1, 0)) != 0 || !peakArea.Contains(pos.Column())
		}))
	}
	floatingCountBefore := countFloating()
	applyOperation(t, w, Flatten{Height: 80}, peakArea)
	if floatingCountAfter := countFloating(); floatingCountBefore == 0 || floatingCountAfter > 0 {
		t.Errorf("%d blocks of ice and snow had air under them, and now %d have", floatingCountBefore, floatingCountAfter)
	}
}
