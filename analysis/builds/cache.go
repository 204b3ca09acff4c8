package builds

import (
	"sync"

	"terrace/voxel"
)

// The size of a chunkCache, in chunks. cacheWidth covers one batch of a large operation, with its margins.
const cacheWidth, cacheDepth = 72, 16

// chunkCache is a direct-mapped cache of values that are expensive to compute. Concurrent requests for one chunk
// share one call of compute. It is safe for concurrent use.
type chunkCache[T any] struct {
	compute func(voxel.ChunkPos) T

	mu    sync.Mutex
	slots [cacheWidth * cacheDepth]*cacheEntry[T]
}

type cacheEntry[T any] struct {
	pos   voxel.ChunkPos
	value func() T
}

// get returns the value for pos. *lastEntry is the caller's most recent entry; if it is for pos, no lock is taken.
func (c *chunkCache[T]) get(pos voxel.ChunkPos, lastEntry **cacheEntry[T]) T {
	if *lastEntry == nil || (*lastEntry).pos != pos {
		*lastEntry = c.getEntry(pos)
	}
	return (*lastEntry).value()
}

func (c *chunkCache[T]) getEntry(pos voxel.ChunkPos) *cacheEntry[T] {
	c.mu.Lock()
	defer c.mu.Unlock()
	slot := &c.slots[uint32(pos.X)%cacheWidth*cacheDepth+uint32(pos.Z)%cacheDepth]
	if *slot == nil || (*slot).pos != pos {
		*slot = &cacheEntry[T]{pos, sync.OnceValue(func() T { return c.compute(pos) })}
	}
	return *slot
}
