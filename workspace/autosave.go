package workspace

import (
	"context"
	"errors"
	"time"

	"terrace/internal/message"
	"terrace/world"
)

const (
	// autosaveDelay is the debounce interval between the last edit and the autosave.
	autosaveDelay = time.Second
	// maxInterruptCount is the number of consecutive interruptions after which an autosave runs to completion
	// alongside the edits. Otherwise a large one would never finish while the user keeps working.
	maxInterruptCount = 3
)

// Autosaver writes unsaved edits to disk for crash recovery. It has its own goroutine, so no edit waits for it.
type Autosaver struct {
	ws    *Workspace
	timer *time.Timer
	// writeEdits is [world.Autosave.Write], except in tests.
	writeEdits func(context.Context) error
	// cancelWrite is nil unless a write is in progress.
	cancelWrite    context.CancelFunc
	interruptCount int // since the last completed write
	isStopped      bool
	// recoveryFailed is true if the autosave on disk could not be recovered. Close then keeps it.
	recoveryFailed bool
}

func (a *Autosaver) scheduleAutosave() {
	a.recoveryFailed = a.recoveryFailed && !a.ws.World.IsModified()
	if a.timer != nil {
		a.timer.Stop()
	}
	a.timer = a.ws.Runner.PostAfter(autosaveDelay, a.startWrite)
}

// startWrite begins an autosave, which the next edit interrupts to free the cores. The first autosave of a very
// large edit takes many seconds.
func (a *Autosaver) startWrite() {
	if a.isStopped {
		return
	}
	if a.cancelWrite != nil {
		a.scheduleAutosave()
		return
	}
	ctx := context.Background()
	if a.interruptCount < maxInterruptCount {
		ctx = a.ws.Runner.getBackgroundContext()
	}
	ctx, a.cancelWrite = context.WithCancel(ctx)
	go func() {
		err := a.writeEdits(ctx)
		a.ws.Runner.Post(func() { a.finishWrite(err) })
	}()
}

func (a *Autosaver) finishWrite(err error) {
	a.cancelWrite()
	a.cancelWrite = nil
	if errors.Is(err, context.Canceled) {
		a.interruptCount++
		a.scheduleAutosave()
		return
	}
	a.interruptCount = 0
	if err != nil {
		a.ws.warnAboutError(err)
	}
}

// stop cancels the current autosave, prevents further ones and reports whether the autosave file may be discarded.
func (a *Autosaver) stop() bool {
	a.isStopped = true
	if a.cancelWrite != nil {
		a.cancelWrite()
	}
	return !a.recoveryFailed
}

// runSilently runs work on the worker, and notifies the user only if it fails.
func (a *Autosaver) runSilently(work func() error) {
	a.ws.Runner.Enqueue(func() {
		if err := work(); err != nil {
			a.ws.Runner.Post(func() { a.ws.warnAboutError(err) })
		}
	})
}

// Discard deletes the autosave of an earlier session.
func (a *Autosaver) Discard() { a.runSilently(a.ws.World.Autosave().Discard) }

// Recover applies the autosave of an earlier session as one undo step.
func (a *Autosaver) Recover() {
	RunTask(a.ws.Runner, message.New("Recovering your edits"), func(context.Context, world.Progress) (world.CommitResult, error) {
		return a.ws.World.Autosave().Recover()
	}, func(result world.CommitResult) {
		a.ws.Notify(message.New("Your edits are back. They are not saved yet."), result.Notes...)
		a.ws.MarkEdited()
	}, func(err error) {
		a.recoveryFailed = true
		a.ws.Runner.reportError(err)
	})
}
