package excavation

import (
	"maps"
	"math/rand/v2"
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

// cellSet is the reference representation of a grid, in grid coordinates.
type cellSet map[voxel.BlockPos]bool

// newRandomCells includes each cell of a box with the given probability.
// The box touches the grid's border and crosses a word boundary of the height masks.
func newRandomCells(rng *rand.Rand, probability float64) cellSet {
	cells := cellSet{}
	for pos := range (voxel.Area{Min: voxel.ColumnPos{X: 1, Z: 1}, Width: 12, Depth: 12}).Columns() {
		for y := 61; y < 67; y++ {
			if rng.Float64() < probability {
				cells[pos.At(y)] = true
			}
		}
	}
	return cells
}

func (s cellSet) toGrid() grid {
	g := make(grid, gridSide*gridSide)
	for pos := range s {
		i := pos.X + gridSide*pos.Z
		g[i] = g[i].Union(cellset.NewHeightMask(pos.Y, pos.Y))
	}
	return g
}

func toCellSet(g grid) cellSet {
	cells := cellSet{}
	for i, heights := range g {
		for y := range heights.All() {
			cells[voxel.BlockPos{X: i % gridSide, Y: y, Z: i / gridSide}] = true
		}
	}
	return cells
}

// searchCells runs stepCount rounds of a breadth-first search from startCells through allowedCells.
func searchCells(startCells, allowedCells cellSet, stepCount int, directionCount voxel.Direction) cellSet {
	reachedCells := maps.Clone(startCells)
	for previousCount := -1; stepCount > 0 && len(reachedCells) > previousCount; stepCount-- {
		previousCount = len(reachedCells)
		for pos := range maps.Clone(reachedCells) {
			for direction := range directionCount {
				if neighborPos := pos.Step(direction, 1); allowedCells[neighborPos] {
					reachedCells[neighborPos] = true
				}
			}
		}
	}
	return reachedCells
}

func TestDilateAndFloodFillMatchBreadthFirstSearch(t *testing.T) {
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 0))
		startCells, allowedCells := newRandomCells(rng, 0.01), newRandomCells(rng, 0.45)
		for name, c := range map[string]struct {
			actual   grid
			expected cellSet
		}{
			"horizontal dilate": {startCells.toGrid().dilate(allowedCells.toGrid(), 3, false), searchCells(startCells, allowedCells, 3, voxel.HorizontalDirectionCount)},
			"vertical dilate":   {startCells.toGrid().dilate(allowedCells.toGrid(), 2, true), searchCells(startCells, allowedCells, 2, voxel.DirectionCount)},
			"flood fill":        {startCells.toGrid().floodFill(allowedCells.toGrid()), searchCells(startCells, allowedCells, len(allowedCells), voxel.DirectionCount)},
		} {
			if actual := toCellSet(c.actual); !maps.Equal(actual, c.expected) {
				t.Errorf("seed %d, %s: %d cells, expected %d", seed, name, len(actual), len(c.expected))
			}
		}
	}
}

func TestFilterBySquaresMatchesExhaustiveSearch(t *testing.T) {
	const width = 3
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 1))
		candidates, containerCells, expected := newRandomCells(rng, 0.5), newRandomCells(rng, 0.8), cellSet{}
		for corner := range containerCells {
			square, isFull := voxel.Area{Min: corner.Column(), Width: width, Depth: width}, true
			for pos := range square.Columns() {
				isFull = isFull && containerCells[pos.At(corner.Y)]
			}
			for pos := range square.Columns() {
				if isFull && candidates[pos.At(corner.Y)] {
					expected[pos.At(corner.Y)] = true
				}
			}
		}
		if actual := toCellSet(candidates.toGrid().filterBySquares(containerCells.toGrid(), width)); !maps.Equal(actual, expected) {
			t.Errorf("seed %d: %d cells, expected %d", seed, len(actual), len(expected))
		}
	}
}

func TestFindGapsRequiresBothSidesWithinDistance(t *testing.T) {
	getPos := func(x int) voxel.BlockPos { return voxel.BlockPos{X: x, Y: 50, Z: 10} }
	sideCells, gapCells := cellSet{getPos(10): true, getPos(14): true}, cellSet{getPos(11): true, getPos(12): true, getPos(13): true, getPos(15): true}
	for maxDistance, expected := range map[int]cellSet{1: {}, 2: {getPos(12): true}, 3: {getPos(11): true, getPos(12): true, getPos(13): true}} {
		if actual := toCellSet(sideCells.toGrid().findGaps(gapCells.toGrid(), maxDistance)); !maps.Equal(actual, expected) {
			t.Errorf("maxDistance=%d: %v, expected %v", maxDistance, actual, expected)
		}
	}
}
