package tools

import (
	"slices"

	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Result describes the effects of an operation.
type Result struct {
	// ColumnCount is the number of changed columns in the area. ChunkCount is the number of changed chunks,
	// including those outside the area that a tree or the sea reached.
	ColumnCount, ChunkCount int
	// CreatedChunkCount is the number of chunks that were added to the world.
	CreatedChunkCount int
	// UnsavedChunkCount and DamagedChunkCount are the numbers of skipped chunks.
	UnsavedChunkCount, DamagedChunkCount int
	// Protected is the set of columns that were skipped because they contain a build.
	Protected Selection
	// ClampedColumnCount is the number of columns whose height was clamped to the ceiling or to bedrock.
	ClampedColumnCount int
	// Stats counts the changes that the operation made.
	Stats world.ChangeStats
	// WarningColumns is the set of columns that lost builds or items, have a miswired chip, or changed more than
	// [trees.MaxCrownRadius] blocks outside the area.
	WarningColumns Selection
	// Warnings is the subset of [Result.Notes] that reports a loss or a danger.
	Warnings []message.Text

	summary      message.Text
	notes        []message.Text
	isIncomplete bool
}

// IsComplete reports whether no chunk, column or cell was skipped and no pasted block was lost.
func (r Result) IsComplete() bool {
	return r.UnsavedChunkCount+r.DamagedChunkCount == 0 && r.Protected.Empty() && !r.isIncomplete
}

// AcceptRemovedBuilds removes the warning and the note about the removal of up to maxCount built blocks, for an edit in
// which the user has asked for it.
func (r *Result) AcceptRemovedBuilds(maxCount int) {
	if r.Stats.RemovedBuiltCount == 0 || r.Stats.RemovedBuiltCount > maxCount {
		return
	}
	r.notes = slices.DeleteFunc(slices.Clone(r.notes), r.Warnings[0].Equal) // [world.ChangeStats.Warnings] lists it first
	r.Warnings = r.Warnings[1:]
	if len(r.Warnings) == 0 {
		r.WarningColumns = Selection{}
	}
}

// Summary returns one sentence that describes the change.
func (r Result) Summary() message.Text {
	if r.summary.IsEmpty() {
		return message.New("Nothing changed.")
	}
	return r.summary
}

// Notes returns messages about side effects and about what was skipped.
func (r Result) Notes() []message.Text { return slices.Concat(r.notes, r.describeSkipped()) }

func (r Result) describeSkipped() (notes message.Notes) {
	notes.AddCount(r.UnsavedChunkCount, "chunk", "Skipped %s that the game has not saved.")
	notes.AddCount(r.DamagedChunkCount, "damaged chunk", "Skipped %s; repair the world to edit there.")
	notes.AddCount(r.Protected.Count(), "column", "Left %s alone to protect what is built there.")
	return notes
}

// noChangeExplainer is implemented by the operations that can tell from their flags why they changed nothing.
type noChangeExplainer interface {
	// explainNoChange returns the reason, or an empty text if it is not known. It must not use e.accessor.
	explainNoChange(e *executor) message.Text
}

// newResult combines the statistics of commit with the operation's flags and notes.
func (e *executor) newResult(commit world.CommitResult) Result {
	stats := commit.Stats
	farColumns := e.listFarColumns(stats.OutsideColumns)
	sideEffectNotes, sideEffectWarnings := describeSideEffects(e.op, stats, farColumns)
	chipWarnings, chipColumns := describeMiswiredChips(e.miswiredChips)
	r := Result{
		ColumnCount: stats.ColumnCount, ChunkCount: commit.ChunkCount, CreatedChunkCount: commit.CreatedChunkCount, Stats: stats,
		Protected: e.selectFlagged(flagProtected), isIncomplete: e.isIncomplete,
		WarningColumns: selectColumnList(slices.Concat(stats.LossColumns, farColumns, chipColumns)), Warnings: slices.Concat(commit.Warnings, sideEffectWarnings, chipWarnings),
		UnsavedChunkCount: e.countSkipped(world.Unsaved), DamagedChunkCount: e.countSkipped(world.Damaged),
	}
	if r.ChunkCount > 0 || stats.IsProjectChanged {
		r.summary = e.op.formatSummary(r)
	}
	notes := slices.Concat(commit.Notes, sideEffectNotes, chipWarnings, e.notes)
	if op, ok := e.op.(noChangeExplainer); ok && r.ChunkCount == 0 {
		if reason := op.explainNoChange(e); !reason.IsEmpty() {
			notes = append(notes, reason)
		}
	}
	ceilingCount, bedrockCount := e.selectFlagged(flagClampedHigh).Count(), e.selectFlagged(flagClampedLow).Count()
	if ceilingCount > 0 {
		_, maxY := GroundHeightRange(e.world)
		notes = append(notes, message.New("The ground stops at height %d, the highest that this world allows, in %s.", maxY, message.Count(ceilingCount, "column")))
	}
	notes.AddCount(bedrockCount, "column", "The ground stops at the bedrock in %s.")
	r.ClampedColumnCount = ceilingCount + bedrockCount
	r.notes = notes
	return r
}

func selectColumnList(positions []voxel.ColumnPos) Selection {
	columns := map[voxel.ChunkPos]columnSet{}
	for _, pos := range positions {
		addColumn(columns, pos)
	}
	return newSelection(columns)
}

// listFarColumns returns the elements of outsideColumns that are more than [trees.MaxCrownRadius] blocks from the
// area. A moved tree changes the nearer ones, so they get no warning.
func (e *executor) listFarColumns(outsideColumns []voxel.ColumnPos) (farColumns []voxel.ColumnPos) {
	boundsByChunk := map[voxel.ChunkPos]voxel.Area{}
	getBounds := func(chunk voxel.ChunkPos) voxel.Area {
		if _, isCached := boundsByChunk[chunk]; !isCached {
			boundsByChunk[chunk] = newSelection(map[voxel.ChunkPos]columnSet{chunk: e.getFlaggedColumns(flagInArea, chunk)}).bounds.Expand(trees.MaxCrownRadius)
		}
		return boundsByChunk[chunk]
	}
	for _, pos := range outsideColumns {
		isFar := true
		for chunk := range pos.Area().Expand(trees.MaxCrownRadius).Chunks() {
			isFar = isFar && !getBounds(chunk).Contains(pos)
		}
		if isFar {
			farColumns = append(farColumns, pos)
		}
	}
	return farColumns
}
