package exchange

import (
	"context"
	"math"
	"slices"
	"sync"

	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
)

// surfaceCounts counts sampled columns by the Minecraft y of their natural surface, which may be under a build.
type surfaceCounts struct {
	columnCount, emptyCount int
	ground, water           map[int]int
	// builtOver counts the elements of ground that have a crafted block on top.
	builtOver map[int]int
}

// addChunk counts the columns of chunk, whose y 0 is minecraftMinY.
func (c *surfaceCounts) addChunk(catalog *voxel.Catalogue, chunk *voxel.Chunk) {
	c.columnCount += voxel.ChunkColumns
	for i := range chunk.Columns {
		column := &chunk.Columns[i]
		y := column.TopY()
		if y < 0 {
			c.emptyCount++
		}
		for y >= 0 && !catalog.IsGround(column[y]) && !catalog.ContainsWater(column[y]) && column[y].ID() != voxel.Ice {
			y--
		}
		switch {
		case y < 0 || y == voxel.MaxHeight-1: // the terrain may extend above the window
		case catalog.IsGround(column[y]):
			c.ground[y+minecraftMinY]++
			if catalog.IsCrafted(column[y+1]) {
				c.builtOver[y+minecraftMinY]++
			}
		default:
			c.water[y+minecraftMinY]++
		}
	}
}

// findMedianY returns the median height of the ground and water surfaces, or minecraftSeaY if there are none.
func (c *surfaceCounts) findMedianY() int {
	var heights []int
	for y := minecraftMinY; y < minecraftMinY+voxel.MaxHeight; y++ {
		heights = append(heights, slices.Repeat([]int{y}, c.ground[y]+c.water[y])...)
	}
	if len(heights) == 0 {
		return minecraftSeaY
	}
	return heights[len(heights)/2]
}

// detectLandscape sets Landscape, flatGroundY and preferredOffset from the surface of a sample of chunks.
func (m *MinecraftWorld) detectLandscape(ctx context.Context) error {
	const sampleCount = 64
	terrain, err := m.openWindow(voxel.Area{}, minecraftMinY)
	if err != nil {
		return err
	}
	var mutex sync.Mutex
	counts := surfaceCounts{ground: map[int]int{}, water: map[int]int{}, builtOver: map[int]int{}}
	_ = scanChunks(ctx, terrain, sampleChunks(m.Chunks(), sampleCount), nil, func(_ voxel.ChunkPos, chunk *voxel.Chunk) { // the import itself reports read errors
		mutex.Lock()
		defer mutex.Unlock()
		counts.addChunk(terrain.Catalogue(), chunk)
	})
	isMajority := func(count int) bool { return count > 0 && 5*count >= 3*counts.columnCount }
	medianY := counts.findMedianY()
	if counts.ground[medianY+1]-counts.builtOver[medianY+1] > counts.ground[medianY]-counts.builtOver[medianY] {
		medianY++ // most columns are paved
	}
	switch {
	case isMajority(counts.emptyCount):
		m.Landscape = tools.VoidTerrain
	case isMajority(counts.ground[medianY] + counts.builtOver[medianY-1]): // paving replaces the top block
		m.Landscape, m.flatGroundY = tools.FlatTerrain, medianY
	}
	switch {
	case medianY < 0 && m.Landscape != tools.VoidTerrain:
		m.preferredOffset = survivalcraftSeaY - medianY
	case counts.water[survivalcraftSeaY] > 4*counts.water[minecraftSeaY] && 50*counts.water[survivalcraftSeaY] > counts.columnCount: // the world was exported by Terrace
		m.preferredOffset = 0
	}
	return ctx.Err()
}

// findCopyHeights returns the Minecraft y range from the lowest ground to the creatures on the highest block in
// selection, limited to voxel.MaxHeight layers.
func (m *MinecraftWorld) findCopyHeights(ctx context.Context, selection tools.Selection) (*tools.Range, error) {
	blockHeights, err := m.findBlockHeights(ctx, selection.Bounds())
	if err != nil {
		return nil, err
	}
	terrain, err := m.openWindow(selection.Bounds(), blockHeights.Low)
	if err != nil {
		return nil, err
	}
	heights, err := tools.FindOccupiedHeights(ctx, terrain, selection)
	minCopyY := heights.Low + blockHeights.Low
	if blockHeights.High == minecraftMaxY { // a data pack may raise the height limit
		blockHeights.High = math.MaxInt32
	}
	return &tools.Range{Low: minCopyY, High: min(blockHeights.High+1, minCopyY+voxel.MaxHeight-1)}, err
}

// findBlockHeights returns the Minecraft y range of the non-air blocks in area. It scans two overlapping windows,
// because a Minecraft world is taller than voxel.MaxHeight.
func (m *MinecraftWorld) findBlockHeights(ctx context.Context, area voxel.Area) (tools.Range, error) {
	var mutex sync.Mutex
	chunks, blockHeights := m.listChunksIn(area), tools.Range{Low: minecraftMaxY, High: minecraftMinY}
	for _, baseY := range []int{minecraftMinY, minecraftMaxY + 1 - voxel.MaxHeight} {
		terrain, err := m.openWindow(area, baseY)
		if err != nil {
			return blockHeights, err
		}
		err = scanChunks(ctx, terrain, chunks, nil, func(_ voxel.ChunkPos, chunk *voxel.Chunk) {
			mutex.Lock()
			defer mutex.Unlock()
			for i := range chunk.Columns {
				column := &chunk.Columns[i]
				if minY := slices.IndexFunc(column[:], func(cell voxel.Cell) bool { return cell.ID() != voxel.Air }); minY >= 0 {
					blockHeights = tools.Range{Low: min(blockHeights.Low, baseY+minY), High: max(blockHeights.High, baseY+column.TopY())}
				}
			}
		})
		if err != nil {
			return blockHeights, err
		}
	}
	return blockHeights, nil
}

// openWindow returns a reader for the voxel.MaxHeight layers of area that start at the Minecraft height baseY. It
// uses the latest catalog and the default palette.
func (m *MinecraftWorld) openWindow(area voxel.Area, baseY int) (*minecraft.Land, error) {
	return m.Land(voxel.CanonicalCatalogue(), voxel.DefaultPalette(), minecraft.Box{Area: area, YOffset: -baseY, Height: voxel.MaxHeight})
}
