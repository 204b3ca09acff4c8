package e2e

import (
	"image"
	"image/color"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/storage"
)

// startSampleIn3D opens a copy of the sample world called name in 3D, with the camera at eye height above basePos,
// facing north.
func startSampleIn3D(t *testing.T, name, title, basePos string, env ...string) *testWindow {
	worldtest.SetTempHome(t)
	w := launchWindow(t, samples.Copy(t, "worlds/"+name), title, env...)
	w.standAt(basePos)
	return w
}

func (w *testWindow) standAt(basePos string) {
	w.MovePointer(image.Pt(800, 300))
	w.PressKeys("F3", "ctrl+g")
	w.TypeText(basePos)
	w.PressKeys("Return", "Escape")
}

// noOpDriver selects Mesa's driver that accepts OpenGL commands without rendering. With llvmpipe, the default, the
// 3D view would not use OpenGL.
const noOpDriver = "GALLIUM_NOOP=1"

// view3DCenter is the center of the 3D view while the options panel is open.
var view3DCenter = image.Pt(813, 366)

// Screen positions of controls, and the bounds of the view that no card overlaps.
var (
	selectToolButton        = image.Pt(60, 62)
	selectionMethodDropDown = image.Pt(270, 154)
	wholeBuildingItem       = image.Pt(270, 282)
	buildModeDropDown       = image.Pt(270, 170)
	replaceBlocksItem       = image.Pt(270, 232)
	unobscuredBounds        = image.Rect(440, 70, 1120, 620)
)

func findChangedCells(terrainBefore, terrainAfter worldtest.Terrain, area voxel.Area) (changedCells []voxel.BlockPos) {
	for pos := range area.Columns() {
		for y := range voxel.MaxHeight {
			if terrainBefore.Column(pos) != nil && terrainBefore.Cell(pos.At(y)) != terrainAfter.Cell(pos.At(y)) {
				changedCells = append(changedCells, pos.At(y))
			}
		}
	}
	return changedCells
}

// findPixelPatch returns the center of the first 7 by 7 square of the view in which every pixel satisfies matches.
func (w *testWindow) findPixelPatch(matches func(color.RGBA) bool) (center image.Point, found bool) {
	const sideLength = 7
	img := w.CaptureScreen()
	for y := unobscuredBounds.Min.Y; y < unobscuredBounds.Max.Y; y++ {
		for x := unobscuredBounds.Min.X; x < unobscuredBounds.Max.X; x++ {
			matchCount := 0
			for matchCount < sideLength*sideLength && matches(img.RGBAAt(x+matchCount%sideLength, y+matchCount/sideLength)) {
				matchCount++
			}
			if matchCount == sideLength*sideLength {
				return image.Pt(x+sideLength/2, y+sideLength/2), true
			}
		}
	}
	return center, false
}

// isLitWall reports whether c is in the color range of gray stone under lamp light.
func isLitWall(c color.RGBA) bool { return c.R > 90 && c.R < 170 && c.B < c.R-10 && c.B > c.R/2 }

func TestReplaceBlockInsideBuildingIn3D(t *testing.T) {
	w := startSampleIn3D(t, "lancelot.scworld", "Lancelot", "-109, 14, 125") // outside the cathedral, behind its choir
	terrainBefore, cathedralArea := worldtest.TakeSnapshot(t, w.openSavedWorld()), voxel.NewArea(voxel.ColumnPos{X: -151, Z: -166}, voxel.ColumnPos{X: -67, Z: 106})
	w.PressKeys("k", "Up")
	w.Click(uidriver.LeftButton, buildModeDropDown)
	w.Click(uidriver.LeftButton, replaceBlocksItem)
	w.HoldKeyDuring("ctrl", func() { w.Click(uidriver.LeftButton, view3DCenter.Add(image.Pt(-250, 320))) }) // picks the grass
	w.HoldKeyFor("w", 2500)
	var wallPixel image.Point
	w.WaitUntil("a wall inside to be near", func() (found bool) {
		w.HoldKeyFor("w", 400)
		wallPixel, found = w.findPixelPatch(isLitWall)
		return found
	})
	w.Click(uidriver.LeftButton, wallPixel)
	terrainAfter := worldtest.TakeSnapshot(t, w.saveAndReopen())
	changedCells := findChangedCells(terrainBefore, terrainAfter, cathedralArea)
	if len(changedCells) != 1 || terrainAfter.Cell(changedCells[0]).ID() != voxel.Grass || terrainBefore.Cell(changedCells[0]) == 0 || terrainBefore.Column(changedCells[0].Column()).TopY() <= changedCells[0].Y {
		t.Fatalf("changed cells = %v, expected one wall cell replaced with grass", changedCells)
	}
	w.PressKeys("ctrl+z")
	if changedCells := findChangedCells(terrainBefore, worldtest.TakeSnapshot(t, w.saveAndReopen()), cathedralArea); len(changedCells) > 0 {
		t.Errorf("changed cells after undo = %v, expected none", changedCells)
	}
}

