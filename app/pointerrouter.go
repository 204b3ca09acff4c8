package app

import (
	"math"
	"runtime"
	"time"

	"fyne.io/fyne/v2"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/tools"
	"terrace/view"
	"terrace/view/keyboard"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/workspace"
)

// pointerRouter converts the hover and press events of both views into previews and gestures of the active tool.
type pointerRouter struct {
	host       *ui.Host
	session    *workspace.Workspace
	views      *viewPair
	controller *toolController

	// getHoverPointer converts the last hover event to a pointer for the tool that is active at the time of the
	// call. It is nil while the pointer is outside the views.
	getHoverPointer func() workspace.Pointer
	// findMarkerTarget returns the marker under the pointer, or nil. It is nil whenever getHoverPointer is.
	findMarkerTarget func() *marker
	isHovering3D     bool
	// hoveredMarker is the marker under the Move tool, and draggedMarker the copy that follows a drag. Both may be nil.
	hoveredMarker, draggedMarker *marker

	// listMarkers returns the candidates for hit testing, topmost first.
	listMarkers func() []marker
	// onEditStarted is called for a press that picks a value or starts an edit, a plan or a marker gesture.
	onEditStarted func()
	// onMarkerClicked is called with the target of a marker that is clicked without a drag.
	onMarkerClicked func(markerTarget)
	// onMarkerDragged is called when draggedMarker changes.
	onMarkerDragged func()
	// onSectionDrawn is called with the end points and the columns of a completed cross-section line.
	onSectionDrawn func(from, to voxel.ColumnPos, line tools.Selection)
}

// updatePressHandlers installs the views' press handlers. While the Move tool hovers over no marker, it removes them so
// that a drag moves the camera. The map keeps its handler while the 3D view is visible, for aiming the 3D camera.
func (r *pointerRouter) updatePressHandlers() {
	mapView, view3D := r.views.mapView, r.views.view3D
	mapView.OnPress, view3D.OnPress = r.handleMapPress, r.handle3DPress
	if r.controller.tool.ID != panels.MoveTool || r.hoveredMarker != nil {
		return
	}
	view3D.OnPress = nil
	if !r.views.is3DVisible() {
		mapView.OnPress = nil
	}
}

func (r *pointerRouter) handleMapHover(column *voxel.ColumnPos) {
	r.getHoverPointer, r.findMarkerTarget = nil, nil
	if column != nil {
		r.getHoverPointer = func() workspace.Pointer { return r.controller.newColumnPointer(*column) }
		r.findMarkerTarget = func() *marker { return r.findTargetOnMap(*column) }
	}
	r.updateHover()
}

func (r *pointerRouter) handle3DHover(hit *view3d.PickResult) {
	if hit == nil && !r.isHovering3D {
		return // the pointer may be over the map
	}
	r.getHoverPointer, r.findMarkerTarget = nil, nil
	r.isHovering3D = hit != nil
	if hit != nil {
		r.getHoverPointer = func() workspace.Pointer { return r.controller.new3DPointer(*hit) }
		r.findMarkerTarget = func() *marker { return r.findTargetIn3D(*hit) }
	}
	r.updateHover()
}

// updateHoveredMarker hit-tests the markers for the Move and Creatures tools, and updates the press handlers accordingly.
func (r *pointerRouter) updateHoveredMarker() {
	r.hoveredMarker = nil
	if toolID := r.controller.tool.ID; (toolID == panels.MoveTool || toolID == panels.CreatureTool) && r.findMarkerTarget != nil {
		r.hoveredMarker = r.findMarkerTarget()
	}
	if r.controller.tool.ID == panels.CreatureTool && r.hoveredMarker != nil && r.hoveredMarker.target.kind != creatureTarget {
		r.hoveredMarker = nil
	}
	r.updatePressHandlers()
}

// updateHover recomputes the hovered marker and the tool's preview. It must also be called after an edit, which can
// change what is under the pointer.
func (r *pointerRouter) updateHover() {
	r.updateHoveredMarker()
	pointer := workspace.Pointer{Missed: true}
	if r.getHoverPointer != nil {
		pointer = r.getHoverPointer()
	}
	r.controller.showPreview(pointer)
}

// pressEvent is a mouse button press on the map or in the 3D view.
type pressEvent struct {
	pointer     workspace.Pointer
	isSecondary bool // true for the right button
	modifiers   fyne.KeyModifier
	// handle is the pressed handle of a selection or paste box, or nil.
	handle *workspace.Handle
}

// mapGesture and gesture3D adapt a workspace gesture to the drag events of the map and of the 3D view.
type (
	mapGesture struct {
		workspace.Gesture
		controller *toolController
	}
	gesture3D mapGesture
)

func (g mapGesture) Drag(to voxel.ColumnPos)  { g.Gesture.Drag(g.controller.newColumnPointer(to)) }
func (g gesture3D) Drag(to view3d.PickResult) { g.Gesture.Drag(g.controller.new3DPointer(to)) }

func (r *pointerRouter) handleMapPress(press view.Press) view.Gesture {
	if r.controller.tool.ID == panels.MoveTool && press.IsSecondary && r.views.is3DVisible() {
		return r.views.startCameraDrag(press.Column)
	}
	if gesture := r.startGesture(pressEvent{pointer: r.controller.newColumnPointer(press.Column), isSecondary: press.IsSecondary, modifiers: press.Modifiers}); gesture != nil {
		return mapGesture{gesture, r.controller}
	}
	return nil
}

