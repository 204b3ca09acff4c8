package world

import (
	"slices"

	"terrace/analysis/provenance"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// The history drops its oldest steps beyond any of these limits, but never the newest one.
const (
	maxHistorySteps = 200
	// A changed chunk uses about 12 KB of disk and 2.5 KB of memory.
	maxHistoryChunks = 1 << 17
	// maxHistoryProjectBytes counts compressed project files.
	maxHistoryProjectBytes = 256 << 20
)

// undoStep is one committed transaction.
type undoStep struct {
	name                        string
	chunks                      []workset.Change
	projectBefore, projectAfter *project.CompressedDocument // nil if the project is unchanged
	recordsBefore, recordsAfter []provenance.Entry
}

// invert returns the step that undoes s.
func (s undoStep) invert() undoStep {
	inverse := undoStep{name: "Undo " + s.name, projectBefore: s.projectAfter, projectAfter: s.projectBefore, recordsBefore: s.recordsAfter, recordsAfter: s.recordsBefore}
	for _, change := range s.chunks {
		inverse.chunks = append(inverse.chunks, workset.Change{Pos: change.Pos, Before: change.After, After: change.Before})
	}
	return inverse
}

// history is the undo stack.
type history struct {
	steps        []undoStep
	appliedCount int      // steps[appliedCount:] have been undone
	unsavedNames []string // the distinct names of the steps applied since the last save
}

// push replaces the undone steps with s.
func (h *history) push(s undoStep) {
	h.steps = append(slices.Delete(h.steps, h.appliedCount, len(h.steps)), s)
	chunkCount, projectBytes := len(s.chunks), s.projectBefore.Size()
	for i, olderStep := range slices.Backward(h.steps[:len(h.steps)-1]) {
		chunkCount += len(olderStep.chunks)
		projectBytes += olderStep.projectBefore.Size()
		if chunkCount > maxHistoryChunks || projectBytes > maxHistoryProjectBytes || len(h.steps)-i > maxHistorySteps {
			h.steps = slices.Delete(h.steps, 0, i+1)
			break
		}
	}
	h.appliedCount = len(h.steps)
}

// History returns the names of the undo steps, oldest first. The first appliedCount of them are in effect.
func (w *World) History() (names []string, appliedCount int) {
	w.mu.RLock()
	defer w.mu.RUnlock()
	for _, s := range w.history.steps {
		names = append(names, s.name)
	}
	return names, w.history.appliedCount
}

// Undo reverts the last applied step, saved or not, and returns its name. It returns false if there is none.
func (w *World) Undo() (string, bool) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	if w.history.appliedCount == 0 {
		return "", false
	}
	s := w.history.steps[w.history.appliedCount-1]
	w.applyStep(s.invert(), func(h *history) { h.appliedCount-- })
	return s.name, true
}

// Redo applies the last undone step and returns its name. It returns false if there is none.
func (w *World) Redo() (string, bool) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	if w.history.appliedCount == len(w.history.steps) {
		return "", false
	}
	s := w.history.steps[w.history.appliedCount]
	w.applyStep(s, func(h *history) { h.appliedCount++ })
	return s.name, true
}

// applyStep applies s and calls updateHistory in one critical section, and then notifies the listener.
func (w *World) applyStep(s undoStep, updateHistory func(*history)) {
	isDirty := w.overlay.computeDirtyFlags(s.chunks)
	w.indexes.invalidate(s)
	doc := w.project
	if s.projectAfter != nil {
		doc = s.projectAfter.Decompress()
	}
	w.mu.Lock()
	positions := w.overlay.applyChanges(s.chunks, isDirty)
	w.project = doc
	for _, entry := range s.recordsAfter {
		w.provenance.SetRecord(entry.Pos, entry.Record)
	}
	updateHistory(&w.history)
	if !slices.Contains(w.history.unsavedNames, s.name) {
		w.history.unsavedNames = append(w.history.unsavedNames, s.name)
	}
	w.mu.Unlock()
	w.notifyChange(positions)
}

// resetToSaved makes the saved project current, and clears the history.
func (w *World) resetToSaved() {
	w.indexes.Clear()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.project, w.history = w.files.Project(), history{}
}
