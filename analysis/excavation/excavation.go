// Package excavation distinguishes rooms, mines and their entrances from craters and quarries, so that restoring
// the terrain can fill only the latter.
package excavation

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// All distances are in blocks.
const (
	// minPitWidth is the minimum width of an open hole that is not a shaft or a staircase.
	minPitWidth = 4
	// undercutDepth is the horizontal distance that an explosion excavates under the rim of its crater.
	undercutDepth = 4
	// maxUndercutRoof is the maximum thickness of an undercut rim. Under a thicker roof, a crater extends only one
	// block.
	maxUndercutRoof = 10
	// notchDepth is the maximum distance that a hole extends under intact ground without counting as a room.
	notchDepth = 3
	// maxRoofSpan is the maximum distance from a hole in a room's roof to the intact roof on both sides. Restoring
	// closes such a hole.
	maxRoofSpan = 16
)

// Column describes the current state of one column, relative to the generated terrain.
type Column struct {
	// Dug is the set of cells that were solid and no longer hold a natural solid block.
	Dug cellset.HeightMask
	// Passable is the set of cells that a player can move through.
	Passable cellset.HeightMask
	// Flooded is the set of cells that hold a fluid. They can belong to a room, but do not start one.
	Flooded cellset.HeightMask
	// Crafted is the set of underground cells that hold a player's blocks.
	Crafted cellset.HeightMask
	// TopY is the y of the highest solid cell, excluding trees. OriginalTopY is the same for the generated
	// terrain.
	TopY, OriginalTopY int16
}

// MayBeKept is a fast, conservative test for kept cells in the column at pos. If it is false for all columns
// within [Margin] of a chunk, the chunk needs no analysis.
func (c *Column) MayBeKept(pos voxel.ColumnPos, getTopY func(voxel.ColumnPos) int) bool {
	if minDugY, _ := c.Dug.Bounds(); minDugY <= int(c.TopY) || !c.Crafted.Empty() {
		return true
	}
	hasWall := func(dx, dz int) bool {
		for step := 1; step < minPitWidth; step++ {
			if getTopY(pos.Add(step*dx, step*dz)) > int(c.TopY)+1 {
				return true
			}
		}
		return false
	}
	return !c.Dug.Empty() && (hasWall(-1, 0) && hasWall(1, 0) || hasWall(0, -1) && hasWall(0, 1))
}

// Protection describes what restoring must preserve in one column.
type Protection struct {
	// Kept is the set of cells that must not change.
	Kept cellset.HeightMask
	// Height is the number of cells, from the bottom, in which no block may be removed and no fluid added. They
	// include the walls, roofs and floors of kept cells.
	Height int16
	// IsEntrance is set if the column stays open to the sky.
	IsEntrance bool
}

// chunkAnalysis holds the state of [Analyze] for one chunk and its margin.
type chunkAnalysis struct {
	columns  []*Column
	dugCells grid
	// openCells is the set of cells with no solid cell above them. skyCells is the subset above the original
	// ground.
	openCells, skyCells grid
	// caveCells is the subset of passableCells that is under the original ground and not in dugCells.
	passableCells, caveCells grid
	keptCells                grid
	entrances                map[int]bool // keyed by grid index
}

// Analyze returns the protections of the chunk at pos, by column index. It calls getColumn for each column within
// [Margin] of the chunk.
func Analyze(pos voxel.ChunkPos, getColumn func(voxel.ColumnPos) *Column) *[voxel.ChunkColumns]Protection {
	a, corner := chunkAnalysis{columns: make([]*Column, gridSide*gridSide), entrances: map[int]bool{}}, pos.Area().Min.Add(-Margin, -Margin)
	for i := range a.columns {
		a.columns[i] = getColumn(corner.Add(i%gridSide, i/gridSide))
	}
	a.dugCells = newGrid(func(i int) cellset.HeightMask { return a.columns[i].Dug })
	a.openCells = newGrid(func(i int) cellset.HeightMask {
		return cellset.NewHeightMask(int(a.columns[i].TopY)+1, voxel.MaxHeight)
	})
	a.skyCells = newGrid(func(i int) cellset.HeightMask {
		return cellset.NewHeightMask(int(max(a.columns[i].TopY, a.columns[i].OriginalTopY))+1, voxel.MaxHeight)
	})
	a.passableCells = newGrid(func(i int) cellset.HeightMask { return a.columns[i].Passable })
	a.caveCells = newGrid(func(i int) cellset.HeightMask {
		return a.passableCells[i].Subtract(a.dugCells[i]).Intersect(cellset.NewHeightMask(0, int(a.columns[i].OriginalTopY)))
	})
	a.findRooms()
	a.keepAccessPaths()
	protections := new([voxel.ChunkColumns]Protection)
	for index := range protections {
		column := pos.Column(index)
		protections[index] = a.getProtection(column.X - corner.X + gridSide*(column.Z-corner.Z))
	}
	return protections
}

