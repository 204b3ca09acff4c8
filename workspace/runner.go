package workspace

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"terrace/internal/message"
	"terrace/world"
)

// Runner runs work on a worker goroutine and delivers the results on the UI thread. One Runner serves all the
// worlds that a front end opens.
type Runner struct {
	Events
	post       func(func())
	worker     *worker
	isDetached atomic.Bool
	// tasks is in queue order, so tasks[0] is the task that blocks the others.
	tasks []*Task
	// createdTaskCount is the sequence number of the newest task.
	createdTaskCount int
	// backgroundCtx is canceled by the next [Runner.enqueueEdit]. [Runner.getBackgroundContext] creates it lazily.
	backgroundCtx    context.Context
	cancelBackground context.CancelFunc
}

// NewRunner starts the worker. post must schedule its argument on the UI thread.
func NewRunner(post func(func())) *Runner { return &Runner{post: post, worker: newWorker()} }

// Post runs callback on the UI thread. It may be called from any goroutine.
func (r *Runner) Post(callback func()) {
	if r.isDetached.Load() {
		return
	}
	r.post(func() {
		if !r.isDetached.Load() {
			callback()
		}
	})
}

// PostAfter calls [Runner.Post] with callback after delay.
func (r *Runner) PostAfter(delay time.Duration, callback func()) *time.Timer {
	return time.AfterFunc(delay, func() { r.Post(callback) })
}

// Enqueue appends job to the worker's queue.
func (r *Runner) Enqueue(job func()) { r.worker.enqueue(job) }

// DetachUI discards all pending and future posted callbacks, so that a closing UI is never called. It may be
// called from any goroutine.
func (r *Runner) DetachUI() { r.isDetached.Store(true) }

// Shutdown detaches the UI, cancels all tasks except released strokes, and waits for the worker to exit.
func (r *Runner) Shutdown() {
	r.DetachUI()
	for _, t := range r.tasks {
		if !t.finishesEdit {
			t.Cancel()
		}
	}
	r.worker.shutdown()
}

// Task is queued work with a progress indicator and a cancel function.
type Task struct {
	Title  message.Text
	Cancel context.CancelFunc

	// finishesEdit is true for a released stroke. Shutdown does not cancel it.
	finishesEdit    bool
	sequenceNumber  int
	permille        atomic.Int64
	isUpdatePending atomic.Bool
}

// Fraction returns the progress, from 0 to 1.
func (t *Task) Fraction() float64 { return float64(t.permille.Load()) / 1000 }

// CurrentTask returns the oldest unfinished task, or nil.
func (r *Runner) CurrentTask() *Task {
	if len(r.tasks) == 0 {
		return nil
	}
	return r.tasks[0]
}

// newTask must be called when the work is queued, to fix its sequence number. addTask may be called later.
func (r *Runner) newTask(title message.Text, cancel context.CancelFunc) *Task {
	r.createdTaskCount++
	return &Task{Title: title, Cancel: cancel, sequenceNumber: r.createdTaskCount}
}

func (r *Runner) addTask(t *Task) {
	if slices.Contains(r.tasks, t) { // a stroke's End may be called twice
		return
	}
	r.tasks = append(r.tasks, t)
	slices.SortFunc(r.tasks, func(a, b *Task) int { return a.sequenceNumber - b.sequenceNumber })
	r.emit(TaskChanged{})
}

func (r *Runner) removeTask(t *Task) {
	if i := slices.Index(r.tasks, t); i >= 0 {
		r.tasks = slices.Delete(r.tasks, i, i+1)
		r.emit(TaskChanged{})
	}
}

// newProgressFunc returns a callback that updates t. It coalesces updates, so it may be called at any rate.
func (r *Runner) newProgressFunc(t *Task) world.Progress {
	return func(done, total int) {
		permille := int64(done) * 1000 / int64(max(total, 1))
		if t.permille.Swap(permille) == permille || !t.isUpdatePending.CompareAndSwap(false, true) {
			return
		}
		r.Post(func() {
			t.isUpdatePending.Store(false)
			r.emit(TaskChanged{})
		})
	}
}

// reportError emits a notification if err is a cancellation, and a [Failure] otherwise.
func (r *Runner) reportError(err error) {
	if errors.Is(err, context.Canceled) {
		r.Notify(message.New("Stopped. Nothing was changed."))
		return
	}
	r.emit(Failure{err})
}

// getBackgroundContext returns the context for work that must yield to the user's next action.
func (r *Runner) getBackgroundContext() context.Context {
	if r.backgroundCtx == nil {
		r.backgroundCtx, r.cancelBackground = context.WithCancel(context.Background())
	}
	return r.backgroundCtx
}

// enqueueEdit is [Runner.Enqueue] for a job that the user waits for. It interrupts the previews and the autosave.
func (r *Runner) enqueueEdit(job func()) {
	if r.backgroundCtx != nil {
		r.cancelBackground()
		r.backgroundCtx = nil
	}
	r.Enqueue(job)
}

// EnqueuePreview runs compute on the worker, and then the function that it returns on the UI thread, unless ctx is
// canceled. An edit interrupts compute, which then runs again after that edit.
func (r *Runner) EnqueuePreview(ctx context.Context, compute func(context.Context) (showResult func())) {
	attemptCtx, cancel := context.WithCancel(r.getBackgroundContext())
	r.Enqueue(func() {
		defer cancel()
		defer context.AfterFunc(ctx, cancel)()
		var showResult func()
		if ctx.Err() == nil && attemptCtx.Err() == nil {
			showResult = compute(attemptCtx)
		}
		isInterrupted := attemptCtx.Err() != nil
		r.Post(func() {
			switch {
			case ctx.Err() != nil:
			case isInterrupted:
				r.EnqueuePreview(ctx, compute)
			default:
				showResult()
			}
		})
	})
}

// Work is the function that a task runs on the worker.
type Work[T any] = func(context.Context, world.Progress) (T, error)

// RunTask runs work on the worker and then calls onDone with its result on the UI thread. If work fails it calls
// onError instead. A cancellation, or any error if onError is nil, is reported as an event.
func RunTask[T any](r *Runner, title message.Text, work Work[T], onDone func(T), onError func(error)) {
	ctx, cancel := context.WithCancel(context.Background())
	t := r.newTask(title, cancel)
	r.addTask(t)
	r.enqueueEdit(func() {
		result, err := work(ctx, r.newProgressFunc(t))
		cancel()
		r.Post(func() {
			r.removeTask(t)
			switch {
			case err == nil:
				onDone(result)
			case onError != nil && !errors.Is(err, context.Canceled):
				onError(err)
			default:
				r.reportError(err)
			}
			r.emit(OverlayChanged{})
		})
	})
}
