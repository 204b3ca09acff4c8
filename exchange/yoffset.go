package exchange

import (
	"context"
	"math"
	"slices"
	"sync"

	"terrace/internal/parallel"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// extentCache holds the results of [minecraft.Land.MeasureChunk]. It is safe for concurrent use.
type extentCache struct {
	mutex   sync.Mutex
	extents map[voxel.ChunkPos]minecraft.Extent
}

// measureChunks returns the extent of each of chunks of terrain, and reads those that are not cached.
func (c *extentCache) measureChunks(ctx context.Context, terrain *minecraft.Land, chunks []voxel.ChunkPos, progress world.Progress) ([]minecraft.Extent, error) {
	extents := make([]minecraft.Extent, len(chunks))
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		return func(i int) {
			defer counter.Add(1)
			extents[i] = c.getExtent(terrain, chunks[i])
		}
	})
	return extents, ctx.Err()
}

func (c *extentCache) getExtent(terrain *minecraft.Land, pos voxel.ChunkPos) minecraft.Extent {
	c.mutex.Lock()
	extent, isCached := c.extents[pos]
	c.mutex.Unlock()
	if !isCached {
		extent = terrain.MeasureChunk(pos)
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.extents[pos] = extent
	}
	return extent
}

// chooseYOffset returns the default offset for importing area into a world of the given height.
func (m *MinecraftWorld) chooseYOffset(ctx context.Context, area voxel.Area, height int, progress world.Progress) (int, error) {
	extents, err := m.extents.measureChunks(ctx, m.previewTerrain, tools.SortForReading(m.listChunksIn(area)), progress)
	if err != nil {
		return 0, err
	}
	return findBestOffset(extents, m.preferredOffset, height, m.Landscape == tools.GeneratedTerrain), nil
}

// findBestOffset returns the offset nearest to preferredOffset that keeps all built blocks, and cuts off no more of the
// surface than preferredOffset does. If there is none, natural terrain gets preferredOffset, and any other the offset
// that keeps the chunks with the most built blocks.
func findBestOffset(extents []minecraft.Extent, preferredOffset, height int, isNatural bool) int {
	const minBuiltY = 1 // y 0 may become the bedrock floor
	topY := math.MinInt
	for _, extent := range extents {
		topY = max(topY, extent.TopY)
	}
	extents = slices.DeleteFunc(slices.Clone(extents), func(extent minecraft.Extent) bool { return extent.BuiltCount == 0 })
	if len(extents) == 0 {
		return preferredOffset
	}
	countLostBlocks := func(offset int) (count int) {
		for _, extent := range extents {
			if extent.MinBuiltY+offset < minBuiltY || extent.MaxBuiltY+offset >= height {
				count += extent.BuiltCount
			}
		}
		return count
	}
	candidates := []int{preferredOffset}
	for _, extent := range extents {
		candidates = append(candidates, minBuiltY-extent.MinBuiltY, height-1-extent.MaxBuiltY)
	}
	getDistance := func(offset int) int { return max(offset-preferredOffset, preferredOffset-offset) }
	slices.Sort(candidates)
	candidates = slices.Compact(candidates)
	slices.SortStableFunc(candidates, func(a, b int) int { return getDistance(a) - getDistance(b) })
	bestOffset, minLostCount := preferredOffset, math.MaxInt
	for _, offset := range candidates {
		if isNatural && offset > preferredOffset && topY+offset >= height {
			continue
		}
		if lostCount := countLostBlocks(offset); lostCount < minLostCount && (lostCount == 0 || !isNatural) {
			bestOffset, minLostCount = offset, lostCount
		}
	}
	return bestOffset
}
