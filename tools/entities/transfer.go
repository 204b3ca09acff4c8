package entities

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

// MoveStack returns the contents of two different slots of inventory after source is dropped on target. Equal items
// are merged up to the stack limit, and others are swapped.
func MoveStack(blocks *voxel.Catalogue, inventory gamestate.Inventory, source, target voxel.Stack) (newSource, newTarget voxel.Stack) {
	freeCount := items.LookupLimits(blocks, source.Item).MaxStackSize - target.Count
	if source.Item != target.Item || freeCount <= 0 || inventory.IsInfinite {
		source.Slot, target.Slot = target.Slot, source.Slot
		return target, source
	}
	movedCount := min(source.Count, freeCount)
	target.Count += movedCount
	source.Count -= movedCount
	if source.Count == 0 {
		source.Item = 0
	}
	return source, target
}

// ListCopyTargets returns the containers that [CopyContents] would overwrite: those of the same block as source,
// other than source, for whose position isTarget returns true.
func ListCopyTargets(state *gamestate.Snapshot, source gamestate.Inventory, isTarget func(voxel.BlockPos) bool) (targets []gamestate.InventoryEntry) {
	for _, entry := range state.InventoryEntries() {
		if entry.PlayerNumber == 0 && entry.Block == source.Block && entry.Pos != source.Pos && isTarget(entry.Pos) {
			targets = append(targets, entry)
		}
	}
	return targets
}

// CopyContents applies stacks to the container at sourcePos, as [ChangeSlots] does, and then replaces the contents of
// each of [ListCopyTargets] with the result. It fails if there is no target.
func CopyContents(w *world.World, sourcePos voxel.BlockPos, isTarget func(voxel.BlockPos) bool, stacks ...voxel.Stack) (world.CommitResult, error) {
	return changeProject(w, "Items", func(c *projectChange) error {
		source, err := findInventoryEntry(w, gamestate.InventoryOwner{Pos: sourcePos})
		if err != nil {
			return err
		}
		targets := ListCopyTargets(c.state, source.Inventory, isTarget)
		if len(targets) == 0 {
			return message.Errorf("there is no other container of the same kind to copy to")
		}
		changedStacks, err := c.changeSlots(source, stacks)
		if err != nil {
			return err
		}
		contents := map[int]voxel.Stack{}
		for _, stack := range slices.Concat(source.Stacks, changedStacks) {
			contents[stack.Slot] = stack
		}
		for _, target := range targets {
			for slot := range max(source.SlotCount, target.SlotCount) {
				stack := contents[slot]
				stack.Slot = slot
				if stack != target.StackAt(slot) {
					c.setSlot(target, stack)
				}
			}
		}
		c.notes = append(c.notes, message.New("Copied the contents to other containers: %d.", len(targets)))
		return nil
	})
}
