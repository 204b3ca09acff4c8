package features

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
	"terrace/worldgen/template"
)

// deposit describes shapes of blockID that replace cells of hostID. Their origins have y in minY..maxY.
type deposit struct {
	blockID, hostID voxel.ID
	minY, maxY      int
}

type pocket struct {
	deposit
	count int // number of pockets per chunk
}

var (
	pocketsBefore24 = []pocket{
		{deposit{voxel.Dirt, voxel.Granite, 50, 100}, 3},
		{deposit{voxel.Gravel, voxel.Granite, 20, 80}, 10},
		{deposit{voxel.Limestone, voxel.Granite, 20, 120}, 2},
		{deposit{voxel.Clay, voxel.Granite, 50, 70}, 1},
		{deposit{voxel.Sand, voxel.Sandstone, 40, 80}, 6},
		{deposit{voxel.Basalt, voxel.Sandstone, 40, 60}, 4},
		{deposit{voxel.Basalt, voxel.Granite, 20, 40}, 3},
		{deposit{voxel.Granite, voxel.Basalt, 4, 50}, 6},
	}
	pocketsByVersion = [...][]pocket{
		GeneratorLegacy: pocketsBefore24,
		Generator22:     pocketsBefore24,
		Generator23:     pocketsBefore24,
		Generator24:     newPockets24(20, 120, 120),
		GeneratorFork:   newPockets24(30, 160, 180),
	}
)

// newPockets24 returns the pockets of 2.4 and its fork. The parameters apply to gravel and sand only.
func newPockets24(count, maxY, maxBasaltY int) []pocket {
	return []pocket{
		{deposit{voxel.Dirt, voxel.Granite, 50, 150}, 5},
		{deposit{voxel.Gravel, voxel.Granite, 20, maxY}, count},
		{deposit{voxel.Limestone, voxel.Granite, 10, 200}, 5},
		{deposit{voxel.Clay, voxel.Granite, 50, 70}, 1},
		{deposit{voxel.Sand, voxel.Sandstone, 20, maxY}, count},
		{deposit{voxel.Basalt, voxel.Sandstone, 40, 60}, 4},
		{deposit{voxel.Basalt, voxel.Granite, 20, 40}, 3},
		{deposit{voxel.Granite, voxel.Basalt, 4, 50}, 6},
		{deposit{voxel.Gravel, voxel.Basalt, 4, maxBasaltY}, count},
	}
}

type ore struct {
	deposit
	// A chunk has baseCount + mountainBonus × mountain factor × noise deposits.
	baseCount, mountainBonus   float32
	noiseOffsetX, noiseOffsetZ int32 // offset of the richness noise, in chunks
}

var modernOres, legacyOres = newOreTable(3, 200, 90), newOreTable(2, 80, 70)

func newOreTable(mountainBonus float32, maxCoalY, maxSaltpeterY int) []ore {
	return []ore{
		{deposit{voxel.CoalOre, voxel.Granite, 5, maxCoalY}, 5, mountainBonus, 0, 0},
		{deposit{voxel.CopperOre, voxel.Granite, 20, 65}, 6, 2, 1211, 396},
		{deposit{voxel.IronOre, voxel.Basalt, 2, 40}, 5, 2, 713, 211},
		{deposit{voxel.SaltpeterOre, voxel.Sandstone, 50, maxSaltpeterY}, 3, mountainBonus, 915, 272},
		{deposit{voxel.SulphurOre, voxel.Basalt, 2, 40}, 3, 2, 711, 1194},
		{deposit{voxel.DiamondOre, voxel.Basalt, 2, 15}, 0.5, 2, 432, 907},
		{deposit{voxel.GermaniumOre, voxel.Basalt, 2, 50}, 3, 2, 799, 131},
	}
}

// newDepositRandom returns a random source that has skipped up to 10 values, because adjacent seeds produce
// correlated first values.
func (d *Decorator) newDepositRandom(pos voxel.ChunkPos, zFactor int32) *rng.Source {
	random := d.newRandom(pos, zFactor)
	for range random.IntRange(0, 10) {
		random.Int31()
	}
	return random
}

// depositCacheCapacity is in chunks, at about 2 KB each. It covers a few rows of a large operation.
const depositCacheCapacity = 512

// depositPlacement is a shape that replaces hostID, with its origin in the coordinates of the chunk in which it starts.
type depositPlacement struct {
	shape  *template.Shape
	hostID voxel.ID
	x, z   int8
	y      int16
}

// chunkPockets holds the pockets that start in one chunk, and the random source for its pools.
type chunkPockets struct {
	placements []depositPlacement
	poolRandom rng.Source
}

func addPockets(d *Decorator, b *chunkBuffer) {
	for pos, corner := range b.nearbyChunks(1) {
		pockets := d.getPockets(pos)
		placeDeposits(b, pockets.placements, corner)
		addPools(d, b, corner.Add(voxel.ChunkSide/2, voxel.ChunkSide/2), d.terrain.MountainFactor(f32.NewPoint(pos.Column(0))), &pockets.poolRandom)
	}
}

