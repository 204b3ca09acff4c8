package dialogs

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

// inventoryData is the part of an [inventoryDialog] that the worker reads from the world.
type inventoryData struct {
	inventory gamestate.Inventory
	designs   map[int]voxel.Design
	kinds     []items.Kind
	// isInSelection tests positions against the selection. copyTargetCount is the number of other containers in it
	// that can receive a copy of the contents.
	isInSelection   func(voxel.BlockPos) bool
	copyTargetCount int
}

// inventoryDialog edits the inventory of a container or a player.
type inventoryDialog struct {
	Context
	inventoryData
	catalog ui.ItemCatalog
	// stacks has the edited contents of each slot, by slot index.
	stacks map[int]voxel.Stack
	// buttons is ordered by slot index.
	buttons           []*slotButton
	selectedSlot      int
	copiesToSelection bool

	// slotPanel contains slotScroll, and detailsPanel with the controls for the selected slot.
	slotPanel, detailsPanel *fyne.Container
	slotScroll              *container.Scroll
	itemList                *itemList
	// dragLayer covers the dialog. Its dragIcon follows dragPosition, the pointer's position on the canvas.
	dragLayer    *fyne.Container
	dragIcon     *canvas.Image
	dragPosition fyne.Position
	dialog       *ui.Modal
}

// ShowInventory shows the inventory editor for owner, a container or a player.
func ShowInventory(c Context, owner gamestate.InventoryOwner) {
	isInSelection := newRegionPredicate(c.Session.Selection.Region)
	ui.RunTask(c.Host, ui.Tr("Chests, signs and players"), func(context.Context, world.Progress) (inventoryData, error) {
		w := c.Session.World
		inventory, err := entities.FindInventory(w, owner)
		designs := w.Designs()
		return inventoryData{
			inventory: inventory, designs: designs, kinds: items.ListKinds(w.Catalogue(), designs),
			isInSelection: isInSelection, copyTargetCount: len(entities.ListCopyTargets(w.GameState(), inventory, isInSelection)),
		}, err
	}, func(data inventoryData) { showInventoryDialog(c, data) }, c.ShowError)
}

func showInventoryDialog(c Context, data inventoryData) {
	d := &inventoryDialog{
		Context: c, inventoryData: data, catalog: c.NewItemCatalog(c.Session.World, data.designs),
		stacks: map[int]voxel.Stack{}, detailsPanel: ui.NewCompactVBox(), dragIcon: &canvas.Image{FillMode: canvas.ImageFillContain},
	}
	d.dragIcon.Resize(fyne.NewSquareSize(slotIconSize))
	d.dragIcon.Hide()
	d.dragLayer = container.NewWithoutLayout(d.dragIcon)
	d.itemList = newItemList(c.Host, d.catalog, data.kinds, d.addItem, d.applyChanges)
	d.slotScroll = container.NewVScroll(d.newSlotGrid())
	d.slotPanel = container.NewBorder(d.newCopyRow(), ui.WithMinSize(0, 128, d.detailsPanel), nil, nil, d.slotScroll)
	itemPanel := ui.WithPadding(0, 0, 12, 0, ui.WithMinSize(270, 0, d.itemList.Container))
	var width float32 = ui.WideDialogWidth + 60
	if d.inventory.PlayerNumber > 0 {
		width = ui.WideDialogWidth + 220 // the clothing slots need a wider dialog
	}
	title := formatOwnerName(c, d.inventory) + "   " + ui.FormatBlockPos(d.inventory.Pos)
	content := container.NewStack(container.NewBorder(d.newReviveRow(), nil, nil, itemPanel, d.slotPanel), d.dragLayer)
	d.dialog = c.NewModal(title, ui.WithMinSize(0, 490, content), width)
	d.dialog.Show(d.dialog.NewCancelButton(), d.dialog.SetDefaultButton(widget.NewButton(ui.Tr("Apply"), d.applyChanges)))
	d.selectSlot(max(d.findEmptySlot(), 0))
}

