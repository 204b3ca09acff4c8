package app

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// editorFixture is a 1024 by 640 window on Fyne's in-memory driver, with a flat world whose ground is at y 64. The
// test's goroutine is the UI thread.
type editorFixture struct {
	*editor
	t         *testing.T
	callbacks chan func()
}

// queuedDriverApp queues the calls of fyne.Do, which the in-memory driver would run on the views' goroutines.
type queuedDriverApp struct {
	fyne.App
	callbacks chan func()
}

type queuedDriver struct {
	fyne.Driver
	callbacks chan func()
}

func (a queuedDriverApp) Driver() fyne.Driver { return queuedDriver{a.App.Driver(), a.callbacks} }

func (d queuedDriver) DoFromGoroutine(callback func(), _ bool) { d.callbacks <- callback }

func newEditorFixture(t *testing.T) *editorFixture {
	worldtest.SetTempHome(t)
	f := &editorFixture{t: t, callbacks: make(chan func(), 1<<14)}
	application := queuedDriverApp{test.NewTempApp(t), f.callbacks}
	fyne.SetCurrentApp(application)
	w := newWindow(application, application.NewWindow(""), func(callback func()) { f.callbacks <- callback })
	w.setLanguage("en")
	w.fyneWindow.Resize(fyne.NewSize(1024, 640))
	w.loadWorld("", func(ctx context.Context, _ world.Progress) (*world.World, error) {
		area := voxel.Area{Min: voxel.ColumnPos{X: -16, Z: -16}, Width: 32, Depth: 32}
		return tools.NewWorld(ctx, tools.NewWorldOptions{Name: "Test", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Area: area, Ground: voxel.Grass, Level: 64}, nil)
	}, func() {}, nil)
	f.waitUntil("the editor", func() bool { return w.editor != nil })
	f.editor = w.editor
	test.LaidOutObjects(w.fyneWindow.Content()) // a Clip lays out its content only once it has a renderer
	if size := f.views.mapView.Size(); size.Width < 400 {
		t.Fatalf("map size = %v, expected a width of at least 400", size)
	}
	t.Cleanup(func() {
		w.setWorld(nil)
		w.Runner.Shutdown()
		ui.SetLanguage("en")
	})
	return f
}

func (f *editorFixture) waitUntil(description string, condition func() bool) {
	f.t.Helper()
	timeout := time.After(30 * time.Second)
	for !condition() {
		select {
		case callback := <-f.callbacks:
			callback()
		case <-timeout:
			f.t.Fatalf("timeout while waiting for %s", description)
		}
	}
}

// describeGeometry lays out the window, and returns everything that determines where the views and the cards are drawn.
func (f *editorFixture) describeGeometry() string {
	content := f.window.fyneWindow.Content()
	test.LaidOutObjects(content)
	text := fmt.Sprint(content.Size(), f.views.mapView.Area(), f.views.view3D.Camera())
	objects := []fyne.CanvasObject{f.overlayLayout.TopLeft, f.overlayLayout.BottomRight}
	if f.views.isMapVisible() {
		objects = append(objects, f.views.mapView)
	}
	if f.views.is3DVisible() {
		objects = append(objects, f.views.view3D)
	}
	for _, object := range objects {
		text += fmt.Sprint(fyne.CurrentApp().Driver().AbsolutePositionForObject(object), object.Size())
	}
	return text
}

func TestOpeningPanelMovesNeitherViewsNorSaveBar(t *testing.T) {
	f := newEditorFixture(t)
	line, err := selectThinLine(voxel.ColumnPos{}, voxel.ColumnPos{X: 9})
	worldtest.Must(t, err)
	for _, mode := range []viewMode{modeMap, mode3D, modeSplit} {
		f.window.setLanguage("en") // rebuilds the widgets, so that each panel opens again
		f.setViewMode(mode)
		expected := f.describeGeometry()
		expectUnchanged := func(change string) {
			if actual := f.describeGeometry(); actual != expected {
				t.Fatalf("mode %d, after %s:\n  actual %s\nexpected %s", mode, change, actual, expected)
			}
		}
		for _, tool := range panels.ListTools(nil) {
			f.controller.selectTool(tool.ID)
			expectUnchanged("tool " + tool.ID)
		}
		f.controller.selectTool(panels.MoveTool)
		for range 2 {
			f.toggleHistory()
			expectUnchanged("History")
		}
		f.crossSection.OpenSection(voxel.ColumnPos{}, voxel.ColumnPos{X: 9}, line)
		expectUnchanged("the cross-section")
		longText := message.New(strings.Repeat("word ", 100))
		f.showNotification(workspace.Notification{Headline: longText, Warnings: []message.Text{longText}, HasProtectedColumns: true})
		expectUnchanged("a warning")
		f.crossSection = panels.NewCrossSection(f.session, nil, nil) // closed, so that the next rebuild does not restore it
	}
}

