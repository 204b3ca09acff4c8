package view3d

import (
	"bytes"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"terrace/dev/worldtest"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/workspace"
)

// queuedDriver queues the functions that are passed to fyne.Do, so that a test can run them on its own goroutine.
// It runs no animations.
type queuedDriver struct {
	fyne.Driver
	queue chan func()
}

func (d queuedDriver) DoFromGoroutine(run func(), _ bool) { d.queue <- run }
func (queuedDriver) StartAnimation(*fyne.Animation)       {}

type queuedApp struct {
	fyne.App
	driver queuedDriver
}

func (a queuedApp) Driver() fyne.Driver { return a.driver }

// startQueuedApp installs a test app with a queuedDriver, and returns its queue.
func startQueuedApp(t *testing.T) <-chan func() {
	app := test.NewTempApp(t)
	driver := queuedDriver{app.Driver(), make(chan func(), 1000)}
	fyne.SetCurrentApp(queuedApp{app, driver})
	return driver.queue
}

var (
	viewSize   = fyne.NewSize(160, 160)
	viewCenter = fyne.NewPos(80, 80)
)

// testView is an active view that looks straight down at the column 0,0 of a small island.
type testView struct {
	*View
	queue   <-chan func()
	presses []Press
	drags   []PickResult
}

// recordingGesture appends its targets to drags.
type recordingGesture struct{ drags *[]PickResult }

func (g recordingGesture) Drag(to PickResult) { *g.drags = append(*g.drags, to) }
func (recordingGesture) End()                 {}
func (recordingGesture) Cancel()              {}

func newTestView(t *testing.T) *testView {
	v := &testView{queue: startQueuedApp(t)}
	v.View = New(worldtest.NewIsland(t, voxel.Version24, 1), func() string { return "North" }, func(err error) { t.Error(err) })
	v.OnHover, v.OnFallback = func(*PickResult) {}, func(error) {}
	v.OnPress = func(press Press) Gesture {
		v.presses = append(v.presses, press)
		return recordingGesture{&v.drags}
	}
	v.Resize(viewSize)
	v.SetScene(Scene{Atlas: texture.DefaultAtlas(), Distance: scene.MinDistance})
	v.SetCamera(geom.Camera{Eye: geom.Vec{0.5, 100, 0.5}, Pitch: math.Pi / 2})
	v.SetActive(true)
	t.Cleanup(func() {
		v.StopDrawing()
		v.Close()
		if v.scheduler.idleTimer != nil {
			v.scheduler.idleTimer.Stop()
		}
	})
	v.waitForCompleteFrame()
	return v
}

// waitForCompleteFrame runs the UI queue until the displayed frame has every chunk in view.
func (v *testView) waitForCompleteFrame() {
	for {
		isMeshed := v.stream.Load().PendingCount() == 0
		v.update()
		if isMeshed && !v.scheduler.isBusy {
			return
		}
		(<-v.queue)()
	}
}

func newMouseEvent(button desktop.MouseButton, position fyne.Position) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: position}, Button: button}
}

// dragMouse presses button at the center of the view, and releases it dx units to the right.
func (v *testView) dragMouse(button desktop.MouseButton, modifiers fyne.KeyModifier, dx float32) {
	press := newMouseEvent(button, viewCenter)
	press.Modifier = modifiers
	v.MouseDown(press)
	v.MouseUp(newMouseEvent(button, viewCenter.AddXY(dx, 0)))
}

func TestMouseButtonsSelectToolOrCameraMotion(t *testing.T) {
	const left, right, middle = desktop.MouseButtonPrimary, desktop.MouseButtonSecondary, desktop.MouseButtonTertiary
	type outcome struct{ pressesTool, rotates, translates bool }
	v := newTestView(t)
	initialCamera := geom.LookAt(geom.Vec{0, 100, 20}, geom.Vec{0, 70, 0})
	for _, testCase := range []struct {
		name         string
		button       desktop.MouseButton
		modifiers    fyne.KeyModifier
		isPanKeyDown bool
		dx           float32
		expected     outcome
	}{
		{"left drag", left, 0, false, 30, outcome{pressesTool: true}},
		{"right click", right, 0, false, 2, outcome{pressesTool: true}},
		{"right drag", right, 0, false, 30, outcome{rotates: true}},
		{"middle drag", middle, 0, false, 30, outcome{rotates: true, translates: true}},
		{"Shift+middle drag", middle, fyne.KeyModifierShift, false, 30, outcome{translates: true}},
		{"left drag with the pan key", left, 0, true, 30, outcome{rotates: true, translates: true}},
	} {
		v.presses = nil
		v.SetCamera(initialCamera)
		v.SetPanKeyDown(testCase.isPanKeyDown)
		v.dragMouse(testCase.button, testCase.modifiers, testCase.dx)
		actual := outcome{len(v.presses) == 1, v.Camera().Yaw != initialCamera.Yaw, v.Camera().Eye != initialCamera.Eye}
		if actual != testCase.expected {
			t.Errorf("%s: actual %+v, expected %+v", testCase.name, actual, testCase.expected)
		}
	}
}

