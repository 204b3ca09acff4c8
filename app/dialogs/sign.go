package dialogs

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// ShowSignEditor shows the dialog that edits the text and the color of each line of the sign at pos.
func ShowSignEditor(c Context, pos voxel.BlockPos) {
	ui.RunTask(c.Host, ui.Tr("Sign"), func(context.Context, world.Progress) (entities.SignText, error) {
		return entities.ReadSign(c.Session.World, pos)
	}, func(text entities.SignText) { showSignDialog(c, pos, text) }, c.ShowError)
}

func showSignDialog(c Context, pos voxel.BlockPos, text entities.SignText) {
	rows, previewLines := container.NewVBox(), ui.NewCompactVBox()
	var lineFields []ui.TextInput
	for i := range text {
		line := &text[i]
		previewText := &canvas.Text{Alignment: fyne.TextAlignCenter, TextSize: 16, TextStyle: fyne.TextStyle{Bold: true}}
		updatePreview := func() {
			previewText.Text, previewText.Color = ui.TruncateText(line.Text, 30), ui.ToOpaqueColor(line.Color)
			previewText.Refresh()
		}
		field := c.NewTextField(line.Text)
		field.MaxLength = entities.MaxSignLineLength
		lengthLabel := ui.WithCaptionSize(&widget.Label{Alignment: fyne.TextAlignTrailing})
		updateLengthLabel(lengthLabel, line.Text)
		field.OnChanged = func(newText string) {
			line.Text = newText
			updateLengthLabel(lengthLabel, newText)
			updatePreview()
		}
		updatePreview()
		previewLines.Add(previewText)
		colorDropDown := ui.NewDropDown(&line.Color, updatePreview, listSignColorOptions(c.Session.World.Palette(), c.Session.World.GameState().GetPaintNames(), line.Color)...)
		rows.Add(container.NewBorder(nil, nil, nil, container.NewHBox(ui.WithMinSize(60, 0, lengthLabel), ui.WithMinSize(170, 0, colorDropDown)), field))
		lineFields = append(lineFields, field)
	}
	c.ChainFields(lineFields...)
	background := &canvas.Rectangle{FillColor: ui.NewHexColor(0xc9a26bff), CornerRadius: 4}
	preview := container.NewCenter(ui.WithMinSize(300, 0, container.NewStack(background, ui.WithPadding(8, 8, 8, 8, previewLines))))
	dialog := c.NewModal(ui.Tr("Sign")+"   "+ui.FormatBlockPos(pos), container.NewVBox(ui.WithPadding(0, 6, 0, 0, preview), rows, ui.WithCaptionSize(ui.NewParagraph(ui.Tr("The longer a line is, the smaller the game draws the text.")))), ui.DefaultDialogWidth)
	dialog.Show(dialog.NewCancelButton(), dialog.SetDefaultButton(widget.NewButton(ui.Tr("Apply"), func() {
		newText := text // the dialog can modify text while the worker reads the copy
		c.Session.RunProjectEdit(message.New("The sign is changed. It is not saved yet."), func() (world.CommitResult, error) {
			return entities.ChangeSign(c.Session.World, pos, newText)
		}, dialog.Close)
	})))
	c.Canvas.Focus(lineFields[0])
}

// updateLengthLabel makes label show the length of lineText and its limit, emphasized once the limit is reached.
func updateLengthLabel(label *widget.Label, lineText string) {
	length := utf8.RuneCountInString(lineText)
	label.Importance = widget.MediumImportance
	if length >= entities.MaxSignLineLength {
		label.Importance = widget.DangerImportance
	}
	label.SetText(fmt.Sprintf("%d/%d", length, entities.MaxSignLineLength))
}

// listSignColorOptions returns the "No paint" option, then currentColor if it is not in palette, then the colors
// of palette.
func listSignColorOptions(palette voxel.Palette, paintNames gamestate.PaintNames, currentColor voxel.RGB) []ui.Option[voxel.RGB] {
	options := []ui.Option[voxel.RGB]{ui.NewOption(voxel.RGB{}, ui.Tr("No paint"))}
	if currentColor != (voxel.RGB{}) && !slices.Contains(palette[:], currentColor) {
		options = append(options, ui.NewOption(currentColor, ui.Tr("As it is")))
	}
	for i, name := range ui.ListPaintNames(paintNames) {
		options = append(options, ui.NewOption(palette[i], name))
	}
	return options
}