// getPockets returns the pockets that start in the chunk at pos. They are cached, because they reach nine chunks.
func (d *Decorator) getPockets(pos voxel.ChunkPos) chunkPockets {
	return d.pocketCache.GetOrCompute(pos, func() chunkPockets {
		const typicalCount = 96
		random, placements := d.newDepositRandom(pos, 71), make([]depositPlacement, 0, typicalCount)
		for _, spec := range pocketsByVersion[d.Generator] {
			placements = d.appendDeposits(placements, spec.deposit, spec.count, random)
		}
		return chunkPockets{placements, *random}
	})
}

// maxPoolY is the maximum y of the fluid of a pool.
const maxPoolY = 59

func addPools(d *Decorator, b *chunkBuffer, center voxel.ColumnPos, mountainFactor float32, random *rng.Source) {
	pickPoolColumn := func() voxel.ColumnPos {
		b.hasCavities = true
		offset := random.HorizontalVector(rng.DiagonalBiased, func() float32 { return 7 }).Round()
		return center.Add(offset.X, offset.Z)
	}
	placePool := func(shape *template.Shape, origin voxel.BlockPos) {
		b.hasPools = b.hasPools || overlapsChunk(shape, origin)
		b.placeShape(shape, origin)
	}
	shapes := d.undergroundShapes()
	if random.Bool(0.02 + float32(0.01*mountainFactor)) {
		y := random.IntRange(40, maxPoolY+1)
		for range random.IntRange(1, 3) {
			origin := pickPoolColumn().At(y)
			placePool(&shapes.WaterPools[random.IntRange(0, len(shapes.WaterPools)-1)], origin)
		}
	}
	if random.Bool(0.06 + float32(0.05*mountainFactor)) {
		maxY := 42
		if d.Generator == GeneratorFork {
			maxY = 20
		}
		y := random.IntRange(15, maxY)
		for range random.IntRange(1, 2) {
			origin := pickPoolColumn().At(y + random.IntRange(0, 1))
			placePool(&shapes.MagmaPools[random.IntRange(0, len(shapes.MagmaPools)-1)], origin)
		}
	}
}

func addOres(d *Decorator, b *chunkBuffer) {
	for pos, corner := range b.nearbyChunks(1) {
		placeDeposits(b, d.getOres(pos), corner)
	}
}

// getOres is like [Decorator.getPockets] for ores.
func (d *Decorator) getOres(pos voxel.ChunkPos) []depositPlacement {
	return d.oreCache.GetOrCompute(pos, func() []depositPlacement {
		const typicalCount = 32
		oreSpecs, placements := modernOres, make([]depositPlacement, 0, typicalCount)
		if d.Generator == GeneratorLegacy {
			oreSpecs = legacyOres
		}
		random, mountainFactor := d.newDepositRandom(pos, 119), d.terrain.MountainFactor(f32.NewPoint(pos.Column(0)))
		for _, spec := range oreSpecs {
			richness := simplex.Noise2D(f32.Point{X: float32(pos.X + spec.noiseOffsetX), Z: float32(pos.Z + spec.noiseOffsetZ)}, 0.33)
			placements = d.appendDeposits(placements, spec.deposit, int(spec.baseCount+float32(spec.mountainBonus*mountainFactor*richness)), random)
		}
		return placements
	})
}

// appendDeposits draws count deposits of spec, and appends them to placements.
func (d *Decorator) appendDeposits(placements []depositPlacement, spec deposit, count int, random *rng.Source) []depositPlacement {
	shapes := d.undergroundShapes().Deposits[spec.blockID]
	for range count {
		x, y, z := random.IntRange(0, maxLocalCoordinate), random.IntRange(spec.minY, spec.maxY), random.IntRange(0, maxLocalCoordinate)
		placements = append(placements, depositPlacement{&shapes[random.IntRange(0, len(shapes)-1)], spec.hostID, int8(x), int8(z), int16(y)})
	}
	return placements
}

// placeDeposits writes the placements of the chunk whose minimum corner is corner, in b's local coordinates.
func placeDeposits(b *chunkBuffer, placements []depositPlacement, corner voxel.ColumnPos) {
	for _, p := range placements {
		origin := corner.Add(int(p.x), int(p.z)).At(int(p.y))
		if overlapsChunk(p.shape, origin) && origin.Y+p.shape.Min.Y <= b.maxRockY && origin.Y+p.shape.Max.Y >= b.minRockY {
			replaceHostRock(b, p.shape, origin, p.hostID.Cell())
		}
	}
}

func replaceHostRock(b *chunkBuffer, shape *template.Shape, origin voxel.BlockPos, hostCell voxel.Cell) {
	for _, run := range shape.Runs {
		pos := origin.Column().Add(int(run.X), int(run.Z))
		if !isInChunk(pos) {
			continue
		}
		if run.Cell.ID() == voxel.Coal && b.omitsSolidCoal {
			run.Cell = voxel.CoalOre.Cell()
		}
		column := b.column(pos)
		for y, maxY := origin.Y+int(run.MinY), origin.Y+int(run.MaxY); y <= maxY; y++ {
			if uint(y) < voxel.MaxHeight && column[y] == hostCell {
				column[y] = run.Cell
			}
		}
	}
}
