// Package workspace is the editing session, independent of the GUI toolkit: the worker and its tasks, strokes, the
// selection, the clipboard, autosave and events.
//
// Its types must be used on the UI thread unless a method states otherwise. Every edit, save and close of a world
// runs serially on the [Runner]'s worker goroutine.
package workspace

import (
	"context"
	"errors"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/world"
)

// Workspace is an open world and the controllers that edit it.
type Workspace struct {
	Events
	World  *world.World
	Runner *Runner
	// Environment holds the ground height at the player's position, from which default heights derive.
	Environment spec.Environment
	// ShowPredicted is true while the views display predicted chunks. Copying and counting then include them.
	ShowPredicted bool

	Selection  *Selection
	Highlights Highlights
	Tools      *Toolbox
	Hotbar     *Hotbar
	Build      *BuildController
	Paste      *PasteController
	Scatter    *ScatterController
	Creatures  *CreatureController
	Circuits   *CircuitController
	Planner    *Planner
	Protection *ProtectionController
	History    *History
	Autosaver  *Autosaver
	// CopiedStacks is the clipboard of the inventory dialog. It is nil until the first copy.
	CopiedStacks []voxel.Stack

	// isCaveatReported is set once the user has been told how created chunks differ from the game's.
	isCaveatReported bool
	// editCount is incremented by MarkEdited.
	editCount  int
	watchersMu sync.Mutex
	watchers   []func([]voxel.ChunkPos)
}

// Highlights are the column sets that the views overlay in addition to the selection.
type Highlights struct {
	// Protected holds the columns that the last edit skipped because they contain builds.
	Protected tools.Selection
	// Warnings holds the columns where the last edit had destructive side effects or extended far beyond its
	// target.
	Warnings tools.Selection
	// Affected holds the columns that a click at the pointer would change.
	Affected tools.Selection
}

// New returns a workspace that owns environment.World. environment is from [ReadEnvironment]. preferences and
// clipboard are shared with later workspaces.
func New(environment spec.Environment, runner *Runner, preferences *Preferences, clipboard *Clipboard) *Workspace {
	w := environment.World
	ws := &Workspace{World: w, Runner: runner, Environment: environment, ShowPredicted: true}
	ws.Selection = &Selection{ws: ws}
	ws.Tools = newToolbox(ws, preferences)
	ws.Hotbar = newHotbar(w.Catalogue(), preferences)
	ws.Build = newBuildController(ws)
	ws.Paste = &PasteController{ws: ws, clipboard: clipboard, seating: newSeatingPreviewer(), Protect: true, Repetition: Repetition{CopyCount: 1, Direction: voxel.BlockPos{X: 1}}}
	ws.Scatter = &ScatterController{ws: ws, Spacing: 6, RandomRotation: true, FillsSelection: true, CopyCount: 5}
	ws.Planner = &Planner{ws: ws, polylines: map[*spec.Tool]*Polyline{}}
	ws.Protection = &ProtectionController{ws: ws}
	ws.Creatures = &CreatureController{ws: ws, Kind: creatures.Lookup("Cow_Brown"), Count: 1}
	ws.Circuits = &CircuitController{ws: ws}
	ws.History = &History{ws: ws}
	ws.Autosaver = &Autosaver{ws: ws, writeEdits: w.Autosave().Write}
	return ws
}

// FindHomePosition returns the position of the first player, or else of the first spawn point, or else of a saved
// chunk, or else the origin.
func FindHomePosition(w *world.World) voxel.BlockPos {
	info := w.Info()
	if positions := slices.Concat(info.Players, info.Spawns); len(positions) > 0 {
		return positions[0].Cell()
	}
	homePos := voxel.BlockPos{Y: info.Terrain.SeaLevel() + 1}
	if chunks := w.Chunks(); len(chunks) > 0 {
		return chunks[len(chunks)/2].Area().Center().At(homePos.Y)
	}
	return homePos
}

// ReadEnvironment returns the argument for [New]. It reads terrain, so call it on the worker.
func ReadEnvironment(w *world.World) spec.Environment {
	w.Prediction() // the first call reads chunks, and later ones are made on the UI thread
	homePos := FindHomePosition(w)
	if sample, err := sampleColumn(w, Pointer{Column: homePos.Column()}); err == nil && sample.GroundY >= 0 {
		return spec.Environment{World: w, GroundY: sample.GroundY}
	}
	return spec.Environment{World: w, GroundY: homePos.Y - 1}
}

// WatchChunks registers watcher, which is called on the worker with the chunks that an edit in progress has
// changed. Any number of watchers may be registered.
func (ws *Workspace) WatchChunks(watcher func([]voxel.ChunkPos)) {
	ws.watchersMu.Lock()
	defer ws.watchersMu.Unlock()
	ws.watchers = append(ws.watchers, watcher)
	watchers := slices.Clone(ws.watchers)
	ws.World.OnChange(func(chunks []voxel.ChunkPos) {
		for _, watcher := range watchers {
			watcher(chunks)
		}
	})
}

// VisibleTerrain returns the chunk source that the views display.
func (ws *Workspace) VisibleTerrain() tools.Source {
	if ws.ShowPredicted && ws.World.Prediction().Generator != nil {
		return ws.World.PredictedView()
	}
	return ws.World
}

// SetHighlights replaces the highlights and emits [OverlayChanged].
func (ws *Workspace) SetHighlights(highlights Highlights) {
	ws.Highlights = highlights
	ws.emit(OverlayChanged{})
}

