package items

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/furniture"
)

// Kind is an item with a name of its own: a block, a variant of one such as a garment, or a furniture design.
type Kind struct {
	// Name is an identifier such as "iron_helmet" or "furniture_3".
	Name string
	// DesignName is the name that a player has given to a furniture design. It may be empty.
	DesignName string
	Item       voxel.Cell
	// Keywords are identifiers of the families that the kind belongs to, such as "clothing".
	Keywords []string
}

// The names of variants, indexed by the variant field of the item's data.
var (
	arrowNames = []string{
		"wooden_arrow", "stone_arrow", "iron_arrow", "diamond_arrow", "fire_arrow", "iron_bolt", "diamond_bolt", "explosive_bolt", "copper_arrow",
	}
	bulletNames = []string{"musket_ball", "buckshot", "pellet"}
	seedNames   = []string{
		"tall_grass_seeds", "red_flower_seeds", "purple_flower_seeds", "white_flower_seeds", "wild_rye_seeds", "rye_seeds", "cotton_seeds", "pumpkin_seeds",
	}
	saplingNames = []string{"oak_sapling", "birch_sapling", "spruce_sapling", "tall_spruce_sapling", "mimosa_sapling", "poplar_sapling"}
)

// getVariantName returns the name of the variant that the data of item selects. hasVariants is false if the block of
// item has none. name is empty if the unmodded version lacks the variant.
func getVariantName(version voxel.Version, item voxel.Cell) (name string, hasVariants bool) {
	const projectileVariantMask = 0xF
	var names []string
	index := item.Data()
	switch item.ID() {
	case voxel.Clothing:
		definition, _ := lookupGarment(item)
		return definition.name, true
	case voxel.Egg:
		if creature := lookupEggCreature(version, item); creature != nil {
			name = toIdentifier(creature.Name) + "_egg"
		}
		return name, true
	case voxel.Arrow:
		names, index = arrowNames, index&projectileVariantMask
	case voxel.Bullet:
		names, index = bulletNames, index&projectileVariantMask
	case voxel.Seeds:
		names = seedNames
	case voxel.Sapling:
		names = saplingNames[:getSaplingCount(version)]
	}
	if int(index) < len(names) {
		name = names[index]
	}
	return name, names != nil
}

func getSaplingCount(version voxel.Version) int {
	switch {
	case version >= voxel.Version24:
		return 6
	case version >= voxel.Version22:
		return 5
	}
	return 4
}

// IsKnownKind reports whether the data of item selects a variant that the unmodded version defines. The game
// cannot name, draw or use other variants, and some crash it.
func IsKnownKind(version voxel.Version, item voxel.Cell) bool {
	const unusedEggBits = 0b1100
	loadedProjectile := int(item.Data() & projectileMask >> projectileShift)
	switch id := item.ID(); {
	case id == voxel.Bow, id == voxel.Crossbow:
		return loadedProjectile <= len(arrowNames)
	case id == voxel.Musket:
		return loadedProjectile <= len(bulletNames)
	case id == voxel.Egg && item.Data()&unusedEggBits != 0:
		return false
	}
	name, hasVariants := getVariantName(version, item)
	return name != "" || !hasVariants
}

// GetName returns the identifier of the variant of item or, if the version of blocks has no such variant, that of
// its block. All furniture is "furniture".
func GetName(blocks *voxel.Catalogue, item voxel.Cell) string {
	block := LookupBlock(blocks, item)
	if name, _ := getVariantName(blocks.Version(), item); name != "" && block.ID == item.ID() && block.Kind != voxel.KindUnknown {
		return name
	}
	return block.Name
}

// GetKind returns the kind of item, whose Item field is item itself. designs may be nil.
func GetKind(blocks *voxel.Catalogue, designs map[int]voxel.Design, item voxel.Cell) Kind {
	kind := Kind{Name: GetName(blocks, item), Item: item}
	if item.ID() == voxel.Furniture {
		kind.Name += "_" + strconv.Itoa(item.DesignIndex())
		kind.DesignName = message.Sanitize(designs[item.DesignIndex()].Name)
	}
	if blockName := LookupBlock(blocks, item).Name; blockName != kind.Name {
		kind.Keywords = []string{blockName}
	}
	if strings.HasSuffix(kind.Name, "_machete") {
		kind.Keywords = append(kind.Keywords, "sword")
	}
	if definition, _ := lookupGarment(item); definition.flags&armor != 0 {
		kind.Keywords = append(kind.Keywords, "armor", "armour")
	}
	return kind
}

// ListKinds returns the kinds that a player can have in the version of blocks, in ID order, followed by one for each
// of designs. Their items have no wear and the default of each [Property].
func ListKinds(blocks *voxel.Catalogue, designs map[int]voxel.Design) (kinds []Kind) {
	for block := range AvailableBlocks(blocks) {
		for _, item := range listVariants(blocks.Version(), FromBlock(blocks, block)) {
			kinds = append(kinds, GetKind(blocks, nil, item))
		}
	}
	for _, index := range slices.Sorted(maps.Keys(designs)) {
		if item := furniture.NewCell(designs[index], index); item.DesignIndex() == index { // a cell holds 13 bits of index
			kinds = append(kinds, GetKind(blocks, designs, item))
		}
	}
	return kinds
}

// listVariants returns the variants of baseItem that version has, or baseItem alone if its block has none.
func listVariants(version voxel.Version, baseItem voxel.Cell) (variants []voxel.Cell) {
	count, shift := 0, 0
	switch baseItem.ID() {
	case voxel.Clothing:
		count = len(garments)
	case voxel.Egg:
		count, shift = len(eggs), eggNumberShift
	case voxel.Arrow:
		count = len(arrowNames)
	case voxel.Bullet:
		count = len(bulletNames)
	case voxel.Seeds:
		count = len(seedNames)
	case voxel.Sapling:
		count = len(saplingNames)
	default:
		return []voxel.Cell{baseItem}
	}
	for index := range uint32(count) {
		if item := baseItem.WithData(index << shift); IsKnownKind(version, item) {
			variants = append(variants, item)
		}
	}
	return variants
}
