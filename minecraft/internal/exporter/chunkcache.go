package exporter

import (
	"cmp"
	"errors"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// sourceChunk is a source chunk in which the excluded columns and clipped cells are air.
type sourceChunk struct {
	columns      rle.Chunk
	climates     voxel.ClimateMap
	pos          voxel.ChunkPos
	isExcluded   [voxel.ChunkColumns]bool
	clippedCount int64
}

// chunkCache reads source chunks on demand. Few blocks depend on a neighbor in another chunk, so most chunks
// adjacent to a tile are never read.
type chunkCache struct {
	job       *Job
	selection chunkList
	// chunks has nil for a chunk that is unlisted, missing or unreadable.
	chunks        map[voxel.ChunkPos]*sourceChunk
	corruptChunks map[voxel.ChunkPos]bool
	lastUsedChunk *sourceChunk
	freeList      []*sourceChunk
	// err is the first read error other than a DamageError.
	err error
}

func newChunkCache(job *Job, selection chunkList) *chunkCache {
	return &chunkCache{job: job, selection: selection, chunks: map[voxel.ChunkPos]*sourceChunk{}, corruptChunks: map[voxel.ChunkPos]bool{}}
}

// Column implements [mapping.Terrain].
func (c *chunkCache) Column(pos voxel.ColumnPos) rle.Column {
	if c.lastUsedChunk == nil || c.lastUsedChunk.pos != pos.Chunk() {
		if c.lastUsedChunk = c.loadChunk(pos.Chunk()); c.lastUsedChunk == nil {
			return ""
		}
	}
	return c.lastUsedChunk.columns[pos.Index()]
}

func (c *chunkCache) loadChunk(pos voxel.ChunkPos) *sourceChunk {
	chunk, cached := c.chunks[pos]
	if !cached {
		chunk = c.readChunk(pos)
		c.chunks[pos] = chunk
	}
	return chunk
}

func (c *chunkCache) readChunk(pos voxel.ChunkPos) *sourceChunk {
	if !c.selection.contains(pos) {
		return nil
	}
	if len(c.freeList) == 0 {
		c.freeList = append(c.freeList, new(sourceChunk))
	}
	chunk := c.freeList[len(c.freeList)-1]
	columns, err := c.job.ReadColumns(pos, &chunk.climates)
	if _, ok := errors.AsType[*voxel.DamageError](err); ok {
		c.corruptChunks[pos] = true
	} else if err != nil {
		c.err = cmp.Or(c.err, message.Errorf("read chunk %v: %w", pos, err))
	}
	if columns == nil || err != nil {
		return nil
	}
	c.freeList, chunk.pos, chunk.clippedCount = c.freeList[:len(c.freeList)-1], pos, 0
	chunk.columns = *columns
	for i := range chunk.columns {
		c.clipColumn(chunk, i)
	}
	return chunk
}

// clipColumn sets the cells of column index that are not exported to air, so that they do not support or connect
// to other blocks.
func (c *chunkCache) clipColumn(chunk *sourceChunk, index int) {
	job, column, pos := c.job, &chunk.columns[index], chunk.pos.Column(index)
	chunk.isExcluded[index] = !job.containsColumn(pos)
	if chunk.isExcluded[index] {
		*column = ""
		return
	}
	minY, maxY := job.Registry.MinY-job.YOffset, job.Registry.MaxY()-job.YOffset
	topY := column.TopY()
	if topY < 0 || minY <= 0 && topY <= maxY && column.Cell(topY).ID() != voxel.Air {
		return
	}
	var cells voxel.Column
	column.Unpack(&cells)
	for y, cell := range cells[:topY+1] {
		if (y < minY || y > maxY) && cell.ID() != voxel.Air {
			cells[y] = voxel.Air.Cell()
			chunk.clippedCount++
		}
	}
	clear(cells[cells.TopY()+1:]) // air with data would otherwise count as the top
	*column = rle.Pack(&cells)
}

// evictChunks removes the chunks for which shouldEvict returns true, and recycles their buffers.
func (c *chunkCache) evictChunks(shouldEvict func(voxel.ChunkPos) bool) {
	c.lastUsedChunk = nil
	for pos, chunk := range c.chunks {
		if !shouldEvict(pos) {
			continue
		}
		delete(c.chunks, pos)
		delete(c.corruptChunks, pos)
		if chunk != nil {
			c.freeList = append(c.freeList, chunk)
		}
	}
}
