package features

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// In VegetationNewFork trees cross chunk borders, so a chunk needs the tree placements of its eight neighbors.
// Computing those requires running groundStages on each neighbor.

const (
	treeCacheCapacity   = 1 << 14 // entries; a few megabytes in total
	groundCacheCapacity = 512     // entries of about 25 KB each
)

// groundSnapshot is the state of a chunk after groundStages.
type groundSnapshot struct {
	cells    *rle.Chunk
	climate  voxel.ClimateMap
	samples  TerrainSamples
	hasPools bool
}

func addCrossChunkTrees(d *Decorator, b *chunkBuffer) {
	for pos, corner := range b.nearbyChunks(1) {
		for _, t := range d.getTreePlacements(pos) {
			b.placeShape(t.shape, t.origin.Add(corner.X, 0, corner.Z))
		}
	}
}

// getTreePlacements returns the trees whose origins are in the chunk at pos. It caches the ground that it
// generates, because that chunk is often requested next.
func (d *Decorator) getTreePlacements(pos voxel.ChunkPos) []treePlacement {
	placements, found := d.treeCache.Get(pos)
	if found || d.planTrees(pos).positionCount == 0 {
		return placements
	}
	b := &chunkBuffer{pos: pos, chunk: voxel.AcquireChunk()}
	defer voxel.ReleaseChunk(b.chunk)
	d.runStages(b, groundStages, nil)
	d.groundCache.Put(pos, &groundSnapshot{rle.PackChunk(b.chunk), b.chunk.Climate, b.samples, b.hasPools})
	return d.computeTreePlacements(b)
}

// computeTreePlacements returns and caches the trees of b, on which exactly groundStages must have run.
func (d *Decorator) computeTreePlacements(b *chunkBuffer) (placements []treePlacement) {
	findTrees(d, b, d.planTrees(b.pos), func(t treePlacement) { placements = append(placements, t) })
	d.treeCache.Put(b.pos, placements)
	return placements
}

// restoreCachedGround moves the cached result of groundStages into b, and reports whether there was one.
func (d *Decorator) restoreCachedGround(b *chunkBuffer) bool {
	snapshot, found := d.groundCache.Remove(b.pos)
	if found {
		snapshot.cells.Unpack(b.chunk)
		b.chunk.Climate, b.samples, b.hasPools = snapshot.climate, snapshot.samples, snapshot.hasPools
	}
	return found
}
