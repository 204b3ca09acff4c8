package worldgen

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
)

// noiseTerrain is the terrain of all non-flat modes.
type noiseTerrain struct {
	environment
	relief    *relief
	decorator *features.Decorator // nil before 2.2
}

func newNoiseTerrain(env environment, s Settings, vegetation features.VegetationVersion) *noiseTerrain {
	terrain := &noiseTerrain{environment: env, relief: newRelief(env.edition, s, env.version)}
	if env.version >= voxel.Version22 {
		terrain.decorator = features.NewDecorator(features.Config{Seed: env.seed, Generator: env.edition.featuresVersion(), Vegetation: vegetation, SeaLevel: env.seaLevel}, terrain)
	}
	return terrain
}

func (t *noiseTerrain) generateBaseTerrain(pos voxel.ChunkPos, dst *voxel.Chunk) {
	t.generateBaseWithHeights(pos, dst, new(heightMap))
}

func (t *noiseTerrain) generateChunk(pos voxel.ChunkPos, dst *voxel.Chunk) {
	if t.decorator != nil {
		t.decorator.GenerateChunk(pos, dst)
		return
	}
	var heights heightMap
	t.generateBaseWithHeights(pos, dst, &heights)
	t.addApproximateFeatures(pos, dst, &heights)
}

// GenerateBase implements [features.Terrain].
func (t *noiseTerrain) GenerateBase(pos voxel.ChunkPos, dst *voxel.Chunk, samples *features.TerrainSamples) {
	var nodes lattice
	t.relief.fillLattice(pos.Column(0), latticeSide, &nodes)
	for i := range dst.Columns {
		samples[i], dst.Climate[i] = t.generateRockColumn(&nodes, pos.Column(i), &dst.Columns[i])
	}
}

// generateRockColumn overwrites dst with the rock and sea at pos. nodes must cover the chunk of pos.
func (t *noiseTerrain) generateRockColumn(nodes *lattice, pos voxel.ColumnPos, dst *voxel.Column) (features.TerrainSample, voxel.Climate) {
	var buffer densityProfile
	p := f32.NewPoint(pos)
	sample, climate := t.relief.sampleTerrain(p), t.relief.computeClimate(p)
	sample.HasWater = t.fillRock(dst, nodes.interpolateColumn(voxel.ChunkPos{}.Column(pos.Index()), &buffer), t.relief.computeStrata(sample, climate))
	return sample, climate
}

// GenerateBaseColumn implements [features.Terrain].
func (t *noiseTerrain) GenerateBaseColumn(pos voxel.ColumnPos, dst *voxel.Column) {
	var nodes lattice
	var buffer densityProfile
	offset := voxel.ColumnPos{X: pos.X & (latticeStepXZ - 1), Z: pos.Z & (latticeStepXZ - 1)}
	t.relief.fillLattice(pos.Add(-offset.X, -offset.Z), 2, &nodes)
	t.fillRock(dst, nodes.interpolateColumn(offset, &buffer), strata{})
}

// Height implements [features.Terrain].
func (t *noiseTerrain) Height(p f32.Point) float32 {
	return t.relief.computeHeight(p, t.relief.sampleTerrain(p))
}

// MountainFactor implements [features.Terrain].
func (t *noiseTerrain) MountainFactor(p f32.Point) float32 { return t.relief.computeMountainFactor(p) }

// AddSoil implements [features.Terrain].
func (t *noiseTerrain) AddSoil(pos voxel.ChunkPos, chunk *voxel.Chunk, samples *features.TerrainSamples) {
	random := t.newSoilRandom(pos)
	for i := range chunk.Columns {
		t.addColumnSoil(&chunk.Columns[i], samples[i], chunk.Climate[i], random)
	}
}

func (t *noiseTerrain) newSoilRandom(pos voxel.ChunkPos) *rng.Source {
	return t.edition.featuresVersion().NewRandom(t.seed + pos.X + 101*pos.Z)
}

// addColumnSoil draws one number from random, unless it adds an ice cap.
func (t *noiseTerrain) addColumnSoil(column *voxel.Column, sample features.TerrainSample, climate voxel.Climate, random *rng.Source) {
	groundY := findSolidTopY(column)
	soilID := t.selectSoil(column[groundY].ID(), climate, groundY, column[groundY+1].ID() == voxel.Water)
	if soilID == voxel.Ice {
		column[groundY] = soilID.Cell()
		return
	}
	minDepth, maxDepth := t.computeSoilDepthRange(sample.MountainFactor, climate, groundY)
	for y := groundY - min(groundY, random.IntRange(minDepth, maxDepth)) + 1; y <= groundY; y++ {
		if column[y].ID() != voxel.Air {
			column[y] = soilID.Cell()
		}
	}
}