func (a *chunkAnalysis) findRooms() {
	coveredCells, openDugCells := a.dugCells.subtract(a.openCells), a.dugCells.intersect(a.openCells)
	pitCells := openDugCells.filterBySquares(a.openCells, minPitWidth)
	shallowCells := newGrid(func(i int) cellset.HeightMask {
		return a.dugCells[i].Intersect(cellset.NewHeightMask(int(a.columns[i].TopY)-maxUndercutRoof, voxel.MaxHeight))
	})
	nearPitCells := pitCells.dilate(shallowCells, undercutDepth, true).dilate(a.dugCells, 1, true)
	nearSkyCells := a.skyCells.dilate(a.dugCells, notchDepth, true)
	craftedCells := newGrid(func(i int) cellset.HeightMask { return a.columns[i].Crafted })
	floodedCells := newGrid(func(i int) cellset.HeightMask { return a.columns[i].Flooded })
	roomSeedCells := coveredCells.subtract(nearPitCells).subtract(nearSkyCells).subtract(floodedCells).union(craftedCells)
	// Keep the shafts and staircases that lead to a room or a cave, up to the surface or a pit.
	passageCells := a.dugCells.subtract(nearPitCells)
	dryPassageCells := passageCells.subtract(floodedCells)
	roomCells := roomSeedCells.floodFill(passageCells).union(a.findCaveBreaches(dryPassageCells).floodFill(dryPassageCells))
	for i, heights := range roomCells.intersect(openDugCells) {
		if !heights.Empty() {
			a.entrances[i] = true
		}
	}
	// A room includes its parts next to a crater, and the space under a hole in its roof.
	roomLayerCells := roomSeedCells.dilate(coveredCells, Margin, false)
	for range 2 { // the second pass reaches the corners
		roomLayerCells = roomLayerCells.union(roomLayerCells.findGaps(openDugCells, maxRoofSpan))
	}
	a.keptCells = roomCells.union(roomLayerCells).dilate(coveredCells, undercutDepth, true)
	for i := range a.entrances {
		a.markEntrance(i)
	}
}

// findCaveBreaches returns the cells of candidates that touch a natural cave. It excludes
// those beside open ground, where the cave is only the space under an overhang that was removed.
func (a *chunkAnalysis) findCaveBreaches(candidates grid) grid {
	breaches := a.caveCells.dilate(candidates, 1, true).intersect(candidates)
	openGround := breaches.dilate(a.passableCells, minPitWidth, false).filterBySquares(a.openCells, minPitWidth)
	return breaches.subtract(openGround.dilate(a.passableCells, minPitWidth, false))
}

func (a *chunkAnalysis) markEntrance(i int) {
	a.entrances[i] = true
	a.keptCells[i] = a.keptCells[i].Union(a.dugCells[i].Intersect(a.openCells[i]))
}

func (a *chunkAnalysis) getProtection(i int) Protection {
	p := Protection{Kept: a.keptCells[i], IsEntrance: a.entrances[i]}
	for _, centerIndex := range []int{i - gridSide, i, i + gridSide} {
		if _, maxKeptY := a.keptCells[centerIndex-1].Union(a.keptCells[centerIndex]).Union(a.keptCells[centerIndex+1]).Bounds(); maxKeptY >= 0 {
			p.Height = max(p.Height, int16(min(maxKeptY+2, voxel.MaxHeight)))
		}
	}
	return p
}
