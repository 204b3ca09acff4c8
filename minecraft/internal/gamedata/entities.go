package gamedata

import (
	"regexp"
	"strings"
	"sync"
)

// EntityKind is a block entity type.
type EntityKind struct {
	// Name is the modern Java name. It is empty for a type that exists only in Bedrock or in legacy releases.
	Name string
	// LegacyName is the name in 1.11 and 1.12, UnprefixedName the name before 1.11, and BedrockName the name in
	// Bedrock Edition. Each is empty if the type does not exist there.
	LegacyName, UnprefixedName, BedrockName string
	// SlotCount is the number of item slots, or 0 if the export puts no items in this type.
	SlotCount    int
	blockPattern *regexp.Regexp
}

// entityTable has one row per type, in protocol ID order. The columns are the modern, legacy, unprefixed and
// Bedrock names ("-" for none), and a pattern that matches the block names.
const entityTable = `furnace furnace Furnace Furnace furnace
chest chest Chest Chest chest|.*copper_chest
trapped_chest chest Chest Chest trapped_chest
ender_chest ender_chest EnderChest EnderChest ender_chest
jukebox jukebox RecordPlayer Jukebox jukebox
dispenser dispenser Trap Dispenser dispenser
dropper dropper Dropper Dropper dropper
sign sign Sign Sign .*_sign
hanging_sign - - HangingSign .*_hanging_sign
mob_spawner mob_spawner MobSpawner MobSpawner spawner
creaking_heart - - CreakingHeart creaking_heart
piston - - - -
brewing_stand brewing_stand Cauldron BrewingStand brewing_stand
enchanting_table enchanting_table EnchantTable EnchantTable enchanting_table
end_portal end_portal Airportal EndPortal end_portal
beacon beacon Beacon Beacon beacon
skull skull Skull Skull .*_skull|(zombie|player|creeper|dragon|piglin)(_wall)?_head
daylight_detector daylight_detector DLDetector DaylightDetector daylight_detector
hopper hopper Hopper Hopper hopper
comparator comparator Comparator Comparator comparator
banner banner Banner Banner .*_banner
structure_block structure_block Structure StructureBlock structure_block
end_gateway end_gateway EndGateway EndGateway end_gateway
command_block command_block Control CommandBlock .*command_block
shulker_box shulker_box - ShulkerBox .*shulker_box
bed bed - Bed .*_bed
conduit - - Conduit conduit
barrel - - Barrel barrel
smoker - - Smoker smoker
blast_furnace - - BlastFurnace blast_furnace
lectern - - Lectern lectern
bell - - Bell bell
jigsaw - - JigsawBlock jigsaw
campfire - - Campfire .*campfire
beehive - - Beehive beehive|bee_nest
sculk_sensor - - SculkSensor sculk_sensor
calibrated_sculk_sensor - - CalibratedSculkSensor calibrated_sculk_sensor
sculk_catalyst - - SculkCatalyst sculk_catalyst
sculk_shrieker - - SculkShrieker sculk_shrieker
chiseled_bookshelf - - ChiseledBookshelf chiseled_bookshelf
shelf - - - .*_shelf
brushable_block - - BrushableBlock suspicious_.*
decorated_pot - - DecoratedPot decorated_pot
crafter - - Crafter crafter
trial_spawner - - TrialSpawner trial_spawner
vault - - Vault vault
test_block - - - test_block
test_instance_block - - - test_instance_block
copper_golem_statue - - - .*copper_golem_statue
- - - PistonArm piston|sticky_piston
- noteblock Music Music note_block
- flower_pot FlowerPot FlowerPot flower_pot|potted_.*
- - - Cauldron .*cauldron`

var slotCounts = map[string]int{
	"furnace": 3, "smoker": 3, "blast_furnace": 3, "hopper": 5, "dispenser": 9, "dropper": 9, "crafter": 9,
	"chest": 27, "trapped_chest": 27, "barrel": 27, "shulker_box": 27,
}

var loadEntityKinds = sync.OnceValue(func() (kinds []*EntityKind) {
	for line := range strings.Lines(entityTable) {
		fields := strings.Fields(line)
		getName := func(i int) string { return strings.TrimPrefix(fields[i], "-") }
		kinds = append(kinds, &EntityKind{getName(0), getName(1), getName(2), getName(3), slotCounts[fields[0]], regexp.MustCompile("^(?:" + fields[4] + ")$")})
	}
	return kinds
})

// FindEntityKind returns the block entity type for the modern name of a block, or nil if it has none in any
// edition.
func FindEntityKind(blockName string) (lastMatch *EntityKind) {
	for _, kind := range loadEntityKinds() {
		if kind.blockPattern.MatchString(blockName) {
			lastMatch = kind // the last match wins, because ".*_sign" also matches hanging signs
		}
	}
	return lastMatch
}

// EntityID returns the ID of kind in release r, or "" if r does not have it.
func (r Release) EntityID(kind *EntityKind) string {
	const namespacedIDVersion, bedEntityVersion = 704, 1125 // both constants are DataVersions
	name := kind.Name
	switch {
	case r.DataVersion < namespacedIDVersion:
		return kind.UnprefixedName
	case r.DataVersion < bedEntityVersion && name == "bed":
		return ""
	case r.Era == Legacy:
		name = kind.LegacyName
	}
	if name == "" {
		return ""
	}
	return Namespace + name
}

// EntityProtocolID returns the numeric ID of kind in the packets of a modern release.
func (r Release) EntityProtocolID(kind *EntityKind) (protocolID int) {
	const shelfEntityVersion = 4554 // the DataVersion of 1.21.9
	for _, other := range loadEntityKinds() {
		if other == kind {
			break
		}
		if other.Name != "shelf" || r.DataVersion >= shelfEntityVersion {
			protocolID++
		}
	}
	return protocolID
}
