package ui

import "fyne.io/fyne/v2"

// SyncTextFocus reports the kind of control that has the focus. Call it when a
// text box gains the focus, and when a dialog opens or closes, which fires no focus event.
func (h *Host) SyncTextFocus() { h.reportTextFocus(h.Canvas.Focused()) }

// reportTextFocus enables the input method only in a TextField. On Windows it would otherwise intercept the tool
// and flight keys. A NumberBox needs no input method, and forwards letters to the window.
func (h *Host) reportTextFocus(focused fyne.Focusable) {
	_, isTextField := focused.(*TextField)
	h.SetInputMethodEnabled(isTextField)
	input, _ := focused.(TextInput)
	h.OnTextFocusChanged(input)
}
