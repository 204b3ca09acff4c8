package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Fyne sends all key events to the focused widget. The widgets in this file forward Esc, Enter and tool shortcut
// characters to the canvas, which dispatches them to the top dialog or the window.

type CheckBox struct{ widget.Check }

func (c *CheckBox) TypedKey(e *fyne.KeyEvent) { forwardKey(c, e, c.Check.TypedKey) }
func (c *CheckBox) TypedRune(r rune)          { forwardRune(c, r, c.Check.TypedRune) }

type DropDown struct{ widget.Select }

func (d *DropDown) TypedRune(r rune) { forwardRune(d, r, d.Select.TypedRune) }

func (d *DropDown) TypedKey(e *fyne.KeyEvent) {
	if ensureRegistered(d) {
		forwardKey(d, e, d.Select.TypedKey)
	}
}

func (d *DropDown) Tapped(e *fyne.PointEvent) {
	if ensureRegistered(d) {
		d.Select.Tapped(e)
	}
}

type slider struct{ widget.Slider }

func (s *slider) TypedKey(e *fyne.KeyEvent) { forwardKey(s, e, s.Slider.TypedKey) }
func (s *slider) TypedRune(r rune)          { forwardRune(s, r, s.Slider.TypedRune) }

func forwardKey(control fyne.CanvasObject, e *fyne.KeyEvent, defaultHandler func(*fyne.KeyEvent)) {
	if e.Name != fyne.KeyEscape && !IsEnter(e.Name) {
		defaultHandler(e)
	} else if canvas := fyne.CurrentApp().Driver().CanvasForObject(control); canvas != nil {
		canvas.OnTypedKey()(e)
	}
}

func forwardRune(control fyne.CanvasObject, r rune, defaultHandler func(rune)) {
	if r == ' ' {
		defaultHandler(r)
	} else if canvas := fyne.CurrentApp().Driver().CanvasForObject(control); canvas != nil {
		canvas.OnTypedRune()(r)
	}
}

// Button is a button for use outside dialogs. It handles only Space, and forwards other keys to the canvas.
type Button struct{ widget.Button }

// NewButton returns a button that removes the focus from any other widget before it calls onTapped.
func NewButton(text string, icon fyne.Resource, onTapped func()) *Button {
	b := &Button{widget.Button{Text: text, Icon: icon}}
	b.OnTapped = func() {
		if canvas := fyne.CurrentApp().Driver().CanvasForObject(b); canvas != nil && canvas.Focused() != b {
			canvas.Unfocus()
		}
		onTapped()
	}
	b.ExtendBaseWidget(b)
	return b
}

// NewFlatButton is [NewButton] with no background.
func NewFlatButton(text string, icon fyne.Resource, onTapped func()) *Button {
	b := NewButton(text, icon, onTapped)
	b.Importance = widget.LowImportance
	return b
}

func (b *Button) TypedRune(r rune) { forwardRune(b, r, b.Button.TypedRune) }

func (b *Button) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace {
		b.Button.TypedKey(e)
	} else if canvas := fyne.CurrentApp().Driver().CanvasForObject(b); canvas != nil {
		canvas.OnTypedKey()(e)
	}
}

// List is a list of single-line rows that forwards Esc, Enter and shortcut characters to the canvas.
type List struct{ widget.List }

// NewList returns a list of rowCount() rows. It calls updateRow for each row that becomes visible.
func NewList(rowCount func() int, updateRow func(i int, row *widget.Label)) *List {
	l := &List{}
	l.Length = rowCount
	l.CreateItem = func() fyne.CanvasObject { return NewTruncatedLabel("") }
	l.UpdateItem = func(i widget.ListItemID, row fyne.CanvasObject) { updateRow(i, row.(*widget.Label)) }
	l.ExtendBaseWidget(l)
	return l
}

// NewImageList is [NewList] with an icon at the start of each row.
func NewImageList(rowCount func() int, updateRow func(i int, img *canvas.Image, label *widget.Label)) *List {
	const iconSize = 28
	l := NewList(rowCount, nil)
	l.HideSeparators = true
	l.CreateItem = func() fyne.CanvasObject {
		img := &canvas.Image{FillMode: canvas.ImageFillContain}
		img.SetMinSize(fyne.NewSquareSize(iconSize))
		return container.NewBorder(nil, nil, WithPadding(0, 0, 6, 0, img), nil, NewTruncatedLabel(""))
	}
	l.UpdateItem = func(i widget.ListItemID, row fyne.CanvasObject) {
		children := row.(*fyne.Container).Objects
		updateRow(i, children[1].(*fyne.Container).Objects[0].(*canvas.Image), children[0].(*widget.Label))
	}
	return l
}

// NewTextList is [NewList] for a constant slice of rows.
func NewTextList(rows []string, onSelected func(int)) *List {
	l := NewList(func() int { return len(rows) }, func(i int, row *widget.Label) { row.SetText(rows[i]) })
	l.OnSelected = onSelected
	return l
}

func (l *List) TypedKey(e *fyne.KeyEvent) { forwardKey(l, e, l.List.TypedKey) }
func (l *List) TypedRune(r rune)          { forwardRune(l, r, l.List.TypedRune) }

// IsEnter reports whether key is Return or the keypad's Enter.
func IsEnter(key fyne.KeyName) bool { return key == fyne.KeyReturn || key == fyne.KeyEnter }
