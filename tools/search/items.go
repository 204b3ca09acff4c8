package search

import (
	"slices"

	"terrace/tools/parse"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

// ItemMatch is the total count of one kind of item in one inventory.
type ItemMatch struct {
	gamestate.Inventory
	Kind  items.Kind
	Count int
}

// FindItems returns the items whose name matches text, in containers and on players. localize is as in
// [parse.ItemIndex].
func FindItems(w *world.World, localize func(name string) string, text string) (matches []ItemMatch) {
	itemIndex := parse.ItemIndex{Blocks: w.Catalogue(), Designs: w.Designs(), Localize: localize}
	isMatchByName := map[string]bool{}
	for _, inventory := range w.GameState().Inventories() {
		indexByName := map[string]int{} // maps the name of a kind to its index in matches
		for _, stack := range slices.Concat(inventory.Stacks, inventory.Clothes) {
			kind := itemIndex.GetKind(stack.Item)
			if _, isCached := isMatchByName[kind.Name]; !isCached {
				_, isMatchByName[kind.Name] = itemIndex.RankKind(kind, text)
			}
			if !isMatchByName[kind.Name] {
				continue
			}
			if _, exists := indexByName[kind.Name]; !exists {
				indexByName[kind.Name] = len(matches)
				matches = append(matches, ItemMatch{Inventory: inventory, Kind: kind})
			}
			matches[indexByName[kind.Name]].Count += stack.Count
		}
	}
	return matches
}
