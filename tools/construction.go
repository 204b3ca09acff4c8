package tools

import (
	"cmp"
	"context"
	"errors"

	"terrace/analysis/provenance"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Construction is a sequence of [PlaceBlocks] that is one undo step, such as the walls and the inside of a room, or a
// block and its mirror images.
type Construction struct {
	// Label is the name of the undo step. It defaults to that of the first step.
	Label string
	Steps []PlaceBlocks
	// note, if not empty, is added to the result.
	note string
}

// Name implements [Operation].
func (op Construction) Name() string {
	if op.Label == "" && len(op.Steps) > 0 {
		return op.Steps[0].Name()
	}
	return op.Label
}

func (Construction) markUnblendable() {}
func (Construction) markLiteral()     {}

func (op Construction) validate(w *world.World) (err error) {
	if len(op.Steps) == 0 {
		return errors.New("Construction.Steps is empty")
	}
	for _, step := range op.Steps {
		err = cmp.Or(err, step.validate(w))
	}
	return err
}

func (op Construction) formatSummary(r Result) message.Text { return op.Steps[0].formatSummary(r) }

func (op Construction) excludeIntendedEffects(stats *world.ChangeStats) {
	op.Steps[0].excludeIntendedEffects(stats)
}

func (Construction) getOrigin(*executor, voxel.BlockPos, voxel.Cell) provenance.Origin {
	return provenance.Built
}

// Apply applies op to w as one undo step.
func (op Construction) Apply(ctx context.Context, w *world.World, options Options) (Result, error) {
	return Apply(ctx, w, op, selectAffectedColumns(op.Steps...), options)
}

func (op Construction) newApplyFunc(*executor) applyFunc {
	return func(e *executor, chunks []chunkWeights) {
		if op.note != "" {
			e.addNote(op.note)
		}
		applyPlacements(e, chunks, op.Steps...)
	}
}
