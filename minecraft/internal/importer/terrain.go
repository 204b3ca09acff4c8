package importer

import (
	"errors"
	"fmt"
	"maps"
	"sync"
	"sync/atomic"

	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/placement"
)

// Terrain converts the chunks of a Minecraft world and accumulates statistics. It is safe for concurrent use.
type Terrain struct {
	Bounds
	world        *paletted.World
	storedChunks map[voxel.ChunkPos]bool
	workerPool   sync.Pool

	mutex            sync.Mutex // guards the following fields, including matcher
	matcher          *BlockMatcher
	matches          map[string]*countedMatch
	entityConverters map[bool]*entityConverter // keyed by paletted.Chunk.Legacy
	details          map[voxel.BlockPos]voxel.Detail
	stats            TerrainStats
}

// Bounds selects the part of a world to convert.
type Bounds struct {
	// Area, if not empty, restricts the import: columns outside it become air.
	Area voxel.Area
	// YOffset is added to the y of each block. Blocks with a resulting y in [0, Height) are kept.
	YOffset, Height int
	// AddFloor puts bedrock at y 0 in the non-empty columns that are clipped below.
	AddFloor bool
}

// SeaOffset is the y offset that aligns Minecraft's sea with Survivalcraft's.
const SeaOffset = 2

// TerrainStats describes the chunks read so far.
type TerrainStats struct {
	Ledger ledger.Ledger
	// ChunkCount is the number of converted chunks. NewerChunkCount counts those from an unknown release.
	ChunkCount, NewerChunkCount int
}

// cellResult is what happens to a source cell.
type cellResult uint8

const (
	converted cellResult = iota
	convertedToRock
	replacedByWater
	unsupported
	clippedBelow
	clippedAbove
	cellResultCount
)

type countedMatch struct {
	blockMatch
	// dependsOnNeighbors is set for fences, stairs and doors.
	dependsOnNeighbors, needsSupport, isSnowBlock bool
	cellCounts                                    [cellResultCount]atomic.Int64
}

// NewTerrain returns a converter that reads chunks on demand. It takes ownership of matcher.
func NewTerrain(world *paletted.World, matcher *BlockMatcher, bounds Bounds) *Terrain {
	matcher.forTerrain = true
	t := &Terrain{
		world: world, storedChunks: map[voxel.ChunkPos]bool{}, Bounds: bounds, matcher: matcher,
		matches: map[string]*countedMatch{}, entityConverters: map[bool]*entityConverter{}, details: map[voxel.BlockPos]voxel.Detail{},
		stats: TerrainStats{Ledger: ledger.Ledger{}},
	}
	for _, pos := range world.Chunks {
		t.storedChunks[pos] = true
	}
	if world.OrphanActors != nil {
		converter := entityConverter{BlockMatcher: matcher, ledger: t.stats.Ledger}
		for actor := range world.OrphanActors {
			if bounds.containsColumn(actor.Pos.Column()) {
				converter.convertActor(target{outcome: ledger.NoTerrain}, actor)
			}
		}
	}
	t.workerPool.New = func() any { return newTerrainWorker(t) }
	return t
}

// Catalog returns the catalog of the latest game version, whose IDs the converted cells use.
func (t *Terrain) Catalog() *voxel.Catalogue { return t.matcher.canonicalCatalog }

func (b Bounds) containsColumn(pos voxel.ColumnPos) bool {
	return b.Area.Empty() || b.Area.Contains(pos)
}

func (t *Terrain) lookupMatch(state *paletted.State) *countedMatch {
	key := fmt.Sprint(*state)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	m := t.matches[key]
	if m == nil {
		m = &countedMatch{blockMatch: t.matcher.matchState(state.Description, state.Legacy)}
		kind := t.matcher.canonicalCatalog.Kind(m.cell)
		m.dependsOnNeighbors = kind == voxel.KindFence || kind == voxel.KindStairs || kind == voxel.KindDoor
		m.needsSupport = placement.NeedsSupport(m.cell)
		m.isSnowBlock = m.sourceName == "snow_block" || m.sourceName == "powder_snow"
		t.matches[key] = m
	}
	return m
}

// ReadChunk converts the chunk at pos into dst. It returns false for a missing, incomplete, unsupported or corrupt
// chunk. Every call adds to the statistics, even for a chunk that was read before.
func (t *Terrain) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	return t.ReadChunkWithSubstitutes(pos, dst, nil)
}

