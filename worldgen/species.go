package worldgen

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
)

// intRange is an inclusive range.
type intRange struct{ minValue, maxValue int }

func (s intRange) contains(v int) bool { return v >= s.minValue && v <= s.maxValue }

// species holds the conditions under which the approximate generator places a tree species.
type species struct {
	leafID                voxel.ID
	minVersion            voxel.Version
	temperature, humidity intRange
	maxGroundY            int
	abundance             float32
}

// minTemperature is below the temperature at any height.
const minTemperature = -100

var allSpecies = []species{
	{voxel.OakLeaves, 0, intRange{5, 15}, intRange{7, 15}, 86, 1},
	{voxel.BirchLeaves, 0, intRange{6, 14}, intRange{4, 15}, 86, 0.55},
	{voxel.SpruceLeaves, 0, intRange{minTemperature, 9}, intRange{4, 11}, 130, 0.9},
	{voxel.TallSpruceLeaves, voxel.Version20, intRange{minTemperature, 9}, intRange{10, 15}, 99, 0.5},
	{voxel.PoplarLeaves, voxel.Version24, intRange{5, 14}, intRange{4, 15}, 91, 0.35},
	{voxel.MimosaLeaves, voxel.Version22, intRange{3, 13}, intRange{0, 5}, 130, 0.5},
}

// computeSpeciesWeight returns the relative frequency of s on ground at groundY, or 0 if it does not grow there.
func (env *environment) computeSpeciesWeight(s *species, climate voxel.Climate, groundY int) float32 {
	temperature := min(env.version.TemperatureAt(climate, groundY), voxel.MaxClimate)
	if env.version < s.minVersion || groundY > s.maxGroundY || !s.temperature.contains(temperature) || !s.humidity.contains(climate.Humidity()) {
		return 0
	}
	return s.abundance
}

// pickSpecies returns a random species, weighted by computeSpeciesWeight, or nil if all weights are 0.
func (env *environment) pickSpecies(climate voxel.Climate, groundY int, random *rng.Source) *species {
	var selectedSpecies *species
	var totalWeight float32
	for i := range allSpecies {
		if weight := env.computeSpeciesWeight(&allSpecies[i], climate, groundY); weight > 0 {
			totalWeight += weight
			if random.Bool(weight / totalWeight) {
				selectedSpecies = &allSpecies[i]
			}
		}
	}
	return selectedSpecies
}

// treeAttemptCount returns the number of positions per chunk that are tried for a tree, which sets the maximum
// forest density. Real saves of 2.2 and later have denser forests.
func (env *environment) treeAttemptCount() int {
	if env.edition < edition22 {
		return 8
	}
	return 26
}

// computeTreeDensity returns the relative tree density on soilID at groundY, 0 to 1. It uses the game's forest noise, so
// generated forests continue the saved ones.
func (env *environment) computeTreeDensity(p f32.Point, soilID voxel.ID, climate voxel.Climate, groundY int) float32 {
	const minHeightAboveSea, minHumidityFactor = 2, 0.04
	if soilID != voxel.Grass || groundY < env.seaLevel+minHeightAboveSea {
		return 0
	}
	forestNoise := simplex.NewOctaves(0.1/voxel.ChunkSide, 2, 2, 0.5).Noise2D(p.Add(f32.Point{X: -voxel.ChunkSide / 2, Z: -voxel.ChunkSide / 2}))
	return f32.InverseLerp(forestNoise, 0.25, 0.45) * max(f32.InverseLerp(float32(climate.Humidity()), 4, 15), minHumidityFactor)
}

// estimateCanopy returns the leaves of the most frequent species at p, and the expected fraction of columns under
// leaves.
func (env *environment) estimateCanopy(p f32.Point, soilID voxel.ID, climate voxel.Climate, groundY int) (voxel.ID, float32) {
	density := env.computeTreeDensity(p, soilID, climate, groundY)
	if density == 0 {
		return voxel.Air, 0
	}
	leafID, maxWeight := voxel.Air, float32(0)
	for i := range allSpecies {
		if weight := env.computeSpeciesWeight(&allSpecies[i], climate, groundY); weight > maxWeight {
			leafID, maxWeight = allSpecies[i].leafID, weight
		}
	}
	if maxWeight == 0 {
		return voxel.Air, 0
	}
	// Empirical approximation of the coverage from addTrees, which saturates as crowns overlap.
	scaledDensity := density * float32(env.treeAttemptCount())
	if env.version >= voxel.Version22 {
		scaledDensity = density * 20 // coefficient fitted to the trees of package features
	}
	return leafID, scaledDensity / (8.5 + float32(1.08*scaledDensity))
}
