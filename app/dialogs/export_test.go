package dialogs

import (
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/minecraft"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/voxel"
)

func TestScopeDropDownDefaultsToSelectionThenSavedTerrain(t *testing.T) {
	f := newFlatFixture(t)
	var scope string
	newScopeDropDown(f.dialogContext, &scope, nil)
	uitest.ExpectEqual(t, "area without a selection", getScopeArea(f.dialogContext, scope), flatArea)

	f.selectArea(newArea(0, 0, 4, 2))
	scope = ""
	dropDown := newScopeDropDown(f.dialogContext, &scope, nil)
	uitest.ExpectEqual(t, "area with a selection", getScopeArea(f.dialogContext, scope), newArea(0, 0, 4, 2))
	dropDown.SetSelected("The land in view")
	uitest.ExpectEqual(t, "area of the view", getScopeArea(f.dialogContext, scope), f.camera.area)
}

func TestExportWritesFileAndRemembersFormat(t *testing.T) {
	f := newFlatFixture(t)
	ShowExport(f.dialogContext)
	f.TapButton("Phone, tablet or console")
	f.WaitForText("Chunks: 4.")
	f.TapButton("Export…")
	f.TapButton("Export")
	path := filepath.Join(f.Directory, "Test.mcworld")
	f.ExpectText("Exported", path)
	uitest.ExpectEqual(t, "output is a Minecraft world", minecraft.IsWorld(path), true)
	f.TapButton("OK")

	ShowExport(f.dialogContext)
	uitest.ExpectEqual(t, "highlight of the last use", f.RequireButton("Phone, tablet or console").Importance, widget.HighImportance)
	f.WaitForText("Chunks: 4.")
}

func TestExportStatesItsArea(t *testing.T) {
	f := newFlatFixture(t)
	ShowExport(f.dialogContext)
	f.WaitForText("It takes X -16 to 15 and Z -16 to 15: 32 × 32 blocks. All heights.")
	f.SelectOption("The land in view")
	f.WaitForText("It takes X -10 to 9 and Z -10 to 9: 20 × 20 blocks. All heights.")
	f.TapButton("Cancel")

	f.selectArea(newArea(1, 2, 7, 4))
	f.dialogContext.Session.Selection.Heights = &tools.Range{Low: 68, High: 72}
	ShowExport(f.dialogContext)
	f.WaitForText("It takes X 1 to 7 and Z 2 to 4: 7 × 3 blocks. All heights.")
	f.TapButton("A build to paste")
	f.WaitForText("It takes X 1 to 7 and Z 2 to 4: 7 × 3 blocks. Heights 68 to 72.")
}

func TestExportDefaultsToPackForBuildsOnlySelection(t *testing.T) {
	f := newFlatFixture(t)
	f.placeBlock(chestPos, voxel.Chest, nil)
	f.selectArea(newArea(0, 0, 7, 7))
	f.dialogContext.Session.Selection.BuildsOnly = true
	ShowExport(f.dialogContext)
	f.WaitForText("Chunks: 1.")
	f.ExpectText("For a phone or tablet", "Selection: 8 × 8 blocks")
	uitest.ExpectEqual(t, "deep ground omitted", f.RequireCheckBox("Leave out the deep ground").Checked, true)
}

func TestExportIsDisabledByInvalidMappingFile(t *testing.T) {
	f := newFlatFixture(t)
	worldtest.Must(t, os.WriteFile(filepath.Join(f.Directory, "invalid.txt"), []byte("not a mapping\n"), 0o666))
	ShowExport(f.dialogContext)
	f.TapButton("Use my own file…")
	f.TypeText("invalid.txt")
	f.PressKey(fyne.KeyReturn)
	f.WaitUntil("the disabled Export button", f.RequireButton("Export…").Disabled)
	f.TapButton("Use Terrace's own")
	f.WaitForText("Chunks: 4.")
	uitest.ExpectEqual(t, "Export disabled with the default mapping", f.RequireButton("Export…").Disabled(), false)
}

