package tools

import (
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/world"
)

var plainArea = newArea(0, 0, 47, 47)

func getPlantKind(name string) PlantKind {
	return PlantKinds()[slices.IndexFunc(PlantKinds(), func(kind PlantKind) bool { return kind.Name == name })]
}

// findPlants returns the lowest small plant above the ground of each column of area that has one. It fails the test
// if a plant is unsupported.
func findPlants(t *testing.T, w *world.World, area voxel.Area) map[voxel.ColumnPos]voxel.ID {
	t.Helper()
	tx := w.Begin("Query plants")
	defer tx.Rollback()
	plants, blocks := map[voxel.ColumnPos]voxel.ID{}, w.Catalogue()
	for pos := range area.Columns() {
		for y, groundY := tx.Runs(pos).TopY(), tx.GroundY(pos); y > groundY; y-- {
			cell := tx.Cell(pos.At(y))
			if !isSmallPlant(blocks, cell) {
				continue
			}
			plants[pos] = cell.ID()
			if !(placement.Checker{Blocks: blocks, Cell: tx.Cell}).IsSupported(pos.At(y), cell) {
				t.Fatalf("block %d at %v is unsupported", cell.ID(), pos.At(y))
			}
		}
	}
	return plants
}

// addCoastAndDesert is addCoast, with a desert at x >= 32.
func addCoastAndDesert(pos voxel.ColumnPos, column *voxel.Column) {
	addCoast(pos, column)
	if pos.X >= 32 {
		column.Fill(67, 70, voxel.Sand.Cell())
	}
}

func TestAddPlantsPlacesEachKindOnlyInItsHabitat(t *testing.T) {
	sea, meadow, desert := newArea(0, 0, 7, 47), newArea(8, 0, 31, 47), newArea(32, 0, 47, 47)
	habitats := map[string]voxel.Area{
		"cactus": desert, "dry_bush": meadow.Union(desert), "sea_life": sea, "kelp": sea, "seagrass": sea, "sea_urchin": sea, "starfish": sea,
	}
	w := newPlainWorld(t, 70, addCoastAndDesert)
	emptyDigest := worldtest.ComputeDigest(t, w)
	for _, kind := range PlantKinds()[1:] {
		habitat, found := habitats[kind.Name]
		if !found {
			habitat = meadow
		}
		result := applyOperation(t, w, AddPlants{kind, 50}, plainArea)
		plants, ids := findPlants(t, w, plainArea), map[voxel.ID]bool{}
		for pos, id := range plants {
			ids[id] = true
			if !habitat.Contains(pos) || !kind.includes(id) {
				t.Fatalf("%s: block %d at %v", kind.Name, id, pos)
			}
		}
		ratio := float64(len(plants)) / (kind.maxCoverage / 2 * float64(habitat.Width*habitat.Depth))
		if ratio < 0.85 || ratio > 1.15 || len(ids) != len(kind.cells) || result.ColumnCount != len(plants) || len(result.Notes()) > 0 {
			t.Errorf("%s: %d plants (%.2f of the expected count) of %d blocks; %v %v", kind.Name, len(plants), ratio, len(ids), result.Summary(), result.Notes())
		}
		applyOperation(t, w, ClearPlants{kind}, plainArea)
		if worldtest.ComputeDigest(t, w) != emptyDigest {
			t.Fatalf("%s: ClearPlants did not restore the terrain", kind.Name)
		}
	}
}

func TestAddPlantsRestoresGeneratedDensity(t *testing.T) {
	area := newArea(-176, 64, -81, 127) // a coast with forest
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, Seed: 12345, Area: area})
	generated := findPlants(t, w, area)
	applyOperation(t, w, ClearPlants{}, area)
	applyOperation(t, w, AddPlants{Density: naturalPlantDensity}, area)
	restored, equalCount := findPlants(t, w, area), 0
	for pos, id := range restored {
		if generated[pos] == id {
			equalCount++
		}
	}
	if len(generated) < 500 || equalCount < len(generated)*3/4 || len(restored) > len(generated)*11/10 {
		t.Errorf("%d plants were generated and %d restored, of which %d are equal", len(generated), len(restored), equalCount)
	}
}