// RunEdit runs edit as a cancelable task and reports its result.
func (ws *Workspace) RunEdit(title message.Text, edit Work[tools.Result]) {
	RunTask(ws.Runner, title, edit, ws.reportEdit, nil)
}

// reportEdit is reportResult for an edit of an area.
func (ws *Workspace) reportEdit(result tools.Result) {
	ws.reportResult(result, message.New("The land there is like that already."))
}

// reportResult updates the highlights and emits a notification for result. It adds noChangeHint if result has
// neither changes nor notes.
func (ws *Workspace) reportResult(result tools.Result, noChangeHint message.Text) {
	ws.Highlights = Highlights{Protected: result.Protected, Warnings: result.WarningColumns}
	hasChanges := result.ChunkCount > 0 || result.Stats.IsProjectChanged
	notification := Notification{
		Headline: result.Summary(), Notes: result.Notes(), IsWarning: !result.WarningColumns.Empty(), IsRejection: !hasChanges,
		HasProtectedColumns: !result.Protected.Empty(),
	}
	switch {
	case notification.IsWarning:
		notification.Warnings = result.Warnings
	case !hasChanges && !result.Protected.Empty():
		notification.Notes = append(notification.Notes, message.New("To change that too, untick Protect builds."))
	case !hasChanges && len(notification.Notes) == 0 && !noChangeHint.IsEmpty():
		notification.Notes = append(notification.Notes, noChangeHint)
	}
	if caveat := ws.World.Prediction().Caveat(); result.CreatedChunkCount > 0 && !caveat.IsEmpty() && !ws.isCaveatReported {
		ws.isCaveatReported = true
		notification.Notes = slices.Insert(notification.Notes, 0, message.New("The game had not saved some of this land, so Terrace made it."), caveat)
	}
	if hasChanges {
		ws.invalidateHistorySteps()
	}
	ws.MarkEdited() // first, because listeners discard the previous edit's warning at WorldEdited
	ws.emit(notification)
}

// invalidateHistorySteps must be called after a new edit, which may reuse the step numbers of undone edits.
func (ws *Workspace) invalidateHistorySteps() {
	ws.Paste.invalidateUndoneMove()
	ws.Planner.lastAppliedPlan = appliedPlan{}
}

// RunProjectEdit runs editProject, which must not modify terrain, as a task. On success it calls onDone, which may
// be nil, and emits headline if the project changed.
func (ws *Workspace) RunProjectEdit(headline message.Text, editProject func() (world.CommitResult, error), onDone func()) {
	RunTask(ws.Runner, message.New("Finishing the last edit"), func(context.Context, world.Progress) (world.CommitResult, error) {
		return editProject()
	}, func(result world.CommitResult) {
		if onDone != nil {
			onDone()
		}
		ws.reportProjectEdit(headline, result)
	}, nil)
}

// reportProjectEdit emits the events for result if it has changed the project, and reports whether it has.
func (ws *Workspace) reportProjectEdit(headline message.Text, result world.CommitResult) bool {
	if result.Stats.IsProjectChanged {
		ws.Highlights = Highlights{}
		ws.invalidateHistorySteps()
		ws.Notify(headline, result.Notes...)
		ws.MarkEdited()
	}
	return result.Stats.IsProjectChanged
}

// MarkEdited schedules an autosave and emits [WorldEdited]. Callers that modify the world directly must call it.
func (ws *Workspace) MarkEdited() {
	ws.editCount++
	ws.Creatures.Selected = nil
	ws.Autosaver.scheduleAutosave()
	ws.emit(WorldEdited{})
}

// RunWhenIdle calls onIdle after the queued work has finished. isModified is true if the world has unsaved edits.
func (ws *Workspace) RunWhenIdle(onIdle func(isModified bool)) {
	RunTask(ws.Runner, message.New("Finishing the last edit"), func(context.Context, world.Progress) (bool, error) {
		return ws.World.IsModified(), nil
	}, onIdle, nil)
}

// cancelPendingWork cancels all previews, and the strokes that are not released.
func (ws *Workspace) cancelPendingWork() {
	ws.Tools.cancelPendingWork()
	ws.Planner.scheduler.cancel()
	ws.Protection.scheduler.cancel()
	ws.Circuits.Update(false)
	ws.Paste.seating.cancel()
}

// Close queues releaseResources on the worker, followed by closing the world. Unsaved edits are discarded.
func (ws *Workspace) Close(releaseResources func()) {
	ws.cancelPendingWork()
	discardsAutosave := ws.Autosaver.stop()
	ws.Runner.Enqueue(func() {
		releaseResources()
		var err error
		if discardsAutosave {
			err = ws.World.Autosave().Discard()
		}
		if err = errors.Join(err, ws.World.Close()); err != nil {
			ws.Runner.Post(func() { ws.Runner.reportError(err) })
		}
	})
}

// Shutdown closes the workspace when the program must exit without prompting. It stops the runner, calls
// releaseResources, and writes the unsaved edits to the autosave for recovery.
func (ws *Workspace) Shutdown(releaseResources func()) error {
	ws.Runner.DetachUI()
	ws.cancelPendingWork()
	ws.Autosaver.stop()
	ws.Runner.Shutdown()
	releaseResources()
	return errors.Join(ws.World.Autosave().Write(context.Background()), ws.World.Close())
}
