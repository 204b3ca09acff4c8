package app

import (
	"testing"

	"fyne.io/fyne/v2/test"
)

func TestRemoveStopHookLeavesNoStopEvent(t *testing.T) {
	lifecycle := test.NewTempApp(t).Lifecycle()
	hooks, hasHooks := lifecycle.(interface {
		SetOnStoppedHookExecuted(func())
		OnStopped() func()
	})
	if !hasHooks {
		t.Fatal("Fyne's lifecycle has changed: check whether removeStopHook is still needed")
	}
	hooks.SetOnStoppedHookExecuted(func() {})
	removeStopHook(lifecycle)
	if hooks.OnStopped() != nil {
		t.Error("Fyne would still queue an event when it stops")
	}
}