func TestCompassClickFacesNorthAndReachesNoTool(t *testing.T) {
	v := newTestView(t)
	v.SetCamera(geom.LookAt(geom.Vec{20, 100, 0}, geom.Vec{0, 70, 0}))
	click := newMouseEvent(desktop.MouseButtonPrimary, v.annotations.compass.dial.Position().AddXY(compassRadius, compassRadius))
	v.MouseDown(click)
	v.MouseUp(click)
	if len(v.presses) != 0 || v.Camera().Yaw != 0 {
		t.Errorf("press count = %d, yaw = %v; expected 0 and 0", len(v.presses), v.Camera().Yaw)
	}
}

func TestPressReportsBlockAndHandleUnderPointer(t *testing.T) {
	v := newTestView(t)
	v.scene.Handles = []workspace.Handle{{Position: geom.Vec{9, 90, 0.5}}, {Position: geom.Vec{0.5, 90, 0.5}}}
	v.dragMouse(desktop.MouseButtonPrimary, fyne.KeyModifierAlt, 0)
	v.dragMouse(desktop.MouseButtonSecondary, 0, 0)
	left, right := v.presses[0], v.presses[1]
	if !left.Found || left.Pos.Column() != (voxel.ColumnPos{}) || left.Direction != voxel.Up || left.Modifiers != fyne.KeyModifierAlt {
		t.Errorf("the press is %+v, expected the top of column 0,0 with Alt", left)
	}
	if left.IsSecondary || left.Handle != &v.scene.Handles[1] || !right.IsSecondary || right.Handle != nil {
		t.Errorf("the presses are %+v and %+v, expected a handle for the left button only", left, right)
	}
}

func TestGesturePicksTerrainAsOfItsPress(t *testing.T) {
	v := newTestView(t)
	v.MouseDown(newMouseEvent(desktop.MouseButtonPrimary, viewCenter))
	cutScene := v.scene
	cutScene.Style.Source.Cut, cutScene.Style.Source.CutAt = true, 50
	v.SetScene(cutScene)
	v.waitForCompleteFrame()
	if actual, expected := v.drags[len(v.drags)-1].Pos, v.presses[0].Pos; actual != expected {
		t.Errorf("the gesture's target is %v, expected %v", actual, expected)
	}
	v.MouseUp(newMouseEvent(desktop.MouseButtonPrimary, viewCenter))
	if v.hoveredHit.Pos.Y != 50 {
		t.Errorf("after the release the hovered block is %v, expected y = 50", v.hoveredHit.Pos)
	}
}

func TestFlightKeySuppressesRightClick(t *testing.T) {
	v := newTestView(t)
	v.MouseDown(newMouseEvent(desktop.MouseButtonSecondary, viewCenter))
	v.SetKeyDown('w', true)
	v.SetKeyDown('w', false)
	v.MouseUp(newMouseEvent(desktop.MouseButtonSecondary, viewCenter))
	if len(v.presses) != 0 || v.Camera().Eye[geom.Y] >= 100 {
		t.Errorf("%d presses with the eye at %v, expected none and a lower eye", len(v.presses), v.Camera().Eye)
	}
}

func TestSignTextFollowsEdit(t *testing.T) {
	v, pos := newTestView(t), voxel.BlockPos{Y: 99, Z: -2}
	renderSign := func(text string) []byte {
		tx := v.world.Begin("Sign")
		tx.SetCell(pos, voxel.WoodenPostedSign.Cell())
		tx.SetDetail(pos, voxel.Detail{Lines: []string{text}})
		_, err := tx.Commit(t.Context(), nil)
		worldtest.Must(t, err)
		v.Invalidate([]voxel.ChunkPos{pos.Column().Chunk()})
		v.SyncProject()
		v.waitForCompleteFrame()
		inputs := v.scheduler.displayedInputs
		instances := inputs.terrain.BuildFrame(inputs.projection, inputs.atlas).Instances
		return instances[len(instances)-1].Atlas.Levels[0].Pix
	}
	v.SetCamera(geom.Camera{Eye: geom.Vec{0.5, 99.7, 0.5}})
	if bytes.Equal(renderSign("Old"), renderSign("New")) {
		t.Error("the texture of the sign is unchanged after an edit of its text")
	}
}

func TestPickCaptionReturnsMarkerPosition(t *testing.T) {
	v, position := newTestView(t), geom.Vec{0.5, 90, 0.5}
	v.SetScene(Scene{Atlas: texture.DefaultAtlas(), Distance: scene.MinDistance, Markers: []Marker{{Position: geom.Vec{50, 0, 0}}, {Position: position, Caption: "A long caption"}}})
	for offsetY, expected := range map[float32]bool{18: true, -18: false} {
		v.MouseMoved(newMouseEvent(0, fyne.NewPos(viewSize.Width/2+25, viewSize.Height/2+offsetY)))
		if actual, found := v.PickCaption(); found != expected || found && actual != position {
			t.Errorf("%v units below the marker: PickCaption = %v, %t", offsetY, actual, found)
		}
	}
}

func TestMarkerIsVisibleOnlyWithinDistanceRange(t *testing.T) {
	for _, testCase := range []struct {
		distance, maxDistance float64
		expected              bool
	}{{1, 0, false}, {500, 0, true}, {29, 30, true}, {31, 30, false}} {
		marker := Marker{Position: geom.Vec{0, testCase.distance, 0}, MaxDistance: testCase.maxDistance}
		if actual := marker.IsVisibleFrom(geom.Vec{}); actual != testCase.expected {
			t.Errorf("%+v: IsVisibleFrom is %t", testCase, actual)
		}
	}
}
