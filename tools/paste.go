package tools

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// Paste writes a clip into a world. Run it with [Paste.Apply] or [Paste.Move].
type Paste struct {
	Clip Clip
	// Position is the world position of the clip's minimum corner.
	Position voxel.BlockPos
	// IsSeated stands the clip on the ground, with a foundation, and blends the ground around it. Position.Y is then
	// only the ground height to assume where the world has none.
	IsSeated bool
	// SkipAir leaves the cells unchanged where the clip has air.
	SkipAir        bool
	TerrainOptions TerrainOptions

	// prototype and copyPositions are the clip and the minimum corners of the copies from Repeat, or nil.
	prototype     *Clip
	copyPositions []voxel.BlockPos
	// ground, if not nil, is applied before the clip is written. clearsTrees also removes the trees that touch the
	// clip. resolve sets both.
	ground      *landscape.Plan
	clearsTrees bool
}

// listPositions returns the minimum corner of each copy.
func (op Paste) listPositions() []voxel.BlockPos {
	if op.copyPositions == nil {
		return []voxel.BlockPos{op.Position}
	}
	return op.copyPositions
}

// selectColumns returns the columns that a resolved paste may change.
func (op Paste) selectColumns() (Selection, error) {
	if op.Clip.isEmpty() || op.ground == nil && op.Clip.IsDense() {
		return SelectArea(op.Area())
	}
	masks := map[voxel.ChunkPos]columnSet{}
	for pos := range op.Clip.cellMask.Columns() {
		addColumn(masks, pos.Add(op.Position.X, op.Position.Z))
	}
	if op.ground == nil {
		return newSelection(masks), nil
	}
	return newSelection(masks).Union(selectPlannedColumns(op.ground)), nil
}

// Name implements [Operation].
func (Paste) Name() string     { return "Paste" }
func (Paste) markUnblendable() {}

var errNoClip = errors.New("there is nothing to paste; copy something first")

func (op Paste) validate(w *world.World) error {
	if op.Clip.isEmpty() {
		return errNoClip
	}
	if op.IsSeated {
		return errors.New("a paste with IsSeated must be run with Paste.Apply or Paste.Move")
	}
	return checkRange("the height", op.Position.Y, 1-op.Clip.Height, WorldHeightRange(w).High)
}

func (Paste) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Pasted it: %s changed.", formatChangedBlocks(r)))
}

// validateSelection returns an error if selection extends beyond op.Area.
func (op Paste) validateSelection(selection Selection) error {
	if bounds := selection.Bounds(); op.ground == nil && op.Area().Intersect(bounds) != bounds {
		return message.Errorf("the selection reaches outside the %d by %d blocks that there are to paste", op.Clip.Width, op.Clip.Depth)
	}
	return nil
}

// Area returns the columns that the clip's box covers.
func (op Paste) Area() voxel.Area {
	if op.Clip.isEmpty() {
		return voxel.Area{}
	}
	return voxel.Area{Min: op.Position.Column(), Width: op.Clip.Width, Depth: op.Clip.Depth}
}

// coversColumn reports whether the clip has a column at the world position pos.
func (op Paste) coversColumn(pos voxel.ColumnPos) bool {
	return op.Area().Contains(pos) && op.Clip.HasColumn(pos.X-op.Position.X, pos.Z-op.Position.Z)
}

// getHeights returns the y range of the clip's box, clamped to the height of the version of blocks.
func (op Paste) getHeights(blocks *voxel.Catalogue) Range {
	return Range{max(op.Position.Y, 0), min(op.Position.Y+op.Clip.Height, blocks.Version().Height()) - 1}
}

func (op Paste) getTargetHeights(blocks *voxel.Catalogue, pos voxel.ColumnPos) Range {
	if op.clearsTrees || op.ground.At(pos).Planned {
		return Range{0, voxel.MaxHeight - 1}
	}
	if op.Clip.footing.Count() > 0 {
		return Range{0, op.getHeights(blocks).High}
	}
	return op.getHeights(blocks)
}

