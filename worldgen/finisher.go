package worldgen

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
)

// Finisher applies the stages of the game's generator to terrain that it did not shape. It works for any world,
// including flat worlds and those without a seed. Each result depends only on the seed and the arguments. It is safe
// for concurrent use.
type Finisher struct {
	terrain   *noiseTerrain
	decorator *features.Decorator
	// isGenerated is set if the mountains and the shore of terrain are those of the world.
	isGenerated bool
	// heightOffset is the y of the world's lowland minus baseLevel. It is 0 unless the world is flat.
	heightOffset int
}

// NewFinisher returns the finisher for a world with settings s. generator is the world's trusted generator, or nil.
func NewFinisher(s Settings, blocks *voxel.Catalogue, generator *Generator) *Finisher {
	s = s.clamp()
	f := &Finisher{isGenerated: generator != nil && !s.IsFlat()}
	if s.IsFlat() {
		f.heightOffset = s.Level - baseLevel
	}
	vegetation := selectVegetationVersion(edition22, blocks.Version(), false)
	if f.isGenerated {
		f.terrain = generator.terrain.(*noiseTerrain)
		vegetation = min(generator.vegetation, features.VegetationOldFork) // later trees need the generated neighbors
	} else {
		f.terrain = newNoiseTerrain(newEnvironment(getLatestEdition(blocks.Version()), s, blocks), Settings{Seed: s.Seed, BiomeSize: 1}, vegetation)
	}
	f.decorator = features.NewDecorator(features.Config{
		Seed: s.Seed, Generator: f.terrain.edition.featuresVersion(), Vegetation: vegetation, SeaLevel: f.terrain.seaLevel, HeightOffset: f.heightOffset,
	}, f.terrain)
	return f
}

// getLatestEdition returns the edition that version uses for a new world.
func getLatestEdition(version voxel.Version) edition {
	switch {
	case version >= voxel.Version24:
		return edition24
	case version >= voxel.Version22:
		return edition22
	case version >= voxel.Version21:
		return edition21
	}
	return editionBefore21
}

// Site describes the finished ground of one column.
type Site struct {
	Pos     voxel.ColumnPos
	GroundY int
	Climate voxel.Climate
	// MountainFactor is the result of [Finisher.SampleMountains] for Pos.
	MountainFactor float32
	// Sandiness is 0 for soil on granite. Above 0 it is the fraction, up to 1, of the game's sandstone thickness.
	Sandiness    float32
	IsUnderwater bool
	// HasFullSoil disables the thinning of soil, ice caps and patches of limestone.
	HasFullSoil bool
}

// SampleMountains returns the mountain factor of each column of the chunk at pos, interpolated between its corners.
// It is the game's average if the world's terrain does not follow the generator.
func (f *Finisher) SampleMountains(pos voxel.ChunkPos) (factors [voxel.ChunkColumns]float32) {
	const averageFactor = 0.72
	corners := [4]float32{averageFactor, averageFactor, averageFactor, averageFactor}
	for i := 0; f.isGenerated && i < len(corners); i++ {
		corners[i] = f.terrain.MountainFactor(f32.NewPoint(pos.Column(0).Add(i%2*voxel.ChunkSide, i/2*voxel.ChunkSide)))
	}
	for i := range factors {
		offset := voxel.ChunkPos{}.Column(i)
		x, z := float32(offset.X)/voxel.ChunkSide, float32(offset.Z)/voxel.ChunkSide
		factors[i] = f32.Lerp(f32.Lerp(corners[0], corners[1], x), f32.Lerp(corners[2], corners[3], x), z)
	}
	return factors
}

// computeMountainFactor returns site.MountainFactor, raised to the factor at which the game reaches site.GroundY.
func (f *Finisher) computeMountainFactor(site Site) float32 {
	altitude := float32(site.GroundY - f.heightOffset - baseLevel)
	const hillAltitude, mountainAltitude, summitAltitude = 8, 22, 57
	minFactor := f32.Lerp(site.MountainFactor, 0.87, f32.InverseLerp(altitude, hillAltitude, mountainAltitude))
	return max(site.MountainFactor, minFactor+float32(0.11*f32.InverseLerp(altitude, mountainAltitude, summitAltitude)))
}

// IsNearOcean reports whether pos is in the generated ocean, or less than maxDistance blocks from it. It is false
// if the world's terrain does not follow the generator.
func (f *Finisher) IsNearOcean(pos voxel.ColumnPos, maxDistance float32) bool {
	return f.isGenerated && f.terrain.relief.coast.shoreDistance(f32.NewPoint(pos), maxShoreInfluence) < maxDistance
}

// ComputeAridity returns 0 for a climate in which the game generates no desert, and up to 1 for one far inside that
// range.
func ComputeAridity(c voxel.Climate) float32 {
	if !isArid(c) {
		return 0
	}
	return f32.Saturate(float32(min(c.Temperature()-8, 8-c.Humidity())) / 3)
}

