package world

import (
	"context"
	"maps"
	"slices"
	"sync"

	"terrace/analysis/provenance"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/world/internal/workset"
)

// recordPlanner finds the columns of tx that need new provenance labels, and caches what can be computed before the
// commit. It is safe for concurrent use.
type recordPlanner struct {
	tx *Transaction

	mu                 sync.Mutex
	precomputedRecords map[voxel.ChunkPos]*precomputedRecord
}

// precomputedRecord is valid while its chunk has version. record is nil unless all columns get a new label.
type precomputedRecord struct {
	version     int
	changedArea voxel.Area
	record      *provenance.Record
}

// storePrecomputedRecord computes the changed area of chunk while it is in memory, and its record unless that depends
// on its neighbors.
func (p *recordPlanner) storePrecomputedRecord(recorder provenanceRecorder, chunk *workset.Chunk) {
	if chunk.Version == 0 || chunk.IsOnlyPredicted() || p.findPrecomputedRecord(chunk.Pos) != nil {
		return
	}
	changedArea, area := p.findChangedArea(workset.Change{Pos: chunk.Pos, Before: chunk.Before, After: chunk.Current}), chunk.Pos.Area()
	precomputed := &precomputedRecord{version: chunk.Version, changedArea: changedArea}
	if chunk.Current != nil && !changedArea.Empty() && changedArea.Expand(provenanceMargin).Intersect(area) == area {
		precomputed.record = recorder.newLazyRecord(chunk)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.precomputedRecords[chunk.Pos] = precomputed
}

// findPrecomputedRecord returns nil if the chunk at pos has no valid precomputed record.
func (p *recordPlanner) findPrecomputedRecord(pos voxel.ChunkPos) *precomputedRecord {
	p.mu.Lock()
	precomputed := p.precomputedRecords[pos]
	p.mu.Unlock()
	if precomputed != nil && len(p.tx.markedCells) == 0 && precomputed.version == p.tx.chunks.Get(pos).Version {
		return precomputed
	}
	return nil
}

// recordedAreas holds, for each chunk with changed cells, the columns within provenanceMargin of their bounds.
type recordedAreas map[voxel.ChunkPos]voxel.Area

func (p *recordPlanner) findRecordedAreas(ctx context.Context, changes []workset.Change) recordedAreas {
	changedAreas := make([]voxel.Area, len(changes))
	parallel.RunTasks(ctx, len(changes), func() func(int) {
		return func(i int) { changedAreas[i] = p.findChangedArea(changes[i]) }
	})
	areas := recordedAreas{}
	for i, changedArea := range changedAreas {
		if !changedArea.Empty() {
			areas[changes[i].Pos] = changedArea.Expand(provenanceMargin)
		}
	}
	return areas
}

// listOverlapping returns the areas that overlap the chunk at pos.
func (r recordedAreas) listOverlapping(pos voxel.ChunkPos) (areas []voxel.Area) {
	for neighbor := range pos.Area().Expand(provenanceMargin).Chunks() {
		if area := r[neighbor]; !area.Intersect(pos.Area()).Empty() {
			areas = append(areas, area)
		}
	}
	return areas
}

// listRecordedChunks returns the changed or stored chunks that overlap areas, ordered by position.
func (p *recordPlanner) listRecordedChunks(areas recordedAreas, changes []workset.Change) []voxel.ChunkPos {
	isRecorded := map[voxel.ChunkPos]bool{}
	for _, area := range areas {
		for pos := range area.Chunks() {
			isRecorded[pos] = true
		}
	}
	return slices.DeleteFunc(slices.SortedFunc(maps.Keys(isRecorded), voxel.ChunkPos.Compare), func(pos voxel.ChunkPos) bool {
		_, isChanged := slices.BinarySearchFunc(changes, pos, func(change workset.Change, pos voxel.ChunkPos) int { return change.Pos.Compare(pos) })
		return !isChanged && !p.tx.world.Has(pos)
	})
}

// findChangedArea returns the bounds of the columns whose cells change modifies. That is the whole chunk if it is
// created or removed.
func (p *recordPlanner) findChangedArea(change workset.Change) voxel.Area {
	if precomputed := p.findPrecomputedRecord(change.Pos); precomputed != nil {
		return precomputed.changedArea
	}
	if change.Before == nil || change.After == nil {
		return change.Pos.Area()
	}
	if change.Before.Cells == change.After.Cells {
		return voxel.Area{}
	}
	oldColumns, newColumns := p.tx.chunks.Columns(change.Before), p.tx.chunks.Columns(change.After)
	minPos, maxPos := change.Pos.Column(voxel.ChunkColumns-1), change.Pos.Column(0)
	isChanged := false
	for i := range newColumns {
		pos := change.Pos.Column(i)
		if oldColumns[i] != newColumns[i] {
			minPos = voxel.ColumnPos{X: min(minPos.X, pos.X), Z: min(minPos.Z, pos.Z)}
			maxPos = voxel.ColumnPos{X: max(maxPos.X, pos.X), Z: max(maxPos.Z, pos.Z)}
			isChanged = true
		}
	}
	if !isChanged {
		return voxel.Area{}
	}
	return voxel.NewArea(minPos, maxPos)
}
