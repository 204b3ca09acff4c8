package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

const creativeStackNote = "In Creative mode stacks never run out, so each counts as 1."

// itemsEditFlags are the flags that each select one edit of the items command.
var itemsEditFlags = []string{"slot", "put-on", "take-off", "copy-to", "copy-to-area"}

// itemsFlags holds the flags of the items command.
type itemsFlags struct {
	cmd                                              *cobra.Command
	position, copyPosition                           *tupleFlag
	copyArea                                         areaFlag
	playerNumber, slotIndex, targetSlot, count, wear int
	itemName                                         string
	choiceNames, putOnNames, takeOffNames            []string
	save                                             *saveFlags
}

func newItemsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "items WORLD [--at X,Y,Z | --player N]", Short: "List or change what a container or a player holds", Args: requireWorldArg,
		Long: `List what a chest, furnace, dispenser, crafting table or player holds. With --slot, change or move
one stack. With neither --at nor --player, list the containers and players.

Slots count from 0. A chest has 16, a dispenser 8 and a crafting table 9. A furnace has its input in
0 and 1, fuel in 2, the result in 3 and remains in 4. A player has the hotbar in 0 to 9, the
pack in 10 to 25 and worn clothes in 1000 to 1010.`,
		Example: `  terrace-cli items MyWorld.scworld --at 5,67,-7
  terrace-cli items MyWorld.scworld --player 1 --slot 10 --item iron_axe --count 1
  terrace-cli items MyWorld.scworld --at 5,67,-7 --slot 0 --item bow --with fire_arrow
  terrace-cli items MyWorld.scworld --at 5,67,-7 --slot 0 --count 0
  terrace-cli items MyWorld.scworld --player 1 --put-on iron_helmet,chain_mail
  terrace-cli items MyWorld.scworld --at 5,67,-7 --copy-to-area 0,-20,40,20`,
	}
	f := &itemsFlags{cmd: cmd, position: addTupleFlag(cmd, "at", "X,Y,Z", "the place of a container")}
	addIntFlag(cmd, &f.playerNumber, "player", "the `NUMBER` of a player, as 'settings' shows it")
	addIntFlag(cmd, &f.slotIndex, "slot", "the `NUMBER` of the slot to change")
	cmd.Flags().StringVar(&f.itemName, "item", "", "what to put there: a `NAME` that 'blocks --items' lists, or a block with :DATA")
	addIntFlag(cmd, &f.count, "count", "how many; 0 empties the slot (default: a full stack of a new item)")
	addIntFlag(cmd, &f.wear, "wear", "how worn a tool or garment is; 0 is new")
	cmd.Flags().StringSliceVar(&f.choiceNames, "with", nil, "properties of the item, as `NAMES` such as red, cooked, iron_bolt or circle,flies_high")
	addIntFlag(cmd, &f.targetSlot, "move-to", "move the stack to the slot with this `NUMBER`; equal items merge, and others swap")
	cmd.Flags().StringSliceVar(&f.putOnNames, "put-on", nil, "the `NAMES` of garments for the player to wear; each replaces the one of its layer")
	cmd.Flags().StringSliceVar(&f.takeOffNames, "take-off", nil, "the `NAMES` of worn garments to remove, or all")
	f.copyPosition = addTupleFlag(cmd, "copy-to", "X,Y,Z", "give another container of the same kind these contents")
	cmd.Flags().Var(&f.copyArea, "copy-to-area", "give all containers of the same kind in this area these contents")
	f.save = addSaveFlags(cmd)
	cmd.Flag("json").Usage = "print the list, or what changed, as JSON, for scripts"
	cmd.MarkFlagsMutuallyExclusive("at", "player")
	cmd.MarkFlagsMutuallyExclusive(itemsEditFlags...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.validate(); err != nil {
			return err
		}
		if f.isAnySet(itemsEditFlags...) {
			return c.runEdit(cmd, args[0], f.save, func(w *world.World) (func() editReport, error) { return f.applyEdit(c, w) })
		}
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			if !f.isAnySet("at", "player") {
				return printInventories(c, w, f.save.asJSON)
			}
			return printInventory(c, w, f.getOwner(), f.save.asJSON)
		})
	}
	return cmd
}

