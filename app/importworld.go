package app

import (
	"context"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

func (w *window) browseForMinecraftWorld() {
	if !w.IsInputBlocked() {
		dialogs.BrowseForMinecraftWorld(w.Host, w.importMinecraftWorld)
	}
}

func (w *window) importMinecraftWorld(path string) {
	targets := dialogs.ImportTargets{ConfirmReplace: w.confirmDiscard, CreateWorld: w.createImportedWorld}
	if e := w.editor; e != nil {
		targets.Paste = func(source *exchange.MinecraftWorld, area voxel.Area, releaseSource func()) {
			e.session.Paste.Load(func(ctx context.Context, progress world.Progress) (tools.Clip, message.Report, error) {
				defer w.Runner.Post(releaseSource)
				return source.Copy(ctx, e.session.World, area, nil, progress)
			}, e.clipboard.startPaste)
		}
	}
	dialogs.ShowWorldImport(w.Host, path, targets)
}

func (w *window) createImportedWorld(request exchange.WorldImport, releaseSource func()) {
	var summary exchange.ImportSummary
	w.loadWorld(ui.Tr("Import a Minecraft world"), func(ctx context.Context, progress world.Progress) (newWorld *world.World, err error) {
		defer w.Runner.Post(releaseSource)
		newWorld, summary, err = request.CreateWorld(ctx, progress)
		return newWorld, err
	}, func() {
		w.editor.isImport = true
		report := message.Report{Notes: w.editor.session.World.GameState().NameWarnings()}.Merge(summary.Report)
		line := panels.Message{Headline: ui.Tr("Here is your new world. It is not saved yet."), Notes: ui.TranslateAll(report.Notes)}
		if len(report.Rows) > 0 {
			line.ActionLabel = ui.Tr("What is different in Survivalcraft")
			line.OnAction = func() { w.ShowReport(line.ActionLabel, "", report) }
		}
		w.editor.statusBar.Messages.ShowMessage(line)
	}, nil)
}
