package dialogs

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/exchange/library"
	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/voxel"
)

// showLibrary opens the dialog and waits for its thumbnails, whose goroutine writes to the temporary directory.
func (f *fixture) showLibrary() {
	ShowLibrary(f.dialogContext, func() {})
	f.WaitForWorker()
	f.waitForThumbnails()
}

func (f *fixture) waitForThumbnails() {
	f.WaitUntil("the thumbnails", func() bool {
		return !slices.ContainsFunc(uitest.FindAll[*libraryTile](f.Window), func(tile *libraryTile) bool {
			return tile.thumbnail.Image == nil && tile.placeholder.Resource == theme.FileImageIcon()
		})
	})
}

func (f *fixture) findTile(name string) *libraryTile {
	f.t.Helper()
	for _, tile := range uitest.FindAll[*libraryTile](f.Window) {
		if tile.nameLabel.Text == name {
			return tile
		}
	}
	f.t.Fatalf("no tile %q; visible text:\n%s", name, f.Text())
	return nil
}

// tapTile taps the center of a tile through the canvas, as the mouse does.
func (f *fixture) tapTile(name string) {
	f.t.Helper()
	tile := f.findTile(name)
	test.TapCanvas(f.Canvas, fyne.CurrentApp().Driver().AbsolutePositionForObject(tile).AddXY(tile.Size().Width/2, tile.Size().Height/2))
	f.WaitForWorker()
}

func TestLibrarySavesRenamesPastesAndRemovesABuild(t *testing.T) {
	f := newFlatFixture(t)
	items := []voxel.Stack{{Item: voxel.Bread.Cell(), Count: 3}}
	f.placeBlock(chestPos, voxel.Chest, &voxel.Detail{Items: items})
	f.selectArea(newArea(2, 3, 4, 5))
	ShowSaveToLibrary(f.dialogContext)
	f.TypeText(" ")
	uitest.ExpectEqual(t, "Save is disabled for a blank name", f.RequireButton("Save").Disabled(), true)
	f.TypeText("Склад")
	f.TapButton("Save")
	f.expectDialogClosed()

	f.showLibrary()
	test.Tap(f.findTile("Склад").renameButton)
	f.TypeText("Store")
	f.PressKey(fyne.KeyReturn)
	f.tapTile("Store")
	f.expectDialogClosed()
	clip := f.dialogContext.Session.Paste.Clipboard().Clip
	if clip == nil || !slices.Equal(clip.Details[voxel.BlockPos{X: 1, Y: chestPos.Y - clip.BaseY, Z: 1}].Items, items) {
		t.Fatalf("clipboard = %+v, expected the chest with its items", clip)
	}

	f.showLibrary()
	test.Tap(f.findTile("Store").removeButton)
	f.TapButton("Remove")
	uitest.ExpectEqual(t, "the build is listed", f.HasText("Store"), false)
	f.PressKey(fyne.KeyEscape)
	f.expectDialogClosed()
}

func TestLibraryPresetsOneCopyOfEachBuildToScatter(t *testing.T) {
	f := newFlatFixture(t)
	f.showLibrary()
	f.TapButton("Scatter")
	for _, name := range []string{"Log cabin", "Village well", "Watch tower", "Market stall", "Village well"} {
		f.tapTile(name)
	}
	f.TapButton("Use these: 3")
	f.expectDialogClosed()
	if s := f.dialogContext.Session.Scatter; !s.Enabled || s.FillsSelection || s.CopyCount != 3 || len(s.LoadedClips) != 3 {
		t.Errorf("scatter = %+v, expected one copy each of 3 clips", s)
	}
}

func TestLibraryNamesUnreadableFilesAndForgetsADirectory(t *testing.T) {
	f := newFlatFixture(t)
	damagedPath, err := datadir.Path("library", "damaged.zip")
	worldtest.Must(t, err)
	worldtest.Must(t, disk.WriteOutputFile(damagedPath, false, disk.BytesContents(nil)))
	schematicPath := filepath.Join(f.Directory, "hut.schem")
	worldtest.Must(t, os.WriteFile(schematicPath, nil, 0o666))
	worldtest.Must(t, library.AddDirectory(t.Context(), f.Directory))
	f.showLibrary()
	for name, path := range map[string]string{"damaged.zip": damagedPath, "hut": schematicPath} {
		f.tapTile(name)
		f.ExpectText(path)
		f.TapButton("OK")
	}
	f.SelectOption("Folder 1: " + filepath.Base(f.Directory))
	uitest.ExpectEqual(t, "a starter build is listed", f.HasText("Log cabin"), false)
	f.TapButton("Forget this folder")
	uitest.ExpectEqual(t, "the schematic is listed", f.HasText("hut"), false)
	uitest.ExpectEqual(t, "the schematic exists", disk.Exists(schematicPath), true)
	f.ReplaceText(f.listTextFields()[0], "CAB")
	uitest.ExpectEqual(t, "tile count", len(uitest.FindAll[*libraryTile](f.Window)), 1)
}
