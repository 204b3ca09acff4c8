package voxel

// Kind is a category of blocks that tools and exporters handle identically.
type Kind uint8

// The block kinds.
const (
	KindUnknown Kind = iota // undefined in this version: from a mod or a later version
	KindAir
	KindTerrain // rock, soil and ice
	KindOre
	KindLog
	KindLeaves
	KindPlant
	KindWaterPlant // the cell also contains water
	KindLiquid
	KindCover // a thin layer on the ground
	KindFire
	KindTechnical // internal to the game and invisible to players
	KindItem      // inventory only; never placed in terrain
	KindBuilding  // this and all following kinds are crafted by players
	KindStairs
	KindSlab
	KindDoor
	KindTrapdoor
	KindFence
	KindGate
	KindLadder
	KindSign
	KindContainer
	KindLight
	KindElectric
)

var kindsByName = map[string]Kind{
	"air": KindAir, "terrain": KindTerrain, "ore": KindOre, "log": KindLog, "leaves": KindLeaves,
	"plant": KindPlant, "water_plant": KindWaterPlant, "liquid": KindLiquid, "cover": KindCover,
	"fire": KindFire, "technical": KindTechnical, "item": KindItem, "building": KindBuilding,
	"stairs": KindStairs, "slab": KindSlab, "door": KindDoor, "trapdoor": KindTrapdoor,
	"fence": KindFence, "gate": KindGate, "ladder": KindLadder, "sign": KindSign,
	"container": KindContainer, "light": KindLight, "electric": KindElectric,
}

// Block is the definition of a block ID in one game version.
type Block struct {
	ID ID
	// Name is in snake case, such as "oak_wood". A mod block has the name that the mod defines, such as
	// "CrusherBlock".
	Name string
	Kind Kind
	// Transparent is true if the block transmits light, as stairs and slabs do.
	Transparent bool
	// Collides is true if the block has a collision box.
	Collides bool
	// BlocksFluids is true if water and magma cannot enter the block. They destroy all other blocks.
	BlocksFluids bool
	// Flammable is true if fire spreads to the block.
	Flammable bool
	// HoldsSand is true if sand and gravel rest on the block in each of its states.
	HoldsSand bool
	// Attenuation is the additional light level that a transparent block absorbs.
	Attenuation uint8

	maxEmission  uint8
	color        RGB
	tint         *tint
	paintFlag    uint32 // mask of the painted flag in the cell data, or 0; the next 4 bits are the palette index
	isGround     bool
	isNamedByMod bool // Name was set by WithMods
}
