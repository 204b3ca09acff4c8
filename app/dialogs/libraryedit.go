package dialogs

import (
	"context"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/exchange/library"
	"terrace/world"
)

// editLibrary runs edit as a task. On success it calls onDone, which may be nil, and shows the new contents.
func (d *libraryDialog) editLibrary(edit func(context.Context) error, onDone func()) {
	ui.RunTask(d.Host, ui.Tr("Library of builds"), func(ctx context.Context, _ world.Progress) (library.Contents, error) {
		if err := edit(ctx); err != nil {
			return library.Contents{}, err
		}
		return library.ListContents(context.WithoutCancel(ctx)) // the edit is done, so a cancellation must not deny it
	}, func(contents library.Contents) {
		if onDone != nil {
			onDone()
		}
		d.setContents(contents)
	}, d.ShowError)
}

func (d *libraryDialog) promptRename(entry library.Entry) {
	showBuildNamePrompt(d.Context, ui.Tr("Rename the build"), ui.Tr("What is it called?"), entry.Name, func(name string, onSaved func()) {
		d.editLibrary(func(context.Context) error { return library.RenameBuild(entry, name) }, onSaved)
	})
}

func (d *libraryDialog) confirmRemoval(entry library.Entry) {
	question := ui.Trf("“%s” is deleted from the library for good. Copies in your worlds stay.", entry.Name)
	d.ShowQuestion(ui.Tr("Remove the build?"), question, ui.NewQuestionChoice(ui.Tr("Remove"), func() {
		d.editLibrary(func(context.Context) error { return library.RemoveBuild(entry) }, nil)
	}))
}

// BrowseForSchematicDirectory shows a file browser that selects a directory of schematics.
func BrowseForSchematicDirectory(host *ui.Host, onSelected func(path string)) {
	options := ui.FileBrowserOptions{Kind: ui.ScatterFiles, Title: ui.Tr("Choose a folder of schematics"), ConfirmLabel: ui.Tr("Open"), Extensions: exchange.Schematic.Extensions, SelectsDirectory: true}
	host.ShowFileBrowser(options, onSelected)
}

func (d *libraryDialog) browseForDirectory() {
	BrowseForSchematicDirectory(d.Host, func(path string) {
		d.editLibrary(func(ctx context.Context) error { return library.AddDirectory(ctx, path) }, func() { d.directoryPath = path })
	})
}

// removeShownDirectory needs no confirmation, because it deletes none of the user's files.
func (d *libraryDialog) removeShownDirectory() {
	if directory, isShown := d.findShownDirectory(); isShown {
		d.editLibrary(func(context.Context) error { return library.RemoveDirectory(directory) }, nil)
	}
}
