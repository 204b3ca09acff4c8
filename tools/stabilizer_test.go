package tools

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// findLeak returns a source cell in area that has neither a full block nor its own fluid beside or under it.
func findLeak(t *testing.T, w *world.World, area voxel.Area) (leak voxel.BlockPos, found bool) {
	terrain, blocks := worldtest.TakeSnapshot(t, w), w.Catalogue()
	for _, pos := range terrain.FindCells(func(cell voxel.Cell) bool { return isFluid(blocks, cell) }) {
		for direction := range voxel.DirectionCount {
			neighbor := pos.Step(direction, 1)
			if direction == voxel.Up || !area.Contains(pos.Column()) || terrain.Column(neighbor.Column()) == nil || pos.Y <= 64 {
				continue
			}
			cell := terrain.Cell(neighbor)
			if blocks.Block(cell.ID()).Transparent && cell.ID() != voxel.Ice && blocks.FluidID(cell) != blocks.FluidID(terrain.Cell(pos)) {
				return pos, true
			}
		}
	}
	return leak, false
}

func requireNoLeak(t *testing.T, w *world.World, area voxel.Area, result Result) {
	t.Helper()
	if pos, found := findLeak(t, w, area.Expand(2)); found || len(result.Stats.LossColumns) > 0 {
		t.Errorf("the fluid at %v is open, or there is a warning: %q", pos, result.Notes())
	}
}

func TestFloodInForestOrOverCaveDoesNotLeak(t *testing.T) {
	area := newArea(-115, 55, -80, 90)
	w := newGeneratedWorld(t, voxel.Version24, area.Expand(16))
	result := applyOperation(t, w, Flood{Level: 70}, area)
	requireNoLeak(t, w, area, result)
	if result.Stats.AddedWaterCount < 1000 {
		t.Errorf("added water = %d cells", result.Stats.AddedWaterCount)
	}

	w = newFlatWorld(t, cavity{newArea(10, 10, 30, 30), Range{55, 64}}, cavity{newArea(31, 20, 50, 22), Range{55, 57}})
	applyBrushAt(t, w, Flood{Level: 63}, Brush{Radius: 2, Strength: 1}, voxel.ColumnPos{X: 20, Z: 20}, 0)
	terrain := worldtest.TakeSnapshot(t, w)
	for pos := range newArea(30, 20, 30, 22).Columns() {
		if terrain.Cell(pos.At(56)).ID() == voxel.Water && terrain.Cell(pos.Add(1, 0).At(56)) == 0 || terrain.Cell(pos.Add(-1, 0).At(56)).ID() != voxel.Water {
			t.Errorf("at %v the lake is missing or open to the cave", pos)
		}
	}
}

func TestBankOfFloodSlopesAndStaysInSelection(t *testing.T) {
	w, area := newFlatWorld(t), newArea(4, 4, 55, 55)
	result := applyOperation(t, w, Flood{Level: 68}, area)
	requireNoLeak(t, w, area, result)
	heights := readGroundHeights(t, w, area.Expand(1))
	for pos := range area.Columns() {
		if step := heights[pos] - heights[pos.Add(-1, 0)]; step > 2 {
			t.Fatalf("the ground rises by %d at %v", step, pos)
		}
	}
	if result.Stats.OutsideCellCount > 0 {
		t.Errorf("%d cells changed outside the selection", result.Stats.OutsideCellCount)
	}
}

func TestCuttingThroughLakeOrCraterLeavesBank(t *testing.T) {
	area := newArea(0, 0, 111, 111)
	for name, first := range map[string]Operation{"lake": Flood{Level: 68}, "crater": newLandform(landscape.Volcano, 90, 1)} {
		for _, second := range []Operation{RestoreNature{}, Flatten{Height: 65}, Drain{Level: 64}, Raise{Offset: -4}} {
			t.Run(name+"/"+second.Name(), func(t *testing.T) {
				w := newFlatWorld(t)
				findFluid := func() []voxel.BlockPos {
					return worldtest.TakeSnapshot(t, w).FindCells(func(cell voxel.Cell) bool { return isFluid(w.Catalogue(), cell) })
				}
				applyOperation(t, w, first, area, Options{})
				minX := slices.MinFunc(findFluid(), func(a, b voxel.BlockPos) int { return a.X - b.X }).X
				requireNoLeak(t, w, area, applyOperation(t, w, second, newArea(0, 0, minX+1, 111)))
				if len(findFluid()) == 0 {
					t.Error("no fluid is left")
				}
			})
		}
	}
}

