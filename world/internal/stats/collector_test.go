package stats

import (
	"fmt"
	"reflect"
	"testing"

	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/spill"
	"terrace/world/internal/workset"
	"terrace/world/prediction"
)

const groundY = 20

var testColumn = voxel.ColumnPos{X: 8, Z: 8}

// measureChange returns the change from flat granite with the blocks oldIDs to flat granite with the blocks
// newIDs. Both lists start at groundY+1 in testColumn. The target heights end at groundY+2.
func measureChange(t *testing.T, oldIDs, newIDs []voxel.ID) (Change, reconcile.NewBlocks) {
	t.Helper()
	newChunk := func(ids []voxel.ID) *voxel.Chunk {
		chunk := new(voxel.Chunk)
		for i := range chunk.Columns {
			chunk.Columns[i].Fill(0, groundY, voxel.Granite.Cell())
		}
		for i, id := range ids {
			chunk.Columns[testColumn.Index()][groundY+1+i] = id.Cell()
		}
		return chunk
	}
	doc, err := gamestate.NewDocument(gamestate.InitialSettings{Version: voxel.Version24})
	if err != nil {
		t.Fatal(err)
	}
	state := &gamestate.Snapshot{Document: doc, Blocks: voxel.NewCatalogue(voxel.Version24)}
	hasChunk := func(pos voxel.ChunkPos) bool { return pos == testColumn.Chunk() }
	chunks := workset.New(workset.Source{ReadSaved: func(pos voxel.ChunkPos, _ *voxel.ClimateMap) (*rle.Chunk, error) {
		if !hasChunk(pos) {
			return nil, nil
		}
		return rle.PackChunk(newChunk(oldIDs)), nil
	}}, spill.New(0, nil))
	readInitial := func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		return chunks.Columns(chunks.Get(pos).Initial), hasChunk(pos)
	}
	baseline := prediction.Compute(doc, state.Blocks, nil, nil).Baseline
	collector := NewCollector(Input{
		State: state, Chunks: chunks, Reconciler: reconcile.New(state, chunks, nil), HasChunk: hasChunk,
		NewDetector: func() *builds.Detector { return builds.NewDetector(state.Blocks, nil, baseline, 10, readInitial) },
	})
	collector.GetTargetHeights = func(voxel.ColumnPos) (minY, maxY int) { return 0, groundY + 2 }
	chunks.Put(chunks.Get(testColumn.Chunk()), workset.NewState(newChunk(newIDs)))
	scan := collector.ScanChunks(t.Context(), chunks.CollectChanges(t.Context()), nil)
	return collector.Finish(scan, reconcile.Result{}, doc), scan.NewBlocks
}

func TestCollectorCountsChanges(t *testing.T) {
	treeIDs := []voxel.ID{voxel.OakWood, voxel.OakWood, voxel.OakLeaves}
	for name, c := range map[string]struct {
		before, after []voxel.ID
		expected      Change
	}{
		"no change":         {treeIDs, treeIDs, Change{}},
		"cells above range": {nil, []voxel.ID{voxel.Dirt, voxel.Dirt, voxel.Dirt}, Change{CellCount: 3, OutsideCellCount: 1, ColumnCount: 1}},
		"fluids":            {nil, []voxel.ID{voxel.Magma, voxel.Water}, Change{CellCount: 2, ColumnCount: 1, AddedWaterCount: 1, AddedMagmaCount: 1, HazardCounts: [stability.KindCount]int{stability.Flowing: 2}, LossColumns: []voxel.ColumnPos{testColumn, testColumn}}},
		"removed build": {
			[]voxel.ID{voxel.Planks, voxel.Bricks}, nil,
			Change{CellCount: 2, ColumnCount: 1, RemovedBuiltCount: 2, LossColumns: []voxel.ColumnPos{testColumn}},
		},
		"added tree":        {nil, treeIDs, Change{CellCount: 3, OutsideCellCount: 1, ColumnCount: 1, AddedTreeCount: 1}},
		"logs, no leaves":   {nil, treeIDs[:2], Change{CellCount: 2, ColumnCount: 1}},
		"unsupported block": {nil, []voxel.ID{voxel.Air, voxel.Carpet}, Change{CellCount: 1, ColumnCount: 1, HazardCounts: [stability.KindCount]int{stability.Unsupported: 1}, LossColumns: []voxel.ColumnPos{testColumn}}},
	} {
		actual, _ := measureChange(t, c.before, c.after)
		actual.OutsideBlocks, actual.removedBuiltBlocks = BlockTally{}, BlockTally{} // the next test checks the tallies
		clear(actual.hazardBlocks[:])
		if !reflect.DeepEqual(actual, c.expected) {
			t.Errorf("%s:\n  actual %+v\nexpected %+v", name, actual, c.expected)
		}
	}
}

func TestWarningsNameBlocksAndPosition(t *testing.T) {
	for expected, c := range map[string]struct{ before, after []voxel.ID }{
		"[Removed 3 blocks of a build near X 8, Y 21, Z 8: planks × 2, bricks × 1.]":                                      {[]voxel.ID{voxel.Planks, voxel.Bricks, voxel.Planks}, nil},
		"[Near X 8, Y 22, Z 8, this can break in the game, because it has nothing to stand on or hang from: carpet × 1.]": {nil, []voxel.ID{voxel.Air, voxel.Carpet}},
	} {
		if change, _ := measureChange(t, c.before, c.after); fmt.Sprint(change.Warnings()) != expected {
			t.Errorf("warnings = %v, expected %s", change.Warnings(), expected)
		}
	}
}

func TestBlockTallySumsRareNames(t *testing.T) {
	var tally BlockTally
	for i, name := range []string{"a", "b", "c", "d", "e", "f"} {
		tally.addCells(name, voxel.BlockPos{}, i+1)
	}
	if actual, expected := tally.FormatCounts().String(), "f × 6, e × 5, d × 4, c × 3, other blocks × 3"; actual != expected {
		t.Errorf("counts = %q, expected %q", actual, expected)
	}
}

func TestScanListsNewEntryBlocksAndFurniture(t *testing.T) {
	_, actual := measureChange(t, nil, []voxel.ID{voxel.Chest, voxel.Furniture, voxel.Furniture})
	expected := reconcile.NewBlocks{EntryColumns: []voxel.ColumnPos{testColumn}, FurnitureCounts: map[int]int{0: 2}}
	if !reflect.DeepEqual(actual, expected) {
		t.Errorf("new blocks = %+v, expected %+v", actual, expected)
	}
}
