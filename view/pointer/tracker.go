// Package pointer implements the mouse state machine that the map and the 3D view share.
package pointer

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/view/keyboard"
)

// maxClickDistance is how far the pointer may move, in Fyne units, before a pending click becomes a camera drag.
const maxClickDistance = 4

// Gesture receives the movement of one button press, as targets of type T.
// It is terminated by exactly one call of End or Cancel.
type Gesture[T any] interface {
	Drag(to T)
	End()
	Cancel()
}

// Mode determines how a [Tracker] dispatches pointer movement. It is Hover whenever no button is down.
type Mode int

const (
	// Hover dispatches movement to OnHover. A gesture may be active.
	Hover Mode = iota
	// PendingClick is like Hover, but changes to CameraDrag once the pointer has moved maxClickDistance.
	// A release before that calls OnClick.
	PendingClick
	// CameraDrag dispatches movement to OnCameraDrag.
	CameraDrag
)

// Callbacks connect a [Tracker] to its widget. They are called on the UI thread.
type Callbacks[T any] struct {
	// OnPress returns the mode for a button press, and the gesture that it starts or nil.
	OnPress func(event *desktop.MouseEvent) (Mode, Gesture[T])
	// OnHover is called when the pointer moves outside of a camera drag, and when it leaves the widget.
	// It is responsible for calling Drag on the active gesture.
	OnHover func()
	// OnCameraDrag is called with each movement in mode CameraDrag.
	OnCameraDrag func(from, to fyne.Position)
	// OnClick is called for a release in mode PendingClick. A gesture that it returns is ended immediately.
	// It may be nil if OnPress never returns that mode.
	OnClick func(event *desktop.MouseEvent) Gesture[T]
	// IsClickSuppressed, if not nil, reports whether a pending click becomes a drag regardless of its distance.
	IsClickSuppressed func() bool
	// OnRelease, if not nil, is called after a MouseUp event has ended a press.
	OnRelease func()
}

// Tracker converts Fyne's mouse events to presses, gestures and camera drags. It tracks one button at a time.
// A widget embeds it to implement [desktop.Mouseable], [desktop.Hoverable] and [fyne.Draggable].
type Tracker[T any] struct {
	widget    fyne.CanvasObject
	callbacks Callbacks[T]

	position      fyne.Position
	pressPosition fyne.Position
	isInside      bool
	button        desktop.MouseButton // 0 if no button is down
	mode          Mode
	gesture       Gesture[T]
}

// NewTracker returns a tracker for the mouse events of widget.
func NewTracker[T any](widget fyne.CanvasObject, callbacks Callbacks[T]) *Tracker[T] {
	return &Tracker[T]{widget: widget, callbacks: callbacks}
}

// HasPointer reports whether the pointer is over the widget.
func (t *Tracker[T]) HasPointer() bool { return t.isInside }

// PointerPosition returns the last known position of the pointer, relative to the widget.
func (t *Tracker[T]) PointerPosition() fyne.Position { return t.position }

// PointerMode returns the mode of the current press.
func (t *Tracker[T]) PointerMode() Mode { return t.mode }

// ActiveGesture returns the gesture in progress, or nil.
func (t *Tracker[T]) ActiveGesture() Gesture[T] { return t.gesture }

// SuppressClick changes a pending click to a camera drag. It has no effect in other modes.
func (t *Tracker[T]) SuppressClick() {
	if t.mode == PendingClick {
		t.mode = CameraDrag
	}
}

// CancelGesture cancels the active gesture, and reports whether there was one. It does not reset the pressed
// button.
func (t *Tracker[T]) CancelGesture() bool {
	gesture := t.gesture
	t.gesture = nil
	if gesture != nil {
		gesture.Cancel()
	}
	return gesture != nil
}

// EndGesture ends the current press and its gesture, if any. It is idempotent, because Fyne reports a release as
// MouseUp, DragEnd, MouseOut or several of them, depending on the button and the position.
func (t *Tracker[T]) EndGesture() {
	gesture := t.gesture
	t.gesture, t.button, t.mode = nil, 0, Hover
	if gesture != nil {
		gesture.End()
	}
}

// MouseDown implements [desktop.Mouseable]. It ignores a second button while the first is down.
func (t *Tracker[T]) MouseDown(event *desktop.MouseEvent) {
	if t.button != 0 && t.button != event.Button {
		return
	}
	t.EndGesture() // the previous release of this button may have been lost
	keyboard.ClearFocus(t.widget, true)
	t.position, t.pressPosition = event.Position, event.Position
	t.isInside, t.button = true, event.Button
	t.mode, t.gesture = t.callbacks.OnPress(event)
}

// MouseUp implements [desktop.Mouseable].
func (t *Tracker[T]) MouseUp(event *desktop.MouseEvent) {
	if event.Button != t.button {
		return
	}
	t.movePointer(event.Position)
	if t.mode == PendingClick {
		t.gesture = t.callbacks.OnClick(event)
	}
	t.EndGesture()
	if t.callbacks.OnRelease != nil {
		t.callbacks.OnRelease()
	}
}

// Dragged implements [fyne.Draggable]. Fyne calls it for the left and middle buttons only.
func (t *Tracker[T]) Dragged(event *fyne.DragEvent) { t.movePointer(event.Position) }

// DragEnd implements [fyne.Draggable].
func (t *Tracker[T]) DragEnd() { t.EndGesture() }

// MouseIn implements [desktop.Hoverable].
func (t *Tracker[T]) MouseIn(event *desktop.MouseEvent) {
	keyboard.ClearFocus(t.widget, false)
	t.MouseMoved(event)
}

// MouseMoved implements [desktop.Hoverable]. An event with no button down ends a press whose release was lost.
func (t *Tracker[T]) MouseMoved(event *desktop.MouseEvent) {
	t.isInside = true
	if event.Button == 0 {
		t.EndGesture()
	}
	t.movePointer(event.Position)
}

// MouseOut implements [desktop.Hoverable].
func (t *Tracker[T]) MouseOut() {
	t.isInside = false
	t.EndGesture()
	t.callbacks.OnHover()
}

func (t *Tracker[T]) movePointer(position fyne.Position) {
	previousPosition := t.position
	t.position = position
	if t.mode == PendingClick && !t.canBeClick() {
		t.mode, previousPosition = CameraDrag, t.pressPosition
	}
	if t.mode == CameraDrag {
		t.callbacks.OnCameraDrag(previousPosition, position)
	} else {
		t.callbacks.OnHover()
	}
}

func (t *Tracker[T]) canBeClick() bool {
	if t.callbacks.IsClickSuppressed != nil && t.callbacks.IsClickSuppressed() {
		return false
	}
	return Distance(t.pressPosition, t.position) <= maxClickDistance
}

// Distance returns the Euclidean distance between a and b, in Fyne units.
func Distance(a, b fyne.Position) float64 { return math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y)) }
