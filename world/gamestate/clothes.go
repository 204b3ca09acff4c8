package gamestate

import (
	"slices"
	"strconv"

	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/project"
)

// FirstClothingSlot is the slot index of items.ClothingSlots[0]; the others follow. The game does not number worn
// garments. These indexes are past those of any inventory, so that one list of stacks can change both.
const FirstClothingSlot = 1000

// FindClothingSlot returns the slot index at which item is worn, or false if item is not a garment.
func FindClothingSlot(item voxel.Cell) (slot int, isGarment bool) {
	index, isGarment := items.FindClothingSlot(item)
	return FirstClothingSlot + index, isGarment
}

// IsClothingSlot reports whether slot is the index of a worn garment in inv.
func (inv Inventory) IsClothingSlot(slot int) bool {
	return inv.HasClothingSlots && slot >= FirstClothingSlot && slot < FirstClothingSlot+len(items.ClothingSlots)
}

// readClothes sets the clothes of entry, which must be that of a player. It does nothing before version 2.0, whose
// garments are not known: the game does not load a player who wears an undefined one.
func (s *Snapshot) readClothes(entry *InventoryEntry) {
	if s.Blocks.Version() < voxel.Version20 {
		return
	}
	entry.HasClothingSlots = true
	entry.UnassignedClothes = map[items.BodyPart][]string{}
	codec := NewItemCodec(s.Blocks)
	for _, part := range []items.BodyPart{items.Head, items.Torso, items.Legs, items.Feet} {
		for _, text := range project.ListClothes(entry.Slots.Entity, part) {
			value, err := strconv.ParseInt(text, 10, 32)
			item := codec.Decode(value)
			slot, isGarment := FindClothingSlot(item)
			if err != nil || !isGarment || items.ClothingSlots[slot-FirstClothingSlot].Part != part || entry.StackAt(slot).Count > 0 {
				entry.UnassignedClothes[part] = append(entry.UnassignedClothes[part], text)
				continue
			}
			entry.Clothes = append(entry.Clothes, voxel.Stack{Slot: slot, Item: item, Count: 1})
		}
	}
	slices.SortFunc(entry.Clothes, func(a, b voxel.Stack) int { return a.Slot - b.Slot })
}
