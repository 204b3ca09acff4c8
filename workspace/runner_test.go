package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// blockingBrush simulates a very slow stroke. Its End blocks until ctx is canceled.
type blockingBrush struct{ ctx context.Context }

func (blockingBrush) applyDab(voxel.BlockPos) {}
func (blockingBrush) repeatDab()              {}

func (b blockingBrush) End() (tools.Result, error) {
	<-b.ctx.Done()
	return tools.Result{}, b.ctx.Err()
}

func TestCancelReachesEachSlowStrokeQueuedBeforeATask(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	for range 2 {
		newTarget := func(ctx context.Context) (strokeTarget, error) { return blockingBrush{ctx}, nil }
		stroke := f.Tools.startStroke(voxel.BlockPos{}, false, nil, newTarget, message.Text{})
		defer stroke.Cancel()
		stroke.End()
	}
	isTaskDone := false
	work := func(context.Context, world.Progress) (bool, error) { return true, nil }
	RunTask(f.Runner, message.New("Export"), work, func(result bool) { isTaskDone = result }, nil)

	isExpired := false
	defer f.Runner.PostAfter(10*time.Second, func() { isExpired = true }).Stop()
	f.waitUntil(func() bool {
		if task := f.Runner.CurrentTask(); task != nil && task.finishesEdit {
			task.Cancel()
		}
		return isTaskDone || isExpired
	})
	if !isTaskDone || f.Runner.CurrentTask() != nil {
		t.Errorf("the strokes were not offered for cancellation: isTaskDone=%t, task=%v", isTaskDone, f.Runner.CurrentTask())
	}
}

// newRunnerFixture returns a fixture that has a runner but no world.
func newRunnerFixture(t *testing.T) *fixture {
	f := &fixture{t: t, postedCallbacks: make(chan func(), 4096)}
	f.Workspace = &Workspace{Runner: NewRunner(func(callback func()) { f.postedCallbacks <- callback })}
	t.Cleanup(f.Runner.Shutdown)
	return f
}

func TestTasksCompleteInSubmissionOrder(t *testing.T) {
	f := newRunnerFixture(t)
	var results []int
	for i := range 5 {
		work := func(context.Context, world.Progress) (int, error) { return i, nil }
		RunTask(f.Runner, message.New("Task"), work, func(result int) { results = append(results, result) }, nil)
	}
	f.waitUntil(func() bool { return f.Runner.CurrentTask() == nil })
	if expected := []int{0, 1, 2, 3, 4}; !slices.Equal(results, expected) {
		t.Errorf("results = %v, expected %v", results, expected)
	}
}

func TestTaskErrorGoesToHandlerOrEvent(t *testing.T) {
	errWork := errors.New("work failed")
	for _, c := range []struct {
		err        error
		hasHandler bool
		expected   string
	}{
		{errWork, true, "handler"}, {errWork, false, "failure"}, {fmt.Errorf("wrapped: %w", context.Canceled), true, "notification"},
	} {
		f := newRunnerFixture(t)
		var receivers []string
		f.Runner.Subscribe(func(event Event) {
			switch event.(type) {
			case Failure:
				receivers = append(receivers, "failure")
			case Notification:
				receivers = append(receivers, "notification")
			}
		})
		var onError func(error)
		if c.hasHandler {
			onError = func(error) { receivers = append(receivers, "handler") }
		}
		work := func(context.Context, world.Progress) (int, error) { return 0, c.err }
		RunTask(f.Runner, message.New("Task"), work, func(int) { receivers = append(receivers, "onDone") }, onError)
		f.waitForIdle()
		if !slices.Equal(receivers, []string{c.expected}) {
			t.Errorf("%v, hasHandler=%t: receivers = %v, expected only %s", c.err, c.hasHandler, receivers, c.expected)
		}
	}
}

func TestProgressUpdatesAreCoalesced(t *testing.T) {
	f := newRunnerFixture(t)
	task := f.Runner.newTask(message.New("Task"), func() {})
	progress := f.Runner.newProgressFunc(task)
	for done := range 751 {
		progress(done, 1000)
	}
	if len(f.postedCallbacks) != 1 || task.Fraction() != 0.75 {
		t.Fatalf("%d posted callbacks, fraction = %v; expected 1 and 0.75", len(f.postedCallbacks), task.Fraction())
	}
	(<-f.postedCallbacks)()
	progress(800, 1000)
	if len(f.postedCallbacks) != 1 {
		t.Errorf("%d callbacks after the first was delivered, expected 1", len(f.postedCallbacks))
	}
}

func TestEditInterruptsPreviewWhichRunsAgain(t *testing.T) {
	f := newRunnerFixture(t)
	var order []string // written only on the worker
	started, shownCount := make(chan struct{}), 0
	f.Runner.EnqueuePreview(t.Context(), func(ctx context.Context) func() {
		if order = append(order, "preview"); len(order) == 1 {
			close(started)
			<-ctx.Done()
		}
		return func() { shownCount++ }
	})
	<-started
	f.Runner.enqueueEdit(func() { order = append(order, "edit") })
	f.waitForIdle()
	if expected := []string{"preview", "edit", "preview"}; !slices.Equal(order, expected) || shownCount != 1 {
		t.Errorf("order = %v with %d results shown, expected %v and 1", order, shownCount, expected)
	}
}

func TestListenerCanUnsubscribeDuringEmit(t *testing.T) {
	var events Events
	var callCounts [2]int
	var unsubscribe func()
	unsubscribe = events.Subscribe(func(Event) {
		callCounts[0]++
		unsubscribe()
	})
	events.Subscribe(func(Event) { callCounts[1]++ })
	events.emit(OverlayChanged{})
	events.emit(OverlayChanged{})
	if callCounts != [2]int{1, 2} {
		t.Errorf("call counts = %v, expected [1 2]", callCounts)
	}
}
