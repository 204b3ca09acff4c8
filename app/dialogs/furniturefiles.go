package dialogs

import (
	"context"
	"io"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/exchange/scfpack"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/world"
)

func (d *furnitureDialog) importPack() {
	options := ui.FileBrowserOptions{Kind: ui.FurniturePackFiles, Title: ui.Tr("Choose a furniture pack"), ConfirmLabel: ui.Tr("Open"), Extensions: []string{scfpack.Extension}}
	d.ShowFileBrowser(options, func(path string) {
		d.Session.RunFurnitureEdit(d.finishEdit, func(ctx context.Context) (message.Text, world.CommitResult, error) {
			designs, err := scfpack.ReadFile(path)
			if err != nil {
				return message.Text{}, world.CommitResult{}, err
			}
			result, err := tools.ImportDesigns(ctx, d.Session.World, designs, scfpack.GetName(path))
			return result.FormatSummary(), result.CommitResult, err
		})
	})
}

func (d *furnitureDialog) exportPack() {
	designs := d.designs
	options := newSaveOptions(ui.FurniturePackFiles, ui.Tr("Save all furniture as a pack"), d.Session.World.Info().Name, scfpack.Extension)
	d.saveFurnitureFile(options, func(path string) ([]message.Text, error) { return scfpack.WriteFile(path, true, designs) })
}

func (d *furnitureDialog) exportVox() {
	design, palette := d.designs[d.selectedEntry.index], d.Session.World.Palette()
	options := newSaveOptions(ui.ModelExportFiles, ui.Tr("Save for MagicaVoxel"), d.formatEntryName(d.selectedEntry), ".vox")
	d.saveFurnitureFile(options, func(path string) ([]message.Text, error) {
		return nil, disk.WriteOutputFile(path, true, func(w io.Writer) error { return exchange.WriteDesignAsVox(w, design, palette) })
	})
}

// saveFurnitureFile prompts for a file name, and calls writeFile on the worker.
func (d *furnitureDialog) saveFurnitureFile(options ui.FileBrowserOptions, writeFile func(path string) (notes []message.Text, err error)) {
	d.ShowFileBrowser(options, func(path string) {
		ui.RunTask(d.Host, ui.Tr("Saving"), func(context.Context, world.Progress) ([]message.Text, error) {
			return writeFile(path)
		}, func(notes []message.Text) { d.showOutcome(message.New("Saved %s.", ui.FormatBaseName(path)), notes) }, nil)
	})
}