// computeStrata returns the rock thresholds at site.
func (f *Finisher) computeStrata(site Site) strata {
	factor := f.computeMountainFactor(site)
	hardness := computeHardness(factor, site.Climate)
	// The game's sandstone ends abruptly at desertLimit. Thinning it avoids a vertical boundary.
	fraction := site.Sandiness * f32.Saturate((f.terrain.relief.desertLimit-factor)/0.02)
	return strata{fraction * computeSandstoneThreshold(hardness), computeGraniteThreshold(hardness)}
}

// FillRock writes the game's sandstone, granite and basalt to column, from minY to site.GroundY.
func (f *Finisher) FillRock(column *voxel.Column, site Site, minY int) {
	thresholds, floorY := f.computeStrata(site), f.terrain.relief.solidFloorY+float32(f.heightOffset)
	for y := max(minY, 0); y <= site.GroundY; y++ {
		density := float32(site.GroundY - y)
		if float32(y) < floorY {
			density += float32(4 * (floorY - float32(y)))
		}
		column[y] = voxel.Cell(thresholds.selectRock(density))
	}
}

// Soil is the cover of a column's rock.
type Soil struct {
	// TopID is the highest ground block, which is RockID if Depth is 0. SoilID lies between the two.
	TopID, SoilID, RockID voxel.ID
	Depth                 int
	// HasIceCap is set if a layer of ice lies on the ground.
	HasIceCap bool
}

// SelectSoil returns the soil that the game generates at site.
func (f *Finisher) SelectSoil(site Site) Soil {
	t, factor, groundY := f.terrain, f.computeMountainFactor(site), site.GroundY-f.heightOffset
	if site.HasFullSoil {
		factor, groundY = 0, baseLevel+2 // the lowest height without limestone
	}
	soil := Soil{RockID: voxel.Granite}
	if site.Sandiness > 0 && factor < t.relief.desertLimit {
		soil.RockID = voxel.Sandstone
	}
	soil.SoilID = t.selectSoil(soil.RockID, site.Climate, groundY, site.IsUnderwater)
	minDepth, maxDepth := t.computeSoilDepthRange(factor, site.Climate, groundY)
	soil.Depth = minDepth + int(hashPosition(t.seed, int32(site.Pos.X), int32(site.Pos.Z))%uint32(maxDepth-minDepth+1))
	soil.TopID = soil.SoilID
	switch {
	case soil.SoilID == voxel.Ice:
		return Soil{TopID: soil.RockID, SoilID: soil.RockID, RockID: soil.RockID, HasIceCap: true}
	case soil.Depth == 0:
		soil.TopID = soil.RockID
	case soil.SoilID == voxel.Dirt && !site.IsUnderwater:
		soil.TopID = voxel.Grass
	}
	return soil
}

// AddDeposits replaces sandstone, granite and basalt in chunk, which is at pos, with the pockets and ores that the
// game generates there. It adds no pools. Only the cells from minY to maxY matter.
func (f *Finisher) AddDeposits(pos voxel.ChunkPos, chunk *voxel.Chunk, minY, maxY int) {
	f.decorator.AddPockets(pos, chunk, minY, maxY)
	f.addOres(pos, chunk, minY, maxY)
}

func (f *Finisher) addOres(pos voxel.ChunkPos, chunk *voxel.Chunk, minY, maxY int) {
	if f.terrain.version >= voxel.Version22 {
		f.decorator.AddOres(pos, chunk, minY, maxY)
	} else {
		f.terrain.addOres(chunk, newChunkRandom(f.terrain.seed, pos))
	}
}

// FindCaves stores in caves, by column index, the heights from minY to maxY at which caves pass through the chunk at
// pos. It may store others too.
func (f *Finisher) FindCaves(pos voxel.ChunkPos, minY, maxY int, caves *[voxel.ChunkColumns]cellset.HeightMask) {
	f.decorator.FindBuriedCaves(pos, minY, maxY, caves)
}

// AddVegetation adds the game's plants, snow and, if addsTrees is set, trees to chunk, which is at pos. Nothing grows
// on a column whose top cell is bedrock. It may overwrite any cell.
func (f *Finisher) AddVegetation(pos voxel.ChunkPos, chunk *voxel.Chunk, addsTrees bool) {
	if f.terrain.version >= voxel.Version22 {
		f.decorator.AddVegetation(pos, chunk, addsTrees)
		return
	}
	var heights heightMap
	for i := range heights {
		heights[i] = findSolidTopY(&chunk.Columns[i])
	}
	random := newChunkRandom(f.terrain.seed, pos)
	if addsTrees {
		f.terrain.addTrees(pos, chunk, &heights, random)
	}
	f.terrain.addPlants(chunk, &heights, random)
	for i, groundY := range heights {
		if column := &chunk.Columns[i]; column.TopY() == groundY && groundY < f.terrain.maxY && f.terrain.version.IsFreezing(chunk.Climate[i], groundY) {
			column[groundY+1] = voxel.Snow.Cell()
		}
	}
}

// CanTreeGrowAt reports whether the game grows trees with leafID at height y, in any climate.
func (f *Finisher) CanTreeGrowAt(leafID voxel.ID, y int) bool {
	return f.decorator.Vegetation.CanGrowAt(leafID, y-f.heightOffset)
}
