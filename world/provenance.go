package world

import (
	"context"

	"terrace/analysis/provenance"
	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world/internal/workset"
)

// provenanceMargin is the distance, in blocks, from a changed column within which unchanged columns are recorded too.
// Otherwise the ground that remains beside a cut could have the shape of a wall.
const provenanceMargin = 4

// Origins tells [Transaction.RecordProvenance] what a transaction has written. The zero value means only terrain. Its
// functions may only read the terrain.
type Origins struct {
	// GetOrigin, if not nil, returns the origin of cell, which the transaction has written at pos.
	GetOrigin func(pos voxel.BlockPos, cell voxel.Cell) provenance.Origin
	// IsUniform is set if, in a column without builds, the origin depends only on the old and the new cell.
	IsUniform bool
	// IsRewritten, if not nil, reports whether the unchanged cell at pos, within the target heights of a changed
	// column, was written too, like the soil of a pasted planter.
	IsRewritten func(pos voxel.BlockPos) bool
}

// RecordProvenance makes the commit record the origins of the written cells. Crafted blocks are never recorded as
// terrain, and the other cells keep their classification.
// newOrigins is called concurrently, and returns the functions for the goroutine that owns its argument.
func (t *Transaction) RecordProvenance(newOrigins func(*Accessor) Origins) {
	planner := &recordPlanner{tx: t, precomputedRecords: map[voxel.ChunkPos]*precomputedRecord{}}
	t.precomputeRecord = func(a *Accessor, chunk *workset.Chunk) {
		if origins := newOrigins(a); origins.IsRewritten == nil { // its results are known only at the commit
			planner.storePrecomputedRecord(provenanceRecorder{a, origins, nil}, chunk)
		}
	}
	t.computeRecords = func(ctx context.Context, changes []workset.Change) []provenance.Entry {
		areas := planner.findRecordedAreas(ctx, changes)
		chunks := planner.listRecordedChunks(areas, changes)
		entries := make([]provenance.Entry, len(chunks))
		parallel.RunTasks(ctx, len(chunks), func() func(int) {
			accessor := &Accessor{transactionState: t.transactionState}
			recorder := provenanceRecorder{accessor, newOrigins(accessor), t.markedCells}
			return func(i int) {
				entries[i].Pos = chunks[i]
				if precomputed := planner.findPrecomputedRecord(chunks[i]); precomputed != nil && precomputed.record != nil {
					entries[i].Record = precomputed.record
				} else {
					entries[i].Record = recorder.updateRecord(t.world.provenance.GetRecord(chunks[i]), chunks[i], areas.listOverlapping(chunks[i]))
				}
			}
		})
		return entries
	}
}

// MarkBuilt makes [Transaction.RecordProvenance] record the cell at pos as built even if it is unchanged, like sand
// paving on a beach. It has no effect if no column near pos changes.
func (t *Transaction) MarkBuilt(pos voxel.BlockPos) {
	if t.markedCells == nil {
		t.markedCells = map[voxel.ColumnPos]cellset.HeightMask{}
	}
	t.markedCells[pos.Column()] = t.markedCells[pos.Column()].Union(cellset.NewHeightMask(pos.Y, pos.Y))
}

// SetLabels makes the commit store labels for their columns. It replaces [Transaction.RecordProvenance], and is for
// a transaction that changes no cells.
func (t *Transaction) SetLabels(labels map[voxel.ColumnPos]provenance.Label) {
	t.computeRecords = func(context.Context, []workset.Change) (entries []provenance.Entry) {
		chunks := map[voxel.ChunkPos]bool{}
		for pos := range labels {
			chunks[pos.Chunk()] = true
		}
		for chunk := range chunks {
			record := t.world.provenance.GetRecord(chunk).Update(t.blocks, t.chunks.Columns(t.getChunk(chunk).Initial), func(i int) (provenance.Label, bool) {
				label, isSet := labels[chunk.Column(i)]
				return label, isSet
			})
			entries = append(entries, provenance.Entry{Pos: chunk, Record: record})
		}
		return entries
	}
}

// loadProvenance returns w.provenance, and reads it on first use. The caller must hold w.writeMu.
func (w *World) loadProvenance() *provenance.Store {
	if w.provenance == nil {
		w.setProvenance(w.files.Profile.ReadProvenance())
	}
	return w.provenance
}

func (w *World) setProvenance(savedEntries []provenance.Entry) {
	store := provenance.NewStore(savedEntries)
	w.indexes.Clear()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.provenance = store
}

// saveProvenance writes the records after the terrain has been saved, so a failure is only a note. The caller must
// hold w.writeMu.
func (w *World) saveProvenance(ctx context.Context) []message.Text {
	ctx = context.WithoutCancel(ctx)
	unsavedEntries := w.provenance.ListUnsavedEntries()
	parallel.RunTasks(ctx, len(unsavedEntries), func() func(int) {
		return func(i int) { unsavedEntries[i].Record.Resolve() }
	})
	entries := w.provenance.MergeEntries()
	if err := w.files.Profile.WriteProvenance(ctx, entries); err != nil {
		return []message.Text{message.New("The world is saved, but the record of what is land and what is built could not be written: %v.", err)}
	}
	w.setProvenance(entries)
	return nil
}
