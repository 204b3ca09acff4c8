package dialogs

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/demo/cottage"
	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestResetDeletesChunksAfterConfirmation(t *testing.T) {
	for resetsUnselected, expectedCount := range map[bool]int{false: 1, true: 3} {
		f := newFlatFixture(t)
		f.selectArea(newArea(0, 0, 15, 15))
		ShowReset(f.dialogContext, resetsUnselected)
		f.WaitForWorker()
		f.ExpectText(fmt.Sprint("Chunks to reset: ", expectedCount))
		uitest.ExpectEqual(t, "chunk count before confirmation", len(f.world.Chunks()), 4)
		f.TapButton("Reset")
		uitest.ExpectEqual(t, "chunk count", len(f.world.Chunks()), 4-expectedCount)
		uitest.ExpectEqual(t, "selected chunk exists", f.world.Has(voxel.ChunkPos{}), resetsUnselected)
	}
}

func TestResetHighlightsBuiltChunksUntilCanceled(t *testing.T) {
	f := newFlatFixture(t)
	f.placeBlock(chestPos, voxel.Chest, nil)
	f.selectArea(flatArea)
	ShowReset(f.dialogContext, false)
	f.WaitForWorker()
	f.ExpectText("shown in orange: 1")
	uitest.ExpectEqual(t, "highlighted area", f.dialogContext.Session.Highlights.Protected.Bounds(), newArea(0, 0, 15, 15))
	f.PressKey(fyne.KeyEscape)
	uitest.ExpectEqual(t, "highlight cleared", f.dialogContext.Session.Highlights.Protected.Empty(), true)
	uitest.ExpectEqual(t, "chunk count", len(f.world.Chunks()), 4)
}

func TestResetWithoutSavedChunksOnlyNotifies(t *testing.T) {
	f := newFlatFixture(t)
	f.selectArea(newArea(160, 160, 175, 175))
	ShowReset(f.dialogContext, false)
	f.WaitForWorker()
	uitest.ExpectEqual(t, "notifications", strings.Join(f.Notifications, "|"), "There are no saved chunks to reset there.")
	f.expectDialogClosed()
}

func TestStoreTerrainCreatesSelectedChunks(t *testing.T) {
	f := newFlatFixture(t)
	f.selectArea(newArea(160, 160, 175, 175))
	StoreTerrain(f.dialogContext)
	f.WaitForWorker()
	uitest.ExpectEqual(t, "chunk count", len(f.world.Chunks()), 5)
	uitest.ExpectEqual(t, "selected chunk exists", f.world.Has(voxel.ChunkPos{X: 10, Z: 10}), true)
}

// newCottageFixture returns generated terrain with a cottage in chunk 0,0 and an unchanged chunk at 10,10.
func newCottageFixture(t *testing.T) *fixture {
	f := newFixture(t, generateWorld(t, voxel.Version24, tools.GeneratedTerrain))
	corner := voxel.ColumnPos{X: 3, Z: 3}
	floorY := worldtest.GetGroundY(t, f.world, corner)
	tx := f.world.Begin("Cottage")
	cottage.Build(tx, corner.At(floorY))
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	f.selectArea(newArea(160, 160, 175, 175))
	StoreTerrain(f.dialogContext)
	f.WaitForWorker()
	return f
}

func TestTrimDeletesUnchangedChunksAndKeepsBuilds(t *testing.T) {
	f := newCottageFixture(t)
	ShowTrim(f.dialogContext)
	f.WaitForWorker()
	uitest.ExpectEqual(t, "unchanged chunk exists before confirmation", f.world.Has(voxel.ChunkPos{X: 10, Z: 10}), true)
	f.TapButton("Trim")
	uitest.ExpectEqual(t, "unchanged chunk exists", f.world.Has(voxel.ChunkPos{X: 10, Z: 10}), false)
	uitest.ExpectEqual(t, "cottage chunk exists", f.world.Has(voxel.ChunkPos{}), true)

	ShowTrim(f.dialogContext)
	f.WaitForWorker()
	f.ExpectText("There is no saved chunk to spare.")
}

func TestBuildSitesNavigatesToSelectedSite(t *testing.T) {
	f := newCottageFixture(t)
	ShowBuildSites(f.dialogContext, f.setMarker)
	f.WaitForWorker()
	f.PressKey(fyne.KeyReturn)
	cottageArea := newArea(3, 3, 11, 9)
	uitest.ExpectEqual(t, "marker is in the cottage", cottageArea.Contains(f.markerPos.Column()), true)
	uitest.ExpectEqual(t, "fitted part of the cottage", f.camera.fittedArea.Intersect(cottageArea), cottageArea)
	f.expectDialogClosed()
}

func TestCheckRepairsCorruptChunk(t *testing.T) {
	path := saveAsDirectory(t, generateWorld(t, voxel.Version22, tools.FlatTerrain))
	terrainPath, chunkMagic := filepath.Join(path, "Chunks32h.dat"), []byte{0xEF, 0xBE, 0xAD, 0xDE}
	terrainData, err := os.ReadFile(terrainPath)
	worldtest.Must(t, err)
	terrainData[bytes.LastIndex(terrainData, chunkMagic)] = 0
	worldtest.Must(t, os.WriteFile(terrainPath, terrainData, 0o666))

	f := newFixture(t, worldtest.Open(t, path, false))
	failTest := func(err error) { t.Errorf("repair failed: %v", err) }
	ShowCheck(f.dialogContext, failTest)
	f.WaitForWorker()
	f.ExpectText("Problems found: 1")
	f.TapButton("Repair")
	f.ExpectText("The world is repaired and saved.")
	f.TapButton("OK")

	ShowCheck(f.dialogContext, failTest)
	f.WaitForWorker()
	f.ExpectText("Nothing is wrong")
}

func TestCheckShowsOpenWaterAsInformation(t *testing.T) {
	w, pos := generateWorld(t, voxel.Version24, tools.FlatTerrain), voxel.BlockPos{X: 3, Y: 100, Z: 4}
	tx := w.Begin("Test")
	tx.SetCell(pos, voxel.Water.Cell())
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)

	f := newFixture(t, w)
	ShowCheck(f.dialogContext, nil)
	f.WaitForWorker()
	f.ExpectText("Nothing is wrong")
	f.ExpectText("Water or magma can spill out in the game in 1 place")
	f.TapButton(pos.String())
}
