package dialogs

import (
	"fmt"

	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/workspace"
)

// ShowCoordinateSelection prompts for two opposite corners and combines their rectangle with the selection
// according to mode. If the corners have a Y coordinate and mode is CombineReplace, the selection becomes a box.
func ShowCoordinateSelection(c Context, mode workspace.CombineMode) {
	area := c.Session.Selection.Bounds()
	if area.Empty() {
		area = voxel.NewArea(c.Camera.Center(), c.Camera.Center()).Expand(voxel.ChunkSide)
	}
	firstField, secondField := c.NewTextField(ui.FormatColumn(area.Min)), c.NewTextField(ui.FormatColumn(area.Max()))
	box, isBox := c.Session.Selection.Box()
	if isBox {
		formatCorner := func(p voxel.BlockPos) string { return fmt.Sprintf("%d, %d, %d", p.X, p.Y, p.Z) }
		firstField, secondField = c.NewTextField(formatCorner(box.Min)), c.NewTextField(formatCorner(box.Max))
	}
	c.ChainFields(firstField, secondField)
	form, statusLabel := ui.NewForm(), ui.WithCaptionSize(ui.NewParagraph(" "))
	form.AddRow(ui.Tr("One corner"), firstField)
	form.AddRow(ui.Tr("The opposite corner"), secondField)
	hint := ui.NewParagraph(ui.Tr("Type X and Z, such as -120, 45. For a box with heights, type X, Y and Z."))
	dialog := c.NewModal(ui.Tr("Select by coordinates"), container.NewVBox(hint, form.Container, ui.WithMinSize(0, 44, statusLabel)), ui.DefaultDialogWidth)
	confirmButton := dialog.NewDefaultCloseButton(ui.Tr("Select"), func() {
		if isBox && mode == workspace.CombineReplace {
			c.Session.Selection.SetBox(box)
		} else {
			selection, _ := tools.SelectArea(box.Area()) // an oversized area disables the button
			c.Session.Selection.Combine(mode, selection)
		}
		if c.Camera.Area().Intersect(box.Area()) != box.Area() {
			c.Camera.Fit(box.Area())
		}
	})
	firstField.OnChanged = func(string) {
		firstCorner, firstErr := parse.ParsePosition(firstField.Text)
		secondCorner, secondErr := parse.ParsePosition(secondField.Text)
		isValid := firstErr == nil && secondErr == nil && firstCorner.HasY == secondCorner.HasY
		box, isBox = cellset.NewBox(firstCorner.BlockPos, secondCorner.BlockPos), firstCorner.HasY
		text, err := ui.Trf("%d × %d blocks", box.Area().Width, box.Area().Depth), tools.CheckSize(box.Area())
		switch maxY := tools.WorldHeightRange(c.Session.World).High; {
		case !isValid:
			text = ui.Tr("Type two numbers in each, or three in each.")
		case err != nil:
			text = ui.FormatError(err)
		case isBox && (box.Min.Y < 0 || box.Max.Y > maxY):
			text, isValid = ui.Trf("This world's heights are 0 to %d.", maxY), false
		case isBox:
			text = ui.Trf("%d × %d blocks, %d high", box.Area().Width, box.Area().Depth, box.Height())
		}
		statusLabel.SetText(text)
		ui.SetEnabled(confirmButton, isValid && err == nil)
	}
	secondField.OnChanged = firstField.OnChanged
	firstField.OnChanged("")
	dialog.Show(dialog.NewCancelButton(), confirmButton)
	c.FocusField(firstField)
}

// ShowCopyHeights prompts for a height range, and passes it to copySelection when the user presses Copy or Cut.
func ShowCopyHeights(c Context, copySelection func(isCut bool, heights *tools.Range)) {
	heights, maxY := c.Session.Selection.HeightsIn(c.Session.World), tools.WorldHeightRange(c.Session.World).High
	minYField := c.NewNumberField(ui.Tr("From height"), &heights.Low, 0, maxY, nil)
	maxYField := c.NewNumberField(ui.Tr("To height"), &heights.High, 0, maxY, nil)
	c.ChainFields(minYField.NumberBox(), maxYField.NumberBox())
	form := ui.NewCompactVBox(
		ui.NewParagraph(ui.Tr("Plain Copy takes all that stands on the selection's lowest ground. Here you choose, to take a cellar too.")),
		minYField.Container, maxYField.Container)
	dialog := c.NewModal(ui.Tr("Copy between heights"), form, ui.NarrowDialogWidth)
	dialog.Show(dialog.NewCancelButton(), dialog.NewCloseButton(ui.Tr("Cut"), func() { copySelection(true, new(workspace.NormalizeRange(heights))) }),
		dialog.NewDefaultCloseButton(ui.Tr("Copy"), func() { copySelection(false, new(workspace.NormalizeRange(heights))) }))
}

// ConfirmLossyPaste lists losses, and calls onConfirmed if the user chooses to paste anyway.
func ConfirmLossyPaste(c Context, losses []message.Text, onConfirmed func()) {
	c.ShowQuestion(ui.Tr("Not all of it fits this world"), ui.JoinLines(ui.TranslateAll(losses)), ui.NewQuestionChoice(ui.Tr("Paste anyway"), onConfirmed))
}
