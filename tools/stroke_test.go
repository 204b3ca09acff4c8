package tools

import (
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// newSingleTreeWorld returns a plain at y = 70 with a trunk of 6 logs at centerColumn and a crown of radius 2.
func newSingleTreeWorld(t *testing.T) *world.World {
	return newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if centerColumn.Area().Expand(2).Contains(pos) {
			column.Fill(75, 77, voxel.OakLeaves.Cell())
		}
		if pos == centerColumn {
			column.Fill(71, 76, voxel.OakWood.Cell())
		}
	})
}

func TestStrokeMovesCachedTreeAtEachRepeat(t *testing.T) {
	const repeatCount, offset = 3, 2
	w := newSingleTreeWorld(t)
	isTree := newTreePredicate(w.Catalogue())
	expected := worldtest.TakeSnapshot(t, w).FindCells(isTree)
	for i := range expected {
		expected[i].Y += (repeatCount + 1) * offset
	}
	op := Raise{Offset: offset, TerrainOptions: TerrainOptions{KeepVegetation: true}}
	applyBrushAt(t, w, op, Brush{Radius: 6, Strength: 1}, centerColumn, repeatCount)
	actual := worldtest.TakeSnapshot(t, w).FindCells(isTree)
	slices.SortFunc(actual, voxel.BlockPos.Compare)
	slices.SortFunc(expected, voxel.BlockPos.Compare)
	if !slices.Equal(actual, expected) {
		t.Errorf("the tree's cells are %v, expected %v", actual, expected)
	}
}

func TestStrokeRejectsPlannerOperation(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	digestBefore := worldtest.ComputeDigest(t, w)
	stroke, err := NewStroke(t.Context(), w, Landform{Height: 90}, Brush{Radius: 6, Strength: 1}, Options{})
	worldtest.Must(t, err)
	stroke.MoveTo(centerColumn)
	if _, err := stroke.End(); err == nil || !strings.Contains(err.Error(), `"Mountains" cannot be used as a brush`) {
		t.Errorf("unexpected error value: %v", err)
	}
	if worldtest.ComputeDigest(t, w) != digestBefore {
		t.Error("the world changed")
	}
}

func TestStrokeAddBlocksAppliesEachOperationInOneUndoStep(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	digestBefore := worldtest.ComputeDigest(t, w)
	ops := []PlaceBlocks{
		{Cells: cellset.NewSet(centerColumn.At(71)), Block: voxel.NewMix(voxel.Planks.Cell())},
		{Cells: cellset.NewSet(centerColumn.At(72)), Block: voxel.NewMix(voxel.Glass.Cell())},
	}
	stroke, err := NewStroke(t.Context(), w, ops[0], Brush{}, Options{})
	worldtest.Must(t, err)
	for _, op := range ops {
		stroke.AddBlocks(op)
	}
	_, err = stroke.End()
	worldtest.Must(t, err)
	actual := getBlockIDs(worldtest.TakeSnapshot(t, w).Column(centerColumn), 71, 72)
	if expected := []voxel.ID{voxel.Planks, voxel.Glass}; !slices.Equal(actual, expected) {
		t.Errorf("the blocks are %v, expected %v", actual, expected)
	}
	w.Undo()
	if worldtest.ComputeDigest(t, w) != digestBefore {
		t.Error("one undo did not revert the stroke")
	}
}

func TestResultSummaryAndNotesDependOnOperation(t *testing.T) {
	w := newSingleTreeWorld(t)
	treelessArea, trunkArea := newArea(2, 2, 3, 3), centerColumn.Area()
	for _, c := range []struct {
		op       Operation
		area     voxel.Area
		expected string // the summary and the notes
	}{
		{Flatten{Height: 70}, treelessArea, "Nothing changed."},
		{Fill{Block: voxel.NewMix(voxel.Glass.Cell()), Heights: Range{80, 81}}, treelessArea, "Filled 8 blocks."},
		{Fill{Heights: Range{71, 76}}, trunkArea, "Cleared 6 blocks."},
		{Replace{From: voxel.Grass.Cell(), To: voxel.NewMix(voxel.Sand.Cell()), Heights: Range{70, 70}}, treelessArea, "Replaced 4 blocks."},
		{Climate{Humidity: new(2)}, treelessArea, "Changed the climate of 4 columns."},
		{ClearTrees{}, trunkArea, "Removed 1 tree. Close by, this changed too: oak leaves × 72."},
		{deleteChunks{name: "Reset"}, trunkArea, "Deleted 1 chunk."},
	} {
		result := applyOperation(t, w, c.op, c.area)
		if actual := strings.Join(append([]string{result.Summary().String()}, message.FormatEnglish(result.Notes())...), " "); actual != c.expected {
			t.Errorf("%T: %q, expected %q", c.op, actual, c.expected)
		}
		if result.ChunkCount > 0 {
			w.Undo()
		}
	}
}
