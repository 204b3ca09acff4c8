package workspace

import (
	"context"
	"testing"

	"terrace/tools"
)

// startBlockedAutosave starts an autosave that ends only when release is called, and returns its context.
func (f *fixture) startBlockedAutosave() (ctx context.Context, release func()) {
	contexts, released := make(chan context.Context), make(chan struct{})
	f.Autosaver.timer.Stop()
	f.Autosaver.writeEdits = func(ctx context.Context) error {
		contexts <- ctx
		<-released
		return ctx.Err()
	}
	f.Autosaver.startWrite()
	return <-contexts, func() {
		close(released)
		f.waitUntil(func() bool { return f.Autosaver.cancelWrite == nil })
	}
}

func TestEditsInterruptAutosaveAndDoNotWaitForIt(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	applyStroke := func() { f.applyStroke("raise", newMapPointer(20, 20)) }
	applyStroke()
	for name, edit := range map[string]func(){"stroke": applyStroke, "undo": f.History.Undo} {
		ctx, release := f.startBlockedAutosave()
		changeCount := f.World.ChangeCount()
		edit()
		f.waitForIdle()
		if f.World.ChangeCount() == changeCount || ctx.Err() == nil {
			t.Errorf("%s: change count = %d, autosave error = %v; expected more than %d and a cancellation", name, f.World.ChangeCount(), ctx.Err(), changeCount)
		}
		f.Autosaver.timer.Stop()
		release()
		if !f.Autosaver.timer.Stop() {
			t.Errorf("%s: the interrupted autosave is not scheduled again", name)
		}
	}
}

func TestRepeatedlyInterruptedAutosaveRunsToCompletion(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.MarkEdited()
	for attempt := range maxInterruptCount + 2 {
		ctx, release := f.startBlockedAutosave()
		f.History.Undo()
		f.waitForIdle()
		if isInterrupted, expected := ctx.Err() != nil, attempt != maxInterruptCount; isInterrupted != expected {
			t.Errorf("attempt %d: isInterrupted = %t, expected %t", attempt, isInterrupted, expected)
		}
		release()
	}
}
