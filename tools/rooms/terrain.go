package rooms

import (
	"terrace/voxel"
)

// Terrain is the world in which a layout is planned.
type Terrain struct {
	Blocks *voxel.Catalogue
	// Cell and IsBuilt are called only for a y within the world's height.
	Cell    func(voxel.BlockPos) voxel.Cell
	IsBuilt func(voxel.BlockPos) bool
}

// MaxHeight is the maximum inside height of a room or corridor that joins others, in blocks.
const MaxHeight = 32

func (t Terrain) containsY(y int) bool { return y >= 0 && y < t.Blocks.Version().Height() }

// isSolid reports whether pos can be a wall or a floor. Furnishings cannot.
func (t Terrain) isSolid(pos voxel.BlockPos) bool {
	if !t.containsY(pos.Y) {
		return false
	}
	switch block := t.Blocks.Block(t.Cell(pos).ID()); block.Kind {
	case voxel.KindTerrain, voxel.KindOre, voxel.KindBuilding, voxel.KindStairs, voxel.KindSlab:
		return block.Collides && block.ID != voxel.Furniture
	case voxel.KindLog, voxel.KindLeaves:
		return t.IsBuilt(pos)
	}
	return false
}

func (t Terrain) isWall(pos voxel.BlockPos) bool { return t.isSolid(pos) && t.IsBuilt(pos) }

// isFurnishing reports whether pos has something built that is never removed, such as a chest, a door or a torch.
func (t Terrain) isFurnishing(pos voxel.BlockPos) bool {
	return t.containsY(pos.Y) && !t.isSolid(pos) && t.Blocks.IsCrafted(t.Cell(pos))
}

// isWalkable reports whether a player can stand on floor, outside any fluid.
func (t Terrain) isWalkable(floor voxel.BlockPos) bool {
	return t.isSolid(floor) && t.isFree(floor.Add(0, 1, 0)) && t.isFree(floor.Add(0, 2, 0))
}

func (t Terrain) isFree(pos voxel.BlockPos) bool {
	if !t.containsY(pos.Y) {
		return false
	}
	block := t.Blocks.Block(t.Cell(pos).ID())
	return !block.Collides && block.Kind != voxel.KindLiquid && block.Kind != voxel.KindWaterPlant
}

// findSolid returns the nearest solid cell from pos in direction, within MaxHeight.
func (t Terrain) findSolid(pos voxel.BlockPos, direction voxel.Direction) (solidPos voxel.BlockPos, found bool) {
	for distance := 1; distance <= MaxHeight; distance++ {
		if solidPos = pos.Step(direction, distance); t.isSolid(solidPos) {
			return solidPos, true
		}
	}
	return pos, false
}

// isIndoors reports whether pos is open space between a floor and a built ceiling.
func (t Terrain) isIndoors(pos voxel.BlockPos) bool {
	if !t.isFree(pos) && !t.isFurnishing(pos) {
		return false
	}
	ceiling, hasCeiling := t.findSolid(pos, voxel.Up)
	if !hasCeiling || !t.IsBuilt(ceiling) {
		return false
	}
	_, hasFloor := t.findSolid(pos, voxel.Down)
	return hasFloor
}

// isRoomFloor reports whether pos is a floor with at least two indoor cells above it.
func (t Terrain) isRoomFloor(pos voxel.BlockPos) bool {
	return t.isSolid(pos) && !t.isSolid(pos.Add(0, 2, 0)) && t.isIndoors(pos.Add(0, 1, 0))
}

// findSurface returns the highest solid cell at or below pos, so it skips trees and furnishings.
func (t Terrain) findSurface(pos voxel.BlockPos) voxel.BlockPos {
	for pos.Y > 0 && !t.isSolid(pos) {
		pos.Y--
	}
	return pos
}

