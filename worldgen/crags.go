package worldgen

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen/f32"
)

// CragSample describes a landform at one column.
type CragSample struct {
	// Height is the y of the smooth surface, which the noise carves.
	Height float32
	// Turbulence is the maximum depth of the carving, in blocks.
	Turbulence float32
}

// ComputeTurbulence returns the turbulence of a game mountain that rises by thickness blocks.
func ComputeTurbulence(thickness float32) float32 {
	const thicknessForMaximum = 60
	return edition22.params().turbulenceGain * f32.Lerp(0.04, 1, f32.Smoothstep(f32.Saturate(thickness/thicknessForMaximum)))
}

// CarveCrags applies the game's density noise to the landform that getSample describes. It stores in solids, by column
// index, the heights at which the chunk at pos is solid. noiseOffset selects the pattern.
func CarveCrags(pos voxel.ChunkPos, noiseOffset voxel.ColumnPos, getSample func(voxel.ColumnPos) CragSample, solids *[voxel.ChunkColumns]cellset.HeightMask) {
	noiseOnly := relief{edition: edition22}
	var samplers [latticeSide][latticeSide]densitySampler
	var nodes lattice
	for i := range latticeSide * latticeSide {
		nodePos := pos.Column(0).Add(i/latticeSide*latticeStepXZ, i%latticeSide*latticeStepXZ)
		sample := getSample(nodePos)
		samplers[i/latticeSide][i%latticeSide] = densitySampler{f32.NewPoint(nodePos.Add(noiseOffset.X, noiseOffset.Z)), sample.Height, sample.Turbulence}
		nodes.levelCount = max(nodes.levelCount, min(int(sample.Height)/latticeStepY+3, latticeLevelCount))
	}
	// The lattice holds the density minus the height, so that the height of each column is exact.
	for i := range latticeSide * latticeSide {
		sampler := samplers[i/latticeSide][i%latticeSide]
		for level := range nodes.levelCount {
			density := sampler.height - float32(level*latticeStepY)
			if density <= 2*sampler.turbulence+latticeStepY { // the noise cannot open deeper rock
				density = noiseOnly.computeDensity(sampler, level)
			}
			nodes.nodes[i/latticeSide][i%latticeSide][level] = density - sampler.height
		}
	}
	var buffer densityProfile
	for i := range solids {
		solids[i] = findSolidHeights(nodes.interpolateColumn(voxel.ChunkPos{}.Column(i), &buffer), getSample(pos.Column(i)).Height)
	}
}

// findSolidHeights returns the heights at which densities, one for each lattice level, plus bias is not negative.
func findSolidHeights(densities []float32, bias float32) (heights cellset.HeightMask) {
	for level := range len(densities) - 1 {
		density, step := densities[level]+bias, float32((densities[level+1]-densities[level])/latticeStepY)
		var bits uint64
		switch upperDensity := densities[level+1] + bias; {
		case density > densityMargin && upperDensity > densityMargin:
			bits = 1<<latticeStepY - 1
		case density > -densityMargin || upperDensity > -densityMargin:
			for offset := range latticeStepY {
				if density >= 0 {
					bits |= 1 << offset
				}
				density += step
			}
		}
		heights[level*latticeStepY/64] |= bits << (level * latticeStepY % 64)
	}
	return heights
}
