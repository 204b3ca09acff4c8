package stability

import "terrace/voxel"

// Flow is one cell that the update of a fluid cell writes.
type Flow struct {
	Pos voxel.BlockPos
	// Level is the new flow level at Pos, or [DryLevel].
	Level int
}

// DryLevel is the [Flow.Level] of a cell that dries up.
const DryLevel = -1

// PredictFlows returns the cells that the next update of the cell at pos writes. The result is empty if that cell
// has no fluid or is at rest.
func (c *Checker) PredictFlows(pos voxel.BlockPos) []Flow {
	cell := c.Cell(pos)
	if c.Blocks.FluidID(cell) == voxel.Air || c.isFluidAtRest(pos, cell) {
		return nil
	}
	f, below := c.newFluidCell(pos, cell), pos.Step(voxel.Down, 1)
	switch {
	case !f.isFed():
		return []Flow{{pos, f.getUnfedLevel()}}
	case f.becomesSource():
		return []Flow{{pos, 0}}
	case !f.isWall(below):
		return []Flow{{below, 1}}
	}
	return f.listSideFlows()
}

// getUnfedLevel returns the level that f takes from its lowest neighbor, or DryLevel.
func (f fluidCell) getUnfedLevel() int {
	for level := f.level + 1; level <= f.maxLevel; level++ {
		if f.countSidesBelow(level) > 0 {
			return level
		}
	}
	return DryLevel
}

// listSideFlows returns the cells beside f that it fills. f must lie on a wall.
func (f fluidCell) listSideFlows() (flows []Flow) {
	isChosen := f.chooseSides()
	for i, side := range sides {
		pos, crosswise := f.pos.Step(side, 1), (i+2)%len(sides)
		level, isSameFluid := f.getLevel(pos)
		isOpen := f.IsOpenTo(f.id, pos)
		switch {
		case isChosen[i] && (isOpen || isSameFluid && level > f.level+1):
			flows = append(flows, Flow{pos, f.level + 1})
		case isOpen && (isChosen[crosswise] || isChosen[crosswise^1]):
			flows = append(flows, Flow{pos, f.maxLevel})
		}
	}
	return flows
}
