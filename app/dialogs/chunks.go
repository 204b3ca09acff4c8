package dialogs

import (
	"context"

	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// ShowReset deletes the selected chunks after confirmation. With resetsUnselected, it deletes the unselected chunks
// instead.
func ShowReset(c Context, resetsUnselected bool) {
	chunks := tools.ListResetChunks(c.Session.World, c.Session.Selection.Selection, resetsUnselected)
	if len(chunks) == 0 {
		c.Notify(ui.Tr("There are no saved chunks to reset there."))
		return
	}
	ui.RunTask(c.Host, ui.Tr("Reset"), func(ctx context.Context, progress world.Progress) ([]voxel.ChunkPos, error) {
		return tools.FindBuiltChunks(ctx, c.Session.World, chunks, progress)
	}, func(builtChunks []voxel.ChunkPos) { confirmReset(c, chunks, builtChunks) }, nil)
}

func confirmReset(c Context, chunks, builtChunks []voxel.ChunkPos) {
	text := ui.Tr("Whole chunks are deleted, with everything built in them, and the game grows fresh land there. You can undo this.")
	if len(builtChunks) > 0 {
		text += "\n\n" + ui.Trf("Chunks with something built in them, shown in orange: %d", len(builtChunks))
	}
	confirmChunkDeletion(c, ui.Trf("Chunks to reset: %d", len(chunks)), text, ui.Tr("Reset"), chunks, builtChunks, func() {
		c.Session.RunEdit(message.New("Reset"), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
			return tools.Reset(ctx, c.Session.World, chunks, progress)
		})
	})
}

// ShowTrim finds the saved chunks without player changes, highlights them, and deletes them after confirmation.
func ShowTrim(c Context) {
	ui.RunTask(c.Host, ui.Tr("Trim"), func(ctx context.Context, progress world.Progress) (tools.TrimPlan, error) {
		return tools.PlanTrim(ctx, c.Session.World, c.Session.World.Chunks(), progress)
	}, func(plan tools.TrimPlan) { confirmTrim(c, plan) }, nil)
}

func confirmTrim(c Context, plan tools.TrimPlan) {
	notes := ui.TranslateAll(plan.Notes())
	if len(plan.Chunks) == 0 {
		c.ShowMessage(ui.Tr("Trim"), ui.JoinLines(append([]string{ui.Tr("There is no saved chunk to spare.")}, notes...)), nil)
		return
	}
	text := ui.Tr("Nobody has built or dug in the chunks shown in orange, and the game will grow them again. You can undo this.") + "\n\n" + ui.JoinLines(notes)
	confirmChunkDeletion(c, ui.Trf("Chunks to delete: %d", len(plan.Chunks)), text, ui.Tr("Trim"), nil, plan.Chunks, func() {
		c.Session.RunEdit(message.New("Trim"), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
			return plan.Apply(ctx, c.Session.World, progress)
		})
	})
}

// confirmChunkDeletion shows a confirmation dialog. While that is open, the map highlights selectedChunks in
// yellow and warningChunks in orange.
func confirmChunkDeletion(c Context, title, text, confirmLabel string, selectedChunks, warningChunks []voxel.ChunkPos, onConfirmed func()) {
	highlightChunks := func(selectedChunks, warningChunks []voxel.ChunkPos) {
		c.Session.Selection.ShowPreview(tools.SelectChunks(selectedChunks))
		c.Session.SetHighlights(workspace.Highlights{Protected: tools.SelectChunks(warningChunks)})
	}
	highlightChunks(selectedChunks, warningChunks)
	dialog := c.NewModal(title, ui.NewParagraph(text), ui.NarrowDialogWidth)
	dialog.OnClosed = func() { highlightChunks(nil, nil) }
	confirmButton := dialog.NewDefaultCloseButton(confirmLabel, onConfirmed)
	confirmButton.Importance = widget.DangerImportance
	dialog.Show(dialog.NewCancelButton(), confirmButton)
}

// StoreTerrain generates the predicted terrain in the selection and adds it to the world, as one undo step.
func StoreTerrain(c Context) {
	selection := c.Session.Selection.Selection
	c.Session.RunEdit(message.New("Store land"), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		return tools.Apply(ctx, c.Session.World, tools.Generate{}, selection, tools.Options{Progress: progress})
	})
}
