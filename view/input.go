package view

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/view/pointer"
	"terrace/view/wheel"
	"terrace/voxel"
)

// Press describes a mouse button press on the map.
type Press struct {
	Column      voxel.ColumnPos
	IsSecondary bool // true for the right button
	Modifiers   fyne.KeyModifier
}

// Gesture receives the columns under the pointer during one press.
type Gesture = pointer.Gesture[voxel.ColumnPos]

var _ interface {
	desktop.Mouseable
	desktop.Hoverable
	desktop.Cursorable
	fyne.Draggable
	fyne.Scrollable
} = (*Map)(nil)

// SetPanKeyDown sets the state of the pan key. While it is down, every button pans the map.
func (m *Map) SetPanKeyDown(isDown bool) {
	m.isPanKeyDown = isDown
	m.updateHover()
}

// canUseTool reports whether the pointer operates the current tool rather than the camera.
func (m *Map) canUseTool() bool { return !m.isPanKeyDown && m.PointerMode() == pointer.Hover }

func (m *Map) hoveredColumn() voxel.ColumnPos { return m.camera.toWorld(m.PointerPosition()).Column() }

func (m *Map) handlePress(event *desktop.MouseEvent) (pointer.Mode, Gesture) {
	if event.Button != desktop.MouseButtonTertiary && !m.isPanKeyDown && m.OnPress != nil {
		press := Press{m.hoveredColumn(), event.Button == desktop.MouseButtonSecondary, event.Modifier}
		if gesture := m.OnPress(press); gesture != nil {
			return pointer.Hover, gesture
		}
	}
	return pointer.CameraDrag, nil
}

func (m *Map) dragCamera(from, to fyne.Position) {
	m.camera.pan(to.X-from.X, to.Y-from.Y)
	m.updateView()
}

// updateHover passes the column under the pointer to the active gesture, the brush outline and OnHover.
func (m *Map) updateHover() {
	column, isInside := m.hoveredColumn(), m.HasPointer()
	if gesture := m.ActiveGesture(); gesture != nil {
		gesture.Drag(column)
	}
	brush := m.scene.Brush
	if !isInside || !m.canUseTool() {
		brush = nil
	}
	m.outline.update(brush, m.camera.toScreen(getColumnCenter(column)), m.camera.zoom)
	switch {
	case m.OnHover == nil:
	case isInside:
		m.OnHover(&column)
	default:
		m.OnHover(nil)
	}
}

// Scrolled implements [fyne.Scrollable].
func (m *Map) Scrolled(event *fyne.ScrollEvent) {
	const factorPerNotch = 1.3
	m.zoomAt(event.Position, wheel.GetZoomFactor(event.Scrolled.DX, event.Scrolled.DY, factorPerNotch))
}

// Cursor implements [desktop.Cursorable].
func (m *Map) Cursor() desktop.Cursor {
	if m.OnPress == nil || !m.canUseTool() {
		return desktop.PointerCursor
	}
	return desktop.CrosshairCursor
}
