package view3d

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/view/keyboard"
	"terrace/view/pointer"
	"terrace/view/wheel"
	"terrace/workspace"
)

// Press describes a press of the left button, or a click of the right button.
type Press struct {
	PickResult
	IsSecondary bool // true for the right button
	Modifiers   fyne.KeyModifier
	// Handle is the handle under the pointer, or nil. It is always nil for the right button.
	Handle *workspace.Handle
}

// Gesture receives the pick results under the pointer during one press.
type Gesture = pointer.Gesture[PickResult]

// snapshotGesture is a gesture with the terrain that was displayed when it began. Picking uses that terrain,
// because a brush that picked its own edits would drift toward the eye.
type snapshotGesture struct {
	Gesture
	terrain *scene.Snapshot
}

var _ interface {
	desktop.Mouseable
	desktop.Hoverable
	desktop.Cursorable
	fyne.Draggable
	fyne.Scrollable
} = (*View)(nil)

// SetPanKeyDown sets the state of the pan key. While it is down, the left button moves the camera.
func (v *View) SetPanKeyDown(isDown bool) {
	v.isPanKeyDown = isDown
	v.update()
}

// SetKeyDown records a press or release of key. Keys other than flight keys are ignored.
func (v *View) SetKeyDown(key keyboard.Position, isDown bool) {
	if v.controller.setKeyDown(key, isDown) && isDown {
		v.SuppressClick() // the right button is being held to rotate the camera
	}
}

// IsFlying reports whether a flight key is down.
func (v *View) IsFlying() bool { return v.controller.isFlying() }

// StopFlying releases all flight keys.
func (v *View) StopFlying() { v.controller.stopFlight() }

// DistanceToPointer returns the distance in Fyne units from the pointer to the projection of point.
// It is +Inf for a point behind the eye.
func (v *View) DistanceToPointer(point geom.Vec) float64 {
	position, isVisible := projectPoint(&v.scheduler.displayedInputs.projection, point)
	if !isVisible {
		return math.Inf(1)
	}
	return pointer.Distance(v.PointerPosition(), position)
}

// PickCaption returns the position of the marker whose caption is under the pointer.
func (v *View) PickCaption() (position geom.Vec, found bool) {
	if index, found := v.annotations.markers.FindCaption(v.PointerPosition()); found {
		return v.annotations.displayedMarkers[index].Position, true
	}
	return position, false
}

// Scrolled implements [fyne.Scrollable].
func (v *View) Scrolled(event *fyne.ScrollEvent) {
	const factorPerNotch = 1.25
	factor := wheel.GetZoomFactor(event.Scrolled.DX, event.Scrolled.DY, factorPerNotch)
	v.controller.zoomToward(v.pickPoint(event.Position), factor)
}

// Cursor implements [desktop.Cursorable].
func (v *View) Cursor() desktop.Cursor {
	if v.OnPress == nil || v.isPanKeyDown || v.PointerMode() != pointer.Hover ||
		pickHandle(&v.scheduler.displayedInputs.projection, v.scene.Handles, v.PointerPosition()) != nil {
		return desktop.PointerCursor
	}
	return desktop.CrosshairCursor
}

func (v *View) handlePress(event *desktop.MouseEvent) (pointer.Mode, Gesture) {
	switch {
	case v.annotations.compass.contains(event.Position):
		v.controller.setCamera(v.controller.camera.Rotate(-v.controller.camera.Yaw, 0))
		v.controller.beginDrag(dragLook, geom.Vec{})
	case event.Button == desktop.MouseButtonSecondary:
		v.controller.beginDrag(dragLook, geom.Vec{})
		return pointer.PendingClick, nil
	case event.Button == desktop.MouseButtonPrimary && !v.isPanKeyDown && v.OnPress != nil:
		return pointer.Hover, v.startGesture(event)
	case event.Modifier&fyne.KeyModifierShift != 0:
		v.controller.beginDrag(dragPan, v.pickPoint(event.Position))
	default:
		v.controller.beginDrag(dragOrbit, v.pickPoint(event.Position))
	}
	return pointer.CameraDrag, nil
}

// startGesture calls OnPress, and returns its gesture or nil.
func (v *View) startGesture(event *desktop.MouseEvent) Gesture {
	if v.OnPress == nil {
		return nil
	}
	press := Press{PickResult: v.pickAtPointer(), IsSecondary: event.Button == desktop.MouseButtonSecondary, Modifiers: event.Modifier}
	if !press.IsSecondary {
		press.Handle = pickHandle(&v.scheduler.displayedInputs.projection, v.scene.Handles, event.Position)
	}
	gesture := v.OnPress(press)
	if gesture == nil {
		return nil
	}
	return snapshotGesture{gesture, v.scheduler.displayedInputs.terrain}
}

// updateHover passes the terrain under the pointer to the active gesture, OnHover and the annotations.
func (v *View) updateHover() {
	if v.PointerMode() == pointer.CameraDrag || !v.isActive {
		return
	}
	v.hoveredHit = nil
	if v.HasPointer() {
		v.hoveredHit = new(v.pickAtPointer())
	}
	if gesture := v.ActiveGesture(); gesture != nil && v.hoveredHit != nil {
		gesture.Drag(*v.hoveredHit)
	}
	v.OnHover(v.hoveredHit)
	v.updateAnnotations()
}

// pickAtPointer uses the displayed frame, which can lag behind the camera. Before the first frame, only Ray is set.
func (v *View) pickAtPointer() PickResult {
	displayedInputs := &v.scheduler.displayedInputs
	terrain := displayedInputs.terrain
	if terrain == nil {
		return PickResult{Ray: castRay(v.controller.projection(v.Size()), v.PointerPosition())}
	}
	if gesture, ok := v.ActiveGesture().(snapshotGesture); ok && gesture.terrain != nil {
		terrain = gesture.terrain
	}
	return pickTerrain(terrain, castRay(displayedInputs.projection, v.PointerPosition()), displayedInputs.atlas)
}

// pickPoint returns the world-space point at position for the current camera. If no block is there, it returns the
// point at skyDistance.
func (v *View) pickPoint(position fyne.Position) geom.Vec {
	const skyDistance = 48 // in blocks
	ray := castRay(v.controller.projection(v.Size()), position)
	if displayedInputs := &v.scheduler.displayedInputs; displayedInputs.terrain != nil {
		if hit, found := displayedInputs.terrain.Pick(ray, displayedInputs.atlas, false); found {
			return hit.Point
		}
	}
	return ray.At(skyDistance)
}
