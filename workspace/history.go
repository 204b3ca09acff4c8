package workspace

import "terrace/internal/message"

// History queues undo and redo steps behind the edits in progress.
type History struct {
	ws           *Workspace
	pendingCount int // queued steps that the worker has not finished
}

// UndoName returns the name of the edit that Undo reverts, or "" if there is none.
func (h *History) UndoName() string {
	if names, appliedCount := h.ws.World.History(); appliedCount > 0 {
		return names[appliedCount-1]
	}
	return ""
}

// RedoName returns the name of the edit that Redo reapplies, or "" if there is none.
func (h *History) RedoName() string {
	if names, appliedCount := h.ws.World.History(); appliedCount < len(names) {
		return names[appliedCount]
	}
	return ""
}

// CanUndo reports whether Undo has an effect. That includes pending edits that are not in the history yet.
func (h *History) CanUndo() bool {
	return h.UndoName() != "" || len(h.ws.Tools.strokes)+h.ws.Build.pendingCount > 0 || h.ws.Planner.Polyline().canUndo()
}

// CanRedo reports whether there is an undone edit, or a queued step that may produce one.
func (h *History) CanRedo() bool { return h.RedoName() != "" || h.pendingCount > 0 }

// Undo reverts the last change to the control points of a pending river or road, or else the last edit.
func (h *History) Undo() {
	if h.ws.Planner.Polyline().undoLastChange() {
		return
	}
	h.enqueueStep(func() message.Text { return h.applyStep(h.ws.World.Undo, "Undone: %s") })
}

// Redo reapplies the last undone edit.
func (h *History) Redo() {
	h.enqueueStep(func() message.Text { return h.applyStep(h.ws.World.Redo, "Redone: %s") })
}

// GoTo undoes or redoes edits until targetCount edits are applied. targetCount is clamped to the history's length.
func (h *History) GoTo(targetCount int) {
	h.enqueueStep(func() (headline message.Text) {
		names, appliedCount := h.ws.World.History()
		for ; appliedCount > max(targetCount, 0); appliedCount-- {
			headline = h.applyStep(h.ws.World.Undo, "Undone: %s")
		}
		for ; appliedCount < min(targetCount, len(names)); appliedCount++ {
			headline = h.applyStep(h.ws.World.Redo, "Redone: %s")
		}
		return headline
	})
}

func (h *History) applyStep(step func() (string, bool), format string) message.Text {
	if name, ok := step(); ok {
		return message.New(format, message.New(name))
	}
	return message.Text{}
}

// enqueueStep runs runStep on the worker. runStep returns the notification headline, which is empty if it changed
// nothing.
func (h *History) enqueueStep(runStep func() message.Text) {
	h.pendingCount++
	h.ws.Runner.enqueueEdit(func() {
		headline := runStep()
		h.ws.Runner.Post(func() {
			h.pendingCount--
			if !headline.IsEmpty() {
				h.ws.Highlights = Highlights{}
				h.ws.Paste.syncWithHistory()
				h.ws.Planner.syncWithHistory()
				h.ws.Notify(headline)
			}
			h.ws.MarkEdited()
		})
	})
}
