package workspace

import (
	"context"
	"slices"
	"sync"
	"time"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
)

// stroke passes the pointer's path from the UI thread to the worker. The path is buffered without limit, so a slow
// worker loses no positions.
type stroke struct {
	cancel     context.CancelFunc
	wakeSignal chan struct{}
	// mapPointer converts a pointer to a brush position. Y is 0 for a column brush.
	mapPointer func(Pointer) voxel.BlockPos
	lastPos    voxel.BlockPos
	isBall     bool
	onEnd      func()
	// isReleased is set by End, on the UI thread.
	isReleased bool

	mu             sync.Mutex
	path           []voxel.BlockPos // two equal consecutive positions encode a repeated dab
	nextRepeatTime time.Time        // the time at which a stationary brush is next applied
	isEnded        bool
}

// holdDelay is the time for which a brush must be stationary before it repeats, so that a click applies it once.
const holdDelay = 450 * time.Millisecond

// addRepeats appends a repeat for each elapsed interval, so that the result does not depend on the worker's speed.
// The caller must hold s.mu.
func (s *stroke) addRepeats() {
	for now := time.Now(); !s.isEnded && !s.nextRepeatTime.After(now); s.nextRepeatTime = s.nextRepeatTime.Add(tools.RepeatInterval) {
		s.path = append(s.path, s.lastPos)
	}
}

func (s *stroke) Drag(to Pointer) {
	pos := s.mapPointer(to)
	if pos == s.lastPos {
		return
	}
	s.updateAndWake(func() {
		s.path = append(s.path, pos)
		s.lastPos = pos
		s.nextRepeatTime = time.Now().Add(holdDelay)
	})
}

func (s *stroke) End() {
	s.isReleased = true
	s.updateAndWake(func() { s.isEnded = true })
	s.onEnd()
}

func (s *stroke) Cancel() {
	s.cancel()
	s.updateAndWake(func() { s.isEnded = true })
}

func (s *stroke) updateAndWake(updateState func()) {
	s.mu.Lock()
	s.addRepeats()
	updateState()
	s.mu.Unlock()
	select {
	case s.wakeSignal <- struct{}{}:
	default:
	}
}

// strokeTarget applies a stroke's positions to the world. It is used only on the worker.
type strokeTarget interface {
	applyDab(to voxel.BlockPos)
	// repeatDab applies the brush again at its last position.
	repeatDab()
	End() (tools.Result, error)
}

type columnBrush struct{ *tools.Stroke }

func (b columnBrush) applyDab(to voxel.BlockPos) { b.MoveTo(to.Column()) }
func (b columnBrush) repeatDab()                 { b.Repeat() }

// consumePath feeds the path to brush until the stroke ends. It runs on the worker.
func (s *stroke) consumePath(brush strokeTarget) (tools.Result, error) {
	var previousPos *voxel.BlockPos
	for {
		s.mu.Lock()
		s.addRepeats()
		path, isEnded, nextRepeatTime := s.path, s.isEnded, s.nextRepeatTime
		s.path = nil
		s.mu.Unlock()
		for _, pos := range path {
			if previousPos != nil && *previousPos == pos {
				brush.repeatDab()
			} else {
				brush.applyDab(pos)
			}
			previousPos = &pos
		}
		if isEnded {
			return brush.End()
		}
		select {
		case <-s.wakeSignal:
		case <-time.After(time.Until(nextRepeatTime)):
		}
	}
}

// strokeProgressDelay is the time after mouse release at which an unfinished stroke becomes a cancelable task.
const strokeProgressDelay = 600 * time.Millisecond

func (t *Toolbox) startBrush(tool *spec.Tool, pointer Pointer, isInverted bool) Gesture {
	r, brush, lastPos := t.newBrushRequest(tool, isInverted), t.Brush(tool), pointer.Column.At(0)
	mapPointer := func(to Pointer) voxel.BlockPos {
		if !to.Missed {
			lastPos = to.Column.At(0)
		}
		return lastPos
	}
	startPointer := pointer
	startPointer.Column = t.findStrokeStart(lastPos, false).Column()
	return t.startStroke(lastPos, false, mapPointer, func(ctx context.Context) (strokeTarget, error) {
		if err := t.applyBeginStroke(tool, r, startPointer); err != nil {
			return nil, err
		}
		op, err := r.action.Build(r.invocation)
		if err != nil {
			return nil, err
		}
		toolStroke, err := tools.NewStroke(ctx, r.invocation.World, op, brush, r.options)
		return columnBrush{toolStroke}, err
	}, r.explainNoChange(pointer.Column))
}

// findStrokeStart returns the end of the previous stroke if ConnectStrokes is true and that stroke has the same
// isBall. Otherwise it returns pressPos.
func (t *Toolbox) findStrokeStart(pressPos voxel.BlockPos, isBall bool) voxel.BlockPos {
	if t.ConnectStrokes && t.lastStroke != nil && t.lastStroke.isBall == isBall {
		return t.lastStroke.lastPos
	}
	return pressPos
}

// startStroke queues a stroke that starts at startPos. It calls newTarget on the worker, and reports noChangeHint
// if the stroke changes nothing.
func (t *Toolbox) startStroke(startPos voxel.BlockPos, isBall bool, mapPointer func(Pointer) voxel.BlockPos, newTarget func(context.Context) (strokeTarget, error), noChangeHint message.Text) Gesture {
	ctx, cancel := context.WithCancel(context.Background())
	s := &stroke{cancel: cancel, wakeSignal: make(chan struct{}, 1), mapPointer: mapPointer, lastPos: startPos, isBall: isBall, nextRepeatTime: time.Now().Add(holdDelay)}
	s.path, t.lastStroke = slices.Compact([]voxel.BlockPos{t.findStrokeStart(startPos, isBall), startPos}), s
	runner := t.ws.Runner
	task := runner.newTask(message.New("Finishing the last edit"), cancel)
	task.finishesEdit = true
	s.onEnd = func() {
		runner.PostAfter(strokeProgressDelay, func() {
			if t.strokes[s] {
				runner.addTask(task)
			}
		})
	}
	t.strokes[s] = true
	runner.enqueueEdit(func() {
		defer cancel()
		var result tools.Result
		brush, err := newTarget(ctx)
		if err == nil {
			result, err = s.consumePath(brush)
		}
		runner.Post(func() {
			delete(t.strokes, s)
			runner.removeTask(task)
			if err != nil {
				runner.reportError(err)
				return
			}
			t.ws.reportResult(result, noChangeHint)
		})
	})
	return s
}

// applyBeginStroke runs on the worker. It samples the column under pointer and passes it to tool.BeginStroke
// twice: with the values of r, and on the UI thread with the tool's settings.
func (t *Toolbox) applyBeginStroke(tool *spec.Tool, r toolRequest, pointer Pointer) error {
	if tool.BeginStroke == nil {
		return nil
	}
	startSample, err := sampleColumn(t.ws.World, pointer)
	if usesStart := tool.BeginStroke(r.invocation.Values, startSample, r.invocation.Inverted); usesStart && err != nil {
		return err
	}
	t.ws.Runner.Post(func() {
		tool.BeginStroke(t.Values(tool), startSample, false)
		t.ws.emit(SettingsChanged{})
	})
	return nil
}
