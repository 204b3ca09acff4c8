package worldgen

import (
	"slices"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
	"terrace/worldgen/simplex"
)

// Density is computed at lattice nodes and interpolated between them. A cell is solid if its density is at least
// 0.
const (
	latticeStepXZ     = 4 // node spacing along x and z, in blocks
	latticeStepY      = 8 // node spacing along y
	latticeSide       = voxel.ChunkSide/latticeStepXZ + 1
	latticeLevelCount = voxel.MaxHeight/latticeStepY + 1
)

// densityMargin is far above the rounding error of interpolating by addition.
const densityMargin = 0.01

// densitySampler holds the inputs of the density function that are constant along one vertical line.
type densitySampler struct {
	f32.Point
	height     float32
	turbulence float32 // maximum change of density by noise
}

func (r *relief) newDensitySampler(p f32.Point, s features.TerrainSample) densitySampler {
	strength := f32.Lerp(0.04, 1, f32.InverseLerp(s.MountainFactor, 0.84, 1))
	if r.edition < edition22 {
		strength = f32.Saturate(0.9*(s.MountainFactor-0.8)/0.2 + 0.1)
	}
	return densitySampler{p, r.computeHeight(p, s), r.turbulenceGain * strength}
}

func (r *relief) computeDensity(sampler densitySampler, level int) float32 {
	y := float32(level * latticeStepY)
	var displacement float32
	if r.edition >= edition22 {
		if y < sampler.height {
			noise := simplex.Noise3D(f32.Vector{X: sampler.X, Y: y, Z: sampler.Z}, 0.03)
			displacement = float32(sampler.turbulence * f32.Saturate(sampler.height-y) * f32.ToSigned(noise))
		}
	} else if amplitude := sampler.turbulence * f32.Saturate(0.2*(sampler.height-r.turbulenceDepth-y)); amplitude > 0 {
		noise := simplex.NewOctaves(0.008, 3, 2, 0.75).Noise3D(f32.Vector{X: sampler.X, Y: y + 1000, Z: sampler.Z})
		displacement = float32(amplitude * f32.SignedPow(f32.ToSigned(noise), r.turbulenceExponent))
	}
	return sampler.height - (y + displacement) + max(0, 4*(r.solidFloorY-y))
}

// findFirstAirLevel returns a lattice level at and above which no cell of sampler's vertical line is solid,
// limited to the world height.
func (r *relief) findFirstAirLevel(sampler densitySampler) int {
	return min(int(max(sampler.height, r.solidFloorY))/latticeStepY+1, r.version.Height()/latticeStepY)
}

// findSurface returns the y and density of the highest solid cell of sampler's vertical line. It is exact if the
// line passes through lattice nodes, and approximate otherwise.
func (r *relief) findSurface(sampler densitySampler) (int, float32) {
	level := r.findFirstAirLevel(sampler)
	upperDensity := r.computeDensity(sampler, level)
	for level--; level >= 0; level-- {
		lowerDensity := r.computeDensity(sampler, level)
		if lowerDensity >= 0 {
			step := int(f32.Clamp(latticeStepY*lowerDensity/(lowerDensity-upperDensity), 0, latticeStepY-1))
			return min(level*latticeStepY+step, r.version.Height()-2), f32.Lerp(lowerDensity, upperDensity, float32(step)/latticeStepY)
		}
		upperDensity = lowerDensity
	}
	return 0, 0
}

// densityProfile is the density at each lattice level of one column.
type densityProfile [latticeLevelCount]float32

// lattice holds the densities of a square grid of nodes that covers at most one chunk.
type lattice struct {
	nodes      [latticeSide][latticeSide]densityProfile // indexed by x, then z
	levelCount int                                      // number of valid levels
}

// fillLattice computes nodesPerSide × nodesPerSide node columns into dst, starting at corner.
func (r *relief) fillLattice(corner voxel.ColumnPos, nodesPerSide int, dst *lattice) {
	var samplers [latticeSide][latticeSide]densitySampler
	for i := range nodesPerSide {
		for k := range nodesPerSide {
			p := f32.NewPoint(corner.Add(i*latticeStepXZ, k*latticeStepXZ))
			samplers[i][k] = r.newDensitySampler(p, r.sampleTerrain(p))
			dst.levelCount = max(dst.levelCount, r.findFirstAirLevel(samplers[i][k])+1)
		}
	}
	for i := range nodesPerSide {
		for k := range nodesPerSide {
			for level := range dst.levelCount {
				dst.nodes[i][k][level] = r.computeDensity(samplers[i][k], level)
			}
		}
	}
}

// interpolateColumn returns the density at each level for pos, which is relative to the lattice corner. The result
// aliases buffer.
func (l *lattice) interpolateColumn(pos voxel.ColumnPos, buffer *densityProfile) []float32 {
	var southBuffer densityProfile
	westNodes, eastNodes, k := &l.nodes[pos.X/latticeStepXZ], &l.nodes[pos.X/latticeStepXZ+1], pos.Z/latticeStepXZ
	north, south := buffer[:l.levelCount], southBuffer[:l.levelCount]
	interpolateByAddition(north, &westNodes[k], &eastNodes[k], pos.X%latticeStepXZ)
	interpolateByAddition(south, &westNodes[k+1], &eastNodes[k+1], pos.X%latticeStepXZ)
	interpolateByAddition(north, buffer, &southBuffer, pos.Z%latticeStepXZ)
	return north
}

// interpolateByAddition stores in dst the densities at offset blocks from the node start toward the node end. It adds
// the step repeatedly, as the game does, because the rounding error occasionally changes a cell.
func interpolateByAddition(dst []float32, start, end *densityProfile, offset int) {
	for level := range dst {
		value := start[level]
		step := float32((end[level] - value) / latticeStepXZ)
		if offset&2 != 0 {
			value = float32(value+step) + step
		}
		if offset&1 != 0 {
			value += step
		}
		dst[level] = value
	}
}

// mayBeSolidFrom is false if the column at pos, which is relative to the lattice corner, has no solid cell at y >= minY.
func (l *lattice) mayBeSolidFrom(pos voxel.ColumnPos, minY int) bool {
	if minY/latticeStepY >= l.levelCount {
		return false
	}
	var buffer densityProfile
	return slices.Max(l.interpolateColumn(pos, &buffer)[minY/latticeStepY:]) >= -densityMargin
}
