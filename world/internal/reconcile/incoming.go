package reconcile

import (
	"maps"
	"reflect"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// incomingEntries is the entries of pasted cells, converted for the target world.
type incomingEntries struct {
	*Reconciler
	// byPosition has a nil value where the old entry is removed and none replaces it.
	byPosition map[voxel.BlockPos][]project.Entry
	// droppedItems counts, by name, the items that the target world cannot hold.
	droppedItems map[string]int
	// itemDesigns has the design index of each furniture item.
	itemDesigns []int
}

// collectIncomingEntries copies entries from the transfer's source where possible, and else builds them from r.details.
func collectIncomingEntries(r *Reconciler) *incomingEntries {
	in := &incomingEntries{Reconciler: r, byPosition: map[voxel.BlockPos][]project.Entry{}, droppedItems: map[string]int{}}
	remainingDetails := maps.Clone(r.details)
	in.addCreatures(remainingDetails)
	if r.Transfer != nil {
		in.clearCircuitState()
	}
	if r.Transfer.getSource() != nil {
		in.copySourceEntries(remainingDetails)
	}
	if len(remainingDetails) > 0 {
		in.buildEntries(remainingDetails)
	}
	return in
}

// addCreatures adds the creatures of details to the project, and removes them from details. It skips a creature that is
// there already, so that a repeated paste changes nothing.
func (in *incomingEntries) addCreatures(details map[voxel.BlockPos]voxel.Detail) {
	getExistingCounts := sync.OnceValue(func() map[voxel.Entity]int {
		counts := map[voxel.Entity]int{}
		for _, entity := range in.state.Document.ListEntities() {
			counts[entity]++
		}
		return counts
	})
	for _, pos := range slices.SortedFunc(maps.Keys(details), voxel.BlockPos.Compare) {
		detail := details[pos]
		if len(detail.Creatures) == 0 {
			continue
		}
		for _, name := range detail.Creatures {
			if entity := (voxel.Entity{Name: name, Pos: pos}); getExistingCounts()[entity] > 0 {
				getExistingCounts()[entity]--
			} else if !in.Editor.Entities.AddCreature(in.state.Blocks.Version(), name, pos) {
				in.droppedItems[name]++
			}
		}
		if detail.HasOnlyCreatures() {
			delete(details, pos)
		} else {
			detail.Creatures = nil
			details[pos] = detail
		}
	}
}

// clearCircuitState keeps a pasted circuit block with no entry from inheriting the entry of the block that it replaces.
func (in *incomingEntries) clearCircuitState() {
	for _, entry := range in.state.Document.Entries() {
		isCircuitState := entry.Kind == project.MemoryBank || entry.Kind == project.TruthTable || entry.Kind == project.Voltage
		if isCircuitState && in.Transfer.ContainsTarget(entry.Pos) && entry.Kind.IsValidAfterChange(in.chunks.InitialCell(entry.Pos), in.chunks.CurrentCell(entry.Pos)) {
			in.byPosition[entry.Pos] = nil
		}
	}
}

// copySourceEntries copies the entries of the transferred cells, and deletes their target positions from remainingDetails.
func (in *incomingEntries) copySourceEntries(remainingDetails map[voxel.BlockPos]voxel.Detail) {
	source, isMove := in.Transfer.Source, in.Transfer.IsMove()
	sourceDetails := source.Details()
	for _, entry := range source.Document.Entries() {
		rule, target := entry.Kind.Rule(), in.Transfer.Transform.MapBlockPos(entry.Pos)
		if !in.Transfer.ContainsSource(entry.Pos) || rule == project.DropOnChange || rule == project.FollowBlockMoves && !isMove {
			continue
		}
		if detail, hasDetail := sourceDetails[entry.Pos]; hasDetail && !reflect.DeepEqual(detail, in.details[target]) {
			continue // the clip was modified after it was copied
		}
		cell := in.chunks.CurrentCell(target)
		if source.Document == in.state.Document && target == entry.Pos && !isMove && in.chunks.InitialCell(target) == cell {
			delete(remainingDetails, target) // pasted onto itself
			delete(in.byPosition, target)
			continue
		}
		if convertedEntry, ok := in.convertEntry(entry, cell); ok {
			in.byPosition[target] = append(in.byPosition[target], convertedEntry)
			delete(remainingDetails, target)
			if isMove {
				in.MovedEntries[entry.Pos] = target
			}
		}
	}
}

func (in *incomingEntries) buildEntries(details map[voxel.BlockPos]voxel.Detail) {
	existingDetails := in.state.Details()
	for _, pos := range slices.SortedFunc(maps.Keys(details), voxel.BlockPos.Compare) {
		cell := in.chunks.CurrentCell(pos)
		if in.chunks.InitialCell(pos) == cell && reflect.DeepEqual(existingDetails[pos], details[pos]) && !in.Transfer.MovesCell(pos) {
			delete(in.byPosition, pos)
			continue // pasted onto itself
		}
		entry, needsEntry := in.state.Document.NewEntryWithDetail(cell, details[pos], in.encodeStack)
		if needsEntry {
			in.byPosition[pos] = append(in.byPosition[pos], entry)
		} else if _, isListed := in.byPosition[pos]; !isListed && project.KindOf(cell.ID()) != project.None {
			in.byPosition[pos] = nil // an empty memory bank replaces a full one
		}
		if !entry.Kind.IsEntity() {
			in.dropStacks(details[pos].Items...)
		}
	}
}

// convertEntry returns false if entry does not match cell, or if the target version may not support its format.
func (in *incomingEntries) convertEntry(entry project.Entry, cell voxel.Cell) (project.Entry, bool) {
	source := in.Transfer.Source
	_, requiresBlock := entry.Kind.DefaultBlock()
	if entry.Kind.IsEntity() && gamestate.IsModCell(cell) {
		requiresBlock = false // a mod's block may use the game's chest entity
	}
	switch {
	case cell == 0, requiresBlock && project.KindOf(cell.ID()) != entry.Kind:
		return entry, false
	case entry.Kind == project.Sapling:
		return in.state.Document.ImportSapling(cell, source.Document, entry), true
	case entry.Kind == project.Machine && !gamestate.IsModded(in.state.Document):
		return entry, false
	case entry.Kind.IsEntity() && requiresBlock && source.Blocks.Version() != in.state.Blocks.Version():
		return entry, false
	}
	return entry.MapSlots(gamestate.NewItemCodec(source.Blocks), in.encodeStack), true
}

// encodeStack returns the slot value of stack in the target world. If there is none, it counts stack as dropped.
func (in *incomingEntries) encodeStack(stack voxel.Stack) (int64, bool) {
	item, blocks := stack.Item, in.state.Blocks
	if in.Transfer != nil {
		item = in.Transfer.ConvertItem(item)
	}
	var sourceDoc *project.Document
	isSameVersion := false
	if source := in.Transfer.getSource(); source != nil {
		sourceDoc, isSameVersion = source.Document, source.Blocks.Version() == blocks.Version()
	}
	item, hasIndex := in.Editor.Items.ImportMemoryItem(item, sourceDoc, getMaxMemoryItemCount(blocks.Version()))
	value, isKnown := gamestate.NewItemCodec(blocks).Encode(item)
	if isSameVersion && item == stack.Item {
		value, isKnown = gamestate.EncodeItem(blocks, item), true // includes items that the catalogue lacks
	}
	if !isKnown || !hasIndex {
		in.dropStacks(stack)
		return 0, false
	}
	if item.ID() == voxel.Furniture {
		in.itemDesigns = append(in.itemDesigns, item.DesignIndex())
	}
	return value, true
}

// getMaxMemoryItemCount returns how many distinct memory banks, or truth tables, can exist as items in version.
func getMaxMemoryItemCount(version voxel.Version) int {
	if version < voxel.Version129 {
		return 15
	}
	return 999
}

func (in *incomingEntries) dropStacks(stacks ...voxel.Stack) {
	blocks := gamestate.LatestCatalogue()
	if source := in.Transfer.getSource(); source != nil {
		blocks = source.Blocks
	}
	for _, stack := range stacks {
		in.droppedItems[items.GetName(blocks, stack.Item)] += stack.Count
	}
}

func (in *incomingEntries) formatNotes() []message.Text {
	if len(in.droppedItems) == 0 {
		return nil
	}
	list := gamestate.FormatItemCounts(gamestate.SortItemCounts(in.droppedItems))
	return []message.Text{message.New("Left out items that this world cannot hold: %s.", list)}
}
