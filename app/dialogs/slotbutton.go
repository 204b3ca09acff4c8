package dialogs

import (
	"cmp"
	"image/color"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/voxel"
	"terrace/voxel/items"
)

const slotSize, slotIconSize = 48, 34

// slotButton displays an inventory slot: the item's icon, the stack's count, and a bar for the remaining
// durability.
type slotButton struct {
	*fyne.Container
	slot int
	// placeholderItem is drawn faintly while the slot is empty. It may be air.
	placeholderItem                voxel.Cell
	icon                           *canvas.Image
	countText                      *canvas.Text
	durabilityBar, selectionBorder *canvas.Rectangle
}

// draggableButton is a button that also reports drags.
type draggableButton struct {
	widget.Button
	// onDragged receives the pointer's position on the canvas.
	onDragged func(fyne.Position)
	onDragEnd func()
}

func (b *draggableButton) Dragged(e *fyne.DragEvent) { b.onDragged(e.AbsolutePosition) }
func (b *draggableButton) DragEnd()                  { b.onDragEnd() }

// containsPosition reports whether object covers the canvas position pos.
func containsPosition(object fyne.CanvasObject, pos fyne.Position) bool {
	offset := pos.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(object))
	return offset.X >= 0 && offset.Y >= 0 && offset.X < object.Size().Width && offset.Y < object.Size().Height
}

func newSlotButton(slot int, placeholderItem voxel.Cell, input *draggableButton) *slotButton {
	b := &slotButton{
		slot:            slot,
		placeholderItem: placeholderItem,
		icon:            &canvas.Image{FillMode: canvas.ImageFillContain},
		countText:       &canvas.Text{TextSize: 12, TextStyle: fyne.TextStyle{Bold: true}, Alignment: fyne.TextAlignTrailing, Color: theme.Color(theme.ColorNameForeground)},
		durabilityBar:   &canvas.Rectangle{FillColor: color.NRGBA{R: 235, G: 160, B: 40, A: 255}},
		selectionBorder: &canvas.Rectangle{StrokeColor: theme.Color(theme.ColorNamePrimary), StrokeWidth: 3, CornerRadius: 5},
	}
	b.icon.Resize(fyne.NewSquareSize(slotIconSize))
	b.icon.Move(fyne.NewPos(5, 4))
	b.countText.Resize(fyne.NewSize(slotSize-4, 16))
	b.countText.Move(fyne.NewPos(0, slotSize-18))
	b.durabilityBar.Move(fyne.NewPos(6, slotSize-8))
	b.Container = container.NewStack(input, container.NewWithoutLayout(b.icon, b.durabilityBar, b.countText), b.selectionBorder)
	return b
}

func (b *slotButton) setStack(catalog ui.ItemCatalog, stack voxel.Stack, isSelected bool) {
	b.icon.Translucency = 0
	if stack.Count == 0 {
		b.icon.Translucency = 0.85
	}
	catalog.DrawIcon(cmp.Or(stack.Item, b.placeholderItem), b.icon)
	b.countText.Text, b.selectionBorder.Hidden = "", !isSelected
	if stack.Count > 1 {
		b.countText.Text = strconv.Itoa(stack.Count)
	}
	wear, durability := items.DecodeWear(catalog.Blocks, stack.Item), items.LookupLimits(catalog.Blocks, stack.Item).Durability
	b.durabilityBar.Hidden = wear == 0
	b.durabilityBar.Resize(fyne.NewSize(max((slotSize-12)*float32(durability-wear)/float32(max(durability, 1)), 2), 3))
	b.Refresh()
}
