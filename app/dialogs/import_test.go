package dialogs

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/exchange"
	"terrace/render/tile"
	"terrace/voxel"
)

// openHeightmap shows the import dialog for an 8 by 8 image whose west half has gray level 60 and east half 80.
func (f *fixture) openHeightmap() {
	img := image.NewGray(image.Rect(0, 0, 8, 8))
	for i := range img.Pix {
		img.Pix[i] = uint8(60 + i%8/4*20)
	}
	var pngBuffer bytes.Buffer
	worldtest.Must(f.t, png.Encode(&pngBuffer, img))
	path := filepath.Join(f.Directory, "heights.png")
	worldtest.Must(f.t, os.WriteFile(path, pngBuffer.Bytes(), 0o666))
	ShowHeightmapImport(f.dialogContext, exchange.Heightmap, path)
	f.WaitForWorker()
}

func (f *fixture) expectGroundY(x, z, expected int) {
	f.t.Helper()
	pos := voxel.ColumnPos{X: x, Z: z}
	uitest.ExpectEqual(f.t, fmt.Sprint("ground y at ", pos), worldtest.GetGroundY(f.t, f.world, pos), expected)
}

func TestHeightmapImportCentersOnView(t *testing.T) {
	f := newFlatFixture(t)
	f.camera.center = voxel.ColumnPos{X: 8, Z: 8}
	f.openHeightmap()
	f.ExpectText("8 × 8 blocks from 4, 4, with values from 60 to 80.")
	f.TapButton("Import")
	f.expectGroundY(3, 8, flatGroundY)
	f.expectGroundY(4, 8, 60)
	f.expectGroundY(11, 8, 80)
	f.expectGroundY(12, 8, flatGroundY)
}

func TestHeightmapImportStretchesOverSelectionWithCustomRange(t *testing.T) {
	f := newFlatFixture(t)
	f.selectArea(newArea(-16, 0, 15, 3))
	f.openHeightmap()
	f.SelectOption("Fit its lowest and highest")
	f.ReplaceText(f.listNumberBoxes()[0], "72")
	f.ReplaceText(f.listNumberBoxes()[1], "90")
	f.TapButton("Import")
	f.expectGroundY(-14, 1, 72)
	f.expectGroundY(14, 1, 90)
	f.expectGroundY(14, 4, flatGroundY)
}

func TestHeightmapImportReportsUnreadableFile(t *testing.T) {
	f := newFlatFixture(t)
	ShowHeightmapImport(f.dialogContext, exchange.Heightmap, filepath.Join(f.Directory, "missing.png"))
	f.WaitForWorker()
	uitest.ExpectEqual(t, "error count", len(f.Errors), 1)
	uitest.ExpectEqual(t, "top dialog", f.TopDialog(), nil)
}

// openMinecraftWorld exports the fixture's world to Java Edition and shows the import dialog for the result.
func (f *fixture) openMinecraftWorld(targets ImportTargets) {
	path := filepath.Join(f.Directory, "Java")
	_, err := exchange.ExportRequest{World: f.world, Format: exchange.Exports()[0]}.Write(f.t.Context(), path)
	worldtest.Must(f.t, err)
	ShowWorldImport(f.Host, path, targets)
	f.WaitUntil("the import preview", func() bool { return f.TopDialog() != nil && !f.HasText("Looking through the land") })
}

func TestWorldImportCreatesWorldOnlyAfterReplaceIsConfirmed(t *testing.T) {
	f := newFlatFixture(t)
	var confirmReplace func()
	var request exchange.WorldImport
	f.openMinecraftWorld(ImportTargets{
		ConfirmReplace: func(onConfirmed func()) { confirmReplace = onConfirmed },
		CreateWorld: func(confirmedRequest exchange.WorldImport, releaseSource func()) {
			request = confirmedRequest
			releaseSource()
		},
	})
	uitest.ExpectEqual(t, "paste button without an open world", f.FindButton("Paste a part here"), nil)
	f.ReplaceText(f.listTextFields()[0], " Imported ")
	f.TapButton("Import")
	uitest.ExpectEqual(t, "request name before confirmation", request.Name, "")
	confirmReplace()
	f.WaitForWorker()
	uitest.ExpectEqual(t, "request name", request.Name, "Imported")
	f.expectDialogClosed()
}

func TestWorldImportRejectsBlankName(t *testing.T) {
	f := newFlatFixture(t)
	f.openMinecraftWorld(ImportTargets{ConfirmReplace: func(func()) { t.Error("ConfirmReplace was called for a blank name") }})
	f.ReplaceText(f.listTextFields()[0], " ")
	f.TapButton("Import")
	f.ExpectText("That did not work")
	f.TapButton("OK")
	f.TapButton("Cancel")
}

func TestWorldImportPastesOnlyDraggedArea(t *testing.T) {
	f := newFlatFixture(t)
	var pastedArea voxel.Area
	f.openMinecraftWorld(ImportTargets{Paste: func(_ *exchange.MinecraftWorld, area voxel.Area, releaseSource func()) {
		pastedArea = area
		releaseSource()
	}})
	f.TapButton("Paste a part here")
	uitest.ExpectEqual(t, "Import disabled without an area", f.RequireButton("Import").Disabled(), true)

	overviewMap := uitest.FindAll[*areaMap](f.Window)[0]
	overviewMap.zoomLevel, overviewMap.center = 0, voxel.ColumnPos{} // one block per pixel
	overviewMap.Dragged(&fyne.DragEvent{
		PointEvent: fyne.PointEvent{Position: fyne.NewPos(areaMapSize/2+5, areaMapSize/2+3)}, Dragged: fyne.NewDelta(10, 4),
	})
	overviewMap.DragEnd()
	f.ExpectText("11 × 5 blocks from -5, -1")
	f.TapButton("Import")
	uitest.ExpectEqual(t, "pasted area", pastedArea, newArea(-5, -1, 5, 3))
}

func TestAreaMapZoomKeepsColumnUnderPointer(t *testing.T) {
	overviewMap := newAreaMap(func(func()) {}, tile.NewOverview(nil, nil), nil, nil)
	overviewMap.fitArea(newArea(0, 0, 2999, 999))
	if width := overviewMap.widthInBlocks(); width < 3000 || width >= 6000 {
		t.Errorf("view width = %d, expected the smallest zoom level that contains 3000 blocks", width)
	}
	pointer := fyne.NewPos(40, 300)
	expected, initialLevel := overviewMap.columnAt(pointer), overviewMap.zoomLevel
	overviewMap.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: pointer}, Scrolled: fyne.Delta{DY: 50}})
	uitest.ExpectEqual(t, "zoomed in", overviewMap.zoomLevel < initialLevel, true)
	uitest.ExpectEqual(t, "column under the pointer", overviewMap.columnAt(pointer), expected)
}

func TestWorldImportPassesOreOption(t *testing.T) {
	f := newFlatFixture(t)
	var request exchange.WorldImport
	f.openMinecraftWorld(ImportTargets{
		ConfirmReplace: func(onConfirmed func()) { onConfirmed() },
		CreateWorld: func(confirmedRequest exchange.WorldImport, releaseSource func()) {
			request = confirmedRequest
			releaseSource()
		},
	})
	checkBox := f.RequireCheckBox("Add Survivalcraft's ores")
	uitest.ExpectEqual(t, "checked for a flat world", checkBox.Checked, false)
	checkBox.SetChecked(true)
	f.WaitUntil("the note about ores", func() bool { return f.HasText("ores are added") })
	f.TapButton("Import")
	f.WaitForWorker()
	uitest.ExpectEqual(t, "AddsOres", request.AddsOres, true)
}
