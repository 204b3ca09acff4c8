package builds

import (
	"maps"
	"sync"

	"terrace/voxel"
)

// maxCachedBytes bounds an [IndexCache]. That is about 2,000 chunks that are full of builds, or 160,000 without any.
const maxCachedBytes = 16 << 20

// IndexCache keeps the built cells of chunks from one detector to the next, while a world is edited. The zero value is
// empty, and a nil *IndexCache keeps nothing. It is safe for concurrent use.
type IndexCache struct {
	mu      sync.Mutex
	entries map[voxel.ChunkPos]cachedIndex
	// addedBytes is the size of the entries that were added since the last reset, including discarded ones.
	addedBytes int
}

// cachedIndex is valid while no chunk in readArea changes.
type cachedIndex struct {
	index    *chunkIndex
	readArea voxel.Area
}

// Invalidate discards the entries that depend on the cells or the provenance of changedChunks.
func (c *IndexCache) Invalidate(changedChunks map[voxel.ChunkPos]bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var changedArea voxel.Area
	for pos := range changedChunks {
		changedArea = changedArea.Union(pos.Area())
	}
	maps.DeleteFunc(c.entries, func(_ voxel.ChunkPos, entry cachedIndex) bool {
		for pos := range entry.readArea.Intersect(changedArea).Chunks() {
			if changedChunks[pos] {
				return true
			}
		}
		return false
	})
}

// Clear discards all entries.
func (c *IndexCache) Clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = nil
}

func (c *IndexCache) get(pos voxel.ChunkPos) (index *chunkIndex, isCached bool) {
	if c == nil {
		return nil, false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	entry, isCached := c.entries[pos]
	return entry.index, isCached
}

func (c *IndexCache) put(pos voxel.ChunkPos, index *chunkIndex, readArea voxel.Area) {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil || c.addedBytes > maxCachedBytes {
		c.entries, c.addedBytes = map[voxel.ChunkPos]cachedIndex{}, 0
	}
	const entryBytes, indexBytes, maskBytes = 100, 2 * voxel.ChunkColumns, voxel.MaxHeight / 8
	c.addedBytes += entryBytes
	if index != nil {
		c.addedBytes += indexBytes + maskBytes*cap(index.masks)
	}
	c.entries[pos] = cachedIndex{index, readArea}
}
