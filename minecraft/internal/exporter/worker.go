package exporter

import (
	"context"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// worker converts tiles sequentially and reuses its buffers.
type worker struct {
	job             *Job
	contentsByChunk map[voxel.ChunkPos]chunkContents
	// chunksWithEntities lists the chunks whose entities mapActors has counted.
	chunksWithEntities []voxel.ChunkPos
	sink               Sink
	reportProgress     func()
	stats              Stats

	cache        *chunkCache
	lightBuffer  lightBuffer
	mappedColumn mapping.MappedColumn
	outputChunk  *level.Chunk
}

func (w *worker) convertTile(ctx context.Context, tile []voxel.ChunkPos) error {
	w.cache.evictChunks(func(voxel.ChunkPos) bool { return true })
	if w.job.ComputeLight {
		return w.convertTileWithLight(ctx, tile)
	}
	for _, pos := range tile {
		if err := ctx.Err(); err != nil {
			return err
		}
		// Evict the chunks before pos so that their buffers are reused while in the CPU cache. This is faster
		// overall, although a neighbor is sometimes read twice.
		w.cache.evictChunks(func(chunk voxel.ChunkPos) bool { return chunk.Compare(pos) < 0 })
		if chunk := w.loadTileChunk(pos); chunk != nil {
			w.outputChunk.Clear()
			entities := w.mapChunk(chunk, &w.stats.Stats, w.storeDeltas)
			w.accumulateDeltas()
			if err := w.emitChunk(chunk, entities); err != nil {
				return err
			}
		}
	}
	return w.cache.err
}

// convertTileWithLight converts tile, and lights it as one volume with a one-chunk margin.
func (w *worker) convertTileWithLight(ctx context.Context, tile []voxel.ChunkPos) error {
	var chunks []*sourceChunk
	var area voxel.Area
	for _, pos := range tile {
		if err := ctx.Err(); err != nil {
			return err
		}
		if chunk := w.loadTileChunk(pos); chunk != nil {
			chunks, area = append(chunks, chunk), area.Union(pos.Area())
		}
	}
	tileChunkCount := len(chunks)
	if tileChunkCount == 0 || w.cache.err != nil {
		return w.cache.err
	}
	area = area.Expand(voxel.ChunkSide)
	for pos := range area.Chunks() {
		if chunk := w.cache.loadChunk(pos); chunk != nil && tileOf(pos) != tileOf(tile[0]) {
			chunks = append(chunks, chunk)
		}
	}

	w.lightBuffer.reset(w.job, area, chunks)
	entities := make([][]level.BlockEntity, tileChunkCount)
	for i, chunk := range chunks[:tileChunkCount] {
		entities[i] = w.mapChunk(chunk, &w.stats.Stats, w.lightBuffer.storeColumn)
	}
	var marginStats mapping.Stats // margin chunks are counted with their own tiles
	for _, chunk := range chunks[tileChunkCount:] {
		w.mapChunk(chunk, &marginStats, w.lightBuffer.storeColumn)
	}
	w.lightBuffer.volume.ComputeLight(w.job.Registry.Traits)

	for i, chunk := range chunks[:tileChunkCount] {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.lightBuffer.extractChunk(chunk.pos, w.outputChunk)
		if err := w.emitChunk(chunk, entities[i]); err != nil {
			return err
		}
	}
	return nil
}

// loadTileChunk returns the chunk at pos of the current tile. For a missing or corrupt chunk, it updates the stats
// and the progress and returns nil.
func (w *worker) loadTileChunk(pos voxel.ChunkPos) *sourceChunk {
	chunk := w.cache.loadChunk(pos)
	switch {
	case chunk != nil:
		w.stats.ClippedBlockCount += chunk.clippedCount
		return chunk
	case w.cache.corruptChunks[pos]:
		w.stats.CorruptCount++
	default:
		w.stats.MissingCount++
	}
	w.reportProgress()
	return nil
}

// mapChunk maps the columns of chunk, passes each non-empty one to store, and returns the block entities.
func (w *worker) mapChunk(chunk *sourceChunk, stats *mapping.Stats, store func(voxel.ColumnPos, []mapping.StateRun)) (entities []level.BlockEntity) {
	job := w.job
	for i, column := range chunk.columns {
		if column == "" {
			continue
		}
		pos := chunk.pos.Column(i)
		job.Blocks.MapColumn(mapping.Cursor{Terrain: w.cache, Pos: pos, Column: column}, &w.mappedColumn, stats)
		runs := w.mappedColumn.Runs()
		if w.mappedColumn.HasEntities {
			entities = w.appendEntities(entities, pos, runs, stats)
		}
		for int(runs[0].MaxY) < job.getMinSourceY() { // clipColumn leaves the last run within the range
			runs = runs[1:]
		}
		store(pos, runs)
	}
	return entities
}

// appendEntities relies on each cell with a block entity being a run of its own.
func (w *worker) appendEntities(entities []level.BlockEntity, pos voxel.ColumnPos, runs []mapping.StateRun, stats *mapping.Stats) []level.BlockEntity {
	for _, run := range runs {
		if w.job.Entities.HasEntity(run.State) {
			entity := w.job.Entities.MapEntity(run.State, w.job.Details[pos.At(int(run.MaxY))], stats)
			entity.Pos = pos.At(int(run.MaxY) + w.job.YOffset)
			entities = append(entities, entity)
		}
	}
	return entities
}

// storeDeltas writes one cell of w.outputChunk for each of runs: at its top, the XOR of its state and the state
// above. accumulateDeltas then fills in whole layers, which is much faster than filling each column.
func (w *worker) storeDeltas(pos voxel.ColumnPos, runs []mapping.StateRun) {
	chunk, yOffset := w.outputChunk, w.job.YOffset
	chunk.ExpandUsedRange(w.job.getMinSourceY()+yOffset, int(runs[len(runs)-1].MaxY)+yOffset)
	columnIndex, stateAbove := uint(pos.X&15+pos.Z&15*level.SectionSide), gamedata.Air
	for _, run := range slices.Backward(runs) {
		y := uint(int(run.MaxY) + yOffset - chunk.MinY)
		chunk.Sections[y/level.SectionSide][(y*level.ColumnCount+columnIndex)%level.CellCount] = run.State ^ stateAbove
		stateAbove = run.State
	}
}

// accumulateDeltas turns the values from storeDeltas into states.
func (w *worker) accumulateDeltas() {
	chunk := w.outputChunk
	for y := chunk.MinY + chunk.EndSection*level.SectionSide - 1; y > w.job.getMinSourceY()+w.job.YOffset; y-- {
		above, layer := chunk.LayerAt(y), chunk.LayerAt(y-1)
		for i := 0; i < level.ColumnCount; i += 4 {
			// The compiler merges each group of four accesses into one.
			a, b := (*[4]gamedata.State)(above[i:]), (*[4]gamedata.State)(layer[i:])
			word := (uint64(a[0]) | uint64(a[1])<<16 | uint64(a[2])<<32 | uint64(a[3])<<48) ^ (uint64(b[0]) | uint64(b[1])<<16 | uint64(b[2])<<32 | uint64(b[3])<<48)
			b[0], b[1], b[2], b[3] = gamedata.State(word), gamedata.State(word>>16), gamedata.State(word>>32), gamedata.State(word>>48)
		}
	}
}

// emitChunk sets the position, entities, excluded columns and biomes of w.outputChunk, and passes it to the sink.
func (w *worker) emitChunk(chunk *sourceChunk, entities []level.BlockEntity) error {
	w.outputChunk.Pos, w.outputChunk.Entities, w.outputChunk.Actors = chunk.pos, entities, w.mapActors(chunk)
	w.countLostDetails(chunk, entities)
	if w.job.Icon != nil {
		w.job.Icon.drawChunk(w.job.Catalog, chunk)
	}
	for i, isExcluded := range chunk.isExcluded {
		w.outputChunk.Excluded[i>>4|i&15<<4] = isExcluded // transpose z + 16x to Minecraft's x + 16z
	}
	w.job.Biomes.MapChunk(&chunk.columns, &chunk.climates, &w.outputChunk.Biomes)
	if w.cache.err != nil {
		return w.cache.err
	}
	if err := w.sink(w.outputChunk); err != nil {
		return err
	}
	w.stats.ChunkCount++
	w.reportProgress()
	return nil
}
