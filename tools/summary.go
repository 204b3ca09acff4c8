package tools

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// selectSummary returns cellSummary if r has changed cells, and otherwise a sentence about what changed instead.
func selectSummary(r Result, cellSummary message.Text) message.Text {
	switch stats := r.Stats; {
	case stats.CellCount+stats.ClimateColumnCount == 0 && r.CreatedChunkCount > 0:
		return summarizeCreatedChunks(r)
	case stats.CellCount+stats.ClimateColumnCount == 0:
		return message.New("No block changed, but what some blocks hold did.")
	case stats.CellCount == 0:
		return message.New("Changed the climate of %s.", message.Count(stats.ClimateColumnCount, "column"))
	}
	return cellSummary
}

// summarizeGeneric is the summary for an operation that has no specific one.
func summarizeGeneric(r Result) message.Text {
	return selectSummary(r, message.New("Changed %s.", formatChangedBlocks(r)))
}

func summarizeReshape(r Result) message.Text {
	return selectSummary(r, message.New("Reshaped %s of land: %s changed.", formatChangedColumns(r), formatChangedBlocks(r)))
}

func summarizeCreatedChunks(r Result) message.Text {
	return message.New("Stored %s of land.", message.Count(r.CreatedChunkCount, "chunk"))
}

func formatChangedColumns(r Result) message.Text { return message.Count(r.Stats.ColumnCount, "column") }
func formatChangedBlocks(r Result) message.Text  { return message.Count(r.Stats.CellCount, "block") }

// formatTargetedBlocks is like formatChangedBlocks, without the cells outside the operation's target.
func formatTargetedBlocks(r Result) message.Text {
	return message.Count(r.Stats.CellCount-r.Stats.OutsideCellCount, "block")
}

// sideEffectFilter is implemented by the operations for which some statistics are not side effects.
type sideEffectFilter interface {
	// excludeIntendedEffects sets to 0 the fields of stats that count the operation's intended changes.
	excludeIntendedEffects(stats *world.ChangeStats)
}

// describeSideEffects returns notes about the changes in stats that op's summary omits. warnings is the subset
// that describes farColumns, the changed columns far outside the area.
func describeSideEffects(op Operation, stats world.ChangeStats, farColumns []voxel.ColumnPos) (notes, warnings message.Notes) {
	if op, ok := op.(sideEffectFilter); ok {
		op.excludeIntendedEffects(&stats)
	}
	notes.AddCount(stats.RemovedTreeCount, "tree", "Removed %s.")
	notes.AddCount(stats.AddedWaterCount, "block", "Added %s of water.")
	notes.AddCount(stats.AddedMagmaCount, "block", "Added %s of magma.")
	switch {
	case stats.OutsideCellCount == 0:
	case len(farColumns) > 0:
		warnings = append(warnings, message.New("The edit spread far past the edge of your area, to X %d, Z %d. It changed this out there: %s.",
			farColumns[0].X, farColumns[0].Z, stats.OutsideBlocks.FormatCounts()))
	default:
		notes = append(notes, message.New("Close by, this changed too: %s.", stats.OutsideBlocks.FormatCounts()))
	}
	return append(notes, warnings...), warnings
}
