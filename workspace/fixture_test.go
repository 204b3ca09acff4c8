package workspace

import (
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// fixture is a workspace whose UI thread is the test goroutine.
type fixture struct {
	*Workspace
	t               *testing.T
	postedCallbacks chan func()
	notification    Notification // the most recent notification
}

// newFixture creates a world that stores columns 0,0 to 63,63, with its ground at y=80.
func newFixture(t *testing.T, landscape tools.TerrainKind) *fixture {
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: voxel.Version24, TerrainKind: landscape, Area: newArea(0, 0, 63, 63), Ground: voxel.Grass, Level: 80, Climate: voxel.NewClimate(12, 12),
	}, nil)
	worldtest.Must(t, err)
	return newFixtureForWorld(t, w, new(DefaultPreferences()), new(Clipboard))
}

func newFixtureForWorld(t *testing.T, w *world.World, preferences *Preferences, clipboard *Clipboard) *fixture {
	f := &fixture{t: t, postedCallbacks: make(chan func(), 4096)}
	runner := NewRunner(func(callback func()) { f.postedCallbacks <- callback })
	f.Workspace = New(ReadEnvironment(w), runner, preferences, clipboard)
	recordEvent := func(event Event) {
		switch event := event.(type) {
		case Notification:
			f.notification = event
		case Failure:
			f.notification = Notification{Headline: message.FromError(event.Err)}
		}
	}
	runner.Subscribe(recordEvent)
	f.Subscribe(recordEvent)
	f.Tools.Radius = 4
	t.Cleanup(func() {
		if !runner.isDetached.Load() {
			worldtest.Must(t, f.Shutdown(func() {}))
		}
	})
	return f
}

// waitUntil runs posted callbacks until condition returns true.
func (f *fixture) waitUntil(condition func() bool) {
	for !condition() {
		(<-f.postedCallbacks)()
	}
}

// waitForIdle drains the worker queue and the UI queue four times, so that jobs queued by completion callbacks
// also finish.
func (f *fixture) waitForIdle() {
	for range 4 {
		isIdle := false
		f.Runner.Enqueue(func() { f.Runner.Post(func() { isIdle = true }) })
		f.waitUntil(func() bool { return isIdle })
	}
}

func newArea(x1, z1, x2, z2 int) voxel.Area {
	return voxel.NewArea(voxel.ColumnPos{X: x1, Z: z1}, voxel.ColumnPos{X: x2, Z: z2})
}

func newMapPointer(x, z int) Pointer { return Pointer{Column: voxel.ColumnPos{X: x, Z: z}} }

func (f *fixture) completeGesture(g Gesture, path ...Pointer) {
	for _, p := range path {
		g.Drag(p)
	}
	g.End()
	f.waitForIdle()
}

func (f *fixture) applyStroke(id string, path ...Pointer) {
	f.completeGesture(f.Tools.Start(findTool(id), path[0], false), path...)
}

func (f *fixture) getValues(id string) spec.Values { return f.Tools.Values(findTool(id)) }

func (f *fixture) selectArea(area voxel.Area) {
	selection, _ := tools.SelectArea(area)
	f.Selection.Set(selection)
}

// applyOperation edits the world directly, bypassing the workspace, to set up a test.
func (f *fixture) applyOperation(op tools.Operation, area voxel.Area) {
	selection, _ := tools.SelectArea(area)
	_, err := tools.Apply(f.t.Context(), f.World, op, selection, tools.Options{})
	worldtest.Must(f.t, err)
}

func (f *fixture) setCell(cell voxel.Cell, pos voxel.BlockPos) {
	f.applyOperation(tools.Fill{Block: voxel.NewMix(cell), Heights: tools.Range{Low: pos.Y, High: pos.Y}}, voxel.NewArea(pos.Column(), pos.Column()))
}

func (f *fixture) getCell(pos voxel.BlockPos) voxel.Cell {
	return worldtest.ReadChunk(f.t, f.World, pos.Column().Chunk()).Columns[pos.Column().Index()][pos.Y]
}

func (f *fixture) expectGround(x, z, expected int) {
	f.t.Helper()
	if actual := worldtest.GetGroundY(f.t, f.World, newMapPointer(x, z).Column); actual != expected {
		f.t.Errorf("ground at %d,%d = %d, expected %d; last notification: %v", x, z, actual, expected, f.notification)
	}
}

func (f *fixture) expectNotification(substring string) {
	f.t.Helper()
	if all := message.JoinLines(append(f.notification.Notes, f.notification.Headline)...).String(); !strings.Contains(all, substring) {
		f.t.Errorf("notification = %q, expected it to contain %q", all, substring)
	}
}

// findTool returns the tool with the given id. It panics if there is none.
func findTool(id string) *spec.Tool {
	all := spec.All()
	return all[slices.IndexFunc(all, func(tool *spec.Tool) bool { return tool.ID == id })]
}
