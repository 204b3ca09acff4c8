package storage

import (
	"context"
	"errors"
	"path"
	"slices"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/identity"
	"terrace/world/internal/journal"
	"terrace/world/project"
)

// Repairer finds and fixes the problems of a world's files. Those of its contents are fixed by ordinary edits.
type Repairer struct{ files *Files }

// Diagnosis lists the problems of a world's files that are known without reading its chunks.
type Diagnosis struct {
	Corruptions []voxel.FileCorruption
	// DamagedEntries has the archive entries that could not be extracted completely.
	DamagedEntries []string
	// MisplacedRegions has the region files outside the Regions directory. It is empty without a project file.
	MisplacedRegions []string
	// IsTerrainIncomplete is set if [Files.Terrain] may lack the chunks of MisplacedRegions.
	IsTerrainIncomplete bool
	// ProjectErr is the reason why no project file is readable. It is nil if there is no project file, or one is
	// readable.
	ProjectErr error
	// IsProjectFallback is set if the project was read from Project.bak.
	IsProjectFallback bool
}

// Diagnose returns the current problems of the files.
func (r Repairer) Diagnose() Diagnosis {
	f := r.files
	d := Diagnosis{
		Corruptions: f.Terrain.store.Corruptions(), DamagedEntries: f.extraction.damagedEntries,
		ProjectErr: f.projectErr, IsProjectFallback: f.isProjectFallback,
	}
	if !f.hasProject {
		return d
	}
	if f.location.isArchive {
		d.MisplacedRegions = f.extraction.misplacedRegions
	} else if index, err := readFileIndex(f.location.dir); err == nil {
		d.MisplacedRegions = index.listMisplacedRegions()
		d.IsTerrainIncomplete = len(d.MisplacedRegions) > 0
	}
	return d
}

// MoveRegions moves the files in [Diagnosis.MisplacedRegions] to the Regions directory, after a full backup.
// An archive is only repacked, because extraction has normalized its names.
func (r Repairer) MoveRegions(ctx context.Context, names []string) (result SaveResult, err error) {
	f := r.files
	index, err := readFileIndex(f.location.dir)
	if err != nil {
		return result, err
	}
	var additions, removals []journal.Change
	for _, name := range names {
		if !f.location.isArchive {
			targetName := path.Join(index.getRegionsDirName(), path.Base(normalizeName(name)))
			additions = append(additions, journal.Change{Name: targetName, Contents: disk.FileContents(ctx, index.joinPath(name))})
			removals = append(removals, journal.Change{Name: name})
		}
	}
	result.addNote("Moved %s into the Regions folder.", message.Count(len(names), "file"))
	return r.commitRepair(ctx, index, append(additions, removals...), f.getStoredProject(), result)
}

// commitRepair takes a full backup and applies changes. doc is the project after them, or nil if there is none.
func (r Repairer) commitRepair(ctx context.Context, index fileIndex, changes []journal.Change, doc *project.Document, result SaveResult) (SaveResult, error) {
	f := r.files
	l, metadata := f.location, getMetadata(doc)
	err := wrapBackupError(f.Profile.bindProfile(ctx))
	if err == nil {
		result.BackupNumber, err = l.writeFullBackup(ctx, "Repair", metadata.ProjectDigest, nil)
	}
	if err == nil {
		snapshot := l.planSnapshotUpdate(ctx, index, f.getStoredProject(), doc)
		snapshot.addBackupNote(&result)
		result, err = f.commitChanges(ctx, index, append(changes, snapshot.changes...), result, nil)
	}
	if err != nil {
		return SaveResult{}, err
	}
	l.recordState(&result, identity.State{Metadata: metadata, Evidence: l.profile.State.Evidence})
	return result, nil
}

// Clone copies the terrain and project files to a temporary directory and opens them. Saving a clone takes no backup.
func (r Repairer) Clone(ctx context.Context) (*Files, error) {
	f := r.files
	index, names, err := readEditableFiles(f.location.dir)
	if err != nil {
		return nil, err
	}
	tempDir, err := createTempWorldDir()
	if err != nil {
		return nil, err
	}
	index.dir = getTempWorldDir(tempDir)
	clone := newFiles(&location{fsys: f.location.fsys, path: index.dir, dir: index.dir, tempDir: tempDir})
	clone.blocks, clone.project, clone.hasProject, clone.isProjectFallback = f.blocks, f.project, f.hasProject, f.isProjectFallback
	if err = newFileSet(ctx, f.location.dir, names).writeTo(f.location.fsys, index.dir); err == nil {
		clone.fingerprint, err = clone.location.readFingerprint()
	}
	if err == nil {
		clone.Terrain, err = openTerrain(index, f.blocks.Version())
	}
	if err != nil {
		return nil, errors.Join(err, tempDir.Close())
	}
	return clone, nil
}

// RebuildTerrain rewrites each file of a clone that has a corruption or one of damagedChunks.
// It returns notes on the recovered and the lost chunks.
func (r Repairer) RebuildTerrain(ctx context.Context, damagedChunks []voxel.ChunkPos) ([]message.Text, error) {
	f := r.files
	index, err := readFileIndex(f.location.dir)
	if err != nil {
		return nil, err
	}
	var lostChunks []voxel.ChunkPos
	changes := f.Terrain.store.planRepairs(damagedChunks, func(chunks []voxel.ChunkPos) { lostChunks = append(lostChunks, chunks...) })
	if _, err := f.commitChanges(ctx, index, changes, SaveResult{}, nil); err != nil {
		return nil, err
	}
	notes := []message.Text{message.New("Rebuilt the damaged files.")}
	if recoveredCount := len(damagedChunks) - len(lostChunks); recoveredCount > 0 {
		notes = append(notes, message.New("Recovered %s.", message.Count(recoveredCount, "chunk")))
	}
	return append(notes, formatLostChunkNotes(lostChunks)...), nil
}

// ReplaceWithClone replaces the terrain and project files with those of clone, after a full backup.
// It calls onSaved as [Edits.OnSaved], and returns result with the backup's number and any notes.
func (r Repairer) ReplaceWithClone(ctx context.Context, clone *Files, onSaved func(), result SaveResult) (SaveResult, error) {
	f := r.files
	index, names, err := readEditableFiles(clone.location.dir)
	if err != nil {
		return SaveResult{}, err
	}
	var changes []journal.Change
	for _, name := range slices.Backward(names) { // the project file last
		changes = append(changes, journal.Change{Name: name, Contents: disk.FileContents(ctx, index.joinPath(name))})
	}
	if index, err = readFileIndex(f.location.dir); err != nil {
		return SaveResult{}, err
	}
	if result, err = r.commitRepair(ctx, index, changes, clone.getStoredProject(), result); err != nil {
		return SaveResult{}, err
	}
	f.extraction.damagedEntries = nil
	f.markSaved(Edits{Project: clone.project, OnSaved: onSaved}, &result)
	return result, nil
}

func formatLostChunkNotes(lostChunks []voxel.ChunkPos) []message.Text {
	if len(lostChunks) == 0 {
		return nil
	}
	return []message.Text{message.New("Removed %s that could not be read; the game will grow fresh land there.", message.Count(len(lostChunks), "chunk"))}
}
