package excavation

import (
	"slices"
)

// maxPathRadius is the maximum distance, in blocks along x or z, of a path that findPath returns from its start.
const maxPathRadius = Margin / 2

// keepAccessPaths adds a path across the pit to a.keptCells for each room that has no other entrance.
func (a *chunkAnalysis) keepAccessPaths() {
	pitCells := a.dugCells.intersect(a.openCells)
	openingIndices := slices.DeleteFunc(pitCells.listIndices(), func(i int) bool {
		isNear := min(i%gridSide, i/gridSide) >= Margin-maxPathRadius && max(i%gridSide, i/gridSide) < gridSide-Margin+maxPathRadius
		return !isNear || a.entrances[i] || a.keptCells.getNeighbors(i).Union(a.caveCells.getNeighbors(i)).Intersect(a.openCells[i]).Empty()
	})
	if len(openingIndices) == 0 {
		return
	}
	sealedCells := a.findSealedSpace()
	for _, i := range openingIndices {
		if a.entrances[i] || sealedCells.getNeighbors(i).Intersect(a.openCells[i]).Empty() {
			continue
		}
		for _, pathIndex := range a.findPath(i, pitCells) {
			a.markEntrance(pathIndex)
		}
		sealedCells = a.findSealedSpace()
	}
}

// findSealedSpace returns the kept cells, and the caves connected to them, that would have no path to the sky
// after restoring.
func (a *chunkAnalysis) findSealedSpace() grid {
	remainingCells := a.passableCells.subtract(a.dugCells.subtract(a.keptCells))
	unreachableCells := remainingCells.subtract(a.skyCells.floodFill(remainingCells))
	return a.keptCells.intersect(unreachableCells).floodFill(unreachableCells)
}

// findPath returns the column indices of the lowest-cost walkable path from startIndex out of pitCells. If there
// is no exit within maxPathRadius, it returns only startIndex, which is kept as a vertical shaft.
func (a *chunkAnalysis) findPath(startIndex int, pitCells grid) []int {
	const climbCost = 8 // the cost per block of a step beyond the jump height of 1
	costs, parents := map[int]int{startIndex: 0}, map[int]int{}
	exitIndex := -1
	for queue := []int{startIndex}; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		if pitCells[i].Empty() || a.entrances[i] {
			if exitIndex < 0 || costs[i] < costs[exitIndex] {
				exitIndex = i
			}
			continue
		}
		for _, offset := range neighborOffsets {
			neighborIndex := i + offset
			dx, dz := neighborIndex%gridSide-startIndex%gridSide, neighborIndex/gridSide-startIndex/gridSide
			if max(dx, -dx, dz, -dz) >= maxPathRadius {
				continue
			}
			cost := costs[i] + 1 + climbCost*max(int(a.columns[neighborIndex].TopY-a.columns[i].TopY)-1, 0)
			if knownCost, isKnown := costs[neighborIndex]; !isKnown || cost < knownCost {
				costs[neighborIndex], parents[neighborIndex] = cost, i
				queue = append(queue, neighborIndex)
			}
		}
	}
	path := []int{startIndex}
	for i := parents[exitIndex]; exitIndex >= 0 && i != startIndex; i = parents[i] {
		path = append(path, i)
	}
	return path
}
