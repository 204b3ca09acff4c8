package stats

import (
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// countContainerItems returns the item counts, by name, of the containers in doc.
func countContainerItems(doc *project.Document, blocks *voxel.Catalogue) map[voxel.BlockPos]map[string]int {
	counts, codec := map[voxel.BlockPos]map[string]int{}, gamestate.NewItemCodec(blocks)
	for _, entry := range gamestate.ListAllEntries(doc) {
		for _, stack := range entry.Stacks(codec) {
			if counts[entry.Pos] == nil {
				counts[entry.Pos] = map[string]int{}
			}
			counts[entry.Pos][items.GetName(blocks, stack.Item)] += stack.Count
		}
	}
	return counts
}

// findLostItems returns the items that a container has in oldDoc and lacks in newDoc, and the columns of those
// containers. movedEntries maps the old position of a moved container to its new one.
func findLostItems(oldDoc, newDoc *project.Document, blocks *voxel.Catalogue, movedEntries map[voxel.BlockPos]voxel.BlockPos) ([]gamestate.ItemCount, []voxel.ColumnPos) {
	if oldDoc == newDoc {
		return nil, nil
	}
	oldCounts, newCounts := countContainerItems(oldDoc, blocks), countContainerItems(newDoc, blocks)
	lostCounts := map[string]int{}
	var columns []voxel.ColumnPos
	compareContainer := func(oldPos, newPos voxel.BlockPos) {
		hasLoss := false
		for name, count := range oldCounts[oldPos] {
			lostCounts[name] += max(count-newCounts[newPos][name], 0)
			hasLoss = hasLoss || count > newCounts[newPos][name]
		}
		if hasLoss {
			columns = append(columns, oldPos.Column())
		}
		delete(oldCounts, oldPos)
		delete(newCounts, newPos)
	}
	for oldPos, newPos := range movedEntries {
		compareContainer(oldPos, newPos)
	}
	for pos := range oldCounts {
		compareContainer(pos, pos)
	}
	return gamestate.SortItemCounts(lostCounts), columns
}
