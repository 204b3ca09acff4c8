package entities

import (
	"slices"
	"strconv"

	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
)

// setClothes rewrites the list of each body part that has a slot in changedStacks, in ascending layers.
func (c *projectChange) setClothes(entry gamestate.InventoryEntry, changedStacks []voxel.Stack) {
	var changedParts []items.BodyPart
	valuesByPart := map[items.BodyPart][]string{}
	for i, clothingSlot := range items.ClothingSlots {
		stack := entry.StackAt(gamestate.FirstClothingSlot + i)
		if index := slices.IndexFunc(changedStacks, func(s voxel.Stack) bool { return s.Slot == stack.Slot }); index >= 0 {
			stack = changedStacks[index]
			changedParts = append(changedParts, clothingSlot.Part)
		}
		if stack.Count > 0 {
			value := strconv.FormatInt(gamestate.EncodeItem(c.state.Blocks, stack.Item), 10)
			valuesByPart[clothingSlot.Part] = append(valuesByPart[clothingSlot.Part], value)
		}
	}
	for _, part := range slices.Compact(changedParts) {
		c.editor.Items.SetClothes(entry.Slots.Entity, part, slices.Concat(valuesByPart[part], entry.UnassignedClothes[part]))
	}
}
