package stats

import (
	"context"
	"sync"

	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/workset"
	"terrace/world/project"
	"terrace/worldgen"
)

// Input is the state of the transaction that a [Collector] measures.
type Input struct {
	// State is the project before the transaction.
	State  *gamestate.Snapshot
	Chunks *workset.Set
	// Reconciler supplies the transfer and the moved entries.
	Reconciler *reconcile.Reconciler
	// HasChunk reports whether the world holds a chunk, including published changes.
	HasChunk func(voxel.ChunkPos) bool
	// NewDetector returns a build detector over the initial terrain, for use by one goroutine.
	NewDetector func() *builds.Detector
	// GetGenerator returns the generator that replaces a removed chunk, or nil if that is unknown.
	GetGenerator func() *worldgen.Generator
	// AreRemovedChunksUnmodified lets the initial state of a removed chunk stand for the generated one.
	AreRemovedChunksUnmodified bool
}

// Collector computes the [Change] of one transaction.
type Collector struct {
	Input
	// GetTargetHeights returns the inclusive y range targeted in a column. If it is nil, all cells are targeted.
	GetTargetHeights func(voxel.ColumnPos) (minY, maxY int)
	// AcceptsGeneratedHazards omits the hazards that the seed's terrain has too. It requires an exact baseline.
	AcceptsGeneratedHazards bool

	getEntryColumns func() map[voxel.ColumnPos]bool // the columns that had an entry before the transaction

	mu               sync.Mutex
	precomputedScans map[voxel.ChunkPos]*precomputedScan
}

// precomputedScan is valid while the chunk's [Collector.sumNeighborVersions] equals versionSum.
type precomputedScan struct {
	Scan
	versionSum int
}

// NewCollector returns a collector for the transaction that input describes.
func NewCollector(input Input) *Collector {
	return &Collector{
		Input:            input,
		precomputedScans: map[voxel.ChunkPos]*precomputedScan{},
		getEntryColumns: sync.OnceValue(func() map[voxel.ColumnPos]bool {
			columns := map[voxel.ColumnPos]bool{}
			for _, entry := range gamestate.ListAllEntries(input.State.Document) {
				columns[entry.Pos.Column()] = true
			}
			return columns
		}),
	}
}

// Scan is the result of comparing some chunks. The same pass serves the statistics and the
// reconciliation, because the chunks of a large transaction must be read from disk.
type Scan struct {
	// NewBlocks is the input for [reconcile.Reconciler.Reconcile].
	NewBlocks reconcile.NewBlocks

	change  Change
	hazards []stability.Hazard // may have duplicates
	// deferredColumns has the columns with an entry. They are compared after reconciliation,
	// because a block that moved with its entry is not lost.
	deferredColumns []voxel.ColumnPos
}

func (s *Scan) merge(other *Scan) {
	s.change.addTerrainCounts(&other.change)
	s.hazards = append(s.hazards, other.hazards...)
	s.deferredColumns = append(s.deferredColumns, other.deferredColumns...)
	s.NewBlocks.EntryColumns = append(s.NewBlocks.EntryColumns, other.NewBlocks.EntryColumns...)
	for designIndex, cellCount := range other.NewBlocks.FurnitureCounts {
		s.addFurniture(designIndex, cellCount)
	}
}

func (s *Scan) addFurniture(designIndex, cellCount int) {
	if s.NewBlocks.FurnitureCounts == nil {
		s.NewBlocks.FurnitureCounts = map[int]int{}
	}
	s.NewBlocks.FurnitureCounts[designIndex] += cellCount
}

// Precompute scans chunk now, and caches the result until it or one of its 8 neighbors changes.
// The caller must have exclusive access to those 9 chunks. getDetector returns the calling goroutine's detector.
func (c *Collector) Precompute(chunk *workset.Chunk, getDetector func() *builds.Detector) {
	// The cells that a transfer moves are known only at commit.
	if c.Reconciler.Transfer != nil || chunk.Version == 0 || chunk.IsOnlyPredicted() || c.findPrecomputedScan(chunk.Pos) != nil {
		return
	}
	scan := &precomputedScan{versionSum: c.sumNeighborVersions(chunk.Pos)}
	newComparer(c, getDetector).scanChunk(chunk, &scan.Scan)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.precomputedScans[chunk.Pos] = scan
}

// findPrecomputedScan returns the cached scan of the chunk at pos, or nil if there is no valid one.
func (c *Collector) findPrecomputedScan(pos voxel.ChunkPos) *Scan {
	c.mu.Lock()
	scan := c.precomputedScans[pos]
	c.mu.Unlock()
	if scan == nil || c.Reconciler.Transfer != nil || scan.versionSum != c.sumNeighborVersions(pos) {
		return nil
	}
	return &scan.Scan
}

// sumNeighborVersions returns the sum of Chunk.Version over the 3×3 chunks around pos, which increases with each
// modification.
func (c *Collector) sumNeighborVersions(pos voxel.ChunkPos) (sum int) {
	for neighbor := range pos.Area().Expand(1).Chunks() {
		if chunk := c.Chunks.GetIfLoaded(neighbor); chunk != nil {
			sum += chunk.Version
		}
	}
	return sum
}

// ScanChunks compares the chunks in changes on all cores. The result is incomplete if ctx is canceled.
func (c *Collector) ScanChunks(ctx context.Context, changes []workset.Change, progress func(done, total int)) *Scan {
	scans := make([]*Scan, len(changes))
	counter := parallel.ProgressCounter{Total: len(changes), Report: progress}
	parallel.RunTasks(ctx, len(changes), func() func(int) {
		comparer := newComparer(c, c.NewDetector)
		return func(i int) {
			defer counter.Add(1)
			if scans[i] = c.findPrecomputedScan(changes[i].Pos); scans[i] == nil {
				scans[i] = new(Scan)
				comparer.scanChunk(c.Chunks.Get(changes[i].Pos), scans[i])
			}
		}
	})
	total := new(Scan)
	for i := 0; i < len(scans) && ctx.Err() == nil; i++ {
		total.merge(scans[i])
	}
	return total
}

// Finish completes scan after reconciliation, which returned reconcileResult and produced newDoc.
func (c *Collector) Finish(scan *Scan, reconcileResult reconcile.Result, newDoc *project.Document) Change {
	comparer := newComparer(c, c.NewDetector)
	comparer.Scan = new(Scan)
	for _, pos := range scan.deferredColumns {
		comparer.selectChunk(pos.Chunk())
		comparer.compareColumn(pos)
	}
	change := Change{MovedCreatureCount: reconcileResult.MovedCreatureCount, LossColumns: reconcileResult.UnsafeColumns, IsProjectChanged: newDoc != c.State.Document}
	if change.IsProjectChanged {
		difference := newDoc.CountCreatures() - c.State.Document.CountCreatures()
		change.AddedCreatureCount, change.RemovedCreatureCount = max(difference, 0), max(-difference, 0)
	}
	change.addTerrainCounts(&scan.change)
	change.addTerrainCounts(&comparer.change)
	comparer.countHazards(&change, scan.hazards)
	change.AddedWaterCount, change.AddedMagmaCount = max(change.AddedWaterCount, 0), max(change.AddedMagmaCount, 0)
	lostItems, lossColumns := findLostItems(c.State.Document, newDoc, c.State.Blocks, c.Reconciler.MovedEntries)
	change.LostItems = lostItems
	change.LossColumns = append(change.LossColumns, lossColumns...)
	return change
}
