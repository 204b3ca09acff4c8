package tools

import (
	"context"
	"image"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Operation is a change to a world, which [Apply] runs on a selection and a [Stroke] under a brush.
type Operation interface {
	// Name returns the label of the undo step.
	Name() string
	// validate returns an error if the operation's parameters are invalid for w.
	validate(w *world.World) error
	// newApplyFunc is called before the first step of a transaction. The returned function holds any state that
	// the steps share.
	newApplyFunc(e *executor) applyFunc
	// formatSummary returns a one-sentence description of r. It is called only if the world changed.
	formatSummary(r Result) message.Text
}

// applyFunc applies an operation to chunks, as one step. It must compute from the state at the last checkpoint, so
// that the result for a column depends only on its final weight, even if the weight increases during a stroke.
type applyFunc func(e *executor, chunks []chunkWeights)

// unblendable marks the operations that cannot be applied partially to a column.
// A blend margin would only enlarge their selection.
type unblendable interface{ markUnblendable() }

// heightLimited is implemented by the operations that target only a y range of each column.
type heightLimited interface {
	getTargetHeights(blocks *voxel.Catalogue, pos voxel.ColumnPos) Range
}

// selectionValidator is implemented by the operations that accept only some selections.
type selectionValidator interface {
	validateSelection(selection Selection) error
}

// SupportsBlend reports whether op accepts partial weights, as from [Options.Blend] or a soft brush.
func SupportsBlend(op Operation) bool {
	_, isUnblendable := op.(unblendable)
	return !isUnblendable
}

// Options holds the parameters that are common to all operations.
type Options struct {
	// Blend is the width, in blocks, of a margin outside the selection over which the weight falls to 0.
	Blend int
	// SavedOnly skips the chunks that the world lacks, instead of creating them.
	SavedOnly bool
	Mask      Mask
	// Shape, if not nil, is stretched over the selection's bounds. Its brightness multiplies the weights.
	Shape    *image.Gray
	Progress world.Progress
}

// Apply applies op to selection as one undo step. If it fails or ctx is canceled, w is unchanged.
func Apply(ctx context.Context, w *world.World, op Operation, selection Selection, options Options) (Result, error) {
	if err := checkRange("the blended rim", options.Blend, 0, MaxBlend); err != nil {
		return Result{}, err
	}
	e, err := newExecutor(ctx, w, op, options)
	if err != nil {
		return Result{}, err
	}
	defer e.tx.Rollback()
	if !SupportsBlend(op) {
		options.Blend = 0
	}
	if op, ok := op.(selectionValidator); ok {
		if err := op.validateSelection(selection); err != nil {
			return Result{}, err
		}
	}
	if op, ok := op.(planner); ok {
		plan, err := op.computePlan(e, selection)
		if err != nil {
			return Result{}, err
		}
		selection, options.Shape = loadPlan(e, plan), nil
		e.apply = op.newPlanApplyFunc(e, plan)
	}
	chunks := selection.toBlendedWeights(ctx, options.Blend)
	if options.Shape != nil {
		multiplyByImage(options.Shape, selection.Bounds(), chunks)
	}
	e.runStep(chunks)
	return e.commit()
}
