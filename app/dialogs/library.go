package dialogs

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange/library"
	"terrace/internal/message"
	"terrace/world"
)

// libraryDialog shows the library as a grid of thumbnails.
type libraryDialog struct {
	Context
	// onLoaded is called after the dialog has loaded builds for the Paste tool and has closed.
	onLoaded   func()
	contents   library.Contents
	thumbnails *thumbnailLoader

	// isScatter is true if a click toggles an entry in selectedIDs, and false if it loads the entry for pasting.
	isScatter   bool
	selectedIDs map[string]bool
	// directoryPath, if not empty, limits visibleEntries to one added directory.
	directoryPath  string
	visibleEntries []library.Entry

	modal                                *ui.Modal
	searchField                          *ui.TextField
	directoryRow                         *fyne.Container
	grid                                 *ui.Grid
	hintLabel                            *widget.Label
	scatterButton, removeDirectoryButton *widget.Button
}

// ShowLibrary shows the library of builds. It calls onLoaded after the user has chosen what to paste or to scatter.
func ShowLibrary(c Context, onLoaded func()) {
	ui.RunTask(c.Host, ui.Tr("Reading the library"), func(ctx context.Context, _ world.Progress) (library.Contents, error) {
		return library.ListContents(ctx)
	}, func(contents library.Contents) {
		d := &libraryDialog{Context: c, onLoaded: onLoaded, isScatter: c.Session.Scatter.Enabled, selectedIDs: map[string]bool{}}
		d.showDialog(contents)
	}, c.ShowError)
}

func (d *libraryDialog) showDialog(contents library.Contents) {
	const dialogWidth, dialogHeight = 720, 580 // four columns of tiles
	ctx, cancel := context.WithCancel(context.Background())
	d.grid = ui.NewGrid(func() int { return len(d.visibleEntries) }, newLibraryTile, d.updateTile, d.activateEntry)
	d.thumbnails = &thumbnailLoader{ctx: ctx, runner: d.Runner, onLoaded: d.grid.Refresh, results: map[string]thumbnailResult{}}
	d.searchField = d.NewTextField("")
	d.searchField.PlaceHolder = ui.Tr("Search")
	d.searchField.OnChanged = func(string) { d.applyFilter() }
	d.directoryRow, d.hintLabel = container.NewStack(), ui.NewParagraph("")
	d.removeDirectoryButton = widget.NewButton(ui.Tr("Forget this folder"), d.removeShownDirectory)
	modeControl := ui.NewSegmentedControl(&d.isScatter, d.refreshWidgets, ui.NewOption(false, ui.Tr("One place")), ui.NewOption(true, ui.Tr("Scatter")))
	header := container.NewVBox(container.NewGridWithColumns(2, modeControl.Container, d.searchField), d.directoryRow, d.hintLabel)
	d.modal = d.NewModal(ui.Tr("Library of builds"), container.NewBorder(header, nil, nil, nil, d.grid), dialogWidth)
	d.modal.PreferredHeight = dialogHeight
	d.modal.OnClosed = cancel
	d.scatterButton = d.modal.SetDefaultButton(widget.NewButton("", d.loadSelectedEntries))
	d.setContents(contents)
	addButton := widget.NewButtonWithIcon(ui.Tr("Add a folder of schematics…"), theme.FolderOpenIcon(), d.browseForDirectory)
	closeButton := d.modal.NewCloseButton(ui.Tr("Close"), nil)
	d.modal.Show(container.NewHBox(addButton, closeButton, d.scatterButton)) // one row, so that a hidden button leaves no gap
}

func (d *libraryDialog) setContents(contents library.Contents) {
	const maxNameLength = 40
	d.contents = contents
	if _, isListed := d.findShownDirectory(); !isListed {
		d.directoryPath = ""
	}
	options := []ui.Option[string]{ui.NewOption("", ui.Tr("All builds"))}
	for i, directory := range contents.Directories {
		name := ui.TruncateText(message.Sanitize(filepath.Base(directory.Path)), maxNameLength)
		options = append(options, ui.NewOption(directory.Path, ui.Trf("Folder %d: %s", i+1, name))) // a drop-down needs unique labels
	}
	d.directoryRow.Objects = []fyne.CanvasObject{container.NewBorder(nil, nil, nil, d.removeDirectoryButton, ui.NewDropDown(&d.directoryPath, d.applyFilter, options...))}
	ui.SetVisible(d.directoryRow, len(contents.Directories) > 0)
	d.applyFilter()
}

