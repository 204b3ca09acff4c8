package stability

import "terrace/voxel"

// The flow levels at which water and magma stop spreading. A source has level 0.
const maxWaterLevel, maxMagmaLevel = 7, 4

// sides is in the order in which the game searches for a drop. Opposite sides are adjacent.
var sides = [...]voxel.Direction{voxel.East, voxel.West, voxel.South, voxel.North}

// fluidCell is a cell of water or magma under evaluation.
type fluidCell struct {
	*Checker
	pos             voxel.BlockPos
	id              voxel.ID
	level, maxLevel int
}

func (c *Checker) newFluidCell(pos voxel.BlockPos, cell voxel.Cell) fluidCell {
	f := fluidCell{c, pos, c.Blocks.FluidID(cell), cell.FlowLevel(), maxWaterLevel}
	if f.id == voxel.Magma {
		f.maxLevel = maxMagmaLevel
	}
	return f
}

// FindLevelUpdate returns the game's next change of a flow level that the fluid at pos causes, in that cell or an
// adjacent one. replacement is air if the cell dries up. found is false if the fluid is at rest or only spreads.
func (c *Checker) FindLevelUpdate(pos voxel.BlockPos) (target voxel.BlockPos, replacement voxel.Cell, found bool) {
	cell := c.Cell(pos)
	f, below := c.newFluidCell(pos, cell), pos.Step(voxel.Down, 1)
	if !f.isFed() {
		if level := f.getUnfedLevel(); level != DryLevel {
			return pos, cell.WithFlowLevel(level), true
		}
		return pos, 0, true
	}
	if f.becomesSource() {
		return pos, cell.WithFlowLevel(0), true
	}
	if level, isSameFluid := f.getLevel(below); isSameFluid {
		return below, c.Cell(below).WithFlowLevel(1), level > 1
	}
	for _, side := range sides {
		neighbor := pos.Step(side, 1)
		if level, isSameFluid := f.getLevel(neighbor); isSameFluid && level > f.level+1 && f.isWall(below) {
			return neighbor, c.Cell(neighbor).WithFlowLevel(f.level + 1), true
		}
	}
	return pos, cell, false
}

// IsOpenTo reports whether the fluid with ID fluid would replace or react with the cell at pos.
func (c *Checker) IsOpenTo(fluid voxel.ID, pos voxel.BlockPos) bool {
	return isOpenTo(c.Blocks, fluid, c.Cell(pos))
}

func isOpenTo(blocks *voxel.Catalogue, fluid voxel.ID, cell voxel.Cell) bool {
	return !blocks.Block(cell.ID()).BlocksFluids && blocks.FluidID(cell) != fluid
}

// isFluidAtRest reports whether an update of the fluid cell at pos would change nothing.
func (c *Checker) isFluidAtRest(pos voxel.BlockPos, cell voxel.Cell) bool {
	f := c.newFluidCell(pos, cell)
	if !f.isFed() || f.becomesSource() {
		return false
	}
	cellBelow := c.Cell(pos.Add(0, -1, 0))
	if c.Blocks.FluidID(cellBelow) == f.id {
		return cellBelow.FlowLevel() <= 1
	}
	return c.Blocks.Block(cellBelow.ID()).BlocksFluids && (f.level >= f.maxLevel || !f.spreads())
}

// getLevel returns the flow level at pos, and whether that cell has the same fluid as f.
func (f fluidCell) getLevel(pos voxel.BlockPos) (level int, isSameFluid bool) {
	cell := f.Cell(pos)
	return cell.FlowLevel(), f.Blocks.FluidID(cell) == f.id
}

func (f fluidCell) isWall(pos voxel.BlockPos) bool {
	return f.Blocks.Block(f.Cell(pos).ID()).BlocksFluids
}

// countSidesBelow returns the number of sides that have the same fluid with a flow level less than limit.
func (f fluidCell) countSidesBelow(limit int) (count int) {
	for _, side := range sides {
		if level, isSameFluid := f.getLevel(f.pos.Step(side, 1)); isSameFluid && level < limit {
			count++
		}
	}
	return count
}

func (f fluidCell) isFed() bool {
	if f.level == 0 {
		return true
	}
	_, isFedFromAbove := f.getLevel(f.pos.Step(voxel.Up, 1))
	return isFedFromAbove || f.countSidesBelow(f.level) > 0
}

func (f fluidCell) becomesSource() bool {
	return f.id == voxel.Water && f.level > 0 && f.countSidesBelow(1) >= 2
}

// spreads reports whether f, which lies on a wall, changes a cell beside it.
func (f fluidCell) spreads() bool {
	var isOpen, isFillable [len(sides)]bool
	hasStream := false
	for i, side := range sides {
		cell := f.Cell(f.pos.Step(side, 1))
		isOpen[i] = isOpenTo(f.Blocks, f.id, cell)
		isFillable[i] = isOpen[i] || f.Blocks.FluidID(cell) == f.id && cell.FlowLevel() > f.level+1
		hasStream = hasStream || f.Blocks.FluidID(cell) == f.id && cell.FlowLevel() > f.level
	}
	if isAnyFillable := isFillable != [len(sides)]bool{}; !isAnyFillable || !hasStream {
		return isAnyFillable // without a stream, each side that can be chosen is open
	}
	for i, isChosen := range f.chooseSides() {
		crosswise := (i + 2) % len(sides)
		if isChosen && (isFillable[i] || isOpen[crosswise] || isOpen[crosswise^1]) {
			return true
		}
	}
	return false
}

// chooseSides returns the sides with the shortest path to a drop, or all sides if there is no drop within range.
func (f fluidCell) chooseSides() (isChosen [len(sides)]bool) {
	type step struct {
		pos       voxel.BlockPos
		sideIndex int // of the first step on the path
	}
	isVisited, frontier := map[voxel.BlockPos]bool{f.pos: true}, []step{{f.pos, 0}}
	for level := f.level + 1; level <= f.maxLevel; level++ {
		var nextFrontier []step
		for _, previous := range frontier {
			for i, side := range sides {
				next := step{previous.pos.Step(side, 1), previous.sideIndex}
				if previous.pos == f.pos {
					next.sideIndex = i
				}
				if existing, isSameFluid := f.getLevel(next.pos); isVisited[next.pos] || f.isWall(next.pos) || isSameFluid && existing < level {
					continue
				}
				isVisited[next.pos] = true
				nextFrontier = append(nextFrontier, next)
				isChosen[next.sideIndex] = isChosen[next.sideIndex] || !f.isWall(next.pos.Step(voxel.Down, 1))
			}
		}
		if isChosen != [len(sides)]bool{} {
			return isChosen
		}
		frontier = nextFrontier
	}
	return [...]bool{true, true, true, true}
}
