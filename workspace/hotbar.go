package workspace

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/placement"
)

// HotbarSize is the number of slots, one for each of the keys 1 to 9.
const HotbarSize = 9

// Hotbar holds the blocks that are one key away. Its cells are in the encoding of the open world.
type Hotbar struct {
	Slots [HotbarSize]voxel.Mix
	// RecentCells has the blocks that the user has chosen, the latest first.
	RecentCells []voxel.Cell

	selectedIndex int
	catalog       *voxel.Catalogue
	preferences   *Preferences
}

var defaultHotbarIDs = [HotbarSize]voxel.ID{
	voxel.Cobblestone, voxel.Planks, voxel.StoneBrick, voxel.Bricks, voxel.Glass, voxel.WoodenDoor, voxel.Torch, voxel.Chest, voxel.WoodenPostedSign,
}

// newHotbar restores the slots from preferences. A slot whose blocks catalog lacks gets its default.
func newHotbar(catalog *voxel.Catalogue, preferences *Preferences) *Hotbar {
	h := &Hotbar{catalog: catalog, preferences: preferences}
	for i, storedMix := range preferences.Hotbar {
		h.Slots[i] = storedMix.Map(catalog.FromCanonical)
		if storedMix[0].Weight <= 0 || h.Slots[i].Map(catalog.ToCanonical) != storedMix || !h.isPortable(h.Slots[i]) {
			h.Slots[i] = voxel.NewMix(placement.OrientUpright(defaultHotbarIDs[i].Cell()))
		}
	}
	return h
}

// isPortable reports whether mix means the same in other worlds, unlike furniture and the blocks of mods.
func (h *Hotbar) isPortable(mix voxel.Mix) bool {
	for cell := range mix.Cells() {
		if isMod, _ := h.catalog.IsMod(cell.ID()); isMod || cell.ID() == voxel.Furniture || h.catalog.Kind(cell) == voxel.KindUnknown {
			return false
		}
	}
	return true
}

// SelectSlot makes the slot at index the one that [Hotbar.Replace] changes, and returns its blocks.
func (h *Hotbar) SelectSlot(index int) voxel.Mix {
	h.selectedIndex = index
	return h.Slots[index]
}

// FindSlot returns the index of a slot with mix, preferably the selected one, or -1.
func (h *Hotbar) FindSlot(mix voxel.Mix) int {
	if h.Slots[h.selectedIndex] == mix {
		return h.selectedIndex
	}
	return slices.Index(h.Slots[:], mix)
}

// Replace records that a tool's block has changed from oldMix to newMix. If oldMix has a slot and newMix has none, it
// gets that slot.
func (h *Hotbar) Replace(oldMix, newMix voxel.Mix) {
	const maxRecentCount = 6
	for _, cell := range slices.Concat(slices.Collect(oldMix.Cells()), slices.Collect(newMix.Cells())) {
		h.RecentCells = slices.Insert(slices.DeleteFunc(h.RecentCells, func(other voxel.Cell) bool { return other == cell }), 0, cell)
	}
	h.RecentCells = h.RecentCells[:min(len(h.RecentCells), maxRecentCount)]
	index := h.FindSlot(oldMix)
	if index < 0 || h.FindSlot(newMix) >= 0 {
		return
	}
	h.Slots[index], h.selectedIndex = newMix, index
	if h.isPortable(newMix) {
		h.preferences.Hotbar[index] = newMix.Map(h.catalog.ToCanonical)
	}
}
