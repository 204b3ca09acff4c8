package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Grid is a scrolling grid that creates only its visible items. It forwards Esc, Enter and shortcut characters to the
// canvas.
type Grid struct{ widget.GridWrap }

// NewGrid returns a grid of getItemCount() items, which createItem creates and updateItem fills. A click or Space calls
// onActivated; the grid keeps no selection.
func NewGrid[T fyne.CanvasObject](getItemCount func() int, createItem func() T, updateItem func(index int, item T), onActivated func(index int)) *Grid {
	g := &Grid{}
	g.Length = getItemCount
	g.CreateItem = func() fyne.CanvasObject { return createItem() }
	g.UpdateItem = func(index widget.GridWrapItemID, item fyne.CanvasObject) {
		if index < getItemCount() {
			updateItem(index, item.(T))
		}
	}
	g.OnSelected = func(index widget.GridWrapItemID) {
		g.UnselectAll()
		if index < getItemCount() {
			onActivated(index)
		}
	}
	g.ExtendBaseWidget(g)
	return g
}

func (g *Grid) TypedKey(e *fyne.KeyEvent) { forwardKey(g, e, g.GridWrap.TypedKey) }
func (g *Grid) TypedRune(r rune)          { forwardRune(g, r, g.GridWrap.TypedRune) }
