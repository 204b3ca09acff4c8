package storage

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/backup"
	"terrace/world/internal/reconcile"
	"terrace/world/project"
)

// chunkRestorer reverts chunks to their states in a chain of incremental backups.
type chunkRestorer struct {
	files *Files
	// chain is ordered oldest first. The oldest backup that holds a chunk has its target state.
	chain []*backup.Bundle
}

// restoreIncrementalBackup restores target, which is chain[0]. The other elements of chain are the later backups.
func restoreIncrementalBackup(ctx context.Context, l *location, chain []*backup.Bundle, target Backup, summary string) (SaveResult, error) {
	f, err := openFiles(ctx, l, nil)
	if err != nil {
		return SaveResult{}, err
	}
	defer f.Terrain.close() //nolint:errcheck // read-only; the caller closes l
	isIncompatible := func(bundle *backup.Bundle) bool {
		return bundle.Format != string(FormatOf(f.blocks.Version())) || f.hasProject && bundle.Seed != gamestate.ReadTerrainSettings(f.project).Seed
	}
	if isIncompatible(chain[0]) {
		return SaveResult{}, errors.New("the game has since upgraded this world or put another in its folder, and the backup does not fit it")
	}
	r := chunkRestorer{f, slices.DeleteFunc(slices.Clone(chain), isIncompatible)}
	rev, skippedClimateCount, err := r.buildRevision(ctx)
	if err != nil {
		return SaveResult{}, err
	}
	rev.restoredBackupNumber = target.Number
	if item, exists := chain[0].Files[snapshotName]; exists {
		rev.restoredSnapshot = item.Contents(ctx)
	}
	rev.summary = fmt.Sprintf("%s (%s)", summary, message.Count(rev.countChunks(), "chunk"))
	if rev.project, err = r.readChangedProject(chain[0]); err != nil {
		return SaveResult{}, err
	}
	var mergeNotes []message.Text
	isSnapshotOnly := !target.IsExact && rev.restoredSnapshot != nil && !r.hasTerrain()
	if isSnapshotOnly {
		rev.project = nil
	} else if !target.IsExact && f.hasProject {
		if rev.project, mergeNotes, err = r.mergeWithCurrentProject(rev); err != nil {
			return SaveResult{}, err
		}
	}
	result, err := f.writeRevision(ctx, rev)
	if err != nil {
		return result, err
	}
	if isSnapshotOnly {
		result.addNote("Only the adventure's starting point has gone back. Everything else is as it was last played.")
	} else if !target.IsExact && len(rev.writtenChunks)+len(rev.removedChunks) == 0 {
		result.addNote("Only the climate has gone back. Everything else is as it was last played.")
	} else if !target.IsExact {
		result.addNote("The world is now part old and part new: the chunks that Terrace had edited are as they were, and everything else, players and settings included, is as it was last played.")
		result.Notes = append(result.Notes, mergeNotes...)
	}
	if skippedClimateCount > 0 {
		result.addNote("The climate of %s could not be put back, because the world has lost them or they are damaged.", message.Count(skippedClimateCount, "chunk"))
	}
	return result, nil
}

func (r chunkRestorer) hasTerrain() bool {
	return slices.ContainsFunc(r.chain, func(b *backup.Bundle) bool { return len(b.Chunks)+len(b.Climates) > 0 })
}

// mergeWithCurrentProject returns the world's current project with the entries of rev's chunks taken from the backups.
func (r chunkRestorer) mergeWithCurrentProject(rev revision) (*project.Document, []message.Text, error) {
	f := r.files
	if !r.hasTerrain() {
		return nil, nil, errors.New("that save changed only settings, and the world has been played since; change them back in the world's settings instead")
	}
	restoredDoc, err := r.mergeLaterEntries(cmp.Or(rev.project, f.project))
	if err != nil {
		return nil, nil, err
	}
	return mergeProjects(f.project, restoredDoc, f.Terrain.store, f.blocks, rev)
}

