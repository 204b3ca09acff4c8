package stability

import (
	"iter"
	"slices"

	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/voxel/rle"
)

// Checker evaluates the game's rules on one state of the terrain.
type Checker struct {
	Blocks *voxel.Catalogue
	// Column returns the column at pos. An unknown column counts as solid rock. It is called for positions up to
	// [Margin] from a checked column.
	Column  func(pos voxel.ColumnPos) (column rle.Column, isKnown bool)
	Climate func(voxel.ColumnPos) voxel.Climate
}

// Margin is the maximum distance, in blocks, at which a cell affects a hazard.
const Margin = maxWaterLevel

// Cell returns the cell at pos. Cells below the world or in an unknown column are granite.
func (c *Checker) Cell(pos voxel.BlockPos) voxel.Cell {
	if column, isKnown := c.Column(pos.Column()); isKnown && pos.Y >= 0 {
		return column.Cell(pos.Y)
	}
	return voxel.Granite.Cell()
}

// FindHazards yields the hazards at y >= minY in the column at pos, except those of kind [Exposed].
func (c *Checker) FindHazards(pos voxel.ColumnPos, minY int) iter.Seq[Hazard] {
	return func(yield func(Hazard) bool) {
		column, _ := c.Column(pos)
		for run := range column.RunsBackward() {
			if run.MaxY < minY {
				return
			}
			for _, kind := range possibleKinds[run.Cell.ID()] {
				first, last := getCandidateHeights(kind, run)
				for y := max(first, minY); y <= last; y++ {
					if hazard := (Hazard{kind, pos.At(y)}); c.hasHazard(hazard, run.Cell, column) && !yield(hazard) {
						return
					}
				}
			}
		}
	}
}

// possibleKinds lists the hazards that each block can have.
var possibleKinds = func() (kinds [voxel.IDCount][]Kind) {
	blocks := voxel.CanonicalCatalogue()
	for id := range voxel.ID(voxel.IDCount) {
		for kind, isPossible := range [KindCount]bool{
			Flowing:     blocks.FluidID(id.Cell()) != voxel.Air,
			Falling:     HasGravity(id),
			Melting:     id == voxel.Snow || id == voxel.Ice,
			Burning:     id == voxel.Fire,
			Unsupported: id == voxel.Fire || placement.NeedsSupport(id.Cell()),
		} {
			if isPossible {
				kinds[id] = append(kinds[id], Kind(kind))
			}
		}
	}
	return kinds
}()

// hazardFilter has the blocks that can have a hazard of any kind.
var hazardFilter = rle.NewFilter(func(cell voxel.Cell) bool { return len(possibleKinds[cell.ID()]) > 0 })

// getCandidateHeights returns the inclusive y range of run in which a hazard of kind can occur.
func getCandidateHeights(kind Kind, run rle.Run) (minY, maxY int) {
	switch {
	case kind == Falling, kind == Flowing && run.Cell.FlowLevel() == 0:
		return run.MinY, run.MinY
	case kind == Melting:
		return run.MaxY, run.MaxY
	}
	return run.MinY, run.MaxY
}

// Has reports whether the terrain has hazard, whose kind must not be [Exposed].
func (c *Checker) Has(hazard Hazard) bool {
	column, _ := c.Column(hazard.Pos.Column())
	cell := column.Cell(hazard.Pos.Y)
	return slices.Contains(possibleKinds[cell.ID()], hazard.Kind) && c.hasHazard(hazard, cell, column)
}

// hasHazard requires that cell, which is at hazard.Pos in column, can have hazard.Kind.
func (c *Checker) hasHazard(hazard Hazard, cell voxel.Cell, column rle.Column) bool {
	pos := hazard.Pos
	switch hazard.Kind {
	case Flowing:
		return !c.isFluidAtRest(pos, cell)
	case Falling:
		return pos.Y > 0 && !placement.HoldsSand(c.Blocks, column.Cell(pos.Y-1))
	case Melting:
		return pos.Y == column.TopY() && !c.Blocks.Version().IsFreezing(c.Climate(pos.Column()), pos.Y)
	case Burning:
		return cell.Data() != 0 || column.Cell(pos.Y-1).ID() != voxel.Coal
	default:
		return !c.isSupported(pos, cell)
	}
}

func (c *Checker) isSupported(pos voxel.BlockPos, cell voxel.Cell) bool {
	if cell.ID() == voxel.Fire { // nonzero data marks the sides that burn
		return cell.Data() != 0 || c.Cell(pos.Add(0, -1, 0)) != 0
	}
	return placement.Checker{Blocks: c.Blocks, Cell: c.Cell}.IsSupported(pos, cell)
}
