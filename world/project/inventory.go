package project

import (
	"fmt"

	"terrace/voxel"
)

// SlotGroup identifies one inventory of an entity. Group is the name of the child of Entity that stores it.
type SlotGroup struct {
	Entity *Node
	Group  string
	// IsUnlimited is set for the Creative mode inventory, which stores no counts.
	IsUnlimited bool
}

// SelectInventory returns the player's Creative mode inventory if isCreative is set, and otherwise the ordinary
// one.
func (p PlayerData) SelectInventory(isCreative bool) SlotGroup {
	if isCreative {
		return SlotGroup{p.Entity, "CreativeInventory", true}
	}
	return SlotGroup{Entity: p.Entity, Group: "Inventory"}
}

// SlotGroup returns the inventory of a chest, furnace, dispenser or crafting table.
func (entry Entry) SlotGroup() SlotGroup {
	return SlotGroup{Entity: entry.Node, Group: entry.Kind.findSpec().template}
}

// Stacks returns the non-empty slots. In an unlimited inventory, each has a count of 1.
func (s SlotGroup) Stacks(codec ItemCodec) (stacks []voxel.Stack) {
	for _, n := range s.Entity.Find(s.Group, "Slots").Children() {
		stack, ok := readSlot(n, codec)
		if s.IsUnlimited {
			stack.Count, ok = 1, stack.Item != 0 && n.Name() == formatSlotName(stack.Slot)
		}
		if ok {
			stacks = append(stacks, stack)
		}
	}
	return stacks
}

// ItemEditor changes the items that are in slots, worn or dropped.
type ItemEditor struct{ tree *Editor }

// ClearSlot removes the node of slot, because the game stores no empty slots.
func (e *ItemEditor) ClearSlot(s SlotGroup, slot int) {
	e.tree.removeValues(s.Entity.Find(s.Group, "Slots"), formatSlotName(slot))
}

// SetSlotContents sets the encoded item in slot, preserving any other values that a mod has stored there.
func (e *ItemEditor) SetSlotContents(s SlotGroup, slot int, contents int64) {
	e.tree.SetValue(s.Entity, s.getSlotPath(slot), "Contents", "int", fmt.Sprint(contents))
}

// SetSlotCount sets the item count in slot. It does nothing in an unlimited inventory.
func (e *ItemEditor) SetSlotCount(s SlotGroup, slot, count int) {
	if !s.IsUnlimited {
		e.tree.SetValue(s.Entity, s.getSlotPath(slot), "Count", "int", fmt.Sprint(count))
	}
}

func (s SlotGroup) getSlotPath(slot int) []string {
	return []string{s.Group, "Slots", formatSlotName(slot)}
}
