package ui

import (
	"math"
	"strconv"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"terrace/tools/parse"
)

// NumberBox is a text field for an integer. In a panel it forwards letters (tool shortcuts), Space (panning), Undo
// and Redo to the window.
type NumberBox struct {
	TextField
	// initialText is the text at the time the box gained the focus. Esc restores it.
	initialText     string
	isFocusingClick bool // true if the current click gave the box the focus
}

func (h *Host) newNumberBox() *NumberBox {
	b := &NumberBox{TextField: TextField{host: h}}
	b.Scroll, b.Wrapping = container.ScrollHorizontalOnly, fyne.TextWrapOff
	b.ExtendBaseWidget(b)
	return b
}

// IsInPanel reports whether the box is in a panel, which is the case while no dialog is open.
func (b *NumberBox) IsInPanel() bool { return b.host.TopDialog() == nil }

// FocusGained implements [fyne.Focusable].
func (b *NumberBox) FocusGained() {
	b.initialText = b.Text
	b.TextField.FocusGained()
}

// MouseDown implements [desktop.Mouseable].
func (b *NumberBox) MouseDown(e *desktop.MouseEvent) {
	b.isFocusingClick = b.host.Canvas.Focused() != b
	b.TextField.MouseDown(e)
}

// MouseUp selects all text if the click focused the box, so that typing replaces it.
func (b *NumberBox) MouseUp(e *desktop.MouseEvent) {
	b.TextField.MouseUp(e)
	if b.isFocusingClick {
		b.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// AcceptsTab implements [fyne.Tabbable], so that TypedKey can make Tab skip sliders.
func (b *NumberBox) AcceptsTab() bool { return true }

// TypedKey implements [fyne.Focusable].
func (b *NumberBox) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyTab {
		b.focusAdjacentWidget()
		return
	}
	if e.Name == fyne.KeyEscape && b.isEditing {
		b.SetText(b.initialText)
	}
	b.TextField.TypedKey(e)
}

func (b *NumberBox) focusAdjacentWidget() {
	moveFocus := b.host.Canvas.FocusNext
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok && driver.CurrentKeyModifiers()&fyne.KeyModifierShift != 0 {
		moveFocus = b.host.Canvas.FocusPrevious
	}
	moveFocus()
	if _, isSlider := b.host.Canvas.Focused().(*slider); isSlider {
		moveFocus()
	}
}

// TypedRune implements [fyne.Focusable].
func (b *NumberBox) TypedRune(r rune) {
	if b.IsInPanel() && (unicode.IsLetter(r) || r == '[' || r == ']') {
		b.host.Canvas.Unfocus()
		b.host.Canvas.OnTypedRune()(r)
		return
	}
	b.TextField.TypedRune(r)
}

// TypedShortcut implements [fyne.Shortcutable].
func (b *NumberBox) TypedShortcut(shortcut fyne.Shortcut) {
	if canvas, ok := b.host.Canvas.(fyne.Shortcutable); ok && b.IsInPanel() && isAlternateRedo(shortcut) {
		canvas.TypedShortcut(shortcut)
		return
	}
	b.TextField.TypedShortcut(shortcut)
}

// KeyDown implements [desktop.Keyable].
func (b *NumberBox) KeyDown(e *fyne.KeyEvent) {
	if b.IsInPanel() && e.Name == fyne.KeySpace {
		b.host.Canvas.Unfocus()
		b.host.SetPanKeyDown(true)
		return
	}
	b.TextField.KeyDown(e)
}

const numberBoxWidth = 54

// NumberField is an integer input that consists of a label, a slider and a [NumberBox].
type NumberField struct {
	*fyne.Container
	getValue           func() int
	storeValue         func(int)
	minValue, maxValue int
	// exponent maps the slider position p in [0, 1] to the fraction p^exponent of the range; 1 is linear.
	exponent  float64
	slider    *slider
	box       *NumberBox
	isSyncing bool
}

// NewNumberField returns a field bound to *value, which it first clamps to [minValue, maxValue]. onChanged may be
// nil.
func (h *Host) NewNumberField(label string, value *int, minValue, maxValue int, onChanged func()) *NumberField {
	*value = min(max(*value, minValue), maxValue)
	return h.NewNumberFieldFunc(label, minValue, maxValue, func() int { return *value }, func(n int) {
		*value = n
		if onChanged != nil {
			onChanged()
		}
	})
}

// NewNumberFieldFunc returns a field that reads its value with getValue and writes it with setValue.
func (h *Host) NewNumberFieldFunc(label string, minValue, maxValue int, getValue func() int, setValue func(int)) *NumberField {
	f := &NumberField{getValue: getValue, storeValue: setValue, minValue: minValue, maxValue: maxValue, exponent: 1, box: h.newNumberBox()}
	f.slider = &slider{widget.Slider{Max: 1}}
	f.slider.ExtendBaseWidget(f.slider)
	f.slider.Step = 1 / float64(4*max(maxValue-minValue, 1))
	f.slider.OnChanged = func(fraction float64) {
		f.setValue(minValue+int(math.Round(math.Pow(fraction, f.exponent)*float64(maxValue-minValue))), f.updateBox)
	}
	f.box.OnChanged = func(text string) {
		if n, err := parse.ParsePercent(text); err == nil {
			f.setValue(n, f.updateSlider)
		}
	}
	f.box.onBlur = f.SyncValue
	f.Container = NewCompactVBox(container.NewBorder(nil, nil, nil, WithMinSize(numberBoxWidth, 0, f.box), NewTruncatedLabel(label)), WithPadding(-3, -3, 0, 0, f.slider))
	f.SyncValue()
	return f
}

// NumberBox returns the field's text box.
func (f *NumberField) NumberBox() *NumberBox { return f.box }

// SetSliderExponent makes the slider nonlinear. An exponent above 1 increases the resolution at the low end of the
// range.
func (f *NumberField) SetSliderExponent(exponent float64) {
	f.exponent = exponent
	f.SyncValue()
}

// NewInlineLayout returns the slider and the box on one line, without the label, for a [Form] row.
func (f *NumberField) NewInlineLayout() fyne.CanvasObject {
	return container.NewBorder(nil, nil, nil, WithMinSize(numberBoxWidth, 0, f.box), f.slider)
}

// NewBoxLayout returns label and the box without the slider, for values with a wide range.
func (f *NumberField) NewBoxLayout(label string) fyne.CanvasObject {
	return container.NewBorder(nil, nil, widget.NewLabel(label), nil, f.box)
}

func (f *NumberField) setValue(n int, updateOtherWidget func()) {
	if f.isSyncing {
		return
	}
	f.isSyncing = true
	f.storeValue(min(max(n, f.minValue), f.maxValue))
	updateOtherWidget()
	f.isSyncing = false
}

func (f *NumberField) updateBox() { f.box.SetText(strconv.Itoa(f.getValue())) }

func (f *NumberField) updateSlider() {
	fraction := float64(f.getValue()-f.minValue) / float64(max(f.maxValue-f.minValue, 1))
	f.slider.SetValue(math.Pow(max(fraction, 0), 1/f.exponent))
}

// SyncValue updates the box and the slider after an external change. It does nothing while the user is typing in
// the box.
func (f *NumberField) SyncValue() {
	if f.isSyncing || f.box.host.Canvas.Focused() == f.box && f.box.isEditing {
		return
	}
	f.isSyncing = true
	f.updateBox()
	f.updateSlider()
	f.isSyncing = false
}
