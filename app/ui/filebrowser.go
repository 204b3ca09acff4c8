package ui

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"terrace/world"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// FileBrowserOptions configures [Host.ShowFileBrowser].
type FileBrowserOptions struct {
	Title, ConfirmLabel string
	// Kind, if not empty, makes the browser start in the directory of the last selection of that kind. Until there
	// is one, it starts in Directory, or else in Host.LastDirectory.
	Kind      FileKind
	Directory string
	// FindDirectory, if not nil, is called on the worker. The directory that it finds replaces Directory. If the
	// browser starts there, NameInFoundDirectory replaces DefaultName in the name field.
	FindDirectory        func() (directory string, isFound bool)
	NameInFoundDirectory string
	// IsWorld, if not nil, makes the archives and directories that it accepts selectable. Extensions makes files
	// selectable by their lower-case extension.
	IsWorld    func(path string) bool
	Extensions []string
	// SelectsDirectory makes the result the displayed directory instead of a file in it.
	SelectsDirectory bool
	// DefaultName, if not empty, turns the browser into a save dialog and is the suggested file name.
	DefaultName string
	// AllowsOpenWorld permits a save target that belongs to the open world.
	AllowsOpenWorld bool
	// CompleteName, if not nil, adds an extension to the typed file name. It is also called on the worker,
	// before the dialog is shown.
	CompleteName func(name string) string
	ExtraRow     fyne.CanvasObject
}

func (o FileBrowserOptions) completeName(name string) string {
	if o.CompleteName == nil {
		return name
	}
	return o.CompleteName(name)
}

// fileBrowser is the open and save dialog. Fyne's dialogs are unsuitable: none can select both files and
// directories, and its save dialog truncates the file before returning.
type fileBrowser struct {
	FileBrowserOptions
	host       *Host
	dialog     *Modal
	onSelected func(path string)
	entries    []directoryEntry
	pathField  *TextField
	nameField  *TextField
	list       *widget.List
	emptyLabel *widget.Label
	// lastTapTime is the time of the last list click that was not ignored as part of a double click.
	lastTapTime time.Time
	listingID   int // incremented for each directory listing, so that stale results are discarded
}

// ShowFileBrowser shows a file dialog. It calls onSelected with the selected path, unless the user cancels.
func (h *Host) ShowFileBrowser(options FileBrowserOptions, onSelected func(path string)) {
	b, lastDirectory := &fileBrowser{FileBrowserOptions: options, host: h, onSelected: onSelected}, *h.LastDirectory
	kindDirectory := (*h.DirectoriesByKind)[options.Kind]
	RunTask(h, options.Title, func(context.Context, world.Progress) (initialState, error) {
		return readInitialState(options, kindDirectory, lastDirectory), nil
	}, b.showBrowser, nil)
}

func (b *fileBrowser) showBrowser(state initialState) {
	h, options := b.host, b.FileBrowserOptions
	b.pathField, b.emptyLabel = h.NewTextField(""), NewParagraph("")
	b.emptyLabel.Alignment = fyne.TextAlignCenter
	b.pathField.OnSubmitted = func(string) { b.openPath(b.resolveTypedPath()) }
	b.list = widget.NewList(func() int { return len(b.entries) }, func() fyne.CanvasObject {
		return container.NewBorder(nil, nil, WithPadding(0, 0, 6, 0, widget.NewIcon(nil)), nil, NewTruncatedLabel(""))
	}, b.updateRow)
	b.list.HideSeparators = true
	b.list.OnSelected = b.handleRowTap
	sidebar := container.NewVBox()
	for _, sidebarEntry := range state.bookmarks {
		sidebar.Add(&widget.Button{Text: sidebarEntry.name, Icon: sidebarEntry.icon, Alignment: widget.ButtonAlignLeading, Importance: widget.LowImportance, OnTapped: func() { b.openPath(sidebarEntry.path) }})
	}
	upButton := widget.NewButtonWithIcon(Tr("Up"), theme.MoveUpIcon(), func() { b.openPath(filepath.Dir(b.Directory)) })
	footer := container.NewVBox()
	initialField := b.pathField
	if options.DefaultName != "" {
		b.nameField = h.NewTextField(state.name)
		footer.Add(container.NewBorder(nil, nil, NewFormLabel(Tr("Name")), nil, b.nameField))
		initialField = b.nameField
	}
	if options.ExtraRow != nil {
		footer.Add(options.ExtraRow)
	}
	fileList := container.NewBorder(container.NewBorder(nil, nil, upButton, nil, b.pathField), nil, nil, nil,
		container.NewStack(b.list, container.NewVBox(WithPadding(40, 0, 0, 0, b.emptyLabel))))
	b.dialog = h.NewModal(options.Title, container.NewBorder(nil, footer, WithMinSize(140, 310, container.NewVScroll(sidebar)), nil, fileList), WideDialogWidth)
	b.dialog.Show(b.dialog.NewCancelButton(), b.dialog.SetDefaultButton(widget.NewButton(options.ConfirmLabel, b.confirmSelection)))
	b.showDirectory(state.directory)
	h.FocusField(initialField)
}

func NewFormLabel(text string) fyne.CanvasObject { return WithMinSize(140, 0, widget.NewLabel(text)) }

func (b *fileBrowser) updateRow(i widget.ListItemID, row fyne.CanvasObject) {
	entry, children := b.entries[i], row.(*fyne.Container).Objects
	label, icon := children[0].(*widget.Label), children[1].(*fyne.Container).Objects[0].(*widget.Icon)
	label.TextStyle.Bold = entry.isSelectable
	label.SetText(entry.name)
	switch {
	case entry.isSelectable && b.IsWorld != nil:
		icon.SetResource(theme.NewPrimaryThemedResource(LoadIcon("flatten")))
	case entry.isDirectory:
		icon.SetResource(theme.FolderIcon())
	default:
		icon.SetResource(theme.FileIcon())
	}
}

