package dialogs

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

// designEntry is one tile of the furniture dialog: a design, and all states of the piece that it belongs to.
type designEntry struct {
	index  int
	states []int
}

// furnitureDialog shows the world's designs. Each of its edits is an undo step.
type furnitureDialog struct {
	Context
	// startPaste activates the Paste tool.
	startPaste    func()
	designs       map[int]voxel.Design
	entries       []designEntry
	selectedEntry designEntry
	icons         *scene.IconCache

	modal                               *ui.Modal
	grid                                *ui.Grid
	preview                             *structurePreview
	detailPanel                         fyne.CanvasObject
	statusLabel, nameLabel, detailLabel *widget.Label
	exportButton                        *widget.Button
}

// ShowFurniture shows the world's furniture designs. It calls startPaste after it has put a clip in the clipboard.
func ShowFurniture(c Context, startPaste func()) {
	if err := tools.CheckFurnitureSupport(c.Session.World); err != nil {
		c.ShowError(err)
		return
	}
	d := &furnitureDialog{Context: c, startPaste: startPaste}
	d.loadDesigns(func() {
		d.showDialog()
		d.showStatus(d.formatHint())
	})
}

// loadDesigns reads the designs on the worker, and then calls onLoaded.
func (d *furnitureDialog) loadDesigns(onLoaded func()) {
	w := d.Session.World
	ui.RunTask(d.Host, ui.Tr("Furniture"), func(context.Context, world.Progress) (map[int]voxel.Design, error) {
		return w.Designs(), nil
	}, func(designs map[int]voxel.Design) {
		d.designs, d.entries, d.icons = designs, nil, d.BlockIcons().WithDesigns(w.Catalogue(), w.Palette(), designs)
		for _, states := range furniture.ListPieces(designs) {
			for _, index := range states {
				d.entries = append(d.entries, designEntry{index, states})
			}
		}
		onLoaded()
	}, nil)
}

func (d *furnitureDialog) showDialog() {
	const dialogWidth, dialogHeight = 880, 590 // five columns of tiles
	d.grid = ui.NewGrid(func() int { return len(d.entries) }, newDesignTile, func(i int, tile *designTile) {
		tile.showDesign(d.icons, d.entries[i].index, d.formatEntryName(d.entries[i]), d.entries[i].index == d.selectedEntry.index)
	}, func(i int) { d.selectEntry(d.entries[i]) })
	d.statusLabel, d.detailPanel = ui.NewParagraph(""), d.newDetailPanel()
	d.exportButton = widget.NewButton(ui.Tr("Export a pack…"), d.exportPack)
	shrinkButton := d.newSelectionButton(ui.Tr("Shrink the selection"), func() { d.Session.Paste.LoadShrunkSelection(d.finishLoading) })
	shrinkButton.Importance = widget.HighImportance
	d.modal = d.NewModal(ui.Tr("Furniture"), container.NewBorder(nil, nil, nil, d.detailPanel, container.NewBorder(d.statusLabel, nil, nil, nil, d.grid)), dialogWidth)
	d.modal.PreferredHeight = dialogHeight
	d.refreshEntries()
	d.modal.Show(widget.NewButton(ui.Tr("Import a pack…"), d.importPack), d.exportButton, shrinkButton, d.modal.NewCloseButton(ui.Tr("Close"), nil))
}

// newTaskButton returns a button that ignores clicks while a task runs, such as the second of a double click.
func (d *furnitureDialog) newTaskButton(label string, startTask func()) *widget.Button {
	return widget.NewButton(label, func() {
		if d.Runner.CurrentTask() == nil {
			startTask()
		}
	})
}

// newSelectionButton is newTaskButton for a task that requires a selection.
func (d *furnitureDialog) newSelectionButton(label string, startTask func()) *widget.Button {
	button := d.newTaskButton(label, startTask)
	ui.SetEnabled(button, d.Session.Selection.IsActive())
	return button
}

