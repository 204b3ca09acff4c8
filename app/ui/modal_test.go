package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

// A progress dialog can close underneath a message box that was opened during its task.
func TestModalCloseKeepsHigherDialogsOpen(t *testing.T) {
	test.NewTempApp(t)
	host := &Host{
		Canvas:        test.NewTempWindow(t, widget.NewLabel("")).Canvas(),
		OnDialogShown: func() {}, OnTextFocusChanged: func(TextInput) {}, SetInputMethodEnabled: func(bool) {},
	}
	lowerDialog := host.NewModal("Lower", widget.NewLabel(""), NarrowDialogWidth)
	lowerDialog.Show()
	field := host.NewTextField("")
	upperDialog := host.NewModal("Upper", field, NarrowDialogWidth)
	upperDialog.Show()
	host.FocusField(field)
	lowerDialog.Close()
	if overlays := host.Canvas.Overlays().List(); len(overlays) != 1 || overlays[0] != fyne.CanvasObject(upperDialog.popup) || !upperDialog.popup.Visible() {
		t.Fatalf("the overlays are %v, expected the upper dialog alone", overlays)
	}
	if host.TopDialog() != upperDialog || host.Canvas.Focused() != fyne.Focusable(field) {
		t.Errorf("the top dialog is %q and the focus is on %T, expected the upper dialog and its field", host.TopDialog().title, host.Canvas.Focused())
	}
}
