package world

import (
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
)

// repairContents fixes the cells and project entries in report, in one transaction. It requires w.writeMu.
func repairContents(w *World, report *checkReport) (CommitResult, error) {
	t := newTransaction(w, "Repair", func() {})
	if len(report.orphanedMovingEntries) > 0 {
		t.EnableChunkGeneration()
	}
	substituteUnloadableBlocks(t, report.tooNewChunks)
	var notes message.Notes
	for _, defect := range report.defects {
		if defect.Repair != nil {
			notes = append(notes, defect.Repair(t.Project()).MapStrings(message.Sanitize))
		}
	}
	convertSaplings(t)
	for _, entry := range report.invalidEntries {
		t.Project().Entries.RemoveEntry(entry)
	}
	for _, pos := range report.missingEntities {
		defaultEntry, _ := w.project.NewDefaultEntry(t.Cell(pos)) // every container kind has a default entry
		t.Project().Entries.AddEntry(defaultEntry, pos)
	}
	placeOrphanedContainers(t, report.orphanedMovingEntries)
	notes.AddCount(len(report.tooNewChunks), "chunk", "Replaced the blocks that are too new for this version in %s.")
	notes.AddCount(len(report.invalidEntries), "record", "Removed %s of containers or saplings that are doubled or not there.")
	notes.AddCount(len(report.missingEntities), "container", "Made %s usable again, empty.")
	notes.AddCount(len(report.orphanedMovingEntries), "container", "Put down %s that no piston was moving.")
	t.AddNotes(slices.CompactFunc(notes, message.Text.Equal)...)
	return t.commit(context.Background(), nil, skipReconciliation)
}

func substituteUnloadableBlocks(t *Transaction, chunks []voxel.ChunkPos) {
	var column voxel.Column
	for _, pos := range chunks {
		for i := range voxel.ChunkColumns {
			t.ReadColumn(pos.Column(i), &column)
			for y, cell := range column {
				if !t.blocks.CanLoad(cell) {
					column[y] = t.blocks.SubstituteUnsupported(cell)
				}
			}
			t.SetColumn(pos.Column(i), &column)
		}
	}
}

// convertSaplings gives each sapling with an entry a tree type that the world's version has.
func convertSaplings(t *Transaction) {
	for _, entry := range t.GameState().Document.Entries() {
		if entry.Kind != project.Sapling {
			continue
		}
		if cell := t.Cell(entry.Pos); cell.ID() == voxel.Sapling {
			t.SetCell(entry.Pos, t.blocks.FromCanonical(cell))
		}
	}
}

// placeOrphanedContainers puts each of entries at its recorded position, or in the first free cell above it.
func placeOrphanedContainers(t *Transaction, entries []project.Entry) {
	hasEntity := map[voxel.BlockPos]bool{}
	for _, entry := range t.GameState().Document.Entries() {
		hasEntity[entry.Pos] = hasEntity[entry.Pos] || entry.Kind.IsEntity()
	}
	for _, entry := range entries {
		pos := entry.Pos
		pos.Y = max(pos.Y, 0)
		block, hasBlock := entry.Kind.DefaultBlock()
		isCellUsable := func() bool { return !hasBlock || t.Cell(pos) == 0 || project.KindOf(t.Cell(pos).ID()) == entry.Kind }
		for hasEntity[pos] || !isCellUsable() {
			pos.Y++
		}
		if hasBlock && t.Cell(pos) == 0 {
			t.SetCell(pos, block.Cell())
		}
		hasEntity[pos], t.reconciler.MovedEntries[entry.Pos] = true, pos
		t.Project().Entries.DetachFromMovingSet(entry, pos)
	}
}
