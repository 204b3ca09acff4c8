package app

import (
	"runtime"
	"time"

	"fyne.io/fyne/v2"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/render/geom"
	"terrace/view/keyboard"
	"terrace/view/view3d"
	"terrace/voxel"
)

// directionKeys maps the arrow keys, Page Up and Page Down to unit offsets.
var directionKeys = map[fyne.KeyName]voxel.BlockPos{
	fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Z: -1}, fyne.KeyDown: {Z: 1}, fyne.KeyPageUp: {Y: 1}, fyne.KeyPageDown: {Y: -1},
}

func (w *window) handleTypedKey(key *fyne.KeyEvent) {
	dialog, task, e := w.TopDialog(), w.Runner.CurrentTask(), w.editor
	direction, isDirection := directionKeys[key.Name]
	if key.Name == fyne.KeyEscape {
		w.TypingGuard.Stop()
	}
	switch {
	case dialog != nil:
		dialog.TypedKey(key)
	case task != nil && key.Name == fyne.KeyEscape:
		task.Cancel()
	case e == nil || task != nil:
	case ui.IsEnter(key.Name) && w.TypingGuard.IsActive():
	case key.Name == fyne.KeyEscape:
		e.handleEscape()
	case ui.IsEnter(key.Name) && e.controller.isPlacingClip():
		e.clipboard.confirmPaste()
	case ui.IsEnter(key.Name) && e.session.Planner.IsReady():
		e.session.Planner.Apply()
	case ui.IsEnter(key.Name) && e.controller.tool.ID == panels.PasteTool && e.session.Scatter.IsReady():
		e.session.Scatter.Apply()
	case key.Name == fyne.KeyDelete && e.controller.getSelectedCreature() != nil:
		e.session.Creatures.Remove(*e.controller.getSelectedCreature())
	case isDirection:
		e.handleDirectionKey(direction)
	default:
		w.menus.handleFunctionKey(key.Name)
	}
}

// handleDirectionKey moves the pending paste or, in 3D, the selection box by direction. Otherwise it turns the
// camera or pans the map. In 3D, direction is relative to the camera: Up points away from it.
func (e *editor) handleDirectionKey(direction voxel.BlockPos) {
	const panStep = 0.12 // fraction of the map's size
	is3D, offset := e.views.is3DActive(), direction
	if is3D {
		rightVector, _, _ := e.views.view3D.Camera().Basis()
		rightAxis := geom.SnapToHorizontalAxis(rightVector)
		offset.X, offset.Z = direction.X*rightAxis.X-direction.Z*rightAxis.Z, direction.X*rightAxis.Z+direction.Z*rightAxis.X
	}
	switch {
	case e.controller.isPlacingClip():
		e.session.Paste.Nudge(offset)
	case is3D && e.controller.tool.ID == panels.SelectTool && e.session.Selection.IsBox():
		e.session.Selection.Translate(offset)
	case is3D:
		e.views.view3D.Rotate(direction.X, direction.Z)
	default:
		e.views.mapView.Pan(panStep*float32(direction.X), panStep*float32(direction.Z))
	}
}

// isFlightKeyActive reports whether key currently moves the 3D camera, in which case it is not a tool shortcut.
func (e *editor) isFlightKeyActive(key keyboard.Position) bool {
	return view3d.IsFlightKey(key) && (e.views.is3DActive() || e.views.view3D.IsFlying())
}

func (w *window) handleKeyState(event *fyne.KeyEvent, isDown bool) {
	key := keyboard.GetPosition(runtime.GOOS, event.Physical.ScanCode)
	switch e := w.editor; {
	case event.Name == fyne.KeySpace:
		w.setPanKeyDown(isDown)
	case e == nil:
	case !isDown:
		e.views.view3D.SetKeyDown(key, false)
	case e.isFlightKeyActive(key) && !w.IsInputBlocked() && keyboard.HeldModifiers()&^fyne.KeyModifierShift == 0:
		e.views.view3D.SetKeyDown(key, true)
	}
}

func (w *window) setPanKeyDown(isDown bool) {
	if w.editor != nil {
		w.editor.views.setPanKeyDown(isDown && !w.IsInputBlocked())
	}
}

// releaseKeys resets the held-key state. Call it when the window will not receive the key-up events.
func (w *window) releaseKeys() {
	w.setPanKeyDown(false)
	if w.editor != nil {
		w.editor.views.view3D.StopFlying()
	}
}

// suppressAltMenu closes the menu that Fyne opens when Alt is released, even after an Alt+click. Fyne emits no
// event for that release, so the function polls every 15 ms until Alt is released or deadline has passed.
func suppressAltMenu(host *ui.Host, deadline time.Time) {
	menuHost, ok := host.Canvas.(interface{ DismissMenu() bool })
	if ok && !menuHost.DismissMenu() && keyboard.HeldModifiers()&fyne.KeyModifierAlt != 0 && time.Now().Before(deadline) {
		host.Runner.PostAfter(15*time.Millisecond, func() { suppressAltMenu(host, deadline) })
	}
}
