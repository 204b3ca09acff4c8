package keyboard

import (
	"strings"

	"fyne.io/fyne/v2"
)

// IsPickClick reports whether a click picks a value, which it does with Alt, Ctrl or Cmd. clickModifiers are those
// of the mouse event, and heldModifiers those of the keyboard.
//
// On macOS, Fyne reports Cmd+click as Control, and Ctrl+click as a right click with no modifier. Alt alone is
// insufficient, because many Linux desktops intercept Alt+click.
func IsPickClick(goos string, clickModifiers, heldModifiers fyne.KeyModifier) bool {
	if goos == "darwin" {
		clickModifiers |= heldModifiers & fyne.KeyModifierControl
	}
	return clickModifiers&(fyne.KeyModifierAlt|fyne.KeyModifierControl) != 0
}

// LocalizeShortcuts rewrites each "Ctrl+" in text with the modifier that shortcuts have on goos.
func LocalizeShortcuts(goos, text string) string {
	if goos == "darwin" {
		return strings.ReplaceAll(text, "Ctrl+", "Cmd+")
	}
	return text
}
