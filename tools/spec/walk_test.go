package spec

import (
	"terrace/voxel"
)

// openGroundDistance is the minimum distance along x or z, in blocks, from a door to the other end of a path.
const openGroundDistance = 20

// passableIDs are the collidable blocks that a player can open or step over: doors, ladders, trapdoors, gates,
// pressure plates, carpets, sea urchins and starfish.
var passableIDs = newIDSet(56, 57, 58, 59, 213, 83, 84, 166, 194, 144, 208, 226, 229)

func isPassable(s *snapshot, pos voxel.BlockPos) bool {
	cell := s.getCell(pos)
	return passableIDs.contains(cell) || !isCollidable(cell) && !magmaIDs.contains(cell)
}

// canOccupy reports whether a player can stand, swim or climb with the feet at pos.
func canOccupy(s *snapshot, pos voxel.BlockPos) bool {
	return isPassable(s, pos) && isPassable(s, pos.Add(0, 1, 0)) && (isClimbable(s, pos) || isCollidable(s.getCell(pos.Add(0, -1, 0))))
}

func isClimbable(s *snapshot, pos voxel.BlockPos) bool {
	return waterIDs.contains(s.getCell(pos)) || ladderIDs.contains(s.getCell(pos))
}

func isUnderSky(s *snapshot, pos voxel.BlockPos) bool {
	for ; pos.Y < voxel.MaxHeight; pos.Y++ {
		if opaqueIDs.contains(s.getCell(pos)) {
			return false
		}
	}
	return true
}

// isReachable reports whether a player can move from open ground to start and back. A step changes the height by
// at most one block, so every path is reversible.
func isReachable(s *snapshot, start voxel.BlockPos) bool {
	nearArea := start.Column().Area().Expand(openGroundDistance - 1)
	searchArea := nearArea.Expand(openGroundDistance)
	isVisited := map[voxel.BlockPos]bool{}
	var stack []voxel.BlockPos
	visit := func(pos voxel.BlockPos) {
		if !isVisited[pos] && searchArea.Contains(pos.Column()) && canOccupy(s, pos) {
			isVisited[pos] = true
			stack = append(stack, pos)
		}
	}
	for visit(start); len(stack) > 0; {
		pos := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !nearArea.Contains(pos.Column()) && isUnderSky(s, pos) {
			return true
		}
		for face := range uint32(4) {
			side := stepToFace(pos, face, 1)
			visit(side)
			if isPassable(s, pos.Add(0, 2, 0)) {
				visit(side.Add(0, 1, 0))
			}
			if isPassable(s, side.Add(0, 1, 0)) {
				visit(side.Add(0, -1, 0))
			}
		}
		if isClimbable(s, pos.Add(0, -1, 0)) {
			visit(pos.Add(0, -1, 0))
		}
		if isClimbable(s, pos) {
			visit(pos.Add(0, 1, 0))
		}
	}
	return false
}

// findReachableDoors returns the lower half of each reachable door in area.
func findReachableDoors(s *snapshot, area voxel.Area) (doors []voxel.BlockPos) {
	for columnPos := range area.Columns() {
		for y, cell := range s.getColumn(columnPos) {
			if pos := columnPos.At(y); doorIDs.contains(cell) && !doorIDs.contains(s.getCell(pos.Add(0, -1, 0))) && isReachable(s, pos) {
				doors = append(doors, pos)
			}
		}
	}
	return doors
}
