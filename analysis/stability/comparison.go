package stability

import (
	"iter"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Comparison finds the hazards that an edit has introduced.
type Comparison struct{ Before, After *Checker }

// FindNewHazards yields the hazards at y >= minY in the column at pos that c.After has and c.Before lacks.
func (c Comparison) FindNewHazards(pos voxel.ColumnPos, minY int) iter.Seq[Hazard] {
	return func(yield func(Hazard) bool) {
		if column, _ := c.After.Column(pos); !column.ContainsAnyFrom(minY, hazardFilter) {
			return
		}
		for hazard := range c.After.FindHazards(pos, minY) {
			if c.IsNew(hazard) && !yield(hazard) {
				return
			}
		}
		for y := range c.findNewlyExposed(pos, minY).All() {
			if !yield(Hazard{Exposed, pos.At(y)}) {
				return
			}
		}
	}
}

// IsNew reports whether c.Before lacks hazard, which c.After has.
func (c Comparison) IsNew(hazard Hazard) bool {
	cell := c.After.Cell(hazard.Pos)
	if column, _ := c.Before.Column(hazard.Pos.Column()); hazard.Kind == Melting && column.Cell(column.TopY()).ID() == cell.ID() {
		hazard.Pos.Y = column.TopY() // a winter's snow that moved with the ground is not new
	}
	previous := c.Before.Cell(hazard.Pos)
	return previous.ID() != cell.ID() || hazard.Kind == Flowing && previous.FlowLevel() != cell.FlowLevel() || !c.Before.Has(hazard)
}

// findNewlyExposed returns the heights y >= minY at which the column at pos has a fluid with an open side, where
// c.Before lacks that fluid or has that side closed.
func (c Comparison) findNewlyExposed(pos voxel.ColumnPos, minY int) (exposed cellset.HeightMask) {
	column, _ := c.After.Column(pos)
	// Adjacent runs of one fluid, such as the surface and the water below it, are tested together.
	fluid, fluidMaxY := voxel.Air, 0
	testFluid := func(fluidMinY int) {
		for i := 0; i < len(sides) && fluid != voxel.Air; i++ {
			for y := range c.After.findOpenHeights(fluid, pos.At(0).Step(sides[i], 1).Column(), fluidMinY, fluidMaxY).All() {
				if c.IsNewOpening(pos.At(y), sides[i]) {
					exposed.Add(y)
				}
			}
		}
	}
	for run := range column.RunsBackward() {
		if run.MaxY < minY {
			break
		}
		if runFluid := c.After.Blocks.FluidID(run.Cell); runFluid != fluid {
			testFluid(run.MaxY + 1)
			fluid, fluidMaxY = runFluid, run.MaxY
		}
	}
	testFluid(max(minY, 0))
	return exposed
}

// IsNewOpening reports whether the fluid at pos in c.After is open in direction side, and was not in c.Before.
func (c Comparison) IsNewOpening(pos voxel.BlockPos, side voxel.Direction) bool {
	fluid, neighbor := c.After.Blocks.FluidID(c.After.Cell(pos)), pos.Step(side, 1)
	wasOpen := c.Before.Blocks.FluidID(c.Before.Cell(pos)) == fluid && c.Before.IsOpenTo(fluid, neighbor)
	return !wasOpen && c.After.IsOpenTo(fluid, neighbor)
}

// findOpenHeights returns the heights from minY to maxY at which the column at pos is open to fluid.
func (c *Checker) findOpenHeights(fluid voxel.ID, pos voxel.ColumnPos, minY, maxY int) (heights cellset.HeightMask) {
	column, isKnown := c.Column(pos)
	if !isKnown {
		return heights
	}
	if column.TopY() < maxY {
		heights = cellset.NewHeightMask(max(column.TopY()+1, minY), maxY)
	}
	for run := range column.RunsBackward() {
		if run.MaxY < minY {
			break
		}
		if run.MinY <= maxY && isOpenTo(c.Blocks, fluid, run.Cell) {
			heights = heights.Union(cellset.NewHeightMask(max(run.MinY, minY), min(run.MaxY, maxY)))
		}
	}
	return heights
}
