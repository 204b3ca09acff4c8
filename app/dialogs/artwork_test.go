package dialogs

import (
	"image"
	"image/color"
	"image/draw"
	"testing"

	"terrace/app/internal/uitest"
	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

func TestArtworkImportOnLEDsHidesPaletteOptionAndKeepsPalette(t *testing.T) {
	f, isLoaded := newFlatFixture(t), false
	img, palette := image.NewRGBA(image.Rect(0, 0, 2, 1)), f.world.Palette()
	img.SetRGBA(0, 0, color.RGBA{R: 250, G: 130, A: 255})
	format := exchange.Format{ReadArtwork: func(string) (voxelize.Source, []message.Text, error) { return voxelize.Picture{Image: img}, nil, nil }}
	ShowArtworkImport(f.dialogContext, format, "flag.png", func() { isLoaded = true })
	f.WaitForText("2 × 1 blocks")
	f.RequireCheckBox("Better colours").SetChecked(true)
	f.TapButton("Glowing, of LEDs")
	f.WaitForText("2 × 3 blocks")
	uitest.ExpectEqual(t, "visibility of the palette option", f.HasText("That changes the paints"), false)
	f.TapButton("Choose a place")
	f.WaitUntil("the clipboard", func() bool { return isLoaded })
	uitest.ExpectEqual(t, "palette", f.world.Palette(), palette)
}

func TestArtworkImportOffersASizeThatFitsAndLoadsTheClipboard(t *testing.T) {
	f, isLoaded := newFlatFixture(t), false
	img := image.NewRGBA(image.Rect(0, 0, 10, 640))
	draw.Draw(img, img.Rect, image.NewUniform(color.RGBA{R: 250, G: 130, A: 255}), image.Point{}, draw.Src)
	format := exchange.Format{ReadArtwork: func(string) (voxelize.Source, []message.Text, error) { return voxelize.Picture{Image: img}, nil, nil }}
	ShowArtworkImport(f.dialogContext, format, "tower.png", func() { isLoaded = true })
	f.WaitForText("640 blocks high")
	f.RequireCheckBox("Better colours").SetChecked(true)
	f.WaitForText("Use size 4")
	f.TapButton("Use size 4")
	f.WaitForText("4 × 1 blocks, 256 high")
	f.TapButton("Choose a place")
	f.WaitUntil("the clipboard", func() bool { return isLoaded })
	clip := f.dialogContext.Session.Paste.Clipboard().Clip
	paintIndex, _ := f.world.Catalogue().PaintIndex(clip.Column(0, 0)[0])
	uitest.ExpectEqual(t, "color", f.world.Palette()[paintIndex], voxel.RGB{R: 250, G: 130})
}
