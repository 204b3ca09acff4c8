package tools

import (
	"slices"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/voxel/rle"
)

// literalOperation marks the operations in which the user specifies every changed cell. They get no
// post-processing, and the commit reports what the game will do. Their getOrigin must meet [world.Origins.IsUniform].
type literalOperation interface{ markLiteral() }

// cellSpecifier is implemented by the operations in which the user or a plan specifies some cells exactly.
// Post-processing does not change those.
type cellSpecifier interface {
	specifiesCell(e *executor, pos voxel.BlockPos) bool
}

// stabilizer is the post-processing stage that repairs the hazards that an operation has introduced, so that the
// game does not change the result. It runs on one goroutine.
type stabilizer struct {
	*executor
	// comparison is valid until the first write of a round.
	comparison stability.Comparison
}

// stabilize repairs new hazards until none is left that may be repaired. A repair can introduce another hazard, as
// when a plug cuts off a stream.
func (e *executor) stabilize() {
	const maxRoundCount, maxBankCount = 64, 2
	if _, isLiteral := e.op.(literalOperation); isLiteral {
		return
	}
	for round, bankCount := 0, 0; round < maxRoundCount && e.ctx.Err() == nil; round++ {
		s := stabilizer{e, e.tx.NewComparison()}
		hazards := e.tx.FindHazards(e.ctx)
		openings := s.findOpenings(hazards)
		if bankCount < maxBankCount && s.buildBanks(openings) {
			bankCount++
		} else if s.repairCells(hazards) == 0 && s.plugOpenings(openings) == 0 {
			return
		}
	}
}

func (s stabilizer) isSpecified(pos voxel.BlockPos) bool {
	op, ok := s.op.(cellSpecifier)
	return ok && op.specifiesCell(s.executor, pos)
}

// isEditable reports whether post-processing may write to the column at pos. It stores an unsaved chunk outside the
// area only if that is predicted exactly.
func (s stabilizer) isEditable(pos voxel.ColumnPos) bool {
	return s.isReadable(pos) && (s.prediction.IsExact || s.allowsSideEffects(pos))
}

// canReplace reports whether post-processing may change the cell at pos.
func (s stabilizer) canReplace(pos voxel.BlockPos) bool {
	if !s.isEditable(pos.Column()) || s.isSpecified(pos) {
		return false
	}
	cell := s.accessor.Cell(pos)
	return !s.blocks.IsCrafted(cell) && (cell != s.comparison.Before.Cell(pos) || !s.accessor.Builds().IsBuilt(pos))
}

// repairCells makes the changes that the game would make for hazards, except that no fluid spreads and no build is
// lost. It returns the number of repairs.
func (s stabilizer) repairCells(hazards []stability.Hazard) (repairCount int) {
	current := &stability.Checker{Blocks: s.blocks, Climate: s.accessor.Climate, Column: func(pos voxel.ColumnPos) (rle.Column, bool) {
		return s.accessor.Runs(pos), s.isReadable(pos)
	}}
	comparison := stability.Comparison{Before: s.comparison.Before, After: current}
	for queue := slices.Clip(hazards); len(queue) > 0 && s.ctx.Err() == nil; queue = queue[1:] {
		hazard := queue[0]
		if hazard.Kind == stability.Exposed || !current.Has(hazard) || !comparison.IsNew(hazard) {
			continue
		}
		pos, replacement, found := s.findRepair(current, hazard)
		if !found || !s.canReplace(pos) {
			continue
		}
		s.accessor.SetCell(pos, replacement)
		repairCount++
		// A stream, a cactus or a strand of ivy is repaired in one round.
		queue = append(queue, stability.Hazard{Kind: hazard.Kind, Pos: pos})
		for direction := range voxel.DirectionCount {
			queue = append(queue, stability.Hazard{Kind: hazard.Kind, Pos: pos.Step(direction, 1)})
		}
	}
	return repairCount
}

// findRepair returns the cell to replace because of hazard. found is false for a fluid that must be contained
// instead, and for ice that a new climate thaws.
func (s stabilizer) findRepair(current *stability.Checker, hazard stability.Hazard) (pos voxel.BlockPos, replacement voxel.Cell, found bool) {
	pos, cell, before := hazard.Pos, current.Cell(hazard.Pos), s.comparison.Before
	switch hazard.Kind {
	case stability.Falling:
		return pos, stability.GetSolidID(cell.ID()).Cell(), true
	case stability.Flowing:
		if pos, replacement, found = current.FindLevelUpdate(pos); found && replacement == 0 {
			s.addNote("Removed running water or magma that had lost its source.")
		}
		return pos, replacement, found
	case stability.Melting:
		if cell.ID() == voxel.Ice && s.blocks.ContainsWater(current.Cell(pos.Step(voxel.Down, 1))) {
			replacement = voxel.Water.Cell()
		}
		return pos, replacement, cell != before.Cell(pos) || current.Climate(pos.Column()) == before.Climate(pos.Column())
	case stability.Unsupported:
		if s.blocks.IsCrafted(cell) && cell == before.Cell(pos) { // a torch keeps the leaves or the rock that it is on
			support, found := findLostSupport(s.blocks, pos, current.Cell, before.Cell)
			return support, before.Cell(support), found && !s.accessor.Builds().IsBuilt(support)
		}
	default:
	}
	return pos, getCellAfterRemoval(s.blocks, cell), true
}

// findLostSupport returns the first neighbor of pos whose cell from getPrevious would support the block at pos in
// the terrain of getCurrent.
func findLostSupport(blocks *voxel.Catalogue, pos voxel.BlockPos, getCurrent, getPrevious func(voxel.BlockPos) voxel.Cell) (support voxel.BlockPos, found bool) {
	for _, direction := range [...]voxel.Direction{voxel.Down, voxel.Up, voxel.East, voxel.West, voxel.South, voxel.North} {
		support = pos.Step(direction, 1)
		restored := placement.Checker{Blocks: blocks, Cell: func(other voxel.BlockPos) voxel.Cell {
			if other == support {
				return getPrevious(other)
			}
			return getCurrent(other)
		}}
		if restored.IsSupported(pos, getCurrent(pos)) {
			return support, true
		}
	}
	return support, false
}
