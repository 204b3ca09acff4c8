package voxel

import "sync"

// ChunkCache maps chunk positions to derived values, up to a fixed number of entries.
// It is safe for concurrent use.
type ChunkCache[T any] struct {
	capacity int

	mu     sync.Mutex
	values map[ChunkPos]T
}

// NewChunkCache returns an empty cache that holds at most capacity entries, and at least one.
func NewChunkCache[T any](capacity int) *ChunkCache[T] {
	return &ChunkCache[T]{capacity: capacity, values: map[ChunkPos]T{}}
}

// Get returns the value for pos, and whether it is cached.
func (c *ChunkCache[T]) Get(pos ChunkPos) (T, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	value, found := c.values[pos]
	return value, found
}

// GetOrCompute returns the value for pos, and first stores the result of compute if there is none. Concurrent calls may
// each compute it.
func (c *ChunkCache[T]) GetOrCompute(pos ChunkPos, compute func() T) T {
	value, found := c.Get(pos)
	if !found {
		value = compute()
		c.Put(pos, value)
	}
	return value
}

// Remove deletes the entry for pos. It returns the value, and whether it was cached.
func (c *ChunkCache[T]) Remove(pos ChunkPos) (T, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	value, found := c.values[pos]
	delete(c.values, pos)
	return value, found
}

// Put sets the value for pos. If the cache is full, it first evicts an arbitrary entry.
func (c *ChunkCache[T]) Put(pos ChunkPos, value T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, found := c.values[pos]; !found && len(c.values) >= c.capacity {
		for evictedPos := range c.values {
			delete(c.values, evictedPos)
			break
		}
	}
	c.values[pos] = value
}
