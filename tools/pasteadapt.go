package tools

import (
	"sync/atomic"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/tools/adaptation"
	"terrace/voxel"
	"terrace/voxel/placement"
)

// isForeign reports whether c comes from a Minecraft file or world, which has no project.
func (c Clip) isForeign() bool {
	return c.origin == nil || c.origin.hasForeignCells || c.origin.project == nil && !c.origin.hasLostEntries
}

// adaptForeignCells makes the cells that the current step has pasted from a Minecraft file stable under this game's
// rules. Cells copied from a Survivalcraft world are not adapted.
func (p *paster) adaptForeignCells(e *executor, chunks []chunkWeights) {
	if !p.Clip.isForeign() || p.Clip.IsStable {
		return
	}
	var repairCount, removedCount atomic.Int64
	e.runPasses(chunks, newChunkPass(1, func(e *executor, chunk *chunkWeights) {
		repaired, removed := p.repairSupport(e, chunk)
		repairCount.Add(int64(repaired))
		removedCount.Add(int64(removed))
	}))
	if repairCount.Load() > 0 {
		p.addNote("Gave %s a whole block to stand on or another side to hang from, as this game demands.", message.Count(int(repairCount.Load()), "block"))
	}
	target := adaptation.Target{
		Terrain: e.accessor, Blocks: p.blocks, Palette: p.world.Palette(), IsKnown: e.isReadable,
		CanEdit: func(pos voxel.BlockPos) bool { return p.canAdapt(e, pos) },
	}
	report := adaptation.Report{RemovedPlantCount: int(removedCount.Load())}
	adaptation.Repair(e.ctx, target, p.findPastedHazards(target.NewChecker(), chunks), &report)
	e.notes = append(e.notes, report.Notes()...)
}

// canAdapt reports whether the adaptation may write the cell at pos: a block of the clip, or a cell in or just
// under its box that belongs to no build.
func (p *paster) canAdapt(e *executor, pos voxel.BlockPos) bool {
	const depthBelowClip = 2 // one cell of deepened fluid, and its floor
	heights := p.getHeights(p.blocks)
	if !e.hasFlag(flagPasted, pos.Column()) || pos.Y < heights.Low-depthBelowClip || pos.Y > heights.High {
		return false
	}
	cell := e.accessor.Cell(pos)
	return p.hasBlock(pos) || cell != e.accessor.OriginalCell(pos) || !isBuiltCell(e, pos, cell)
}

// findPastedHazards returns the hazards of the blocks that the current step has pasted in chunks, and those of the
// fluid that touches them.
func (p *paster) findPastedHazards(checker *stability.Checker, chunks []chunkWeights) (hazards []stability.Hazard) {
	minY := p.getHeights(p.blocks).Low
	for _, chunk := range chunks {
		var bounds voxel.Area
		for pos := range chunk.columns() {
			if p.hasFlag(flagPastePending, pos) {
				bounds = bounds.Union(pos.Area())
			}
		}
		for pos := range bounds.Expand(1).Columns() {
			for hazard := range checker.FindHazards(pos, minY) {
				if p.hasWritten(hazard.Pos) || hazard.Kind == stability.Flowing && p.touchesWrittenBlock(hazard.Pos) {
					hazards = append(hazards, hazard)
				}
			}
		}
	}
	return hazards
}

func (p *paster) touchesWrittenBlock(pos voxel.BlockPos) bool {
	for direction := range voxel.DirectionCount {
		if p.hasWritten(pos.Step(direction, 1)) {
			return true
		}
	}
	return false
}

// repairSupport repairs the unsupported blocks of a schematic in chunk, since Minecraft has different support
// rules. It returns the numbers of repairs, and of plants that it removed instead.
func (p *paster) repairSupport(e *executor, chunk *chunkWeights) (repairCount, removedCount int) {
	checker, heights := placement.Checker{Blocks: p.blocks, Cell: e.accessor.Cell}, p.getHeights(p.blocks)
	for pos := range chunk.columns() {
		if !e.hasFlag(flagPastePending, pos) {
			continue
		}
		cells := p.Clip.Column(pos.X-p.Position.X, pos.Z-p.Position.Z)
		for y := heights.Low; y <= heights.High; y++ {
			if !placement.NeedsSupport(cells[y-p.Position.Y]) || checker.IsSupported(pos.At(y), e.accessor.Cell(pos.At(y))) {
				continue
			}
			repairPos, cell, found := checker.RepairSupport(pos.At(y))
			if found && repairPos.Y >= heights.Low && cells[repairPos.Y-p.Position.Y] != 0 {
				e.accessor.SetCell(repairPos, cell)
				repairCount++
			} else if cell := e.accessor.Cell(pos.At(y)); p.blocks.Kind(cell) == voxel.KindPlant {
				e.accessor.SetCell(pos.At(y), 0)
				removedCount++
			}
		}
	}
	return repairCount, removedCount
}
