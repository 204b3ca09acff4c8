package app

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"terrace/app/panels"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/workspace"
)

var benchmarkWorldPath = flag.String("world", "", "the `path` of the world that BenchmarkWindowActions opens and may overwrite")

// actionTimer runs the window on Fyne's in-memory driver. The benchmark's goroutine is the UI thread.
type actionTimer struct {
	*window
	callbacks chan func()
}

// postingApp sends the functions that are passed to fyne.Do to callbacks. The in-memory driver would run them on the
// caller's goroutine.
type postingApp struct {
	fyne.App
	callbacks chan func()
}

type postingDriver struct {
	fyne.Driver
	callbacks chan func()
}

func (a postingApp) Driver() fyne.Driver                   { return postingDriver{a.App.Driver(), a.callbacks} }
func (d postingDriver) DoFromGoroutine(run func(), _ bool) { d.callbacks <- run }

// measureAction prints the longest uninterrupted use of the UI thread by action and the callbacks that follow it, and
// the time of the last of them.
func (a actionTimer) measureAction(label string, action func()) {
	const quietPeriod = 150 * time.Millisecond // longer than the debounce delay of each preview
	var maxBlockDuration, totalDuration time.Duration
	start := time.Now()
	runCallback := func(callback func()) {
		callbackStart := time.Now()
		callback()
		maxBlockDuration = max(maxBlockDuration, time.Since(callbackStart))
	}
	runCallback(action)
	totalDuration = time.Since(start)
	for isIdle := false; !isIdle; {
		select {
		case callback := <-a.callbacks:
			runCallback(callback)
			totalDuration = time.Since(start)
		case <-time.After(quietPeriod):
			drained := make(chan struct{})
			a.Runner.Enqueue(func() { close(drained) })
			<-drained
			isIdle = len(a.callbacks) == 0
		}
	}
	fmt.Printf("%8.1f ms on the UI thread %8.1f ms in all   %s\n", maxBlockDuration.Seconds()*1000, totalDuration.Seconds()*1000, label)
	for a.TopDialog() != nil {
		a.TopDialog().Dismiss()
	}
}

// measureCommands runs each command of the menus with area selected, except those that replace the world.
func (a actionTimer) measureCommands(area tools.Selection) {
	skippedLabels := []string{"Quit", "Close world", "Open the demo world", "Take the tour", "Español", "Português", "Русский", "简体中文", "Like the system"}
	for _, c := range a.menus.commands {
		if c.action != nil && !slices.Contains(skippedLabels, c.item.Label) {
			a.editor.session.Selection.Set(area)
			a.measureAction(c.item.Label, c.execute)
		}
	}
}

// measureSelectionMethods drags each selection method along the diagonal of area.
func (a actionTimer) measureSelectionMethods(area voxel.Area) {
	const stepCount = 50
	session := a.editor.session
	for _, method := range []workspace.SelectionMethod{workspace.SelectRectangle, workspace.SelectLasso, workspace.SelectBrush} {
		a.measureAction(fmt.Sprintf("Selection method %s, %d drag events", method, stepCount), func() {
			gesture := session.Selection.Start(workspace.Pointer{Column: area.Min}, method, workspace.CombineReplace, session.Tools.Brush(nil))
			for i := range stepCount {
				a.callbacks <- func() {
					gesture.Drag(workspace.Pointer{Column: area.Min.Add(area.Width*i/stepCount, area.Depth*i*i/stepCount/stepCount)})
				}
			}
			a.callbacks <- gesture.End
		})
	}
}

// BenchmarkWindowActions prints the duration of each action of the window, without painting:
//
//	go test ./app -run '^$' -bench WindowActions -benchtime 1x -world COPY_OF_A_WORLD
func BenchmarkWindowActions(b *testing.B) {
	if *benchmarkWorldPath == "" {
		b.Skip("needs -world")
	}
	worldtest.SetTempHome(b)
	application := test.NewTempApp(b)
	a := actionTimer{callbacks: make(chan func(), 1<<14)}
	fyne.SetCurrentApp(postingApp{application, a.callbacks})
	a.window = newWindow(application, application.NewWindow(appName), func(callback func()) { a.callbacks <- callback })
	a.measureAction("Open", func() { a.openWorld(*benchmarkWorldPath) })
	if a.editor == nil {
		b.Fatalf("cannot open %s", *benchmarkWorldPath)
	}
	session := a.editor.session
	home := workspace.FindHomePosition(session.World).Column()
	area := voxel.NewArea(home, home).Expand(128)
	selection, _ := tools.SelectArea(area) // area is within the size limit
	a.measureSelectionMethods(area)
	session.Selection.Set(selection)
	a.measureAction("Raise, applied to 257 × 257 blocks", func() { session.Tools.Apply(spec.All()[1]) })
	a.measureAction("Undo", session.History.Undo)
	a.measureAction("Redo", session.History.Redo)
	a.measureAction("Creatures tool", func() { a.editor.controller.selectTool(panels.CreatureTool) })
	a.measureAction("Add a creature", session.Creatures.StartAdd(workspace.Pointer{Column: home}).End)
	a.measureAction("Hover over creatures", func() { a.editor.router.handleMapHover(&home) })
	a.measureAction("Pan over creatures", func() { a.editor.views.mapView.Pan(0.01, 0) })
	a.measureCommands(selection)
	if err := a.shutDown(); err != nil {
		b.Fatal(err)
	}
}