func (f *itemsFlags) isAnySet(flags ...string) bool {
	return slices.ContainsFunc(flags, f.cmd.Flags().Changed)
}

func (f *itemsFlags) validate() error {
	changesStack := f.isAnySet("item", "count", "wear", "with")
	switch {
	case f.isAnySet("player") && f.playerNumber < 1:
		return newUsageErrorf("--player counts from 1")
	case f.isAnySet("slot") && !f.isAnySet("at", "player"):
		return newUsageErrorf("say whose slot it is, with --at X,Y,Z or --player N")
	case f.isAnySet("put-on", "take-off") && !f.isAnySet("player"):
		return newUsageErrorf("--put-on and --take-off require --player N")
	case f.isAnySet("copy-to", "copy-to-area") && !f.isAnySet("at"):
		return newUsageErrorf("--copy-to and --copy-to-area require --at X,Y,Z")
	case f.isAnySet("move-to") && (changesStack || !f.isAnySet("slot") || f.targetSlot == f.slotIndex):
		return newUsageErrorf("--move-to requires a different --slot, and excludes --item, --count, --wear and --with")
	case f.isAnySet("put-on") && f.isAnySet("item", "count"):
		return newUsageErrorf("--put-on excludes --item and --count")
	case !f.isAnySet("put-on", "move-to") && f.isAnySet("slot") != changesStack:
		return newUsageErrorf("to change a slot, give --slot and one or more of --item, --count, --wear and --with")
	case hasWriteFlag(f.cmd) && !f.isAnySet(itemsEditFlags...):
		return newUsageErrorf("--out, --force and --dry-run apply only when items are changed")
	case f.count < 0 || f.wear < 0:
		return newUsageErrorf("--count and --wear cannot be negative")
	}
	return nil
}

func (f *itemsFlags) getOwner() gamestate.InventoryOwner {
	if f.isAnySet("at") {
		return gamestate.InventoryOwner{Pos: f.position.toBlockPos()}
	}
	return gamestate.InventoryOwner{PlayerNumber: f.playerNumber}
}

func (f *itemsFlags) isCopyTarget(pos voxel.BlockPos) bool {
	if f.isAnySet("copy-to") {
		return pos == f.copyPosition.toBlockPos()
	}
	return f.copyArea.Contains(pos.Column())
}

func (f *itemsFlags) applyEdit(c *console, w *world.World) (func() editReport, error) {
	if f.isAnySet("copy-to", "copy-to-area") {
		result, err := entities.CopyContents(w, f.position.toBlockPos(), f.isCopyTarget)
		return c.newProjectReporter("Copied the items.", result), err
	}
	inventory, err := entities.FindInventory(w, f.getOwner())
	if err != nil {
		return nil, err
	}
	summary, buildStacks := "Changed the slot.", f.buildSlotStacks
	switch {
	case f.isAnySet("put-on", "take-off") && !inventory.HasClothingSlots:
		return nil, errors.New("worn clothes can be changed only in worlds of version 2.0 or later")
	case f.isAnySet("put-on"):
		summary, buildStacks = "Changed the clothes.", f.buildPutOnStacks
	case f.isAnySet("take-off"):
		summary, buildStacks = "Changed the clothes.", f.buildTakeOffStacks
	case f.isAnySet("move-to"):
		summary, buildStacks = "Moved the stack.", f.buildMovedStacks
	}
	stacks, err := buildStacks(newItemIndex(w), inventory)
	if err != nil {
		return nil, err
	}
	if inventory.IsInfinite && f.count > 1 {
		c.printWarnings(creativeStackNote)
	}
	result, err := entities.ChangeSlots(w, f.getOwner(), stacks...)
	return c.newProjectReporter(summary, result), err
}

func parseItem(itemIndex parse.ItemIndex, text string) (voxel.Cell, error) {
	item, err := itemIndex.ParseItem(text)
	return item, toBlockUsageError(err, parse.BlockIndex{Items: true})
}

