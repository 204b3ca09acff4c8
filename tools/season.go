package tools

import (
	"slices"

	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// season is the cell data of deciduous leaves at a world's time of year. It is 0 before version 2.4.
type season uint32

func getSeason(w *world.World) season {
	const stepsInSeason = 8
	index := slices.Index(gamestate.Seasons(), w.GameState().Settings().Season)
	if index < 0 {
		return 0
	}
	return season(index*stepsInSeason + stepsInSeason/2) // the game sets the exact step when it loads the leaves
}

// applyTo returns cell with the season's data if it is deciduous leaves, and otherwise unchanged.
func (s season) applyTo(cell voxel.Cell) voxel.Cell {
	switch cell.ID() {
	case voxel.OakLeaves, voxel.BirchLeaves, voxel.MimosaLeaves, voxel.PoplarLeaves:
		return cell.WithData(uint32(s))
	}
	return cell
}