func TestMoveBuildingPreservesChestContents(t *testing.T) {
	w := startSampleIn3D(t, "punemiau.scworld", "Punemiau", "2436, 66, 5885")
	originalWorld := w.openSavedWorld()
	terrainBefore, details := worldtest.TakeSnapshot(t, originalWorld), originalWorld.Details()
	houseArea := voxel.NewArea(voxel.ColumnPos{X: 2432, Z: 5863}, voxel.ColumnPos{X: 2441, Z: 5871})
	w.Click(uidriver.LeftButton, selectToolButton)
	w.Click(uidriver.LeftButton, selectionMethodDropDown)
	w.Click(uidriver.LeftButton, wholeBuildingItem)
	w.Click(uidriver.LeftButton, view3DCenter.Sub(image.Pt(0, 30)))
	w.PressKeys("ctrl+x")
	w.PressKeysRapidly(slices.Repeat([]string{"Left"}, 30)...)
	w.PressKeys("Return")
	savedWorld := w.saveAndReopen()
	terrainAfter, chestCount := worldtest.TakeSnapshot(t, savedWorld), 0
	yOffset := terrainAfter.Column(houseArea.Center().Add(-30, 0)).TopY() - terrainBefore.Column(houseArea.Center()).TopY()
	for pos, detail := range details {
		if houseArea.Contains(pos.Column()) && pos.Y >= 64 && len(detail.Items) > 0 {
			chestCount++
			if actual := savedWorld.Details()[pos.Add(-30, yOffset, 0)]; !reflect.DeepEqual(actual, detail) {
				t.Errorf("contents of the chest from %v = %v after the move, expected them unchanged", pos, actual)
			}
		}
	}
	for pos := range houseArea.Columns() {
		column := terrainAfter.Column(pos)
		if groundY := savedWorld.Catalogue().GroundY(column); groundY != 64 || slices.ContainsFunc(column[60:], savedWorld.Catalogue().IsCrafted) {
			t.Errorf("source column %v: ground y = %d; expected 64 and no crafted blocks", pos, groundY)
		}
	}
	if result, err := world.Check(t.Context(), savedWorld, nil); chestCount < 3 || len(result.Problems) > 0 || err != nil {
		t.Errorf("moved chest count = %d, problems = %v, error = %v; expected at least 3 and no problems", chestCount, result.Problems, err)
	}
}

func TestRaiseIn3DWithBothRenderers(t *testing.T) {
	for name, env := range map[string][]string{"OpenGL": {noOpDriver}, "software": {"TERRACE_NO_OPENGL=1"}} {
		t.Run(name, func(t *testing.T) {
			w := launchWindow(t, generateWorld(t, "Flat", voxel.Version24, tools.FlatTerrain), "Test", env...)
			w.PressKeys("r")
			w.standAt("0, 85, 40")
			// The camera is 15.6 blocks above the grass. Pitched down by 0.38 radians, it aims at z = 1.
			w.PressKeys("Down", "Down")
			for range 3 {
				w.Click(uidriver.LeftButton, view3DCenter) // each click hits the slope raised by the previous one, slightly nearer
			}
			savedWorld := w.saveAndReopen()
			getHeight := func(x, z int) int {
				return worldtest.GetGroundY(t, savedWorld, voxel.ColumnPos{X: x, Z: z}) - flatGroundY
			}
			if getHeight(0, 5) < 5 || getHeight(0, -9) > 2 || getHeight(10, 5) != getHeight(-10, 5) || getHeight(0, 30) != 0 {
				t.Errorf("hill heights at z = -9, 5, 15, 30 are %d, %d, %d, %d; expected a symmetric peak near z = 5", getHeight(0, -9), getHeight(0, 5), getHeight(0, 15), getHeight(0, 30))
			}
			w.PressKeys("F4", "ctrl+w", "ctrl+q")
			w.WaitUntil("the program to end", w.HasExited)
			w.requireNoError()
			if output := w.Stderr(); strings.Contains(output, "goroutine") || strings.Contains(output, "GLFW") {
				t.Errorf("unexpected stderr: %s", output)
			}
		})
	}
}

func TestSIGTERMDuringFlightWritesAutosave(t *testing.T) {
	w := launchWindow(t, generateWorld(t, "Flat", voxel.Version24, tools.FlatTerrain), "Test", noOpDriver)
	w.PressKeys("k")
	w.standAt("0, 75, 0")
	w.Click(uidriver.LeftButton, view3DCenter.Add(image.Pt(0, 200)))
	w.HoldKeyDuring("w", w.Terminate)
	w.WaitUntil("the program to end", w.HasExited)
	w.requireNoError()
	if autosaves := storage.ListAutosaves(); len(autosaves) != 1 || strings.Contains(w.Stderr(), "goroutine") {
		t.Errorf("autosaves = %v, expected one and no panic; stderr: %s", autosaves, w.Stderr())
	}
}
