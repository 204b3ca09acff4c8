package dialogs

import (
	"context"
	"image"
	"io"

	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/render/tile"
	"terrace/workspace"
	"terrace/world"
)

// Show3DImageExport shows the dialog that saves the 3D view as a PNG file. The default size has aspectRatio (width
// / height).
func Show3DImageExport(c Context, renderOptions scene.RenderOptions, style tile.Style, aspectRatio float32) {
	const defaultWidth, maxDimension = 1920, 16384
	title, statusLabel := ui.Tr("Save the 3D view as an image"), ui.WithCaptionSize(ui.NewParagraph(" "))
	size := image.Pt(int(defaultWidth*min(aspectRatio, 1)), int(defaultWidth/max(aspectRatio, 1)))
	form := container.NewGridWithColumns(2)
	dialog := c.NewModal(title, ui.NewCompactVBox(form, ui.WithMinSize(0, 44, statusLabel)), ui.DefaultDialogWidth)
	confirmButton := dialog.NewDefaultCloseButton(ui.Tr("Save…"), func() {
		saveImageFile(c, ui.ImageExportFiles, title, ".png", func(ctx context.Context, path string, progress world.Progress) error {
			if style.Layer != tile.Terrain {
				layerImage, err := tile.Render(ctx, c.Session.World, style.Layer, renderOptions.Area(), tile.RenderOptions{SourceOptions: style.Source})
				if err != nil {
					return err
				}
				renderOptions.Overlay = scene.NewLayerOverlay(layerImage.RGBA, renderOptions.Area())
			}
			img, _, err := renderOptions.Render(ctx, size, progress) // the view has already reported any corrupt chunks
			if err != nil {
				return err
			}
			return disk.WriteOutputFile(path, true, tile.Image{RGBA: img}.WritePNG)
		})
	})
	validateSize := func() {
		showValidation(statusLabel, confirmButton, ui.Tr("Markers, outlines and the selection are left out."), scene.CheckSize(size))
	}
	widthField := c.NewNumberField(ui.Tr("Width, pixels"), &size.X, 1, maxDimension, validateSize)
	heightField := c.NewNumberField(ui.Tr("Height, pixels"), &size.Y, 1, maxDimension, validateSize)
	c.ChainFields(widthField.NumberBox(), heightField.NumberBox())
	form.Add(widthField.Container)
	form.Add(heightField.Container)
	validateSize()
	dialog.Show(dialog.NewCancelButton(), confirmButton)
}

// ShowModelExport prompts for a file name and writes the selection as a .glb model, textured with atlas.
func ShowModelExport(c Context, atlas *texture.Atlas) {
	terrain, region, name := c.Session.VisibleTerrain(), c.Session.Selection.Region, c.Session.World.Info().Name
	options := newSaveOptions(ui.ModelExportFiles, ui.Tr("Export the selection as a 3D model"), name, ".glb")
	options.ExtraRow = ui.WithCaptionSize(ui.NewParagraph(describeRegion(region.Bounds(), region.Heights, region.Cells != nil || !isRectangle(region.Selection))))
	c.ShowFileBrowser(options, func(path string) {
		ui.RunTask(c.Host, ui.Tr("Saving"), func(ctx context.Context, _ world.Progress) ([]message.Text, error) {
			model, err := scene.NewExport(ctx, workspace.CropToRegion(region, terrain), region.Selection, region.Heights)
			if err != nil {
				return nil, err
			}
			return model.Notes, disk.WriteOutputFile(path, true, func(w io.Writer) error { return model.Write(w, name, atlas) })
		}, func(notes []message.Text) {
			c.Notify(ui.Trf("Saved %s.", ui.FormatBaseName(path)), append(ui.TranslateAll(notes), ui.Tr("In Blender, open it with File > Import > glTF 2.0."))...)
		}, nil)
	})
}
