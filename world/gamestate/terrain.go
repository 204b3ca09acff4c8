package gamestate

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf16"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
	"terrace/worldgen"
)

// ImportedSeedPrefix starts the seed text of a world whose saved terrain was imported, and therefore cannot be
// used to select a generator. The seed text is the only marker that the game preserves when it saves.
const ImportedSeedPrefix = "Imported "

// IsImported reports whether the seed text in doc starts with [ImportedSeedPrefix].
func IsImported(doc *project.Document) bool {
	return strings.HasPrefix(doc.Subsystem("GameInfo").Text("WorldSeedString"), ImportedSeedPrefix)
}

// ReadTerrainSettings returns the generator settings in doc, with the game's defaults for missing values.
func ReadTerrainSettings(doc *project.Document) worldgen.Settings {
	gameInfo := doc.Subsystem("GameInfo")
	_, hasSeed := project.ParseNumbers(gameInfo.Text("WorldSeed"), 1)
	islandSize, ok := project.ParseNumbers(gameInfo.Text("IslandSize"), 2)
	if !ok {
		islandSize = []float64{200, 200}
	}
	readHeight := func(name string, defaultValue float64) int {
		return int(min(max(gameInfo.Number(name, defaultValue), -voxel.MaxHeight), voxel.MaxHeight))
	}
	readBlockID := func(name string, defaultID voxel.ID) voxel.ID {
		return voxel.Cell(int64(gameInfo.Number(name, float64(defaultID)))).ID()
	}
	return worldgen.Settings{
		Seed:              int32(int64(gameInfo.Number("WorldSeed", 0))),
		HasSeed:           hasSeed,
		Mode:              message.Sanitize(cmp.Or(gameInfo.Text("TerrainGenerationMode"), "Continent")),
		Generator:         message.Sanitize(gameInfo.Text("OriginalSerializationVersion")),
		SeaLevelOffset:    readHeight("SeaLevelOffset", 0),
		TemperatureOffset: float32(gameInfo.Number("TemperatureOffset", 0)),
		HumidityOffset:    float32(gameInfo.Number("HumidityOffset", 0)),
		BiomeSize:         float32(gameInfo.Number("BiomeSize", 1)),
		IslandWidth:       float32(islandSize[0]),
		IslandDepth:       float32(islandSize[1]),
		Level:             readHeight("TerrainLevel", 64),
		GroundBlock:       readBlockID("TerrainBlockIndex", voxel.Grass),
		SeaBlock:          readBlockID("TerrainOceanBlockIndex", voxel.Water),
		ShoreRoughness:    float32(gameInfo.Number("ShoreRoughness", 0)),
	}
}

// ParseSeed returns the value of text if it is a 32-bit integer, and else [HashSeedText] of it.
func ParseSeed(text string) int32 {
	if seed, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32); err == nil {
		return int32(seed)
	}
	return HashSeedText(text)
}

// HashSeedText returns the seed that the game derives from text. The game hashes digits too, except for "0".
func HashSeedText(text string) (seed int32) {
	if text == "0" {
		return 0
	}
	for i, codeUnit := range utf16.Encode([]rune(text)) {
		seed += int32(codeUnit) * int32(1+29*i)
	}
	return seed
}
