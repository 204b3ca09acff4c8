package items

import (
	"testing"

	"terrace/voxel"
)

func TestLimitsTableNamesAvailableItems(t *testing.T) {
	availableNames := map[string]bool{"lit_furnace": true, "treasure_generator": true} // not available to players, but valid in saved inventories
	for _, version := range []voxel.Version{voxel.Version21, voxel.Version24} {
		for block := range AvailableBlocks(voxel.NewCatalogue(version)) {
			availableNames[block.Name] = true
		}
	}
	for name, limits := range limitsByName() {
		if !availableNames[name] || limits.MaxStackSize < 1 {
			t.Errorf("%s has %v, and is available: %v", name, limits, availableNames[name])
		}
	}
}

func TestAvailableItemsRoundTripThroughCanonicalEncoding(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version128, voxel.Version129, voxel.Version21, voxel.Version22, voxel.Version24} {
		blocks := voxel.NewCatalogue(version)
		for block := range AvailableBlocks(blocks) {
			item := FromBlock(blocks, block)
			if actual := LookupBlock(blocks, item); actual != block {
				t.Errorf("in %v, %s becomes %s", version, block.Name, actual.Name)
			}
			if durability := LookupLimits(blocks, item).Durability; DecodeWear(blocks, WithWear(item, durability)) != durability {
				t.Errorf("in %v, the wear field of %s cannot store %d", version, block.Name, durability)
			}
		}
	}
}

func TestEveryStoredEggNumberRoundTrips(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version20, voxel.Version21, voxel.Version23, voxel.Version24} {
		blocks := voxel.NewCatalogue(version)
		for number := range uint32(64) {
			storedItem := voxel.NewCell(voxel.Egg, 1<<16|number<<4|3)
			if actual := FromCanonicalEgg(blocks, ToCanonicalEgg(blocks, storedItem)); actual != storedItem {
				t.Errorf("in %v, data %d becomes %d", version, storedItem.Data(), actual.Data())
			}
		}
	}
}
