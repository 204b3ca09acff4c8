package tools

import (
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

func newPresetOperation(name string, hasPlants bool) Climate {
	op := Presets()[slices.IndexFunc(Presets(), func(p Preset) bool { return p.Name == name })].Operation()
	op.Snow, op.Soil, op.Plants = true, true, hasPlants
	return op
}

// findDrySand returns the columns of area whose top ground cell is sand that is not under water.
func findDrySand(w *world.World, area voxel.Area) (columns []voxel.ColumnPos) {
	tx := w.Begin("Query sand")
	defer tx.Rollback()
	for pos := range area.Columns() {
		if groundY := tx.GroundY(pos); tx.Cell(pos.At(groundY)).ID() == voxel.Sand && !isWaterOrIce(w.Catalogue(), tx.Cell(pos.At(groundY+1))) {
			columns = append(columns, pos)
		}
	}
	return columns
}

func TestForestPresetKeepsGeneratedBeachAndCoversDesert(t *testing.T) {
	area := newArea(-176, 0, -81, 63)
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, Seed: 12345, Area: area})
	beach := findDrySand(w, area)
	applyOperation(t, w, newPresetOperation("forest", false), area)
	if actual := findDrySand(w, area); len(beach) < 400 || len(actual) < len(beach)*98/100 {
		t.Errorf("%d of %d beach columns remain", len(actual), len(beach))
	}
	applyOperation(t, w, newPresetOperation("desert", false), area)
	desertCount := len(findDrySand(w, area))
	applyOperation(t, w, newPresetOperation("forest", false), area)
	if actual := len(findDrySand(w, area)); desertCount < 2*len(beach) || actual < len(beach)*98/100 || actual > len(beach)*11/10 {
		t.Errorf("sand columns: %d generated, %d in the desert, %d in the forest after it", len(beach), desertCount, actual)
	}
}

func TestForestPresetKeepsBeachOfMadeIsland(t *testing.T) {
	area := newArea(-448, 0, -353, 95) // open sea
	for _, initialPreset := range []string{"plains", "desert"} {
		w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, Seed: 12345, Area: area})
		applyOperation(t, w, newPresetOperation(initialPreset, false), area)
		applyOperation(t, w, newLandform(landscape.Island, 80, 1), area)
		heights := readGroundHeights(t, w, area)
		beach := slices.DeleteFunc(findDrySand(w, area), func(pos voxel.ColumnPos) bool { return heights[pos] > 65 })
		applyOperation(t, w, newPresetOperation("forest", false), area)
		sand := findDrySand(w, area)
		if len(beach) < 100 || len(sand) < len(beach)*9/10 || slices.ContainsFunc(sand, func(pos voxel.ColumnPos) bool { return heights[pos] > 78 }) {
			t.Errorf("%s: %d sand columns, from %d low ones; the summit must have none", initialPreset, len(sand), len(beach))
		}
	}
}

func TestSoftDesertBrushDoesNotCoverSandWithGrass(t *testing.T) {
	w := newPlainWorld(t, 70, func(_ voxel.ColumnPos, column *voxel.Column) { column.Fill(67, 70, voxel.Sand.Cell()) })
	result := applyBrushAt(t, w, newPresetOperation("desert", false), Brush{Radius: 20, Strength: 1, Softness: 1}, centerColumn, 0)
	if result.Stats.CellCount > 0 {
		t.Errorf("%d cells changed", result.Stats.CellCount)
	}
}

func TestWarmPresetThawsUnderTreesAndRefillsShallowPond(t *testing.T) {
	pond := newArea(20, 20, 24, 24)
	addPondAndCanopy := func(pos voxel.ColumnPos, column *voxel.Column) {
		if pond.Contains(pos) {
			column[70] = voxel.Water.Cell()
		}
		if pos.X == 22 {
			column[75] = voxel.OakLeaves.Cell()
		}
	}
	expected := newPlainWorld(t, 70, addPondAndCanopy)
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		addPondAndCanopy(pos, column)
		column[71] = voxel.Snow.Cell()
		if pond.Contains(pos) {
			column[70] = voxel.Ice.Cell()
		}
	})
	applyOperation(t, w, newPresetOperation("jungle", false), plainArea)
	actualTerrain, expectedTerrain := worldtest.TakeSnapshot(t, w), worldtest.TakeSnapshot(t, expected)
	for pos := range plainArea.Columns() {
		for y := 70; y <= 71; y++ {
			if actual := actualTerrain.Cell(pos.At(y)).ID(); actual != expectedTerrain.Cell(pos.At(y)).ID() {
				t.Fatalf("block %d at %v", actual, pos.At(y))
			}
		}
	}
}

func TestColdPresetFreezesOnlyCoastalSea(t *testing.T) {
	area := newArea(-256, 32, -129, 47)
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, Seed: 12345, Area: area})
	applyOperation(t, w, newPresetOperation("tundra", false), area)
	terrain, counts := worldtest.TakeSnapshot(t, w), map[voxel.ID]int{}
	for pos := range area.Columns() {
		if terrain.Cell(pos.At(64)).ID() == voxel.Ice {
			counts[terrain.Cell(pos.At(65)).ID()]++
		}
	}
	if id := terrain.Cell(area.Min.At(64)).ID(); id != voxel.Water || counts[voxel.Air] == 0 || counts[voxel.Snow] < 5*counts[voxel.Air] {
		t.Errorf("the open sea has block %d; blocks on ice: %v", id, counts)
	}
}

func TestPresetWithPlantsReplacesUnsuitedPlantsAndKeepsPaving(t *testing.T) {
	w, paving := newPlainWorld(t, 70, nil), newArea(0, 46, 47, 47)
	applyOperation(t, w, PaintSurface{Block: voxel.NewMix(voxel.Cobblestone.Cell()), Depth: 1}, paving)
	applyOperation(t, w, AddPlants{getPlantKind("pumpkins"), 50}, plainArea)
	for _, c := range []struct {
		preset  string
		allowed []voxel.ID // the first is required
	}{
		{"tundra", []voxel.ID{voxel.DryBush, voxel.LargeDryBush}},
		{"desert", []voxel.ID{voxel.Cactus, voxel.DryBush, voxel.LargeDryBush}},
		{"plains", []voxel.ID{voxel.TallGrass, voxel.RedFlower, voxel.PurpleFlower, voxel.WhiteFlower, voxel.Rye, voxel.Cotton}},
	} {
		applyOperation(t, w, newPresetOperation(c.preset, true), plainArea)
		hasRequiredPlant := false
		for pos, id := range findPlants(t, w, plainArea) {
			hasRequiredPlant = hasRequiredPlant || id == c.allowed[0]
			if !slices.Contains(c.allowed, id) {
				t.Fatalf("%s: block %d at %v", c.preset, id, pos)
			}
		}
		if !hasRequiredPlant || worldtest.TakeSnapshot(t, w).Cell(paving.Min.At(70)).ID() != voxel.Cobblestone {
			t.Errorf("%s: block %d or the paving is missing", c.preset, c.allowed[0])
		}
		if result := applyOperation(t, w, newPresetOperation(c.preset, true), plainArea); result.ChunkCount > 0 {
			t.Errorf("%s, repeated: %v", c.preset, result.Summary())
		}
	}
}
