package app

import (
	"context"
	"strconv"
	"time"

	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/world"
	"terrace/world/storage"
)

func (w *window) showBackups(path string) {
	var notices []message.Text
	ui.RunTask(w.Host, ui.Tr("Backups"), func(context.Context, world.Progress) (backups []storage.Backup, err error) {
		backups, notices, err = storage.ListBackups(path)
		return backups, err
	}, func(backups []storage.Backup) {
		lines := describeBackups(backups, notices)
		if len(backups) == 0 {
			w.ShowMessage(ui.Tr("Backups"), ui.JoinLines(lines), nil)
			return
		}
		var rows []string
		for _, backup := range backups {
			rows = append(rows, formatBackupName(backup, time.Now()))
		}
		var selectedBackup storage.Backup
		detailsLabel := ui.WithCaptionSize(ui.NewParagraph(""))
		list := ui.NewTextList(rows, func(i int) {
			selectedBackup = backups[i]
			detailsLabel.SetText(ui.Trf("%s   before: %s", selectedBackup.Time.Local().Format(time.DateTime), ui.Translate(storage.ParseSummary(selectedBackup.Summary))))
		})
		details := ui.WithMinSize(0, 52, container.NewVScroll(detailsLabel))
		text := ui.NewParagraph(ui.JoinLines(lines))
		dialog := w.NewModal(ui.Tr("Backups"), container.NewBorder(text, details, nil, nil, ui.WithMinSize(0, 240, list)), ui.DefaultDialogWidth)
		dialog.Show(dialog.NewCancelButton(), dialog.NewDefaultCloseButton(ui.Tr("Restore"), func() { w.confirmRestore(path, selectedBackup) }))
		list.Select(0)
	}, nil)
}

// formatBackupName returns a name such as "3.   Today 14:05   before: Flatten and more". It uses the time zone of now.
func formatBackupName(backup storage.Backup, now time.Time) string {
	backupTime := backup.Time.In(now.Location())
	day := backupTime.Format(time.DateOnly)
	switch day {
	case now.Format(time.DateOnly):
		day = ui.Tr("Today")
	case now.AddDate(0, 0, -1).Format(time.DateOnly):
		day = ui.Tr("Yesterday")
	}
	return strconv.Itoa(backup.Number) + ".   " + ui.Trf("%s   before: %s", day+" "+backupTime.Format("15:04"), ui.Translate(storage.ShortenSummary(backup.Summary)))
}

// describeBackups returns the translated header lines for backups and notices. If backups is empty, they replace
// the list.
func describeBackups(backups []storage.Backup, notices []message.Text) (lines []string) {
	if len(backups) > 0 {
		lines = append(lines, ui.Tr("Each backup is the world as it was just before a save. Restoring takes a backup too, so you can change your mind."))
	} else if len(notices) == 0 {
		lines = append(lines, ui.Tr("This world has no backups yet. Terrace takes one each time you save."))
	}
	return append(lines, ui.TranslateAll(notices)...)
}

func (w *window) confirmRestore(path string, backup storage.Backup) {
	startRestore := func() { w.confirmDiscard(func() { w.restoreBackup(path, backup) }) }
	if backup.Conflict() == nil {
		startRestore()
		return
	}
	title := ui.Tr("Restore part of the world?")
	if backup.IsExact {
		title = ui.Tr("Undo the later changes too?")
	}
	w.ShowQuestion(title, ui.FormatError(backup.Conflict()), ui.NewQuestionChoice(ui.Tr("Restore"), startRestore))
}

func (w *window) restoreBackup(path string, backup storage.Backup) {
	wasOpen := w.editor != nil && w.editor.session.World.Path() == path
	w.setWorld(nil)
	ui.RunTask(w.Host, ui.Tr("Restoring"), func(ctx context.Context, _ world.Progress) (storage.SaveResult, error) {
		return storage.Restore(ctx, path, backup.Number, backup.Conflict() != nil)
	}, func(saveResult storage.SaveResult) {
		headline := ui.Trf("The world is back as it was on %s.", backup.Time.Local().Format(time.DateTime))
		if !backup.IsExact {
			headline = ui.Trf("The edited chunks are back as they were on %s.", backup.Time.Local().Format(time.DateTime))
		}
		w.ShowMessage(ui.Tr("Restored"), ui.JoinLines(append([]string{headline}, ui.TranslateAll(saveResult.Notes)...)), nil)
		w.openWorld(path)
	}, func(err error) {
		w.ShowMessage(ui.Tr("That did not work"), ui.FormatError(err), func() {
			if wasOpen {
				w.openWorld(path)
			}
		})
	})
}