// ReadChunkWithSubstitutes is like [Terrain.ReadChunk]. If substitutes is not nil, it also receives the cells that
// are plain rock in dst but not in the source, by column index.
func (t *Terrain) ReadChunkWithSubstitutes(pos voxel.ChunkPos, dst *voxel.Chunk, substitutes *[voxel.ChunkColumns]cellset.HeightMask) (bool, error) {
	if !t.storedChunks[pos] {
		return false, nil
	}
	w := t.workerPool.Get().(*terrainWorker)
	defer t.workerPool.Put(w)
	counts, err := w.convertChunk(pos, dst)
	if substitutes != nil {
		*substitutes = w.mapper.rockSubstitutes
	}
	var actors []paletted.Actor
	if err == nil {
		var actorErr error
		if actors, actorErr = w.mapper.source.ReadActors(); actorErr != nil {
			counts.AddLoss(ledger.Other, "creatures of damaged chunks", ledger.Unreadable, 1)
		}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if err != nil {
		t.stats.Ledger.Add(describeSkippedChunk(err), 1)
		return false, nil
	}
	t.stats.ChunkCount++
	if w.mapper.source.IsNewer {
		t.stats.NewerChunkCount++
	}
	t.stats.Ledger.Merge(counts)
	return true, t.addDetails(pos, &w.mapper.source, actors, dst)
}

func describeSkippedChunk(err error) ledger.Entry {
	entry := ledger.Entry{Category: ledger.Other, Outcome: ledger.Unreadable, From: "damaged chunks"}
	switch {
	case errors.Is(err, paletted.ErrIncomplete):
		entry.From, entry.Outcome, entry.IsMinor = "chunks that Minecraft had not finished", ledger.Skipped, true
	case errors.Is(err, paletted.ErrOutdatedFormat):
		entry.From = "chunks from before 2018"
	case errors.Is(err, paletted.ErrUnknownFormat):
		entry.From = "chunks from a newer Minecraft"
	}
	return entry
}

// checkHeight returns the loss of a cell at y, or ledger.Kept. isSelected is false if the cell is not counted at all,
// because the caller has chosen other heights.
func (b Bounds) checkHeight(y int) (outcome ledger.Outcome, isSelected bool) {
	switch {
	case y < 0:
		return ledger.TooDeep, b.AddFloor
	case y >= b.Height:
		return ledger.TooHigh, b.AddFloor || b.Height == voxel.MaxHeight
	}
	return ledger.Kept, true
}

func (t *Terrain) addDetails(pos voxel.ChunkPos, source *paletted.Chunk, actors []paletted.Actor, chunk *voxel.Chunk) (err error) {
	if len(source.Entities)+len(actors) > 0 && t.entityConverters[source.Legacy] == nil {
		if t.entityConverters[source.Legacy], err = newEntityConverter(t.matcher, source.Legacy, t.stats.Ledger, t.details); err != nil {
			return err
		}
	}
	// As in the game, only the position within the chunk counts, so a region file may have been renamed.
	findTarget := func(sourcePos voxel.BlockPos) (result target, isSelected bool) {
		column := pos.Column(sourcePos.Column().Index())
		result.pos = column.At(sourcePos.Y + t.YOffset)
		if result.outcome, isSelected = t.checkHeight(result.pos.Y); !result.outcome.IsLoss() {
			result.cell = chunk.Columns[column.Index()][result.pos.Y]
		}
		return result, isSelected && t.containsColumn(column)
	}
	for _, section := range source.Sections {
		for _, cellPos := range section.CoveredCells {
			if _, isSelected := findTarget(cellPos.Column().At(section.MinY + cellPos.Y)); isSelected {
				t.stats.Ledger.AddLostDetail("plants under snow", 1)
			}
		}
	}
	for _, entity := range source.Entities {
		if result, isSelected := findTarget(paletted.ReadPosition(entity)); isSelected {
			t.entityConverters[source.Legacy].convertEntity(result, entity, source.DataVersion)
		}
	}
	for _, actor := range actors {
		if area := pos.Area(); area.Expand(voxel.ChunkSide / 2).Contains(actor.Pos.Column()) { // it may have just left its chunk
			actor.Pos.X, actor.Pos.Z = min(max(actor.Pos.X, area.Min.X), area.Max().X), min(max(actor.Pos.Z, area.Min.Z), area.Max().Z)
		}
		if result, isSelected := findTarget(actor.Pos); isSelected {
			t.entityConverters[source.Legacy].convertActor(result, actor)
		}
	}
	return nil
}

// Details returns a copy of the sign texts, container items and creatures of the chunks read so far.
func (t *Terrain) Details() map[voxel.BlockPos]voxel.Detail {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return maps.Clone(t.details)
}

// Stats returns a snapshot of the statistics.
func (t *Terrain) Stats() TerrainStats {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	stats := t.stats
	stats.Ledger = maps.Clone(stats.Ledger)
	for _, m := range t.matches {
		m.count(stats.Ledger, ledger.Kept, m.cellCounts[converted].Load())
		m.count(stats.Ledger, ledger.NoSupport, m.cellCounts[unsupported].Load())
		stats.Ledger.AddArrival(ledger.Block, m.sourceName, "limestone", m.cellCounts[convertedToRock].Load())
		stats.Ledger.AddArrival(ledger.Block, m.sourceName, "water", m.cellCounts[replacedByWater].Load())
		for result, y := range map[cellResult]int{clippedBelow: -1, clippedAbove: t.Height} {
			if outcome, isSelected := t.checkHeight(y); isSelected {
				m.count(stats.Ledger, outcome, m.cellCounts[result].Load())
			}
		}
	}
	return stats
}
