package ui

import "fyne.io/fyne/v2"

// registerWidgets associates the widgets on canvas with it, which Fyne otherwise does only when it paints them. An
// unregistered widget that opens a pop-up dereferences a nil canvas.
func registerWidgets(canvas fyne.Canvas) {
	if walker, ok := canvas.(interface{ EnsureMinSize() bool }); ok {
		walker.EnsureMinSize()
	}
}

// ensureRegistered registers a control that may have been created since the last frame. It returns false if the
// control is on no canvas, as when it still has the focus after being replaced.
func ensureRegistered(control fyne.CanvasObject) bool {
	driver := fyne.CurrentApp().Driver()
	if driver.CanvasForObject(control) == nil {
		for _, window := range driver.AllWindows() {
			registerWidgets(window.Canvas())
		}
	}
	return driver.CanvasForObject(control) != nil
}
