// Package rooms plans rooms and corridors that join what is already built. It changes nothing.
package rooms

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Layout is the cells to write. They are disjoint after [Layout.Merge].
type Layout struct {
	// Walls includes floors and ceilings. Cavity becomes air.
	Walls, Cavity *cellset.Set
	// Stairs is indexed by the direction in which they ascend.
	Stairs [voxel.HorizontalDirectionCount]*cellset.Set
	// Doorways has the cells of existing walls that are changed to join a room.
	Doorways *cellset.Set
	// LacksEntrance is true if a room was to have an entrance, but has no floor outside it.
	LacksEntrance bool
}

// NewLayout returns an empty layout.
func NewLayout() Layout {
	l := Layout{Walls: new(cellset.Set), Cavity: new(cellset.Set), Doorways: new(cellset.Set)}
	for i := range l.Stairs {
		l.Stairs[i] = new(cellset.Set)
	}
	return l
}

// Merge adds the cells of other to l. Stairs take precedence over the cavity, and that over walls.
func (l *Layout) Merge(other Layout) {
	l.Cavity.AddSet(other.Cavity)
	l.Walls.AddSet(other.Walls)
	l.Walls = l.Walls.Subtract(l.Cavity)
	for i, stairs := range l.Stairs {
		stairs.AddSet(other.Stairs[i])
		l.Walls, l.Cavity = l.Walls.Subtract(stairs), l.Cavity.Subtract(stairs)
	}
	l.Doorways.AddSet(other.Doorways)
	l.LacksEntrance = l.LacksEntrance || other.LacksEntrance
}

// filterCells returns the cells of set that isKept accepts.
func filterCells(set *cellset.Set, isKept func(voxel.BlockPos) bool) *cellset.Set {
	result := new(cellset.Set)
	for column, heights := range set.Columns() {
		for y := range heights.All() {
			if isKept(column.At(y)) {
				result.Add(column.At(y))
			}
		}
	}
	return result
}
