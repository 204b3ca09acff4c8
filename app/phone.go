package app

import (
	"context"
	"path/filepath"

	"terrace/app/dialogs"
	"terrace/app/ui"
	"terrace/exchange/phonelink"
	"terrace/internal/datadir"
	"terrace/world"
)

// receiveFromPhone waits for a world from a phone, and opens it.
func (w *window) receiveFromPhone() {
	if !w.IsInputBlocked() {
		dialogs.ShowPhoneUpload(w.Host, func(path string) {
			w.confirmDiscard(func() { w.openWorld(path) })
		})
	}
}

// sendToPhone offers the world to a phone. What is sent is the saved world, so it first asks to save any edits.
func (f fileActions) sendToPhone() {
	f.session.RunWhenIdle(func(isModified bool) {
		if !isModified && f.session.World.HasPath() {
			f.sendSavedWorld()
			return
		}
		f.window.ShowQuestion(ui.Tr("Send to a phone"), ui.Tr("The world must be saved before it is sent."),
			ui.NewQuestionChoice(ui.Tr("Save and send"), func() { f.save(f.sendSavedWorld) }))
	})
}

func (f fileActions) sendSavedWorld() {
	type packedWorld struct {
		path      string
		directory *datadir.TempDir
	}
	worldPath, name := f.session.World.Path(), ui.SanitizeFileName(f.session.World.Info().Name)
	ui.RunTask(f.window.Host, ui.Tr("Send to a phone"), func(ctx context.Context, _ world.Progress) (packed packedWorld, err error) {
		packed.path, packed.directory, err = phonelink.PackWorld(ctx, worldPath)
		return packed, err
	}, func(packed packedWorld) {
		dialogs.ShowPhoneDownload(f.window.Host, phonelink.Download{Path: packed.path, Name: name + filepath.Ext(packed.path)}, func() {
			_ = packed.directory.Close() // a stale directory is removed later
		})
	}, nil)
}
