package world

import (
	"context"
	"slices"

	"terrace/analysis/provenance"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/workset"
	"terrace/world/storage"
)

// Autosave keeps a world's unsaved edits in the data directory, for recovery after a crash.
// Each method blocks until any transaction, undo or save has ended.
type Autosave struct {
	world *World
	saver *storage.Autosaver
}

// Autosave returns the autosave of w. A new or read-only world has one too.
func (w *World) Autosave() Autosave { return Autosave{w, w.files.Autosaver} }

// Find returns the newest autosave of this world that another process has abandoned.
func (a Autosave) Find() (storage.AutosaveInfo, bool) {
	a.world.writeMu.Lock()
	defer a.world.writeMu.Unlock()
	return a.saver.Find()
}

// Write stores the unsaved edits, or removes the autosave if there are none. It locks the world only while it takes
// a snapshot, so a transaction or an undo does not wait for the file. If ctx is canceled, the previous autosave is
// kept. A save or [World.Close] cancels the write, and it does nothing after the latter.
func (a Autosave) Write(ctx context.Context) error {
	result, err := a.startWrite(ctx)
	if result == nil {
		return err
	}
	if err := <-result; err != nil {
		return message.Errorf("your edits would not survive a crash, so save soon: %w", err)
	}
	return nil
}

// startWrite returns the channel of [storage.Autosaver.StartWrite], or nil if there is nothing to wait for.
func (a Autosave) startWrite(ctx context.Context) (<-chan error, error) {
	a.world.writeMu.Lock()
	defer a.world.writeMu.Unlock()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case !a.world.IsModified():
		return nil, a.saver.DiscardOwn()
	}
	return a.saver.StartWrite(ctx, a.world.collectEdits()), nil
}

// Discard removes the autosave of this process's edits, and the one that [Autosave.Find] returns.
func (a Autosave) Discard() error {
	a.world.writeMu.Lock()
	defer a.world.writeMu.Unlock()
	return a.saver.DiscardAll()
}

// Recover applies the autosave that [Autosave.Find] returns, as one undo step.
func (a Autosave) Recover() (result CommitResult, err error) {
	a.world.writeMu.Lock()
	defer a.world.writeMu.Unlock()
	err = a.saver.Recover(func(edits storage.RecoveredEdits) (err error) {
		result, err = applyRecoveredEdits(a.world, edits)
		return err
	})
	if err != nil {
		return result, message.Errorf("cannot recover the unsaved edits of %s: %w", a.world.Path(), err)
	}
	return result, nil
}

// applyRecoveredEdits commits edits to w as one transaction. The caller must hold w.writeMu.
func applyRecoveredEdits(w *World, edits storage.RecoveredEdits) (CommitResult, error) {
	t := newTransaction(w, "Recovered edits", func() {})
	defer t.Rollback()
	t.computeRecords = func(context.Context, []workset.Change) []provenance.Entry { return edits.ReadProvenance() }
	source := new(voxel.Chunk)
	for _, pos := range edits.Chunks() {
		exists, err := edits.ReadChunk(pos, source)
		if err != nil {
			return CommitResult{}, err
		}
		if !exists {
			t.RemoveChunk(pos)
		} else if chunk := t.getChunk(pos); !chunk.IsDamaged {
			t.chunks.Put(chunk, workset.NewState(source)) // not PutChunk: the cells were normalized when they were edited
		}
	}
	if edits.IsWorldUnchanged {
		t.Project().ReplaceDocument(edits.Project)
		result, err := t.commit(context.Background(), nil, skipReconciliation)
		result.Notes = nil // the notes were shown when the edits were made
		return result, err
	}
	return t.commit(context.Background(), nil, func(changes workset.ChangeMap, _ reconcile.NewBlocks) reconcile.Result {
		return mergeRecoveredProject(t.reconciler, edits, changes)
	})
}

func skipReconciliation(workset.ChangeMap, reconcile.NewBlocks) reconcile.Result {
	return reconcile.Result{}
}

// mergeRecoveredProject merges the entries and designs of the chunks in edits into a project that has changed
// since the autosave.
func mergeRecoveredProject(reconciler *reconcile.Reconciler, edits storage.RecoveredEdits, changes workset.ChangeMap) reconcile.Result {
	reconciler.MergeEntries(edits.Project, edits.Chunks())
	furnitureCounts := map[int]int{}
	for _, change := range changes {
		reconciler.CountFurniture(change.After, furnitureCounts)
	}
	result := reconciler.RelocateEntities(changes)
	result.Notes = append(slices.Concat(result.Notes, reconciler.MergeDesigns(edits.Project, furnitureCounts)),
		message.New("The world has changed since these edits were made. They replace whatever has happened in the same chunks; undo them if that is not what you want."),
		reconcile.NoteSettingsNotMerged)
	return result
}
