package dialogs

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/world"
)

// ShowCheck checks the world for corruption and offers to repair it. onRepairError is passed to [RepairWorld].
func ShowCheck(c Context, onRepairError func(error)) {
	w := c.Session.World
	checkWorld := func(ctx context.Context, progress world.Progress) (world.CheckResult, error) {
		return world.Check(ctx, w, progress)
	}
	ui.RunTask(c.Host, ui.Tr("Checking"), checkWorld, func(result world.CheckResult) {
		if len(result.Problems) > 0 {
			showProblems(c, result, onRepairError)
			return
		}
		title, verdict := ui.Tr("Nothing is wrong"), ui.Tr("Terrace read every chunk and found no damage.")
		content := container.NewVBox(ui.NewParagraph(verdict))
		dialog := c.NewModal(title, content, ui.WideDialogWidth)
		addFindings(c, dialog, content, result.Findings)
		dialog.Show(dialog.NewDefaultCloseButton(ui.Tr("OK"), nil))
	}, nil)
}

func showProblems(c Context, result world.CheckResult, onRepairError func(error)) {
	var rows []string
	for _, problem := range result.Problems {
		rows = append(rows, ui.Translate(problem.Detail))
	}
	list := ui.NewTextList(rows, func(i int) {
		if chunkPos := result.Problems[i].Chunk; chunkPos != nil {
			c.Camera.GoTo(chunkPos.Column(0))
		}
	})
	footer := container.NewVBox(ui.NewParagraph(ui.Tr("Repair takes a backup, mends what it can and saves the world. Chunks that are beyond saving are removed, and the game grows fresh land there.")))
	dialog := c.NewModal(ui.Trf("Problems found: %d", len(rows)), container.NewBorder(nil, footer, nil, nil, ui.WithMinSize(0, 220, list)), ui.WideDialogWidth)
	addFindings(c, dialog, footer, result.Findings)
	dialog.Show(dialog.NewCancelButton(), dialog.NewDefaultCloseButton(ui.Tr("Repair"), func() { RepairWorld(c, onRepairError) }))
}

// addFindings appends findings to box. Each position is a button that closes dialog and moves the camera there.
func addFindings(c Context, dialog *ui.Modal, box *fyne.Container, findings []world.Finding) {
	const maxButtonCount = 3 // fits the dialog's width with five-digit coordinates
	if len(findings) > 0 {
		box.Add(ui.NewHeading(ui.Tr("For your information; this is not damage:")))
	}
	for _, finding := range findings {
		buttons := container.NewHBox()
		for _, pos := range finding.Positions[:min(len(finding.Positions), maxButtonCount)] {
			buttons.Add(dialog.NewCloseButton(pos.String(), func() { c.Camera.GoTo(pos.Column()) }))
		}
		box.Add(ui.NewParagraph(ui.Translate(finding.Describe())))
		box.Add(buttons)
	}
}

// RepairWorld repairs and saves the world, then reports any remaining problems. It calls onError if the repair or
// the following check fails.
func RepairWorld(c Context, onError func(error)) {
	ui.RunTask(c.Host, ui.Tr("Repairing"), func(ctx context.Context, progress world.Progress) ([]string, error) {
		saveResult, err := world.Repair(ctx, c.Session.World, progress)
		if err != nil {
			return nil, err
		}
		checkResult, err := world.Check(context.WithoutCancel(ctx), c.Session.World, progress)
		notes := append([]string{ui.Tr("The world is repaired and saved.")}, ui.TranslateAll(saveResult.Notes)...)
		if len(checkResult.Problems) > 0 {
			notes[0] = ui.Tr("Terrace could not mend everything.")
			for _, problem := range checkResult.Problems {
				notes = append(notes, ui.Translate(problem.Detail))
			}
		}
		return notes, err
	}, func(notes []string) {
		c.Session.MarkEdited()
		c.ShowMessage(ui.Tr("Repair"), ui.JoinLines(notes), nil)
	}, onError)
}
