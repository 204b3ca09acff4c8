package heightmap

import (
	"iter"
	"slices"
)

// iterateNeighbors yields the indexes of the up to eight neighbors of index.
func (g *Grid) iterateNeighbors(index int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		x, z := int(index)%g.Width, int(index)/g.Width
		for neighborZ := max(z-1, 0); neighborZ <= min(z+1, g.Depth-1); neighborZ++ {
			for neighborX := max(x-1, 0); neighborX <= min(x+1, g.Width-1); neighborX++ {
				if (neighborX != x || neighborZ != z) && !yield(int32(neighborZ*g.Width+neighborX)) {
					return
				}
			}
		}
	}
}

// fillGaps interpolates the missing values that valid ones enclose, which would otherwise become pits or spikes.
// Missing regions that touch the border are outside the surveyed area and stay missing. It returns the pixel count
// of each kind.
func (g *Grid) fillGaps() (filledCount, borderCount int) {
	if !slices.ContainsFunc(g.values, isMissing) {
		return 0, 0
	}
	visited := make([]bool, len(g.values))
	borderCount = g.floodMissing(visited, g.isOnBorder, func(int32) {})
	filledCount = g.floodMissing(visited, func(index int32) bool { return !isMissing(g.computeNeighborMean(index)) }, func(index int32) {
		g.values[index] = g.computeNeighborMean(index)
	})
	return filledCount, borderCount
}

func (g *Grid) isOnBorder(index int32) bool {
	x, z := int(index)%g.Width, int(index)/g.Width
	return x == 0 || z == 0 || x == g.Width-1 || z == g.Depth-1
}

func (g *Grid) computeNeighborMean(index int32) float32 {
	var sum, count float32
	for neighbor := range g.iterateNeighbors(index) {
		if !isMissing(g.values[neighbor]) {
			sum += g.values[neighbor]
			count++
		}
	}
	return sum / count
}

// floodMissing runs a breadth-first search over the missing pixels not yet in visited, starting at those for which
// isSeed is true. It calls visit for each one and returns their count.
func (g *Grid) floodMissing(visited []bool, isSeed func(int32) bool, visit func(int32)) (count int) {
	var queue []int32
	for i, value := range g.values {
		if isMissing(value) && !visited[i] && isSeed(int32(i)) {
			visited[i] = true
			queue = append(queue, int32(i))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		visit(queue[0])
		count++
		for neighbor := range g.iterateNeighbors(queue[0]) {
			if isMissing(g.values[neighbor]) && !visited[neighbor] {
				visited[neighbor] = true
				queue = append(queue, neighbor)
			}
		}
	}
	return count
}