func TestResetChunkBesideLakeLeavesBank(t *testing.T) {
	w, area := newFlatWorld(t), newArea(4, 4, 55, 55)
	applyOperation(t, w, Flood{Level: 68}, area)
	removed := voxel.ChunkPos{X: 1, Z: 1}
	result, err := Reset(t.Context(), w, []voxel.ChunkPos{removed}, nil)
	worldtest.Must(t, err)
	applyOperation(t, w, Generate{}, removed.Area(), Options{})
	requireNoLeak(t, w, area, result)
}

func TestExplicitlyUnstableBlocksAreWrittenAndReported(t *testing.T) {
	area := newArea(4, 4, 5, 5)
	for expected, op := range map[string]Fill{
		"no wall holds it in: water":        {Block: voxel.NewMix(voxel.Water.Cell()), Heights: Range{65, 66}},
		"can fall in the game: sand × 4":    {Block: voxel.NewMix(voxel.Sand.Cell()), Heights: Range{70, 71}},
		"unless a block covers it: ice × 4": {Block: voxel.NewMix(voxel.Ice.Cell()), Heights: Range{65, 66}},
		"a coal block: fire × 4":            {Block: voxel.NewMix(voxel.Fire.Cell()), Heights: Range{65, 65}},
	} {
		w := newSmallFlatWorld(t)
		result := applyOperation(t, w, op, area)
		if notes := fmt.Sprint(result.Notes()); !strings.Contains(notes, expected) || result.WarningColumns.Count() != 4 {
			t.Errorf("%s: notes = %s, marked columns = %d", expected, notes, result.WarningColumns.Count())
		}
		if expectedCount := 4 * (op.Heights.High - op.Heights.Low + 1); result.Stats.CellCount != expectedCount {
			t.Errorf("%s: %d cells changed, expected %d", expected, result.Stats.CellCount, expectedCount)
		}
	}
	w := newSmallFlatWorld(t)
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Fire.Cell()), Heights: Range{65, 65}}, area)
	if result := applyOperation(t, w, Fill{Heights: Range{64, 64}}, area); result.WarningColumns.Count() != 4 {
		t.Errorf("clearing under a fire marked %d columns: %q", result.WarningColumns.Count(), result.Notes())
	}
}

func TestWarmerClimateWarnsOnlyOfIceThatWouldSpill(t *testing.T) {
	w, cold, warm := newSmallFlatWorld(t), Climate{Temperature: new(0), Snow: true}, Climate{Temperature: new(15)}
	area := newArea(0, 0, 31, 31)
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Water.Cell()), Heights: Range{63, 64}}, newArea(20, 20, 25, 25))
	applyOperation(t, w, cold, area)
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Ice.Cell()), Heights: Range{65, 65}}, newArea(4, 4, 5, 5))
	result := applyOperation(t, w, warm, area)
	if result.Stats.CellCount > 0 || result.WarningColumns.Bounds() != newArea(4, 4, 5, 5) {
		t.Errorf("%d cells changed, and %v is marked", result.Stats.CellCount, result.WarningColumns.Bounds())
	}
}

func TestTerrainToolsSlopeTowardsProtectedHouse(t *testing.T) {
	area, house := newArea(0, 0, 63, 63), newArea(28, 28, 34, 34)
	heightmap := image.NewGray(image.Rect(0, 0, 1, 1))
	for _, op := range []Operation{Raise{Offset: 30}, Flatten{Height: 40}, ImportMap{Image: heightmap, Area: area, Values: Range{120, 120}}, newLandform(landscape.Mountains, 120, 1)} {
		w := newFlatWorld(t)
		applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: Range{65, 68}}, house)
		for range 2 { // a repeated edit must not steepen the slope
			applyOperation(t, w, op, area)
		}
		heights := readGroundHeights(t, w, area)
		for pos := range house.Expand(8).Columns() {
			step := max(heights[pos]-heights[pos.Add(1, 0)], heights[pos.Add(1, 0)]-heights[pos])
			if step > 1 || house.Expand(1).Contains(pos) && heights[pos] != 64 {
				t.Fatalf("%s: the ground at %v is at %d, with a step of %d", op.Name(), pos, heights[pos], step)
			}
		}
		if heights[house.Min.Add(-8, 0)] == 64 && heights[house.Max().Add(8, 0)] == 64 {
			t.Errorf("%s: the ground near the house has not moved", op.Name())
		}
	}
}
