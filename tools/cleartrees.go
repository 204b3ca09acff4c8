package tools

import (
	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// ClearTrees removes each tree whose trunk is in a covered column, including its parts in other columns.
type ClearTrees struct {
	// Plants also removes tall grass, flowers and cacti.
	Plants bool
}

// Name implements [Operation].
func (ClearTrees) Name() string { return "Clear trees" }

func (ClearTrees) validate(*world.World) error { return nil }

func (ClearTrees) formatSummary(r Result) message.Text {
	if r.Stats.RemovedTreeCount > 0 {
		return selectSummary(r, message.New("Removed %s.", message.Count(r.Stats.RemovedTreeCount, "tree")))
	}
	return summarizeGeneric(r)
}

func (ClearTrees) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.RemovedTreeCount = 0
}

func (ClearTrees) markUnblendable() {}

func (op ClearTrees) newApplyFunc(e *executor) applyFunc {
	shaper := newTerrainShaper(e.blocks, TerrainOptions{})
	return func(e *executor, chunks []chunkWeights) {
		defer e.clearHeightChanges(chunks)
		shaper.treeMover.trimCache()
		// The height changes have fromY == toY, so moveGround only removes the plants.
		e.runPasses(chunks, append(shaper.treeMover.newRemovalPasses(op.selectsColumn), newChunkPass(0, shaper.moveChunkGround))...)
	}
}

func (op ClearTrees) selectsColumn(e *executor, pos voxel.ColumnPos, w weight, groundY int) bool {
	cellAbove := e.accessor.Cell(pos.At(groundY + 1))
	if !w.isActive() || cellAbove == 0 || trees.Classify(e.blocks, cellAbove) == trees.NotTree && !op.Plants {
		return false
	}
	return !e.protectIfBuilt(pos, groundY, TerrainOptions{})
}
