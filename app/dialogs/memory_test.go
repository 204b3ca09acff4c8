package dialogs

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"terrace/app/internal/uitest"
	"terrace/voxel"
)

var memoryPos = voxel.BlockPos{X: 2, Y: flatGroundY + 1, Z: 3}

func showMemoryFixture(t *testing.T, id voxel.ID, detail *voxel.Detail) (*fixture, *digitGrid) {
	f := newFlatFixture(t)
	f.placeBlock(memoryPos, id, detail)
	ShowMemory(f.dialogContext, memoryPos)
	f.WaitForWorker()
	return f, uitest.FindAll[*digitGrid](f.Window)[0]
}

func TestMemoryDialogStoresTypedDigitsAtClickedAddress(t *testing.T) {
	f, grid := showMemoryFixture(t, voxel.MemoryBank, &voxel.Detail{Memory: "12;7"})
	test.TapAt(grid, grid.getCellPosition(3, 2).AddXY(2, 2)) // address 0x12
	test.Type(grid, "axb9")
	f.PressKey(fyne.KeyBackspace)
	f.PressKey(fyne.KeyUp)
	test.Type(grid, "F")
	f.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "entry", f.world.Details()[memoryPos].Memory, "1200F00000000000"+"00AB;7")
	f.expectDialogClosed()
}

func TestMemoryDialogCopiesPastesAndClearsTruthTable(t *testing.T) {
	f, _ := showMemoryFixture(t, voxel.TruthTableCircuit, &voxel.Detail{Memory: "FFFFFF"})
	clipboard := fyne.CurrentApp().Clipboard()
	expectDigits := func(expected string) {
		t.Helper()
		f.TapButton("Copy")
		uitest.ExpectEqual(t, "copied digits", clipboard.Content(), expected)
	}
	clipboard.SetContent("12g")
	f.TapButton("Paste")
	f.ExpectText("Line 1, character 3")
	f.TapButton("OK")
	expectDigits("FFFFFF0000000000")
	clipboard.SetContent("0, f\r\nf")
	f.TapButton("Paste")
	f.ExpectText("3 of 16")
	expectDigits("0FF0000000000000")
	f.TapButton("Clear all")
	expectDigits("0000000000000000")
	f.TapButton("Cancel")
	uitest.ExpectEqual(t, "entry after Cancel", f.world.Details()[memoryPos].Memory, "FFFFFF")
}
