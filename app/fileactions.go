package app

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2/container"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

// fileActions implements saving and the post-open prompts for one open world.
type fileActions struct {
	window  *window
	session *workspace.Workspace
}

// save writes the world to its path, or prompts for a path if it has none. After a successful save it calls
// onSaved, which may be nil.
func (f fileActions) save(onSaved func()) {
	if !f.session.World.HasPath() {
		f.saveAs(onSaved)
		return
	}
	ui.RunTask(f.window.Host, ui.Tr("Saving"), f.session.World.Save, func(saveResult storage.SaveResult) { f.handleSaveResult(saveResult, onSaved) }, func(err error) { f.handleSaveError(err, onSaved) })
}

func (f fileActions) handleSaveResult(saveResult storage.SaveResult, onSaved func()) {
	headline := ui.Trf("Saved %s.", ui.FormatBaseName(f.session.World.Path()))
	if saveResult.BackupNumber != 0 {
		headline = ui.Trf("Saved %s. The world as it was is under File > Backups.", ui.FormatBaseName(f.session.World.Path()))
	}
	f.window.Notify(headline)
	f.addToRecent()
	if len(saveResult.Notes) > 0 {
		f.window.ShowMessage(ui.Tr("Saved"), ui.JoinLines(ui.TranslateAll(saveResult.Notes)), onSaved)
	} else if onSaved != nil {
		onSaved()
	}
}

func (f fileActions) handleSaveError(err error, onSaved func()) {
	w := f.window
	saveCopyChoice := ui.NewQuestionChoice(ui.Tr("Save a copy…"), func() { f.saveAs(onSaved) })
	switch {
	case errors.Is(err, storage.ErrChangedOutside):
		w.ShowQuestion(ui.Tr("This world has changed"),
			ui.Tr("The game or another program has changed this world since you opened it, so saving over it could damage it. Save your work as a copy, or reload the world and lose your edits."),
			ui.NewQuestionChoice(ui.Tr("Reload"), func() { w.openWorld(f.session.World.Path()) }), saveCopyChoice)
	case errors.Is(err, voxel.ErrNeedsRepair):
		w.ShowQuestion(ui.Tr("This world needs repair"), ui.FormatError(err), saveCopyChoice, ui.NewQuestionChoice(ui.Tr("Repair and save"), func() {
			dialogs.RepairWorld(w.editor.dialogContext, func(err error) { f.handleSaveError(err, nil) })
		}))
	default:
		w.ShowQuestion(ui.Tr("The world was not saved"), ui.FormatError(err), saveCopyChoice)
	}
}

func (f fileActions) saveAs(onSaved func()) {
	extension := storage.ArchiveExtension // empty for a directory
	formats := []ui.Option[string]{
		ui.NewOption(storage.ArchiveExtension, ui.Tr("A .scworld file, to import into the game")),
		ui.NewOption("", ui.Tr("A folder, for the game's Worlds folder on a PC")),
	}
	if storage.HasPackageExtension(f.session.World.Path()) {
		extension = storage.PackageExtension
		formats = slices.Insert(formats, 0, ui.NewOption(extension, ui.Tr("A .scpkg file, for the multiplayer game")))
	}
	formatDropDown := ui.NewDropDown(&extension, nil, formats...)
	options := ui.FileBrowserOptions{
		Kind: ui.SaveWorldFiles, Title: ui.Tr("Save the world as"), ConfirmLabel: ui.Tr("Save"), DefaultName: ui.SanitizeFileName(f.session.World.Info().Name), AllowsOpenWorld: true,
		ExtraRow: container.NewBorder(nil, nil, ui.NewFormLabel(ui.Tr("Kind")), nil, formatDropDown),
		CompleteName: func(name string) string {
			if extension != "" {
				return ui.EnsureExtension(name, extension)
			}
			return name
		},
	}
	if f.session.World.HasPath() {
		options.DefaultName, options.Directory = options.DefaultName+" edited", filepath.Dir(f.session.World.Path())
	}
	f.window.ShowFileBrowser(options, func(path string) {
		ui.RunTask(f.window.Host, ui.Tr("Saving"), func(ctx context.Context, progress world.Progress) (storage.SaveResult, error) {
			return f.session.World.SaveAs(ctx, path, true, progress) // the file browser has confirmed any overwrite
		}, func(saveResult storage.SaveResult) {
			f.handleSaveResult(saveResult, onSaved)
		}, func(err error) { f.handleSaveError(err, onSaved) })
	})
}

// addToRecent records a world that has a path in the recent list, and queues the rendering of its thumbnail.
func (f fileActions) addToRecent() {
	if f.session.World.HasPath() {
		f.window.settings.addRecent(recentWorld{f.session.World.Path(), f.session.World.Info().Name})
		f.window.saveSettings()
		center := workspace.FindHomePosition(f.session.World).Column()
		f.window.Runner.Enqueue(func() { saveThumbnail(f.session.World, center) })
	}
}

// showOpenNotices reports the state of a newly opened world, and offers to recover autosave unless that is nil.
func (f fileActions) showOpenNotices(autosave *storage.AutosaveInfo) {
	f.window.editor.statusBar.Messages.ShowMessage(f.describeOpenedWorld())
	if autosave != nil {
		f.promptForRecovery(*autosave)
	}
	if notices := f.session.World.Notices(); len(notices) > 0 {
		f.window.ShowMessage(ui.Tr("About this world"), ui.JoinLines(ui.TranslateAll(notices)), nil)
	}
}

// describeOpenedWorld returns one message with all that is unusual about the world, or an empty one.
func (f fileActions) describeOpenedWorld() (line panels.Message) {
	var sentences []string
	players := f.session.World.GameState().Settings().Players
	if index := slices.IndexFunc(players, gamestate.Player.IsDead); index >= 0 {
		sentences = append(sentences, ui.Trf("%s is dead.", ui.FormatPlayerName(players[index].Name)))
		line.ActionLabel = ui.Tr("Revive")
		line.OnAction = func() { dialogs.RevivePlayer(f.session, index+1, nil) }
	}
	if reason := f.session.World.ReadOnlyReason(); !reason.IsEmpty() && f.session.World.HasPath() {
		sentences = append(sentences, ui.Tr("This world is read-only."), ui.FormatSentence(ui.Translate(reason)), ui.Tr("You can edit it and save a copy."))
	}
	if notice := f.session.World.Prediction().Notice(); !notice.IsEmpty() {
		sentences = append(sentences, ui.Tr("Unsaved land is shown as holes."), ui.Translate(notice))
	} else if len(f.session.World.Chunks()) == 0 {
		sentences = append(sentences, ui.Tr("Nothing in this world has been changed yet, so all that you see is predicted from its seed."))
	}
	if len(sentences) > 0 {
		line.Headline, line.Notes = sentences[0], sentences[1:]
	}
	return line
}

func (f fileActions) promptForRecovery(autosave storage.AutosaveInfo) {
	w := f.window
	text := ui.Trf("Terrace stopped on %s before these edits were saved: %s.", autosave.Time.Local().Format(time.DateTime), ui.Translate(storage.ParseSummary(autosave.Summary)))
	dialog := w.NewModal(ui.Tr("Recover your edits?"), ui.NewParagraph(text), ui.DefaultDialogWidth)
	recoverButton := dialog.NewDefaultCloseButton(ui.Tr("Recover them"), f.session.Autosaver.Recover)
	dialog.Dismiss = recoverButton.OnTapped // Esc also recovers the autosave, because that discards no data
	dialog.Show(dialog.NewCloseButton(ui.Tr("Throw them away"), f.session.Autosaver.Discard), recoverButton)
}
