package e2e

import (
	"image"
	"testing"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

var applyItemsButton = image.Pt(924, 649)

func TestBuildAndFillChestIn3D(t *testing.T) {
	w := launchWindow(t, generateWorld(t, "Flat", voxel.Version24, tools.FlatTerrain), "Test")
	w.standAt("0, 71, 0")
	w.PressKeys("Down", "Down", "ctrl+k")
	w.TypeText("chest")
	w.PressKeys("Return") // activates the Build tool with a chest
	w.Click(uidriver.LeftButton, view3DCenter)
	w.WaitForTitle(editedTitle)
	w.WaitUntilIdle()
	w.PressKeys("m")
	w.WaitUntilIdle()
	w.Click(uidriver.LeftButton, view3DCenter)
	w.WaitUntilIdle()
	for _, name := range []string{"bread", "iron axe"} {
		w.TypeText(name)
		w.PressKeys("Return")
	}
	w.Click(uidriver.LeftButton, applyItemsButton)
	w.WaitUntilIdle()
	if inventories := w.saveAndReopen().GameState().Inventories(); len(inventories) != 1 || len(inventories[0].Stacks) != 2 || inventories[0].StackAt(0).Count != 12 || inventories[0].StackAt(1).Item.ID() != voxel.IronAxe {
		t.Errorf("inventories = %v, expected one chest with 12 bread and an iron axe", inventories)
	}
}

func TestDragMovesSpawnPoint(t *testing.T) {
	w := startFlatWorld(t)
	w.MovePointer(w.getPixel(0, 0))
	w.Drag(uidriver.LeftButton, w.getPixel(0, 0), w.getPixel(10, 5), w.getPixel(30, 20))
	if actual := w.saveAndReopen().Info().StartPosition(); *actual != w.getColumn(30, 20).At(flatGroundY+1) {
		t.Errorf("spawn point = %v, expected the end of the drag", actual)
	}
	w.PressKeys("ctrl+z")
	w.WaitUntil("the marker to go back", func() bool { return w.findSpawnMarker() == w.spawnPixel })
	w.requireNoError()
}

func TestDragSelectsRectangleInWholeBuildingMode(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("s")
	w.Click(uidriver.LeftButton, selectionMethodDropDown)
	w.Click(uidriver.LeftButton, wholeBuildingItem)
	w.Drag(uidriver.LeftButton, w.getPixel(20, 20), w.getPixel(24, 24))
	w.PressKeys("b", "ctrl+Return")
	if filledCells := worldtest.TakeSnapshot(t, w.saveAndReopen()).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Cobblestone }); len(filledCells) != 25 {
		t.Errorf("filled cell count = %d, expected 25", len(filledCells))
	}
}