// isUnderground reports whether pos is inside rock, a wall or a cave, where only a height cut shows it from above.
func (t Terrain) isUnderground(pos voxel.BlockPos) bool {
	ceiling, hasCeiling := t.findSolid(pos, voxel.Up)
	return hasCeiling && (!t.isSolid(pos) || ceiling.Y == pos.Y+1)
}

// FindFloor returns the floor that a click from above on pos means. For a roof or a wall that is the floor of its room.
// For rock or a cave that a height cut has exposed it is the cell below, so that the new room is visible. With
// buildsOnRoofs, the top of a build is itself a floor.
func (t Terrain) FindFloor(pos voxel.BlockPos, buildsOnRoofs bool) voxel.BlockPos {
	isCut, belowCut := t.isUnderground(pos), pos.Column().At(max(pos.Y-1, 0))
	switch pos = t.findSurface(pos); {
	case t.isRoomFloor(pos):
		return pos
	case isCut && !t.isWall(pos):
		return belowCut
	case !t.isWall(pos), !isCut && (buildsOnRoofs || t.Cell(pos).ID() == voxel.Grass): // a built lawn is no roof
		return pos
	}
	for t.isWall(pos.Add(0, -1, 0)) {
		pos.Y--
	}
	if floor, found := t.findSolid(pos, voxel.Down); found && t.isRoomFloor(floor) {
		return floor
	}
	return pos
}

// FindRoomFloor is like [Terrain.FindFloor], and reports whether that floor belongs to a room or its wall. Where a height
// cut has exposed rock, it finds the nearest room above or below, within MaxHeight.
func (t Terrain) FindRoomFloor(pos voxel.BlockPos) (floor voxel.BlockPos, found bool) {
	maxDistance := 0
	if t.isUnderground(pos) {
		maxDistance = MaxHeight
	}
	pos = t.FindFloor(pos, false)
	for distance := 0; distance <= maxDistance; distance++ {
		for _, floor := range [...]voxel.BlockPos{pos.Add(0, -distance, 0), pos.Add(0, distance, 0)} {
			if t.isRoomFloor(floor) {
				return floor, true
			}
			for direction := range voxel.HorizontalDirectionCount {
				if t.isWall(floor) && t.isRoomFloor(floor.Step(direction, 1)) {
					return floor, true
				}
			}
		}
	}
	return pos, false
}

// excludePreservedCells removes from l the cells that must stay: furnishings, the walls that exist, and the open space of other rooms.
func (t Terrain) excludePreservedCells(l Layout, keepsOpenSpace bool) Layout {
	l.Walls = filterCells(l.Walls, func(pos voxel.BlockPos) bool {
		return !t.isWall(pos) && !t.isFurnishing(pos) && (!keepsOpenSpace || !t.isIndoors(pos))
	})
	l.Cavity = filterCells(l.Cavity, func(pos voxel.BlockPos) bool { return !t.isFurnishing(pos) })
	return l
}

// withLayout returns t as it will be once l is built.
func (t Terrain) withLayout(l Layout) Terrain {
	return Terrain{
		Blocks: t.Blocks,
		Cell: func(pos voxel.BlockPos) voxel.Cell {
			switch {
			case l.Cavity.Contains(pos):
				return voxel.Air.Cell()
			case l.Walls.Contains(pos):
				return voxel.Cobblestone.Cell()
			}
			return t.Cell(pos)
		},
		IsBuilt: func(pos voxel.BlockPos) bool { return l.Walls.Contains(pos) || t.IsBuilt(pos) },
	}
}

// isRoomWall reports whether pos is part of a wall, up to two blocks thick, beside the inside of a room.
func (t Terrain) isRoomWall(pos voxel.BlockPos) bool {
	if !t.isWall(pos) {
		return false
	}
	for column := range pos.Column().Area().Expand(maxWallThickness).Columns() {
		if t.isIndoors(column.At(pos.Y)) || t.isIndoors(column.At(pos.Y-1)) {
			return true
		}
	}
	return false
}