// The side column does not grow, so a wider panel would be drawn over the views.
func TestOptionsFitSideColumnInEveryLanguage(t *testing.T) {
	f := newEditorFixture(t)
	selection, err := tools.SelectArea(voxel.Area{Width: 4, Depth: 4})
	worldtest.Must(t, err)
	f.session.Selection.Set(selection) // shows the footers
	for _, language := range []string{"en", "es", "pt", "ru", "zh"} {
		f.window.setLanguage(language)
		for _, tool := range panels.ListTools(nil) {
			f.controller.selectTool(tool.ID)
			if width, maxWidth := f.options.Content.MinSize().Width, f.sideColumn.MinSize().Width; width > maxWidth {
				t.Errorf("%s, %s: width = %v, expected at most %v", language, tool.ID, width, maxWidth)
			}
		}
	}
}

// fillArea fills area with id at y as an edit, and waits for its notification.
func (f *editorFixture) fillArea(area voxel.Area, y int, id voxel.ID) {
	selection, err := tools.SelectArea(area)
	worldtest.Must(f.t, err)
	f.session.RunEdit(message.New("Fill"), func(ctx context.Context, _ world.Progress) (tools.Result, error) {
		return tools.Apply(ctx, f.session.World, tools.Fill{Block: voxel.NewMix(id.Cell()), Heights: tools.Range{Low: y, High: y}}, selection, tools.Options{})
	})
	f.waitUntil("the edit", func() bool { return f.window.Runner.CurrentTask() == nil })
}

func TestWarningBoxAppearsOnlyForDangerAndLastsUntilNextEdit(t *testing.T) {
	f, area := newEditorFixture(t), voxel.Area{Width: 2, Depth: 2}
	f.fillArea(area, 65, voxel.Dirt)
	if f.warningBox.Visible() {
		t.Error("an ordinary edit opened the warning box")
	}
	f.fillArea(area, 70, voxel.Sand)
	if !f.warningBox.Visible() {
		t.Fatal("unsupported sand did not open the warning box")
	}
	f.session.History.Undo()
	f.waitUntil("the box to close after Undo", func() bool { return !f.warningBox.Visible() })
}

func TestWarningBoxAvoidsMarkedColumnsAndTakesNoMouseEvents(t *testing.T) {
	f, area := newEditorFixture(t), voxel.Area{Width: 2, Depth: 2}
	f.fillArea(area, 70, voxel.Sand)
	box := f.overlayLayout.Floating
	if _, isMouseable := box.(desktop.Mouseable); isMouseable {
		t.Error("the box receives mouse events, so a stroke cannot start under it")
	}
	f.views.mapView.GoTo(area.Min)
	for step := range 10 { // moves the columns from the center to the bottom edge
		f.views.mapView.Pan(0, -0.05)
		if offset := f.views.mapView.ProjectColumn(area.Min).Subtract(box.Position()); offset.X > 0 && offset.Y > 0 && offset.X < box.Size().Width && offset.Y < box.Size().Height {
			t.Errorf("step %d: the box at %v covers the marked columns", step, box.Position())
		}
	}
	f.views.mapView.GoTo(voxel.ColumnPos{X: 5000})
	f.showWarningColumns()
	if !f.views.mapView.Area().Contains(area.Min) {
		t.Errorf("after Show the map has %v, expected it to contain %v", f.views.mapView.Area(), area.Min)
	}
}
