package e2e

import (
	"image"
	"slices"
	"testing"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

// Positions of controls in an English window of 1200 by 760 pixels.
var (
	flattenHeightBox     = image.Pt(386, 155)
	flattenRadiusBox     = image.Pt(386, 275)
	applyButton          = image.Pt(260, 688)
	pasteXBox            = image.Pt(246, 361)
	legendCollapseButton = image.Pt(1173, 51)
	firstHistoryRow      = image.Pt(260, 484)
)

func TestNumberBoxesForwardShortcuts(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("s")
	w.Drag(uidriver.LeftButton, w.getPixel(10, 10), w.getPixel(30, 30))
	w.PressKeys("f")
	for _, apply := range []func(){func() { w.Click(uidriver.LeftButton, applyButton) }, func() { w.PressKeys("ctrl+Return") }} {
		w.replaceText(flattenHeightBox, "075")
		apply()
		w.WaitForTitle(editedTitle)
		w.PressKeys("ctrl+z")
		w.WaitForTitle(savedTitle)
	}
	w.PressKeys("ctrl+d")

	w.replaceText(flattenRadiusBox, "9")
	w.HoldKeyDuring("space", func() { w.Drag(uidriver.LeftButton, w.getPixel(40, 40), w.getPixel(50, 40)) })
	if offset := w.findSpawnMarker().Sub(w.spawnPixel); offset != image.Pt(30, 0) || w.Title() != savedTitle {
		t.Fatalf("after Space+drag: map offset = %v, title = %q; expected (30,0) and no edit", offset, w.Title())
	}
	w.spawnPixel = w.findSpawnMarker()

	w.replaceText(flattenHeightBox, "90")
	w.PressKeys("Escape") // restores 75
	w.replaceText(flattenRadiusBox, "5")
	w.PressKeys("Tab", "r")
	w.Click(uidriver.LeftButton, w.getPixel(-30, -30))
	w.PressKeys("Tab", "Tab", "f")
	w.Click(uidriver.LeftButton, w.getPixel(-30, 30))
	savedWorld := w.saveAndReopen()
	for pos, expected := range map[voxel.ColumnPos]int{w.getColumn(-30, -30): flatGroundY + 2, w.getColumn(-30, 30): 75, w.getColumn(-30, 38): flatGroundY} {
		if actual := worldtest.GetGroundY(t, savedWorld, pos); actual != expected {
			t.Errorf("ground y at %v = %d, expected %d", pos, actual, expected)
		}
	}
}

func TestTogglingPanelsKeepsMapPosition(t *testing.T) {
	w := startFlatWorld(t)
	optionsPixel, legendPixel, rightEdgePixel := image.Pt(260, 660), image.Pt(1160, 128), image.Pt(1100, 400)
	expectGrass := func(p image.Point, expected bool, description string) {
		t.Helper()
		w.WaitUntilIdle()
		if w.isGrassPixel(p) != expected || w.findSpawnMarker() != w.spawnPixel {
			t.Errorf("%s: map visible at %v = %v, expected %v; terrain offset = %v, expected none", description, p, w.isGrassPixel(p), expected, w.findSpawnMarker().Sub(w.spawnPixel))
		}
	}
	expectGrass(optionsPixel, false, "with the Move tool")
	w.PressKeys("r")
	expectGrass(optionsPixel, false, "with a brush")
	expectGrass(legendPixel, false, "with the legend open")
	w.Click(uidriver.LeftButton, legendCollapseButton)
	expectGrass(legendPixel, true, "with the legend collapsed")

	w.PressKeys("ctrl+shift+h")
	expectGrass(rightEdgePixel, true, "with the history open")
	w.Click(uidriver.LeftButton, w.getPixel(30, 30)) // the map still accepts edits
	w.WaitForTitle(editedTitle)
	w.Click(uidriver.LeftButton, firstHistoryRow)
	w.WaitForTitle(savedTitle)
	w.requireNoError()
}

func TestPasteUsesTypedPositionAndArrowKeys(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("b", "s")
	w.Drag(uidriver.LeftButton, w.getPixel(20, 20), w.getPixel(24, 24))
	w.PressKeys("b", "ctrl+Return")
	w.WaitForTitle(editedTitle)
	w.PressKeys("ctrl+c", "ctrl+v")
	w.replaceText(pasteXBox, "-50")
	w.PressKeys("Tab")
	w.TypeText("-40")
	w.PressKeys("Return", "Right", "Right", "Down", "Prior", "Return")
	savedWorld := w.saveAndReopen()
	pastedCells := worldtest.TakeSnapshot(t, savedWorld).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Cobblestone })
	if firstPos := slices.MinFunc(pastedCells, voxel.BlockPos.Compare); len(pastedCells) != 50 || firstPos != (voxel.BlockPos{X: -48, Y: flatGroundY + 2, Z: -39}) {
		t.Errorf("cell count = %d, first position = %v; expected 50 from -48,72,-39", len(pastedCells), firstPos)
	}
}
