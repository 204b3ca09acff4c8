package gamestate

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/project"
)

// InventoryOwner identifies a player, or a chest, furnace, dispenser or crafting table.
type InventoryOwner struct {
	// PlayerNumber is a 1-based index into [Settings.Players]. 0 selects the block at Pos.
	PlayerNumber int
	Pos          voxel.BlockPos
}

// Inventory is the contents of an owner's slots.
type Inventory struct {
	// InventoryOwner.Pos is set for a player too.
	InventoryOwner
	// Block is air for a player.
	Block     voxel.ID
	SlotCount int
	// IsInfinite is set for a player in Creative mode. Each stack then has a count of 1.
	IsInfinite bool
	// Stacks has the non-empty slots, ordered by slot index.
	Stacks []voxel.Stack
	// HasClothingSlots is set for a player from version 2.0. Clothes has the worn garments; see [FirstClothingSlot].
	HasClothingSlots bool
	Clothes          []voxel.Stack
}

// StackAt returns the stack at a slot index. Its count is 0 if the slot is empty.
func (inv Inventory) StackAt(slot int) voxel.Stack {
	stacks := inv.Stacks
	if inv.IsClothingSlot(slot) {
		stacks = inv.Clothes
	}
	if i := slices.IndexFunc(stacks, func(stack voxel.Stack) bool { return stack.Slot == slot }); i >= 0 {
		return stacks[i]
	}
	return voxel.Stack{Slot: slot}
}

// IsHiddenOnSmallScreen reports whether the game hides slot on a small screen, and drops its contents.
func (inv Inventory) IsHiddenOnSmallScreen(slot int) bool {
	return inv.PlayerNumber > 0 && inv.SlotCount >= playerSlotCount && slot >= 7 && slot <= 9
}

const (
	// playerSlotCount includes the hotbar, and applies from version 2.2.
	playerSlotCount = 26
	// oldHotbarSlotCount applies before version 2.2, where the size of the rest of the inventory is unknown.
	oldHotbarSlotCount = 6
	maxSlotCount       = 256
)

// containerSlotCounts omits the result and remainder slots of a crafting table, which the game computes from its grid.
var containerSlotCounts = map[project.Kind]int{project.Chest: 16, project.Dispenser: 8, project.Furnace: 5, project.CraftingTable: 9}

// NewContainerInventory returns the empty inventory of a container at pos. It returns false if kind has no slots.
func NewContainerInventory(kind project.Kind, pos voxel.BlockPos) (Inventory, bool) {
	block, _ := kind.DefaultBlock()
	slotCount := containerSlotCounts[kind]
	return Inventory{InventoryOwner: InventoryOwner{Pos: pos}, Block: block, SlotCount: slotCount}, slotCount > 0
}

// InventoryEntry is an [Inventory] with its location in the project file.
type InventoryEntry struct {
	Inventory
	// Slots.Entity is nil for a container that has no entry.
	Slots project.SlotGroup
	// UnassignedClothes has the stored values that fit no free clothing slot, such as the garments of a mod.
	UnassignedClothes map[items.BodyPart][]string
}

// Inventories returns the inventories of the players who have a body, then those of the containers.
func (s *Snapshot) Inventories() (inventories []Inventory) {
	for _, entry := range s.InventoryEntries() {
		inventories = append(inventories, entry.Inventory)
	}
	return inventories
}

// InventoryEntries is like [Snapshot.Inventories], and includes the locations in the project file.
func (s *Snapshot) InventoryEntries() (entries []InventoryEntry) {
	settings, slotCount := s.Settings(), playerSlotCount
	if s.Blocks.Version() < voxel.Version22 {
		slotCount = oldHotbarSlotCount
	}
	for i, playerData := range s.Document.ListPlayers() {
		if position := settings.Players[i].Position; playerData.Entity != nil && position != nil {
			inventory := Inventory{InventoryOwner: InventoryOwner{i + 1, *position}, SlotCount: slotCount}
			entry := s.readStacks(inventory, playerData.SelectInventory(settings.GameMode == CreativeMode))
			s.readClothes(&entry)
			entries = append(entries, entry)
		}
	}
	for _, entry := range s.Document.Entries() {
		if inventory, isContainer := NewContainerInventory(entry.Kind, entry.Pos); isContainer {
			entries = append(entries, s.readStacks(inventory, entry.SlotGroup()))
		}
	}
	return entries
}

func (s *Snapshot) readStacks(inventory Inventory, slots project.SlotGroup) InventoryEntry {
	stacks := slots.Stacks(NewItemCodec(s.Blocks))
	slices.SortStableFunc(stacks, func(a, b voxel.Stack) int { return a.Slot - b.Slot })
	inventory.Stacks, inventory.IsInfinite = stacks, slots.IsUnlimited
	// A mod may add slots, and a player has more before 2.2. Otherwise the game drops stacks past the last slot.
	mayHaveMoreSlots := IsModded(s.Document) && inventory.Block != voxel.CraftingTable || inventory.PlayerNumber > 0 && inventory.SlotCount < playerSlotCount
	if mayHaveMoreSlots && len(stacks) > 0 {
		inventory.SlotCount = max(inventory.SlotCount, min(stacks[len(stacks)-1].Slot+1, maxSlotCount))
	}
	return InventoryEntry{Inventory: inventory, Slots: slots}
}
