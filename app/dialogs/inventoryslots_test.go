package dialogs

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
)

// dragSlot drags between two slot buttons, which are counted in the dialog's order.
func (f *fixture) dragSlot(sourceIndex, targetIndex int) {
	buttons := uitest.FindAll[*draggableButton](f.Window)
	pos := fyne.CurrentApp().Driver().AbsolutePositionForObject(buttons[targetIndex]).AddXY(slotSize/2, slotSize/2)
	buttons[sourceIndex].Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{AbsolutePosition: pos}})
	buttons[sourceIndex].DragEnd()
}

func TestInventoryDragSwapsAndMergesStacks(t *testing.T) {
	f := newFlatFixture(t)
	bread, torch := voxel.Bread.Cell(), voxel.Torch.Cell()
	f.openContainer(voxel.Chest, voxel.Stack{Item: bread, Count: 8}, voxel.Stack{Slot: 1, Item: bread, Count: 7}, voxel.Stack{Slot: 2, Item: torch, Count: 4})
	f.dragSlot(0, 1)
	f.dragSlot(0, 2)
	f.dragSlot(0, 9)
	f.TapButton("Apply")
	expected := []voxel.Stack{{Slot: 1, Item: bread, Count: 12}, {Slot: 2, Item: bread, Count: 3}, {Slot: 9, Item: torch, Count: 4}}
	for _, stack := range append(expected, voxel.Stack{}) {
		uitest.ExpectEqual(t, "stack", f.readStack(stack.Slot), stack)
	}
}

func TestInventoryCombinesProperties(t *testing.T) {
	f := newFlatFixture(t)
	f.openContainer(voxel.Chest)
	f.addItemByName("fireworks")
	for _, label := range []string{"Red", "Circle", "Flies high"} {
		f.SelectOption(label)
	}
	f.ExpectText("Fireworks · Red · Circle · Flies high")
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "item", f.readStack(0).Item, voxel.NewCell(voxel.Fireworks, 74))
}

func TestInventoryDressesPlayer(t *testing.T) {
	const headButtonIndex = 26
	f, owner := newPlayerFixture(t, "1"), gamestate.InventoryOwner{PlayerNumber: 1}
	ShowInventory(f.dialogContext, owner)
	f.WaitForWorker()
	f.addItemByName("socks")
	f.TapButton("Put on")
	f.addItemByName("bread")
	f.dragSlot(0, headButtonIndex) // is ignored
	f.addItemByName("chain mail")
	f.dragSlot(1, headButtonIndex)
	test.Tap(uitest.FindAll[*draggableButton](f.Window)[headButtonIndex])
	f.addItemByName("iron helmet")
	f.TapButton("Apply")
	inventory, err := entities.FindInventory(f.world, owner)
	worldtest.Must(t, err)
	var names []string
	for _, stack := range slices.Concat(inventory.Stacks, inventory.Clothes) {
		names = append(names, items.GetName(f.world.Catalogue(), stack.Item))
	}
	if !slices.Equal(names, []string{"bread", "iron_helmet", "chain_mail", "socks"}) || len(inventory.Clothes) != 3 {
		t.Errorf("items = %v, of which %d are worn", names, len(inventory.Clothes))
	}
}

func TestInventoryPastesIntoSmallerContainer(t *testing.T) {
	f := newFlatFixture(t)
	f.openContainer(voxel.Chest, voxel.Stack{Item: voxel.Torch.Cell(), Count: 4}, voxel.Stack{Slot: 15, Item: voxel.Bread.Cell(), Count: 3})
	uitest.ExpectEqual(t, "Paste is disabled", f.RequireButton("Paste items").Disabled(), true)
	f.TapButton("Copy items")
	f.TapButton("Cancel")
	f.openContainer(voxel.Dispenser, voxel.Stack{Slot: 5, Item: voxel.Planks.Cell(), Count: 1})
	f.TapButton("Paste items")
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "slot 1", f.readStack(1), voxel.Stack{Slot: 1, Item: voxel.Bread.Cell(), Count: 3})
	uitest.ExpectEqual(t, "count in slot 5", f.readStack(5).Count, 0)
}

func TestInventoryCopiesToChestsInSelection(t *testing.T) {
	f := newFlatFixture(t)
	insidePos, outsidePos := chestPos.Add(1, 0, 0), chestPos.Add(2, 0, 0)
	f.placeBlock(insidePos, voxel.Chest, nil)
	f.placeBlock(outsidePos, voxel.Chest, nil)
	f.selectArea(voxel.NewArea(chestPos.Column(), insidePos.Column()))
	f.openContainer(voxel.Chest)
	f.addItemByName("bread")
	f.RequireCheckBox("Put the same in the others in the selection (1)").SetChecked(true)
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "stack count inside", len(f.world.Details()[insidePos].Items), 1)
	uitest.ExpectEqual(t, "stack count outside", len(f.world.Details()[outsidePos].Items), 0)
}

func TestInventorySearchesInEachLanguage(t *testing.T) {
	t.Cleanup(func() { ui.SetLanguage("en") })
	for language, text := range map[string]string{"en": "iron helm", "zh": "铁头盔", "ru": "железный шлем", "es": "casco de hierro", "pt": "capacete de ferro"} {
		f := newFlatFixture(t)
		ui.SetLanguage(language)
		f.openContainer(voxel.Chest)
		f.addItemByName(text)
		f.TapButton(ui.Tr("Apply"))
		uitest.ExpectEqual(t, "item for "+text, f.readStack(0).Item, voxel.NewCell(voxel.Clothing, 10))
	}
}
