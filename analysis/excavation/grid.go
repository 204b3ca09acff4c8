package excavation

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

const (
	// Margin is the distance, in blocks, that the analysis reads around a chunk.
	Margin   = 2 * voxel.ChunkSide
	gridSide = voxel.ChunkSide + 2*Margin
)

// neighborOffsets are index differences in a grid: along x, then along z.
var neighborOffsets = [4]int{-1, 1, -gridSide, gridSide}

// grid is a set of cells in a square of gridSide columns, indexed by x + gridSide*z. Its outermost columns stay
// empty, so that neighbor indices need no bounds check.
type grid []cellset.HeightMask

// newGrid returns a grid with getHeights(i) at each index i except the outermost columns.
func newGrid(getHeights func(i int) cellset.HeightMask) grid {
	g := make(grid, gridSide*gridSide)
	for z := 1; z < gridSide-1; z++ {
		for i := gridSide*z + 1; i < gridSide*(z+1)-1; i++ {
			g[i] = getHeights(i)
		}
	}
	return g
}

func (g grid) union(other grid) grid {
	result := make(grid, len(g))
	for i := range g {
		result[i] = g[i].Union(other[i])
	}
	return result
}

func (g grid) intersect(other grid) grid {
	result := make(grid, len(g))
	for i := range g {
		result[i] = g[i].Intersect(other[i])
	}
	return result
}

func (g grid) subtract(other grid) grid {
	result := make(grid, len(g))
	for i := range g {
		result[i] = g[i].Subtract(other[i])
	}
	return result
}

// listIndices returns the indices of the non-empty columns.
func (g grid) listIndices() (indices []int) {
	for i := range g {
		if !g[i].Empty() {
			indices = append(indices, i)
		}
	}
	return indices
}

// getNeighbors returns the heights that g has in the four columns beside i.
func (g grid) getNeighbors(i int) cellset.HeightMask {
	return g[i-1].Union(g[i+1]).Union(g[i-gridSide]).Union(g[i+gridSide])
}

// dilate returns g plus the cells of allowedCells that are at most stepCount steps from it. Steps are horizontal
// unless isVertical is set.
func (g grid) dilate(allowedCells grid, stepCount int, isVertical bool) grid {
	result, indices := slices.Clone(g), allowedCells.listIndices()
	addedHeights := make([]cellset.HeightMask, len(indices))
	for hasChanged := true; hasChanged && stepCount > 0; stepCount-- {
		for n, i := range indices {
			addedHeights[n] = result.getNeighbors(i)
			if isVertical {
				addedHeights[n] = addedHeights[n].Union(result[i].Dilate())
			}
		}
		hasChanged = false
		for n, i := range indices {
			if heights := addedHeights[n].Intersect(allowedCells[i]).Subtract(result[i]); !heights.Empty() {
				result[i], hasChanged = result[i].Union(heights), true
			}
		}
	}
	return result
}

// floodFill returns g plus all cells of allowedCells that are connected to it through allowedCells.
func (g grid) floodFill(allowedCells grid) grid {
	result := slices.Clone(g)
	for queue := allowedCells.listIndices(); len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		reachedHeights := result[i].Union(result.getNeighbors(i).Intersect(allowedCells[i]))
		for previousHeights := (cellset.HeightMask{}); previousHeights != reachedHeights; {
			previousHeights, reachedHeights = reachedHeights, reachedHeights.Union(reachedHeights.Dilate().Intersect(allowedCells[i]))
		}
		if reachedHeights == result[i] {
			continue
		}
		result[i] = reachedHeights
		for _, offset := range neighborOffsets {
			if !allowedCells[i+offset].Subtract(result[i+offset]).Intersect(reachedHeights).Empty() {
				queue = append(queue, i+offset)
			}
		}
	}
	return result
}

// filterBySquares returns the cells of g that are in a horizontal width by width square of containerCells.
func (g grid) filterBySquares(containerCells grid, width int) grid {
	result := make(grid, len(g))
	for _, i := range g.listIndices() {
		for n := range width * width {
			cornerIndex, heights := i-n%width-n/width*gridSide, g[i].Subtract(result[i])
			for m := 0; m < width*width && cornerIndex >= 0 && !heights.Empty(); m++ {
				heights = heights.Intersect(containerCells[cornerIndex+m%width+m/width*gridSide])
			}
			if cornerIndex >= 0 {
				result[i] = result[i].Union(heights)
			}
		}
	}
	return result
}

// findGaps returns the cells of gapCells that have a cell of g on two opposite sides, each at most maxDistance
// cells away and with only gapCells in between.
func (g grid) findGaps(gapCells grid, maxDistance int) grid {
	scanDirection := func(i, offset int) (foundHeights cellset.HeightMask) {
		unblockedHeights := gapCells[i]
		for step := 1; step <= maxDistance && !unblockedHeights.Empty(); step++ {
			foundHeights = foundHeights.Union(unblockedHeights.Intersect(g[i+step*offset]))
			unblockedHeights = unblockedHeights.Intersect(gapCells[i+step*offset])
		}
		return foundHeights
	}
	result := make(grid, len(g))
	for _, i := range gapCells.listIndices() {
		result[i] = scanDirection(i, -1).Intersect(scanDirection(i, 1)).Union(scanDirection(i, -gridSide).Intersect(scanDirection(i, gridSide)))
	}
	return result
}
