package tools

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
)

func saveAndReopen(t *testing.T, w *world.World) *world.World {
	path := filepath.Join(t.TempDir(), "saved")
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	reopenedWorld := worldtest.Open(t, path, true)
	requireValidWorld(t, reopenedWorld)
	return reopenedWorld
}

func requireLevel(t *testing.T, terrain worldtest.Terrain, blocks *voxel.Catalogue, area voxel.Area, height int) {
	t.Helper()
	for pos := range area.Columns() {
		if column := terrain.Column(pos); column == nil || blocks.GroundY(column) != height || column[0].ID() != voxel.Bedrock {
			t.Fatalf("column %v is missing or not at %d", pos, height)
		}
	}
}

func TestFlattenCreatesChunksInEmptyWorld(t *testing.T) {
	w := worldtest.OpenSample(t, "world4-empty")
	siteArea := newArea(-100, -100, 99, 99)
	if result := applyOperation(t, w, Flatten{Height: 80}, siteArea, Options{}); result.CreatedChunkCount != 14*14 {
		t.Errorf("created %d chunks", result.CreatedChunkCount)
	}
	w.Undo()
	if len(w.Chunks()) != 0 || w.IsModified() {
		t.Error("undo did not remove the created chunks")
	}
	w.Redo()
	savedWorld := saveAndReopen(t, w)
	requireLevel(t, worldtest.TakeSnapshot(t, savedWorld), w.Catalogue(), siteArea, 80)
	if player := savedWorld.Info().Players[0]; player.Y != 81 {
		t.Errorf("the player is at height %v", player.Y)
	}
}

// measureMeanBorderStep returns the mean ground height difference across the borders between oldChunks and the
// other chunks of w. It ignores the columns in excludedArea.
func measureMeanBorderStep(t *testing.T, w *world.World, oldChunks []voxel.ChunkPos, excludedArea voxel.Area) float64 {
	terrain, sum, count := worldtest.TakeSnapshot(t, w), 0.0, 0.0
	for chunk := range terrain {
		if slices.Contains(oldChunks, chunk) {
			continue
		}
		for pos := range chunk.Area().Columns() {
			for _, neighbor := range pos.Neighbors() {
				if slices.Contains(oldChunks, neighbor.Chunk()) && !excludedArea.Contains(pos) && !excludedArea.Contains(neighbor) {
					sum, count = sum+math.Abs(float64(w.Catalogue().GroundY(terrain.Column(pos))-w.Catalogue().GroundY(terrain.Column(neighbor)))), count+1
				}
			}
		}
	}
	t.Logf("mean step %.2f over %.0f columns", sum/count, count)
	if count < 40 {
		t.Fatal("fewer than 40 border columns were sampled")
	}
	return sum / count
}

func TestFlattenAcrossUnsavedChunksIsLevelAndContinuous(t *testing.T) {
	w := worldtest.OpenSample(t, "punemiau.scworld")
	oldChunks, siteArea := w.Chunks(), newArea(2308, 5940, 2521, 6089)
	result := applyOperation(t, w, Flatten{Height: 67}, siteArea, Options{})
	t.Logf("%d of %d chunks were unsaved", result.CreatedChunkCount, siteArea.ChunkCount())
	if int64(result.CreatedChunkCount) < siteArea.ChunkCount()*2/3 {
		t.Error("fewer than two thirds of the chunks were unsaved")
	}
	savedWorld := saveAndReopen(t, w)
	requireLevel(t, worldtest.TakeSnapshot(t, savedWorld), w.Catalogue(), siteArea, 67)
	if measureMeanBorderStep(t, savedWorld, oldChunks, siteArea) >= 1 {
		t.Error("the mean height step at the border is at least 1")
	}
}

func TestGenerateBlendsWithTerrainOfUnknownGenerator(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version22, 3)
	if prediction := w.Prediction(); prediction.Generator != nil || prediction.Notice().String() == "" {
		t.Fatalf("the generator is trusted for synthetic terrain: %+v", prediction)
	}
	oldChunks := w.Chunks()
	applyOperation(t, w, Generate{}, newArea(-70, -70, 69, 69), Options{})
	if measureMeanBorderStep(t, w, oldChunks, voxel.Area{}) >= 1 {
		t.Error("the mean height step at the border is at least 1")
	}
}

func TestNoOpCreatesNoChunksAndGenerateKeepsSavedChunks(t *testing.T) {
	w := worldtest.OpenSample(t, "woodford.scworld")
	before := worldtest.TakeSnapshot(t, w)
	if result := applyOperation(t, w, Replace{From: voxel.Bricks.Cell(), Heights: WorldHeightRange(w)}, newArea(200, 200, 260, 260), Options{}); result.ChunkCount != 0 || w.IsModified() {
		t.Errorf("a tool that changed nothing created %d chunks", result.ChunkCount)
	}
	applyOperation(t, w, Generate{OmitVegetation: true}, voxel.ComputeBounds(w.Chunks()), Options{})
	after := worldtest.TakeSnapshot(t, w)
	for pos, chunk := range before {
		if *after[pos] != *chunk {
			t.Errorf("saved chunk %v changed", pos)
		}
		delete(after, pos)
	}
	if treeCells := after.FindCells(newTreePredicate(w.Catalogue())); len(after) != 12*13-78 || len(treeCells) > 0 {
		t.Errorf("%d new chunks, with %d cells of trees", len(after), len(treeCells))
	}
}

