package world

import (
	"cmp"
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/storage"
)

// RepairResult describes a completed [Repair].
type RepairResult struct {
	storage.SaveResult
	// Stats is the effect on the cells and containers that were readable.
	Stats ChangeStats
}

// Repair fixes the problems that [Check] finds, where possible, and saves w with its unsaved edits after a backup.
// It clears the history if there were problems.
func Repair(ctx context.Context, w *World, progress Progress) (result RepairResult, err error) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	err = w.spill.retryWithoutSpillFiles(func() (err error) {
		result, err = repairWorld(ctx, w, progress)
		return err
	})
	if err != nil {
		return result, message.Errorf("cannot repair %s: %w", w.Path(), err)
	}
	return result, nil
}

func repairWorld(ctx context.Context, w *World, progress Progress) (result RepairResult, err error) {
	if err := w.files.CheckWritable(); err != nil {
		return result, err
	}
	report, err := checkWorld(ctx, w, progress)
	if err != nil {
		return result, err
	}
	if len(report.problems) == 0 {
		result.SaveResult, err = w.files.Save(ctx, w.collectEdits(), progress)
		return result, err
	}
	var moveResult storage.SaveResult
	if names := report.diagnosis.MisplacedRegions; len(names) > 0 {
		if moveResult, err = w.files.Repairer.MoveRegions(ctx, names); err != nil {
			return result, err
		}
		w.notifyChange(w.Chunks())
		if report, err = checkWorld(ctx, w, progress); err != nil {
			return RepairResult{SaveResult: moveResult}, err
		}
	}
	if len(report.damagedChunks)+len(report.diagnosis.Corruptions)+len(report.diagnosis.DamagedEntries) > 0 {
		result, err = repairFiles(ctx, w, report.damagedChunks, progress)
	} else {
		result, err = repairContentsAndSave(ctx, w, report, progress)
	}
	if err != nil {
		return RepairResult{SaveResult: moveResult}, err
	}
	result.BackupNumber = cmp.Or(moveResult.BackupNumber, result.BackupNumber)
	result.Notes = slices.Concat(moveResult.Notes, result.Notes)
	w.resetToSaved()
	return result, nil
}

func repairContentsAndSave(ctx context.Context, w *World, report *checkReport, progress Progress) (RepairResult, error) {
	commitResult, err := repairContents(w, report)
	if err != nil {
		return RepairResult{}, err
	}
	saveResult, err := w.files.Save(ctx, w.collectEdits(), progress)
	saveResult.Notes = slices.Concat(commitResult.Notes, saveResult.Notes)
	return RepairResult{saveResult, commitResult.Stats}, err
}

// repairFiles repairs a temporary clone of w, and then installs its files. Problems in the contents are detectable
// only after the files are rebuilt, and both repairs must be applied to w atomically.
func repairFiles(ctx context.Context, w *World, damagedChunks []voxel.ChunkPos, progress Progress) (RepairResult, error) {
	cloneFiles, err := w.files.Repairer.Clone(ctx)
	if err != nil {
		return RepairResult{}, err
	}
	clone := newWorld(cloneFiles, w.spill.fsys)
	defer clone.Close() //nolint:errcheck // a temporary directory that remains is removed later
	clone.project, clone.overlay = w.project, w.overlay.clone()
	rebuildNotes, err := cloneFiles.Repairer.RebuildTerrain(ctx, damagedChunks)
	if err != nil {
		return RepairResult{}, err
	}
	report, err := checkWorld(ctx, clone, progress)
	if err != nil {
		return RepairResult{}, err
	}
	result, err := repairContentsAndSave(ctx, clone, report, progress)
	if err != nil {
		return RepairResult{}, err
	}
	result.ChunkCount += len(damagedChunks)
	result.Notes = slices.Concat(rebuildNotes, result.Notes)
	if result.SaveResult, err = w.files.Repairer.ReplaceWithClone(ctx, cloneFiles, w.clearEdits, result.SaveResult); err != nil {
		return RepairResult{}, err
	}
	w.resetToSaved()
	w.notifyChange(slices.Concat(damagedChunks, w.Chunks()))
	return result, nil
}