func (r *pointerRouter) handle3DPress(press view3d.Press) view3d.Gesture {
	event := pressEvent{r.controller.new3DPointer(press.PickResult), press.IsSecondary, press.Modifiers, press.Handle}
	if r.isPickPress(event) {
		event.pointer = newBlockPointer(press.PickResult)
	}
	if gesture := r.startGesture(event); gesture != nil {
		return gesture3D{gesture, r.controller}
	}
	return nil
}

func (r *pointerRouter) isPickPress(press pressEvent) bool {
	return r.controller.canPick() && (r.controller.isPicking || keyboard.IsPickClick(runtime.GOOS, press.modifiers, keyboard.HeldModifiers()))
}

func (r *pointerRouter) startGesture(press pressEvent) workspace.Gesture {
	session := r.session
	r.host.TypingGuard.Stop()
	switch {
	case r.host.IsInputBlocked():
	case r.controller.tool.ID == panels.MoveTool && !press.isSecondary:
		return r.startMarkerGesture(press.pointer)
	case r.controller.tool.ID == panels.CreatureTool:
		return r.startCreatureGesture(press)
	case r.controller.tool.ID == panels.CircuitTool:
		return session.Circuits.StartClick(press.pointer, r.controller.getMaxVisibleY())
	case press.handle != nil && r.controller.isPlacingClip():
		return session.Paste.StartSlide(*press.handle, press.pointer)
	case press.handle != nil:
		return session.Selection.StartResize(*press.handle, press.pointer)
	case press.pointer.Missed && (r.controller.tool.ID != panels.BallTool || r.isPickPress(press)):
	case r.isPickPress(press):
		r.pickValue(press)
	case r.controller.isMovingMirror():
		session.Build.MoveMirror(press.pointer, true)
	case r.controller.tool.ID == panels.SelectTool:
		return session.Selection.Start(press.pointer, session.Tools.SelectionMethod, r.getSelectionMode(press), session.Tools.Brush(nil))
	case r.controller.isAreaPaintTool() && press.isSecondary:
		return session.Selection.Start(press.pointer, workspace.SelectBrush, workspace.CombineSubtract, *r.controller.getActiveBrush())
	case r.controller.isAreaPaintTool():
		r.onEditStarted()
		return session.Selection.Start(press.pointer, workspace.SelectBrush, workspace.CombineAdd, *r.controller.getActiveBrush())
	case session.Planner.Polyline() != nil:
		r.onEditStarted()
		return session.Planner.Polyline().Start(press.pointer, r.getGrabRadius(press.pointer), press.isSecondary)
	case r.controller.tool.ID == panels.ProtectionTool:
		return session.Protection.Start(press.pointer, press.isSecondary)
	case r.controller.tool.ID == panels.SectionTool:
		return session.Selection.StartLine(press.pointer, selectThinLine, r.onSectionDrawn)
	case r.controller.tool.ID == panels.PasteTool && session.Paste.HasClip():
		return session.Paste.Start(press.pointer)
	default:
		return r.startEdit(press)
	}
	return nil
}

func (r *pointerRouter) pickValue(press pressEvent) {
	r.onEditStarted()
	r.controller.pickValue(press.pointer)
	if press.modifiers&fyne.KeyModifierAlt != 0 {
		suppressAltMenu(r.host, time.Now().Add(5*time.Second))
	}
}

func (r *pointerRouter) startEdit(press pressEvent) (gesture workspace.Gesture) {
	buildController := r.session.Build
	r.session.Tools.ConnectStrokes = press.modifiers&fyne.KeyModifierShift != 0
	switch {
	case r.controller.tool.Spec != nil:
		gesture = r.session.Tools.Start(r.controller.tool.Spec, press.pointer, press.isSecondary)
	case r.controller.tool.ID == panels.BuildTool:
		gesture = buildController.StartBlocks(press.pointer, press.isSecondary)
	case r.controller.tool.ID == panels.RoomTool && !press.isSecondary:
		gesture = buildController.StartRoom(press.pointer)
	case r.controller.tool.ID == panels.CorridorTool && !press.isSecondary:
		gesture = buildController.StartCorridor(press.pointer)
	case r.controller.tool.ID == panels.TextTool && !press.isSecondary:
		gesture = buildController.StartText(press.pointer)
	case r.controller.tool.ID == panels.ShapesTool:
		gesture = buildController.StartShape(press.pointer, press.isSecondary)
	case r.controller.tool.ID == panels.BallTool:
		gesture = buildController.StartBall(press.pointer, press.isSecondary)
	default:
		return nil
	}
	r.onEditStarted()
	return gesture
}

// getGrabRadius returns the distance, in blocks, within which a press at pointer hits a control point.
func (r *pointerRouter) getGrabRadius(pointer workspace.Pointer) float64 {
	const mapRadius, distanceFraction = 11, 0.03 // mapRadius is in Fyne units; distanceFraction is relative to the camera distance
	if pointer.IsFrom3DView() {
		eye := pointer.Ray.Origin.Cell()
		return max(distanceFraction*math.Hypot(float64(pointer.Column.X-eye.X), float64(pointer.Column.Z-eye.Z)), 2)
	}
	return max(mapRadius*float64(r.views.mapView.Area().Width)/float64(r.views.mapView.Size().Width), 1)
}

func selectThinLine(from, to voxel.ColumnPos) (tools.Selection, error) {
	return tools.SelectPath([]voxel.ColumnPos{from, to}, tools.Brush{Radius: 1})
}

func (r *pointerRouter) getSelectionMode(press pressEvent) workspace.CombineMode {
	switch {
	case press.isSecondary:
		return workspace.CombineSubtract
	case press.modifiers&fyne.KeyModifierShift != 0:
		return workspace.CombineAdd
	}
	return r.controller.state.SelectMode
}
