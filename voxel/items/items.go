// Package items defines inventory items: their kinds and names in each version, stack size, wear and paint. An item
// is a cell in the canonical encoding, as in [voxel.Stack], in which eggs have the numbers of version 2.4.
package items

import (
	_ "embed"
	"iter"
	"strconv"
	"strings"
	"sync"

	"terrace/voxel"
)

//go:embed limits.tsv
var limitsText string

// Limits holds the stack size and durability of an item type.
type Limits struct {
	MaxStackSize int
	// Durability is the maximum wear before the item breaks, or 0 if it does not wear.
	Durability int
}

var limitsByName = sync.OnceValue(func() map[string]Limits {
	limitsTable := map[string]Limits{}
	for line := range strings.Lines(limitsText) {
		if fields := strings.Fields(line); fields[0] != "#" {
			maxStackSize, _ := strconv.Atoi(fields[1]) // a test validates the embedded limits.tsv, so Atoi cannot fail
			durability, _ := strconv.Atoi(fields[2])
			limitsTable[fields[0]] = Limits{maxStackSize, durability}
		}
	}
	return limitsTable
})

// FromCanonical converts item to the encoding of the version of blocks. An item that the version lacks is returned
// unchanged, not substituted.
func FromCanonical(blocks *voxel.Catalogue, item voxel.Cell) voxel.Cell {
	convertedItem := blocks.FromCanonical(item)
	if kind := blocks.Kind(convertedItem); kind == voxel.KindItem || kind == voxel.KindUnknown || item.ID() > blocks.MaxID() {
		return FromCanonicalEgg(blocks, item) // an inventory slot stores the wear bits that Catalogue.FromCanonical would truncate
	}
	return convertedItem
}

// LookupBlock returns the definition of item in the version of blocks.
func LookupBlock(blocks *voxel.Catalogue, item voxel.Cell) *voxel.Block {
	return blocks.Block(FromCanonical(blocks, item).ID())
}

// FromBlock returns the canonical item for block with zero data.
func FromBlock(blocks *voxel.Catalogue, block *voxel.Block) voxel.Cell {
	return blocks.ToCanonical(block.ID.Cell())
}

// LookupLimits returns the limits of item. Durability is 0 before 1.29, because the wear encoding of those
// versions is unknown.
func LookupLimits(blocks *voxel.Catalogue, item voxel.Cell) Limits {
	const defaultStackSize = 40
	limits, isListed := limitsByName()[LookupBlock(blocks, item).Name]
	if !isListed {
		limits.MaxStackSize = defaultStackSize
	}
	if blocks.Version() < voxel.Version129 {
		limits.Durability = 0
	}
	return limits
}

// AvailableBlocks yields, in ID order, the blocks and items that a player can have in an inventory.
func AvailableBlocks(blocks *voxel.Catalogue) iter.Seq[*voxel.Block] {
	return func(yield func(*voxel.Block) bool) {
		for id := range voxel.ID(voxel.IDCount) {
			if block := blocks.Block(id); IsAvailable(blocks, block) && !yield(block) {
				return
			}
		}
	}
}

// IsAvailable reports whether [AvailableBlocks] yields block.
func IsAvailable(blocks *voxel.Catalogue, block *voxel.Block) bool {
	if _, isNamed := blocks.IsMod(block.ID); isNamed {
		return true
	}
	switch block.Kind {
	case voxel.KindAir, voxel.KindUnknown, voxel.KindLiquid, voxel.KindFire:
		return false
	}
	return blocks.IsStandalone(block.ID) && block.ID != voxel.Bedrock && block.ID != voxel.LitFurnace && block.ID != voxel.Experience
}

// wearField returns the shift and mask of the wear bit field in the data of item.
func wearField(item voxel.Cell) (shift, mask uint32) {
	switch item.ID() {
	case voxel.Bow, voxel.Crossbow, voxel.Musket:
		return 8, 0xFF
	case voxel.Clothing:
		return 8, 0xF
	}
	return 4, 0xFFF
}

// DecodeWear returns the wear of item, from 0 (new) to its durability. It is 0 for an item that does not wear.
func DecodeWear(blocks *voxel.Catalogue, item voxel.Cell) int {
	if LookupLimits(blocks, item).Durability == 0 {
		return 0
	}
	shift, mask := wearField(item)
	return int(item.Data() >> shift & mask)
}

// WithWear returns item with its wear field set to wear. item must have a nonzero durability.
func WithWear(item voxel.Cell, wear int) voxel.Cell {
	shift, mask := wearField(item)
	return withField(item, mask<<shift, uint32(wear)<<shift)
}

// withField returns item with the data bits in mask replaced by those of bits.
func withField(item voxel.Cell, mask, bits uint32) voxel.Cell {
	return item.WithData(item.Data()&^mask | bits&mask)
}
