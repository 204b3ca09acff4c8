package builds

import (
	"slices"
	"sync"

	"terrace/analysis/excavation"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

// excavatedChunk is the input of the excavation analysis for one chunk.
type excavatedChunk struct {
	getColumns                    func() *[voxel.ChunkColumns]excavation.Column
	isExcavated, mayHaveKeptCells bool
}

type protections = [voxel.ChunkColumns]excavation.Protection

var noProtections = new(protections)

// excavationCache caches the excavation analysis for all forks of a detector.
type excavationCache struct {
	inputs chunkCache[*excavatedChunk]
	// results maps a chunk position to a func() *protections. An operation reads the entries in several passes, so
	// none is evicted.
	results sync.Map
	// oldTerrain holds the base terrain of chunks whose generator is unknown.
	oldTerrain chunkCache[*rle.Chunk]
}

func newExcavationCache(d *Detector) *excavationCache {
	e := new(excavationCache)
	e.inputs.compute = func(pos voxel.ChunkPos) *excavatedChunk { return d.Fork().computeExcavatedChunk(pos) }
	e.oldTerrain.compute = func(pos voxel.ChunkPos) *rle.Chunk {
		savedChunk, _ := d.terrain.source(pos)
		return d.exactBaseline.GenerateBaseTerrain(pos, savedChunk)
	}
	return e
}

func (e *excavationCache) analyzeChunk(pos voxel.ChunkPos) *protections {
	hasAny := func(margin int, matches func(*excavatedChunk) bool) bool {
		return slices.ContainsFunc(slices.Collect(pos.Area().Expand(margin).Chunks()), func(neighbor voxel.ChunkPos) bool { return matches(e.inputs.getEntry(neighbor).value()) })
	}
	if !hasAny(1, func(c *excavatedChunk) bool { return c.isExcavated }) || !hasAny(excavation.Margin, func(c *excavatedChunk) bool { return c.mayHaveKeptCells }) {
		return noProtections
	}
	var lastEntry *cacheEntry[*excavatedChunk]
	return excavation.Analyze(pos, func(pos voxel.ColumnPos) *excavation.Column {
		return &e.inputs.get(pos.Chunk(), &lastEntry).getColumns()[pos.Index()]
	})
}

// Protections returns, by column index, the cells of the chunk at pos that belong to rooms, mines and their
// entrances. The baseline must be exact.
func (d *Detector) Protections(pos voxel.ChunkPos) *[voxel.ChunkColumns]excavation.Protection {
	e := d.excavations
	result, isCached := e.results.Load(pos)
	if !isCached {
		result, _ = e.results.LoadOrStore(pos, sync.OnceValue(func() *protections { return e.analyzeChunk(pos) }))
	}
	return result.(func() *protections)()
}

// OriginalColumn returns the column at pos as the seed generates it. If the chunk's generator is unknown, its
// caves and ores cannot be reproduced, so the result is the base terrain.
func (d *Detector) OriginalColumn(pos voxel.ColumnPos) rle.Column {
	if d.terrain.isStored(pos) && !d.baseline.isKnown(pos) {
		return d.excavations.oldTerrain.get(pos.Chunk(), &d.lastOldTerrain)[pos.Index()]
	}
	return d.GeneratedChunk(pos.Chunk()).Cells[pos.Index()]
}

// GroundY returns the y of the highest ground cell at pos in the classified state, or -1.
func (d *Detector) GroundY(pos voxel.ColumnPos) int {
	return d.terrain.getColumn(pos).GroundY(d.terrain.blocks)
}

// computeExcavatedChunk takes ownership of d.
func (d *Detector) computeExcavatedChunk(pos voxel.ChunkPos) *excavatedChunk {
	chunk := &excavatedChunk{getColumns: sync.OnceValue(func() *[voxel.ChunkColumns]excavation.Column {
		columns := new([voxel.ChunkColumns]excavation.Column)
		for i := range columns {
			columns[i] = d.computeExcavationColumn(pos.Column(i))
		}
		return columns
	})}
	if d.IsAsGenerated(pos) {
		return chunk
	}
	columns := chunk.getColumns()
	for i := range columns {
		chunk.mayHaveKeptCells = chunk.mayHaveKeptCells || columns[i].MayBeKept(pos.Column(i), d.GroundY)
		chunk.isExcavated = chunk.isExcavated || chunk.mayHaveKeptCells || !columns[i].Dug.Empty()
	}
	return chunk
}

// IsAsGenerated reports whether the chunk at pos is unsaved, or has exactly the cells that the seed generates. The
// baseline must be exact.
func (d *Detector) IsAsGenerated(pos voxel.ChunkPos) bool {
	chunk := *d.terrain.getChunk(pos)
	return !chunk.isStored || *d.GeneratedChunk(pos).Cells == *chunk.columns
}

func (d *Detector) computeExcavationColumn(pos voxel.ColumnPos) excavation.Column {
	blocks, currentColumn := d.terrain.blocks, d.terrain.getColumn(pos)
	originalColumn := currentColumn
	if d.terrain.isStored(pos) {
		originalColumn = d.OriginalColumn(pos)
	} else if currentColumn == "" { // treat an unreadable column as solid
		return excavation.Column{TopY: voxel.MaxHeight - 1}
	}
	groundY, originalGroundY := currentColumn.GroundY(blocks), originalColumn.GroundY(blocks)
	c := excavation.Column{Passable: cellset.NewHeightMask(0, voxel.MaxHeight), TopY: -1, OriginalTopY: int16(originalGroundY)}
	for r := range currentColumn.Runs() {
		switch kind := blocks.Kind(r.Cell); {
		case kind == voxel.KindLiquid:
			c.Flooded = c.Flooded.Union(cellset.NewHeightMask(r.MinY, r.MaxY))
		case !blocks.Block(r.Cell.ID()).Collides, kind == voxel.KindDoor, kind == voxel.KindTrapdoor, kind == voxel.KindLadder, kind == voxel.KindGate:
		case kind == voxel.KindLeaves, kind == voxel.KindLog && r.MaxY > originalGroundY, kind == voxel.KindPlant, r.Cell.ID() == voxel.Ice:
		default:
			c.Passable, c.TopY = c.Passable.Subtract(cellset.NewHeightMask(r.MinY, r.MaxY)), int16(r.MaxY)
		}
	}
	// Cavities in ground that was added above the generated surface also count as dug.
	c.Dug = c.Passable.Intersect(cellset.NewHeightMask(originalGroundY+1, groundY-1))
	for r, cell := range originalColumn.Diff(currentColumn) {
		if cell.ID() == r.Cell.ID() && !blocks.IsCrafted(cell) {
			continue
		}
		// A drained underground pool also counts as dug.
		wasPool := blocks.Kind(r.Cell) == voxel.KindLiquid && r.MaxY < originalGroundY
		if (blocks.IsGround(r.Cell) || wasPool) && !blocks.IsGround(cell) {
			c.Dug = c.Dug.Union(cellset.NewHeightMask(r.MinY, r.MaxY))
		}
		if maxCraftedY := min(r.MaxY, groundY-1, originalGroundY-1); r.MinY <= maxCraftedY && d.IsBuilt(pos.At(maxCraftedY)) {
			c.Crafted = c.Crafted.Union(cellset.NewHeightMask(r.MinY, maxCraftedY))
		}
	}
	if label := d.GetLabel(pos); !c.Dug.Empty() && label != nil && label.MinCaveY > 0 {
		c.Dug = c.Dug.Subtract(cellset.NewHeightMask(int(label.MinCaveY), groundY-1))
	}
	return c
}
