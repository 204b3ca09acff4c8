package dialogs

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/world"
)

// digitFiles is the kind of the file browser that imports digits.
const digitFiles ui.FileKind = "memory-digits"

// memoryDialog edits a copy of the contents of a memory bank or truth table.
type memoryDialog struct {
	Context
	grid        *digitGrid
	statusLabel *widget.Label
}

// ShowMemory shows the dialog that edits the memory bank or truth table at pos.
func ShowMemory(c Context, pos voxel.BlockPos) {
	ui.RunTask(c.Host, ui.Tr("Memory"), func(context.Context, world.Progress) ([]electric.Level, error) {
		return entities.ReadMemory(c.Session.World, pos)
	}, func(levels []electric.Level) { showMemoryDialog(c, pos, levels) }, c.ShowError)
}

func showMemoryDialog(c Context, pos voxel.BlockPos, levels []electric.Level) {
	const sideColumnWidth = 230
	title, table := ui.TranslateBlockName("memory_bank"), newBankTable()
	explanation := ui.Tr("The level at the left pin chooses the row, and the level at the right pin the column.")
	if len(levels) == electric.TruthTableSize {
		title, table = ui.TranslateBlockName("truth_table"), newTruthTable()
		explanation = ui.Tr("Each row gives the output when the pins marked 1 are on. F is fully on, and 0 is off.")
	}
	d := &memoryDialog{Context: c, grid: newDigitGrid(table, levels), statusLabel: ui.NewParagraph("")}
	d.grid.onCopy, d.grid.onPaste = d.copyDigits, d.pasteDigits
	sideColumn := container.NewVBox(
		ui.WithCaptionSize(ui.NewParagraph(ui.Tr("Click a cell, and type 0 to 9 or A to F."))),
		ui.WithCaptionSize(ui.NewParagraph(explanation)),
		widget.NewButton(ui.Tr("Copy"), d.copyDigits),
		widget.NewButton(ui.Tr("Paste"), d.pasteDigits),
		widget.NewButton(ui.Tr("Import a text file…"), d.importDigits),
		widget.NewButton(ui.Tr("Clear all"), func() { d.replaceDigits(nil, "") }),
		ui.WithCaptionSize(d.statusLabel),
	)
	content := container.NewBorder(nil, nil, nil, ui.WithPadding(0, 0, 12, 0, ui.WithMinSize(sideColumnWidth, 0, sideColumn)), d.grid)
	dialog := c.NewModal(title+"   "+ui.FormatBlockPos(pos), content, ui.WideDialogWidth)
	d.grid.onOtherKey = dialog.TypedKey
	dialog.Show(dialog.NewCancelButton(), dialog.SetDefaultButton(widget.NewButton(ui.Tr("Apply"), func() {
		newLevels := slices.Clone(d.grid.levels) // the grid can modify its levels while the worker reads the copy
		c.Session.RunProjectEdit(message.New("The digits are changed. They are not saved yet."), func() (world.CommitResult, error) {
			return entities.ChangeMemory(c.Session.World, pos, newLevels)
		}, dialog.Close)
	})))
	c.Canvas.Focus(d.grid)
}

// newBankTable returns the layout of a memory bank, whose address is 16 * row + column.
func newBankTable() digitTable {
	table := digitTable{columnTitles: []string{""}}
	for level := range electric.MaxLevel + 1 {
		table.columnTitles = append(table.columnTitles, level.String())
		table.rowTitles = append(table.rowTitles, []string{level.String()})
	}
	return table
}

// newTruthTable returns the layout of a truth table. Its pins are in the order of their bits, the highest first.
func newTruthTable() digitTable {
	table := digitTable{columnTitles: []string{ui.Tr("Left"), ui.Tr("Bottom"), ui.Tr("Right"), ui.Tr("Top"), ui.Tr("Output")}}
	for row := range electric.TruthTableSize {
		var bits []string
		for _, pin := range []electric.Pin{electric.Left, electric.Bottom, electric.Right, electric.Top} {
			bits = append(bits, electric.Level(row>>pin&1).String())
		}
		table.rowTitles = append(table.rowTitles, bits)
	}
	return table
}

// showStatus shows text, and returns the focus to the grid.
func (d *memoryDialog) showStatus(text string) {
	d.statusLabel.SetText(text)
	d.Canvas.Focus(d.grid)
}

// replaceDigits sets the grid to levels, followed by zeros, and shows statusText.
func (d *memoryDialog) replaceDigits(levels []electric.Level, statusText string) {
	clear(d.grid.levels)
	copy(d.grid.levels, levels)
	d.grid.moveCursor(0)
	d.showStatus(statusText)
}

func (d *memoryDialog) loadDigits(levels []electric.Level) {
	d.replaceDigits(levels, ui.Trf("Digits read: %d of %d.", len(levels), len(d.grid.levels)))
}

func (d *memoryDialog) copyDigits() {
	fyne.CurrentApp().Clipboard().SetContent(entities.FormatDigits(d.grid.levels))
	d.showStatus(ui.Tr("All digits are copied."))
}

func (d *memoryDialog) pasteDigits() {
	levels, err := entities.ParseDigits(fyne.CurrentApp().Clipboard().Content(), len(d.grid.levels))
	if err != nil {
		d.showParseError(err)
		return
	}
	d.loadDigits(levels)
}

func (d *memoryDialog) showParseError(err error) {
	d.showStatus("")
	d.ShowError(err)
}

func (d *memoryDialog) importDigits() {
	maxCount := len(d.grid.levels)
	options := ui.FileBrowserOptions{Kind: digitFiles, Title: ui.Tr("Choose a text file of digits"), ConfirmLabel: ui.Tr("Open"), Extensions: []string{".txt", ".csv", ".tsv", ".hex"}}
	d.showStatus("")
	d.ShowFileBrowser(options, func(path string) {
		ui.RunTask(d.Host, ui.Tr("Reading the file"), func(context.Context, world.Progress) ([]electric.Level, error) {
			return entities.ReadDigitFile(path, maxCount)
		}, d.loadDigits, d.showParseError)
	})
}