func (d *furnitureDialog) newDetailPanel() fyne.CanvasObject {
	d.preview = newStructurePreview(d.Runner, fyne.NewSize(260, 180))
	d.nameLabel, d.detailLabel = ui.NewTruncatedLabel(""), ui.WithCaptionSize(ui.NewParagraph(""))
	d.nameLabel.TextStyle.Bold = true
	buttons := container.NewVBox(
		d.newTaskButton(ui.Tr("Place it"), func() { d.Session.Paste.LoadFurniture(d.designs, d.selectedEntry.index, d.finishLoading) }),
		d.newTaskButton(ui.Tr("Expand into blocks"), func() {
			d.Session.Paste.LoadExpandedDesign(d.designs[d.selectedEntry.index], d.Camera.Center(), d.finishLoading)
		}),
		d.newSelectionButton(ui.Tr("Replace by the selection"), d.replaceDesign),
		d.newTaskButton(ui.Tr("Name, light and states…"), func() { showDesignProperties(d) }),
		d.newTaskButton(ui.Tr("Save as .vox…"), d.exportVox))
	return ui.WithPadding(0, 0, 8, 0, container.NewBorder(ui.NewCompactVBox(d.preview.image, d.nameLabel, d.detailLabel), buttons, nil, nil))
}

func (d *furnitureDialog) formatHint() string {
	count := ui.Trf("Designs: %d of %d.", len(d.designs), max(furniture.MaxDesignCount, len(d.designs)))
	if d.Session.Selection.IsActive() {
		return count + " " + ui.Tr("When you shrink the selection, up to 16 blocks each way fit in one block. To leave out the ground, first tick Builds only under Select.")
	}
	return count + " " + ui.Tr("To make furniture, build it large, select it, and shrink it here.")
}

func (d *furnitureDialog) showStatus(text string) {
	d.statusLabel.SetText(text)
	d.modal.ResizeToContent()
}

// formatEntryName returns the name of the piece, followed by the number of the state if it has several.
func (d *furnitureDialog) formatEntryName(entry designEntry) string {
	name := ui.FormatDesignName(d.designs, entry.states[0])
	if len(entry.states) > 1 {
		name += " " + strconv.Itoa(slices.Index(entry.states, entry.index)+1) + "/" + strconv.Itoa(len(entry.states))
	}
	return name
}

// refreshEntries updates the widgets from d.entries. It keeps the selected design, if that still exists.
func (d *furnitureDialog) refreshEntries() {
	ui.SetVisible(d.detailPanel, len(d.entries) > 0)
	ui.SetEnabled(d.exportButton, len(d.entries) > 0)
	if len(d.entries) > 0 {
		position := slices.IndexFunc(d.entries, func(entry designEntry) bool { return entry.index == d.selectedEntry.index })
		d.selectEntry(d.entries[max(position, 0)])
	}
}

func (d *furnitureDialog) selectEntry(entry designEntry) {
	w, design := d.Session.World, d.designs[entry.index]
	d.selectedEntry = entry
	d.nameLabel.SetText(d.formatEntryName(entry))
	details := []string{ui.Trf("Size: %d. Placed in the world: %d.", design.Resolution, w.GameState().Document.GetDesignUseCount(entry.index))}
	if furniture.EmitsLight(design) {
		details = append(details, ui.FormatSentence(ui.Tr("Gives light")))
	}
	d.detailLabel.SetText(strings.Join(details, " "))
	d.preview.showStructure(tools.NewFurnitureClip(w, d.designs, entry.index).Structure, w.Palette())
	d.grid.Refresh()
}

func (d *furnitureDialog) finishLoading() {
	d.modal.Close()
	d.startPaste()
}

// finishEdit reloads the designs, and shows the outcome of an edit.
func (d *furnitureDialog) finishEdit(headline message.Text, notes []message.Text) {
	d.loadDesigns(func() {
		d.refreshEntries()
		d.showOutcome(headline, notes)
	})
}

func (d *furnitureDialog) showOutcome(headline message.Text, notes []message.Text) {
	d.showStatus(strings.Join(ui.TranslateAll(append([]message.Text{headline}, notes...)), " "))
}

var furnitureChangedText = message.New("The furniture is changed. It is not saved yet.")

func (d *furnitureDialog) replaceDesign() {
	index, copySelection := d.selectedEntry.index, d.Session.NewSelectionCopier()
	d.Session.RunFurnitureEdit(d.finishEdit, func(ctx context.Context) (message.Text, world.CommitResult, error) {
		clip, err := copySelection(ctx)
		if err != nil {
			return message.Text{}, world.CommitResult{}, err
		}
		result, err := tools.ReplaceDesign(ctx, d.Session.World, index, clip)
		return furnitureChangedText, result, err
	})
}
