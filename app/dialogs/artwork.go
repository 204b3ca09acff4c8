package dialogs

import (
	"context"
	"errors"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/tools"
	"terrace/tools/artwork"
	"terrace/tools/entities"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/world"
)

// artworkDialog collects the options for a picture or a model, previews the result, and puts it in the clipboard.
type artworkDialog struct {
	Context
	artworkFile
	options     artwork.Options
	fitsPalette bool
	// picture holds the options of a picture. Its Image is nil for a model.
	picture voxelize.Picture
	// result is that of the current options while placeButton is enabled.
	result     artwork.Result
	previewJob ui.LatestJob

	sizeField              *ui.NumberField
	previewImage           *canvas.Image
	summaryLabel           *widget.Label
	placeButton, fitButton *widget.Button
}

const artworkPreviewSide = 300

// artworkFile is what the dialog needs from the disk.
type artworkFile struct {
	source voxelize.Source
	notes  []message.Text
	// target has the free paints of the world, if its version has a palette.
	target artwork.Target
}

// ShowArtworkImport reads the picture or model at path, and shows its options. It calls onLoaded once the result is in
// the clipboard.
func ShowArtworkImport(c Context, format exchange.Format, path string, onLoaded func()) {
	ui.RunTask(c.Host, ui.Tr("Reading the file"), func(ctx context.Context, _ world.Progress) (file artworkFile, err error) {
		if file.source, file.notes, err = format.ReadArtwork(path); err != nil {
			return file, err
		}
		file.target, err = exchange.ReadArtworkTarget(ctx, c.Session.World, entities.CheckPaletteSupport(c.Session.World.Catalogue().Version()) == nil)
		return file, err
	}, func(file artworkFile) {
		d := &artworkDialog{Context: c, artworkFile: file}
		d.picture, _ = file.source.(voxelize.Picture)
		d.options = artwork.Options{Size: artwork.GetDefaultSize(file.source, artwork.Blocks), IsSolid: true}
		d.showDialog(ui.FormatBaseName(path), onLoaded)
	}, nil)
}

func (d *artworkDialog) buildForm() fyne.CanvasObject {
	const maxSliderSize = 512
	form, sizeLabel := ui.NewCompactVBox(), ui.Tr("Longest side, in blocks")
	addCheckBox := func(label string, value *bool) { form.Add(ui.NewCheckBox(label, value, d.updatePreview)) }
	paletteRows := ui.NewCompactVBox()
	if materials := d.listMaterials(); len(materials) > 1 {
		form.Add(ui.WithPadding(0, 6, 0, 0, ui.NewSegmentedControl(&d.options.Material, func() {
			ui.SetVisible(paletteRows, d.options.Material != artwork.LEDs)
			d.setSize(artwork.GetDefaultSize(d.source, d.options.Material))
		}, materials...).Container))
	}
	if d.picture.Image != nil {
		sizeLabel = ui.Tr("Width, in blocks")
		form.Add(ui.WithPadding(0, 6, 0, 0, ui.NewSegmentedControl(&d.picture.IsFloor, d.updatePreview,
			ui.NewOption(false, ui.Tr("Wall")), ui.NewOption(true, ui.Tr("Floor"))).Container))
	}
	d.sizeField = d.NewNumberField(sizeLabel, &d.options.Size, 1, maxSliderSize, d.updatePreview)
	d.sizeField.SetSliderExponent(3)
	form.Add(d.sizeField.Container)
	if d.picture.Image == nil {
		addCheckBox(ui.Tr("Solid inside"), &d.options.IsSolid)
	} else {
		addCheckBox(ui.Tr("Mix colours with dots"), &d.options.Dithers)
	}
	if img, hasOpaqueMethod := d.picture.Image.(interface{ Opaque() bool }); hasOpaqueMethod && !img.Opaque() {
		addCheckBox(ui.Tr("Make clear parts white"), &d.picture.IsOpaque)
	}
	if slices.Contains(d.target.IsPaintFree[:], true) {
		paletteRows.Add(ui.NewCheckBox(ui.Tr("Better colours"), &d.fitsPalette, d.updatePreview))
		paletteRows.Add(ui.WithCaptionSize(ui.NewParagraph(ui.Tr("That changes the paints that nothing in this world uses yet, also for what you build later."))))
	}
	form.Add(paletteRows)
	return form
}

