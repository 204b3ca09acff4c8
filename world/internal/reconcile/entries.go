package reconcile

import (
	"cmp"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// entryUpdater adds and removes the block entries for one set of chunk changes.
type entryUpdater struct {
	*Reconciler
	changes           workset.ChangeMap
	entriesByPosition map[voxel.BlockPos][]project.Entry
	// orphans has the removed entries, until a matching block is found at another height of their column.
	orphans map[voxel.ColumnPos][]orphanedEntry
}

// orphanedEntry is a removed entry with the block that it belonged to.
type orphanedEntry struct {
	project.Entry
	block voxel.Cell
}

// updateEntries removes stale entries, adds incomingEntries, and creates an entry for each other new block in
// entryColumns. It returns a note that counts the removed entries.
func updateEntries(r *Reconciler, changes workset.ChangeMap, incomingEntries map[voxel.BlockPos][]project.Entry, entryColumns []voxel.ColumnPos) []message.Text {
	u := entryUpdater{r, changes, incomingEntries, map[voxel.ColumnPos][]orphanedEntry{}}
	u.removeStaleEntries()
	for _, pos := range slices.SortedFunc(maps.Keys(incomingEntries), voxel.BlockPos.Compare) {
		for _, entry := range incomingEntries[pos] {
			r.Editor.Entries.AddEntry(entry, pos)
		}
	}
	columns := slices.AppendSeq(entryColumns, maps.Keys(u.orphans))
	slices.SortFunc(columns, func(a, b voxel.ColumnPos) int { return cmp.Or(a.Chunk().Compare(b.Chunk()), a.Index()-b.Index()) })
	for _, pos := range slices.Compact(columns) {
		change := changes[pos.Chunk()]
		u.addColumnEntries(pos, r.chunks.Column(change.Before, pos), r.chunks.Column(change.After, pos))
	}
	return u.formatRemovalNotes()
}

// removeStaleEntries removes each entry whose block was moved, removed or replaced.
func (u *entryUpdater) removeStaleEntries() {
	entries := u.state.Document.Entries()
	slices.SortStableFunc(entries, func(a, b project.Entry) int { return a.Pos.Y - b.Pos.Y })
	for _, entry := range entries {
		column := entry.Pos.Column()
		change, isChanged := u.changes[column.Chunk()]
		cellBefore := u.chunks.Column(change.Before, column).Cell(entry.Pos.Y)
		cellAfter := u.chunks.Column(change.After, column).Cell(entry.Pos.Y)
		_, isReplaced := u.entriesByPosition[entry.Pos]
		switch {
		case entry.Pos.Y < 0 || entry.Pos.Y >= voxel.MaxHeight: // the game stores some containers out of range
		case u.Transfer.MovesCell(entry.Pos):
			u.Editor.Entries.RemoveEntry(entry)
		case isReplaced, isChanged && (change.After == nil || !entry.Kind.IsValidAfterChange(cellBefore, cellAfter)):
			u.Editor.Entries.RemoveEntry(entry)
			if entry.Kind.Rule() == project.FollowBlock && (cellBefore != 0 || !isChanged) {
				u.orphans[column] = append(u.orphans[column], orphanedEntry{entry, cellBefore})
			}
		}
	}
}

// addColumnEntries gives each new block in a column a matching orphan's entry, or else an empty one.
func (u *entryUpdater) addColumnEntries(column voxel.ColumnPos, before, after rle.Column) {
	for run, oldCell := range after.Diff(before) {
		kind := project.KindOf(run.Cell.ID())
		isEntryValid := kind != project.None && kind.IsValidAfterChange(oldCell, run.Cell)
		if kind == project.None && len(u.orphans) == 0 || isEntryValid && !u.Transfer.IsMove() {
			continue
		}
		for y := run.MinY; y <= run.MaxY; y++ {
			pos := column.At(y)
			if _, isIncoming := u.entriesByPosition[pos]; isIncoming || u.reattachOrphan(pos, run.Cell) {
				continue
			}
			keepsEntry := isEntryValid && !u.Transfer.MovesCell(pos)
			if defaultEntry, needsEntry := u.state.Document.NewDefaultEntry(run.Cell); needsEntry && !keepsEntry {
				u.Editor.Entries.AddEntry(defaultEntry, pos)
			}
		}
	}
}

// reattachOrphan moves the first orphan of pos's column that matches cell to pos, and reports whether it did.
// It does nothing during a paste, whose blocks are new even if they equal the removed ones.
func (u *entryUpdater) reattachOrphan(pos voxel.BlockPos, cell voxel.Cell) bool {
	orphans := u.orphans[pos.Column()]
	i := slices.IndexFunc(orphans, func(o orphanedEntry) bool { return o.Kind.IsValidAfterChange(o.block, cell) })
	if i < 0 || u.Transfer != nil || len(u.details) > 0 {
		return false
	}
	u.Editor.Entries.AddEntry(orphans[i].Entry, pos)
	u.MovedEntries[orphans[i].Pos] = pos
	u.orphans[pos.Column()] = slices.Delete(orphans, i, i+1)
	return true
}

// formatRemovalNotes counts the remaining orphans by kind, except for kinds that hold no player data.
func (u *entryUpdater) formatRemovalNotes() []message.Text {
	counts := map[project.Kind]int{}
	for _, orphans := range u.orphans {
		for _, o := range orphans {
			if o.Kind != project.Voltage && o.Kind != project.Magnet {
				counts[o.Kind]++
			}
		}
	}
	if len(counts) == 0 {
		return nil
	}
	var parts []message.Text
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, message.Count(counts[kind], string(kind)))
	}
	return []message.Text{message.New("Removed with the blocks: %s.", message.JoinList(parts...))}
}
