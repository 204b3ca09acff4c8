package dialogs

import (
	"context"

	"terrace/app/ui"
	"terrace/internal/disk"
	"terrace/render/tile"
	"terrace/world"
)

// ShowMapImageExport shows the dialog that saves the map as a PNG file. style provides the initial layer and the
// source options.
func ShowMapImageExport(c Context, style tile.Style) {
	scope, layer, sizeLabel := scopeView, style.Layer, ui.WithCaptionSize(ui.NewParagraph(""))
	if c.Session.Selection.IsActive() {
		scope = scopeSelection
	}
	form := ui.NewForm()
	dialog := c.NewModal(ui.Tr("Save the map as an image"), ui.NewCompactVBox(form.Container, ui.WithMinSize(0, 60, sizeLabel)), ui.DefaultDialogWidth)
	confirmButton := dialog.NewDefaultCloseButton(ui.Tr("Save…"), func() {
		area, sourceOptions := getScopeArea(c, scope), style.Source
		saveImageFile(c, ui.ImageExportFiles, ui.Tr("Save the map as an image"), ".png", func(ctx context.Context, path string, progress world.Progress) error {
			img, err := tile.Render(ctx, c.Session.World, layer, area, tile.RenderOptions{SourceOptions: sourceOptions, Progress: progress})
			if err != nil {
				return err
			}
			return disk.WriteOutputFile(path, true, img.WritePNG)
		})
	})
	validateSize := func() {
		area := getScopeArea(c, scope)
		text := describeArea(area) + "\n" + ui.Trf("%d × %d pixels, one for each block.", area.Width, area.Depth)
		showValidation(sizeLabel, confirmButton, text, tile.CheckSize(area))
	}
	form.AddRow(ui.Tr("Land"), newScopeDropDown(c, &scope, validateSize))
	form.AddRow(ui.Tr("Colours"), ui.NewDropDown(&layer, nil, ui.ListLayerOptions()...))
	validateSize()
	dialog.Show(dialog.NewCancelButton(), confirmButton)
}