// listMaterials returns the materials that the source and the version of the world allow.
func (d *artworkDialog) listMaterials() []ui.Option[artwork.Material] {
	version := d.target.Blocks.Version()
	materials := []ui.Option[artwork.Material]{ui.NewOption(artwork.Blocks, ui.Tr("Big, of blocks"))}
	if version >= voxel.Version129 {
		materials = append(materials, ui.NewOption(artwork.Furniture, ui.Tr("Fine, of furniture")))
	}
	if d.picture.Image != nil && artwork.CheckLEDSupport(version) == nil {
		materials = append(materials, ui.NewOption(artwork.LEDs, ui.Tr("Glowing, of LEDs")))
	}
	return materials
}

func (d *artworkDialog) showDialog(title string, onLoaded func()) {
	const summaryHeight = 84
	d.previewImage = &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScalePixels}
	d.previewImage.SetMinSize(fyne.NewSquareSize(artworkPreviewSide))
	d.summaryLabel, d.fitButton = ui.NewParagraph(""), widget.NewButton("", nil)
	summary := container.NewBorder(nil, nil, nil, container.NewVBox(d.fitButton), container.NewVScroll(d.summaryLabel))
	content := container.NewBorder(nil, ui.WithMinSize(0, summaryHeight, summary), nil, ui.WithPadding(0, 0, 12, 0, d.previewImage), d.buildForm())
	dialog := d.NewModal(title, content, ui.WideDialogWidth)
	dialog.OnClosed = d.previewJob.Cancel
	d.placeButton = dialog.NewDefaultCloseButton(ui.Tr("Choose a place"), func() { d.loadResult(onLoaded) })
	d.updatePreview()
	dialog.Show(dialog.NewCancelButton(), d.placeButton)
}

func (d *artworkDialog) setSize(size int) {
	d.options.Size = size
	d.sizeField.SyncValue()
	d.updatePreview()
}

func (d *artworkDialog) updatePreview() {
	ctx := d.previewJob.Restart()
	d.placeButton.Disable()
	d.fitButton.Hide()
	source, options, target := d.source, d.options, d.target
	if d.picture.Image != nil {
		source = d.picture
	}
	if !d.fitsPalette {
		clear(target.IsPaintFree[:])
	}
	d.Runner.EnqueuePreview(ctx, func(ctx context.Context) func() {
		result, err := artwork.Convert(ctx, source, options, target)
		if err == nil {
			preview := renderArtworkPreview(ctx, source, result)
			return func() { d.showResult(result, preview) }
		}
		largestSize := 0
		if errors.As(err, new(artwork.LimitError)) {
			largestSize = artwork.FindLargestSize(ctx, source, options, target)
		}
		return func() { d.showFailure(err, largestSize) }
	})
}

// renderArtworkPreview draws a model in 3D, unless it has too much detail for that.
func renderArtworkPreview(ctx context.Context, source voxelize.Source, result artwork.Result) image.Image {
	if _, isPicture := source.(voxelize.Picture); !isPicture {
		if thumbnail, err := scene.RenderThumbnail(ctx, result.Structure, result.Palette, image.Pt(artworkPreviewSide, artworkPreviewSide)); err == nil {
			return thumbnail
		}
	}
	return result.Preview
}

func (d *artworkDialog) showResult(result artwork.Result, preview image.Image) {
	d.result, d.previewImage.Image, d.previewImage.Translucency = result, preview, 0
	d.previewImage.Refresh()
	summary := formatStructureSummary(result.Structure, slices.Concat(result.Notes, d.notes))
	if result.IsWall {
		summary += " " + ui.Tr("To hang it, click a wall in the 3D view.")
	}
	d.summaryLabel.SetText(summary)
	d.placeButton.Enable()
}

// showFailure shows err, and offers largestSize unless it is 0.
func (d *artworkDialog) showFailure(err error, largestSize int) {
	const staleTranslucency = 0.7
	d.previewImage.Translucency = staleTranslucency
	d.previewImage.Refresh()
	d.summaryLabel.SetText(ui.FormatError(err))
	d.fitButton.OnTapped = func() { d.setSize(largestSize) }
	d.fitButton.SetText(ui.Trf("Use size %d", largestSize))
	ui.SetVisible(d.fitButton, largestSize > 0)
}

// loadResult changes the palette if necessary, as an undo step of its own, so that the ghost has its colors.
func (d *artworkDialog) loadResult(onLoaded func()) {
	result := d.result
	loadClip := func() {
		d.Session.Paste.Load(func(context.Context, world.Progress) (tools.Clip, message.Report, error) {
			return exchange.NewArtworkClip(result), message.Report{}, nil
		}, onLoaded)
	}
	if result.Palette == d.target.Palette {
		loadClip()
		return
	}
	d.Session.RunProjectEdit(message.New("The unused paints now suit it."), func() (world.CommitResult, error) {
		return entities.ChangePalette(d.Session.World, result.Palette)
	}, loadClip)
}
