package workspace

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
)

// Event is a value of one of the event types declared below.
type Event any

type (
	// OverlayChanged is emitted when the highlights, a preview or a dragged shape change.
	OverlayChanged struct{}
	// WorldEdited is emitted after every change to the world.
	WorldEdited struct{}
	// SettingsChanged is emitted when the selection or a tool's settings change other than through their own
	// controls.
	SettingsChanged struct{}
	// SignPlaced is emitted after a click has placed a sign, which has no text yet.
	SignPlaced struct{ Pos voxel.BlockPos }
	// Notification is a message for the user.
	Notification struct {
		Headline message.Text
		Notes    []message.Text
		// Warnings reports losses and dangers. For an edit it is a subset of Notes.
		Warnings []message.Text
		// IsWarning is true if [Highlights.Warnings] marks changes that the user may want to undo.
		IsWarning bool
		// IsRejection is true for an edit that changed nothing. Notes then gives the reason.
		IsRejection bool
		// HasProtectedColumns is true if the edit skipped the columns of [Highlights.Protected].
		HasProtectedColumns bool
	}
	// Failure carries an error that must be displayed.
	Failure struct{ Err error }
	// TaskChanged is emitted when a task starts, progresses or ends.
	TaskChanged struct{}
)

// Events dispatches events to its listeners synchronously, on the UI thread.
type Events struct{ listeners []*func(Event) }

// Subscribe registers listener and returns a function that unregisters it.
func (e *Events) Subscribe(listener func(Event)) (unsubscribe func()) {
	e.listeners = append(e.listeners, &listener)
	return func() {
		e.listeners = slices.DeleteFunc(slices.Clone(e.listeners), func(other *func(Event)) bool { return other == &listener })
	}
}

func (e *Events) emit(event Event) {
	for _, listener := range e.listeners {
		(*listener)(event)
	}
}

// Notify emits a [Notification].
func (e *Events) Notify(headline message.Text, notes ...message.Text) {
	e.emit(Notification{Headline: headline, Notes: notes})
}

// warnAboutError emits a [Notification] for a background failure that puts the user's work at risk.
func (e *Events) warnAboutError(err error) {
	text := message.FromError(err)
	e.emit(Notification{Headline: text, Warnings: []message.Text{text}})
}
