package worldgen

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
)

// strata holds the density thresholds below which rock is sandstone and granite. Denser rock is basalt.
type strata struct{ sandstoneThreshold, graniteThreshold float32 }

func (t *terrainParams) computeStrata(s features.TerrainSample, climate voxel.Climate) strata {
	hardness := computeHardness(s.MountainFactor, climate)
	thresholds := strata{graniteThreshold: computeGraniteThreshold(hardness)}
	if isArid(climate) && s.MountainFactor < t.desertLimit || f32.Abs(s.ShoreDistance) < t.beachWidth && s.MountainFactor < t.beachLimit {
		thresholds.sandstoneThreshold = computeSandstoneThreshold(hardness)
	}
	return thresholds
}

func computeHardness(mountainFactor float32, climate voxel.Climate) float32 {
	return mountainFactor - float32(0.01*float32(climate.Humidity()))
}

func computeGraniteThreshold(hardness float32) float32 { return f32.Lerp(300, 30, hardness) }

func computeSandstoneThreshold(hardness float32) float32 { return f32.Lerp(100, 0, hardness) }

// isArid reports whether climate c has no rain.
func isArid(c voxel.Climate) bool { return c.Temperature() > 8 && c.Humidity() < 8 }

func (s strata) selectRock(density float32) voxel.ID {
	switch {
	case density < s.sandstoneThreshold:
		return voxel.Sandstone
	case density < s.graniteThreshold:
		return voxel.Granite
	}
	return voxel.Basalt
}

// fillRock overwrites column with rock and sea, and reports whether it has any water. densities has one value for each
// lattice level.
func (env *environment) fillRock(column *voxel.Column, densities []float32, thresholds strata) (hasWater bool) {
	clear(column[:])
	topY := 0
	for level := range len(densities) - 1 {
		density, minY, maxY := densities[level], level*latticeStepY, min((level+1)*latticeStepY-1, env.maxY)
		low, high := densities[level+1], density
		if low > high {
			low, high = high, low
		}
		low, high = low-densityMargin, high+densityMargin
		if id := thresholds.selectRock(low); low >= 0 && id == thresholds.selectRock(high) && minY <= maxY {
			column.Fill(minY, maxY, id.Cell())
			topY = maxY
			continue
		}
		densityStep := float32((densities[level+1] - density) / latticeStepY)
		for y := minY; y <= maxY && (high >= 0 || y <= env.seaLevel); y++ {
			if density >= 0 {
				column[y], topY = voxel.Cell(thresholds.selectRock(density)), y
			} else if y <= env.seaLevel {
				column[y], hasWater = voxel.Water.Cell(), true
			}
			density += densityStep
		}
	}
	column.Fill(topY+1, env.seaLevel, voxel.Water.Cell())
	return hasWater || topY < env.seaLevel
}