// mergeLaterEntries updates doc, the project of the oldest backup, with the entries of the chunks that only a later one holds.
// Those chunks revert only to the time of that later backup.
func (r chunkRestorer) mergeLaterEntries(doc *project.Document) (*project.Document, error) {
	f, seenChunks := r.files, maps.Clone(r.chain[0].Chunks)
	for _, bundle := range r.chain[1:] {
		var chunks []voxel.ChunkPos
		for pos, item := range bundle.Chunks {
			if _, isSeen := seenChunks[pos]; !isSeen {
				seenChunks[pos] = item
				chunks = append(chunks, pos)
			}
		}
		if len(chunks) == 0 {
			continue
		}
		laterDoc, err := r.readChangedProject(bundle)
		if err != nil {
			return nil, err
		}
		laterDoc = cmp.Or(laterDoc, f.project)
		reconciler := reconcile.NewDetached(doc, f.blocks, f.Terrain.ReadColumns)
		reconciler.MergeEntries(laterDoc, chunks)
		reconciler.MergeDesigns(laterDoc, nil)
		if doc, err = reconciler.Apply(); err != nil {
			return nil, err
		}
	}
	return doc, nil
}

// readChangedProject returns the project in bundle, or nil if it has none or it equals the world's project file.
func (r chunkRestorer) readChangedProject(bundle *backup.Bundle) (*project.Document, error) {
	f := r.files
	item, exists := bundle.Files[projectXMLName]
	if !exists {
		return nil, nil
	}
	data, err := item.ReadAll(project.MaxSize)
	if err != nil || f.hasProject && !f.isProjectFallback && bytes.Equal(data, f.project.Bytes()) {
		return nil, err
	}
	return project.Parse(data)
}

// collectOldestStates returns each chunk's oldest record, and its oldest climate if that precedes the record.
func (r chunkRestorer) collectOldestStates() (map[voxel.ChunkPos]backup.Item, map[voxel.ChunkPos]*voxel.ClimateMap, error) {
	items, climates := map[voxel.ChunkPos]backup.Item{}, map[voxel.ChunkPos]*voxel.ClimateMap{}
	for _, bundle := range slices.Backward(r.chain) {
		for pos, item := range bundle.Chunks {
			items[pos] = item
			delete(climates, pos)
		}
		for pos, item := range bundle.Climates {
			climate, err := item.ReadClimate()
			if err != nil {
				return nil, nil, err
			}
			climates[pos] = climate
		}
	}
	return items, climates, nil
}

// buildRevision returns the terrain part of the restore. skippedClimateCount is the number of
// climates whose chunk is in no backup and is now missing or damaged.
func (r chunkRestorer) buildRevision(ctx context.Context) (rev revision, skippedClimateCount int, err error) {
	f := r.files
	items, climates, err := r.collectOldestStates()
	if err != nil {
		return revision{}, 0, err
	}
	for _, pos := range slices.SortedFunc(maps.Keys(items), voxel.ChunkPos.Compare) {
		if !items[pos].IsEmpty() {
			rev.writtenChunks = append(rev.writtenChunks, pos)
		} else if f.Terrain.Has(pos) {
			rev.removedChunks = append(rev.removedChunks, pos)
		}
	}
	rev.climates = map[voxel.ChunkPos]*voxel.ClimateMap{}
	for pos, climate := range climates {
		if _, hasRecord := items[pos]; hasRecord {
			continue
		}
		isFound, err := f.Terrain.ReadClimate(pos, new(voxel.ClimateMap))
		if _, isDamage := errors.AsType[*voxel.DamageError](err); err != nil && !isDamage {
			return revision{}, 0, err
		}
		if isFound && f.Terrain.store.canPatchClimate() {
			rev.climates[pos] = climate
		} else {
			skippedClimateCount++
		}
	}
	rev.getRecord = func(pos voxel.ChunkPos, _ []byte) ([]byte, error) {
		record, err := items[pos].ReadRecord()
		if err := cmp.Or(err, ctx.Err()); err != nil || climates[pos] == nil {
			return record, err
		}
		chunk := voxel.AcquireChunk()
		defer voxel.ReleaseChunk(chunk)
		if err := decodeChunk(f.blocks.Version(), record, chunk); err != nil {
			return nil, err
		}
		chunk.Climate = *climates[pos]
		return EncodeChunk(f.blocks, pos, chunk, record)
	}
	return rev, skippedClimateCount, nil
}
