package keyboard

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// ClearFocus unfocuses the focused control in the canvas of view, so that unmodified keys reach the window's
// shortcuts. It does nothing while a dialog is open, or if a text entry has the focus and includeTextEntry is
// false.
func ClearFocus(view fyne.CanvasObject, includeTextEntry bool) {
	c := fyne.CurrentApp().Driver().CanvasForObject(view)
	if c == nil || c.Overlays().Top() != nil {
		return
	}
	if _, isTextEntry := c.Focused().(fyne.Shortcutable); includeTextEntry || !isTextEntry {
		c.Unfocus()
	}
}

// HeldModifiers returns the modifier keys that are currently pressed.
func HeldModifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}
