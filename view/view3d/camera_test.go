package view3d

import (
	"math"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/view/keyboard"
	"terrace/view/pointer"
)

// newTestController returns a controller at (0, 100, 0) that faces north and has no terrain.
func newTestController(t *testing.T) *cameraController {
	startQueuedApp(t)
	return &cameraController{
		camera:       geom.Camera{Eye: geom.Vec{0, 100, 0}},
		onChange:     func() {},
		receivesKeys: func() bool { return true },
		getTerrain:   func() *scene.Snapshot { return nil },
	}
}

func checkEye(t *testing.T, c *cameraController, expected geom.Vec) {
	t.Helper()
	if !(c.camera.Eye.Sub(expected).Length() < 1e-9) { // also fails for NaN
		t.Errorf("the eye is at %v, expected %v", c.camera.Eye, expected)
	}
}

// advanceFlightBy advances the flight by duration, from the given start and regardless of the real time.
func advanceFlightBy(c *cameraController, start geom.Camera, duration time.Duration) {
	c.camera = start
	c.advanceFlight(c.flight.lastUpdate.Add(duration))
}

func TestLookDragRotatesAboutEyeAndNotifies(t *testing.T) {
	c, changeCount := newTestController(t), 0
	c.onChange = func() { changeCount++ }
	c.beginDrag(dragLook, geom.Vec{})
	c.applyDrag(fyne.NewPos(10, 10), fyne.NewPos(110, 60), viewSize)
	checkEye(t, c, geom.Vec{0, 100, 0})
	if math.Abs(c.camera.Yaw-0.4) > 1e-9 || math.Abs(c.camera.Pitch-0.2) > 1e-9 || changeCount != 1 {
		t.Errorf("the camera is %+v after %d changes, expected yaw 0.4 and pitch 0.2 after 1", c.camera, changeCount)
	}
}

func TestPanMovesPivotWithPointerAndOrbitKeepsItFixed(t *testing.T) {
	from, to := fyne.NewPos(50, 100), fyne.NewPos(90, 70)
	for mode, expected := range map[dragMode]fyne.Position{dragPan: to, dragOrbit: from} {
		c := newTestController(t)
		pivot := castRay(c.projection(viewSize), from).At(30)
		c.beginDrag(mode, pivot)
		c.applyDrag(from, to, viewSize)
		actual, _ := projectPoint(new(c.projection(viewSize)), pivot)
		if pointer.Distance(actual, expected) > 1e-3 || (c.camera.Yaw != 0) != (mode == dragOrbit) {
			t.Errorf("mode %d: the pivot is at %v with yaw %v, expected %v", mode, actual, c.camera.Yaw, expected)
		}
	}
}

func TestRotateByStepsTurnsQuarterInTwelveSteps(t *testing.T) {
	c := newTestController(t)
	c.rotateBySteps(12, -6)
	if math.Abs(c.camera.Yaw-math.Pi/2) > 1e-9 || math.Abs(c.camera.Pitch+math.Pi/4) > 1e-9 {
		t.Errorf("the camera is %+v, expected yaw π/2 and pitch -π/4", c.camera)
	}
}

func TestZoomTowardDividesDistanceAndPassesNearTargets(t *testing.T) {
	for _, testCase := range []struct{ targetZ, factor, expectedZ float64 }{{-40, 2, -20}, {-40, 0.5, 40}, {-1, 2, -2}} {
		c := newTestController(t)
		c.zoomToward(geom.Vec{0, 100, testCase.targetZ}, testCase.factor)
		checkEye(t, c, geom.Vec{0, 100, testCase.expectedZ})
	}
}

func TestFlightMovesAtConstantSpeedInKeyDirection(t *testing.T) {
	const distance = 0.9 // 9 blocks per second for 100 ms
	start := geom.Camera{Eye: geom.Vec{0, 100, 0}, Yaw: math.Pi / 2, Pitch: math.Asin(0.6)}
	for keys, direction := range map[string]geom.Vec{
		"w": {0.8, -0.6, 0}, "s": {-0.8, 0.6, 0}, "d": {0, 0, 1}, "a": {0, 0, -1}, "e": {0, 1, 0}, "q": {0, -1, 0},
		"de": {0, math.Sqrt2 / 2, math.Sqrt2 / 2}, "ws": {},
	} {
		c := newTestController(t)
		for _, key := range keys {
			c.setKeyDown(keyboard.Position(key), true)
		}
		advanceFlightBy(c, start, 100*time.Millisecond)
		checkEye(t, c, start.Eye.Add(direction.Mul(distance)))
	}
}

func TestFlightLimitsTimeStep(t *testing.T) {
	c := newTestController(t)
	c.setKeyDown('e', true)
	advanceFlightBy(c, c.camera, time.Minute)
	checkEye(t, c, geom.Vec{0, 102.25, 0})
}

func TestFlightSpeedIncreasesWithHeightAboveSurface(t *testing.T) {
	c := newTestView(t).controller
	surfaceY, _ := c.getTerrain().SurfaceHeight(c.camera.Eye.Cell().Column())
	for height, expected := range map[float64]float64{-5: 9, 0: 9, 10: 16} {
		c.camera.Eye[geom.Y] = float64(surfaceY) + height
		if actual := c.computeFlightSpeed(); actual != expected {
			t.Errorf("the speed %v blocks above the surface is %v, expected %v", height, actual, expected)
		}
	}
}

func TestFlightLastsUntilLastKeyIsReleased(t *testing.T) {
	c := newTestController(t)
	for i, step := range []struct {
		key                          keyboard.Position
		isDown, isAccepted, isFlying bool
	}{
		{'x', true, false, false},
		{'w', false, false, false},
		{'w', true, true, true},
		{'w', true, false, true},
		{'a', true, true, true},
		{'w', false, true, true},
		{'a', false, true, false},
	} {
		isAccepted := c.setKeyDown(step.key, step.isDown)
		if isAccepted != step.isAccepted || c.isFlying() != step.isFlying || (c.flight.animation != nil) != step.isFlying {
			t.Errorf("step %d: isAccepted=%t, isFlying=%t; expected %+v", i, isAccepted, c.isFlying(), step)
		}
	}
}

func TestFlightStopsWhenViewLosesKeyboardFocus(t *testing.T) {
	c := newTestController(t)
	c.setKeyDown('w', true)
	c.receivesKeys = func() bool { return false }
	advanceFlightBy(c, c.camera, time.Second)
	checkEye(t, c, geom.Vec{0, 100, 0})
	if c.isFlying() {
		t.Error("the flight has not stopped")
	}
}
