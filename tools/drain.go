package tools

import (
	"context"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Drain removes the surface fluids above Level. On a selection, it builds a dirt bank against the water outside
// the selection. In a stroke it drains the whole lake, unless the lake extends beyond maxLakeRadius.
type Drain struct {
	// Level is the y of the highest water that remains.
	Level int
}

// Name implements [Operation].
func (Drain) Name() string     { return "Drain" }
func (Drain) markUnblendable() {}

func (op Drain) validate(w *world.World) error { return Flood{Level: op.Level}.validate(w) }

func (Drain) formatSummary(r Result) message.Text {
	columnCountText := message.Count(r.Stats.ColumnCount+len(r.Stats.OutsideColumns), "column") // a lake extends beyond the brush
	return selectSummary(r, message.New("Drained %s: %s changed.", columnCountText, formatChangedBlocks(r)))
}

func (op Drain) hasFluidAboveLevel(e *executor, pos voxel.ColumnPos) bool {
	return isFluid(e.blocks, e.accessor.Cell(pos.At(max(e.accessor.GroundY(pos), op.Level)+1)))
}

func (op Drain) newApplyFunc(*executor) applyFunc { return op.apply }

func (op Drain) apply(e *executor, chunks []chunkWeights) {
	if e.isStroke {
		chunks = op.findLake(e, chunks).toWeights()
	}
	drainPass := newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		var column voxel.Column
		for pos, w := range chunk.columns() {
			if !w.isActive() || !op.hasFluidAboveLevel(e, pos) {
				continue
			}
			e.accessor.ReadColumn(pos, &column)
			for y := max(e.accessor.GroundY(pos), op.Level) + 1; y < voxel.MaxHeight; y++ {
				if isFluid(e.blocks, column[y]) || column[y].ID() == voxel.Ice && !e.accessor.Builds().IsBuilt(pos.At(y)) || column[y].ID() == voxel.Snow && column[y-1] == 0 {
					column[y] = 0
				}
			}
			e.writeColumn(pos, &column)
		}
	})
	e.runPasses(chunks, drainPass)
}

// PreviewColumns returns the columns that brush would drain if applied once at pos. It does not modify w.
func (op Drain) PreviewColumns(ctx context.Context, w *world.World, brush Brush, pos voxel.ColumnPos, options Options) (Selection, error) {
	return previewBrush(ctx, w, op, brush, pos, options, op.findLake)
}

// findLake returns the lake that contains the lowest column of chunks with fluid above op.Level. It returns an
// empty selection if e.notes is not empty.
func (op Drain) findLake(e *executor, chunks []chunkWeights) Selection {
	startPos, found := findLowestColumn(e, chunks, op.hasFluidAboveLevel)
	if !found || len(e.notes) > 0 {
		return Selection{}
	}
	return op.findLakeAround(e, startPos)
}

// findLakeAround returns the columns with fluid above op.Level that are connected to startPos.
func (op Drain) findLakeAround(e *executor, startPos voxel.ColumnPos) Selection {
	bounds, lake := startPos.Area().Expand(maxLakeRadius), map[voxel.ChunkPos]columnSet{}
	addColumn(lake, startPos)
	// If the water is the sea, a depth-first search exceeds bounds sooner than a breadth-first search.
	for stack := []voxel.ColumnPos{startPos}; len(stack) > 0 && e.ctx.Err() == nil; {
		pos := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !bounds.Contains(pos) {
			e.addNote("This water is too large to drain with a brush. Select a part of it and apply the tool to the selection.")
			return Selection{}
		}
		for _, neighbor := range pos.Neighbors() {
			if !containsColumn(lake, neighbor) && op.hasFluidAboveLevel(e, neighbor) {
				addColumn(lake, neighbor)
				stack = append(stack, neighbor)
			}
		}
	}
	return newSelection(lake)
}
