package main

import (
	"fmt"
	"slices"
	"strings"

	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

// slotReport is the JSON output for one inventory slot or worn garment.
type slotReport struct {
	Slot       int    `json:"slot"`
	Item       string `json:"item"`
	Count      int    `json:"count"`
	Data       uint32 `json:"data"`
	Wear       int    `json:"wear"`
	Durability int    `json:"durability"`
	// Properties is a value for --with.
	Properties string `json:"with,omitempty"`
	// BodyPart is empty unless the item is worn.
	BodyPart string `json:"worn,omitempty"`
}

func newItemIndex(w *world.World) parse.ItemIndex {
	return parse.ItemIndex{Blocks: w.Catalogue(), Designs: w.Designs()}
}

func printInventory(c *console, w *world.World, owner gamestate.InventoryOwner, asJSON bool) error {
	inventory, err := entities.FindInventory(w, owner)
	if err != nil {
		return err
	}
	slotReports := newSlotReports(newItemIndex(w), inventory)
	if asJSON {
		return c.printJSON(slotReports)
	}
	for _, slot := range slotReports {
		line := fmt.Sprintf("%-4d %-24s %d", slot.Slot, slot.Item, slot.Count)
		if slot.Durability > 0 {
			line += fmt.Sprintf("   wear %d of %d", slot.Wear, slot.Durability)
		}
		if slot.Properties != "" {
			line += "   with " + slot.Properties
		}
		if slot.BodyPart != "" {
			line += "   worn on " + slot.BodyPart
		}
		c.printf("%s", line)
	}
	if len(slotReports) == 0 {
		c.printWarnings("It is empty.")
	}
	if inventory.IsInfinite {
		c.printWarnings(creativeStackNote)
	}
	return nil
}

func newSlotReports(itemIndex parse.ItemIndex, inventory gamestate.Inventory) []slotReport {
	reports, catalog := []slotReport{}, itemIndex.Blocks
	for _, stack := range slices.Concat(inventory.Stacks, inventory.Clothes) {
		var choiceNames []string
		for _, choice := range items.ListSelectedChoices(catalog, stack.Item) {
			choiceNames = append(choiceNames, choice.GetName())
		}
		report := slotReport{
			Slot: stack.Slot, Item: itemIndex.GetKind(stack.Item).Name, Count: stack.Count, Data: items.FromCanonicalEgg(catalog, stack.Item).Data(),
			Wear: items.DecodeWear(catalog, stack.Item), Durability: items.LookupLimits(catalog, stack.Item).Durability,
			Properties: strings.Join(choiceNames, ","),
		}
		if inventory.IsClothingSlot(stack.Slot) {
			report.BodyPart = strings.ToLower(string(items.ClothingSlots[stack.Slot-gamestate.FirstClothingSlot].Part))
		}
		reports = append(reports, report)
	}
	return reports
}

func printInventories(c *console, w *world.World, asJSON bool) error {
	type inventoryReport struct {
		Owner    string       `json:"holder"`
		Position [3]int       `json:"at"`
		Slots    []slotReport `json:"slots"`
	}
	reports, itemIndex := []inventoryReport{}, newItemIndex(w)
	for _, inventory := range w.GameState().Inventories() {
		reports = append(reports, inventoryReport{formatOwnerName(w, inventory), [3]int{inventory.Pos.X, inventory.Pos.Y, inventory.Pos.Z}, newSlotReports(itemIndex, inventory)})
		if !asJSON {
			c.printf("%-18s %-16s %d of %d slots filled", fmt.Sprint(inventory.Pos), formatOwnerName(w, inventory), len(inventory.Stacks), inventory.SlotCount)
		}
	}
	if asJSON {
		return c.printJSON(reports)
	}
	return nil
}

func formatOwnerName(w *world.World, inventory gamestate.Inventory) string {
	if inventory.PlayerNumber > 0 {
		return fmt.Sprint("player ", inventory.PlayerNumber)
	}
	return items.LookupBlock(w.Catalogue(), inventory.Block.Cell()).Name
}
