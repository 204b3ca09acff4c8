package world

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"terrace/analysis/provenance"
	"terrace/internal/message"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// CommitResult describes a committed transaction.
type CommitResult struct {
	// ChunkCount is the number of changed chunks. CreatedChunkCount counts those that did not exist before.
	ChunkCount, CreatedChunkCount int
	// Notes tell the user about side effects and losses.
	Notes []message.Text
	// ProjectNotes is Notes without those that are derived from Stats.
	ProjectNotes []message.Text
	// Warnings is the subset of Notes that reports a loss or a danger.
	Warnings []message.Text
	Stats    ChangeStats
}

// checkNotParallel fails the transaction and returns the error if [Transaction.RunParallel] is running.
// The method methodName accesses all chunks, so it would race with the workers.
func (t *Transaction) checkNotParallel(methodName string) error {
	if t.bounds == nil {
		return nil
	}
	err := message.Errorf("internal error: %q called %s during RunParallel; nothing was changed", t.name, methodName)
	t.chunks.Fail(err)
	return err
}

// Publish makes the changes so far visible to readers of the world, as during a brush stroke.
func (t *Transaction) Publish() {
	if t.checkNotParallel("Publish") != nil || t.chunks.IsClosed() {
		return
	}
	w, changes := t.world, t.chunks.TakeUnpublished()
	isDirty := w.overlay.computeDirtyFlags(changes)
	w.mu.Lock()
	positions := w.overlay.applyChanges(changes, isDirty)
	w.mu.Unlock()
	w.notifyChange(positions)
}

// Checkpoint publishes the current state and makes it the one that the Original methods return,
// so that an operation can be applied on top of its own result.
func (t *Transaction) Checkpoint() {
	if t.checkNotParallel("Checkpoint") != nil {
		return
	}
	t.Publish()
	t.chunks.Checkpoint()
}

// Rollback reverts all changes and ends the transaction. It does nothing if the transaction has already ended.
func (t *Transaction) Rollback() {
	if t.checkNotParallel("Rollback") != nil || t.chunks.IsClosed() {
		return
	}
	defer t.end()
	t.revert()
}

func (t *Transaction) revert() {
	t.chunks.Revert()
	t.Publish()
}

func (t *Transaction) end() {
	if t.chunks.Err() != nil { // a chunk that could not be read was classified as empty
		t.world.indexes.Clear()
	}
	t.chunks.Close()
	clear(t.cache[:])
	t.lastChunk = nil
	t.unlock()
}

// Commit updates the project file to match the terrain, records the undo step and ends the transaction.
// On error, or if ctx is canceled, it rolls back.
func (t *Transaction) Commit(ctx context.Context, progress Progress) (CommitResult, error) {
	if err := t.checkNotParallel("Commit"); err != nil {
		return CommitResult{}, err
	}
	return t.commit(ctx, progress, t.reconciler.Reconcile)
}

// reconcileFunc is [reconcile.Reconciler.Reconcile], or a replacement for it.
type reconcileFunc func(workset.ChangeMap, reconcile.NewBlocks) reconcile.Result

func (t *Transaction) commit(ctx context.Context, progress Progress, reconcileProject reconcileFunc) (CommitResult, error) {
	if t.chunks.IsClosed() {
		return CommitResult{}, errors.New("the edit has already ended")
	}
	defer t.end()
	w, changes := t.world, t.chunks.CollectChanges(ctx)
	doc, result, err := t.prepareCommit(ctx, changes, progress, reconcileProject)
	var records []provenance.Entry
	if err == nil && t.computeRecords != nil {
		records = t.computeRecords(ctx, changes)
		err = cmp.Or(ctx.Err(), t.chunks.Err())
	}
	if err != nil || len(changes)+len(records) == 0 && doc == w.project {
		t.revert()
		return CommitResult{}, err
	}
	t.Publish()
	result.Notes = append(result.Notes, w.spill.takeWarnings()...)
	s := undoStep{name: t.name, chunks: changes, recordsAfter: records}
	for _, entry := range records {
		s.recordsBefore = append(s.recordsBefore, provenance.Entry{Pos: entry.Pos, Record: w.provenance.GetRecord(entry.Pos)})
	}
	if doc != w.project {
		s.projectBefore, s.projectAfter = w.project.Compress(), doc.Compress()
	}
	w.applyStep(s, func(h *history) { h.push(s) })
	runtime.KeepAlive(doc) // projectAfter has only a weak reference, and applyStep would parse it again
	return result, nil
}

// prepareCommit returns the reconciled project and the result for changes. It does not modify the world.
func (t *Transaction) prepareCommit(ctx context.Context, changes []workset.Change, progress Progress, reconcileProject reconcileFunc) (*project.Document, CommitResult, error) {
	scan := t.collector.ScanChunks(ctx, changes, progress)
	if err := cmp.Or(ctx.Err(), t.chunks.Err()); err != nil {
		return nil, CommitResult{}, err
	}
	reconcileResult := reconcileProject(workset.NewChangeMap(changes), scan.NewBlocks)
	doc, notes, err := t.world.project, append(t.notes, reconcileResult.Notes...), t.chunks.Err()
	if t.Project().HasChanges() && t.GameState().IsPlaceholder {
		notes = []message.Text{message.New("This edit touches chests, signs, players or animals, but the world has no project file that can be read, so they could not be updated.")}
		reconcileResult.MovedCreatureCount = 0
	} else if err == nil {
		doc, err = t.Project().Apply()
	}
	if err != nil {
		return nil, CommitResult{}, cmp.Or(ctx.Err(), err)
	}
	result := CommitResult{ChunkCount: len(changes), Stats: t.collector.Finish(scan, reconcileResult, doc)}
	result.Notes, result.ProjectNotes = slices.Concat(result.Stats.Warnings(), notes), notes
	result.Warnings = append(result.Stats.Warnings(), reconcileResult.Warnings...)
	for _, change := range changes {
		if change.Before == nil {
			result.CreatedChunkCount++
		}
	}
	return doc, result, cmp.Or(ctx.Err(), t.chunks.Err())
}
