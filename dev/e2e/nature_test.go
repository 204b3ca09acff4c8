package e2e

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestRestoreNatureTrimAndBuildSites(t *testing.T) {
	w := startWindow(t, generateWorld(t, "Hills", voxel.Version24, tools.GeneratedTerrain))
	originalWorld := worldtest.TakeSnapshot(t, w.openSavedWorld())
	w.PressKeys("r")
	w.Click(uidriver.RightButton, w.getPixel(-40, 40))
	w.Click(uidriver.LeftButton, w.getPixel(50, -40))
	w.PressKeys("i", "bracketright", "bracketright", "bracketright")
	w.Click(uidriver.LeftButton, w.getPixel(-40, 40))
	w.PressKeysRapidly("alt", "Right", "Right", "Right", "Right", "Up", "Return") // World > Trim
	w.WaitUntilIdle()
	w.PressKeys("Return")
	w.WaitUntilIdle()
	savedWorld := w.saveAndReopen()
	if hillColumn, holeColumn := w.getColumn(50, -40), w.getColumn(-40, 40); savedWorld.Has(holeColumn.Chunk()) || !savedWorld.Has(hillColumn.Chunk()) || len(savedWorld.Chunks()) > len(originalWorld)/4 {
		t.Errorf("remaining chunks = %v, expected the hill's but not the restored hole's", savedWorld.Chunks())
	}

	w.PressKeysRapidly("alt", "Right", "Right", "Up", "Return") // View > Build sites
	w.WaitUntilIdle()
	w.PressKeys("Return")
	w.WaitUntilIdle()
	if offset := w.findSpawnMarker().Sub(w.spawnPixel); w.HasExited() || offset.X > -50 {
		t.Errorf("spawn marker offset after going to the hill = %v, expected x <= -50", offset)
	}
}

func TestNewWorldDialogSetsClickedSpawnPoint(t *testing.T) {
	w := startFlatWorld(t)
	w.PressKeys("ctrl+n", "Tab", "Tab", "Tab", "ctrl+a")
	w.TypeText("Terrace")
	w.WaitUntilIdle()
	w.Click(uidriver.LeftButton, w.FindColorBounds(spawnMarkerColor, image.Rect(700, 150, 1050, 550)).Min.Add(image.Pt(-20, 60)))
	w.PressKeys("Return")
	w.WaitForTitle("New World - Terrace")
	path := filepath.Join(t.TempDir(), "New.scworld")
	w.PressKeys("ctrl+s")
	w.TypeText(path)
	w.PressKeys("Return")
	w.WaitUntil("the new world's file", func() bool {
		_, err := os.Stat(path)
		return err == nil
	})
	w.requireNoError()
	info := worldtest.Open(t, path, true).Info()
	_, defaultSpawn := tools.NewWorldOptions{Version: voxel.Version24, Seed: 63350}.Preview()
	if expectedSpawn := defaultSpawn.Add(-120, 200); info.Terrain.Seed != 63350 || !voxel.NewArea(expectedSpawn, expectedSpawn).Expand(48).Contains(info.StartPosition().Column()) {
		t.Errorf("seed = %d, spawn = %v; expected 63350 and a spawn near %v", info.Terrain.Seed, info.StartPosition(), expectedSpawn)
	}
}