// findSolidTopY returns the y of the highest cell that is neither air nor fluid, or 0 if there is none.
func findSolidTopY(column *voxel.Column) int {
	y := column.TopY()
	for y > 0 && (column[y] == 0 || column[y].ID() == voxel.Water || column[y].ID() == voxel.Magma) {
		y--
	}
	return max(y, 0)
}

// selectSoil returns the block that covers a column of rockID whose highest cell is at groundY.
func (t *noiseTerrain) selectSoil(rockID voxel.ID, climate voxel.Climate, groundY int, isUnderwater bool) voxel.ID {
	temperature, humidity := climate.Temperature(), climate.Humidity()
	adjustedY := groundY - temperature/4
	switch {
	case rockID == voxel.Sandstone && (temperature == 5 || temperature == 6):
		return voxel.Gravel
	case rockID == voxel.Sandstone:
		return voxel.Sand
	case groundY > t.relief.iceCapY && t.version.IsFreezing(climate, groundY):
		return voxel.Ice
	case humidity == 9 && temperature%6 == 1 && (groundY < 66 || adjustedY == 84 || adjustedY == 103):
		return voxel.Limestone
	case isUnderwater && humidity >= 10 && humidity%2 == 0 && temperature%3 == 0:
		return voxel.Clay
	}
	return voxel.Dirt
}

// computeSoilDepthRange returns the inclusive range of the soil depth, which is lowest on dry, high mountains.
func (t *noiseTerrain) computeSoilDepthRange(mountainFactor float32, climate voxel.Climate, groundY int) (minDepth, maxDepth int) {
	altitudeTerm := float32(t.relief.soilThinningRate * f32.Saturate(0.05*(float32(groundY)-t.relief.soilThinningY)))
	thinningFraction := f32.Saturate(f32.Saturate((mountainFactor-0.9)/0.1) - f32.Saturate(float32(climate.Humidity()-3)/12) + altitudeTerm)
	return int(f32.Lerp(4, 0, thinningFraction)), int(f32.Lerp(7, 0, thinningFraction))
}

func (t *noiseTerrain) sampleColumn(pos voxel.ColumnPos) Surface {
	p := f32.NewPoint(pos)
	s, climate := t.relief.sampleTerrain(p), t.relief.computeClimate(p)
	groundY, density := t.relief.findSurface(t.relief.newDensitySampler(p, s))
	rockID := t.relief.computeStrata(s, climate).selectRock(density)
	surface := Surface{GroundY: groundY, GroundCell: rockID.Cell(), TopY: groundY, TopCell: rockID.Cell(), Climate: climate}
	if soilID := t.selectSoil(rockID, climate, groundY, groundY < t.seaLevel); soilID == voxel.Ice {
		surface.GroundY, surface.TopCell = groundY-1, soilID.Cell()
	} else if _, maxDepth := t.computeSoilDepthRange(s.MountainFactor, climate, groundY); maxDepth > 0 {
		surface.GroundCell = t.toSurfaceBlock(soilID, groundY).Cell()
		surface.TopCell = surface.GroundCell
	}
	surface.Leaves, surface.Canopy = t.estimateCanopy(p, surface.TopCell.ID(), climate, groundY)
	if groundY < t.seaLevel {
		surface.TopY, surface.TopCell = t.seaLevel, t.blocks.UpdateSurfaceBits(voxel.Water.Cell(), voxel.Air.Cell())
	}
	if frost := t.computeFrost(pos, s.ShoreDistance, climate, groundY); frost.hasSnow {
		surface.TopY, surface.TopCell = surface.TopY+1, voxel.Snow.Cell()
		surface.GroundCell = t.blocks.UpdateSurfaceBits(surface.GroundCell, surface.TopCell)
	} else if frost.iceDepth > 0 {
		surface.TopCell = voxel.Ice.Cell()
	}
	return surface
}

func (t *noiseTerrain) shoreDistance(pos voxel.ColumnPos) float32 {
	return t.relief.coast.shoreDistance(f32.NewPoint(pos), math.MaxFloat32)
}
