package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// PassiveCard is a panel drawn over the map. Mouse events beside its buttons reach the map.
type PassiveCard struct {
	widget.BaseWidget
	content    fyne.CanvasObject
	background *canvas.Rectangle
}

func NewPassiveCard(content fyne.CanvasObject) *PassiveCard {
	c := &PassiveCard{content: content, background: newCardBackground()}
	c.ExtendBaseWidget(c)
	return c
}

func newCardBackground() *canvas.Rectangle { return &canvas.Rectangle{CornerRadius: 8, StrokeWidth: 1} }

func (c *PassiveCard) CreateRenderer() fyne.WidgetRenderer {
	c.applyThemeColors()
	return widget.NewSimpleRenderer(container.NewStack(c.background, container.NewPadded(c.content)))
}

func (c *PassiveCard) applyThemeColors() {
	c.background.FillColor = theme.Color(theme.ColorNameOverlayBackground)
	c.background.StrokeColor = theme.Color(theme.ColorNameInputBorder)
}

func (c *PassiveCard) Refresh() {
	c.applyThemeColors()
	c.BaseWidget.Refresh()
}

// Card is a [PassiveCard] that consumes all mouse events, so that a click beside one of its buttons does not edit the
// terrain underneath.
type Card struct{ PassiveCard }

func NewCard(content fyne.CanvasObject) *Card {
	c := &Card{PassiveCard{content: content, background: newCardBackground()}}
	c.ExtendBaseWidget(c)
	return c
}

func (*Card) Cursor() desktop.Cursor         { return desktop.DefaultCursor }
func (*Card) MouseDown(*desktop.MouseEvent)  {}
func (*Card) MouseUp(*desktop.MouseEvent)    {}
func (*Card) MouseIn(*desktop.MouseEvent)    {}
func (*Card) MouseMoved(*desktop.MouseEvent) {}
func (*Card) MouseOut()                      {}
func (*Card) Dragged(*fyne.DragEvent)        {}
func (*Card) DragEnd()                       {}
func (*Card) Scrolled(*fyne.ScrollEvent)     {}
