package blockmodel

import (
	"slices"
	"strings"

	"terrace/render/texture"
	"terrace/voxel"
)

// block holds the decoded properties of a cell, from which its model is built.
type block struct {
	*voxel.Block
	cell voxel.Cell
	// data is in the format of version 1.29 and later.
	data      uint32
	isPainted bool
	// paintIndex is valid if isPainted is set.
	paintIndex int
	// material is the block's primary material.
	material Material
}

func newBlock(blocks *voxel.Catalogue, cell voxel.Cell) block {
	canonicalCell := blocks.ToCanonical(cell)
	b := block{Block: blocks.Block(canonicalCell.ID()), cell: cell, data: canonicalCell.Data()}
	b.paintIndex, b.isPainted = blocks.PaintIndex(cell)
	b.material = b.newTintedMaterial(b.findTileName())
	b.material.CanMirror = b.Kind == voxel.KindTerrain || b.Kind == voxel.KindLeaves
	return b
}

// fallbackTileNames maps a block name, or a prefix of one, to a tile name. It applies when no tile has the same
// name as the block.
var fallbackTileNames = map[string]string{
	"wooden": "planks", "stone": "granite", "brick": "bricks", "cell": "cell_door",
	"oak_leaves": "leaves", "poplar_leaves": "leaves", "spruce_leaves": "needles", "tall_spruce_leaves": "needles",
	"mimosa_leaves": "needles", "christmas_tree": "needles",
	"iron_fence": "bars", "iron_fence_gate": "bars", "iron_ladder": "bars",
	"gravestone": "granite", "cairn": "cobblestone", "spiked_plank": "planks", "piston_head": "planks", "furniture": "planks",
	"small": "keg", "medium": "keg", "large": "keg",
	"pressure_plate": "wooden_plate",
}

// findTileName returns the tile for the longest prefix of the block's name that has one, or else a generic tile.
func (b block) findTileName() string {
	for name := strings.TrimPrefix(b.Name, "wire_through_"); name != ""; name = name[:max(strings.LastIndex(name, "_"), 0)] {
		if _, found := texture.LookupTile(name); found {
			return name
		}
		if tileName, found := fallbackTileNames[name]; found {
			return tileName
		}
	}
	return "plain"
}

// newTintedMaterial returns the material of the tile called name, with the block's paint or climate tint.
func (b block) newTintedMaterial(name string) Material {
	m := newMaterial(name)
	if b.isPainted {
		m.Tile = m.Tile.PaintedVariant()
	}
	if m.Tile.IsTinted() {
		m.TintCell = b.cell
		m.IsFoliage = b.ID == voxel.Grass || b.Kind == voxel.KindLeaves || b.Kind == voxel.KindPlant
	}
	return m
}

// newMaterial returns the material of the tile called name, with a neutral tint.
func newMaterial(name string) Material {
	tile, _ := texture.LookupTile(name)
	return Material{Tile: tile, Color: voxel.RGB{R: texture.NeutralTint, G: texture.NeutralTint, B: texture.NeutralTint}}
}

func (m Material) withColor(color voxel.RGB) Material {
	m.TintCell, m.Color, m.IsFoliage = 0, color, false
	return m
}

func (m Material) withEmission() Material {
	m.IsEmissive = true
	return m
}

func (b block) isGlass() bool {
	return slices.Contains([]string{"glass", "framed_glass", "window"}, b.Name)
}

// hasOpaqueFaces reports whether a block that the game treats as transparent has no holes in its faces.
func (b block) hasOpaqueFaces() bool {
	return b.Kind == voxel.KindStairs || b.Kind == voxel.KindSlab ||
		slices.Contains([]string{"snow", "carpet", "soil", "magma", "wicker_lamp", "lit_furnace", "crafting_table", "piston"}, b.Name)
}

func (b block) cullGroup() voxel.Cell {
	switch {
	case b.Kind == voxel.KindLeaves && !b.isLeafless():
		return voxel.OakLeaves.Cell()
	case b.isGlass(), b.Kind == voxel.KindCover, b.Name == "carpet":
		return b.ID.Cell()
	case b.Name == "magma":
		return b.cell
	}
	return 0
}

func (b block) computeAttenuation(model *Model) uint8 {
	switch {
	case !b.Transparent:
		return MaxAttenuation
	case model.WaterHeight > 0, b.isLeafless():
		return 1
	case b.Kind == voxel.KindLeaves:
		return 2
	case b.Kind == voxel.KindStairs, b.Kind == voxel.KindSlab:
		return 3 // the game uses 0, but roofs of stairs and slabs must darken the cells below
	}
	return 0
}

func (b block) buildFaces() []Face {
	if b.Kind == voxel.KindSign {
		return b.buildSign()
	}
	if faces := b.buildElectricFaces(); faces != nil {
		return faces
	}
	if faces := b.buildSlantedFaces(); faces != nil {
		return faces
	}
	if boxes := b.buildSpecialBoxes(); boxes != nil {
		return buildBoxFaces(boxes)
	}
	return buildBoxFaces(b.buildKindBoxes())
}