func TestMapImageExportWritesOnePixelPerBlock(t *testing.T) {
	f := newFlatFixture(t)
	f.selectArea(newArea(0, 0, 11, 4))
	ShowMapImageExport(f.dialogContext, tile.Style{})
	f.ExpectText("12 × 5 pixels")
	f.TapButton("Save…")
	f.TapButton("Save")
	uitest.ExpectEqual(t, "image size", f.decodePNG("Test.png").Bounds().Size(), image.Pt(12, 5))
	uitest.ExpectEqual(t, "notifications", strings.Join(f.Notifications, "|"), "Saved Test.png.")
}

func TestMapImageExportRejectsOversizedArea(t *testing.T) {
	f := newFlatFixture(t)
	f.camera.area = newArea(0, 0, 99999, 99999)
	ShowMapImageExport(f.dialogContext, tile.Style{})
	uitest.ExpectEqual(t, "Save disabled for the view", f.RequireButton("Save…").Disabled(), true)
	f.SelectOption("All saved land")
	uitest.ExpectEqual(t, "Save disabled for the saved terrain", f.RequireButton("Save…").Disabled(), false)
}

func TestHeightmapExportScalesQuantityToGray(t *testing.T) {
	// Heights span 0 to 255 and climate values 0 to 15, so one climate step is 17 gray levels.
	for label, expected := range map[string]uint8{"Height": flatGroundY, "Temperature": 9 * 17, "Humidity": 5 * 17} {
		f := newFlatFixture(t)
		ShowHeightmapExport(f.dialogContext)
		f.SelectOption(label)
		f.SelectOption("PNG, 8 bits")
		f.TapButton("Export…")
		f.TapButton("Save")
		img := f.decodePNG("Test.png")
		uitest.ExpectEqual(t, "image size", img.Bounds().Size(), image.Pt(32, 32))
		uitest.ExpectEqual[color.Color](t, "pixel for "+label, img.At(5, 5), color.Gray{Y: expected})
	}
}

func TestRenderThumbnailPreservesAspectRatio(t *testing.T) {
	getColor := func(pos voxel.ColumnPos) color.Color { return color.Gray{Y: uint8(pos.X / 4)} }
	img := renderThumbnail(voxel.Area{Width: 4 * previewSize, Depth: 40}, getColor)
	uitest.ExpectEqual(t, "downsampled size", img.Rect.Size(), image.Pt(previewSize, 10))
	uitest.ExpectEqual(t, "sample at x = 100", img.RGBAAt(100, 0).R, 100)
	uitest.ExpectEqual(t, "size of a small area", renderThumbnail(voxel.Area{Width: 7, Depth: 3}, getColor).Rect.Size(), image.Pt(7, 3))
	uitest.ExpectEqual(t, "height of a thin area", renderThumbnail(voxel.Area{Width: 9000, Depth: 1}, getColor).Rect.Dy(), 1)
}

func Test3DImageExportUsesAspectRatioAndTypedSize(t *testing.T) {
	f := newFlatFixture(t)
	options := scene.RenderOptions{
		Source: scene.Source{Terrain: f.world}, Camera: geom.LookAt(geom.Vec{0, 90, 10}, geom.Vec{0, 70, 0}), Distance: 2, Atlas: texture.DefaultAtlas(),
	}
	Show3DImageExport(f.dialogContext, options, tile.Style{}, 2)
	boxes := f.listNumberBoxes()
	uitest.ExpectEqual(t, "default size", boxes[0].Text+"x"+boxes[1].Text, "1920x960")
	f.ReplaceText(boxes[0], "40")
	f.ReplaceText(boxes[1], "30")
	f.TapButton("Save…")
	f.TapButton("Save")
	uitest.ExpectEqual(t, "image size", f.decodePNG("Test.png").Bounds().Size(), image.Pt(40, 30))
}

func TestModelExportWritesBinaryGLTF(t *testing.T) {
	f := newFlatFixture(t)
	f.selectArea(newArea(0, 0, 3, 3))
	ShowModelExport(f.dialogContext, texture.DefaultAtlas())
	f.WaitForWorker()
	f.TypeText("model")
	f.PressKey(fyne.KeyReturn)
	data, err := os.ReadFile(filepath.Join(f.Directory, "model.glb"))
	worldtest.Must(t, err)
	uitest.ExpectEqual(t, "file signature", string(data[:4]), "glTF")
}
