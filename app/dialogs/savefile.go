package dialogs

import (
	"context"

	"terrace/app/ui"
	"terrace/world"
)

// newSaveOptions returns the options of a save dialog that suggests defaultName, sanitized, and appends extension.
func newSaveOptions(kind ui.FileKind, title, defaultName, extension string) ui.FileBrowserOptions {
	return ui.FileBrowserOptions{
		Kind: kind, Title: title, ConfirmLabel: ui.Tr("Save"), DefaultName: ui.SanitizeFileName(defaultName),
		CompleteName: func(name string) string { return ui.EnsureExtension(name, extension) },
	}
}

// saveImageFile prompts for a file name with extension, and then runs write as a task.
func saveImageFile(c Context, kind ui.FileKind, title, extension string, write func(ctx context.Context, path string, progress world.Progress) error) {
	options := newSaveOptions(kind, title, c.Session.World.Info().Name, extension)
	c.ShowFileBrowser(options, func(path string) {
		ui.RunTask(c.Host, ui.Tr("Saving"), func(ctx context.Context, progress world.Progress) (string, error) {
			return ui.FormatBaseName(path), write(ctx, path, progress)
		}, func(name string) { c.Notify(ui.Trf("Saved %s.", name)) }, nil)
	})
}