func TestResetRemovesChunksWithTheirEntries(t *testing.T) {
	w := worldtest.OpenSample(t, "punemiau.scworld")
	originalDigest := worldtest.ComputeDigest(t, w)
	house, _ := SelectArea(newArea(2420, 5850, 2450, 5880))
	insideChunks := ListResetChunks(w, house, false)
	if outsideChunks := ListResetChunks(w, house, true); len(insideChunks) != 9 || len(outsideChunks) != 228-9 {
		t.Fatalf("%d inside, %d outside", len(insideChunks), len(outsideChunks))
	}
	builtChunks, err := FindBuiltChunks(t.Context(), w, insideChunks, nil)
	worldtest.Must(t, err)
	for chestPos := range w.Details() {
		if !slices.Contains(builtChunks, chestPos.Column().Chunk()) || len(builtChunks) == len(insideChunks) {
			t.Errorf("the built chunks are %v, with a container at %v", builtChunks, chestPos)
		}
	}
	_, err = Reset(t.Context(), w, insideChunks, nil)
	worldtest.Must(t, err)
	if savedWorld := saveAndReopen(t, w); len(savedWorld.Chunks()) != 228-9 || len(savedWorld.Details()) != 0 {
		t.Errorf("%d chunks and these containers are left: %v", len(savedWorld.Chunks()), savedWorld.Details())
	}
	w.Undo()
	if worldtest.ComputeDigest(t, w) != originalDigest || len(w.Details()) < 3 {
		t.Error("undo did not restore the chunks and their containers")
	}
}

func TestNewWorldsHaveGroundUnderTheSpawn(t *testing.T) {
	worldtest.SetTempHome(t)
	for _, version := range worldtest.Versions {
		for terrainKind, expected := range map[TerrainKind]voxel.ID{GeneratedTerrain: 0, FlatTerrain: voxel.Sand, VoidTerrain: voxel.Granite} {
			w, err := NewWorld(t.Context(), NewWorldOptions{Name: "New", Version: version, TerrainKind: terrainKind, Seed: 7, Size: 32, Ground: voxel.Sand, Level: 40, Climate: voxel.NewClimate(3, 14)}, nil)
			worldtest.Must(t, err)
			savedWorld := saveAndReopen(t, w)
			worldtest.Must(t, w.Close())
			spawn, terrain := savedWorld.Info().Spawns[0], worldtest.TakeSnapshot(t, savedWorld)
			basePos := Point{spawn.X, spawn.Z}.Column().At(int(spawn.Y))
			cellBelow := terrain.Cell(basePos.Add(0, -1, 0))
			if !savedWorld.Catalogue().IsGround(cellBelow) || terrain.Cell(basePos) != 0 || expected != 0 && (cellBelow.ID() != expected || basePos.Y != 41 || worldtest.GetClimate(t, savedWorld, basePos.Column()) != voxel.NewClimate(3, 14)) {
				t.Errorf("%v, landscape %d: the spawn at %v is on block %d", version, terrainKind, basePos, cellBelow.ID())
			}
			if cellCount := len(terrain.FindCells(func(cell voxel.Cell) bool { return cell != 0 })); terrainKind == VoidTerrain && cellCount != 81 || savedWorld.Prediction().Generator == nil {
				t.Errorf("%v, landscape %d: %d cells, prediction %+v", version, terrainKind, cellCount, savedWorld.Prediction())
			}
		}
	}
}

func TestEditingSavedTerrainCreatesNoAdjacentChunks(t *testing.T) {
	for _, name := range []string{"woodford.scworld", "punemiau.scworld"} {
		w := worldtest.OpenSample(t, name)
		for _, op := range []Operation{Raise{Offset: 3, TerrainOptions: TerrainOptions{KeepVegetation: true}}, Flatten{Height: 66}, PlantTrees{Density: 100}} {
			// With an exact prediction, a new crown may extend into an unsaved chunk, because storing it is lossless.
			mayCreate := w.Prediction().IsExact && op.Name() == "Plant trees"
			if result := applyOperation(t, w, op, voxel.Area{}, Options{}); result.CreatedChunkCount > 0 != mayCreate || result.ChunkCount < 50 {
				t.Errorf("%s: %s changed %d chunks and created %d", name, op.Name(), result.ChunkCount, result.CreatedChunkCount)
			}
		}
	}
}
