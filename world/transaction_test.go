package world

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/workset"
	"terrace/worldgen"
)

func TestAccessOutsideBoundsFailsTransaction(t *testing.T) {
	insideChunk, outsideChunk := chunkAt(0, 0), chunkAt(1, 0)
	for name, access := range map[string]func(tx *Transaction, accessor *Accessor){
		"SetCell":          func(_ *Transaction, a *Accessor) { a.SetCell(outsideChunk.Column(0).At(99), voxel.Dirt.Cell()) },
		"GroundY":          func(_ *Transaction, a *Accessor) { a.GroundY(outsideChunk.Column(0)) },
		"SetDetail":        func(_ *Transaction, a *Accessor) { a.SetDetail(outsideChunk.Column(0).At(99), voxel.Detail{}) },
		"PrecomputeStats":  func(_ *Transaction, a *Accessor) { a.PrecomputeStats(insideChunk) },
		"unbounded access": func(tx *Transaction, _ *Accessor) { tx.GroundY(insideChunk.Column(0)) },
	} {
		t.Run(name, func(t *testing.T) {
			w := openFixture(t)
			tx := w.Begin("Test")
			tx.RunParallel(t.Context(), []voxel.Area{insideChunk.Area()}, func(accessor *Accessor, _ int) {
				accessor.SetCell(insideChunk.Column(0).At(99), voxel.Dirt.Cell())
				access(tx, accessor)
			})
			_, err := tx.Commit(t.Context(), nil)
			expectError(t, err, `"Test" accessed chunk`)
			if w.IsModified() {
				t.Error("the failed transaction modified the world")
			}
		})
	}
}

func TestTransactionMethodsFailDuringRunParallel(t *testing.T) {
	areas := []voxel.Area{chunkAt(0, 0).Area(), chunkAt(1, 0).Area()}
	for methodName, callMethod := range map[string]func(*testing.T, *Transaction){
		"Publish":    func(_ *testing.T, tx *Transaction) { tx.Publish() },
		"Checkpoint": func(_ *testing.T, tx *Transaction) { tx.Checkpoint() },
		"Rollback":   func(_ *testing.T, tx *Transaction) { tx.Rollback() },
		"Commit": func(t *testing.T, tx *Transaction) {
			_, err := tx.Commit(t.Context(), nil)
			expectError(t, err, "called Commit during RunParallel")
		},
	} {
		t.Run(methodName, func(t *testing.T) {
			w := openFixture(t)
			tx := w.Begin("Test")
			defer tx.Rollback()
			tx.RunParallel(t.Context(), areas, func(accessor *Accessor, index int) {
				pos := areas[index].Min.At(99)
				accessor.SetCell(pos, voxel.Dirt.Cell())
				callMethod(t, tx)
				if accessor.Cell(pos) != voxel.Dirt.Cell() || accessor.OriginalCell(pos) != 0 {
					t.Errorf("Cell = %v, OriginalCell = %v; expected dirt and air", accessor.Cell(pos), accessor.OriginalCell(pos))
				}
			})
			if w.IsModified() {
				t.Error("a worker published its changes")
			}
			_, err := tx.Commit(t.Context(), nil)
			expectError(t, err, `"Test" called `+methodName+" during RunParallel")
			if w.IsModified() {
				t.Error("the failed transaction modified the world")
			}
		})
	}
}

func TestOriginalStateIsReadableOutsideBounds(t *testing.T) {
	commitEdit(t, openFixture(t), func(tx *Transaction) {
		tx.RunParallel(t.Context(), []voxel.Area{chunkAt(0, 0).Area()}, func(accessor *Accessor, _ int) {
			if y := accessor.OriginalGroundY(chunkAt(1, 0).Column(0)); y != fixtureGroundY {
				t.Errorf("OriginalGroundY = %d, expected %d", y, fixtureGroundY)
			}
		})
	})
}

func TestPrecomputedStatsAreInvalidatedByLaterChanges(t *testing.T) {
	torchPos, wallPos := voxel.BlockPos{X: 15, Y: 100, Z: 3}, voxel.BlockPos{X: 16, Y: 100, Z: 3}
	for name, laterChange := range map[string]func(*Transaction){
		"none":           func(*Transaction) {},
		"same chunk":     func(tx *Transaction) { tx.SetCell(torchPos.Add(-5, 0, 0), voxel.Dirt.Cell()) },
		"climate":        func(tx *Transaction) { tx.SetClimate(torchPos.Column().Add(-1, 0), voxel.NewClimate(1, 2)) },
		"neighbor chunk": func(tx *Transaction) { tx.SetCell(wallPos, voxel.Granite.Cell()) },
	} {
		measureStats := func(precomputes bool) ChangeStats {
			return commitEdit(t, openFixture(t), func(tx *Transaction) {
				tx.SetCell(torchPos, voxel.NewCell(voxel.Torch, uint32(voxel.West)))
				if precomputes {
					tx.PrecomputeStats(chunkAt(0, 0))
				}
				laterChange(tx)
			}).Stats
		}
		expected, actual := measureStats(false), measureStats(true)
		if !reflect.DeepEqual(actual, expected) || (expected.HazardCounts[stability.Unsupported] == 0) != (name == "neighbor chunk") {
			t.Errorf("%s: stats = %+v, expected %+v", name, actual, expected)
		}
	}
}

