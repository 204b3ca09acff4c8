package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/voxel"
	"terrace/voxel/furniture"
)

// BlockList is a searchable list of blocks with a choice of paint.
type BlockList struct {
	Content     fyne.CanvasObject
	SearchField *TextField
}

// listRow is a block or, if block is nil, a furniture design.
type listRow struct {
	block       *voxel.Block
	designIndex int
}

// findRows returns the rows that match text: the blocks that filter accepts, and the furniture if p lists it.
func (p BlockPicker) findRows(text string, filter func(*voxel.Block) bool) (rows []listRow) {
	for _, block := range p.FindMatches(text, filter) {
		rows = append(rows, listRow{block: block})
	}
	if !p.ListsFurniture {
		return rows
	}
	designs, query := p.icons.GetDesigns(), strings.ToLower(strings.TrimSpace(text))
	for _, states := range furniture.ListPieces(designs) {
		keywords := FormatDesignName(designs, states[0]) + " " + TranslateBlockName("furniture")
		if strings.Contains(strings.ToLower(keywords), query) {
			rows = append(rows, listRow{designIndex: states[0]})
		}
	}
	return rows
}

// describeRow returns the cell and the translated name of row. paintIndex is -1 for no paint.
func (p BlockPicker) describeRow(row listRow, paintIndex int) (voxel.Cell, string) {
	if row.block != nil {
		return p.newPaintedCell(row.block, paintIndex), TranslateBlockName(row.block.Name)
	}
	designs := p.icons.GetDesigns()
	return furniture.NewCell(designs[row.designIndex], row.designIndex), FormatDesignName(designs, row.designIndex)
}

// NewBlockList returns a list, of the given height, of the blocks that filter accepts. A tap passes a block to
// onSelected, and Enter the first match.
func (p BlockPicker) NewBlockList(filter func(*voxel.Block) bool, height float32, onSelected func(voxel.Cell)) BlockList {
	const maxRecentCount = 8
	h, matches, paintIndex := p.host, p.findRows("", filter), -1
	getRecency := func(row listRow) int {
		return slices.IndexFunc(h.recentBlocks, func(id voxel.ID) bool { return row.block != nil && row.block.ID == id })
	}
	// Recently selected blocks are listed first until the search text changes.
	slices.SortStableFunc(matches, func(a, b listRow) int { return getRecency(b) - getRecency(a) })
	list := NewImageList(func() int { return len(matches) }, func(i int, img *canvas.Image, label *widget.Label) {
		cell, name := p.describeRow(matches[i], paintIndex)
		label.SetText(name)
		img.Image = p.icons.Icon(cell)
		img.Refresh()
	})
	list.OnSelected = func(i widget.ListItemID) {
		list.UnselectAll() // a selected row ignores taps
		if block := matches[i].block; block != nil {
			otherIDs := slices.DeleteFunc(h.recentBlocks, func(id voxel.ID) bool { return id == block.ID })
			h.recentBlocks = append(otherIDs[max(len(otherIDs)+1-maxRecentCount, 0):], block.ID)
		}
		cell, _ := p.describeRow(matches[i], paintIndex)
		onSelected(cell)
	}
	searchField := h.NewTextField("")
	searchField.PlaceHolder = Tr("Search")
	searchField.OnSubmitted = func(string) { list.Select(0) }
	searchField.OnChanged = func(text string) {
		matches = p.findRows(text, filter)
		list.ScrollToTop()
		list.Refresh()
	}
	header := container.NewGridWithColumns(2, searchField, WithMinWidthOverride(0, NewDropDown(&paintIndex, list.Refresh, ListPaintOptions(p.paintNames)...)))
	return BlockList{container.NewBorder(header, nil, nil, nil, WithMinSize(0, height, list)), searchField}
}

// ShowDialog shows a [BlockList] in a dialog, which closes when a block is selected.
func (p BlockPicker) ShowDialog(filter func(*voxel.Block) bool, onSelected func(voxel.Cell)) {
	var dialog *Modal
	list := p.NewBlockList(filter, 320, func(cell voxel.Cell) {
		dialog.Close()
		onSelected(cell)
	})
	dialog = p.host.NewModal(Tr("Choose a block"), list.Content, NarrowDialogWidth)
	dialog.Accept = func() { list.SearchField.OnSubmitted("") }
	dialog.Show(dialog.NewCancelButton())
	p.host.Canvas.Focus(list.SearchField)
}
