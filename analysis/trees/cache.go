package trees

import (
	"sync"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

// Cache holds the segmented trees by chunk, so that a stroke does not segment them again at each step.
// [Cache.Chunk] is safe for concurrent use, but each ChunkTrees must be used by one goroutine at a time.
type Cache struct {
	blocks *voxel.Catalogue
	filter *rle.Filter

	mu     sync.Mutex
	chunks map[voxel.ChunkPos]*ChunkTrees
}

// NewCache returns an empty cache for a world that uses blocks.
func NewCache(blocks *voxel.Catalogue) *Cache {
	return &Cache{blocks: blocks, filter: NewFilter(blocks), chunks: map[voxel.ChunkPos]*ChunkTrees{}}
}

// Chunk returns the entry for pos, creating an empty one if necessary.
func (c *Cache) Chunk(pos voxel.ChunkPos) *ChunkTrees {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.chunks[pos] == nil {
		c.chunks[pos] = new(ChunkTrees)
	}
	return c.chunks[pos]
}

// ClearIfLarger discards all entries if there are more than maxChunkCount.
// It must not run concurrently with other calls, and extracted trees would be lost.
func (c *Cache) ClearIfLarger(maxChunkCount int) {
	if len(c.chunks) > maxChunkCount {
		c.chunks = map[voxel.ChunkPos]*ChunkTrees{}
	}
}

// ChunkTrees is the cache entry of one chunk.
type ChunkTrees struct {
	// Trees lists the trees whose base is in the chunk.
	Trees []Tree

	// assignedCells marks the cells of the chunk that belong to a cached tree, regardless of the chunk of its
	// base. A Segmenter ignores them. It is nil until the first cell is marked.
	assignedCells *chunkMask
	isAvailable   bool // Source.IsAvailable has returned true
}

type chunkMask = [voxel.ChunkColumns]cellset.HeightMask

var chunkMaskPool = sync.Pool{New: func() any { return new(chunkMask) }}

func (c *ChunkTrees) getAssignedMask(pos voxel.ColumnPos) *cellset.HeightMask {
	if c.assignedCells == nil {
		c.assignedCells = chunkMaskPool.Get().(*chunkMask)
	}
	return &c.assignedCells[pos.Index()]
}

// ReleaseAssignments frees c.assignedCells. Call it only when no further [Segmenter] will read the chunk, because
// it would segment the chunk's trees again.
func (c *ChunkTrees) ReleaseAssignments() {
	if c.assignedCells != nil {
		clear(c.assignedCells[:])
		chunkMaskPool.Put(c.assignedCells)
		c.assignedCells = nil
	}
}

// Cursor accesses nearby entries of a [Cache] without taking its lock each time. It is not safe for concurrent use.
type Cursor struct {
	cache     *Cache
	entries   [16]*ChunkTrees // indexed by the low bits of the chunk position
	positions [16]voxel.ChunkPos
}

// NewCursor returns a cursor that is valid until c is cleared.
func (c *Cache) NewCursor() Cursor { return Cursor{cache: c} }

func (c *Cursor) getChunk(pos voxel.ColumnPos) *ChunkTrees {
	chunk := pos.Chunk()
	slot := chunk.X&3<<2 | chunk.Z&3
	if c.entries[slot] == nil || c.positions[slot] != chunk {
		c.entries[slot], c.positions[slot] = c.cache.Chunk(chunk), chunk
	}
	return c.entries[slot]
}

// Assign records that the cell at height y of the column pos belongs to a cached tree.
func (c *Cursor) Assign(pos voxel.ColumnPos, y uint8) {
	addHeight(c.getChunk(pos).getAssignedMask(pos), y)
}

// Unassign reverts [Cursor.Assign].
func (c *Cursor) Unassign(pos voxel.ColumnPos, y uint8) {
	removeHeight(c.getChunk(pos).getAssignedMask(pos), y)
}
