package tools

import (
	"cmp"
	"math"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/worldgen"
)

// TerrainKind selects the terrain generator of a new world.
type TerrainKind int

// Values of [TerrainKind].
const (
	GeneratedTerrain TerrainKind = iota
	FlatTerrain
	VoidTerrain
)

// NewWorldOptions describes a new world.
type NewWorldOptions struct {
	Name        string
	Version     voxel.Version
	TerrainKind TerrainKind
	Seed        int32
	// Area is the terrain to store. If it is empty, a square of Size blocks around the spawn point is stored.
	Area voxel.Area
	Size int
	// Ground, Level and Climate are the surface block, surface y and climate of FlatTerrain. VoidTerrain uses
	// Climate, and Level for its spawn platform.
	Ground  voxel.ID
	Level   int
	Climate voxel.Climate

	// SeedText is the seed as the game displays it. It may be empty.
	SeedText string
	// Spawn is the spawn column. If it is nil, the center of Area is used or, without an Area, a low dry column.
	Spawn *voxel.ColumnPos
	TerrainSettings
}

// TerrainSettings are the game's generator settings for GeneratedTerrain, from version 2.1 on. The zero value
// selects the defaults.
type TerrainSettings struct {
	// IslandWidth and IslandDepth are in blocks, and 0 for a continent.
	IslandWidth, IslandDepth int
	// SeaOffset is added to the sea level, and the other offsets to each column's climate.
	SeaOffset, TemperatureOffset, HumidityOffset int
	// BiomeSize scales climate zones and mountain ranges horizontally, from 0.25 to 4. 0 means 1.
	BiomeSize float32
}

// The maximum absolute values of the offsets in [TerrainSettings].
const (
	MaxSeaOffset     = 4
	MaxClimateOffset = 16
)

func (o NewWorldOptions) validateTerrain() error {
	const minIslandSize, maxIslandSize = 30, 2500
	s, biomeSize := o.TerrainSettings, cmp.Or(o.BiomeSize, 1)
	s.BiomeSize = 0
	switch {
	case s == TerrainSettings{} && biomeSize == 1:
		return nil
	case o.TerrainKind != GeneratedTerrain || o.Version < voxel.Version21:
		return message.Errorf("islands, offsets and a biome size are only for natural land, from version 2.1 on")
	case !(biomeSize >= 0.25 && biomeSize <= 4):
		return message.Errorf("the biome size must be from 0.25 to 4, not %v", biomeSize)
	}
	var islandErr error
	if s.IslandWidth != 0 || s.IslandDepth != 0 {
		islandErr = cmp.Or(checkRange("the island's size", s.IslandWidth, minIslandSize, maxIslandSize), checkRange("the island's size", s.IslandDepth, minIslandSize, maxIslandSize))
	}
	return cmp.Or(islandErr,
		checkRange("the sea level's offset", s.SeaOffset, -MaxSeaOffset, MaxSeaOffset),
		checkRange("the temperature's offset", s.TemperatureOffset, -MaxClimateOffset, MaxClimateOffset),
		checkRange("the humidity's offset", s.HumidityOffset, -MaxClimateOffset, MaxClimateOffset))
}

// Terrain returns the generator settings to store in the project file.
func (o NewWorldOptions) Terrain() worldgen.Settings {
	settings := worldgen.Settings{Seed: o.Seed, HasSeed: true, Generator: o.Version.String(), BiomeSize: 1}
	if o.TerrainKind == GeneratedTerrain {
		settings.SeaLevelOffset, settings.BiomeSize = o.SeaOffset, cmp.Or(o.BiomeSize, 1)
		settings.TemperatureOffset, settings.HumidityOffset = float32(o.TemperatureOffset), float32(o.HumidityOffset)
		if o.IslandWidth > 0 {
			settings.Mode, settings.IslandWidth, settings.IslandDepth = "Island", float32(o.IslandWidth), float32(o.IslandDepth)
		}
		return settings
	}
	const flatClimate = 12 // the game's temperature and humidity for flat terrain, before the offsets
	settings.Mode, settings.Level, settings.GroundBlock, settings.SeaBlock = "Flat", o.Level, o.Ground, voxel.Water
	settings.TemperatureOffset, settings.HumidityOffset = float32(o.Climate.Temperature()-flatClimate), float32(o.Climate.Humidity()-flatClimate)
	if o.TerrainKind == VoidTerrain {
		settings.Level, settings.GroundBlock, settings.SeaBlock = 0, voxel.Air, voxel.Air
	}
	return settings
}

// Preview returns the generator of the new world and its approximate spawn column.
func (o NewWorldOptions) Preview() (*worldgen.Generator, voxel.ColumnPos) {
	generator := worldgen.NewCandidates(o.Terrain(), o.Version, false)[0]
	switch {
	case o.Spawn != nil:
		return generator, *o.Spawn
	case !o.Area.Empty() || o.TerrainKind == VoidTerrain:
		return generator, o.Area.Center()
	case o.IslandWidth > 0:
		return generator, o.findIslandSpawn(generator)
	}
	return generator, findDryColumn(generator, o.Terrain().SeaLevel())
}

// maxSpawnAltitude is the exclusive limit, in blocks above sea level, of a preferred spawn column's ground.
const maxSpawnAltitude = 12

// findDryColumn searches diagonally inland from the origin, where the game puts the coast, for a column with
// ground from seaLevel to below seaLevel+maxSpawnAltitude. It returns 8,8 if there is none.
func findDryColumn(generator *worldgen.Generator, seaLevel int) voxel.ColumnPos {
	const step, maxDistance = 32, 8000
	for distance := 0; distance < maxDistance; distance += step {
		pos, isDry := voxel.ColumnPos{X: distance + 8, Z: distance + 8}, true
		for _, samplePos := range []voxel.ColumnPos{pos, pos.Add(-step, 0), pos.Add(0, -step)} {
			s := generator.SampleColumn(samplePos)
			isDry = isDry && s.GroundY >= seaLevel && s.GroundY < seaLevel+maxSpawnAltitude
		}
		if isDry {
			return pos
		}
	}
	return voxel.ColumnPos{X: 8, Z: 8}
}

// findIslandSpawn samples the island on a grid and returns the dry column farthest from the shore. It prefers
// columns below maxSpawnAltitude.
func (o NewWorldOptions) findIslandSpawn(generator *worldgen.Generator) (bestPos voxel.ColumnPos) {
	// The island's minimum x and z exceed minCoordinate by up to 100 blocks, and noise displaces its shores by up
	// to 150 more. margin is the sum.
	const minCoordinate, margin, stepCount = -200, 250, 48
	seaLevel, bestScore := o.Terrain().SeaLevel(), math.MinInt
	for i := range stepCount * stepCount {
		pos := voxel.ColumnPos{X: minCoordinate + i/stepCount*(o.IslandWidth+margin)/stepCount, Z: minCoordinate + i%stepCount*(o.IslandDepth+margin)/stepCount}
		score := generator.ShoreDistance(pos)
		switch groundY := generator.SampleColumn(pos).GroundY; {
		case groundY < seaLevel:
			score -= 2 * (o.IslandWidth + margin)
		case groundY >= seaLevel+maxSpawnAltitude && score > 0:
			score /= 4
		}
		if score > bestScore {
			bestPos, bestScore = pos, score
		}
	}
	return bestPos
}
