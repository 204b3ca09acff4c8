package voxel

import (
	_ "embed"
	"encoding/hex"
	"fmt"
	"iter"
	"strconv"
	"strings"
	"sync"
)

//go:embed blocks.tsv
var blockTable string

// Catalogue holds the block definitions of one game version. It is immutable and safe for concurrent use.
type Catalogue struct {
	version    Version
	eggVersion Version // 0 if it equals version
	maxID      ID
	isModded   bool
	blocks     [IDCount]Block
	// These tables are derived from blocks, for the tests that run on every cell.
	kinds                        [IDCount]Kind
	nonGroundMasks, craftedMasks [IDCount]Cell // see matchesMask
}

// alwaysSetBit is one of the bits that are zero in every Cell.
const alwaysSetBit Cell = IDCount

// matchesMask reports whether cell has one of the bits of mask, or mask has alwaysSetBit.
func matchesMask(cell, mask Cell) bool { return (cell|alwaysSetBit)&mask != 0 }

// deriveTables updates the tables of c for the block with the given id.
func (c *Catalogue) deriveTables(id ID) {
	block := &c.blocks[id]
	c.kinds[id], c.nonGroundMasks[id], c.craftedMasks[id] = block.Kind, alwaysSetBit, 0
	if block.isGround {
		paintMask := NewCell(0, block.paintFlag)
		c.nonGroundMasks[id], c.craftedMasks[id] = paintMask, paintMask
	}
	if block.isGround && id == Soil || !block.isGround && (block.Kind >= KindBuilding || block.Kind == KindUnknown) {
		c.craftedMasks[id] = alwaysSetBit
	}
}

// NewCatalogue returns the block definitions of version v.
func NewCatalogue(v Version) *Catalogue {
	catalogue, isCached := catalogueCache.Load(v)
	if !isCached {
		catalogue, _ = catalogueCache.LoadOrStore(v, parseCatalogue(v))
	}
	return catalogue.(*Catalogue)
}

// CanonicalCatalogue returns the block definitions of the latest version, whose encoding is the canonical one.
func CanonicalCatalogue() *Catalogue { return canonicalCatalogue }

var canonicalCatalogue = NewCatalogue(Version24)

// catalogueCache maps each Version to its *Catalogue. Parsing blockTable takes about a millisecond.
var catalogueCache sync.Map

func parseCatalogue(v Version) *Catalogue {
	c := &Catalogue{version: v}
	for id := range c.blocks {
		c.blocks[id] = Block{ID: ID(id), Name: fmt.Sprintf("unknown_%d", id), Collides: true, BlocksFluids: true, HoldsSand: true, color: RGB{176, 120, 176}}
	}
	for line := range strings.Lines(blockTable) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		if block, ok := parseBlock(strings.Fields(line), v); ok {
			c.blocks[block.ID] = block
			c.maxID = max(c.maxID, block.ID)
		}
	}
	for id := range ID(IDCount) {
		c.deriveTables(id)
	}
	return c
}

// parseBlock parses the fields of one blocks.tsv row. It returns false if the row does not apply to version v.
func parseBlock(rowFields []string, v Version) (Block, bool) {
	minVersion, hasMinVersion := ParseVersion(rowFields[6])
	maxVersion, hasMaxVersion := ParseVersion(rowFields[7])
	if hasMinVersion && v < minVersion || hasMaxVersion && v > maxVersion {
		return Block{}, false
	}
	parseInt := func(text string) int {
		n, _ := strconv.Atoi(text) // TestBlockTableIsWellFormed validates the embedded table
		return n
	}
	block := Block{
		ID:           ID(parseInt(rowFields[0])),
		Name:         rowFields[1],
		Kind:         kindsByName[rowFields[2]],
		Transparent:  strings.Contains(rowFields[3], "t"),
		Collides:     strings.Contains(rowFields[3], "c"),
		BlocksFluids: strings.Contains(rowFields[3], "w"),
		Flammable:    strings.Contains(rowFields[3], "f"),
		HoldsSand:    strings.Contains(rowFields[3], "s"),
		Attenuation:  uint8(parseInt(rowFields[4])),
		maxEmission:  uint8(parseInt(rowFields[5])),
		tint:         newTint(rowFields[9], v),
	}
	if rgb, err := hex.DecodeString(rowFields[8]); err == nil {
		block.color = RGB{rgb[0], rgb[1], rgb[2]}
	}
	if rowFields[10] != "-" {
		block.paintFlag = 1 << parseInt(rowFields[10])
	}
	block.isGround = block.Kind == KindOre || block.Kind == KindTerrain && block.ID != Ice
	return block, true
}

// WithGround returns a copy of c in which id counts as ground, provided that the block collides. Flat worlds need
// it, because their ground can be any block.
func (c *Catalogue) WithGround(id ID) *Catalogue {
	clone := *c
	if block := &clone.blocks[id%IDCount]; block.Collides {
		block.isGround = true
		clone.deriveTables(block.ID)
	}
	return &clone
}

// Version returns the game version that c describes.
func (c *Catalogue) Version() Version { return c.version }

// MaxID returns the maximum ID that the unmodded game can load.
func (c *Catalogue) MaxID() ID { return c.maxID }

// Block returns the definition of id. The caller must not modify the result.
func (c *Catalogue) Block(id ID) *Block { return &c.blocks[id%IDCount] }

// Kind returns the kind of the block in cell.
func (c *Catalogue) Kind(cell Cell) Kind { return c.kinds[cell.ID()] }

// PlaceableBlocks yields the blocks that can occur in terrain, in ID order, including air and named mod blocks.
func (c *Catalogue) PlaceableBlocks() iter.Seq[*Block] {
	return func(yield func(*Block) bool) {
		for id := range c.blocks {
			b := &c.blocks[id]
			if (b.isNamedByMod || b.Kind != KindUnknown && b.Kind != KindItem) && !yield(b) {
				return
			}
		}
	}
}
