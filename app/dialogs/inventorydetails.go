package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
)

// rebuildDetails replaces the controls for the selected slot.
func (d *inventoryDialog) rebuildDetails() {
	d.detailsPanel.Objects = []fyne.CanvasObject{widget.NewSeparator()}
	switch stack := d.stacks[d.selectedSlot]; {
	case stack.Count > 0:
		nameLabel := ui.NewTruncatedLabel(d.catalog.FormatName(stack.Item))
		nameLabel.TextStyle.Bold = true
		d.detailsPanel.Add(ui.WithPadding(4, 2, 0, 0, container.NewBorder(nil, nil, nil, d.newStackButtons(stack), nameLabel)))
		d.detailsPanel.Add(d.newStackForm(stack.Slot, nameLabel))
	case d.inventory.IsClothingSlot(stack.Slot):
		d.detailsPanel.Add(ui.NewParagraph(ui.Tr("Click clothes in the list to put them on. Each goes to its own slot.")))
	default:
		d.detailsPanel.Add(ui.NewParagraph(ui.Tr("Click items in the list to put them in. Click a slot to change it, or drag it to another.")))
	}
	if d.inventory.IsInfinite && d.stacks[d.selectedSlot].Count == 0 {
		d.detailsPanel.Add(ui.WithCaptionSize(ui.NewParagraph(ui.Tr("In Creative mode items never run out."))))
	}
	d.detailsPanel.Refresh()
	d.slotPanel.Refresh() // the height of d.detailsPanel may have changed
}

func (d *inventoryDialog) newStackButtons(stack voxel.Stack) fyne.CanvasObject {
	buttons := container.NewHBox()
	if garmentSlot, isGarment := gamestate.FindClothingSlot(stack.Item); isGarment && d.inventory.HasClothingSlots && garmentSlot != stack.Slot {
		buttons.Add(widget.NewButton(ui.Tr("Put on"), func() { d.moveStack(stack.Slot, garmentSlot) }))
	}
	buttons.Add(widget.NewButton(ui.Tr("Empty this slot"), func() {
		d.stacks[stack.Slot] = voxel.Stack{Slot: stack.Slot}
		d.selectSlot(stack.Slot)
	}))
	return buttons
}

// newStackForm returns the controls for the count, wear and properties of the stack in slot. It leaves a stored value
// that exceeds the item's limits unchanged until the user edits it.
func (d *inventoryDialog) newStackForm(slot int, nameLabel *widget.Label) fyne.CanvasObject {
	rows, blocks, stack := ui.NewForm(), d.catalog.Blocks, d.stacks[slot]
	storeStack := func() {
		d.stacks[slot] = stack
		nameLabel.SetText(d.catalog.FormatName(stack.Item))
		d.updateSlotButtons()
	}
	limits := items.LookupLimits(blocks, stack.Item)
	if !d.inventory.IsInfinite && (limits.MaxStackSize > 1 || stack.Count > 1) {
		rows.AddRow(ui.Tr("How many"), d.NewNumberFieldFunc("", 1, limits.MaxStackSize, func() int { return stack.Count }, func(count int) {
			stack.Count = count
			storeStack()
		}).NewInlineLayout())
	}
	if limits.Durability > 0 {
		rows.AddRow(ui.Tr("How worn"), d.NewNumberFieldFunc("", 0, limits.Durability, func() int { return items.DecodeWear(blocks, stack.Item) }, func(wear int) {
			stack.Item = items.WithWear(stack.Item, wear)
			storeStack()
		}).NewInlineLayout())
	}
	for propertyIndex, property := range items.ListProperties(blocks, stack.Item) {
		var options []ui.Option[int]
		for i, choice := range property.Choices {
			options = append(options, ui.NewOption(i, ui.FormatItemChoice(choice)))
		}
		choiceIndex := property.SelectedIndex
		rows.AddRow(ui.Tr(property.Label), ui.NewDropDown(&choiceIndex, func() {
			stack.Item = items.ListProperties(blocks, stack.Item)[propertyIndex].Choices[choiceIndex].Item // includes the edits of other controls
			storeStack()
		}, options...))
	}
	return rows.Container
}