func TestAddPlantsDoesNotAccumulate(t *testing.T) {
	for _, op := range []AddPlants{{Density: 50}, {getPlantKind("flowers"), 40}, {getPlantKind("cactus"), 80}} {
		expected, w := newPlainWorld(t, 70, addCoastAndDesert), newPlainWorld(t, 70, addCoastAndDesert)
		applyOperation(t, expected, op, plainArea)
		for range 2 {
			applyBrushAt(t, w, op, Brush{Radius: 13, Strength: 1, Softness: 0.5}, voxel.ColumnPos{X: 27, Z: 21}, 1)
			applyOperation(t, w, op, newArea(3, 5, 36, 18))
		}
		applyOperation(t, w, op, plainArea)
		if worldtest.ComputeDigest(t, w) != worldtest.ComputeDigest(t, expected) {
			t.Errorf("%q: overlapping edits differ from one edit", op.Kind.Name)
		}
		if result := applyOperation(t, w, op, plainArea); result.ChunkCount > 0 || len(result.Notes()) > 0 {
			t.Errorf("%q, repeated: %v %v", op.Kind.Name, result.Summary(), result.Notes())
		}
	}
}

func TestAddPlantsCountsExistingPlants(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if pos.X%4 == 0 {
			column[71] = voxel.TallGrass.Cell()
		}
	})
	applyOperation(t, w, AddPlants{getPlantKind("grass"), 50}, plainArea)
	if count := len(findPlants(t, w, plainArea)); count != 48*48/2 {
		t.Errorf("%d plants, expected %d", count, 48*48/2)
	}
}

func TestAddPlantsAvoidsBuilds(t *testing.T) {
	roof := newArea(20, 20, 26, 26)
	for name, expectedClearance := range map[string]int{"grass": 0, "pumpkins": 2} {
		w := newPlainWorld(t, 70, nil)
		applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: Range{74, 74}}, roof)
		applyOperation(t, w, AddPlants{getPlantKind(name), 100}, plainArea)
		clearArea := roof.Expand(expectedClearance)
		if inner, outer := len(findPlants(t, w, clearArea)), len(findPlants(t, w, clearArea.Expand(1))); inner > 0 || outer == 0 {
			t.Errorf("%s: %d plants within %d blocks of the roof, and %d just beyond", name, inner, expectedClearance, outer)
		}
	}
}

func TestAddPlantsExplainsMissingHabitat(t *testing.T) {
	w := newPlainWorld(t, 70, addCoastAndDesert)
	meadow, desert := newArea(10, 0, 20, 20), newArea(35, 0, 45, 20)
	for _, c := range []struct {
		kind     string
		area     voxel.Area
		expected string
	}{{"cactus", meadow, "dry sand"}, {"kelp", meadow, "under still water"}, {"sea_life", desert, "still water"}, {"rye", desert, "grass or dirt"}} {
		result := applyOperation(t, w, AddPlants{getPlantKind(c.kind), 100}, c.area)
		if notes := result.Notes(); result.ChunkCount > 0 || len(notes) != 1 || !strings.Contains(notes[0].String(), c.expected) {
			t.Errorf("%s: %v %q, expected a note with %q", c.kind, result.Summary(), notes, c.expected)
		}
	}
}

func TestAddPlantsSkipsWaterWithOpenSide(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if newArea(20, 20, 24, 24).Contains(pos) {
			column[70] = voxel.Dirt.Cell()
			column.Fill(71, 74, voxel.Water.Cell())
		}
	})
	result := applyOperation(t, w, AddPlants{getPlantKind("kelp"), 100}, plainArea)
	if result.ColumnCount != 3*3 || len(result.Notes()) > 0 {
		t.Errorf("%v %v, expected 9 plants and no bank", result.Summary(), result.Notes())
	}
}
