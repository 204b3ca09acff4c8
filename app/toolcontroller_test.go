package app

import (
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/internal/uitest"
	"terrace/app/panels"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/view"
	"terrace/voxel"
	"terrace/workspace"
)

const flatGroundY = 70

// inputFixture connects the tool controller, the pointer router and the clipboard actions to a flat world.
type inputFixture struct {
	*uitest.Window
	session       *workspace.Workspace
	controller    *toolController
	router        *pointerRouter
	clipboard     *clipboardActions
	markers       []marker
	clickedTarget markerTarget
}

func newInputFixture(t *testing.T) *inputFixture {
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Ground: voxel.Grass, Level: flatGroundY,
		Area: voxel.Area{Min: voxel.ColumnPos{X: -16, Z: -16}, Width: 32, Depth: 32},
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	f := &inputFixture{Window: uitest.NewWindow(t)}
	f.session = workspace.New(workspace.ReadEnvironment(w), f.Runner, new(workspace.DefaultPreferences()), new(workspace.Clipboard))
	views := newViewPair(w, func(err error) { t.Error(err) })
	t.Cleanup(views.close)
	views.mapView.Resize(fyne.NewSquareSize(300))
	f.controller = newToolController(f.Host, f.session)
	f.router = &pointerRouter{
		host: f.Host, session: f.session, views: views, controller: f.controller,
		listMarkers: func() []marker { return f.markers }, onEditStarted: func() {}, onMarkerDragged: func() {},
		onMarkerClicked: func(target markerTarget) { f.clickedTarget = target },
	}
	f.clipboard = &clipboardActions{host: f.Host, session: f.session, views: views, controller: f.controller}
	f.controller.onToolChanged = func(_, _ panels.Tool) {}
	f.controller.onPreviewStale = f.router.updateHover
	return f
}

// dragOnMap sends press to the map, drags through path and releases the button.
func (f *inputFixture) dragOnMap(press view.Press, path ...voxel.ColumnPos) {
	if gesture := f.router.handleMapPress(press); gesture != nil {
		for _, column := range path {
			gesture.Drag(column)
		}
		gesture.End()
	}
	f.WaitForWorker()
}

func TestPointerRouterCombinesSelectionByButtonAndShift(t *testing.T) {
	f := newInputFixture(t)
	f.controller.selectTool(panels.SelectTool)
	for _, step := range []struct {
		name          string
		press         view.Press
		end           voxel.ColumnPos
		expectedCount int
	}{
		{"left drag", view.Press{}, voxel.ColumnPos{X: 3, Z: 3}, 16},
		{"Shift+drag", view.Press{Column: voxel.ColumnPos{X: 8}, Modifiers: fyne.KeyModifierShift}, voxel.ColumnPos{X: 9, Z: 1}, 20},
		{"right drag", view.Press{IsSecondary: true}, voxel.ColumnPos{X: 3}, 16},
		{"second left drag", view.Press{}, voxel.ColumnPos{X: 2}, 3},
	} {
		f.dragOnMap(step.press, step.end)
		uitest.ExpectEqual(t, "column count after "+step.name, f.session.Selection.Count(), step.expectedCount)
	}
}

func TestPointerRouterEditsOnlyWhileInputIsUnblocked(t *testing.T) {
	f := newInputFixture(t)
	f.controller.selectTool("raise")
	f.ShowMessage("Title", "Text", nil)
	f.dragOnMap(view.Press{})
	uitest.ExpectEqual(t, "ground y under a dialog", worldtest.GetGroundY(t, f.session.World, voxel.ColumnPos{}), flatGroundY)
	f.TapButton("OK")
	f.dragOnMap(view.Press{IsSecondary: true})
	uitest.ExpectEqual(t, "ground y after a right click", worldtest.GetGroundY(t, f.session.World, voxel.ColumnPos{}), flatGroundY-2)
}

func TestPointerRouterCapturesMovePressOnlyOverMarker(t *testing.T) {
	f := newInputFixture(t)
	signPos := voxel.BlockPos{X: 5, Y: flatGroundY + 1, Z: 5}
	f.markers = []marker{newMarker(signPos, "sign", "", alwaysVisible).withTarget(signTarget, 0)}
	f.router.handleMapHover(&voxel.ColumnPos{X: -10, Z: -10})
	uitest.ExpectEqual(t, "press handler installed away from the marker", f.router.views.mapView.OnPress != nil, false)
	f.router.handleMapHover(new(signPos.Column()))
	uitest.ExpectEqual(t, "press handler installed over the marker", f.router.views.mapView.OnPress != nil, true)
	f.dragOnMap(view.Press{Column: signPos.Column()})
	uitest.ExpectEqual(t, "clicked position", f.clickedTarget.Pos, signPos)
}

func TestToolControllerPickReplacesOneClick(t *testing.T) {
	f := newInputFixture(t)
	f.controller.selectTool(panels.ShapesTool)
	f.router.handleMapHover(&voxel.ColumnPos{})
	uitest.ExpectEqual(t, "preview shown", f.session.Build.Preview.Cells != nil, true)
	f.controller.startPicking()
	f.router.updateHover()
	uitest.ExpectEqual(t, "preview shown while picking", f.session.Build.Preview.Cells != nil, false)
	f.dragOnMap(view.Press{})
	uitest.ExpectEqual(t, "picked block", f.session.Build.Block[0].Cell.ID(), voxel.Grass)
	uitest.ExpectEqual(t, "isPicking", f.controller.isPicking, false)
	uitest.ExpectEqual(t, "ground y", worldtest.GetGroundY(t, f.session.World, voxel.ColumnPos{}), flatGroundY)
}

func TestClipboardCutStartsPasteThatCanBeCanceled(t *testing.T) {
	f := newInputFixture(t)
	f.controller.selectTool(panels.SelectTool)
	f.dragOnMap(view.Press{}, voxel.ColumnPos{X: 3, Z: 3})
	f.clipboard.copySelection(false, nil)
	f.WaitForWorker()
	uitest.ExpectEqual(t, "tool after Copy", f.controller.tool.ID, panels.SelectTool)
	f.clipboard.copySelection(true, nil)
	f.WaitForWorker()
	uitest.ExpectEqual(t, "placing after Cut", f.controller.isPlacingClip(), true)
	uitest.ExpectEqual(t, "first cancel", f.controller.cancelPendingInput(), true)
	uitest.ExpectEqual(t, "second cancel", f.controller.cancelPendingInput(), false)
}
