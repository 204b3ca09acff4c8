package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

func WithPadding(top, bottom, left, right float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(top, bottom, left, right), object)
}

// WithMinSize wraps object in a container whose minimum size is at least width by height.
func WithMinSize(width, height float32, object fyne.CanvasObject) *fyne.Container {
	spacer := canvas.NewRectangle(color.Transparent)
	spacer.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(spacer, object)
}

// WithMinWidthOverride wraps object in a container whose minimum width is width, even if that of object is larger.
func WithMinWidthOverride(width float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(minWidthLayout{width}, object)
}

type minWidthLayout struct{ width float32 }

func (minWidthLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

func (l minWidthLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(l.width, objects[0].MinSize().Height)
}

// NewCompactVBox stacks objects vertically with no spacing, since labels have their own padding.
func NewCompactVBox(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(0), objects...)
}

func NewParagraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// NewTruncatedLabel returns a single-line label that is truncated with an ellipsis instead of widening its
// container.
func NewTruncatedLabel(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis}
}

func NewHeading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}}
}

// WithCaptionSize sets the text size of label to the theme's caption size and returns label.
func WithCaptionSize(label *widget.Label) *widget.Label {
	label.SizeName = theme.SizeNameCaptionText
	return label
}

func SetVisible(object fyne.CanvasObject, isVisible bool) {
	if isVisible && !object.Visible() {
		object.Show()
	} else if !isVisible && object.Visible() {
		object.Hide()
	}
}

func SetEnabled(control fyne.Disableable, isEnabled bool) {
	if isEnabled && control.Disabled() {
		control.Enable()
	} else if !isEnabled && !control.Disabled() {
		control.Disable()
	}
}

func NewSwatch(fillColor color.Color, size float32) fyne.CanvasObject {
	square := &canvas.Rectangle{FillColor: fillColor, CornerRadius: 3, StrokeColor: color.NRGBA{R: 128, G: 128, B: 128, A: 140}, StrokeWidth: 1}
	square.SetMinSize(fyne.NewSquareSize(size))
	return container.NewCenter(square)
}

// Form is a two-column container of labels and input widgets.
type Form struct{ *fyne.Container }

func NewForm() Form { return Form{container.New(layout.NewFormLayout())} }

func (f Form) AddRow(label string, value fyne.CanvasObject) {
	f.Objects = append(f.Objects, NewFormLabel(label), value)
}

// SetText is [widget.Label.SetText] without the cost of a refresh if text is unchanged.
func SetText(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}
