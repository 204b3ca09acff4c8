package dialogs

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/publish"
	"terrace/world"
	"terrace/world/storage"
)

// PublishActions are the fixes of [ShowPublishCheck] that write the world's files.
type PublishActions struct {
	// StartSave saves the world as a task, and calls onSaved on success.
	StartSave func(onSaved func())
	// OnSaveError receives the error of a repair or of a snapshot update.
	OnSaveError func(error)
}

// publishDialog lists the issues of one check.
type publishDialog struct {
	Context
	actions PublishActions
	issues  []publish.Issue
	dialog  *ui.Modal
}

// ShowPublishCheck lists what would spoil the world as a published map. Each row shows its position or offers a fix.
func ShowPublishCheck(c Context, actions PublishActions) {
	runPublishCheck(c, actions, func(ctx context.Context, progress world.Progress) ([]publish.Issue, error) {
		return publish.Check(ctx, c.Session.World, progress)
	})
}

func runPublishCheck(c Context, actions PublishActions, listIssues func(context.Context, world.Progress) ([]publish.Issue, error)) {
	ui.RunTask(c.Host, ui.Tr("Checking"), listIssues, func(issues []publish.Issue) {
		if len(issues) == 0 {
			c.ShowMessage(ui.Tr("Ready to publish"), ui.Tr("Terrace found nothing that would spoil this map. It cannot tell whether every room has a way in, so play it once before you share its .scworld file."), nil)
			return
		}
		(&publishDialog{Context: c, actions: actions, issues: issues}).showIssues()
	}, nil)
}

func (d *publishDialog) showIssues() {
	const rowHeight, frameHeight, maxHeight = 60, 120, 560 // in Fyne units
	rows := container.NewVBox()
	d.dialog = d.NewModal(ui.Tr("Before you publish"), container.NewVScroll(ui.WithPadding(0, 0, 0, 12, rows)), ui.WideDialogWidth+100)
	d.dialog.PreferredHeight = float32(min(frameHeight+rowHeight*len(d.issues), maxHeight))
	for _, issue := range d.issues {
		buttons := container.NewCenter(container.NewHBox(d.newButtons(issue)...))
		rows.Add(container.NewBorder(nil, widget.NewSeparator(), nil, buttons, ui.NewParagraph(ui.Translate(issue.Detail))))
	}
	d.dialog.Show(d.dialog.NewDefaultCloseButton(ui.Tr("Close"), nil))
}

func (d *publishDialog) newButtons(issue publish.Issue) (buttons []fyne.CanvasObject) {
	const maxPositionCount = 2 // leaves room for the text beside five-digit coordinates
	addButton := func(label string, action func()) { buttons = append(buttons, d.dialog.NewCloseButton(label, action)) }
	for _, pos := range issue.Positions[:min(len(issue.Positions), maxPositionCount)] {
		addButton(ui.Trf("Go to %v", pos), func() { d.Camera.GoTo(pos.Column()) })
	}
	applyFix := func() {
		d.Session.RunProjectEdit(message.New("The settings are changed. They are not saved yet."), func() (world.CommitResult, error) {
			return issue.Fix(d.Session.World)
		}, d.recheckWorld)
	}
	switch issue.Kind {
	case publish.Damage:
		addButton(ui.Tr("Check for damage…"), func() { ShowCheck(d.Context, d.actions.OnSaveError) })
	case publish.InvalidName:
		addButton(ui.Tr("Rename…"), func() { showWorldSettings(d.Context, d.recheckWorld) })
	case publish.MissingSpawn:
		addButton(ui.Tr("Add one"), applyFix)
	case publish.UnsafeSpawn:
		addButton(ui.Tr("Move to safe ground"), applyFix)
	case publish.DeadPlayer:
		addButton(ui.Tr("Revive"), applyFix)
	case publish.MissingSnapshot, publish.StaleSnapshot:
		addButton(ui.Tr("Save"), d.updateSnapshot)
	case publish.OpenFluid: // it may be an intended waterfall, so only the user can decide
	}
	return buttons
}

// updateSnapshot saves the world. An ordinary save would write nothing if there are no edits.
func (d *publishDialog) updateSnapshot() {
	w := d.Session.World
	if w.IsModified() || !w.HasPath() {
		d.actions.StartSave(d.recheckWorld)
		return
	}
	ui.RunTask(d.Host, ui.Tr("Saving"), func(ctx context.Context, progress world.Progress) (storage.SaveResult, error) {
		return world.UpdateSnapshot(ctx, w, progress)
	}, func(result storage.SaveResult) {
		if len(result.Notes) == 0 {
			d.recheckWorld()
			return
		}
		d.ShowMessage(ui.Tr("Saved"), ui.JoinLines(ui.TranslateAll(result.Notes)), d.recheckWorld)
	}, d.actions.OnSaveError)
}

func (d *publishDialog) recheckWorld() {
	runPublishCheck(d.Context, d.actions, func(ctx context.Context, _ world.Progress) ([]publish.Issue, error) {
		return publish.Recheck(ctx, d.Session.World, d.issues)
	})
}
