//go:build !windows

package app

import "fyne.io/fyne/v2"

// setInputMethodEnabled is a no-op. Only on Windows does GLFW drop the key events that an input method has
// filtered.
func setInputMethodEnabled(fyne.Window, bool) {}