// specifiesCell reports whether the paste has written a cell of the clip, including its air, at pos.
func (op Paste) specifiesCell(e *executor, pos voxel.BlockPos) bool {
	if heights := op.getHeights(e.blocks); !e.hasFlag(flagPasted, pos.Column()) || heights.excludes(pos.Y) {
		return false
	}
	offset := pos.Add(-op.Position.X, -op.Position.Y, -op.Position.Z)
	return op.Clip.Column(offset.X, offset.Z)[offset.Y] != 0 || !op.SkipAir && op.Clip.containsCell(offset) && e.accessor.Cell(pos) == 0
}

// Apply pastes the clip into w as one undo step.
func (op Paste) Apply(ctx context.Context, w *world.World, options Options) (Result, error) {
	op, err := op.resolve(ctx, w, nil, options)
	if err != nil {
		return Result{}, err
	}
	selection, err := op.selectColumns()
	if err != nil {
		return Result{}, err
	}
	return Apply(ctx, w, op, selection, options)
}

// Preview returns a result whose notes list the cells that are outside the heights of w or that w cannot
// represent. It does not modify w.
func (op Paste) Preview(w *world.World) Result {
	if resolvedPaste, err := op.resolve(context.Background(), w, nil, Options{}); err == nil { // Apply reports the error
		op = resolvedPaste
	}
	losses, _ := op.describeConversion(context.Background(), w)
	return Result{isIncomplete: len(losses) > 0, notes: losses}
}

// countCells returns a histogram of the clip's non-air cells at y from 0 to maxY, and the numbers of those above
// and below that range.
func (op Paste) countCells(ctx context.Context, maxY int) (counts map[voxel.Cell]int, aboveCount, belowCount int) {
	counts = map[voxel.Cell]int{}
	if op.Clip.isEmpty() {
		return counts, 0, 0
	}
	for pos := range op.Clip.StoredColumns() {
		if ctx.Err() != nil {
			break
		}
		cells := op.Clip.Column(pos.X, pos.Z)
		for runStart, runEnd := 0, 0; runStart < len(cells); runStart = runEnd {
			for runEnd < len(cells) && cells[runEnd] == cells[runStart] {
				runEnd++
			}
			if cells[runStart] == 0 {
				continue
			}
			runMinY, runMaxY := op.Position.Y+runStart, op.Position.Y+runEnd-1
			runAboveCount, runBelowCount := max(runMaxY-max(maxY, runMinY-1), 0), max(min(0, runMaxY+1)-runMinY, 0)
			aboveCount, belowCount = aboveCount+runAboveCount, belowCount+runBelowCount
			if insideCount := runEnd - runStart - runAboveCount - runBelowCount; insideCount > 0 {
				counts[cells[runStart]] += insideCount
			}
		}
	}
	return counts, aboveCount, belowCount
}

// describeConversion returns notes about the cells that a paste into w loses, and about those that it
// approximates.
func (op Paste) describeConversion(ctx context.Context, w *world.World) (losses, approximations []message.Text) {
	maxY := WorldHeightRange(w).High
	counts, aboveCount, belowCount := op.countCells(ctx, maxY)
	var clippedNotes message.Notes
	if aboveCount > 0 {
		clippedNotes = append(clippedNotes, message.New("Cut off above the world's ceiling at height %d: %s.", maxY, message.Count(aboveCount, "block")))
	}
	clippedNotes.AddCount(belowCount, "block", "Cut off below the bottom of the world: %s.")
	converter, stats := newCellConverter(op.Clip, w), conversionStats{substitutionCounts: map[[2]string]int{}, missingModCounts: map[string]int{}}
	for cell, count := range counts {
		stats.addCells(converter, cell, count)
	}
	approximations = stats.describeApproximations()
	if o := op.Clip.origin; o != nil && o.hasLostEntries && slices.ContainsFunc(slices.Collect(maps.Keys(counts)), hasExtraState) {
		approximations = append(approximations, message.New("In the copies, counters, latches and the machines of mods start as new."))
	}
	return append(clippedNotes, stats.describeLosses()...), approximations
}
