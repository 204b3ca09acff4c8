package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// TextField is a single-line entry that forwards Esc and Enter to the top dialog. Outside a dialog these keys
// remove its focus.
type TextField struct {
	widget.Entry
	// OnArrowKey, if not nil, is called with delta 1 for the Down key and -1 for Up.
	OnArrowKey func(delta int)
	// MaxLength, if not 0, lowers the number of runes that the user can enter.
	MaxLength int
	host      *Host
	onBlur    func()
	nextField TextInput // receives the focus on Enter; may be nil
	isEditing bool      // true if the user has typed since the field gained the focus
}

func (h *Host) NewTextField(text string) *TextField {
	f := &TextField{host: h}
	f.Text, f.Scroll, f.Wrapping = text, container.ScrollHorizontalOnly, fyne.TextWrapOff
	f.ExtendBaseWidget(f)
	return f
}

// ChainFields makes Enter move the focus from each of fields to the next. In the last field it accepts the dialog.
// Use it for the components of one value, such as the lines of a sign.
func (h *Host) ChainFields(fields ...TextInput) {
	for index, nextField := range fields[1:] {
		fields[index].getTextField().nextField = nextField
	}
}

// TextInput is a [TextField] or a [NumberBox].
type TextInput interface {
	fyne.Focusable
	getTextField() *TextField
}

func (f *TextField) getTextField() *TextField { return f }

func (f *TextField) TypedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyEscape:
		f.host.TypingGuard.Stop()
	case IsEnter(e.Name) && f.nextField != nil:
		f.host.Canvas.Focus(f.nextField)
		return
	case IsEnter(e.Name) && f.host.TopDialog() != nil:
		f.host.TypingGuard.start()
	}
	if e.Name == fyne.KeyEscape || IsEnter(e.Name) && f.OnSubmitted == nil {
		if f.host.TopDialog() == nil {
			f.host.Canvas.Unfocus()
			return
		}
		f.host.TopDialog().TypedKey(e)
		return
	}
	if delta := map[fyne.KeyName]int{fyne.KeyDown: 1, fyne.KeyUp: -1}[e.Name]; delta != 0 && f.OnArrowKey != nil {
		f.OnArrowKey(delta)
		return
	}
	f.isEditing = true
	f.Entry.TypedKey(e)
}

func (f *TextField) TypedRune(r rune) {
	f.host.TypingGuard.Extend() // the dialog may close only when its task completes
	f.isEditing = true
	if f.getRemainingLength() > 0 {
		f.Entry.TypedRune(r)
	}
}

// TappedSecondary implements [fyne.SecondaryTappable].
func (f *TextField) TappedSecondary(e *fyne.PointEvent) {
	registerWidgets(f.host.Canvas)
	f.Entry.TappedSecondary(e)
}

// TypedShortcut implements [fyne.Shortcutable]. It adds Ctrl+Shift+Z, which Fyne does not map to Redo.
func (f *TextField) TypedShortcut(shortcut fyne.Shortcut) {
	if isAlternateRedo(shortcut) {
		shortcut = &fyne.ShortcutRedo{}
	}
	switch typedShortcut := shortcut.(type) {
	case *fyne.ShortcutCut:
		f.isEditing = true
	case *fyne.ShortcutPaste:
		f.isEditing = true
		shortcut = &fyne.ShortcutPaste{Clipboard: singleLineClipboard{typedShortcut.Clipboard, f.getRemainingLength()}}
	}
	f.Entry.TypedShortcut(shortcut)
}

func isAlternateRedo(shortcut fyne.Shortcut) bool {
	customShortcut, isCustom := shortcut.(*desktop.CustomShortcut)
	return isCustom && customShortcut.KeyName == fyne.KeyZ && customShortcut.Modifier == fyne.KeyModifierShortcutDefault|fyne.KeyModifierShift
}

// FocusGained selects all text, so that typing after Tab replaces it.
func (f *TextField) FocusGained() {
	f.host.SyncTextFocus()
	f.Entry.FocusGained()
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (f *TextField) FocusLost() {
	f.isEditing = false
	f.host.reportTextFocus(nil) // Canvas.Focused still returns this field
	f.Entry.FocusLost()
	if f.onBlur != nil {
		f.onBlur()
	}
}

// FocusField focuses f and selects all its text.
func (h *Host) FocusField(f *TextField) {
	h.Canvas.Focus(f)
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
}
