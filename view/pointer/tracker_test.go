package pointer

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

const (
	leftButton   = desktop.MouseButtonPrimary
	rightButton  = desktop.MouseButtonSecondary
	middleButton = desktop.MouseButtonTertiary
)

// recorder logs the callbacks of a tracker, and is also its gesture. The left button starts a gesture, the right
// one a pending click and the middle one a camera drag.
type recorder struct {
	*Tracker[int]
	t                 *testing.T
	calls             []string
	isClickSuppressed bool
}

func newRecorder(t *testing.T) *recorder {
	test.NewTempApp(t)
	r, view := &recorder{t: t}, widget.NewLabel("")
	test.NewTempWindow(t, view)
	r.Tracker = NewTracker(view, Callbacks[int]{
		OnPress: func(event *desktop.MouseEvent) (Mode, Gesture[int]) {
			r.recordCall("press")
			switch event.Button {
			case leftButton:
				return Hover, r
			case rightButton:
				return PendingClick, nil
			}
			return CameraDrag, nil
		},
		OnHover:      func() { r.recordCall(fmt.Sprintf("hover(%v)", r.PointerPosition().X)) },
		OnCameraDrag: func(from, to fyne.Position) { r.recordCall(fmt.Sprintf("camera(%v,%v)", from.X, to.X)) },
		OnClick: func(*desktop.MouseEvent) Gesture[int] {
			r.recordCall("click")
			return r
		},
		IsClickSuppressed: func() bool { return r.isClickSuppressed },
		OnRelease:         func() { r.recordCall("release") },
	})
	return r
}

func (r *recorder) recordCall(call string) { r.calls = append(r.calls, call) }
func (r *recorder) Drag(int)               { r.recordCall("drag") }
func (r *recorder) End()                   { r.recordCall("end") }
func (r *recorder) Cancel()                { r.recordCall("cancel") }

// checkCalls compares the calls since the previous check with expected, which is separated by spaces.
func (r *recorder) checkCalls(expected string) {
	r.t.Helper()
	if actual := strings.Join(r.calls, " "); actual != expected {
		r.t.Errorf("the calls are %q, expected %q", actual, expected)
	}
	r.calls = nil
}

func newMouseEvent(button desktop.MouseButton, x float32) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 0)}, Button: button}
}

func newDragEvent(x float32) *fyne.DragEvent {
	return &fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 0)}}
}

func TestGestureEndsOnceForRedundantReleaseEvents(t *testing.T) {
	r := newRecorder(t)
	r.MouseDown(newMouseEvent(leftButton, 10))
	r.Dragged(newDragEvent(20))
	r.checkCalls("press hover(20)")
	r.MouseUp(newMouseEvent(leftButton, 30))
	r.checkCalls("hover(30) end release")
	r.DragEnd()
	r.MouseUp(newMouseEvent(leftButton, 30))
	r.MouseOut()
	r.checkCalls("hover(30)")
}

func TestLostReleaseEndsGesture(t *testing.T) {
	for expected, sendEvent := range map[string]func(*recorder){
		"press end":           func(r *recorder) { r.DragEnd() },
		"press end hover(10)": func(r *recorder) { r.MouseOut() },
		"press end hover(20)": func(r *recorder) { r.MouseMoved(newMouseEvent(0, 20)) },
		"press end hover(30)": func(r *recorder) { r.MouseIn(newMouseEvent(0, 30)) },
		"press end press":     func(r *recorder) { r.MouseDown(newMouseEvent(leftButton, 10)) },
	} {
		r := newRecorder(t)
		r.MouseDown(newMouseEvent(leftButton, 10))
		sendEvent(r)
		r.checkCalls(expected)
	}
}

func TestSecondButtonIsIgnored(t *testing.T) {
	r := newRecorder(t)
	r.MouseDown(newMouseEvent(leftButton, 10))
	r.MouseDown(newMouseEvent(rightButton, 20))
	r.MouseUp(newMouseEvent(rightButton, 20))
	r.checkCalls("press")
	r.MouseUp(newMouseEvent(leftButton, 10))
	r.checkCalls("hover(10) end release")
}

func TestCanceledGestureIsNotEnded(t *testing.T) {
	r := newRecorder(t)
	r.MouseDown(newMouseEvent(leftButton, 10))
	if firstResult, secondResult := r.CancelGesture(), r.CancelGesture(); !firstResult || secondResult || r.ActiveGesture() != nil {
		t.Errorf("CancelGesture returned %t and %t, expected true and false", firstResult, secondResult)
	}
	r.MouseDown(newMouseEvent(rightButton, 10)) // the left button is still down
	r.MouseUp(newMouseEvent(leftButton, 20))
	r.checkCalls("press cancel hover(20) release")
}

func TestCameraDragReportsConsecutiveSegmentsUntilRelease(t *testing.T) {
	r := newRecorder(t)
	r.MouseDown(newMouseEvent(middleButton, 10))
	r.Dragged(newDragEvent(11))
	r.MouseUp(newMouseEvent(middleButton, 25))
	r.MouseMoved(newMouseEvent(0, 30))
	r.checkCalls("press camera(10,11) camera(11,25) release hover(30)")
}

func TestPendingClickToleratesMaxClickDistance(t *testing.T) {
	r := newRecorder(t)
	r.MouseDown(newMouseEvent(rightButton, 10))
	r.MouseUp(newMouseEvent(rightButton, 14))
	r.checkCalls("press hover(14) click end release")
}

func TestPendingClickBecomesDragFromPressPosition(t *testing.T) {
	r := newRecorder(t)
	r.MouseDown(newMouseEvent(rightButton, 10))
	r.MouseMoved(newMouseEvent(rightButton, 13))
	r.MouseMoved(newMouseEvent(rightButton, 15))
	r.MouseUp(newMouseEvent(rightButton, 10))
	r.checkCalls("press hover(13) camera(10,15) camera(15,10) release")
}

func TestSuppressedClickIsNotReported(t *testing.T) {
	for _, suppress := range []func(*recorder){(*recorder).SuppressClick, func(r *recorder) { r.isClickSuppressed = true }} {
		r := newRecorder(t)
		r.MouseDown(newMouseEvent(rightButton, 10))
		suppress(r)
		r.MouseUp(newMouseEvent(rightButton, 10))
		r.checkCalls("press camera(10,10) release")
	}
}

func TestSuppressClickDoesNotAffectHover(t *testing.T) {
	r := newRecorder(t)
	r.SuppressClick()
	r.MouseMoved(newMouseEvent(leftButton, 10))
	r.checkCalls("hover(10)")
}

func TestHasPointerFollowsEnterAndLeave(t *testing.T) {
	r := newRecorder(t)
	r.MouseIn(newMouseEvent(0, 10))
	hadPointerAfterEnter := r.HasPointer()
	r.MouseOut()
	if !hadPointerAfterEnter || r.HasPointer() {
		t.Errorf("HasPointer is %t after MouseIn and %t after MouseOut", hadPointerAfterEnter, r.HasPointer())
	}
}

func TestTextEntryLosesFocusOnPressButNotOnEnter(t *testing.T) {
	r, entry := newRecorder(t), widget.NewEntry()
	canvas := test.NewTempWindow(t, entry).Canvas()
	canvas.Focus(entry)
	r.MouseIn(newMouseEvent(0, 10))
	if canvas.Focused() == nil {
		t.Error("MouseIn unfocused the entry")
	}
	r.MouseDown(newMouseEvent(leftButton, 10))
	if canvas.Focused() != nil {
		t.Error("MouseDown left the entry focused")
	}
}