func (d *libraryDialog) findShownDirectory() (_ library.Directory, isFound bool) {
	index := slices.IndexFunc(d.contents.Directories, func(directory library.Directory) bool { return directory.Path == d.directoryPath })
	if index < 0 {
		return library.Directory{}, false
	}
	return d.contents.Directories[index], true
}

func formatEntryName(entry library.Entry) string {
	if entry.Kind == library.Starter {
		return ui.Tr(entry.Name)
	}
	return entry.Name
}

// applyFilter updates visibleEntries from directoryPath and the search text.
func (d *libraryDialog) applyFilter() {
	query := strings.ToLower(strings.TrimSpace(d.searchField.Text))
	d.visibleEntries = slices.DeleteFunc(slices.Clone(d.contents.Entries), func(entry library.Entry) bool {
		isInDirectory := d.directoryPath == "" || filepath.Dir(entry.Path) == d.directoryPath
		return !isInDirectory || !strings.Contains(strings.ToLower(formatEntryName(entry)), query)
	})
	d.grid.ScrollTo(0) // ScrollToTop dereferences nil before the grid is shown
	d.refreshWidgets()
}

func (d *libraryDialog) listSelectedEntries() []library.Entry {
	return slices.DeleteFunc(slices.Clone(d.contents.Entries), func(entry library.Entry) bool { return !d.selectedIDs[entry.GetID()] })
}

func (d *libraryDialog) refreshWidgets() {
	selectedCount := len(d.listSelectedEntries())
	d.scatterButton.SetText(ui.Trf("Use these: %d", selectedCount))
	ui.SetEnabled(d.scatterButton, d.isScatter && selectedCount > 0)
	ui.SetVisible(d.scatterButton, d.isScatter)
	ui.SetEnabled(d.removeDirectoryButton, d.directoryPath != "")
	ui.SetText(d.hintLabel, d.formatHint())
	d.grid.Refresh()
	d.modal.ResizeToContent()
}

func (d *libraryDialog) formatHint() string {
	switch directory, _ := d.findShownDirectory(); {
	case directory.Err != nil:
		return ui.FormatError(directory.Err)
	case len(d.visibleEntries) == 0:
		return ui.Tr("No build was found.")
	case d.isScatter:
		return ui.Tr("Click each build that you want to scatter.")
	}
	return ui.Tr("Click a build to paste it. For a village or a forest, choose Scatter.")
}

func (d *libraryDialog) updateTile(index int, tile *libraryTile) {
	entry := d.visibleEntries[index]
	ui.SetText(tile.nameLabel, formatEntryName(entry))
	tile.showThumbnail(d.thumbnails.getThumbnail(entry))
	isSelected := d.isScatter && d.selectedIDs[entry.GetID()]
	ui.SetVisible(tile.checkMark, isSelected)
	ui.SetVisible(tile.selectionFrame, isSelected)
	ui.SetVisible(tile.renameButton, entry.Kind == library.Saved && entry.Err == nil)
	ui.SetVisible(tile.removeButton, entry.IsRemovable())
	tile.renameButton.OnTapped = func() { d.promptRename(entry) }
	tile.removeButton.OnTapped = func() { d.confirmRemoval(entry) }
	tile.Refresh() // lays out the buttons that have become visible
}

func (d *libraryDialog) activateEntry(index int) {
	entry := d.visibleEntries[index]
	isSelected := d.selectedIDs[entry.GetID()]
	switch err := d.thumbnails.getThumbnail(entry).err; {
	case d.Runner.CurrentTask() != nil: // such as the second click of a double click
	case err != nil && !isSelected:
		d.ShowError(err)
	case d.isScatter:
		d.selectedIDs[entry.GetID()] = !isSelected
		d.refreshWidgets()
	default:
		d.Session.Paste.LoadLibraryEntry(entry, d.finishLoading)
	}
}

func (d *libraryDialog) loadSelectedEntries() {
	if d.Runner.CurrentTask() == nil {
		d.Session.Scatter.LoadLibraryEntries(d.listSelectedEntries(), d.finishLoading)
	}
}

func (d *libraryDialog) finishLoading() {
	d.modal.Close()
	d.onLoaded()
}
