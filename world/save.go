package world

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/world/storage"
)

// Save writes the edits to the world's files, atomically and after a backup. It keeps their format and version.
// Without edits it changes no file.
func (w *World) Save(ctx context.Context, progress Progress) (storage.SaveResult, error) {
	return w.saveEdits(ctx, false, progress)
}

// UpdateSnapshot is like [World.Save], but writes a missing or stale restart snapshot even if w has no edits.
func UpdateSnapshot(ctx context.Context, w *World, progress Progress) (storage.SaveResult, error) {
	return w.saveEdits(ctx, true, progress)
}

func (w *World) saveEdits(ctx context.Context, forcesSnapshotUpdate bool, progress Progress) (result storage.SaveResult, err error) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	err = w.spill.retryWithoutSpillFiles(func() (err error) {
		edits := w.collectEdits()
		edits.ForcesSnapshotUpdate = forcesSnapshotUpdate
		result, err = w.files.Save(ctx, edits, progress)
		return err
	})
	if err != nil {
		return result, message.Errorf("cannot save %s, which is left as it was: %w", w.Path(), err)
	}
	w.indexes.Clear() // a save can merge changes from another program
	if w.provenance != nil && w.provenance.HasUnsavedRecords() {
		result.Notes = append(result.Notes, w.saveProvenance(ctx)...)
	}
	return result, nil
}

// SaveAs writes the world with its edits to path, which becomes [World.Path]. It does not change the original.
// The extensions .scworld and .zip give an archive, .scpkg a package if the original is one, and any other a directory.
// With overwrite, it backs up and replaces a world at path.
func (w *World) SaveAs(ctx context.Context, path string, overwrite bool, progress Progress) (storage.SaveResult, error) {
	if err := storage.CheckTargetName(path); err != nil {
		return storage.SaveResult{}, err
	}
	if err := storage.CheckTargetFree(path); err != nil && !overwrite {
		return storage.SaveResult{}, err
	}
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	var result storage.SaveAsResult
	previousChunks := w.Chunks()
	w.loadProvenance() // from the profile of the original
	err := w.spill.retryWithoutSpillFiles(func() (err error) {
		result, err = w.files.SaveAs(ctx, w.collectEdits(), path, overwrite, progress)
		return err
	})
	if err != nil {
		return result.SaveResult, message.Errorf("cannot save as %s: %w", path, err)
	}
	result.Notes = append(result.Notes, w.saveProvenance(ctx)...)
	if result.IsRebased {
		w.resetToSaved() // the undo steps do not apply to the copy
	}
	if result.IsRebased || result.IsRepaired {
		w.notifyChange(slices.Concat(previousChunks, w.Chunks()))
	}
	return result.SaveResult, nil
}

// collectEdits returns the unsaved state of w, which is valid until the next change. The caller must hold
// w.writeMu.
func (w *World) collectEdits() storage.Edits {
	summary := cmp.Or(strings.Join(w.history.unsavedNames, ", "), "Save")
	if chunkCount := len(w.overlay.dirtyChunks); chunkCount > 0 {
		summary += fmt.Sprintf(" (%s)", message.Count(chunkCount, "chunk"))
	}
	return storage.Edits{
		Summary: summary, Project: w.project, OnSaved: w.clearEdits,
		Chunks: w.overlay.collectDirtyChunks(), GetClimateChange: w.overlay.getClimateChange,
		Provenance: w.loadProvenance().ListUnsavedEntries(),
	}
}

// clearEdits empties the overlay after a save. The history keeps its own references to the states.
func (w *World) clearEdits() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.overlay, w.history.unsavedNames = newOverlay(), nil
}

// ReadSnapshotState compares the restart snapshot of w with its saved files. It ignores unsaved edits.
func ReadSnapshotState(ctx context.Context, w *World) (storage.SnapshotState, error) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	return w.files.ReadSnapshotState(ctx)
}
