package app

import (
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.3/glfw"

	"terrace/app/ui"
	"terrace/render/geom"
	"terrace/workspace"
	"terrace/world"
)

// probeVariable is the environment variable that makes the test binary run the window, with a probe that serves a
// remoteWindow's requests.
const probeVariable = "TERRACE_TEST_PROBE"

func TestMain(m *testing.M) {
	if os.Getenv(probeVariable) == "" {
		m.Run()
		return
	}
	if err := runWindow("", startProbe); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// probeRequest requests a windowState, after an optional action. Mouse and key input is sent only through X11.
type probeRequest struct {
	Action   probeAction
	Argument string
}

type probeAction int

const (
	readState probeAction = iota
	awaitFrame
	resetWindow // Argument is the language
	openWorld   // Argument is the path
	setClipboard
	readClipboard
	readMenus
	startSlowTask
	injectFault // Argument is a key of injectedFaults
)

// windowState is a snapshot of the window, taken on the UI thread.
type windowState struct {
	WidgetTree
	WindowID uint32
	// Quit is the only field that is set when the Quit command closes the window.
	Quit bool
	// TaskRunning is true during a foreground task. WorkerIdle also accounts for background jobs.
	TaskRunning, WorkerIdle bool
	DialogCount             int
	// DialogCallers has the caller of Modal.Show for the top dialog, and then the last caller of Host.ShowFileBrowser.
	DialogCallers []sourceLine
	Clipboard     string
	// InputMethodEnabled is the last value passed to Host.SetInputMethodEnabled.
	InputMethodEnabled bool
	MenuItems          []menuItemState

	WorldOpen, IsModified, HasSelection, HasHighlights, ShowsGrid bool
	Tool                                                          string
	BrushRadius                                                   int
	Mode                                                          viewMode
	Camera                                                        geom.Camera
}

type sourceLine struct {
	File string
	Line int
}

type probe struct {
	window        *window
	responses     *gob.Encoder
	dialogCallers map[*ui.Modal][]sourceLine
	// workerIdle is cleared by resetWindow, and set when the worker has drained its queue.
	workerIdle         bool
	inputMethodEnabled bool
}

func startProbe(w *window) {
	const requestDescriptor, responseDescriptor = 3, 4
	p := &probe{window: w, responses: gob.NewEncoder(os.NewFile(responseDescriptor, "responses")), dialogCallers: map[*ui.Modal][]sourceLine{}}
	onDialogShown := w.OnDialogShown
	var browserCaller sourceLine
	w.OnDialogShown = func() {
		showCaller, _ := findCallerOf("(*Modal).Show")
		p.dialogCallers[w.TopDialog()] = []sourceLine{showCaller, browserCaller}
		onDialogShown()
	}
	w.Runner.Subscribe(func(workspace.Event) { // a file browser starts as a task
		if caller, isFound := findCallerOf("(*Host).ShowFileBrowser"); isFound {
			browserCaller = caller
		}
	})
	p.inputMethodEnabled = true // a new window has the input method enabled
	w.SetInputMethodEnabled = func(enabled bool) { p.inputMethodEnabled = enabled }
	stopEventLoop := w.stopEventLoop
	w.stopEventLoop = func() {
		p.sendResponse(windowState{Quit: true})
		stopEventLoop()
	}
	requests := gob.NewDecoder(os.NewFile(requestDescriptor, "requests"))
	go func() {
		for {
			var request probeRequest
			if requests.Decode(&request) != nil {
				os.Exit(1) // the parent process has exited
			}
			w.Runner.Post(func() { p.handleRequest(request) })
		}
	}()
}

// findCallerOf returns the innermost call of the function whose name ends in nameSuffix, in the current stack.
func findCallerOf(nameSuffix string) (caller sourceLine, isFound bool) {
	programCounters := make([]uintptr, 16)
	frames := runtime.CallersFrames(programCounters[:runtime.Callers(0, programCounters)])
	for hasMore := true; hasMore; {
		var frame runtime.Frame
		if frame, hasMore = frames.Next(); strings.HasSuffix(frame.Function, nameSuffix) {
			frame, _ = frames.Next()
			return sourceLine{frame.File, frame.Line}, true
		}
	}
	return sourceLine{}, false
}

func (p *probe) sendResponse(state windowState) {
	if p.responses != nil && p.responses.Encode(state) != nil {
		os.Exit(1) // the parent process has exited
	}
	if state.Quit {
		p.responses = nil
	}
}

func (p *probe) handleRequest(request probeRequest) {
	w := p.window
	if p.responses != nil {
		glfw.GetPrimaryMonitor().GetPos() // a round trip, after which the X server has sent all earlier events
		glfw.PollEvents()                 // Fyne's event loop would poll up to 17 ms later
	}
	if p.responses == nil {
		return // the window has closed
	}
	var state windowState
	switch request.Action {
	case readState:
	case awaitFrame:
		p.respondAfterFrame()
		return
	case resetWindow:
		p.resetWindowStep(request.Argument)
	case openWorld:
		w.openWorld(request.Argument)
	case setClipboard:
		fyne.CurrentApp().Clipboard().SetContent(request.Argument)
	case readClipboard:
		state.Clipboard = fyne.CurrentApp().Clipboard().Content()
	case readMenus:
		state.MenuItems = listMenuItems(w.fyneWindow.MainMenu())
	case startSlowTask:
		ui.RunTask(w.Host, "Slow task", waitForCancellation, func(bool) {}, nil)
		w.quit() // during a task, quit shows the progress dialog immediately
	case injectFault:
		injectedFaults[request.Argument](w)
	}
	p.sendResponse(p.takeSnapshot(state))
}

// respondAfterFrame responds after the next paint, in which Fyne lays out the widgets whose minimum size has
// changed.
func (p *probe) respondAfterFrame() {
	hasTicked := false
	animation := &fyne.Animation{Duration: time.Nanosecond, Tick: func(float32) {
		if !hasTicked {
			hasTicked = true
			p.window.Runner.Post(func() { p.handleRequest(probeRequest{}) })
		}
	}}
	animation.Start()
}

func waitForCancellation(ctx context.Context, _ world.Progress) (bool, error) {
	select {
	case <-ctx.Done():
	case <-time.After(5 * time.Second):
	}
	return false, ctx.Err()
}

func (p *probe) watchWorker() {
	p.workerIdle = false
	p.runAfterQueuedJobs(func() { p.workerIdle = true })
}

func (p *probe) runAfterQueuedJobs(action func()) {
	runner := p.window.Runner
	runner.Enqueue(func() { runner.Post(action) })
}

// resetWindowStep performs one step toward the start screen with default settings, using the window's own cancellation
// paths. The caller repeats it until no task, dialog or world remains.
func (p *probe) resetWindowStep(language string) {
	w := p.window
	w.Canvas.(interface{ DismissMenu() bool }).DismissMenu()
	switch {
	case w.Runner.CurrentTask() != nil:
		w.Runner.CurrentTask().Cancel()
	case w.IsMenuOpen():
		w.Canvas.Overlays().Remove(w.Canvas.Overlays().Top())
	case w.TopDialog() != nil:
		w.TopDialog().Dismiss()
	default:
		if w.editor != nil {
			w.setWorld(nil)
		}
		previousLanguage := w.settings.Language
		*w.settings = *newDefaultSettings()
		w.settings.Language = language
		if previousLanguage != language {
			w.setLanguage(language)
		}
		w.TypingGuard.Stop()
		clear(p.dialogCallers)
		p.runAfterQueuedJobs(func() { w.clipboard = workspace.Clipboard{} }) // completion callbacks of queued jobs may still use w.clipboard
		p.watchWorker()
	}
}

func (p *probe) takeSnapshot(state windowState) windowState {
	w := p.window
	w.fyneWindow.(driver.NativeWindow).RunNative(func(context any) {
		state.WindowID = uint32(context.(driver.X11WindowContext).WindowHandle)
	})
	state.WidgetTree = readWidgetTree(w.Canvas)
	state.TaskRunning = w.Runner.CurrentTask() != nil
	state.WorkerIdle = p.workerIdle
	state.DialogCount = reflect.ValueOf(w.Host).Elem().FieldByName("dialogs").Len()
	state.DialogCallers = p.dialogCallers[w.TopDialog()]
	state.InputMethodEnabled = p.inputMethodEnabled
	state.ShowsGrid = w.settings.ShowsGrid
	state.BrushRadius = w.settings.Tools.Radius
	if e := w.editor; e != nil {
		state.WorldOpen = true
		state.IsModified = strings.HasPrefix(w.fyneWindow.Title(), "*")
		state.HasSelection = e.session.Selection.IsActive()
		state.HasHighlights = !e.session.Highlights.Protected.Empty() || !e.session.Highlights.Warnings.Empty()
		state.Tool = e.controller.tool.ID
		state.Mode = e.views.mode
		state.Camera = e.views.view3D.Camera()
	}
	return state
}
