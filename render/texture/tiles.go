// Package texture generates the block textures of the 3D view, and loads texture packs that replace them.
package texture

// Tile is the index of a square in the [Atlas], in row-major order from the top left.
type Tile uint8

// Plain is a nearly uniform tile that is meant to be tinted.
const Plain Tile = 0

// tintedMean is the mean brightness of a tinted tile. It is below 1 to leave headroom for highlights.
const tintedMean = 0.8

// Gain scales the product of a texel and a tint, so that the mean color of a tinted tile equals the tint.
const Gain = 1 / tintedMean

// NeutralTint is the tint value, out of 255, that leaves a tile's colors unchanged.
const NeutralTint = 255 * tintedMean

// noPackSlot is the slot of a tile that texture packs do not define.
const noPackSlot = -1

type tileSpec struct {
	name string
	// packSlot is the tile's index in a texture pack, or noPackSlot.
	packSlot int
	draw     pattern
	// isTinted marks a gray tile that is multiplied by a paint or climate color.
	isTinted bool
	// isDense marks a tile whose transparent texels are filled with its darkened mean color.
	isDense bool
}

func defineTile(name string, slot int, draw pattern) tileSpec {
	return tileSpec{name: name, packSlot: slot, draw: draw}
}
func defineTintedTile(name string, slot int, draw pattern) tileSpec {
	return tileSpec{name: name, packSlot: slot, draw: draw, isTinted: true}
}

func defineDenseVariant(spec tileSpec) tileSpec {
	spec.name += "_dense"
	spec.isDense = true
	return spec
}

var (
	dirtPattern        = newDirtPattern(colorFromHex(0x86623F))
	granitePattern     = newRockPattern(colorFromHex(0x8C8C8E), 1)
	basaltPattern      = newRockPattern(colorFromHex(0x55555D), 1.5)
	sandstonePattern   = newStrataPattern(colorFromHex(0xCDB783))
	cobblestonePattern = newCobblePattern(colorFromHex(0x7E7E80), 4)
	plankPattern       = newPlankPattern(woodBrown)
	ironPattern        = newMetalPlatePattern(ironGray)
	barPattern         = newGranularPattern(colorFromHex(0x6A6C72), 1)
	woodFramePattern   = scaleBrightness(transposePattern(plankPattern), 0.8)
	chestPattern       = addBorder(newPlankPattern(colorFromHex(0xA87A34)), scaleBrightness(barPattern, 0.7), 2)
	casingPattern      = addBorder(cobblestonePattern, scaleBrightness(granitePattern, 0.8), 2)

	leafSpec      = defineTintedTile("leaves", 52, newFoliagePattern(6))
	birchLeafSpec = defineTintedTile("birch_leaves", 107, newFoliagePattern(7))
	needleSpec    = defineTintedTile("needles", 132, newFoliagePattern(8))
)

