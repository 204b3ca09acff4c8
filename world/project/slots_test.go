package project

import (
	"testing"

	"terrace/voxel"
)

func TestEntryStacksSkipsEmptyAndInvalidSlots(t *testing.T) {
	doc := parseFixture(t, "", formatEntity(1, "Crusher",
		formatGroup("BlockEntity", formatValue("Coordinates", "Point3", "0,0,0")),
		formatGroup("Input", formatGroup("Slots", formatSlot(0, 3, 5), formatSlot(1, 3, 0), formatSlot(-1, 3, 1), formatGroup("Other"))),
		formatGroup("Output", formatGroup("Slots", formatSlot(2, 7, 1<<31-1)))))
	checkEqual(t, "stacks", doc.Entries()[0].Stacks(identityCodec), []voxel.Stack{{Slot: 0, Item: 3, Count: 5}, {Slot: 2, Item: 7, Count: 1 << 30}})
}

func TestMapSlotsConvertsACopy(t *testing.T) {
	originalEntry := parseFixture(t, "", formatChest(1, "0,0,0", formatSlot(0, 3, 5), formatSlot(1, 4, 6))).Entries()[0]
	mappedEntry := originalEntry.MapSlots(identityCodec, func(stack voxel.Stack) (int64, bool) { return int64(stack.Item) + 10, stack.Slot != 0 })
	checkEqual(t, "mapped stacks", mappedEntry.Stacks(identityCodec), []voxel.Stack{{Slot: 1, Item: 14, Count: 6}})
	checkEqual(t, "original stacks", originalEntry.Stacks(identityCodec), []voxel.Stack{{Slot: 0, Item: 3, Count: 5}, {Slot: 1, Item: 4, Count: 6}})
}

func TestSlotEditsPreserveValuesOfMods(t *testing.T) {
	doc := parseFixture(t, "", formatChest(1, "0,0,0", formatSlot(0, 3, 5, formatValue("Quality", "int", "9")), formatSlot(1, 4, 6)))
	editedEntry := applyEdit(t, doc, func(e *Editor) {
		slots := doc.Entries()[0].SlotGroup()
		e.Items.SetSlotContents(slots, 0, 7)
		e.Items.ClearSlot(slots, 1)
		e.Items.SetSlotContents(slots, 8, 2)
		e.Items.SetSlotCount(slots, 8, 40)
	}).Entries()[0]
	checkEqual(t, "stacks", editedEntry.SlotGroup().Stacks(identityCodec), []voxel.Stack{{Slot: 0, Item: 7, Count: 5}, {Slot: 8, Item: 2, Count: 40}})
	checkEqual(t, "Quality", editedEntry.Node.Text("Chest", "Slots", "Slot0", "Quality"), "9")
}

func TestCreativeInventoryStoresNoCounts(t *testing.T) {
	doc := parseFixture(t, "", formatEntity(1, "Player",
		formatGroup("Inventory", formatGroup("Slots", formatSlot(0, 3, 5))),
		formatGroup("CreativeInventory", formatGroup("Slots", formatGroup("Slot0", formatValue("Contents", "int", "0"))))))
	player := applyEdit(t, doc, func(e *Editor) {
		slots := doc.ListPlayers()[0].SelectInventory(true)
		e.Items.SetSlotContents(slots, 2, 7)
		e.Items.SetSlotCount(slots, 2, 40)
	}).ListPlayers()[0]
	checkEqual(t, "creative stacks", player.SelectInventory(true).Stacks(identityCodec), []voxel.Stack{{Slot: 2, Item: 7, Count: 1}})
	checkEqual(t, "ordinary stacks", player.SelectInventory(false).Stacks(identityCodec), []voxel.Stack{{Slot: 0, Item: 3, Count: 5}})
	checkEqual(t, "Count", player.Entity.Text("CreativeInventory", "Slots", "Slot2", "Count"), "")
}

func TestImportMemoryItemAssignsIndexOfEqualContents(t *testing.T) {
	parseMemories := func(values ...string) *Document {
		return parseFixture(t, formatGroup("MemoryBankBlockBehavior", formatGroup("Items", values...)))
	}
	doc := parseMemories(formatValue("1", "string", "AA"), formatValue("2", "string", "BB"))
	for _, c := range []struct {
		name             string
		source           *Document
		maxIndex         int
		expectedIndex    uint32
		expectedContents string
		expectedOK       bool
	}{
		{"same index", parseMemories(formatValue("1", "string", "AA")), 9, 1, "AA", true},
		{"other index", parseMemories(formatValue("1", "string", "BB")), 9, 2, "BB", true},
		{"new contents", parseMemories(formatValue("1", "string", "CC")), 3, 3, "CC", true},
		{"no free index", parseMemories(formatValue("1", "string", "CC")), 2, 1, "AA", false},
		{"no source", nil, 9, 0, "", true},
	} {
		editedDoc := applyEdit(t, doc, func(e *Editor) {
			for range 2 { // the second call must find the pending contents of the first
				item, ok := e.Items.ImportMemoryItem(voxel.NewCell(voxel.MemoryBank, 1), c.source, c.maxIndex)
				checkEqual(t, c.name+": item", item, voxel.NewCell(voxel.MemoryBank, c.expectedIndex))
				checkEqual(t, c.name+": ok", ok, c.expectedOK)
			}
		})
		contents := editedDoc.Subsystem("MemoryBankBlockBehavior", "Items").Text(formatNumbers(float64(c.expectedIndex)))
		checkEqual(t, c.name+": contents", contents, c.expectedContents)
	}
}
