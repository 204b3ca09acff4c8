package mapping

import "slices"

// Slot is a stack of Count items at slot Index of a container.
type Slot[Item comparable] struct {
	Index, Count int
	Item         Item
}

// AssignSlots distributes stacks over a container of slotCount slots. A stack keeps its index if that is valid and
// free, unless more items fit when equal ones are merged. lostCounts has, for each of stacks, the number of items that
// did not fit.
func AssignSlots[Item comparable](stacks []Slot[Item], slotCount int, stackLimit func(Item) int) (assignedSlots []Slot[Item], lostCounts []int) {
	assignedSlots, lostCounts = fillSlots(stacks, slotCount, stackLimit, true)
	if lostCount := sumCounts(lostCounts); lostCount > 0 {
		if mergedSlots, mergedLostCounts := fillSlots(stacks, slotCount, stackLimit, false); sumCounts(mergedLostCounts) < lostCount {
			return mergedSlots, mergedLostCounts
		}
	}
	return assignedSlots, lostCounts
}

func sumCounts(counts []int) (sum int) {
	for _, count := range counts {
		sum += count
	}
	return sum
}

// fillSlots implements [AssignSlots]. What does not stay at its index tops up equal stacks, and then takes free slots.
func fillSlots[Item comparable](stacks []Slot[Item], slotCount int, stackLimit func(Item) int, keepsIndices bool) (assignedSlots []Slot[Item], remainingCounts []int) {
	slots := make([]Slot[Item], slotCount)
	remainingCounts = make([]int, len(stacks))
	moveItems := func(stackIndex, slotIndex int) {
		item, slot := stacks[stackIndex].Item, &slots[slotIndex]
		count := min(remainingCounts[stackIndex], stackLimit(item)-slot.Count)
		*slot = Slot[Item]{slotIndex, slot.Count + count, item}
		remainingCounts[stackIndex] -= count
	}
	for i, stack := range stacks {
		remainingCounts[i] = max(stack.Count, 0)
		if keepsIndices && uint(stack.Index) < uint(slotCount) && slots[stack.Index].Count == 0 {
			moveItems(i, stack.Index)
		}
	}
	for i, stack := range stacks {
		for _, isFree := range []bool{false, true} {
			for slotIndex, slot := range slots {
				if remainingCounts[i] > 0 && isFree == (slot.Count == 0) && (isFree || slot.Item == stack.Item) {
					moveItems(i, slotIndex)
				}
			}
		}
	}
	return slices.DeleteFunc(slots, func(slot Slot[Item]) bool { return slot.Count == 0 }), remainingCounts
}
