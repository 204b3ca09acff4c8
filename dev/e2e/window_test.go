package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world/storage"
)

func TestEditUndoSaveAndExportWorkflow(t *testing.T) {
	w := startWindow(t, generateWorld(t, "Land.scworld", voxel.Version22, tools.GeneratedTerrain))
	originalWorld := w.openSavedWorld()

	w.PressKeys("f")
	w.Drag(uidriver.LeftButton, w.getPixel(-20, 30), w.getPixel(25, 30)) // one motion event; the stroke must still be continuous
	w.WaitForTitle(editedTitle)
	w.PressKeys("ctrl+z")
	w.WaitForTitle(savedTitle)
	w.PressKeys("ctrl+y")
	w.WaitForTitle(editedTitle)
	w.PressKeys("t")
	w.Drag(uidriver.RightButton, w.getPixel(-40, -50), w.getPixel(-10, -50))
	w.HoldKeyDuring("alt", func() { w.Click(uidriver.LeftButton, w.getPixel(-25, -50)) }) // picks the temperature that was just painted
	w.Drag(uidriver.LeftButton, w.getPixel(30, -50), w.getPixel(50, -50))
	w.PressKeys("h")
	w.Drag(uidriver.RightButton, w.getPixel(-40, -10), w.getPixel(-20, -10))
	w.Drag(uidriver.RightButton, w.getPixel(50, 0), w.getPixel(60, 0)) // undone, so it must not be saved
	w.PressKeys("ctrl+z")
	w.StartDrag(uidriver.RightButton, w.getPixel(-55, 60), w.getPixel(-45, 60)) // canceled, so it must not be saved
	w.PressKeys("Escape")
	w.ReleaseButton(uidriver.RightButton)
	savedWorld := w.saveAndReopen()

	w.PressKeys("s")
	w.Click(uidriver.LeftButton, w.getPixel(0, 0))
	outputPath := filepath.Join(t.TempDir(), "packets")
	w.exportPackets(outputPath)
	w.PressKeys("ctrl+q")
	w.WaitUntil("the program to end", w.HasExited)
	w.requireNoError()

	flattenedY, wasFlat := worldtest.GetGroundY(t, savedWorld, w.getColumn(-20, 30)), true
	for dx := -20; dx <= 25; dx++ {
		wasFlat = wasFlat && worldtest.GetGroundY(t, originalWorld, w.getColumn(dx, 30)) == flattenedY
		if actual := worldtest.GetGroundY(t, savedWorld, w.getColumn(dx, 30)); actual != flattenedY {
			t.Errorf("flattened ground y at %v = %d, expected %d", w.getColumn(dx, 30), actual, flattenedY)
		}
	}
	if originalY := worldtest.GetGroundY(t, originalWorld, w.getColumn(-20, 30)); wasFlat || max(originalY-flattenedY, flattenedY-originalY) > 1 {
		t.Errorf("start y = %d, flattened y = %d, wasFlat = %v; expected uneven terrain flattened to within 1 of the start", originalY, flattenedY, wasFlat)
	}
	if actual := worldtest.GetClimate(t, savedWorld, w.getColumn(40, -50)).Temperature(); actual != 15-10 {
		t.Errorf("picked temperature = %d, expected 5", actual)
	}
	if actual := worldtest.GetClimate(t, savedWorld, w.getColumn(-30, -10)).Humidity(); actual != 15-12 {
		t.Errorf("humidity painted with the right button = %d, expected 3", actual)
	}
	for _, pos := range []voxel.ColumnPos{w.getColumn(55, 0), w.getColumn(-50, 60)} {
		if climateBefore, climateAfter := worldtest.GetClimate(t, originalWorld, pos), worldtest.GetClimate(t, savedWorld, pos); climateBefore != climateAfter || climateBefore.Humidity() == 15-12 {
			t.Errorf("climate at %v under an undone or canceled stroke: before = %v, after = %v; expected equal, with humidity other than 3", pos, climateBefore, climateAfter)
		}
	}
	expectOnePacket(t, outputPath)
}

func (w *testWindow) exportPackets(outputPath string) {
	w.PressKeys("ctrl+e")
	w.PressKeysRapidly("Tab", "Tab", "Tab", "Tab", "Left") // skips the three purpose buttons and selects the last format
	w.WaitUntilIdle()
	w.PressKeys("Return")
	w.TypeText(outputPath)
	w.PressKeys("Return")
	w.WaitUntil("the export", func() bool {
		_, err := os.Stat(outputPath)
		return err == nil
	})
	w.WaitUntilIdle()
	w.PressKeys("Return")
}

func expectOnePacket(t *testing.T, directory string) {
	files, _ := os.ReadDir(directory)
	if len(files) != 1 {
		t.Fatalf("exported files = %v, expected one", files)
	}
	var x, z int32
	_, err := fmt.Sscanf(files[0].Name(), "c.%d.%d.bin", &x, &z)
	worldtest.Must(t, err)
	packet, _ := os.ReadFile(filepath.Join(directory, files[0].Name()))
	if fmt.Sprintf("%.9x", packet) != fmt.Sprintf("2d%08x%08x", uint32(x), uint32(z)) {
		t.Errorf("packet prefix = %.9x, expected the packet ID of 26.1 and the chunk position", packet)
	}
}

func TestCrashRecoveryAndQuitPromptPreserveEdits(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("r")
	w.Click(uidriver.LeftButton, w.getPixel(30, 30))
	w.WaitForTitle(editedTitle)
	w.WaitUntil("the autosave file", func() bool {
		autosaves, _ := filepath.Glob(filepath.Join(os.Getenv("TERRACE_HOME"), "worlds", "*", "unsaved*.zip"))
		return len(autosaves) > 0
	})
	w.Kill()
	if autosaves := storage.ListAutosaves(); len(autosaves) != 1 {
		t.Fatalf("autosaves after the crash = %v, expected one", autosaves)
	}

	w.Launch(nil, w.executable, w.path)
	w.WaitForTitle(savedTitle)
	w.PressKeys("Return")
	w.WaitForTitle(editedTitle)
	w.PressKeys("ctrl+q", "Escape")
	w.requireNoError()
	if w.HasExited() {
		t.Fatal("the program exited although the save prompt was canceled")
	}
	w.PressKeys("ctrl+q")
	w.WaitUntil("the program to end", func() bool {
		w.PressKeys("Return") // selects Save once the prompt is shown
		return w.HasExited()
	})
	w.requireNoError()
	if actual := worldtest.GetGroundY(t, w.openSavedWorld(), w.getColumn(30, 30)); actual != flatGroundY+2 || len(storage.ListAutosaves()) != 0 {
		t.Errorf("ground y = %d, autosaves = %v; expected 72 and none", actual, storage.ListAutosaves())
	}
}

func TestSIGTERMDuringStrokeWritesAutosave(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("r")
	w.Click(uidriver.LeftButton, w.getPixel(30, 30))
	w.StartDrag(uidriver.LeftButton, w.getPixel(-30, 30), w.getPixel(-60, -30))
	w.Terminate()
	w.WaitUntil("the program to end", w.HasExited)
	w.requireNoError()
	if autosaves := storage.ListAutosaves(); len(autosaves) != 1 || strings.Contains(w.Stderr(), "panic") {
		t.Errorf("autosaves = %v, expected one and no panic; stderr: %s", autosaves, w.Stderr())
	}
}
