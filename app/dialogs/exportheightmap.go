package dialogs

import (
	"context"
	"image/color"

	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/exchange/heightmap"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// grayFormat is the file format of a grayscale image.
type grayFormat struct {
	extension string
	bitDepth  int
}

// ShowHeightmapExport shows the dialog that exports height, temperature or humidity as a grayscale image.
func ShowHeightmapExport(c Context) {
	var quantity tools.Quantity
	var scope string
	var format grayFormat
	var previewJob ui.LatestJob
	previewImage, hintLabel := newPreviewImage(), ui.WithCaptionSize(ui.NewParagraph(""))
	updatePreview := func() {
		ctx := previewJob.Restart()
		area, q, source := getScopeArea(c, scope), quantity, c.Session.World.PredictedView()
		hintLabel.SetText(describeArea(area) + "\n" + ui.Trf("%d × %d pixels. Black is 0 and white is %d.", area.Width, area.Depth, q.FullRange().High))
		go func() {
			img, err := tools.ExportMap(ctx, source, q, area, nil)
			c.Runner.Post(func() {
				switch {
				case ctx.Err() != nil:
				case err != nil:
					hintLabel.SetText(ui.FormatError(err))
				default:
					previewImage.Image = renderThumbnail(voxel.Area{Width: area.Width, Depth: area.Depth}, func(p voxel.ColumnPos) color.Color { return img.At(p.X, p.Z) })
					previewImage.Refresh()
				}
			})
		}()
	}
	form := ui.NewForm()
	form.AddRow(ui.Tr("Greys show"), newQuantityDropDown(&quantity, updatePreview))
	form.AddRow(ui.Tr("Land"), newScopeDropDown(c, &scope, updatePreview))
	form.AddRow(ui.Tr("Format"), ui.NewDropDown(&format, nil,
		ui.NewOption(grayFormat{".png", 16}, ui.Trf("%s, %d bits", "PNG", 16)), ui.NewOption(grayFormat{".png", 8}, ui.Trf("%s, %d bits", "PNG", 8)),
		ui.NewOption(grayFormat{".tif", 16}, ui.Trf("%s, %d bits", "TIFF", 16)), ui.NewOption(grayFormat{".tif", 8}, ui.Trf("%s, %d bits", "TIFF", 8))))
	dialog := c.NewModal(ui.Tr("Export a heightmap"), container.NewBorder(nil, nil, nil, previewImage, container.NewVBox(form.Container, hintLabel)), ui.WideDialogWidth)
	dialog.OnClosed = previewJob.Cancel
	dialog.Show(dialog.NewCancelButton(), dialog.NewDefaultCloseButton(ui.Tr("Export…"), func() {
		area := getScopeArea(c, scope)
		saveImageFile(c, ui.HeightmapExportFiles, ui.Tr("Export a heightmap"), format.extension, func(ctx context.Context, path string, progress world.Progress) error {
			img, err := tools.ExportMap(ctx, c.Session.World.PredictedView(), quantity, area, progress)
			if err != nil {
				return err
			}
			return heightmap.Write(path, true, img, format.bitDepth)
		})
	}))
	updatePreview()
}
