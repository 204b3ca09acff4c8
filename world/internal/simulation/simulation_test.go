package simulation

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/internal/gametest"
)

const editsPerChain = 5

func getChainCount() int {
	switch {
	case os.Getenv("TERRACE_EXHAUSTIVE") != "":
		return 150
	case testing.Short():
		return 3
	}
	return 12
}

func TestRandomEditStatsMatchFilesOfGeneratedWorlds(t *testing.T) {
	for _, version := range worldtest.Versions {
		t.Run(version.String(), func(t *testing.T) { runEditChains(t, generateTestWorld(t, version), uint64(version)) })
	}
}

func TestRandomEditStatsMatchFilesOfSampleWorlds(t *testing.T) {
	for seed, sample := range []string{"worlds/punemiau.scworld", "worlds/lancelot.scworld", "worlds/woodford.scworld", "played/game23.scworld", "played/animals24"} {
		t.Run(sample, func(t *testing.T) { runEditChains(t, copySampleWorld(t, sample), uint64(seed)) })
	}
}

// runEditChains applies chains of random edits to fixture, verifying each edit and undoing each chain.
func runEditChains(t *testing.T, fixture testWorld, seed uint64) {
	w := worldtest.Open(t, fixture.path, false)
	originalWorld := readSavedWorld(t, fixture.path)
	focusPositions := slices.SortedFunc(maps.Keys(w.Details()), voxel.BlockPos.Compare)
	for _, c := range originalWorld.listCreatures() {
		if w.Has(c.basePos().Column().Chunk()) {
			focusPositions = append(focusPositions, c.basePos())
		}
	}
	var totalCoverage coverageCounts
	for chainIndex := range getChainCount() {
		generator := editGenerator{rand.New(rand.NewPCG(seed, uint64(chainIndex))), w, focusPositions}
		v := verifier{T: t, world: w, worldAfter: originalWorld, naturalBuildCells: maps.Clone(fixture.naturalBuildCells), totalCoverage: &totalCoverage}
		for editIndex := range editsPerChain {
			e := generator.generateEdit()
			t.Logf("chain %d, edit %d: %s", chainIndex, editIndex, e.name)
			v.runAndVerify(e)
			if t.Failed() {
				return
			}
		}
		checkNoProblems(t, w)
		for isUndone := true; isUndone; {
			_, isUndone = w.Undo()
		}
		restoredWorld := saveAndRead(t, w)
		cells, climateCount, unmatchedKeys := diffTerrain(originalWorld.terrain, restoredWorld.terrain)
		if len(cells)+climateCount+len(unmatchedKeys) > 0 || !bytes.Equal(originalWorld.projectText, restoredWorld.projectText) {
			t.Fatalf("after undoing, the project or %d cells, %d climates and %d chunks differ", len(cells), climateCount, len(unmatchedKeys))
		}
	}
	t.Logf("coverage: %+v", totalCoverage)
	if totalCoverage.cellCount == 0 || !testing.Short() && totalCoverage.creatureCount+totalCoverage.builtCount == 0 {
		t.Errorf("the edits affected no cells, builds or creatures: %+v", totalCoverage)
	}
}

func saveAndRead(t *testing.T, w *world.World) savedWorld {
	_, err := w.Save(t.Context(), nil)
	worldtest.Must(t, err)
	return readSavedWorld(t, w.Path())
}

func checkNoProblems(t *testing.T, w *world.World) {
	result, err := world.Check(t.Context(), w, nil)
	if err != nil || len(result.Problems) > 0 {
		t.Fatalf("check finds %v, %v", result.Problems, err)
	}
}

// addPredictedChunks returns a copy of terrain with the predicted chunk for each of keys that is not stored.
func addPredictedChunks(t *testing.T, w *world.World, terrain gametest.Terrain, keys [][2]int32) gametest.Terrain {
	terrain = maps.Clone(terrain)
	for _, key := range keys {
		if _, isStored := terrain[key]; isStored {
			continue
		}
		chunk := new(voxel.Chunk)
		_, err := w.PredictedView().ReadChunk(voxel.ChunkPos{X: key[0], Z: key[1]}, chunk)
		worldtest.Must(t, err)
		terrain[key] = gametest.Chunk{
			Height: voxel.MaxHeight,
			Cell: func(x, y, z int) (int, int, int) {
				cell := chunk.Columns[voxel.ColumnPos{X: x, Z: z}.Index()][y]
				return int(cell.ID()), int(cell.Data()), 0
			},
			Climate: func(x, z int) (int, int) {
				climate := chunk.Climate[voxel.ColumnPos{X: x, Z: z}.Index()]
				return climate.Temperature(), climate.Humidity()
			},
		}
	}
	return terrain
}
