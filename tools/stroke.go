package tools

import (
	"context"
	"slices"
	"time"

	"terrace/voxel"
	"terrace/world"
)

// Stroke is one drag of a brush, and one undo step. Its result depends on the path, not on the pointer's speed. It
// holds the world's only transaction until [Stroke.End], which must be called.
type Stroke struct {
	executor   *executor
	brush      Brush
	lastPos    *voxel.ColumnPos
	maxWeights map[voxel.ChunkPos]*chunkWeights
	path       strokePath
	isEnded    bool
}

// NewStroke starts a stroke of op with brush. If ctx is canceled, [Stroke.End] rolls the stroke back.
func NewStroke(ctx context.Context, w *world.World, op Operation, brush Brush, options Options) (*Stroke, error) {
	options.Progress = nil
	e, err := newExecutor(ctx, w, op, options)
	if err != nil {
		return nil, err
	}
	e.isStroke = true
	if brush.Image != nil {
		brush.Shape = Square
	}
	if !SupportsBlend(op) {
		brush.Strength, brush.Softness = 1, 0
	}
	return &Stroke{executor: e, brush: brush, maxWeights: map[voxel.ChunkPos]*chunkWeights{}}, nil
}

// MoveTo moves the brush through the columns of path, and publishes the result to readers of the world.
func (s *Stroke) MoveTo(path ...voxel.ColumnPos) {
	if s.isEnded {
		return
	}
	maxSegmentLength := 256 // in blocks; limits the bounding rectangle of a diagonal segment
	if s.brush.Accumulates || s.brush.Image != nil {
		maxSegmentLength = int(s.brush.OutlineRadius()/2) + 1
	}
	for _, toPos := range path {
		fromPos := toPos
		if s.lastPos != nil {
			fromPos = *s.lastPos
		}
		dx, dz := toPos.X-fromPos.X, toPos.Z-fromPos.Z
		segmentCount := max(dx, -dx, dz, -dz)/maxSegmentLength + 1
		for i := 0; i < segmentCount && s.executor.ctx.Err() == nil && len(s.maxWeights) <= maxChunkCount; i++ {
			start, end := fromPos.Add(dx*i/segmentCount, dz*i/segmentCount), fromPos.Add(dx*(i+1)/segmentCount, dz*(i+1)/segmentCount)
			s.applySegment(start, end)
		}
		s.lastPos = &toPos
	}
	s.executor.tx.Publish()
}

func (s *Stroke) applySegment(fromPos, toPos voxel.ColumnPos) {
	s.path.addPoint(toPos)
	if s.brush.Accumulates && s.path.hasLooped(s.brush.OutlineRadius()) {
		s.startLayer()
		s.path.addPoint(toPos)
	}
	switch {
	case s.brush.Image == nil:
		s.executor.runStep(s.brush.sweepSegment(fromPos, toPos, s.maxWeights))
	case s.path.advanceStamp(s.brush.OutlineRadius()):
		s.executor.runStep(s.brush.sweepSegment(toPos, toPos, s.maxWeights))
	}
}

// startLayer sets a checkpoint and clears s.maxWeights, so that the next step applies the operation to the current
// state.
func (s *Stroke) startLayer() {
	s.executor.tx.Checkpoint()
	s.executor.repeatCount++
	s.path = strokePath{}
	clear(s.maxWeights)
}

// RepeatInterval is the time between applications of a stationary brush.
const RepeatInterval = 200 * time.Millisecond

// Repeat applies the brush again at its last position, on top of the stroke so far.
func (s *Stroke) Repeat() {
	if s.lastPos != nil && !s.isEnded {
		s.startLayer()
		s.MoveTo(*s.lastPos)
	}
}

// End commits the stroke. Later calls of the stroke's methods do not modify the world.
func (s *Stroke) End() (Result, error) {
	s.isEnded = true
	return s.executor.commit()
}

// PrepareStroke finds the builds around a stroke of brush that starts at pos, so that its first step need not. It does
// not modify w, and blocks until any open transaction ends.
func PrepareStroke(ctx context.Context, w *world.World, brush Brush, pos voxel.ColumnPos) {
	const margin = 48 // in blocks; the ground slopes towards builds this far from a change of about 20 blocks
	chunks := slices.Collect(pos.Area().Expand(int(brush.OutlineRadius()) + margin).Chunks())
	_, _ = FindBuiltChunks(ctx, w, slices.DeleteFunc(chunks, func(chunk voxel.ChunkPos) bool { return !w.Has(chunk) }), nil) // it fails only if canceled
}
