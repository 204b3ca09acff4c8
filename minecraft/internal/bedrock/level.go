package bedrock

import (
	"encoding/binary"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"terrace/minecraft/internal/anvil"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
)

const levelHeaderSize = 8

// The boolean fields of level.dat, by value. Every field that the game writes is included, because the defaults
// for missing fields are undocumented.
const (
	enabledFlags = `commandsEnabled cheatsEnabled commandblockoutput commandblocksenabled dodaylightcycle doentitydrops doinsomnia domobloot
		domobspawning dotiledrops doweathercycle drowningdamage falldamage firedamage freezedamage locatorbar mobgriefing naturalregeneration
		projectilescanbreakblocks pvp recipesunlock respawnblocksexplode sendcommandfeedback showbordereffect showcoordinates showdeathmessages
		showrecipemessages showtags spawnMobs tntexplodes LANBroadcast LANBroadcastIntent MultiplayerGame MultiplayerGameIntent hasBeenLoadedInCreative`
	disabledFlags = `dofiretick doimmediaterespawn dolimitedcrafting keepinventory showdaysplayed tntexplosiondropdecay CenterMapsToOrigin
		ConfirmedPlatformLockedContent ForceGameType IsHardcore PlayerHasDied SpawnV1Villagers bonusChestEnabled bonusChestSpawned
		educationFeaturesEnabled hasLockedBehaviorPack hasLockedResourcePack immutableWorld isCreatedInEditor isExportedFromEditor
		isFromLockedTemplate isFromWorldTemplate isRandomSeedAllowed isSingleUseWorld isWorldTemplateOptionLocked
		requiresCopiedPackRemovalCheck startWithMapEnabled texturePacksRequired useMsaGamertagsOnly HasUncompleteWorldFileOnDisk`
	enabledAbilities  = "attackmobs attackplayers build doorsandswitches mine opencontainers"
	disabledAbilities = "flying instabuild invulnerable lightning mayfly op teleport"
)

var intDefaults = map[string]int{
	"NetherScale": 8, "NetworkVersion": 843, "Platform": 2, "PlatformBroadcastIntent": 2, "XBLBroadcastIntent": 2, "WorldVersion": 1,
	"daylightCycle": 0, "editorWorldType": 0, "eduOffer": 0, "functioncommandlimit": 10000, "maxcommandchainlength": 65535,
	"lightningTime": 96000, "rainTime": 48000, "limitedWorldDepth": 16, "limitedWorldWidth": 16, "permissionsLevel": 0,
	"playerPermissionsLevel": 1, "playerssleepingpercentage": 100, "randomtickspeed": 1, "serverChunkTickRange": 4, "spawnradius": 0,
}

func writeFlags(b *nbt.Writer, value int, names string) {
	for name := range strings.FieldsSeq(names) {
		b.PutByte(name, value)
	}
}

// encodeLevel returns the contents of level.dat.
func encodeLevel(l anvil.Level) []byte {
	const storageVersion, flatGenerator, noonTicks, initialStartCount = 10, 2, 6000, 1<<32 - 2
	gameType, difficulty := l.GameTypeAndDifficulty()
	b := nbt.Writer{Order: nbt.LittleEndian, Data: make([]byte, levelHeaderSize)}
	b.BeginCompound("")
	b.PutInt("StorageVersion", storageVersion)
	b.PutIntList("lastOpenedWithVersion", 1, 21, 110, 0, 0)
	b.PutIntList("MinimumCompatibleClientVersion", 1, 21, 110, 0, 0)
	b.PutString("InventoryVersion", Release)
	b.PutString("baseGameVersion", "*")
	b.PutString("LevelName", l.Name)
	b.PutLong("LastPlayed", l.LastPlayed.Unix())
	b.PutLong("RandomSeed", 0)
	b.PutInt("Generator", flatGenerator)
	b.PutString("FlatWorldLayers", encodeFlatLayers(l.Surroundings))
	b.PutString("BiomeOverride", "")
	b.PutString("prid", "")
	b.PutInt("GameType", gameType)
	b.PutInt("Difficulty", difficulty)
	for _, prefix := range []string{"Spawn", "LimitedWorldOrigin"} {
		b.PutInt(prefix+"X", l.Spawn.X)
		b.PutInt(prefix+"Y", l.Spawn.Y)
		b.PutInt(prefix+"Z", l.Spawn.Z)
	}
	b.PutLong("Time", noonTicks)
	b.PutLong("currentTick", 0)
	b.PutLong("worldStartCount", initialStartCount)
	b.PutFloat("lightningLevel", 0)
	b.PutFloat("rainLevel", 0)
	writeFlags(&b, 1, enabledFlags)
	writeFlags(&b, 0, disabledFlags)
	for _, name := range slices.Sorted(maps.Keys(intDefaults)) {
		b.PutInt(name, intDefaults[name])
	}
	b.BeginCompound("abilities")
	writeFlags(&b, 1, enabledAbilities)
	writeFlags(&b, 0, disabledAbilities)
	b.PutFloat("walkSpeed", 0.1)
	b.PutFloat("flySpeed", 0.05)
	b.PutFloat("verticalFlySpeed", 1)
	b.EndCompound()
	b.BeginCompound("experiments")
	writeFlags(&b, 0, "experiments_ever_used saved_with_toggled_experiments")
	b.EndCompound()
	b.BeginCompound("world_policies")
	b.EndCompound()
	b.EndCompound()
	binary.LittleEndian.PutUint32(b.Data, storageVersion)
	binary.LittleEndian.PutUint32(b.Data[4:], uint32(len(b.Data)-levelHeaderSize))
	return b.Data
}

func encodeFlatLayers(surroundings *anvil.Surroundings) string {
	var layers []map[string]any
	for _, layer := range surroundings.Layers { // these blocks have the same names in both editions
		layers = append(layers, map[string]any{"block_name": gamedata.Namespace + layer.Block, "count": layer.Height})
	}
	text, _ := json.Marshal(map[string]any{ // cannot fail for these types
		"biome_id": biomeIDs[surroundings.Biome], "block_layers": layers, "encoding_version": 6, "structure_options": nil, "world_version": "version.post_1_18",
	})
	return string(text) + "\n"
}
