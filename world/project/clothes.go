package project

import (
	"strings"

	"terrace/voxel/items"
)

var clothesPath = []string{"Clothing", "Clothes"}

// ListClothes returns the item values that playerEntity wears on part, innermost first, as they are stored.
func ListClothes(playerEntity *Node, part items.BodyPart) []string {
	return splitNonEmptyItems(playerEntity.Find(clothesPath...).Find(string(part)))
}

// SetClothes sets the item values that playerEntity wears on part, innermost first. It adds the other body parts if
// they are missing, because the game always stores all four.
func (e *ItemEditor) SetClothes(playerEntity *Node, part items.BodyPart, values []string) {
	group := e.tree.ensureGroup(playerEntity, clothesPath...)
	for _, slot := range items.ClothingSlots {
		if e.tree.findChild(group, string(slot.Part)) == nil {
			e.tree.addChild(group, newValue(string(slot.Part), "string", ""))
		}
	}
	e.tree.SetValue(playerEntity, clothesPath, string(part), "string", strings.Join(values, ";"))
}
