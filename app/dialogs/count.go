package dialogs

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools"
	"terrace/workspace"
	"terrace/world"
)

// ShowBlockCounts lists the number of blocks of each type in the selection, within the inclusive range heights.
func ShowBlockCounts(c Context, heights tools.Range) {
	source, selection := workspace.CropToRegion(c.Session.Selection.Region, c.Session.VisibleTerrain()), c.Session.Selection.Selection
	ui.RunTask(c.Host, ui.Tr("Counting"), func(ctx context.Context, progress world.Progress) ([]tools.BlockCount, error) {
		return tools.Count(ctx, source, selection, heights, progress)
	}, func(counts []tools.BlockCount) {
		content := newCountList(c, counts)
		if len(counts) == 0 {
			content = ui.NewParagraph(ui.Tr("There is only air."))
		}
		dialog := c.NewModal(ui.Trf("Blocks from height %d to %d", heights.Low, heights.High), ui.WithMinSize(0, 320, content), ui.NarrowDialogWidth)
		dialog.Show(dialog.NewDefaultCloseButton(ui.Tr("Close"), nil))
	}, nil)
}

// newCountList returns a row for each of counts. It renders only the icons of the visible rows.
func newCountList(c Context, counts []tools.BlockCount) fyne.CanvasObject {
	picker := c.NewBlockPicker(c.Session.World)
	list := widget.NewList(func() int { return len(counts) }, func() fyne.CanvasObject {
		countLabel := widget.NewLabelWithStyle("", fyne.TextAlignTrailing, fyne.TextStyle{})
		return container.NewBorder(nil, nil, picker.NewIcon(0), ui.WithPadding(0, 0, 0, 10, countLabel), ui.NewTruncatedLabel(""))
	}, func(i widget.ListItemID, object fyne.CanvasObject) {
		row, block := object.(*fyne.Container), counts[i].Block
		row.Objects[0].(*widget.Label).Text = ui.TranslateBlockName(block.Name)
		row.Objects[1].(*canvas.Image).Image = picker.NewIcon(block.ID.Cell()).Image
		row.Objects[2].(*fyne.Container).Objects[0].(*widget.Label).SetText(ui.Trf("%d", counts[i].Count))
		row.Refresh()
	})
	list.HideSeparators = true
	list.OnSelected = func(widget.ListItemID) {
		list.UnselectAll()
		c.Canvas.Unfocus() // a focused list would consume Enter and Esc
	}
	return list
}
