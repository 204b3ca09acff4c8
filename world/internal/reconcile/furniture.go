package reconcile

import (
	"maps"
	"slices"

	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world/project"
)

// ImportDesigns maps each index in designs to an equal design of this world, or to a free index. The result omits a
// design if any of its states is empty, exceeds the game's limits or has no free index. Call it at most once.
func (r *Reconciler) ImportDesigns(designs map[int]voxel.Design) map[int]int {
	indexMap := map[int]int{}
	r.importedDesigns = map[int]voxel.Design{}
	if len(designs) == 0 {
		return indexMap
	}
	existingDesigns, encoder := r.state.Document.Designs(), chainEncoder{}
	maxResolution := furniture.MaxResolution
	for _, design := range existingDesigns {
		maxResolution = max(maxResolution, design.Resolution) // the world is from a modded game that loads it
	}
	designs = r.normalizeDesigns(designs)
	keys, existingKeys := encoder.encodeChains(designs), encoder.encodeChains(r.normalizeDesigns(existingDesigns))
	indexByKey, freeIndices := invertKeys(existingKeys), r.listFreeDesignIndices()
	// Both sequences of indices ascend, so a switch keeps the order of its states.
	for _, index := range slices.Sorted(maps.Keys(designs)) {
		equalIndex, hasEqual := indexByKey[keys[index]]
		switch design := designs[index]; {
		case existingKeys[index] == keys[index]:
			indexMap[index] = index
		case hasEqual:
			indexMap[index] = equalIndex
		case len(freeIndices) > 0 && furniture.HasLoadableGrid(design, maxResolution):
			indexMap[index], r.importedDesigns[freeIndices[0]] = freeIndices[0], design
			if design.Linked < 0 { // equal states of one cycle must remain distinct
				indexByKey[keys[index]] = freeIndices[0]
			}
			freeIndices = freeIndices[1:]
		}
	}
	r.linkImportedDesigns(designs, indexMap)
	return indexMap
}

// normalizeDesigns returns a copy of designs that has only names, interactions, links and blocks that this world loads.
func (r *Reconciler) normalizeDesigns(designs map[int]voxel.Design) map[int]voxel.Design {
	blocks, normalizedDesigns := r.state.Blocks, make(map[int]voxel.Design, len(designs))
	for index, design := range designs {
		design.Runs = slices.Clone(design.Runs)
		for i := range design.Runs {
			if cell := &design.Runs[i].Cell; !blocks.CanLoad(*cell) {
				*cell = blocks.SubstituteUnsupported(*cell)
			}
		}
		if _, isLinked := designs[design.Linked]; !isLinked {
			design.Linked = -1
		}
		normalizedDesigns[index] = furniture.Normalize(design)
	}
	return normalizedDesigns
}

// listFreeDesignIndices returns the unused indices that the unmodded game loads, in ascending order.
func (r *Reconciler) listFreeDesignIndices() (indices []int) {
	if r.state.IsPlaceholder {
		return nil
	}
	isUsed := r.state.Document.ListUsedDesignIndices()
	for index := range furniture.MaxDesignCount {
		if !isUsed[index] {
			indices = append(indices, index)
		}
	}
	return indices
}

// linkImportedDesigns converts the links of r.importedDesigns with indexMap. It removes from both each design that has a
// state outside indexMap.
func (r *Reconciler) linkImportedDesigns(designs map[int]voxel.Design, indexMap map[int]int) {
	isUnmapped := func(index int) bool {
		_, isMapped := indexMap[index]
		return !isMapped
	}
	for index, newIndex := range indexMap {
		design, isImported := r.importedDesigns[newIndex]
		switch {
		case !isImported || design.Linked < 0:
		case slices.ContainsFunc(furniture.ListStates(designs, index), isUnmapped):
			delete(r.importedDesigns, newIndex)
			delete(indexMap, index)
		default:
			design.Linked = indexMap[design.Linked]
			r.importedDesigns[newIndex] = design
		}
	}
}

// AddImportedDesigns adds all new designs of [Reconciler.ImportDesigns] to the set setName, for a transaction that changes
// no cells. It returns their number.
func (r *Reconciler) AddImportedDesigns(setName string) int {
	return r.addImportedDesigns(setName, slices.Collect(maps.Keys(r.importedDesigns)), nil)
}

// addImportedDesigns adds those of indices that are imported, and all their states, to the project and to the set setName.
// It returns the number of added designs.
func (r *Reconciler) addImportedDesigns(setName string, indices []int, cellCounts map[int]int) int {
	addedDesigns := map[int]voxel.Design{}
	for _, index := range indices {
		for _, state := range furniture.ListStates(r.importedDesigns, index) {
			addedDesigns[state] = r.importedDesigns[state]
			delete(r.importedDesigns, state)
		}
	}
	addedIndices := slices.Sorted(maps.Keys(addedDesigns))
	for _, index := range addedIndices {
		r.Editor.Designs.AddDesign(index, addedDesigns[index], max(cellCounts[index], 0))
	}
	r.Editor.Designs.AddDesignsToSet(setName, addedIndices)
	return len(addedIndices)
}

// addFurniture adds cellCounts, which may be negative, to the use counts of the designs, and adds each imported design that
// a cell or item references.
func (r *Reconciler) addFurniture(cellCounts map[int]int, itemDesigns []int) {
	for index, count := range cellCounts {
		if count > 0 {
			r.Editor.Designs.AddDesignUses(index, count)
		} else {
			r.Editor.Designs.RemoveDesignUses(index, -count)
		}
	}
	r.addImportedDesigns(project.DefaultDesignSetName, slices.AppendSeq(itemDesigns, maps.Keys(cellCounts)), cellCounts)
}
