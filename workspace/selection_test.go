package workspace

import (
	"testing"

	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

func (f *fixture) expectSelectedCount(stepName string, expected int) {
	f.t.Helper()
	if actual := f.Selection.Count(); actual != expected {
		f.t.Errorf("after %s: %d columns are selected, expected %d", stepName, actual, expected)
	}
}

func (f *fixture) dragRectangle(mode CombineMode, x1, z1, x2, z2 int) {
	f.completeGesture(f.Selection.Start(newMapPointer(x1, z1), SelectRectangle, mode, tools.Brush{}), newMapPointer(x2, z2))
}

func TestSelectionGesturesCombineByMode(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.dragRectangle(CombineReplace, 9, 9, 0, 0)
	f.expectSelectedCount("replace", 100)
	f.dragRectangle(CombineAdd, 5, 5, 14, 14)
	f.expectSelectedCount("add", 175)
	f.dragRectangle(CombineSubtract, 0, 0, 14, 1)
	f.expectSelectedCount("subtract", 155)
	f.Selection.Invert()
	f.expectSelectedCount("invert", 64*64-155)

	f.completeGesture(f.Selection.Start(newMapPointer(20, 40), SelectRectangle, CombineReplace, tools.Brush{}))
	if expected := newArea(16, 32, 31, 47); f.Selection.Bounds() != expected {
		t.Errorf("a click selected %v, expected the chunk %v", f.Selection.Bounds(), expected)
	}
}

func TestCanceledSelectionGestureClearsPreviewAndKeepsSelection(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.selectArea(newArea(0, 0, 3, 3))
	gesture := f.Selection.Start(newMapPointer(10, 10), SelectRectangle, CombineReplace, tools.Brush{})
	gesture.Drag(newMapPointer(19, 14))
	if actual := f.Selection.DragPreview.Count(); actual != 50 {
		t.Errorf("the preview has %d columns, expected 50", actual)
	}
	gesture.Cancel()
	if !f.Selection.DragPreview.Empty() {
		t.Error("the preview is not empty after Cancel")
	}
	f.expectSelectedCount("cancel", 16)
}

func TestLassoSelectsInteriorOfPath(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.completeGesture(f.Selection.Start(newMapPointer(0, 0), SelectLasso, CombineReplace, tools.Brush{}), newMapPointer(30, 0), newMapPointer(0, 30))
	if !f.Selection.Contains(voxel.ColumnPos{X: 10, Z: 10}) || f.Selection.Contains(voxel.ColumnPos{X: 20, Z: 20}) {
		t.Errorf("selection of %d columns is not the triangle", f.Selection.Count())
	}
}

func TestBoxIsClampedToWorldAndSetsHeightParams(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Selection.SetBox(cellset.NewBox(newBlockPos(3, 240, 3), newBlockPos(18, 300, 4)))
	f.Selection.Translate(newBlockPos(0, 1, 0)) // would leave the world
	f.Selection.SnapToChunks()
	if box, hasHeights := f.Selection.Box(); !hasHeights || box != cellset.NewBox(newBlockPos(0, 240, 0), newBlockPos(31, 255, 15)) {
		t.Errorf("box = %v, expected two chunks from y=240 to y=255", box)
	}
	if values := f.getValues("blocks"); values["heights"] != 240 || values["heights2"] != 255 {
		t.Errorf("values of the Blocks tool = %v, expected heights 240 to 255", values)
	}
}

func TestSelectBuildingSelectsFootprintOrNotifies(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: tools.Range{Low: 81, High: 83}}, newArea(10, 10, 14, 13))
	f.completeGesture(f.Selection.Start(newMapPointer(11, 11), SelectBuilding, CombineReplace, tools.Brush{}))
	if box, _ := f.Selection.Box(); box != cellset.NewBox(newBlockPos(10, 81, 10), newBlockPos(14, 83, 13)) || !f.Selection.BuildsOnly {
		t.Errorf("box = %v, BuildsOnly = %t", box, f.Selection.BuildsOnly)
	}
	f.completeGesture(f.Selection.Start(newMapPointer(40, 40), SelectBuilding, CombineReplace, tools.Brush{}))
	f.expectNotification("the block at 40,80,40 looks natural")
	f.expectSelectedCount("a click on natural ground", 20)
}
