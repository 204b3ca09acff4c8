package rooms

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// MinSide is the minimum size of a room along each axis, with its walls, in blocks.
const MinSide = 3

// maxWallThickness is that of two rooms that touch.
const maxWallThickness = 2

// PlanClosedRoom returns the layout whose walls are the faces of box.
func PlanClosedRoom(box cellset.Box) (Layout, error) {
	if area := box.Area(); min(area.Width, area.Depth, box.Height()) < MinSide {
		return Layout{}, message.Errorf("a room needs at least %d blocks each way, with its walls", MinSide)
	}
	l := NewLayout()
	l.Walls = cellset.Cuboid.Rasterize(box, true)
	l.Cavity = cellset.Cuboid.Rasterize(cellset.Box{Min: box.Min.Add(1, 1, 1), Max: box.Max.Add(-1, -1, -1)}, false)
	return l, nil
}

// PlanRooms applies [Terrain.PlanRoom] to each of boxes, and adds doorways between them.
func (t Terrain) PlanRooms(boxes []cellset.Box, hasEntrance bool) (Layout, error) {
	mergedLayout := NewLayout()
	for _, box := range boxes {
		l, err := t.PlanRoom(box, hasEntrance)
		if err != nil {
			return Layout{}, err
		}
		mergedLayout.Merge(l)
	}
	plannedTerrain, doorways := t.withLayout(mergedLayout), NewLayout()
	isNewFloor := func(floor voxel.BlockPos) bool {
		return mergedLayout.Cavity.Contains(floor.Add(0, 1, 0)) && plannedTerrain.isRoomFloor(floor)
	}
	for _, box := range boxes {
		for side := range voxel.HorizontalDirectionCount {
			plannedTerrain.addDoorway(doorways.Cavity, box, side, isNewFloor)
		}
	}
	mergedLayout.Merge(doorways)
	return mergedLayout, nil
}

// PlanRoom is like [PlanClosedRoom], but the room merges with those that it overlaps, and gets a doorway to each that it
// touches. If it meets none and hasEntrance is true, it gets a doorway on one side from which a player can enter.
func (t Terrain) PlanRoom(box cellset.Box, hasEntrance bool) (Layout, error) {
	closedRoom, err := PlanClosedRoom(box)
	if err != nil {
		return Layout{}, err
	}
	if err := t.checkHeights(box.Min.Y, box.Max.Y); err != nil {
		return Layout{}, err
	}
	l := t.excludePreservedCells(closedRoom, true)
	isPartition := l.Walls.Count() == 0 // the room lies within another one
	if isPartition {
		l = t.excludePreservedCells(closedRoom, false)
	}
	isJoined := !isPartition && filterCells(closedRoom.Walls, t.isIndoors).Count() > 0
	doorways := NewLayout()
	for side := range voxel.HorizontalDirectionCount {
		if !isPartition && t.addDoorway(doorways.Cavity, box, side, t.isRoomFloor) {
			isJoined = true
		}
	}
	for side := voxel.South; side < voxel.HorizontalDirectionCount && hasEntrance && !isJoined; side++ {
		isJoined = t.addDoorway(doorways.Cavity, box, side, t.isNearWalkable)
	}
	doorways.Doorways, doorways.LacksEntrance = filterCells(doorways.Cavity, t.isWall), hasEntrance && !isJoined
	l.Merge(doorways)
	return l, nil
}

func (t Terrain) checkHeights(minY, maxY int) error {
	if !t.containsY(minY) || !t.containsY(maxY) {
		return message.Errorf("that would reach from height %d to %d, but this world has only 0 to %d", minY, maxY, t.Blocks.Version().Height()-1)
	}
	return nil
}

// isNearWalkable reports whether a player can walk into a doorway from floor or from one block below it.
func (t Terrain) isNearWalkable(floor voxel.BlockPos) bool {
	return t.isWalkable(floor) || t.isWalkable(floor.Add(0, -1, 0)) && t.isFree(floor.Add(0, 2, 0))
}

// addDoorway adds an opening in the middle of the part of a wall of box that has a floor beyond it, also through a second
// wall. It adds none if that part is open already, and returns false if there is no such part.
func (t Terrain) addDoorway(cavity *cellset.Set, box cellset.Box, side voxel.Direction, isFloor func(voxel.BlockPos) bool) bool {
	const doorHeight = 2
	var candidates [][]voxel.BlockPos // the floor cells under each possible opening
	for _, wall := range listWallBase(box, side) {
		var opening []voxel.BlockPos
		for pos := wall; len(opening) < maxWallThickness && (pos == wall || t.isWall(pos.Add(0, 1, 0))); pos = pos.Step(side, 1) {
			opening = append(opening, pos)
		}
		if !isFloor(wall.Step(side, len(opening))) {
			continue
		}
		if aboveWall := wall.Add(0, 1, 0); len(opening) == 1 && t.isIndoors(aboveWall) && t.isRoomFloor(wall.Step(side, 1)) {
			return true
		}
		isObstructed := false // by something that hangs on the wall or stands before it
		for dy := 1; dy <= doorHeight; dy++ {
			isObstructed = isObstructed || t.isFurnishing(wall.Step(side, len(opening)).Add(0, dy, 0))
		}
		if !isObstructed {
			candidates = append(candidates, opening)
		}
	}
	if len(candidates) == 0 {
		return false
	}
	// An even count gives a double opening, so that the wall stays symmetric.
	for _, opening := range candidates[(len(candidates)-1)/2 : len(candidates)/2+1] {
		for _, floor := range opening {
			for dy := 1; dy <= doorHeight; dy++ {
				if pos := floor.Add(0, dy, 0); !t.isFurnishing(pos) {
					cavity.Add(pos)
				}
			}
		}
	}
	return true
}

// listWallBase returns the floor cells under the wall of box that faces side, without the corners.
func listWallBase(box cellset.Box, side voxel.Direction) (positions []voxel.BlockPos) {
	area := box.Area()
	for column := range area.Expand(-1).Columns() {
		if wall := column.At(box.Min.Y).Step(side, 1); !area.Expand(-1).Contains(wall.Column()) {
			positions = append(positions, wall)
		}
	}
	return positions
}
