package dialogs

import (
	"context"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

const paintCount = len(voxel.Palette{})

// paletteDialog edits a copy of the world's palette, one entry at a time.
type paletteDialog struct {
	Context
	usages        [paintCount]tools.PaintUsage
	samples       [paintCount]*voxel.Structure
	colors        voxel.Palette
	names         gamestate.PaintNames
	selectedIndex int

	swatches               [paintCount]*canvas.Rectangle
	swatchButtons          [paintCount]*widget.Button
	nameField, hexField    *ui.TextField
	channelFields          []*ui.NumberField
	oldPreview, newPreview *structurePreview
	statusLabel            *widget.Label
	applyButton            *widget.Button
}

// ShowPalette shows the dialog that edits the world's paint colors and their names.
func ShowPalette(c Context) {
	w := c.Session.World
	if err := entities.CheckPaletteSupport(w.Catalogue().Version()); err != nil {
		c.ShowError(err)
		return
	}
	ui.RunTask(c.Host, ui.Tr("Palette"), func(ctx context.Context, _ world.Progress) (d *paletteDialog, err error) {
		d = &paletteDialog{Context: c, colors: w.Palette(), names: w.GameState().GetPaintNames()}
		if d.usages, err = tools.CountPaintUsage(ctx, w); err == nil {
			d.samples, err = tools.CopyPaintSamples(ctx, w, d.usages)
		}
		return d, err
	}, (*paletteDialog).showDialog, nil)
}

func (d *paletteDialog) showDialog() {
	previewSize := fyne.NewSize(190, 190)
	d.oldPreview, d.newPreview = newStructurePreview(d.Runner, previewSize), newStructurePreview(d.Runner, previewSize)
	d.statusLabel = ui.NewParagraph("")
	previews := container.NewGridWithColumns(2,
		ui.NewCompactVBox(widget.NewLabel(ui.Tr("Before")), d.oldPreview.image),
		ui.NewCompactVBox(widget.NewLabel(ui.Tr("After")), d.newPreview.image))
	editor := container.NewBorder(nil, nil, nil, ui.WithPadding(0, 0, 12, 0, container.NewVBox(previews, ui.WithMinSize(0, 80, d.statusLabel))), d.newEntryForm())
	modal := d.NewModal(ui.Tr("Palette"), container.NewVBox(d.newSwatchRow(), editor), ui.WideDialogWidth)
	d.applyButton = modal.SetDefaultButton(widget.NewButton(ui.Tr("Apply"), func() {
		colors, names := d.colors, d.names // the dialog can modify its own while the worker reads the copies
		d.Session.RunProjectEdit(message.New("The palette is changed. It is not saved yet."), func() (world.CommitResult, error) {
			return entities.ChangePaletteAndNames(d.Session.World, colors, names)
		}, modal.Close)
	}))
	d.selectEntry(0)
	modal.Show(modal.NewCancelButton(), d.applyButton)
}

func (d *paletteDialog) newSwatchRow() fyne.CanvasObject {
	const swatchHeight, margin = 34, 4
	row := container.NewGridWithColumns(paintCount)
	for i := range paintCount {
		d.swatches[i] = &canvas.Rectangle{CornerRadius: 3, StrokeColor: color.Gray{Y: 128}, StrokeWidth: 1}
		d.swatchButtons[i] = widget.NewButton("", func() { d.selectEntry(i) })
		row.Add(container.NewStack(d.swatchButtons[i], ui.WithPadding(margin, margin, margin, margin, ui.WithMinSize(0, swatchHeight, d.swatches[i]))))
	}
	return row
}

func (d *paletteDialog) newEntryForm() fyne.CanvasObject {
	d.nameField, d.hexField = d.NewTextField(""), d.NewTextField("")
	d.nameField.MaxLength = entities.MaxPaintNameLength
	d.nameField.OnChanged = func(text string) {
		d.names[d.selectedIndex] = text
		d.refreshWidgets()
	}
	d.hexField.OnChanged = func(text string) {
		if rgb, isValid := parse.ParseHexColor(text); isValid && rgb != d.colors[d.selectedIndex] {
			d.colors[d.selectedIndex] = rgb
			d.syncChannelFields()
		}
		d.refreshWidgets()
	}
	form := ui.NewForm()
	form.AddRow(ui.Tr("Name"), d.nameField)
	form.AddRow(ui.Tr("Colour code"), d.hexField)
	rows := container.NewVBox(form.Container)
	for i, label := range []string{ui.Tr("Red"), ui.Tr("Green"), ui.Tr("Blue")} {
		getChannel := func() *uint8 {
			rgb := &d.colors[d.selectedIndex]
			return []*uint8{&rgb.R, &rgb.G, &rgb.B}[i]
		}
		field := d.NewNumberFieldFunc(label, 0, 255, func() int { return int(*getChannel()) }, func(value int) {
			*getChannel() = uint8(value)
			d.hexField.SetText(parse.FormatHexColor(d.colors[d.selectedIndex]))
		})
		d.channelFields = append(d.channelFields, field)
		rows.Add(field.Container)
	}
	rows.Add(widget.NewButton(ui.Tr("Use the game's colour"), func() {
		d.colors[d.selectedIndex], d.names[d.selectedIndex] = voxel.DefaultPalette()[d.selectedIndex], ""
		d.selectEntry(d.selectedIndex)
	}))
	return rows
}

func (d *paletteDialog) selectEntry(index int) {
	d.Canvas.Unfocus() // a number box stores its text when it loses the focus
	d.selectedIndex = index
	d.hexField.SetText(parse.FormatHexColor(d.colors[index]))
	d.nameField.SetPlaceHolder(ui.Tr(items.PaintLabels[index]))
	d.nameField.SetText(d.names[index])
	d.syncChannelFields()
	d.refreshWidgets()
}

func (d *paletteDialog) syncChannelFields() {
	for _, field := range d.channelFields {
		field.SyncValue()
	}
}

func (d *paletteDialog) refreshWidgets() {
	for i, rgb := range d.colors {
		d.swatches[i].FillColor = ui.ToOpaqueColor(rgb)
		d.swatches[i].Refresh()
		d.swatchButtons[i].Importance = widget.LowImportance
		if i == d.selectedIndex {
			d.swatchButtons[i].Importance = widget.HighImportance
		}
		d.swatchButtons[i].Refresh()
	}
	d.oldPreview.showStructure(d.samples[d.selectedIndex], d.Session.World.Palette())
	d.newPreview.showStructure(d.samples[d.selectedIndex], d.colors)
	showEmphasizedValidation(d.statusLabel, d.applyButton, formatPaintUsage(d.usages[d.selectedIndex]), d.validateInput())
}

func (d *paletteDialog) validateInput() error {
	if _, isValid := parse.ParseHexColor(d.hexField.Text); !isValid {
		return message.Errorf("a colour code has six digits or letters from a to f, such as ff8000")
	}
	for _, name := range d.names {
		if err := entities.ValidatePaintName(name); err != nil {
			return err
		}
	}
	return nil
}

func formatPaintUsage(usage tools.PaintUsage) string {
	var parts []message.Text
	for _, part := range []struct {
		count int
		text  message.Text
	}{
		{usage.BlockCount, message.Count(usage.BlockCount, "block")},
		{usage.DesignCount, message.Count(usage.DesignCount, "design")},
		{usage.ItemCount, message.Count(usage.ItemCount, "item")},
	} {
		if part.count > 0 {
			parts = append(parts, part.text)
		}
	}
	if len(parts) == 0 {
		return ui.Tr("Nothing in this world has this colour yet.")
	}
	return ui.Trf("These change with this colour: %s.", message.JoinList(parts...))
}
