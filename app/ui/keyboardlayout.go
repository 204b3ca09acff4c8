package ui

import (
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/go-gl/glfw/v3.3/glfw"

	"terrace/view/keyboard"
)

// GetKeyboardLayout reads the active layout, which the user can switch at any time. Call it on the UI thread.
func GetKeyboardLayout() keyboard.Layout {
	_, usesGLFW := fyne.CurrentApp().Driver().(desktop.Driver)
	return keyboard.NewLayout(runtime.GOOS, func(scanCode int) string {
		if !usesGLFW {
			return ""
		}
		return glfw.GetKeyName(glfw.KeyUnknown, scanCode)
	})
}

// GetFlightKeyLabels returns the labels, in the active layout, of the four horizontal flight keys and of the up
// and down keys.
func GetFlightKeyLabels() (horizontalKeys, upKey, downKey string) {
	layout := GetKeyboardLayout()
	return layout.FormatKeys('w', 'a', 's', 'd'), layout.FormatKeys('e'), layout.FormatKeys('q')
}
