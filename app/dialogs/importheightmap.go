package dialogs

import (
	"context"
	"image"
	"image/color"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/exchange/heightmap"
	"terrace/internal/message"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// heightmapImportDialog collects the target area, the scale and the options of a heightmap import.
type heightmapImportDialog struct {
	Context
	exchange.MapImport
	file *heightmap.File
	// previewMap is a downsampled copy of the heightmap, small enough to redraw while a slider moves.
	previewMap   *heightmap.Map
	previewImage *canvas.Image
	hintLabel    *widget.Label
	scaleRows    *fyne.Container
}

// ShowHeightmapImport reads the heightmap at path, and then shows the import dialog.
func ShowHeightmapImport(c Context, format exchange.Format, path string) {
	d := &heightmapImportDialog{Context: c, previewImage: newPreviewImage(), hintLabel: ui.NewParagraph(""), scaleRows: ui.NewCompactVBox()}
	d.TerrainOptions = tools.TerrainOptions{KeepVegetation: true, NaturalCover: true}
	ui.RunTask(c.Host, ui.Tr("Import a heightmap"), func(context.Context, world.Progress) (*heightmap.File, error) {
		return format.ReadMap(path)
	}, func(file *heightmap.File) {
		d.file = file
		d.decodeFile(heightmap.AutoDetect, d.showDialog)
	}, nil)
}

func (d *heightmapImportDialog) decodeFile(encoding heightmap.Encoding, onDecoded func()) {
	ui.RunTask(d.Host, ui.Tr("Import a heightmap"), func(context.Context, world.Progress) ([2]*heightmap.Map, error) {
		fullSizeMap, err := d.file.Decode(encoding)
		if err != nil {
			return [2]*heightmap.Map{}, err
		}
		return [2]*heightmap.Map{fullSizeMap, fullSizeMap.Downsample(2 * previewSize)}, nil
	}, func(maps [2]*heightmap.Map) {
		d.Map, d.previewMap = maps[0], maps[1]
		onDecoded()
	}, nil)
}

// listTargetAreas returns the candidate target areas, most likely first.
func (d *heightmapImportDialog) listTargetAreas() (areas []ui.Option[voxel.Area]) {
	const maxScaledSize = 512 // in blocks
	size := d.file.Size()
	if d.Session.Selection.IsActive() {
		areas = append(areas, ui.NewOption(d.Session.Selection.Bounds(), ui.Tr("Stretched over the selection")))
	}
	if savedArea := voxel.ComputeBounds(d.Session.World.Chunks()); savedArea.Width == size.X && savedArea.Depth == size.Y {
		areas = append(areas, ui.NewOption(savedArea, ui.Tr("Over all saved land")))
	}
	centerInView := func(size image.Point) voxel.Area {
		return voxel.Area{Min: d.Context.Camera.Center().Add(-size.X/2, -size.Y/2), Width: max(size.X, 1), Depth: max(size.Y, 1)}
	}
	if maxDimension := max(size.X, size.Y); maxDimension > maxScaledSize && d.previewMap.Encoding != heightmap.Gray {
		areas = append(areas, ui.NewOption(centerInView(size.Mul(maxScaledSize).Div(maxDimension)), ui.Trf("In the middle of the view, %d blocks wide", maxScaledSize)))
	}
	return append(areas, ui.NewOption(centerInView(size), ui.Tr("In the middle of the view")))
}

func (d *heightmapImportDialog) showDialog() {
	form, protectsBuilds, encoding := ui.NewForm(), true, d.previewMap.Encoding
	d.BlendEdges = encoding != heightmap.Gray // real elevation data rarely matches the surrounding terrain, unlike an exported heightmap
	if d.file.Image() != nil {
		form.AddRow(ui.Tr("Read it as"), ui.NewDropDown(&encoding, func() { d.decodeFile(encoding, d.resetScale) },
			ui.NewOption(heightmap.Gray, ui.Tr("Greys from black to white")), ui.NewOption(heightmap.Meters, ui.Tr("Greys that are metres")),
			ui.NewOption(heightmap.TerrainRGB, "Terrain-RGB"), ui.NewOption(heightmap.Terrarium, "Terrarium")))
	}
	form.AddRow(ui.Tr("It sets"), newQuantityDropDown(&d.Quantity, d.resetScale))
	form.AddRow(ui.Tr("Place"), ui.NewDropDown(&d.Area, d.updatePreview, d.listTargetAreas()...))
	checkBoxes := container.NewHBox(
		ui.NewCheckBox(ui.Tr("Protect builds"), &protectsBuilds, func() { d.TerrainOptions.ClearBuilds = !protectsBuilds }), ui.NewCheckBox(ui.Tr("Natural cover"), &d.TerrainOptions.NaturalCover, nil),
		ui.NewCheckBox(ui.Tr("Soft edge"), &d.BlendEdges, nil))
	d.resetScale()
	content := container.NewBorder(nil, ui.WithCaptionSize(d.hintLabel), nil, d.previewImage, ui.NewCompactVBox(form.Container, d.scaleRows, checkBoxes))
	dialog := d.NewModal(ui.Tr("Import a heightmap"), content, ui.WideDialogWidth)
	dialog.Show(dialog.NewCancelButton(), dialog.NewDefaultCloseButton(ui.Tr("Import"), d.startImport))
}

func (d *heightmapImportDialog) resetScale() {
	d.Scale = d.DefaultScale(d.Session.World)
	d.rebuildScaleRows()
}

// handleFitChange resets the output range. For a custom height range it starts at sea level and spans at most 50
// blocks, since the full world height is rarely useful.
func (d *heightmapImportDialog) handleFitChange() {
	const defaultHeightSpan = 50
	defaultScale := d.DefaultScale(d.Session.World)
	if d.Scale.Mode == heightmap.FitDataRange && defaultScale.Mode == heightmap.FitGrayRange && d.Quantity == tools.GroundHeight {
		defaultScale.Low = max(d.Session.World.Info().Terrain.SeaLevel(), 1)
		defaultScale.High = min(defaultScale.Low+defaultHeightSpan, defaultScale.High)
	}
	d.Scale.Low, d.Scale.High = defaultScale.Low, defaultScale.High
	d.rebuildScaleRows()
}

func (d *heightmapImportDialog) rebuildScaleRows() {
	fitOptions := []ui.Option[heightmap.ScaleMode]{ui.NewOption(heightmap.FitDataRange, ui.Tr("Fit its lowest and highest"))}
	if d.previewMap.Encoding == heightmap.Gray {
		fitOptions = append(fitOptions, ui.NewOption(heightmap.FitGrayRange, ui.Tr("Set black and white")))
	} else if d.Quantity == tools.GroundHeight {
		fitOptions = append(fitOptions, ui.NewOption(heightmap.FitSeaLevel, ui.Tr("Put the real sea at this world's sea level")))
	}
	fitDropDown, maxValue := ui.NewDropDown(&d.Scale.Mode, d.handleFitChange, fitOptions...), d.Quantity.FullRange().High
	newField := func(label string, value *int, minValue int) fyne.CanvasObject {
		return d.NewNumberField(label, value, minValue, maxValue, d.updatePreview).Container
	}
	switch d.Scale.Mode {
	case heightmap.FitGrayRange:
		d.scaleRows.Objects = []fyne.CanvasObject{fitDropDown, newField(ui.Tr("Black stands for"), &d.Scale.Low, 0), newField(ui.Tr("White stands for"), &d.Scale.High, 0)}
	case heightmap.FitDataRange:
		d.scaleRows.Objects = []fyne.CanvasObject{fitDropDown, newField(ui.Tr("Its lowest point becomes"), &d.Scale.Low, 0), newField(ui.Tr("Its highest point becomes"), &d.Scale.High, 0)}
	case heightmap.FitSeaLevel:
		d.scaleRows.Objects = []fyne.CanvasObject{fitDropDown, newField(ui.Tr("Its highest point becomes"), &d.Scale.High, d.Scale.Low+1)}
	}
	d.scaleRows.Refresh()
	d.updatePreview()
}

func (d *heightmapImportDialog) updatePreview() {
	maxDimension := max(d.Area.Width, d.Area.Depth)
	pixelSize, previewImport := min(maxDimension, previewSize), d.MapImport
	previewImport.Map, previewImport.Area = d.previewMap, voxel.Area{Width: max(d.Area.Width*pixelSize/maxDimension, 1), Depth: max(d.Area.Depth*pixelSize/maxDimension, 1)}
	op, notes := previewImport.BuildOperation()
	seaLevel, minValue, maxValue := d.Session.World.Info().Terrain.SeaLevel(), math.MaxInt, 0
	values := map[voxel.ColumnPos]int{}
	for pos := range op.Area.Columns() {
		if value, hasValue := op.SampleValue(pos); hasValue {
			values[pos], minValue, maxValue = value, min(minValue, value), max(maxValue, value)
		}
	}
	d.previewImage.Image = renderThumbnail(op.Area, func(pos voxel.ColumnPos) color.Color {
		if value, hasValue := values[pos]; hasValue {
			return ui.ToOpaqueColor((tile.Height + tile.Layer(op.Quantity)).Color(value, seaLevel))
		}
		return color.Transparent
	})
	if op.Quantity == tools.GroundHeight {
		d.previewImage.Image = tile.RenderRelief(image.Pt(op.Area.Width, op.Area.Depth), float64(maxDimension)/float64(pixelSize), func(x, z int) (float64, bool) {
			value, hasValue := values[voxel.ColumnPos{X: x, Z: z}]
			return float64(value), hasValue
		}, func(x, z int) voxel.RGB { return tile.Height.Color(values[voxel.ColumnPos{X: x, Z: z}], seaLevel) })
	}
	d.previewImage.Refresh()
	lines := []string{ui.Trf("%d × %d blocks from %s, with values from %d to %d.", d.Area.Width, d.Area.Depth, ui.FormatColumn(d.Area.Min), min(minValue, maxValue), maxValue)}
	d.hintLabel.SetText(strings.Join(append(lines, ui.TranslateAll(notes)...), " "))
}

func (d *heightmapImportDialog) startImport() {
	selection, options := d.Session.Selection.Selection, tools.Options{SavedOnly: d.Session.Tools.SavedOnly}
	d.Session.RunEdit(message.New("Import a heightmap"), func(ctx context.Context, progress world.Progress) (result tools.Result, err error) {
		targetSelection, blendWidth, err := d.SelectTarget()
		if err != nil {
			return result, err
		}
		// A non-rectangular selection keeps its shape; otherwise the import covers the whole target area.
		if selection.Bounds() != d.Area || isRectangle(selection) {
			selection, options.Blend = targetSelection, blendWidth
		}
		op, _ := d.BuildOperation() // the preview has already shown the notes
		options.Progress = progress
		return tools.Apply(ctx, d.Session.World, op, selection, options)
	})
}
