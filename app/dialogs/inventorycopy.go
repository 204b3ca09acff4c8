package dialogs

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/items"
)

// newRegionPredicate returns a function that reports whether region contains a position.
func newRegionPredicate(region tools.Region) func(voxel.BlockPos) bool {
	return func(pos voxel.BlockPos) bool {
		if region.Cells != nil {
			return region.Cells.Contains(pos)
		}
		return region.Contains(pos.Column()) && (region.Heights == nil || pos.Y >= region.Heights.Low && pos.Y <= region.Heights.High)
	}
}

// newCopyRow returns the controls that copy the contents to other inventories.
func (d *inventoryDialog) newCopyRow() fyne.CanvasObject {
	pasteButton := widget.NewButtonWithIcon(ui.Tr("Paste items"), theme.ContentPasteIcon(), d.pasteStacks)
	ui.SetEnabled(pasteButton, d.Session.CopiedStacks != nil)
	copyButton := widget.NewButtonWithIcon(ui.Tr("Copy items"), theme.ContentCopyIcon(), func() {
		d.copyStacks()
		pasteButton.Enable()
	})
	column := container.NewVBox(container.NewHBox(copyButton, pasteButton))
	if d.copyTargetCount > 0 {
		label := ui.Trf("Put the same in the others in the selection (%d)", d.copyTargetCount)
		column.Add(ui.NewCheckBox(label, &d.copiesToSelection, nil))
	}
	return ui.WithPadding(0, 4, 0, 0, column)
}

// copyStacks stores the non-empty slots, without the worn garments, in the session.
func (d *inventoryDialog) copyStacks() {
	d.Session.CopiedStacks = slices.DeleteFunc(d.listStacks()[:d.inventory.SlotCount], func(stack voxel.Stack) bool { return stack.Count == 0 })
	d.FocusField(d.itemList.searchField)
}

// pasteStacks replaces the contents with the copied stacks. Each keeps its slot if that is usable, and otherwise takes
// an empty one. Nothing changes unless all of them fit.
func (d *inventoryDialog) pasteStacks() {
	var freeSlots []int
	for slot := range d.inventory.SlotCount {
		if !d.inventory.IsHiddenOnSmallScreen(slot) {
			freeSlots = append(freeSlots, slot)
		}
	}
	copiedStacks := d.Session.CopiedStacks
	if len(copiedStacks) > len(freeSlots) {
		d.ShowMessage(ui.Tr("There is no room"), ui.Tr("The copied items need more slots than there are here."), nil)
		return
	}
	for slot := range d.inventory.SlotCount {
		d.stacks[slot] = voxel.Stack{Slot: slot}
	}
	for _, stack := range copiedStacks {
		if !slices.Contains(freeSlots, stack.Slot) {
			stack.Slot = freeSlots[0]
		}
		freeSlots = slices.DeleteFunc(freeSlots, func(slot int) bool { return slot == stack.Slot })
		stack.Count = min(stack.Count, d.getMaxCount(stack.Item))
		d.stacks[stack.Slot] = stack
	}
	d.selectSlot(max(d.findEmptySlot(), 0))
}

// getMaxCount returns the size of a full stack of item in this inventory.
func (d *inventoryDialog) getMaxCount(item voxel.Cell) int {
	if d.inventory.IsInfinite {
		return 1
	}
	return items.LookupLimits(d.catalog.Blocks, item).MaxStackSize
}
