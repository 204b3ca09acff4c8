package importer

import (
	"cmp"
	"fmt"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/mapping"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
	"terrace/voxel/items"
)

// maxStackCount limits the stacks of one holder that are converted. A chest of full shulker boxes has 756.
const maxStackCount = 1024

// noSlot is the index of a stack that may go to any slot.
const noSlot = -1

// slotCounts holds the slot count of each Survivalcraft container.
var slotCounts = map[voxel.ID]int{voxel.Chest: 16, voxel.Dispenser: 8, voxel.Furnace: 5}

// furnaceSlots maps Minecraft's furnace slots (ingredient, fuel, result) to Survivalcraft's.
var furnaceSlots = []int{0, 2, 3}

// sourceStack is a stack of Minecraft items.
type sourceStack struct {
	name        string
	slot, count int
}

// stackReader collects the stacks of one entity, including those inside shulker boxes and bundles.
type stackReader struct {
	*entityConverter
	stacks []sourceStack
	// skippedCount is the number of stacks that exceed maxStackCount, maxTagSize or paletted.MaxItemDepth.
	skippedCount int64
}

// readHolder adds the stacks in the fields of holder, which is an entity if depth is 0, and else a part of a stack.
func (r *stackReader) readHolder(holder nbt.Tag, depth int) {
	for name, field := range holder.Fields() {
		switch string(name) {
		case "Items", "Inventory", "ArmorItems", "HandItems", "minecraft:container", "minecraft:bundle_contents":
			for stack := range field.Items() {
				r.readStack(stack, depth)
			}
		case "Item", "item", "RecordItem", "Book", "ArmorItem", "body_armor_item":
			r.readStack(field, depth)
		case "equipment":
			for slotName, stack := range field.Fields() {
				if string(slotName) != "saddle" { // that is part of the creature
					r.readStack(stack, depth)
				}
			}
		case "BlockEntityTag":
			r.readHolder(field, depth)
		}
	}
}

func (r *stackReader) readStack(stack nbt.Tag, depth int) {
	const maxCount = 1 << 16
	if stack.Type != nbt.TypeCompound {
		return
	}
	if len(r.stacks) == maxStackCount || len(stack.Payload()) > maxTagSize || depth > paletted.MaxItemDepth {
		r.skippedCount++
		return
	}
	if inner := stack.Get("item"); inner.Type == nbt.TypeCompound { // an element of minecraft:container
		stack = inner
	}
	source := sourceStack{r.readItemName(stack), noSlot, min(max(stack.Get("count", "Count").Int(), 1), maxCount)}
	if depth == 0 {
		source.slot = stack.Get("Slot").Int()
	}
	if source.name != "" && source.name != "air" {
		r.stacks = append(r.stacks, source)
	}
	r.readHolder(stack.Get("components", "tag"), depth+1)
}

// readStacks returns the stacks of holder, and counts those that it skips.
func (c *entityConverter) readStacks(holder nbt.Tag) []sourceStack {
	reader := stackReader{entityConverter: c}
	reader.readHolder(holder, 0)
	c.ledger.AddLoss(ledger.Other, "stacks of items", ledger.Unreadable, reader.skippedCount)
	return reader.stacks
}

// convertItems returns the stacks of holder that fit in container, and counts all of them in c.ledger. If container
// has no slots, they are lost because of noContainerOutcome.
func (c *entityConverter) convertItems(holder nbt.Tag, container voxel.ID, noContainerOutcome ledger.Outcome) (stacks []voxel.Stack) {
	var slots []mapping.Slot[voxel.Cell]
	var sources []sourceStack // parallel to slots
	for _, source := range c.readStacks(holder) {
		item, isMatched := c.matchItem(source.name)
		switch {
		case slotCounts[container] == 0 && (isMatched || noContainerOutcome != ledger.NoRoom):
			c.ledger.AddLoss(ledger.Item, source.name, noContainerOutcome, int64(source.count))
		case !isMatched:
			c.ledger.AddLoss(ledger.Item, source.name, ledger.NoMatch, int64(source.count))
		default:
			if container == voxel.Furnace && uint(source.slot) < uint(len(furnaceSlots)) {
				source.slot = furnaceSlots[source.slot]
			}
			slots, sources = append(slots, mapping.Slot[voxel.Cell]{Index: source.slot, Count: source.count, Item: item}), append(sources, source)
		}
	}
	assignedSlots, lostCounts := mapping.AssignSlots(slots, slotCounts[container], func(item voxel.Cell) int {
		return items.LookupLimits(c.canonicalCatalog, item).MaxStackSize
	})
	for i, source := range sources {
		c.ledger.AddLoss(ledger.Item, source.name, ledger.NoRoom, int64(lostCounts[i]))
		c.ledger.AddArrival(ledger.Item, source.name, c.findItemSubstitute(source.name, slots[i].Item), int64(source.count-lostCounts[i]))
	}
	for _, slot := range assignedSlots {
		stacks = append(stacks, voxel.Stack{Slot: slot.Index, Item: slot.Item, Count: slot.Count})
	}
	return stacks
}

// findItemSubstitute returns the name of item, or "" if it is the equivalent of the Minecraft item name.
func (c *entityConverter) findItemSubstitute(name string, item voxel.Cell) string {
	if !c.isBlockName(name) || c.registry.BlockName(c.exportCell(item).State) == name {
		return ""
	}
	return c.formatCellName(item)
}

func (c *entityConverter) readItemName(stack nbt.Tag) string {
	id := stack.Get("id")
	name := truncateName(strings.TrimPrefix(id.Text(), gamedata.Namespace))
	if c.legacyNames == nil {
		return cmp.Or(renamedBlocks[name], name)
	}
	if id.Exists() && id.Type <= nbt.TypeLong {
		name = fmt.Sprint(id.Int())
	}
	for _, damage := range []int{stack.Get("Damage").Int(), 0} { // the damage value may be durability, not a variant
		if modernName, ok := c.legacyNames[fmt.Sprint(name, ":", damage)]; ok {
			return modernName
		}
	}
	return name
}

// matchItem returns the Survivalcraft item for a Minecraft item name, and whether the target world has it. Block
// items use the block rules.
func (c *entityConverter) matchItem(name string) (voxel.Cell, bool) {
	item, cached := c.itemsByName[name]
	if !cached && c.isBlockName(name) {
		item = c.restrictToVersion(c.applyColor(c.matchBlock(gamedata.Description{Name: name}), name))
		c.itemsByName[name] = item
	}
	return item, item != voxel.Air.Cell() && c.restrictToVersion(item).ID() == item.ID()
}