func (b *fileBrowser) resolveTypedPath() string { return resolvePath(b.Directory, b.pathField.Text) }

// handleRowTap navigates to the directory in row i, or selects its file or world.
func (b *fileBrowser) handleRowTap(i widget.ListItemID) {
	// A single click activates a row, so the second click of a double click must not reach the next listing or
	// dialog.
	const doubleClickInterval = 450 * time.Millisecond
	b.host.Canvas.Unfocus() // a focused list would consume Enter and Esc
	if time.Since(b.lastTapTime) < doubleClickInterval {
		b.list.UnselectAll()
		return
	}
	b.lastTapTime = time.Now()
	entry := b.entries[i]
	path := filepath.Join(b.Directory, entry.name)
	switch {
	case entry.isDirectory && !entry.isSelectable:
		b.showDirectory(path)
	case b.nameField != nil:
		b.nameField.SetText(entry.name)
	default:
		b.host.Runner.PostAfter(doubleClickInterval, func() {
			if b.host.TopDialog() == b.dialog {
				b.selectPath(path, entry.isDirectory)
			}
		})
	}
}

// inspectPath reads the status of path on the worker, because a drive may be slow, and passes it to onDone unless the
// dialog has been closed or covered in the meantime.
func (b *fileBrowser) inspectPath(path string, onDone func(pathStatus)) {
	options, openWorldPath := b.FileBrowserOptions, b.host.GetOpenWorldPath()
	RunTask(b.host, b.Title, func(context.Context, world.Progress) (pathStatus, error) {
		return readPathStatus(path, options, openWorldPath), nil
	}, func(status pathStatus) {
		if b.host.TopDialog() == b.dialog {
			onDone(status)
		}
	}, nil)
}

// openPath selects path if it is a file or a typed world path in an open dialog, and otherwise lists it as a
// directory.
func (b *fileBrowser) openPath(path string) {
	if b.nameField != nil {
		b.showDirectory(path)
		return
	}
	isTyped := path == b.resolveTypedPath()
	b.inspectPath(path, func(status pathStatus) {
		if status.exists && (!status.isDirectory || status.isWorld && isTyped) {
			b.selectPath(path, status.isDirectory)
		} else {
			b.showDirectory(path)
		}
	})
}

func (b *fileBrowser) showDirectory(directory string) {
	b.Directory, b.entries = directory, nil
	b.pathField.SetText(directory)
	b.pathField.CursorColumn = len([]rune(directory))
	b.pathField.Refresh()
	b.list.UnselectAll()
	b.list.ScrollToTop()
	b.list.Refresh()
	b.listingID++
	listingID, options := b.listingID, b.FileBrowserOptions
	go func() {
		entries, err := listDirectory(directory, options)
		b.host.Runner.Post(func() {
			if listingID != b.listingID {
				return
			}
			b.entries = entries
			b.list.Refresh()
			b.emptyLabel.SetText(b.describeEmptyListing(err))
			SetVisible(b.emptyLabel, len(entries) == 0)
		})
	}()
}

func (b *fileBrowser) describeEmptyListing(err error) string {
	switch {
	case os.IsNotExist(err):
		return Tr("There is no such folder or file.")
	case err != nil:
		return FormatError(err)
	case b.nameField != nil:
		return ""
	case b.IsWorld != nil:
		return Tr("There are no worlds in this folder.")
	}
	return Trf("There are no %s files in this folder.", strings.Join(b.Extensions, ", "))
}

func (b *fileBrowser) confirmSelection() {
	path := b.resolveTypedPath()
	if b.nameField != nil {
		path = resolvePath(path, b.completeName(cmp.Or(strings.TrimSpace(b.nameField.Text), b.DefaultName)))
		b.inspectPath(path, func(status pathStatus) { b.confirmSaveTarget(path, status) })
		return
	}
	b.inspectPath(path, func(status pathStatus) {
		if status.exists && (b.IsWorld != nil || b.SelectsDirectory || !status.isDirectory) {
			b.selectPath(path, status.isDirectory)
		} else {
			b.showDirectory(path)
		}
	})
}

// confirmSaveTarget selects path, after a confirmation if that replaces something.
func (b *fileBrowser) confirmSaveTarget(path string, status pathStatus) {
	if !status.isOccupied {
		b.selectPath(path, status.isDirectory)
		return
	}
	if !b.AllowsOpenWorld && status.belongsToOpenWorld {
		b.host.ShowMessage(Tr("Choose another name"), Tr("That is a part of the world that you have open."), nil)
		return
	}
	warning := Tr("Something with that name is already in this folder.")
	if status.isMinecraftWorld {
		warning = Tr("That is a Minecraft world. Replacing it deletes all that was built and collected in it, for good.")
	}
	dialog := b.host.NewModal(Trf("Replace %s?", FormatBaseName(path)), NewParagraph(warning), DefaultDialogWidth)
	replaceButton := dialog.NewCloseButton(Tr("Replace"), func() { b.selectPath(path, status.isDirectory) })
	replaceButton.Importance = widget.DangerImportance
	dialog.Show(replaceButton, dialog.NewDefaultCloseButton(Tr("Choose another name"), func() { b.host.FocusField(b.nameField) }))
}

func (b *fileBrowser) selectPath(path string, isDirectory bool) {
	*b.host.LastDirectory = filepath.Dir(path)
	if b.Kind != "" {
		(*b.host.DirectoriesByKind)[b.Kind] = filepath.Dir(path)
	}
	b.dialog.Close()
	if b.SelectsDirectory && !isDirectory {
		path = filepath.Dir(path)
	}
	b.onSelected(path)
}
