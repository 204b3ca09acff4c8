package view3d

import (
	"time"

	"fyne.io/fyne/v2"

	"terrace/render/geom"
	"terrace/view/keyboard"
)

// flightDirections maps each flight key to its movement along the camera's right, the world's up and the camera's
// forward axis.
var flightDirections = map[keyboard.Position]geom.Vec{
	'w': {0, 0, 1}, 's': {0, 0, -1}, 'a': {-1, 0, 0}, 'd': {1, 0, 0}, 'e': {0, 1, 0}, 'q': {0, -1, 0},
}

// IsFlightKey reports whether key moves the camera.
func IsFlightKey(key keyboard.Position) bool {
	_, found := flightDirections[key]
	return found
}

// flightState is the state of keyboard flight. It is the zero value while no flight key is down.
type flightState struct {
	pressedKeys map[keyboard.Position]bool
	// lastUpdate is the time up to which movement has been applied.
	lastUpdate time.Time
	animation  *fyne.Animation
}

func (c *cameraController) isFlying() bool { return len(c.flight.pressedKeys) > 0 }

// setKeyDown records the state of key. It reports whether key is a flight key whose state has changed.
func (c *cameraController) setKeyDown(key keyboard.Position, isDown bool) bool {
	const minPressDuration = 50 * time.Millisecond // makes even the shortest key press move the camera
	f := &c.flight
	if !IsFlightKey(key) || f.pressedKeys[key] == isDown {
		return false
	}
	c.advanceFlight(time.Now())
	switch {
	case !isDown:
		delete(f.pressedKeys, key)
		if !c.isFlying() {
			c.stopFlight()
		}
	case f.animation != nil:
		f.pressedKeys[key] = true
	default:
		f.pressedKeys = map[keyboard.Position]bool{key: true}
		f.lastUpdate = time.Now().Add(-minPressDuration)
		f.animation = &fyne.Animation{
			Duration:    time.Second,
			RepeatCount: fyne.AnimationRepeatForever,
			Tick:        func(float32) { c.advanceFlight(time.Now()) },
		}
		f.animation.Start()
	}
	return true
}

func (c *cameraController) stopFlight() {
	if c.flight.animation != nil {
		c.flight.animation.Stop()
	}
	c.flight = flightState{}
}

// advanceFlight applies the movement from lastUpdate to now, so that the speed is independent of the frame rate.
func (c *cameraController) advanceFlight(now time.Time) {
	const maxTimeStep = 250 * time.Millisecond
	f := &c.flight
	if !c.isFlying() {
		return
	}
	if !c.receivesKeys() {
		c.stopFlight()
		return
	}
	seconds := min(now.Sub(f.lastUpdate), maxTimeStep).Seconds()
	f.lastUpdate = now
	var input geom.Vec
	for key := range f.pressedKeys {
		input = input.Add(flightDirections[key])
	}
	right, _, forward := c.camera.Basis()
	direction := right.Mul(input[geom.X]).Add(geom.Vec{0, input[geom.Y], 0}).Add(forward.Mul(input[geom.Z]))
	c.setCamera(c.camera.Translate(direction.Normalize().Mul(seconds * c.computeFlightSpeed())))
}

// computeFlightSpeed returns the speed in blocks per second. It is low enough for interiors at ground level, and
// increases with the height above the surface.
func (c *cameraController) computeFlightSpeed() float64 {
	const minSpeed, speedPerBlockOfHeight, shiftFactor = 9, 0.7, 4
	speed := float64(minSpeed)
	if terrain := c.getTerrain(); terrain != nil {
		if surfaceY, isKnown := terrain.SurfaceHeight(c.camera.Eye.Cell().Column()); isKnown {
			speed += speedPerBlockOfHeight * max(c.camera.Eye[geom.Y]-float64(surfaceY), 0)
		}
	}
	if keyboard.HeldModifiers()&fyne.KeyModifierShift != 0 {
		speed *= shiftFactor
	}
	return speed
}