// applyProperties returns item with --wear and --with applied.
func (f *itemsFlags) applyProperties(itemIndex parse.ItemIndex, item voxel.Cell) (_ voxel.Cell, err error) {
	durability := items.LookupLimits(itemIndex.Blocks, item).Durability
	if f.wear > durability {
		return 0, newUsageErrorf("the wear of %s can be at most %d", items.GetName(itemIndex.Blocks, item), durability)
	}
	if f.isAnySet("wear") && durability > 0 {
		item = items.WithWear(item, f.wear)
	}
	for _, name := range f.choiceNames {
		if item, err = itemIndex.ApplyChoice(item, name); err != nil {
			return 0, newUsageErrorf("invalid --with %q: %w", name, err)
		}
	}
	return item, nil
}

// buildSlotStacks returns the current stack of --slot with --item, --count, --wear and --with applied.
func (f *itemsFlags) buildSlotStacks(itemIndex parse.ItemIndex, inventory gamestate.Inventory) (_ []voxel.Stack, err error) {
	stack := inventory.StackAt(f.slotIndex)
	if f.isAnySet("item") {
		if stack.Item, err = parseItem(itemIndex, f.itemName); err != nil {
			return nil, err
		}
		stack.Count = items.LookupLimits(itemIndex.Blocks, stack.Item).MaxStackSize
	}
	if f.isAnySet("count") {
		stack.Count = f.count
	}
	if stack.Item == 0 && (stack.Count > 0 || f.isAnySet("wear", "with")) {
		return nil, newUsageErrorf("slot %d is empty; give an --item", f.slotIndex)
	}
	stack.Item, err = f.applyProperties(itemIndex, stack.Item)
	return []voxel.Stack{stack}, err
}

func (f *itemsFlags) buildMovedStacks(itemIndex parse.ItemIndex, inventory gamestate.Inventory) ([]voxel.Stack, error) {
	source := inventory.StackAt(f.slotIndex)
	if source.Count == 0 {
		return nil, newUsageErrorf("slot %d is empty", f.slotIndex)
	}
	source, target := entities.MoveStack(itemIndex.Blocks, inventory, source, inventory.StackAt(f.targetSlot))
	return []voxel.Stack{source, target}, nil
}

func (f *itemsFlags) buildPutOnStacks(itemIndex parse.ItemIndex, _ gamestate.Inventory) (stacks []voxel.Stack, _ error) {
	for _, name := range f.putOnNames {
		item, err := parseItem(itemIndex, name)
		if err != nil {
			return nil, err
		}
		slot, isGarment := gamestate.FindClothingSlot(item)
		if !isGarment {
			return nil, newUsageErrorf("%q is not a garment", name)
		}
		if index := slices.IndexFunc(stacks, func(stack voxel.Stack) bool { return stack.Slot == slot }); index >= 0 {
			return nil, newUsageErrorf("%q and %q are of the same layer, so only one can be worn", f.putOnNames[index], name)
		}
		if item, err = f.applyProperties(itemIndex, item); err != nil {
			return nil, err
		}
		stacks = append(stacks, voxel.Stack{Slot: slot, Item: item, Count: 1})
	}
	return stacks, nil
}

func (f *itemsFlags) buildTakeOffStacks(itemIndex parse.ItemIndex, inventory gamestate.Inventory) (stacks []voxel.Stack, _ error) {
	if slices.Equal(f.takeOffNames, []string{"all"}) {
		for _, stack := range inventory.Clothes {
			stacks = append(stacks, voxel.Stack{Slot: stack.Slot})
		}
		return stacks, nil
	}
	for _, name := range f.takeOffNames {
		item, err := parseItem(itemIndex, name)
		if err != nil {
			return nil, err
		}
		slot, isGarment := gamestate.FindClothingSlot(item)
		if !isGarment || itemIndex.GetKind(inventory.StackAt(slot).Item).Name != itemIndex.GetKind(item).Name {
			return nil, newUsageErrorf("player %d does not wear %q", f.playerNumber, name)
		}
		stacks = append(stacks, voxel.Stack{Slot: slot})
	}
	return stacks, nil
}
