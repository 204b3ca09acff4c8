package gamestate

import (
	"cmp"
	"fmt"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
	"terrace/worldgen"
)

// InitialSettings describe a new world.
type InitialSettings struct {
	Name    string
	Version voxel.Version
	// Terrain.Generator and Terrain.ShoreRoughness are ignored. A BiomeSize of 0 means 1.
	Terrain worldgen.Settings
	// SeedText is the seed as the game displays it. It may be empty.
	SeedText string
}

// NewDocument returns the project file of a new world in Creative mode.
func NewDocument(settings InitialSettings) (*project.Document, error) {
	terrain, version := settings.Terrain, settings.Version.String()
	var values []project.Setting
	addValue := func(name, typeName string, value any) {
		values = append(values, project.Setting{Name: name, Type: typeName, Value: fmt.Sprint(value)})
	}
	addValue("WorldName", "string", cmp.Or(settings.Name, "World"))
	addValue("OriginalSerializationVersion", "string", version)
	addValue("GameMode", "Game.GameMode", "Creative")
	addValue("TerrainGenerationMode", "Game.TerrainGenerationMode", formatGenerationMode(settings.Version, terrain))
	if terrain.HasSeed {
		addValue("WorldSeed", "int", terrain.Seed)
	}
	if settings.SeedText != "" {
		addValue("WorldSeedString", "string", message.Sanitize(settings.SeedText))
	}
	if terrain.Mode == "Island" {
		addValue("IslandSize", "Vector2", fmt.Sprintf("%v,%v", terrain.IslandWidth, terrain.IslandDepth))
	}
	if terrain.BiomeSize != 0 && terrain.BiomeSize != 1 {
		addValue("BiomeSize", "float", terrain.BiomeSize)
	}
	if terrain.IsFlat() {
		addValue("TerrainLevel", "int", terrain.Level)
		addValue("TerrainBlockIndex", "int", terrain.GroundBlock)
		addValue("TerrainOceanBlockIndex", "int", terrain.SeaBlock)
	}
	if terrain.SeaLevelOffset != 0 {
		addValue("SeaLevelOffset", "int", terrain.SeaLevelOffset)
	}
	if terrain.TemperatureOffset != 0 || terrain.HumidityOffset != 0 {
		addValue("TemperatureOffset", "float", terrain.TemperatureOffset)
		addValue("HumidityOffset", "float", terrain.HumidityOffset)
	}
	return project.New(version, settings.Version >= voxel.Version21, values...)
}

// formatGenerationMode returns the name that version has for terrain.Mode.
func formatGenerationMode(version voxel.Version, terrain worldgen.Settings) string {
	switch {
	case terrain.IsFlat() && version >= voxel.Version22:
		return "FlatContinent"
	case terrain.IsFlat():
		return "Flat"
	case version >= voxel.Version21 && terrain.Mode == "Island":
		return terrain.Mode
	case version >= voxel.Version21:
		return "Continent"
	}
	return "Normal"
}
