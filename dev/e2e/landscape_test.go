package e2e

import (
	"testing"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

func TestMountainAndRiverToolsApplyPlans(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("z")
	w.Click(uidriver.LeftButton, w.getPixel(40, 0))
	w.WaitUntil("the preview shows bare rock", func() bool {
		screen := w.CaptureScreen()
		for pos := range voxel.NewArea(voxel.ColumnPos{X: 10, Z: -30}, voxel.ColumnPos{X: 70, Z: 30}).Columns() {
			pixel := w.getPixel(pos.X, pos.Z)
			if c := screen.RGBAAt(pixel.X, pixel.Y); int(c.G)-int(c.R) < 8 && c.R < 200 && c.B > 60 { // gray under the selection's yellow tint
				return true
			}
		}
		return false
	})
	if w.Title() != savedTitle {
		t.Errorf("title = %q after the preview, expected an unmodified world", w.Title())
	}
	w.PressKeys("Return")
	w.WaitForTitle(editedTitle)
	if peakY := worldtest.GetGroundY(t, w.saveAndReopen(), w.getColumn(40, 0)); peakY < flatGroundY+30 {
		t.Errorf("peak y = %d, expected at least 30 above the ground", peakY)
	}
	w.PressKeys("q")
	w.Click(uidriver.LeftButton, w.getPixel(30, 10))
	w.Click(uidriver.LeftButton, w.getPixel(-60, 60))
	w.Drag(uidriver.LeftButton, w.getPixel(-60, 60), w.getPixel(-60, -60))
	w.PressKeys("Return")
	w.WaitForTitle(editedTitle)
	terrain := worldtest.TakeSnapshot(t, w.saveAndReopen())
	if endColumn := terrain.Column(w.getColumn(-60, -60)); endColumn[endColumn.TopY()].ID() != voxel.Water {
		t.Errorf("top cell at the river's end = %v, expected water", endColumn[endColumn.TopY()])
	}
}

func TestShiftClickDrawsStraightStroke(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("r")
	w.Click(uidriver.LeftButton, w.getPixel(-60, -40))
	w.HoldKeyDuring("shift", func() { w.Click(uidriver.LeftButton, w.getPixel(60, -40)) })
	savedWorld := w.saveAndReopen()
	if lineY, adjacentY := worldtest.GetGroundY(t, savedWorld, w.getColumn(0, -40)), worldtest.GetGroundY(t, savedWorld, w.getColumn(0, -10)); lineY != flatGroundY+2 || adjacentY != flatGroundY {
		t.Errorf("ground y = %d on the line and %d beside it, expected only the line raised by 2", lineY, adjacentY)
	}
}