// newReviveRow returns the row with the Revive button, or nil unless the inventory is that of a dead player.
func (d *inventoryDialog) newReviveRow() fyne.CanvasObject {
	playerNumber := d.inventory.PlayerNumber
	if playerNumber == 0 {
		return nil
	}
	players := d.Session.World.GameState().Settings().Players
	if playerNumber > len(players) || !players[playerNumber-1].IsDead() {
		return nil
	}
	label := ui.NewTruncatedLabel(ui.Trf("%s is dead, and will lose these items unless you revive them.", ui.FormatPlayerName(players[playerNumber-1].Name)))
	button := &widget.Button{Text: ui.Tr("Revive"), Importance: widget.WarningImportance}
	button.OnTapped = func() {
		RevivePlayer(d.Session, playerNumber, func() {
			button.Hide()
			label.SetText(ui.Tr("The player is alive again. That is not saved yet."))
		})
	}
	return ui.WithPadding(0, 4, 0, 0, container.NewBorder(nil, nil, nil, button, label))
}

// listStacks returns a copy of the contents of all slots, ordered by slot index.
func (d *inventoryDialog) listStacks() (stacks []voxel.Stack) {
	for _, button := range d.buttons {
		stacks = append(stacks, d.stacks[button.slot])
	}
	return stacks
}

func (d *inventoryDialog) applyChanges() {
	stacks, copiesToSelection := d.listStacks(), d.copiesToSelection
	d.Session.RunProjectEdit(message.New("The items are changed. They are not saved yet."), func() (world.CommitResult, error) {
		if copiesToSelection {
			return entities.CopyContents(d.Session.World, d.inventory.Pos, d.isInSelection, stacks...)
		}
		return entities.ChangeSlots(d.Session.World, d.inventory.InventoryOwner, stacks...)
	}, d.dialog.Close)
}

func formatOwnerName(c Context, inventory gamestate.Inventory) string {
	if inventory.PlayerNumber == 0 { // avoids reading the game settings, which is slow, for each of thousands of chests
		return ui.TranslateBlockName(items.LookupBlock(c.Session.World.Catalogue(), inventory.Block.Cell()).Name)
	}
	if players := c.Session.World.GameState().Settings().Players; inventory.PlayerNumber <= len(players) {
		return ui.FormatPlayerName(players[inventory.PlayerNumber-1].Name)
	}
	return ui.Tr("Player")
}

// findEmptySlot returns the first empty slot, or -1. It skips clothing slots, and those that the game hides on a small
// screen.
func (d *inventoryDialog) findEmptySlot() int {
	for slot := range d.inventory.SlotCount {
		if d.stacks[slot].Count == 0 && !d.inventory.IsHiddenOnSmallScreen(slot) {
			return slot
		}
	}
	return -1
}

func (d *inventoryDialog) selectSlot(slot int) {
	d.FocusField(d.itemList.searchField)
	d.selectedSlot = slot
	d.updateSlotButtons()
	d.rebuildDetails()
}

// addItem puts a full stack of item in the selected slot or, if that is occupied, in the first empty slot. While a
// clothing slot is selected a garment is worn instead, and replaces the one of its layer.
func (d *inventoryDialog) addItem(item voxel.Cell) {
	slot := d.selectedSlot
	garmentSlot, isGarment := gamestate.FindClothingSlot(item)
	switch isClothingSelected := d.inventory.IsClothingSlot(slot); {
	case isClothingSelected && isGarment:
		slot = garmentSlot
	case isClothingSelected || d.stacks[slot].Count > 0:
		slot = d.findEmptySlot()
	}
	if slot < 0 {
		d.showNoRoomMessage()
		return
	}
	d.stacks[slot] = voxel.Stack{Slot: slot, Item: item, Count: d.getMaxCount(item)}
	d.selectSlot(slot)
}

func (d *inventoryDialog) showNoRoomMessage() {
	d.ShowMessage(ui.Tr("There is no room"), ui.Tr("Click a slot and empty it first."), nil)
}

func (d *inventoryDialog) updateSlotButtons() {
	for _, button := range d.buttons {
		button.setStack(d.catalog, d.stacks[button.slot], button.slot == d.selectedSlot)
	}
}
