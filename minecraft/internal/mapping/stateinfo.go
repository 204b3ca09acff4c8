package mapping

import (
	"regexp"
	"slices"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/paletted"
)

// blockRole classifies how a Minecraft block depends on its neighbors.
type blockRole uint8

const (
	roleNone  blockRole = iota
	roleFence           // fences, bars and panes
	roleWall
	roleGate
	roleFalling   // roleFalling and all later roles require a supporting block
	rolePlant     // a plant that requires a block of its requiredGround types below it
	roleFacePlant // a plant that requires a full supporting block face
	roleCactus
	roleKelp
	roleVine
	roleMounted // a block that requires a full supporting face; isSupportedWithoutFullFace lists the exceptions
	roleCover   // snow or carpet, which needs any non-air block below it
	roleDoorBottom
	roleDoorTop
)

// groundTypes is a bit set of the block categories that plants grow on.
type groundTypes uint8

const (
	groundDirt groundTypes = 1 << iota
	groundGrass
	groundFarmland
	groundSand
	groundTerracotta
	groundSoil = groundDirt | groundGrass | groundFarmland
)

// stateInfo holds the precomputed attributes of a state that neighborResolver uses.
type stateInfo struct {
	isComputed bool
	// needsResolution is set if the state has a role, can be waterlogged or has a block entity.
	needsResolution bool
	role            blockRole
	// attachFaces holds the faces at which the block is supported, or for a gate those of its two ends.
	attachFaces gamedata.Faces
	// fullFaces holds the faces that can support an attached block.
	fullFaces                  gamedata.Faces
	groundType, requiredGround groundTypes
	// rejectsFences is set for cubes that fences do not connect to.
	isCube, rejectsFences bool
	// isWaterloggable is set if the state is dry and can be waterlogged. hasWaterSource is set if it contains a
	// water source.
	isWaterloggable, hasWaterSource bool
	// raisesPost is set if a wall below this block has up=true.
	raisesPost bool
	entityKind *gamedata.EntityKind
}

var (
	soilPlantPattern = regexp.MustCompile(`_sapling$|_tulip$|^(short_grass|fern|bush|dandelion|poppy|blue_orchid|allium|azure_bluet|oxeye_daisy|cornflower|lily_of_the_valley|sweet_berry_bush)$`)
	cropNames        = []string{"wheat", "carrots", "potatoes", "beetroots"}
	groundTypeByName = map[string]groundTypes{
		"dirt": groundDirt, "coarse_dirt": groundDirt, "podzol": groundDirt, "rooted_dirt": groundDirt, "mud": groundDirt, "moss_block": groundDirt,
		"grass_block": groundGrass, "mycelium": groundGrass, "farmland": groundFarmland, "sand": groundSand, "red_sand": groundSand,
	}
)

