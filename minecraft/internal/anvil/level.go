package anvil

import (
	"bytes"
	"errors"
	"time"

	"github.com/klauspost/compress/gzip"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// LevelFile is the name of a world's metadata file.
const LevelFile = "level.dat"

// Level is the metadata that is written to level.dat.
type Level struct {
	Name string
	// GameMode is a Survivalcraft game mode name.
	GameMode     string
	Spawn        voxel.BlockPos
	Surroundings *Surroundings
	LastPlayed   time.Time
}

// GameTypeAndDifficulty maps GameMode to Minecraft's values. Cruel does not map to hardcore, which disables
// respawning.
func (l Level) GameTypeAndDifficulty() (gameType, difficulty int) {
	const survival, creative, adventure = 0, 1, 2
	const peaceful, easy, normal, hard = 0, 1, 2, 3
	switch l.GameMode {
	case "Harmless":
		return survival, peaceful
	case "Survival":
		return survival, easy
	case "Challenging":
		return survival, normal
	case "Cruel":
		return survival, hard
	case "Adventure":
		return adventure, normal
	}
	return creative, peaceful
}

// Encode returns the contents of level.dat.
func (l Level) Encode(release gamedata.Release) ([]byte, error) {
	const anvilVersion, noonTicks = 19133, 6000
	gameType, difficulty := l.GameTypeAndDifficulty()
	var b nbt.Writer
	b.BeginCompound("")
	b.BeginCompound("Data")
	b.PutInt("version", anvilVersion)
	b.PutInt("DataVersion", release.DataVersion)
	b.BeginCompound("Version")
	b.PutInt("Id", release.DataVersion)
	b.PutString("Name", release.Name)
	b.PutString("Series", "main")
	b.PutByte("Snapshot", 0)
	b.EndCompound()
	b.PutString("LevelName", level.SanitizeText(l.Name))
	b.PutLong("LastPlayed", l.LastPlayed.UnixMilli())
	b.PutInt("GameType", gameType)
	b.PutByte("Difficulty", difficulty)
	b.PutByte("allowCommands", 1)
	b.PutByte("hardcore", 0)
	b.PutByte("initialized", 1)
	b.PutInt("SpawnX", l.Spawn.X)
	b.PutInt("SpawnY", l.Spawn.Y)
	b.PutInt("SpawnZ", l.Spawn.Z)
	b.PutFloat("SpawnAngle", 0)
	b.PutLong("Time", 0)
	b.PutLong("DayTime", noonTicks)
	b.BeginCompound("GameRules") // these rules prevent changes to the exported blocks
	b.PutString("spawnRadius", "0")
	b.PutString("doFireTick", "false")
	b.PutString("doVinesSpread", "false")
	b.EndCompound()
	b.BeginCompound("DataPacks")
	b.PutStringList("Enabled", "vanilla")
	b.PutStringList("Disabled")
	b.EndCompound()
	b.BeginCompound("DragonFight")
	b.EndCompound()
	l.writeGenerators(&b)
	b.EndCompound()
	b.EndCompound()

	var gzipData bytes.Buffer
	gzipWriter := gzip.NewWriter(&gzipData)
	_, err := gzipWriter.Write(b.Data)
	err = errors.Join(err, gzipWriter.Close())
	return gzipData.Bytes(), err
}

// writeGenerators writes all three vanilla dimensions, because the game flags any other set as experimental.
func (l Level) writeGenerators(b *nbt.Writer) {
	putID := func(tag, name string) { b.PutString(tag, gamedata.Namespace+name) }
	writeDimension := func(name, generator string, writeSettings func()) {
		b.BeginCompound(gamedata.Namespace + name)
		putID("type", name)
		b.BeginCompound("generator")
		putID("type", generator)
		writeSettings()
		b.EndCompound()
		b.EndCompound()
	}
	b.BeginCompound("WorldGenSettings")
	b.PutLong("seed", 0)
	b.PutByte("generate_features", 0)
	b.PutByte("bonus_chest", 0)
	b.BeginCompound("dimensions")
	writeDimension("overworld", "flat", func() {
		b.BeginCompound("settings")
		b.BeginList("layers", nbt.TypeCompound, len(l.Surroundings.Layers))
		for _, layer := range l.Surroundings.Layers {
			putID("block", layer.Block)
			b.PutInt("height", layer.Height)
			b.EndCompound()
		}
		putID("biome", l.Surroundings.Biome)
		b.PutByte("features", 0)
		b.PutByte("lakes", 0)
		b.PutStringList("structure_overrides")
		b.EndCompound()
	})
	writeDimension("the_nether", "noise", func() {
		putID("settings", "nether")
		b.BeginCompound("biome_source")
		putID("type", "multi_noise")
		putID("preset", "nether")
		b.EndCompound()
	})
	writeDimension("the_end", "noise", func() {
		putID("settings", "end")
		b.BeginCompound("biome_source")
		putID("type", "the_end")
		b.EndCompound()
	})
	b.EndCompound()
	b.EndCompound()
}
