package world

import (
	"context"
	"errors"
	"slices"
	"sync"

	"terrace/analysis/builds"
	"terrace/analysis/provenance"
	"terrace/analysis/stability"
	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/stats"
	"terrace/world/internal/workset"
	"terrace/world/prediction"
	"terrace/world/project"
	"terrace/worldgen"
)

type (
	// ChangeStats is the measured effect of a transaction.
	ChangeStats = stats.Change
	// Transfer describes a paste or move; see [Transaction.SetTransfer].
	Transfer = reconcile.Transfer
)

// Transaction is one atomic change and one undo step. It belongs to one goroutine, and must end with
// [Transaction.Commit] or [Transaction.Rollback]. Later writes have no effect.
type Transaction struct {
	// Accessor has no bounds. It must not be used during [Transaction.RunParallel].
	*Accessor
	world *World
	notes []message.Text
	// computeRecords returns the provenance records that the commit stores for the changed chunks. It may be nil.
	computeRecords func(context.Context, []workset.Change) []provenance.Entry
	// markedCells holds the arguments of MarkBuilt.
	markedCells map[voxel.ColumnPos]cellset.HeightMask
	// unlock releases the world when the transaction ends.
	unlock func()
}

// transactionState is shared by all accessors of one transaction.
type transactionState struct {
	name       string
	blocks     *voxel.Catalogue
	normalizer normalizer
	chunks     *workset.Set
	reconciler *reconcile.Reconciler
	collector  *stats.Collector
	// precomputeRecord is the provenance step of [Accessor.PrecomputeStats]. It may be nil.
	precomputeRecord func(*Accessor, *workset.Chunk)
}

// Begin starts a transaction. It blocks until any other transaction, undo or save has ended. name appears in the history.
func (w *World) Begin(name string) *Transaction {
	w.writeMu.Lock()
	return newTransaction(w, name, w.writeMu.Unlock)
}

// newTransaction starts a transaction that calls unlock when it ends. The caller must hold w.writeMu.
func newTransaction(w *World, name string, unlock func()) *Transaction {
	state := w.GameState()
	records := w.loadProvenance()
	chunks := workset.New(workset.Source{GetEdited: w.overlay.getChunk, ReadSaved: w.files.Terrain.ReadColumns}, w.spill.Cache)
	reconciler := reconcile.New(state, chunks, func(pos voxel.ChunkPos, into *voxel.Chunk) bool {
		return w.Prediction().GenerateCertainTerrain(pos, into)
	})
	getDetector := sync.OnceValue(func() *builds.Detector {
		detector := newBuildDetector(state, w.Prediction(), chunks)
		detector.SetProvenance(records.ListRecords)
		detector.SetIndexCache(w.indexes.getForState(state, w.Prediction()))
		return detector
	})
	collector := stats.NewCollector(stats.Input{
		State: state, Chunks: chunks, Reconciler: reconciler, HasChunk: w.Has,
		NewDetector:  func() *builds.Detector { return getDetector().Fork() },
		GetGenerator: func() *worldgen.Generator { return w.Prediction().Generator },
	})
	sharedState := &transactionState{name: name, blocks: state.Blocks, normalizer: newNormalizer(state.Blocks), chunks: chunks, reconciler: reconciler, collector: collector}
	return &Transaction{Accessor: &Accessor{transactionState: sharedState}, world: w, unlock: unlock}
}

// newBuildDetector returns a detector over the initial states of chunks.
func newBuildDetector(state *gamestate.Snapshot, predictionResult prediction.Result, chunks *workset.Set) *builds.Detector {
	seaLevel := gamestate.ReadTerrainSettings(state.Document).SeaLevel()
	return builds.NewDetector(state.Blocks, predictionResult.Generator, predictionResult.Baseline, seaLevel, func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		chunk := chunks.Get(pos)
		return chunks.Columns(chunk.Initial), chunk.Before != nil
	})
}

// EnableChunkGeneration makes missing chunks read as in [World.PredictedView]. The commit creates those that were changed.
// Call it before any chunk is accessed.
func (t *Transaction) EnableChunkGeneration() {
	t.chunks.Source.Generate = t.world.PredictedView().generate
}