func hasAnySuffix(name string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// cacheStateInfo computes b.stateInfos[state] unless it is already computed.
func (b *BlockMapper) cacheStateInfo(state gamedata.State) {
	if b.stateInfos[state].isComputed {
		return
	}
	d, traits := b.registry.Describe(state), b.registry.Traits[state]
	info := stateInfo{isComputed: true, isCube: b.registry.IsCube(state), groundType: groundTypeByName[d.Name], entityKind: gamedata.FindEntityKind(d.Name)}
	if d.Name == "" { // a legacy state with metadata bits that the game ignores
		info.entityKind = gamedata.FindEntityKind(paletted.DescribeLegacy(b.registry, int(state/paletted.MetadataCount), int(state%paletted.MetadataCount), "").Name)
	}
	info.role, info.attachFaces, info.requiredGround = classifyRole(d)
	info.fullFaces = computeFullFaces(d, info.isCube && !traits.Leaves)
	info.rejectsFences = hasAnySuffix(d.Name, "pumpkin", "jack_o_lantern", "melon")
	info.isWaterloggable = d.Properties["waterlogged"] == "false" && b.registry.Era == gamedata.Modern && !traits.Leaves && d.Name != "campfire"
	info.hasWaterSource = traits.Fluid && d.Name != "lava" && (d.Name != "water" || d.Properties["level"] == "0")
	info.raisesPost = hasAnySuffix(d.Name, "torch", "_sign", "_pressure_plate")
	if strings.HasSuffix(d.Name, "terracotta") && !strings.Contains(d.Name, "glazed") {
		info.groundType = groundTerracotta
	}
	if b.registry.Era == gamedata.Legacy {
		switch b.registry.BlockName(state) {
		case "deadbush":
			info.requiredGround &^= groundGrass | groundFarmland
		case "tallgrass":
			info.requiredGround = groundSoil
		}
	}
	info.needsResolution = info.role != roleNone || info.isWaterloggable || info.entityKind != nil
	b.stateInfos[state] = info
}

func classifyRole(d gamedata.Description) (blockRole, gamedata.Faces, groundTypes) {
	backFace := gamedata.ParseFace(d.Properties["facing"]).Opposite()
	switch name := d.Name; {
	case hasAnySuffix(name, "_fence", "_bars", "_pane"):
		return roleFence, 0, 0
	case hasAnySuffix(name, "_wall"):
		return roleWall, 0, 0
	case hasAnySuffix(name, "_fence_gate"):
		return roleGate, (gamedata.North | gamedata.South | gamedata.West | gamedata.East) &^ (backFace | backFace.Opposite()), 0
	case name == "sand", name == "red_sand", name == "gravel", hasAnySuffix(name, "_powder", "anvil"):
		return roleFalling, gamedata.Down, 0
	case soilPlantPattern.MatchString(name):
		return rolePlant, gamedata.Down, groundSoil
	case name == "dead_bush", hasAnySuffix(name, "_dry_grass"):
		return rolePlant, gamedata.Down, groundSoil | groundSand | groundTerracotta
	case slices.Contains(cropNames, name):
		return rolePlant, gamedata.Down, groundFarmland
	case name == "cactus":
		return roleCactus, gamedata.Down, groundSand
	case name == "kelp", name == "kelp_plant":
		return roleKelp, gamedata.Down, 0
	case name == "seagrass", name == "leaf_litter", hasAnySuffix(name, "_coral_fan"):
		return roleFacePlant, gamedata.Down, 0
	case hasAnySuffix(name, "_coral_wall_fan"):
		return roleFacePlant, backFace, 0
	case name == "hanging_roots":
		return roleFacePlant, gamedata.Up, 0
	case name == "vine":
		return roleVine, collectEnabledFaces(d), 0
	case name == "snow", hasAnySuffix(name, "_carpet"):
		return roleCover, gamedata.Down, 0
	case hasAnySuffix(name, "_door") && d.Properties["half"] == "upper":
		return roleDoorTop, gamedata.Down, 0
	case hasAnySuffix(name, "_door"):
		return roleDoorBottom, gamedata.Down, 0
	}
	if mountFace := findMountFace(d, backFace); mountFace != 0 {
		return roleMounted, mountFace, 0
	}
	return roleNone, 0, 0
}

// findMountFace returns the face at which the block d is attached, or 0 if it is not an attached block. backFace
// is the opposite of its facing.
func findMountFace(d gamedata.Description, backFace gamedata.Faces) gamedata.Faces {
	switch name, face := d.Name, d.Properties["face"]; {
	case face == "wall", name == "ladder", hasAnySuffix(name, "wall_torch", "_wall_sign"):
		return backFace
	case face == "ceiling", hasAnySuffix(name, "_hanging_sign"):
		return gamedata.Up
	case face == "floor", hasAnySuffix(name, "torch", "_sign", "_pressure_plate", "redstone_wire", "repeater", "comparator"):
		return gamedata.Down
	}
	return 0
}

func collectEnabledFaces(d gamedata.Description) (faces gamedata.Faces) {
	for name, value := range d.Properties {
		if value == "true" {
			faces |= gamedata.ParseFace(name)
		}
	}
	return faces
}

func computeFullFaces(d gamedata.Description, isCube bool) gamedata.Faces {
	facing, half := gamedata.ParseFace(d.Properties["facing"]), gamedata.ParseFace(d.Properties["half"])
	switch name, shape := d.Name, d.Properties["shape"]; {
	case isCube, d.Properties["type"] == "double":
		return gamedata.AllFaces
	case hasAnySuffix(name, "_slab"):
		return gamedata.ParseFace(d.Properties["type"])
	case hasAnySuffix(name, "_trapdoor") && d.Properties["open"] == "true":
		return facing.Opposite()
	case hasAnySuffix(name, "_trapdoor"):
		return half
	case name == "farmland":
		return gamedata.Down
	case !hasAnySuffix(name, "_stairs"):
		return 0
	case shape == "inner_right":
		return half | facing | clockwiseFace[facing]
	case shape == "inner_left":
		return half | facing | clockwiseFace[facing].Opposite()
	case shape == "straight":
		return half | facing
	}
	return half
}

var clockwiseFace = map[gamedata.Faces]gamedata.Faces{
	gamedata.North: gamedata.East, gamedata.East: gamedata.South, gamedata.South: gamedata.West, gamedata.West: gamedata.North,
}
