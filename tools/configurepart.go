package tools

import (
	"context"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// ConfigurePart changes the data of one electric block, such as its delay, and keeps its memory.
type ConfigurePart struct {
	Pos voxel.BlockPos
	// Cell is canonical. The edit does nothing unless the block at Pos has its ID.
	Cell voxel.Cell
}

// Name implements [Operation].
func (ConfigurePart) Name() string { return "Change a circuit part" }

func (ConfigurePart) markUnblendable() {}
func (ConfigurePart) markLiteral()     {}

func (op ConfigurePart) validate(w *world.World) error {
	return checkRange("the height", op.Pos.Y, 0, WorldHeightRange(w).High)
}

func (op ConfigurePart) formatSummary(Result) message.Text {
	return message.New("Changed the part at %v.", op.Pos)
}

// Apply applies op to w as one undo step.
func (op ConfigurePart) Apply(ctx context.Context, w *world.World) (Result, error) {
	selection, err := SelectArea(op.Pos.Column().Area())
	if err != nil {
		return Result{}, err
	}
	return Apply(ctx, w, op, selection, Options{SavedOnly: true})
}

func (op ConfigurePart) newApplyFunc(*executor) applyFunc {
	return func(e *executor, chunks []chunkWeights) {
		e.runPasses(chunks, newCellOverwritePass(Range{Low: op.Pos.Y, High: op.Pos.Y}, func(e *executor, _ voxel.ColumnPos, column *voxel.Column) {
			if cell := e.blocks.FromCanonical(op.Cell); cell.ID() == column[op.Pos.Y].ID() {
				column[op.Pos.Y] = cell
			}
		}))
	}
}