// SetTargetHeights sets the function that returns the inclusive y range targeted in each column; minY > maxY means
// none. Changes outside the range are counted in ChangeStats.OutsideCellCount. The default is the full height.
// getHeights must be safe for concurrent use.
func (t *Transaction) SetTargetHeights(getHeights func(voxel.ColumnPos) (minY, maxY int)) {
	t.collector.GetTargetHeights = getHeights
}

// SetTransfer declares that the transaction pastes or moves cells, so that the commit
// copies or relocates their project entries. Call it at most once.
func (t *Transaction) SetTransfer(transfer Transfer) {
	if transfer.ContainsSource == nil || transfer.ContainsTarget == nil || transfer.ConvertItem == nil {
		t.chunks.Fail(errors.New("there is nothing to paste; copy something first"))
		return
	}
	t.reconciler.Transfer = &transfer
}

// ImportDesigns maps each index in designs to an equal furniture design of this world, or to a free index.
// The result omits a design for which no index is free. Call it at most once.
func (t *Transaction) ImportDesigns(designs map[int]voxel.Design) map[int]int {
	return t.reconciler.ImportDesigns(designs)
}

// AddImportedDesigns adds all new designs of [Transaction.ImportDesigns] to the project and to the set setName, and returns
// their number. It is for a transaction that changes no cells; otherwise the commit adds the designs that are used.
func (t *Transaction) AddImportedDesigns(setName string) int {
	return t.reconciler.AddImportedDesigns(setName)
}

// GameState returns the project as it was when the transaction began.
func (t *Transaction) GameState() *gamestate.Snapshot { return t.collector.State }

// Project returns the editor for [Transaction.GameState]. The commit applies its changes.
func (t *Transaction) Project() *project.Editor { return t.reconciler.Editor }

// AddNotes appends to [CommitResult.Notes].
func (t *Transaction) AddNotes(notes ...message.Text) { t.notes = append(t.notes, notes...) }

// FindHazards returns the cells that the game would change by itself because of the changes so far.
func (t *Transaction) FindHazards(ctx context.Context) []stability.Hazard {
	return t.collector.FindHazards(ctx)
}

// AcceptGeneratedHazards makes [Transaction.FindHazards] and the commit omit the hazards that the seed's terrain has
// too. The world's prediction must be exact.
func (t *Transaction) AcceptGeneratedHazards() { t.collector.AcceptsGeneratedHazards = true }

// AssumeRemovedChunksUnmodified makes the commit take a removed chunk for the one that the game will generate in its
// place, which saves generating it.
func (t *Transaction) AssumeRemovedChunksUnmodified() { t.collector.AreRemovedChunksUnmodified = true }

// NewComparison returns the terrain at [World.Begin] and as it is now. Its After field is valid until the next write.
func (t *Transaction) NewComparison() stability.Comparison { return t.collector.NewComparison() }

// NewPositionFinder returns a finder over the terrain with the transaction's changes so far.
func (t *Transaction) NewPositionFinder(ctx context.Context) *standing.Finder {
	return t.reconciler.NewPositionFinder(workset.NewChangeMap(t.chunks.CollectChanges(ctx)))
}

// maxTasksPerBatch bounds the memory of [Transaction.RunParallel]: modified chunks become evictable only between batches.
const maxTasksPerBatch = 384

// RunParallel calls work for each of areas on all cores, until ctx is canceled. The result equals that of calling it in order.
// work must use only its accessor, which is bounded to the chunks that overlap areas[index].
// If work calls Publish, Checkpoint, Commit or Rollback, that call only fails the transaction, which stays open.
func (t *Transaction) RunParallel(ctx context.Context, areas []voxel.Area, work func(accessor *Accessor, index int)) {
	firstIndex := 0
	for batch := range slices.Chunk(areas, maxTasksPerBatch) {
		t.setBounds(&chunkBounds{})
		parallel.RunOrdered(ctx, batch, voxel.Area.Chunks, func() func(int) {
			accessor := &Accessor{transactionState: t.transactionState}
			return func(i int) {
				accessor.setBounds(new(newChunkBounds(batch[i])))
				work(accessor, firstIndex+i)
			}
		})
		t.setBounds(nil)
		t.chunks.Freeze(workset.MaxMutableChunks)
		firstIndex += len(batch)
	}
}
