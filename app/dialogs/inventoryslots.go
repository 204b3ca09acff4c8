package dialogs

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
)

// slotGroup is a range of consecutive slots under one label.
type slotGroup struct {
	label                  string
	slotCount, slotsPerRow int
}

func (d *inventoryDialog) listSlotGroups() []slotGroup {
	switch {
	case d.inventory.PlayerNumber > 0 && d.catalog.Blocks.Version() < voxel.Version22:
		return []slotGroup{{ui.Tr("Hotbar"), 6, 6}, {ui.Tr("Pack"), 16, 8}}
	case d.inventory.PlayerNumber > 0:
		return []slotGroup{{ui.Tr("Hotbar"), 10, 10}, {ui.Tr("Pack"), 16, 8}}
	case d.inventory.Block == voxel.Furnace:
		return []slotGroup{{ui.Tr("To heat"), 2, 2}, {ui.Tr("Fuel"), 1, 1}, {ui.Tr("Result and remains"), 2, 2}}
	case d.inventory.Block == voxel.CraftingTable:
		return []slotGroup{{"", 9, 3}}
	}
	return []slotGroup{{"", d.inventory.SlotCount, 4}}
}

// newSlotGrid creates d.buttons and returns their layout.
func (d *inventoryDialog) newSlotGrid() fyne.CanvasObject {
	column, slot := container.NewVBox(), 0
	for _, group := range append(d.listSlotGroups(), slotGroup{"", d.inventory.SlotCount, 8}) { // the last group takes any extra slots that a mod adds
		var buttons []fyne.CanvasObject
		for range min(group.slotCount, d.inventory.SlotCount-slot) {
			buttons = append(buttons, d.addSlotButton(slot, 0))
			slot++
		}
		if len(buttons) > 0 && group.label != "" {
			column.Add(newSlotLabel(group.label))
		}
		for row := range slices.Chunk(buttons, group.slotsPerRow) {
			column.Add(container.NewHBox(row...))
		}
	}
	if d.inventory.HasClothingSlots {
		column.Add(d.newClothesRow())
	}
	return column
}

func newSlotLabel(text string) fyne.CanvasObject {
	return ui.WithPadding(-4, -8, -6, -6, ui.WithCaptionSize(ui.NewTruncatedLabel(text)))
}

// newClothesRow returns the clothing slots, grouped by body part.
func (d *inventoryDialog) newClothesRow() fyne.CanvasObject {
	labels := map[items.BodyPart]string{items.Head: ui.Tr("Head"), items.Torso: ui.Tr("Body"), items.Legs: ui.Tr("Legs"), items.Feet: ui.Tr("Feet")}
	row := container.NewHBox()
	var partRow *fyne.Container
	for i, clothingSlot := range items.ClothingSlots {
		if i == 0 || clothingSlot.Part != items.ClothingSlots[i-1].Part {
			partRow = container.NewHBox()
			row.Add(ui.WithPadding(0, 0, 0, 6, container.NewVBox(newSlotLabel(labels[clothingSlot.Part]), partRow)))
		}
		slot := gamestate.FirstClothingSlot + i
		exampleIndex := slices.IndexFunc(d.itemList.allKinds, func(kind items.Kind) bool {
			garmentSlot, isGarment := gamestate.FindClothingSlot(kind.Item)
			return isGarment && garmentSlot == slot
		})
		partRow.Add(d.addSlotButton(slot, d.itemList.allKinds[exampleIndex].Item))
	}
	return row
}

func (d *inventoryDialog) addSlotButton(slot int, placeholderItem voxel.Cell) fyne.CanvasObject {
	input := &draggableButton{onDragged: func(pos fyne.Position) { d.dragStack(slot, pos) }, onDragEnd: func() { d.dropStack(slot) }}
	input.OnTapped = func() { d.tapSlot(slot) }
	input.ExtendBaseWidget(input)
	button := newSlotButton(slot, placeholderItem, input)
	d.buttons = append(d.buttons, button)
	d.stacks[slot] = d.inventory.StackAt(slot)
	return ui.WithMinSize(slotSize, slotSize, button.Container)
}

func (d *inventoryDialog) tapSlot(slot int) {
	if d.inventory.IsClothingSlot(slot) {
		d.itemList.showCategory(clothesCategory)
	}
	d.selectSlot(slot)
}

// dragStack shows the item of slot at the canvas position pos.
func (d *inventoryDialog) dragStack(slot int, pos fyne.Position) {
	d.dragPosition = pos
	if d.dragIcon.Hidden {
		d.catalog.DrawIcon(d.stacks[slot].Item, d.dragIcon)
		d.dragIcon.Show()
	}
	layerOrigin := fyne.CurrentApp().Driver().AbsolutePositionForObject(d.dragLayer)
	d.dragIcon.Move(pos.Subtract(layerOrigin).SubtractXY(slotIconSize/2, slotIconSize/2))
}

// dropStack moves the stack of slot to the slot at d.dragPosition. A drag that ends on its own slot is a click.
func (d *inventoryDialog) dropStack(slot int) {
	d.dragIcon.Hide()
	index := slices.IndexFunc(d.buttons, func(button *slotButton) bool { return containsPosition(button.Container, d.dragPosition) })
	switch {
	case index < 0 || !containsPosition(d.slotScroll, d.dragPosition):
	case d.buttons[index].slot == slot || d.stacks[slot].Count == 0:
		d.tapSlot(slot)
	default:
		d.moveStack(slot, d.buttons[index].slot)
	}
}

// moveStack moves the stack of sourceSlot to targetSlot. A garment that is moved to any clothing slot goes to its
// own, and one that is taken off goes to an empty slot unless the item in targetSlot can replace it.
func (d *inventoryDialog) moveStack(sourceSlot, targetSlot int) {
	if d.inventory.IsClothingSlot(targetSlot) {
		garmentSlot, isGarment := gamestate.FindClothingSlot(d.stacks[sourceSlot].Item)
		if !isGarment || garmentSlot == sourceSlot {
			d.selectSlot(sourceSlot)
			return
		}
		targetSlot = garmentSlot
	} else if d.inventory.IsClothingSlot(sourceSlot) && d.stacks[targetSlot].Count > 0 {
		if garmentSlot, _ := gamestate.FindClothingSlot(d.stacks[targetSlot].Item); garmentSlot != sourceSlot {
			targetSlot = d.findEmptySlot()
		}
	}
	if targetSlot < 0 {
		d.showNoRoomMessage()
		return
	}
	d.stacks[sourceSlot], d.stacks[targetSlot] = entities.MoveStack(d.catalog.Blocks, d.inventory, d.stacks[sourceSlot], d.stacks[targetSlot])
	d.selectSlot(targetSlot)
}
