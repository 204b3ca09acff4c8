package workset

import (
	"context"
	"maps"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/spill"
)

// MaxMutableChunks is the maximum number of chunks whose cells are modified in place. Such chunks cannot be
// evicted from memory.
const MaxMutableChunks = 1024

// Put replaces the current state of c, which must not be damaged, with state, which must not be modified afterwards.
func (s *Set) Put(c *Chunk, state *State) {
	s.setCurrent(c, state)
	s.cache.MakeEvictable(c.Current.Cells)
	c.Exists = true
}

// Remove makes the current state of c nil.
func (s *Set) Remove(c *Chunk) {
	s.setCurrent(c, nil)
	c.Exists = false
}

// MutableClimate returns the climate of c.Current, which must not be nil, for modification.
func (s *Set) MutableClimate(c *Chunk) *voxel.ClimateMap {
	if !c.isUnpublished {
		s.setCurrent(c, new(*c.Current))
	}
	c.Version++
	return &c.Current.Climate
}

// MutableColumns returns the cells of c.Current, which must not be nil, for modification.
// The result is valid until the next [Set.Freeze].
func (s *Set) MutableColumns(c *Chunk) *rle.Chunk {
	if c.mutableColumns == nil {
		columns := new(*s.Columns(c.Current))
		s.setCurrent(c, &State{spill.NewCells(columns), c.Current.Climate})
		c.mutableColumns = columns
		s.mu.Lock()
		s.mutableChunks = append(s.mutableChunks, c)
		s.mu.Unlock()
	}
	c.Version++
	return c.mutableColumns
}

// setCurrent sets c.Current to state, and marks c as unpublished.
func (s *Set) setCurrent(c *Chunk, state *State) {
	if !c.isUnpublished {
		s.mu.Lock()
		s.unpublishedChunks = append(s.unpublishedChunks, c)
		s.mu.Unlock()
	}
	previousState := c.Current
	c.Current, c.mutableColumns, c.isUnpublished = state, nil, true
	c.Version++
	s.releaseIfUnused(c, previousState)
}

// releaseIfUnused removes the cells of state from the cache, unless another state of c shares them.
func (s *Set) releaseIfUnused(c *Chunk, state *State) {
	for _, other := range [...]*State{c.Initial, c.Checkpoint, c.Current} {
		if state == nil || other != nil && other.Cells == state.Cells {
			return
		}
	}
	s.cache.Release(state.Cells)
}

// The methods below require that no other goroutine uses the set.

// MutableCount returns an upper bound on the number of chunks with mutable cells.
func (s *Set) MutableCount() int { return len(s.mutableChunks) }

// Freeze makes the cells of all but the newest keptCount mutable chunks immutable and evictable.
func (s *Set) Freeze(keptCount int) {
	frozenCount := max(len(s.mutableChunks)-keptCount, 0)
	// This loop removes duplicates. Only MakeEvictable, which may write to disk, runs in parallel.
	var frozenCells []*spill.Cells
	for _, c := range s.mutableChunks[:frozenCount] {
		if c.mutableColumns != nil {
			frozenCells = append(frozenCells, c.Current.Cells)
			c.mutableColumns = nil
		}
	}
	parallel.RunTasks(context.Background(), len(frozenCells), func() func(int) {
		return func(i int) {
			// With keptCount > 0 the edit goes on elsewhere, and the unchanged columns retain the memory of older states.
			if keptCount > 0 {
				s.cache.MakeFirstEvictable(frozenCells[i])
			} else {
				s.cache.MakeEvictable(frozenCells[i])
			}
		}
	})
	s.mutableChunks = s.mutableChunks[frozenCount:]
}

// TakeUnpublished freezes the chunks that were modified since its last call,
// and returns their changes since the transaction began, ordered by position.
func (s *Set) TakeUnpublished() []Change {
	s.Freeze(0)
	changes := make([]Change, len(s.unpublishedChunks))
	for i, c := range s.unpublishedChunks {
		c.isUnpublished, c.wasPublished = false, true
		changes[i] = Change{c.Pos, c.Before, c.Current}
	}
	s.unpublishedChunks = s.unpublishedChunks[:0]
	slices.SortFunc(changes, func(a, b Change) int { return a.Pos.Compare(b.Pos) })
	return changes
}

// Checkpoint sets [Chunk.Checkpoint] to the current state. Call [Set.TakeUnpublished] first, to make that immutable.
func (s *Set) Checkpoint() {
	for _, c := range s.chunks {
		previousState := c.Checkpoint
		c.Checkpoint = c.Current
		s.releaseIfUnused(c, previousState)
	}
}

// CollectChanges returns the chunks whose current state differs from [Chunk.Before], ordered by position.
// It removes the current state of each chunk that is only predicted. It returns nil if ctx is canceled.
func (s *Set) CollectChanges(ctx context.Context) (changes []Change) {
	s.Freeze(0)
	for _, pos := range slices.SortedFunc(maps.Keys(s.chunks), voxel.ChunkPos.Compare) {
		c := s.chunks[pos]
		if ctx.Err() != nil {
			return nil
		}
		if c.IsOnlyPredicted() {
			if c.wasPublished {
				s.Remove(c)
			}
			c.Current, c.Exists = nil, false
		}
		if !c.Current.Equal(c.Before) {
			changes = append(changes, Change{pos, c.Before, c.Current})
		}
	}
	return changes
}

// Revert restores [Chunk.Before] in each chunk. [Set.TakeUnpublished] then returns those that were published.
func (s *Set) Revert() {
	s.unpublishedChunks, s.mutableChunks = nil, nil
	for _, c := range s.chunks {
		previousState := c.Current
		c.Current, c.Exists = c.Before, c.Before != nil
		c.Checkpoint, c.mutableColumns = nil, nil
		s.releaseIfUnused(c, previousState)
		if c.wasPublished {
			s.unpublishedChunks = append(s.unpublishedChunks, c)
		}
	}
}

// Close releases the chunks that were only read, and drops all chunks so that no later call can modify a published state.
func (s *Set) Close() {
	for _, c := range s.chunks {
		if c.ownsInitial && !c.wasPublished {
			s.cache.Release(c.Initial.Cells)
		}
	}
	s.chunks, s.unpublishedChunks, s.mutableChunks = nil, nil, nil
}

// IsClosed reports whether [Set.Close] has been called.
func (s *Set) IsClosed() bool { return s.chunks == nil }
