package project

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terrace/voxel"
)

// ItemCodec converts between a cell and the Contents value of a slot, whose bit layout depends on the game
// version.
type ItemCodec struct {
	Decode func(contents int64) voxel.Cell
	// Encode returns false if the game version does not have the item.
	Encode func(voxel.Cell) (int64, bool)
}

// findSlotLists returns the Slots groups of entity. A mod's entity may have several.
func findSlotLists(entity *Node) (slotLists []*Node) {
	for _, group := range entity.Children() {
		if slots := group.Find("Slots"); slots != nil {
			slotLists = append(slotLists, slots)
		}
	}
	return slotLists
}

func readSlot(n *Node, codec ItemCodec) (voxel.Stack, bool) {
	slot, err := strconv.Atoi(strings.TrimPrefix(n.Name(), "Slot"))
	count := int(min(n.Number("Count", 0), 1<<30))
	stack := voxel.Stack{Slot: slot, Item: codec.Decode(int64(n.Number("Contents", 0))), Count: count}
	return stack, err == nil && slot >= 0 && count > 0
}

func formatSlotName(slot int) string { return fmt.Sprint("Slot", slot) }

func newSlot(slot int, contents int64, count int) *Node {
	return newGroup(formatSlotName(slot),
		newValue("Contents", "int", fmt.Sprint(contents)), newValue("Count", "int", fmt.Sprint(count)))
}

// Stacks returns the non-empty slots in all inventories of a block entity.
func (entry Entry) Stacks(codec ItemCodec) (stacks []voxel.Stack) {
	for _, slots := range findSlotLists(entry.Node) {
		for _, n := range slots.Children() {
			if stack, ok := readSlot(n, codec); ok {
				stacks = append(stacks, stack)
			}
		}
	}
	return stacks
}

// MapSlots returns a copy of entry in which each slot has the contents that encodeStack returns for its stack. A
// slot is removed if encodeStack returns false.
func (entry Entry) MapSlots(codec ItemCodec, encodeStack func(voxel.Stack) (int64, bool)) Entry {
	entry.Node = entry.Node.clone()
	for _, slots := range findSlotLists(entry.Node) {
		slots.children = slices.DeleteFunc(slots.children, func(n *Node) bool {
			stack, ok := readSlot(n, codec)
			if !ok || n.Find("Contents") == nil {
				return false
			}
			contents, isKept := encodeStack(stack)
			n.Find("Contents").setAttr("Value", fmt.Sprint(contents))
			return !isKept
		})
	}
	return entry
}

// getMemoryItemsPath returns the path of the list that stores the contents of memory banks or truth tables that
// are inventory items.
func getMemoryItemsPath(kind Kind) []string {
	return getSubsystemPath(kind.findSpec().path[1], "Items")
}

// ImportMemoryItem copies the contents of item, a memory bank or truth table, from source, which may be nil. It
// returns item with its data set to the index of those contents in the edited document, or false if all indices up
// to maxIndex are in use. Other items are returned unchanged.
func (e *ItemEditor) ImportMemoryItem(item voxel.Cell, source *Document, maxIndex int) (voxel.Cell, bool) {
	kind := KindOf(item.ID())
	if kind != MemoryBank && kind != TruthTable {
		return item, true
	}
	path, oldIndex := getMemoryItemsPath(kind), strconv.Itoa(int(item.Data()))
	var contents string
	if source != nil {
		contents = source.Root.Find(path...).Text(oldIndex)
	}
	if contents == e.tree.doc.Root.Find(path...).Text(oldIndex) {
		return item, true
	}
	if contents == "" {
		return item.WithData(0), true // the old index would refer to another item's contents
	}
	list := e.tree.ensureGroup(e.tree.doc.Root, path...)
	for index := 1; index <= maxIndex; index++ {
		existingNode := e.tree.findChild(list, strconv.Itoa(index))
		if existingNode == nil {
			e.tree.addChild(list, newValue(strconv.Itoa(index), "string", contents))
		}
		if existingNode == nil || existingNode.Text() == contents {
			return item.WithData(uint32(index)), true
		}
	}
	return item, false
}
