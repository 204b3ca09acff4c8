package worldgen

import (
	"strings"

	"terrace/voxel"
	"terrace/worldgen/f32"
)

// Settings holds the world settings that determine terrain generation.
type Settings struct {
	Seed    int32
	HasSeed bool
	// Mode is the game's name of the terrain mode, such as "Continent", "Island" or "FlatContinent".
	Mode string
	// Generator is the game version that created the world, or "" if it is not recorded.
	Generator                         string
	SeaLevelOffset                    int
	TemperatureOffset, HumidityOffset float32
	BiomeSize                         float32
	IslandWidth, IslandDepth          float32

	// The remaining fields apply only to flat worlds.
	Level                 int
	GroundBlock, SeaBlock voxel.ID
	ShoreRoughness        float32
}

// baseLevel is the reference y of non-flat terrain. It does not depend on the sea level offset.
const baseLevel = 64

// IsFlat reports whether s.Mode is a flat mode.
func (s Settings) IsFlat() bool { return strings.Contains(s.Mode, "Flat") }

// SeaLevel returns the y of the top water cell.
func (s Settings) SeaLevel() int {
	if s.IsFlat() {
		return s.Level + s.SeaLevelOffset
	}
	return baseLevel + s.SeaLevelOffset
}

func (s Settings) isIsland() bool { return strings.Contains(s.Mode, "Island") }

// isDefault reports whether the settings that vary the terrain have the values of a new world.
func (s Settings) isDefault() bool {
	if s.isIsland() || s.SeaLevelOffset != 0 || s.TemperatureOffset != 0 || s.HumidityOffset != 0 {
		return false
	}
	if s.IsFlat() {
		return s.ShoreRoughness == 0
	}
	return s.BiomeSize == 1
}

// clamp returns s with each number limited to a range in which the formulas are defined. The ranges are much wider
// than those of the game's UI.
func (s Settings) clamp() Settings {
	s.Level = min(max(s.Level, -voxel.MaxHeight), voxel.MaxHeight)
	s.SeaLevelOffset = min(max(s.SeaLevelOffset, -voxel.MaxHeight), voxel.MaxHeight)
	s.TemperatureOffset = f32.Clamp(s.TemperatureOffset, -1000, 1000)
	s.HumidityOffset = f32.Clamp(s.HumidityOffset, -1000, 1000)
	s.BiomeSize = f32.Clamp(s.BiomeSize, 0.001, 1e6)
	s.IslandWidth = f32.Clamp(s.IslandWidth, 0, 1e9)
	s.IslandDepth = f32.Clamp(s.IslandDepth, 0, 1e9)
	s.ShoreRoughness = f32.Clamp(s.ShoreRoughness, 0, 100)
	return s
}
