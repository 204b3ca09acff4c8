package project

import (
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
)

// checkPlayerRecords finds player entities whose PlayerIndex has no record.
func (v *validator) checkPlayerRecords() {
	records, freeIndex := v.doc.Subsystem("Players", "Players"), v.doc.findFreePlayerIndex()
	for _, player := range v.doc.players {
		entity, indexText := player.Entity, player.Entity.Text("Player", "PlayerIndex")
		playerClass := strings.TrimSuffix(entity.Name(), "Player") // empty up to version 2.0, which has no records
		// The multiplayer fork finds a record by PlayerGuid.
		if playerClass == "" || records.Find(indexText) != nil || entity.Find("Player", "PlayerGuid") != nil {
			continue
		}
		playerIndex, err := strconv.Atoi(indexText)
		if err != nil {
			playerIndex = freeIndex
			freeIndex++
		}
		v.addDefect(
			message.New("A player is missing from the project's list of players, so the game cannot load the world."),
			func(e *Editor) message.Text {
				body, _ := readVector(nil, entity.Find("Body", "Position")) // the zero vector lets the game choose
				e.SetValue(entity, []string{"Player"}, "PlayerIndex", "int", strconv.Itoa(playerIndex))
				e.Entities.addPlayerRecord(playerIndex, player.Name, playerClass, body.Point)
				return message.New("Put a player back on the list of players.")
			})
	}
}

// checkClothes finds the elements of each player's lists of worn items that the game cannot load.
func (v *validator) checkClothes() {
	for _, player := range v.doc.players {
		for _, list := range player.Entity.Find(clothesPath...).Children() {
			if list.Text() == "" {
				continue
			}
			for i, text := range splitItems(list) {
				v.checkWornItem(player, listItem{list: list, index: i}, text)
			}
		}
	}
}

// checkWornItem checks text, the value of item. It accepts any item that a mod may have added.
func (v *validator) checkWornItem(player PlayerData, item listItem, text string) {
	contents, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	cell := voxel.Cell(contents)
	garmentIndex, isKnownGarment := items.DecodeClothingIndex(cell)
	unequipItem := func(e *Editor) message.Text { return unequipGarment(e, player, item, contents) }
	switch {
	case err != nil: // includes the empty element after a trailing ";"
		v.addDefect(
			message.New("The list of what %s wears has a part that is not an item, so the game cannot load the world.", player.Name),
			func(e *Editor) message.Text {
				e.setItem(item, "")
				return message.New("Tidied the list %s.", item.list.Name())
			})
	case v.game.Blocks.Version() < voxel.Version129: // items have another bit layout
	case v.game.HasMods && (cell.ID() == voxel.Clothing || v.doc.ModBlocks()[cell.ID()] != ""):
	case v.game.MayHaveMods && v.game.Blocks.Kind(cell) == voxel.KindUnknown: // a mod's block with a fixed ID
	case cell.ID() != voxel.Clothing:
		v.addDefect(message.New("%s wears an item that is not clothing, so the game cannot load the world.", player.Name), unequipItem)
	case !isKnownGarment:
		v.addDefect(message.New("%s wears garment %d, which only a mod can add. Without that mod the game cannot load the world.", player.Name, garmentIndex), unequipItem)
	}
}

// unequipGarment moves the garment at item to a free inventory slot, which the game does not
// validate on loading. It never discards the garment, because the player may have the mod.
func unequipGarment(e *Editor, player PlayerData, item listItem, contents int64) message.Text {
	const firstBackpackSlot, lastBackpackSlot = 10, 25
	slots := e.ensureGroup(player.Entity, "Inventory", "Slots")
	for slot := firstBackpackSlot; slot <= lastBackpackSlot; slot++ {
		if stack := newSlot(slot, contents, 1); e.findChild(slots, stack.Name()) == nil {
			e.setItem(item, "")
			e.addChild(slots, stack)
			return message.New("Put an unknown garment in the pack of %s.", player.Name)
		}
	}
	return message.New("Left an unknown garment on %s, whose pack is full.", player.Name)
}
