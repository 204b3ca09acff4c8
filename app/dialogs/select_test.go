package dialogs

import (
	"fmt"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
)

func TestGoToStartsWithCameraCenterAndMovesCamera(t *testing.T) {
	f := newFlatFixture(t)
	f.camera.center = voxel.ColumnPos{X: 7, Z: -8}
	ShowGoTo(f.dialogContext)
	uitest.ExpectEqual(t, "initial text", f.listTextFields()[0].Text, "7, -8")
	f.TypeText("-120, 45")
	f.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "camera center", f.camera.center, voxel.ColumnPos{X: -120, Z: 45})
	uitest.ExpectEqual(t, "standing position", f.camera.standingPos, nil)
	f.expectDialogClosed()
}

func TestGoToWithHeightStandsAtPosition(t *testing.T) {
	f := newFlatFixture(t)
	ShowGoTo(f.dialogContext)
	f.TypeText("1, 80, 3")
	f.TapButton("Go")
	if pos := f.camera.standingPos; pos == nil || *pos != (voxel.BlockPos{X: 1, Y: 80, Z: 3}) {
		t.Errorf("standing position = %v, expected 1,80,3", pos)
	}
}

func TestGoToRejectsInvalidText(t *testing.T) {
	f := newFlatFixture(t)
	ShowGoTo(f.dialogContext)
	for _, text := range []string{"5", "north", "1,2,3,4"} {
		f.ReplaceText(f.listTextFields()[0], text)
		f.PressKey(fyne.KeyReturn)
		uitest.ExpectEqual(t, "Go disabled for "+text, f.RequireButton("Go").Disabled(), true)
	}
	f.PressKey(fyne.KeyEscape)
	uitest.ExpectEqual(t, "camera center", f.camera.center, voxel.ColumnPos{})
	f.expectDialogClosed()
}

func (f *fixture) enterCorners(firstCorner, secondCorner string) {
	f.ReplaceText(f.listTextFields()[0], firstCorner)
	f.ReplaceText(f.listTextFields()[1], secondCorner)
}

func TestCoordinateSelectionCombinesByMode(t *testing.T) {
	// The 4 by 4 selection and the typed 4 by 4 rectangle overlap in 2 by 2 columns.
	for mode, expectedCount := range map[workspace.CombineMode]int{workspace.CombineReplace: 16, workspace.CombineAdd: 28, workspace.CombineSubtract: 12} {
		f := newFlatFixture(t)
		f.selectArea(newArea(0, 0, 3, 3))
		ShowCoordinateSelection(f.dialogContext, mode)
		f.enterCorners("5, 5", "2, 2")
		f.ExpectText("4 × 4 blocks")
		f.TapButton("Select")
		uitest.ExpectEqual(t, fmt.Sprint("column count in mode ", mode), f.dialogContext.Session.Selection.Count(), expectedCount)
		uitest.ExpectEqual(t, "fitted area for a visible selection", f.camera.fittedArea, voxel.Area{})
	}
}

func TestCoordinateSelectionWithHeightsSelectsBox(t *testing.T) {
	f := newFlatFixture(t)
	ShowCoordinateSelection(f.dialogContext, workspace.CombineReplace)
	f.enterCorners("30, 75, 2", "-1, 60, 4")
	f.ExpectText("32 × 3 blocks, 16 high")
	f.TapButton("Select")
	box, isBox := f.dialogContext.Session.Selection.Box()
	uitest.ExpectEqual(t, "isBox", isBox, true)
	uitest.ExpectEqual(t, "minimum corner", box.Min, voxel.BlockPos{X: -1, Y: 60, Z: 2})
	uitest.ExpectEqual(t, "maximum corner", box.Max, voxel.BlockPos{X: 30, Y: 75, Z: 4})
	uitest.ExpectEqual(t, "fitted area", f.camera.fittedArea, newArea(-1, 2, 30, 4))

	ShowCoordinateSelection(f.dialogContext, workspace.CombineReplace)
	uitest.ExpectEqual(t, "first corner when reopened", f.listTextFields()[0].Text, "-1, 60, 2")
}

func TestCoordinateSelectionRejectsInvalidCorners(t *testing.T) {
	f := newFlatFixture(t)
	ShowCoordinateSelection(f.dialogContext, workspace.CombineReplace)
	for _, testCase := range []struct{ first, second, expectedText string }{
		{"0, 0", "1, 2, 3", "Type two numbers in each"},
		{"x", "1, 2", "Type two numbers in each"},
		{"0, 10, 0", "5, 300, 5", "This world's heights are 0 to"},
		{"-900000, -900000", "900000, 900000", ui.FormatError(tools.CheckSize(newArea(-900000, -900000, 900000, 900000)))},
	} {
		f.enterCorners(testCase.first, testCase.second)
		f.ExpectText(testCase.expectedText)
		uitest.ExpectEqual(t, "Select disabled for "+testCase.second, f.RequireButton("Select").Disabled(), true)
	}
}

func TestCopyHeightsPassesOrderedRange(t *testing.T) {
	f := newFlatFixture(t)
	f.selectArea(newArea(0, 0, 3, 3))
	for label, expectedCut := range map[string]bool{"Copy": false, "Cut": true} {
		var actualCut bool
		var actualHeights tools.Range
		ShowCopyHeights(f.dialogContext, func(isCut bool, heights *tools.Range) { actualCut, actualHeights = isCut, *heights })
		f.ReplaceText(f.listNumberBoxes()[0], "90")
		f.PressKey(fyne.KeyReturn) // moves the focus to the second box
		f.TypeText("40")
		f.TapButton(label)
		uitest.ExpectEqual(t, "isCut after "+label, actualCut, expectedCut)
		uitest.ExpectEqual(t, "heights after "+label, actualHeights, tools.Range{Low: 40, High: 90})
	}
}

func TestLossyPasteContinuesOnlyWhenConfirmed(t *testing.T) {
	f := newFlatFixture(t)
	confirmCount := 0
	for _, label := range []string{"Cancel", "Paste anyway"} {
		ConfirmLossyPaste(f.dialogContext, []message.Text{message.New("first loss"), message.New("second loss")}, func() { confirmCount++ })
		f.ExpectText("first loss\nsecond loss")
		f.TapButton(label)
	}
	uitest.ExpectEqual(t, "confirmCount", confirmCount, 1)
}

func TestBlockCountsCoverSelectionAndHeights(t *testing.T) {
	f := newFlatFixture(t)
	f.placeBlock(chestPos, voxel.Marble, nil)
	f.selectArea(newArea(0, 0, 6, 4))
	ShowBlockCounts(f.dialogContext, tools.Range{Low: flatGroundY, High: flatGroundY + 1})
	f.WaitForWorker()
	f.ExpectText("Blocks from height 70 to 71", "Grass\n35", "Marble\n1")
	f.TapButton("Close")

	ShowBlockCounts(f.dialogContext, tools.Range{Low: 100, High: 110})
	f.WaitForWorker()
	f.ExpectText("There is only air.")
}
