package entities

import (
	"cmp"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// FindInventory returns the inventory of owner. A container with no project entry has an empty one.
func FindInventory(w *world.World, owner gamestate.InventoryOwner) (gamestate.Inventory, error) {
	entry, err := findInventoryEntry(w, owner)
	return entry.Inventory, err
}

func findInventoryEntry(w *world.World, owner gamestate.InventoryOwner) (entry gamestate.InventoryEntry, err error) {
	state := w.GameState()
	for _, entry := range state.InventoryEntries() {
		if entry.PlayerNumber == owner.PlayerNumber && (owner.PlayerNumber != 0 || entry.Pos == owner.Pos) {
			return entry, nil
		}
	}
	switch players := state.Settings().Players; {
	case owner.PlayerNumber < 0 || owner.PlayerNumber > len(players):
		return entry, message.Errorf("there is no player %d: the world has %d", owner.PlayerNumber, len(players))
	case owner.PlayerNumber > 0:
		return entry, newAbsentPlayerError(players[owner.PlayerNumber-1].Name)
	}
	cell, err := readCell(w, owner.Pos)
	inventory, isContainer := gamestate.NewContainerInventory(project.KindOf(cell.ID()), owner.Pos)
	if !isContainer {
		name := message.FromName(state.Blocks.Block(cell.ID()).Name)
		return entry, cmp.Or(err, message.Errorf("the block at %v is %s, and not a chest, furnace, dispenser or crafting table", owner.Pos, name))
	}
	// The game cannot load a world with two entities in one cell.
	isModEntity := func(entry project.Entry) bool { return entry.Kind == project.Machine && entry.Pos == owner.Pos }
	if slices.ContainsFunc(state.Document.Entries(), isModEntity) {
		return entry, message.Errorf("the container at %v belongs to a mod, so Terrace leaves its slots alone", owner.Pos)
	}
	return gamestate.InventoryEntry{Inventory: inventory}, nil
}

// ChangeSlots puts each of stacks in its slot of owner's inventory. A count of 0 empties the slot. For worn
// garments see [gamestate.FirstClothingSlot].
func ChangeSlots(w *world.World, owner gamestate.InventoryOwner, stacks ...voxel.Stack) (world.CommitResult, error) {
	return changeProject(w, "Items", func(c *projectChange) error {
		entry, err := findInventoryEntry(w, owner)
		if err != nil {
			return err
		}
		_, err = c.changeSlots(entry, stacks)
		return err
	})
}

// changeSlots applies stacks to entry, and returns those that differ from its contents.
func (c *projectChange) changeSlots(entry gamestate.InventoryEntry, stacks []voxel.Stack) ([]voxel.Stack, error) {
	changedStacks, err := selectChangedStacks(c.state, entry.Inventory, stacks)
	if err != nil {
		return nil, err
	}
	if entry.Slots.Entity == nil {
		c.addEntry(entry.Pos, entry.Block, voxel.Detail{Items: changedStacks})
		return changedStacks, nil
	}
	for _, stack := range changedStacks {
		if !entry.IsClothingSlot(stack.Slot) {
			c.setSlot(entry, stack)
		}
	}
	if entry.PlayerNumber > 0 {
		c.setClothes(entry, changedStacks)
		c.notes = formatPlayerInventoryNotes(c.state, entry.Inventory, changedStacks)
	}
	return changedStacks, nil
}

func (c *projectChange) setSlot(entry gamestate.InventoryEntry, stack voxel.Stack) {
	if stack.Count == 0 {
		c.editor.Items.ClearSlot(entry.Slots, stack.Slot)
		return
	}
	// An unchanged item keeps its stored value, which may have more bits than a cell.
	if oldStack := entry.StackAt(stack.Slot); oldStack.Count == 0 || oldStack.Item != stack.Item {
		c.editor.Items.SetSlotContents(entry.Slots, stack.Slot, gamestate.EncodeItem(c.state.Blocks, stack.Item))
	}
	c.editor.Items.SetSlotCount(entry.Slots, stack.Slot, stack.Count)
}

// selectChangedStacks returns the elements of stacks that differ from inventory, sorted by slot. If several have
// the same slot, it uses the last. It validates only the returned stacks, because the existing ones may be
// invalid.
func selectChangedStacks(state *gamestate.Snapshot, inventory gamestate.Inventory, stacks []voxel.Stack) (changedStacks []voxel.Stack, err error) {
	for _, stack := range stacks {
		if (stack.Slot < 0 || stack.Slot >= inventory.SlotCount) && !inventory.IsClothingSlot(stack.Slot) {
			return nil, message.Errorf("the slot must be from 0 to %d, not %d", inventory.SlotCount-1, stack.Slot)
		}
		if inventory.IsInfinite {
			stack.Count = min(stack.Count, 1)
		}
		if stack.Count == 0 {
			stack.Item = 0
		}
		changedStacks = slices.DeleteFunc(changedStacks, func(earlierStack voxel.Stack) bool { return earlierStack.Slot == stack.Slot })
		oldStack := inventory.StackAt(stack.Slot)
		if stack == oldStack {
			continue
		}
		if err := validateStack(state, inventory, stack); err != nil {
			return nil, err
		}
		changedStacks = append(changedStacks, stack)
	}
	slices.SortFunc(changedStacks, func(a, b voxel.Stack) int { return a.Slot - b.Slot })
	return changedStacks, nil
}

// validateStack validates stack as new contents of inventory. It accepts an item or a count that inventory already
// has, so that any stack can be moved to another slot.
func validateStack(state *gamestate.Snapshot, inventory gamestate.Inventory, stack voxel.Stack) error {
	if stack.Count == 0 {
		return nil
	}
	name := message.FromName(items.GetName(state.Blocks, stack.Item))
	if slot, isGarment := gamestate.FindClothingSlot(stack.Item); inventory.IsClothingSlot(stack.Slot) && (!isGarment || slot != stack.Slot || stack.Count != 1) {
		return message.Errorf("%s cannot be worn in that slot", name)
	}
	if slices.ContainsFunc(inventory.Stacks, func(s voxel.Stack) bool { return s.Item == stack.Item && s.Count == stack.Count }) {
		return nil
	}
	if !slices.ContainsFunc(inventory.Stacks, func(s voxel.Stack) bool { return s.Item == stack.Item }) {
		if err := validateItem(state, stack.Item); err != nil {
			return err
		}
	}
	if maxCount := items.LookupLimits(state.Blocks, stack.Item).MaxStackSize; stack.Count < 0 || stack.Count > maxCount {
		return message.Errorf("a slot holds at most %d of %s, not %d", maxCount, name, stack.Count)
	}
	return nil
}

// validateItem returns an error if the world's version lacks item, or would decode it as a different item.
func validateItem(state *gamestate.Snapshot, item voxel.Cell) error {
	blocks := state.Blocks
	block, codec := items.LookupBlock(blocks, item), gamestate.NewItemCodec(blocks)
	name := message.FromName(block.Name)
	value, isKnown := codec.Encode(item)
	isAvailable := items.IsAvailable(blocks, block) || item.ID() == voxel.Furniture && state.Document.HasDesign(item.DesignIndex())
	if !isAvailable || !isKnown && item.ID() != voxel.Egg { // an egg of another version is an unknown kind
		return message.Errorf("in this version of the game a player cannot hold %s", name)
	}
	isUnknownKind := !items.IsKnownKind(blocks.Version(), item) && len(state.Document.ModBlocks()) == 0
	if isUnknownKind || codec.Decode(value) != item {
		return message.Errorf("this version of the game has no %s with data %d", name, items.FromCanonicalEgg(blocks, item).Data())
	}
	if wear, maxWear := items.DecodeWear(blocks, item), items.LookupLimits(blocks, item).Durability; wear > maxWear {
		return message.Errorf("the wear of %s must be from 0 to %d, not %d", name, maxWear, wear)
	}
	return nil
}

// formatPlayerInventoryNotes returns notes about the items that the player loses if changedStacks is applied to
// inventory. A commit reports lost items only for containers.
func formatPlayerInventoryNotes(state *gamestate.Snapshot, inventory gamestate.Inventory, changedStacks []voxel.Stack) (notes []message.Text) {
	lostCounts, addsItems, usesHiddenSlot := map[string]int{}, false, false
	for _, stack := range changedStacks {
		oldStack := inventory.StackAt(stack.Slot)
		lostCounts[items.GetName(state.Blocks, oldStack.Item)] += oldStack.Count
		lostCounts[items.GetName(state.Blocks, stack.Item)] -= stack.Count
		addsItems = addsItems || stack.Count > 0
		usesHiddenSlot = usesHiddenSlot || stack.Count > 0 && inventory.IsHiddenOnSmallScreen(stack.Slot)
	}
	if player := state.Settings().Players[inventory.PlayerNumber-1]; addsItems && player.IsDead() {
		notes = append(notes, message.New("%s is dead, and will lose these items unless you revive them.", player.Name))
	}
	if inventory.IsInfinite {
		return notes
	}
	if lostItems := gamestate.SortItemCounts(lostCounts); len(lostItems) > 0 {
		notes = append(notes, gamestate.FormatLostItems(lostItems))
	}
	if usesHiddenSlot {
		notes = append(notes, message.New("On a small screen the game hides the last three slots of the hotbar, and drops what is in them."))
	}
	return notes
}
