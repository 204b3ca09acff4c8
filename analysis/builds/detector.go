// Package builds distinguishes player builds from natural terrain. A crafted or painted block is a build unless
// the seed generates it. Rock, soil, ice, logs, leaves and cacti are classified by their shape and by comparison with
// the generated terrain. A provenance record takes precedence over these heuristics.
package builds

import (
	"maps"
	"sync"

	"terrace/analysis/diff"
	"terrace/analysis/provenance"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
	"terrace/worldgen"
)

// Detector classifies one immutable state of a world, lazily and one chunk at a time. Its results do not depend on
// the order of queries. It is not safe for concurrent use; see [Detector.Fork].
type Detector struct {
	*sharedState
	terrain               terrainReader
	baseTerrain           baseTerrainReader
	baseline              baselineReader
	groundClassifier      groundClassifier
	logClassifier         logClassifier
	hedgeClassifier       hedgeClassifier
	recentClassifications [16]*chunkClassification // indexed by the low bits of the chunk position
	lastOldTerrain        *cacheEntry[*rle.Chunk]
}

// sharedState holds the caches that all forks of a detector share.
type sharedState struct {
	seaLevel        int // y of the top water cell
	baseChunks      *chunkCache[*baseChunk]
	exactBaseline   *diff.Baseline
	generatedChunks *chunkCache[*diff.GeneratedChunk]
	summaries       *chunkCache[*chunkSummary]
	indexCache      *IndexCache // may be nil
	excavations     *excavationCache
	listRecords     func(voxel.ChunkPos) []*provenance.Record // nil if there is no provenance

	mu              sync.Mutex
	classifications map[voxel.ChunkPos]*chunkClassification
}

// maxClassificationCount bounds the memory of a large edit. The classifications are then discarded, and computed again
// on demand.
const maxClassificationCount = 8192

// chunkClassification records the builds in one chunk. Each result is computed on first use.
type chunkClassification struct {
	pos                   voxel.ChunkPos
	labelsOnce, indexOnce sync.Once
	labels                *provenance.ChunkLabels
	index                 *chunkIndex
	hedges                lazyResult[map[int]cellset.HeightMask]
	baseHeights           lazyResult[*baseHeights]
	builtLogs             lazyResult[map[uint16]bool]
}

// NewDetector returns a detector for the terrain that source provides. generator and baseline may be nil if the
// generated terrain is unknown.
func NewDetector(blocks *voxel.Catalogue, generator *worldgen.Generator, baseline *diff.Baseline, seaLevel int, source Source) *Detector {
	state := &sharedState{seaLevel: seaLevel, baseChunks: newBaseChunkCache(generator), classifications: map[voxel.ChunkPos]*chunkClassification{}}
	state.exactBaseline, state.generatedChunks = baseline, newGeneratedChunkCache(baseline, source)
	summarizer := newSummarizer(blocks)
	state.summaries = &chunkCache[*chunkSummary]{compute: func(pos voxel.ChunkPos) *chunkSummary {
		columns, _ := source(pos)
		return summarizer.summarize(columns)
	}}
	d := newSharingDetector(state, blocks, source)
	state.excavations = newExcavationCache(d)
	return d
}

func newSharingDetector(state *sharedState, blocks *voxel.Catalogue, source Source) *Detector {
	d := &Detector{sharedState: state, terrain: terrainReader{blocks: blocks, source: source, summaries: state.summaries}, baseTerrain: baseTerrainReader{blocks: blocks, chunks: state.baseChunks}}
	d.baseline = baselineReader{terrain: &d.terrain, baseline: state.exactBaseline, chunks: state.generatedChunks}
	d.groundClassifier = newGroundClassifier(&d.terrain, &d.baseTerrain, &d.baseline, d.isBuiltLog)
	d.hedgeClassifier = hedgeClassifier{terrainReader: &d.terrain, baseline: &d.baseline, isBuiltLog: d.isBuiltLog}
	d.terrain.isRecordedAsTerrain = d.isRecordedAsTerrain
	d.logClassifier = logClassifier{terrainReader: &d.terrain}
	return d
}

// Fork returns a detector for another goroutine that shares the caches of d. The source must be safe for
// concurrent use.
func (d *Detector) Fork() *Detector {
	return newSharingDetector(d.sharedState, d.terrain.blocks, d.terrain.source)
}

// SetIndexCache makes d use and extend cache, whose entries must be valid for the terrain of d. Call it before the first
// query.
func (d *Detector) SetIndexCache(cache *IndexCache) { d.indexCache = cache }

func (d *Detector) getClassification(pos voxel.ChunkPos) *chunkClassification {
	if c := d.recentClassifications[pos.X&3<<2|pos.Z&3]; c != nil && c.pos == pos {
		return c
	}
	return d.loadClassification(pos)
}

func (d *Detector) loadClassification(pos voxel.ChunkPos) *chunkClassification {
	d.mu.Lock()
	defer d.mu.Unlock()
	c := d.classifications[pos]
	if c == nil {
		if len(d.classifications) == maxClassificationCount {
			clear(d.classifications)
		}
		c = &chunkClassification{pos: pos}
		d.classifications[pos] = c
	}
	d.recentClassifications[pos.X&3<<2|pos.Z&3] = c
	return c
}

