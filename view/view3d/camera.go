package view3d

import (
	"math"

	"fyne.io/fyne/v2"

	"terrace/render/geom"
	"terrace/render/scene"
)

// dragMode selects how a pointer drag moves the camera.
type dragMode int

const (
	dragLook  dragMode = iota // rotate about the eye
	dragOrbit                 // rotate about the pivot
	dragPan                   // translate parallel to the image plane
)

// cameraController owns the camera, and moves it in response to drags, zoom steps and flight keys.
type cameraController struct {
	// onChange is called after each change of camera.
	onChange func()
	// receivesKeys reports whether key events reach the view. If not, the release of a flight key would be lost.
	receivesKeys func() bool
	// getTerrain returns the displayed terrain, or nil before the first frame.
	getTerrain func() *scene.Snapshot

	camera   geom.Camera
	dragMode dragMode
	pivot    geom.Vec
	flight   flightState
}

func (c *cameraController) setCamera(camera geom.Camera) {
	c.camera = camera
	c.onChange()
}

// projection returns the projection onto a view of size, in Fyne units.
func (c *cameraController) projection(size fyne.Size) geom.Projection {
	return c.camera.Projection(float64(max(size.Width, 1)), float64(max(size.Height, 1)))
}

// beginDrag sets the mode of the following calls of applyDrag. pivot is ignored for dragLook.
func (c *cameraController) beginDrag(mode dragMode, pivot geom.Vec) {
	c.dragMode, c.pivot = mode, pivot
}

// applyDrag moves the camera for one pointer movement in a view of viewSize.
func (c *cameraController) applyDrag(from, to fyne.Position, viewSize fyne.Size) {
	const orbitRate, lookRate = 0.006, 0.004 // radians per Fyne unit
	dx, dy := float64(to.X-from.X), float64(to.Y-from.Y)
	switch c.dragMode {
	case dragLook:
		c.setCamera(c.camera.Rotate(dx*lookRate, dy*lookRate))
	case dragOrbit:
		c.setCamera(c.camera.Orbit(c.pivot, dx*orbitRate, dy*orbitRate))
	case dragPan: // the pivot stays under the pointer
		projection := c.projection(viewSize)
		blocksPerUnit := max(projection.ToCameraSpace(c.pivot)[geom.Z], 1) / projection.FocalLength
		offset := projection.Right.Mul(-dx * blocksPerUnit).Add(projection.Up.Mul(dy * blocksPerUnit))
		c.setCamera(c.camera.Translate(offset))
	}
}

// rotateBySteps turns the camera to the right by yawSteps and down by pitchSteps, of 7.5° each.
func (c *cameraController) rotateBySteps(yawSteps, pitchSteps int) {
	const stepAngle = math.Pi / 24
	c.setCamera(c.camera.Rotate(float64(yawSteps)*stepAngle, float64(pitchSteps)*stepAngle))
}

// zoomToward divides the distance from the eye to target by factor. The step is computed from a distance of at
// least minDistance, so that repeated zooming can pass through a wall.
func (c *cameraController) zoomToward(target geom.Vec, factor float64) {
	const minDistance = 4 // in blocks
	offset := target.Sub(c.camera.Eye)
	c.setCamera(c.camera.Translate(offset.Normalize().Mul(max(offset.Length(), minDistance) * (1 - 1/factor))))
}
