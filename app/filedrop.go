package app

import (
	"context"

	"fyne.io/fyne/v2"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/exchange/heightmap"
	"terrace/minecraft"
	"terrace/world"
	"terrace/world/storage"
)

// fileKind selects the action for a dropped file. format is valid if isImportable is set.
type fileKind struct {
	isMinecraftWorld, isImportable bool
	format                         exchange.Format
}

func detectFileKind(path string) fileKind {
	format, isImportable := exchange.FindImport(path)
	// storage.IsWorld accepts every .zip file, so the more specific test for a zipped heightmap has precedence.
	isHeightmapArchive := format.ReadMap != nil && heightmap.HasArchiveExtension(path)
	return fileKind{minecraft.IsWorld(path), isHeightmapArchive || isImportable && !storage.IsWorld(path), format}
}

func (w *window) handleFileDrop(_ fyne.Position, items []fyne.URI) {
	if len(items) == 0 || w.IsInputBlocked() {
		return
	}
	path := items[0].Path()
	ui.RunTask(w.Host, ui.Tr("Opening the world"), func(context.Context, world.Progress) (fileKind, error) {
		return detectFileKind(path), nil
	}, func(kind fileKind) {
		switch {
		case kind.isMinecraftWorld:
			w.importMinecraftWorld(path)
		case kind.isImportable && w.editor != nil:
			w.editor.clipboard.importFile(kind.format, path)
		default:
			w.confirmDiscard(func() { w.openWorld(path) })
		}
	}, nil)
}