// FindStructureBase reports whether the top ground cell at pos belongs to a build of rock or soil. If so, baseY is
// the height of the natural ground under the build.
func (d *Detector) FindStructureBase(pos voxel.ColumnPos) (baseY int, isStructure bool) {
	if d.GetLabel(pos) != nil {
		return d.findLabeledStructureBase(pos)
	}
	return d.inferStructureBase(pos)
}

// inferStructureBase is [Detector.FindStructureBase] by the heuristics alone.
func (d *Detector) inferStructureBase(pos voxel.ColumnPos) (baseY int, isStructure bool) {
	heights := d.getBaseHeights(pos.Chunk())
	if heights == nil || heights[pos.Index()] == noStructure {
		return 0, false
	}
	return int(heights[pos.Index()]), true
}

func (d *Detector) getBaseHeights(chunk voxel.ChunkPos) *baseHeights {
	return d.getClassification(chunk).baseHeights.get(&d.terrain, chunk, func() *baseHeights { return d.groundClassifier.classifyChunk(chunk) })
}

func (d *Detector) getHedges(chunk voxel.ChunkPos) map[int]cellset.HeightMask {
	return d.getClassification(chunk).hedges.get(&d.terrain, chunk, func() map[int]cellset.HeightMask { return d.hedgeClassifier.findHedges(chunk) })
}

func (d *Detector) getBuiltLogs(chunk voxel.ChunkPos) map[uint16]bool {
	return d.getClassification(chunk).builtLogs.get(&d.terrain, chunk, func() map[uint16]bool {
		builtLogs := d.logClassifier.findBuiltLogs(chunk)
		maps.DeleteFunc(builtLogs, func(key uint16, _ bool) bool { return d.baseline.isUnmodifiedAround(chunk.Column(int(key >> 8))) })
		return builtLogs
	})
}

func (d *Detector) isBuiltLog(pos voxel.BlockPos) bool {
	if origin := d.GetLabel(pos.Column()).GetOrigin(pos.Y); origin != provenance.Unknown {
		return origin == provenance.Built
	}
	return d.getBuiltLogs(pos.Column().Chunk())[toLogKey(pos)]
}

// GeneratedChunk returns the chunk at pos as the seed generates it. The baseline must be exact.
func (d *Detector) GeneratedChunk(pos voxel.ChunkPos) *diff.GeneratedChunk {
	return d.baseline.getChunk(pos)
}

// Column returns the column at pos in the classified state.
func (d *Detector) Column(pos voxel.ColumnPos) rle.Column { return d.terrain.getColumn(pos) }

// HasAddedBuildAbove is like [Detector.HasBuildAbove], but is false if the baseline shows that no block was added
// to the column. Rock that remains in a quarry can have the shape of a wall.
func (d *Detector) HasAddedBuildAbove(pos voxel.ColumnPos, fromY int) bool {
	return d.terrain.isStored(pos) && (!d.baseline.isKnown(pos) || d.baseline.compareColumn(pos).BuiltCount > 0) && d.HasBuildAbove(pos, fromY)
}

// IsGenerated reports whether the seed is known to generate cell's block at pos. It is false for painted cells and
// for blocks that no generated feature uses.
func (d *Detector) IsGenerated(pos voxel.BlockPos, cell voxel.Cell) bool {
	return d.baseline.isGenerated(pos, cell)
}

// classifyCell reports whether cell, which is at pos, belongs to a build.
func (d *Detector) classifyCell(pos voxel.BlockPos, cell voxel.Cell) bool {
	blocks := d.terrain.blocks
	if !provenance.CanBeBuilt(blocks, cell) {
		return false
	}
	switch origin := d.GetLabel(pos.Column()).GetOrigin(pos.Y); {
	case origin != provenance.Unknown:
		return origin == provenance.Built
	case blocks.IsCrafted(cell):
		return d.terrain.isStored(pos.Column()) && !d.baseline.isGenerated(pos, cell)
	case blocks.IsGround(cell):
		baseY, isStructure := d.inferStructureBase(pos.Column())
		return isStructure && pos.Y > baseY
	case blocks.Kind(cell) == voxel.KindLeaves:
		return d.getHedges(pos.Column().Chunk())[pos.Column().Index()].Has(pos.Y)
	case cell.ID() == voxel.Cactus:
		return d.isPlantedCactus(pos)
	case blocks.Kind(cell) == voxel.KindLog:
		return d.isBuiltLog(pos)
	case cell.ID() == voxel.Ice:
		return d.terrain.isStored(pos.Column()) && d.isBuiltIce(pos) && !d.baseline.isUnmodifiedAround(pos.Column())
	}
	return false
}

// isBuiltIce reports whether the ice at pos was placed by a player, rather than being sea ice or the single ice
// block on a peak.
func (d *Detector) isBuiltIce(pos voxel.BlockPos) bool {
	column, blocks := d.terrain.getColumn(pos.Column()), d.terrain.blocks
	for r := range column.RunsBackward() {
		if r.MinY > pos.Y {
			continue
		}
		cellBelow := column.Cell(r.MinY - 1)
		switch {
		case blocks.ContainsWater(cellBelow):
			return false
		case blocks.IsGround(cellBelow):
			return r.Len() > 1 && r.MaxY > d.seaLevel
		}
		return r.MaxY != d.seaLevel && (r.Len() > 1 || !d.baseTerrain.canHaveIceCap(pos))
	}
	return false
}
