package app

import (
	"strings"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/workspace"
)

// clipboardActions implements Copy, Cut and Paste, and the import of files into the open world.
type clipboardActions struct {
	host          *ui.Host
	session       *workspace.Workspace
	views         *viewPair
	controller    *toolController
	dialogContext dialogs.Context
}

// startPaste activates the Paste tool and places the clip at the center of the view. A cut clip stays at its source
// while the 3D view is visible, so that the arrow keys and the handles move it relative to that.
func (a *clipboardActions) startPaste() {
	a.controller.selectTool(panels.PasteTool)
	switch pasteController := a.session.Paste; {
	case !pasteController.HasClip():
	case pasteController.IsMove && a.views.is3DVisible():
		pasteController.PlaceAtSource()
	default:
		pasteController.IsHeightFixed = false
		pasteController.PlaceAt(a.controller.newColumnPointer(a.views.Center()))
	}
}

func (a *clipboardActions) copySelection(isCut bool, heights *tools.Range) {
	a.session.Paste.Copy(isCut, heights, func() {
		if isCut {
			a.startPaste()
		}
	})
}

func (a *clipboardActions) confirmPaste() {
	a.session.Paste.Confirm(func(losses []message.Text, onConfirmed func()) {
		dialogs.ConfirmLossyPaste(a.dialogContext, losses, onConfirmed)
	})
}

func (a *clipboardActions) showLibrary() { dialogs.ShowLibrary(a.dialogContext, a.startPaste) }

func (a *clipboardActions) showSaveToLibrary() { dialogs.ShowSaveToLibrary(a.dialogContext) }

func (a *clipboardActions) browseToImport(format exchange.Format) {
	options := ui.FileBrowserOptions{Kind: ui.FileKind("import" + format.Extensions[0]), Title: getImportTitle(format), ConfirmLabel: ui.Tr("Open"), Extensions: format.Extensions}
	a.host.ShowFileBrowser(options, func(path string) { a.importFile(format, path) })
}

func (a *clipboardActions) browseForSchematicDirectory() {
	dialogs.BrowseForSchematicDirectory(a.host, a.session.Scatter.Load)
}

func (a *clipboardActions) importFile(format exchange.Format, path string) {
	switch {
	case format.ReadClip != nil:
		a.session.Paste.LoadFile(format, path, a.startPaste)
	case format.ReadArtwork != nil:
		dialogs.ShowArtworkImport(a.dialogContext, format, path, a.startPaste)
	case format.ReadSong != nil:
		dialogs.ShowSongImport(a.dialogContext, format, path, a.startPaste)
	default:
		dialogs.ShowHeightmapImport(a.dialogContext, format, path)
	}
}

func getImportTitle(format exchange.Format) string {
	return strings.TrimSuffix(ui.Tr(format.ImportLabel), "…")
}
