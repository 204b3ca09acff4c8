package seating

import (
	"slices"

	"terrace/analysis/standing"
	"terrace/tools/landscape"
	"terrace/voxel"
)

// maxEntranceRise is the maximum height, in blocks, of an entrance above the lowest one, unless the source's ground
// confirms it. A higher door is assumed to lead to a balcony.
const maxEntranceRise = 3

// exit is the first column outside the structure on a walk from a door.
type exit struct {
	// pos is the position of the ground block that makes the walk level.
	pos voxel.BlockPos
	// isConfirmed is true if the structure's own ground is at most one block from pos. isOverhanging is true if the
	// walk ends on a block that has air under it, above the structure's base.
	isConfirmed, isOverhanging bool
}

// findEntrances sets the shape's Entrances and, if there is one, its GroundLayer.
func (a *analyzer) findEntrances() {
	var exits []exit
	for pos := range a.area.Columns() {
		for y, cell := range a.getCells(pos) {
			if isDoor(cell) && !isDoor(a.getCell(pos.At(y-1))) {
				exits = append(exits, a.findExits(pos.At(y))...)
			}
		}
	}
	slices.SortStableFunc(exits, func(left, right exit) int { return left.pos.Y - right.pos.Y })
	for _, e := range exits {
		isValid := e.isConfirmed
		if len(a.shape.Entrances) > 0 {
			isValid = isValid || e.pos.Y <= a.shape.GroundLayer+1 || !e.isOverhanging && e.pos.Y <= a.shape.GroundLayer+maxEntranceRise
		} else if isValid = isValid || a.canBury(e.pos.Y); isValid {
			a.shape.GroundLayer = e.pos.Y
		}
		if isValid {
			a.shape.Entrances = append(a.shape.Entrances, landscape.Pad{Pos: e.pos.Column(), Y: e.pos.Y, Kind: landscape.EntrancePad})
		}
	}
}

func isDoor(cell voxel.Cell) bool { return voxel.CanonicalCatalogue().Kind(cell) == voxel.KindDoor }

// canBury reports whether the layers up to groundLayer can be under ground. They cannot if they are open to the
// outside, as the stilts of a hut are, or if they widen upwards, as a hull does.
func (a *analyzer) canBury(groundLayer int) bool {
	const minColumnsPerOpenColumn = 4
	if groundLayer <= a.shape.GroundLayer+2 {
		return true
	}
	coveredCount, openCount := 0, 0
	for pos := range a.area.Columns() {
		if isSolid(a.getCell(pos.At(groundLayer))) {
			coveredCount++
			if !a.isInterior(pos.At(groundLayer - 2)) {
				openCount++
			}
		}
	}
	return openCount*minColumnsPerOpenColumn < coveredCount
}

// findExits returns the lowest exit that a player can walk to from doorPos without passing another door, and the
// nearest of several. It returns none for an interior door.
func (a *analyzer) findExits(doorPos voxel.BlockPos) (exits []exit) {
	const maxVisitedCount = 4096
	isVisited := map[voxel.BlockPos]bool{doorPos: true}
	for queue := []voxel.BlockPos{doorPos}; len(queue) > 0 && len(isVisited) < maxVisitedCount; queue = queue[1:] {
		from := queue[0]
		for _, neighbor := range from.Column().Neighbors() {
			if e, isExit := a.checkExit(from, neighbor); isExit {
				if len(exits) == 0 || e.pos.Y < exits[0].pos.Y {
					exits = []exit{e}
				}
				continue
			}
			for y := from.Y - 1; y <= from.Y+1; y++ {
				if to := neighbor.At(y); !isVisited[to] && a.canStep(from, to) {
					isVisited[to] = true
					queue = append(queue, to)
				}
			}
		}
	}
	return exits
}

// checkExit reports whether a player whose feet are at from leaves the structure by a step to the column at to.
func (a *analyzer) checkExit(from voxel.BlockPos, to voxel.ColumnPos) (e exit, isExit bool) {
	cells := a.getCells(to)
	if slices.ContainsFunc(cells[:min(from.Y+2, len(cells))], isSolid) || a.isInterior(to.At(from.Y)) {
		return e, false
	}
	e.pos = to.At(from.Y - 1)
	if kind := voxel.CanonicalCatalogue().Kind(a.getCell(from.Add(0, -1, 0))); kind == voxel.KindStairs || kind == voxel.KindSlab {
		e.pos.Y--
	}
	surface, isKnown := a.findSurface(to)
	e.isConfirmed = isKnown && surface.WaterLayer >= e.pos.Y-1 && surface.WaterLayer <= e.pos.Y+1
	e.isOverhanging = from.Y-2 > a.shape.GroundLayer && !isSolid(a.getCell(from.Add(0, -2, 0)))
	return e, true
}

// canStep reports whether a player can walk or jump from the feet position from to the adjacent one at to.
func (a *analyzer) canStep(from, to voxel.BlockPos) bool {
	floorCell := a.getCell(to.Add(0, -1, 0))
	if standing.IsPassable(voxel.CanonicalCatalogue(), floorCell) || voxel.CanonicalCatalogue().Kind(floorCell) == voxel.KindFence {
		return false
	}
	for y := to.Y; y <= max(from.Y, to.Y)+1; y++ {
		if cell := a.getCell(to.Column().At(y)); isDoor(cell) || !standing.IsPassable(voxel.CanonicalCatalogue(), cell) {
			return false
		}
	}
	return true
}