func TestUndoKeepsDataOfAirCell(t *testing.T) {
	w, pos, airCell := openFixture(t), playerPos.Add(3, 50, 0), voxel.NewCell(voxel.Air, 5)
	commitEdit(t, w, func(tx *Transaction) { tx.SetCell(pos, airCell) })
	setCell(t, w, pos, voxel.Dirt)
	w.Undo()
	tx := w.Begin("Read")
	defer tx.Rollback()
	if actual := tx.Cell(pos); actual != airCell {
		t.Errorf("cell = %#x, expected %#x", actual, airCell)
	}
}

func TestCheckpointAdvancesOriginalState(t *testing.T) {
	w, pos := openFixture(t), playerPos.Add(3, 0, 0)
	tx := w.Begin("Test")
	tx.SetCell(pos, voxel.Dirt.Cell())
	if tx.OriginalCell(pos) != 0 || readBlockID(t, w, pos) != voxel.Air {
		t.Error("an unpublished write is visible")
	}
	tx.Checkpoint()
	tx.SetCell(pos, voxel.Sand.Cell())
	if tx.OriginalCell(pos).ID() != voxel.Dirt || readBlockID(t, w, pos) != voxel.Dirt {
		t.Errorf("after Checkpoint: original = %v, published = %v", tx.OriginalCell(pos), readBlockID(t, w, pos))
	}
	tx.Rollback()
	if readBlockID(t, w, pos) != voxel.Air || w.IsModified() {
		t.Error("Rollback kept a published write")
	}
}

func TestWriteAfterCommitHasNoEffect(t *testing.T) {
	w, pos := openFixture(t), playerPos.Add(3, 0, 0)
	tx := w.Begin("Test")
	tx.SetCell(pos, voxel.Dirt.Cell())
	try(tx.Commit(t.Context(), nil)).or(t)
	tx.SetCell(pos, voxel.Sand.Cell())
	tx.Publish()
	if _, err := tx.Commit(t.Context(), nil); err == nil || readBlockID(t, w, pos) != voxel.Dirt {
		t.Errorf("second Commit: err = %v, cell = %v", err, readBlockID(t, w, pos))
	}
}

func TestGeneratedChunkIsCreatedOnlyIfChangedOrMaterialized(t *testing.T) {
	w := try(New(gamestate.InitialSettings{Version: voxel.Version24, Terrain: worldgen.Settings{Seed: 5}})).or(t)
	defer func() { must(t, w.Close()) }()
	result := commitEdit(t, w, func(tx *Transaction) {
		tx.EnableChunkGeneration()
		tx.GroundY(chunkAt(0, 0).Column(0))
		revertedPos := chunkAt(1, 0).Column(0).At(200)
		tx.SetCell(revertedPos, voxel.Dirt.Cell())
		tx.Publish()
		tx.SetCell(revertedPos, 0)
		tx.SetCell(chunkAt(2, 0).Column(0).At(200), voxel.Dirt.Cell())
		tx.MaterializeChunk(chunkAt(3, 0))
	})
	if expected := []voxel.ChunkPos{chunkAt(2, 0), chunkAt(3, 0)}; !slices.Equal(w.Chunks(), expected) || result.CreatedChunkCount != 2 || result.Stats.CellCount != 1 {
		t.Errorf("chunks = %v, result = %+v", w.Chunks(), result)
	}
}

func TestHistoryDropsOldestStepsAndUndoneSteps(t *testing.T) {
	var h history
	for i := range maxHistorySteps + 5 {
		h.push(undoStep{name: strconv.Itoa(i)})
	}
	if len(h.steps) != maxHistorySteps || h.steps[0].name != "5" {
		t.Fatalf("%d steps, oldest %q", len(h.steps), h.steps[0].name)
	}
	h.appliedCount = 2
	h.push(undoStep{name: "new"})
	if len(h.steps) != 3 || h.appliedCount != 3 {
		t.Errorf("after undo and push: %d steps, %d applied", len(h.steps), h.appliedCount)
	}
	h.push(undoStep{name: "large", chunks: make([]workset.Change, maxHistoryChunks+1)})
	if len(h.steps) != 1 || h.steps[0].name != "large" {
		t.Errorf("after an oversized step: %d steps", len(h.steps))
	}
}
