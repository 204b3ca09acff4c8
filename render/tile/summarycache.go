package tile

import (
	"sync"

	"terrace/voxel"
	"terrace/world"
)

// maxSummaries limits the cache to about 55 MB.
const maxSummaries = 16 << 10

// summaryCache caches the chunk summaries of a sampler. It is safe for concurrent use.
type summaryCache struct {
	*sampler
	summaries *voxel.ChunkCache[*chunkSummary]

	// mu guards generation, and makes its comparison atomic with the insertion into summaries.
	mu sync.Mutex
	// generation counts invalidations. A summary is not cached if one occurred while it was computed.
	generation uint64
}

func newSummaryCache(w *world.World, options SourceOptions) *summaryCache {
	return &summaryCache{sampler: newSampler(w, options), summaries: voxel.NewChunkCache[*chunkSummary](maxSummaries)}
}

// loadSummary returns the summary of the chunk at pos. The summary is valid even if there is an error.
func (c *summaryCache) loadSummary(pos voxel.ChunkPos) (*chunkSummary, error) {
	c.mu.Lock()
	summary, isCached := c.summaries.Get(pos)
	generation := c.generation
	c.mu.Unlock()
	if isCached {
		return summary, nil
	}
	if c.generator == nil && !c.world.Has(pos) {
		return unsavedSummary, nil
	}
	summary, err := c.summarizeChunk(pos, false, new(chunkSummary))
	c.mu.Lock()
	defer c.mu.Unlock()
	if generation == c.generation {
		c.summaries.Put(pos, summary)
	}
	return summary, err
}

func (c *summaryCache) invalidate(chunks []voxel.ChunkPos) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.generation++
	for _, pos := range chunks {
		c.summaries.Remove(pos)
	}
}