// tileSpecs is indexed by Tile. A tile with a block's name is that block's texture, unless package blockmodel
// overrides it.
var tileSpecs = append([]tileSpec{
	Plain: defineTintedTile("plain", noPackSlot, drawPlain),

	defineTile("bedrock", 17, newCobblePattern(colorFromHex(0x3A3A40), 3)),
	defineTile("dirt", 2, dirtPattern),
	defineTile("soil", 37, newFurrowPattern(colorFromHex(0x60432A))),
	defineTintedTile("grass", 0, drawGrass),
	defineTile("grass_side", 3, addGrassShadow(dirtPattern)),
	defineTile("granite", 1, granitePattern),
	defineTile("basalt", 6, basaltPattern),
	defineTile("sandstone", 176, sandstonePattern),
	defineTile("limestone", 5, newRockPattern(colorFromHex(0xD3CDB9), 0.6)),
	defineTile("gravel", 19, newCobblePattern(colorFromHex(0x958E88), 8)),
	defineTile("sand", 18, newGranularPattern(colorFromHex(0xDECD98), 1.3)),
	defineTile("clay", 8, newGranularPattern(colorFromHex(0xA39A98), 0.8)),
	defineTile("snow", 66, newGranularPattern(colorFromHex(0xF0F4F9), 0.45)),
	defineTile("ice", 65, drawIce),
	defineTintedTile("water", 189, drawWater),
	defineTile("magma", 141, drawMagma),
	defineTile("coal_ore", 34, newOrePattern(granitePattern, colorFromHex(0x26262A))),
	defineTile("copper_ore", 32, newOrePattern(granitePattern, colorFromHex(0x3CA884))),
	defineTile("iron_ore", 33, newOrePattern(basaltPattern, colorFromHex(0xB8785A))),
	defineTile("saltpeter_ore", 35, newOrePattern(sandstonePattern, colorFromHex(0xF6F3EA))),
	defineTile("sulphur_ore", 36, newOrePattern(basaltPattern, colorFromHex(0xDCCB3C))),
	defineTile("diamond_ore", 48, newOrePattern(basaltPattern, colorFromHex(0x8FE0EA))),
	defineTile("germanium_ore", 49, newOrePattern(basaltPattern, colorFromHex(0xA6B0CC))),

	defineTile("oak_wood", 20, newBarkPattern(twigBrown)),
	defineTile("birch_wood", 117, newBirchBarkPattern(colorFromHex(0xD2CDBB))),
	defineTile("spruce_wood", 116, newBarkPattern(colorFromHex(0x57402A))),
	defineTile("mimosa_wood", 116, newBarkPattern(colorFromHex(0x7B6552))),
	defineTile("poplar_wood", 109, newBarkPattern(colorFromHex(0x9C9478))),
	defineTile("rings", 21, drawTreeRings),
	leafSpec, defineDenseVariant(leafSpec), birchLeafSpec, defineDenseVariant(birchLeafSpec), needleSpec, defineDenseVariant(needleSpec),
	defineTile("bare_twigs", 106, drawBareTwigs),
	defineTile("fallen_leaves", 108, drawFallenLeaves),
	defineTintedTile("tall_grass", 85, newBladePattern(tintedGray, tintedGray, 8, 0)),
	defineTile("dry_bush", 55, newBladePattern(colorFromHex(0x97794A), rgba{}, 5, 0)),
	defineTile("large_dry_bush", 71, newBladePattern(colorFromHex(0x8D7044), rgba{}, 7, 0)),
	defineTile("rye", 88, newBladePattern(colorFromHex(0xB0A84E), colorFromHex(0xD8BC5A), 6, 1.3)),
	defineTile("cotton", 11, newBladePattern(stalkGreen, colorFromHex(0xF2F2EA), 4, 2.2)),
	defineTile("red_flower", 12, newFlowerPattern(colorFromHex(0xDC4038))),
	defineTile("purple_flower", 13, newFlowerPattern(colorFromHex(0xA462D0))),
	defineTile("white_flower", 14, newFlowerPattern(colorFromHex(0xF6F6EE))),
	defineTile("sapling", 56, drawSapling),
	defineTintedTile("ivy", 10, drawIvy),
	defineTintedTile("kelp", 104, drawKelp),
	defineTintedTile("seagrass", 105, newBladePattern(tintedGray, tintedGray, 7, 0)),
	defineTile("cactus", noPackSlot, drawCactus),
	defineTile("pumpkin", noPackSlot, newRibbedPattern(colorFromHex(0xDC8424))),
	defineTile("rotten_pumpkin", noPackSlot, newRibbedPattern(colorFromHex(0x7D6230))),
	defineTile("jack_o_lantern", noPackSlot, drawLanternFace),
	defineTile("grass_trap", 22, newWeavePattern(colorFromHex(0x7D9A4A), 4)),
	defineTile("fire", noPackSlot, drawFire),

	defineTile("cobblestone", 16, cobblestonePattern),
	defineTile("stone_brick", 54, newBrickPattern(colorFromHex(0x88888E), colorFromHex(0x5E5E64), 16, 8)),
	defineTile("bricks", 70, newBrickPattern(colorFromHex(0xA45440), colorFromHex(0xB4A596), 8, 4)),
	defineTile("planks", 4, plankPattern),
	defineTile("marble", 7, newVeinPattern(colorFromHex(0xE9E6E0), colorFromHex(0xB4B2B4))),
	defineTile("malachite", 179, newVeinPattern(colorFromHex(0x2F9C72), colorFromHex(0x14583E))),
	defineTile("iron", 180, ironPattern),
	defineTile("copper", 181, newMetalPlatePattern(colorFromHex(0xC97A4A))),
	defineTile("diamond", 182, newCrystalPattern(colorFromHex(0x8FE0EA))),
	defineTile("coal", 62, newCrystalPattern(colorFromHex(0x2C2C31))),
	defineTile("semiconductor", 78, newCircuitPattern(colorFromHex(0x44505C))),
	defineTintedTile("granite_painted", 24, newRockPattern(tintedGray, 0.8)),
	defineTintedTile("basalt_painted", 40, newRockPattern(tintedGray, 1)),
	defineTintedTile("sandstone_painted", 64, newStrataPattern(tintedGray)),
	defineTintedTile("clay_painted", 15, newGranularPattern(tintedGray, 0.7)),
	defineTintedTile("cobblestone_painted", 69, newCobblePattern(tintedGray, 4)),
	defineTintedTile("stone_brick_painted", 50, newBrickPattern(tintedGray, tintedGray.scale(0.75), 16, 8)),
	defineTintedTile("bricks_painted", 39, newBrickPattern(tintedGray, tintedGray.scale(0.8), 8, 4)),
	defineTintedTile("planks_painted", 23, newPlankPattern(tintedGray)),
	defineTintedTile("marble_painted", 51, newVeinPattern(tintedGray, tintedGray.scale(0.8))),
	defineTintedTile("carpet", 38, newWeavePattern(tintedGray, 2)),
	defineTile("glass", 67, drawGlass),
	defineTile("framed_glass", 83, addBorder(drawGlass, barPattern, 2)),
	defineTile("window", 99, addBorder(addBars(drawGlass, woodFramePattern, 16, 16), woodFramePattern, 3)),
	defineTile("wicker_lamp", 212, addBorder(newWeavePattern(colorFromHex(0xFFE49A), 4), woodFramePattern, 2)),
	defineTile("chest", 25, addInset(chestPattern, newSolidPattern(sootBlack), 0, 10, tileSize, 12)),
	defineTile("chest_front", 27, addInset(addInset(chestPattern, newSolidPattern(sootBlack), 0, 10, tileSize, 12), ironPattern, 13, 7, 19, 17)),
	defineTile("chest_top", 42, chestPattern),
	defineTile("crafting_table", noPackSlot, addInset(woodFramePattern, addBars(plankPattern, scaleBrightness(plankPattern, 0.7), 8, 8), 4, 4, 28, 28)),
	defineTile("casing", noPackSlot, casingPattern),
	defineTile("furnace", noPackSlot, addInset(casingPattern, newSolidPattern(sootBlack), 7, 14, 25, 28)),
	defineTile("lit_furnace", noPackSlot, addInset(casingPattern, drawMagma, 7, 14, 25, 28)),
	defineTile("dispenser", 59, addInset(casingPattern, newSolidPattern(sootBlack), 11, 11, 21, 21)),
	defineTile("piston", 170, addInset(casingPattern, ironPattern, 8, 8, 24, 24)),
	defineTile("wooden_door", noPackSlot, addInset(woodFramePattern, scaleBrightness(plankPattern, 0.9), 5, 4, 27, 27)),
	defineTile("wooden_door_top", noPackSlot, addInset(woodFramePattern, addBars(newSolidPattern(rgba{}), woodFramePattern, 16, 16), 6, 6, 26, 26)),
	defineTile("iron_door", noPackSlot, addInset(ironPattern, scaleBrightness(ironPattern, 0.9), 6, 6, 26, 26)),
	defineTile("cell_door", noPackSlot, addBorder(addBars(newSolidPattern(rgba{}), barPattern, 8, tileSize), barPattern, 2)),
	defineTile("wooden_trapdoor", noPackSlot, addBorder(plankPattern, woodFramePattern, 4)),
	defineTile("bars", noPackSlot, barPattern),
	defineTile("wooden_sign", noPackSlot, newSignBoardPattern(colorFromHex(0xDDB97E))),
	defineTile("iron_sign", noPackSlot, newSignBoardPattern(ironGray.scale(1.08))),
	defineTile("keg", noPackSlot, addBars(transposePattern(newPlankPattern(colorFromHex(0x8E5A3A))), barPattern, 2*tileSize, 10)),
	defineTile("target", noPackSlot, drawTarget),
}, electricTileSpecs...)

var tilesByName = func() map[string]Tile {
	tiles := map[string]Tile{}
	for i, spec := range tileSpecs {
		tiles[spec.name] = Tile(i)
	}
	return tiles
}()

// LookupTile returns the tile called name, or [Plain] and false if there is none.
func LookupTile(name string) (Tile, bool) {
	tile, found := tilesByName[name]
	return tile, found
}

// IsTinted reports whether the tile is gray and must be multiplied by its block's color.
func (t Tile) IsTinted() bool { return tileSpecs[t].isTinted }

// PaintedVariant returns the tinted tile that replaces t on a painted block, or [Plain] if there is none.
func (t Tile) PaintedVariant() Tile {
	if t.IsTinted() {
		return t
	}
	paintedTile, _ := LookupTile(tileSpecs[t].name + "_painted")
	return paintedTile
}

// DenseVariant returns the variant of the leaf tile t that has no transparent texels.
func (t Tile) DenseVariant() Tile {
	denseTile, _ := LookupTile(tileSpecs[t].name + "_dense")
	return denseTile
}
