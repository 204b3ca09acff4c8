package features

import (
	"terrace/voxel"
	"terrace/worldgen/rng"
)

// vegetationZFactor is the chunkSeed factor of plants, logs and trees. They use [rng.New] even in GeneratorLegacy.
const vegetationZFactor = 3943

// isFreezing applies the freezing rule of 2.2, which all later versions share.
func isFreezing(c voxel.Climate, y int) bool { return voxel.Version22.IsFreezing(c, y) }

func addPlants(d *Decorator, b *chunkBuffer) {
	random := rng.New(d.chunkSeed(b.pos, vegetationZFactor))
	for i := range b.chunk.Columns {
		topPos := b.topPos(voxel.ChunkPos{}.Column(i))
		groundID := b.cell(topPos).ID()
		b.setCell(topPos.Add(0, 1, 0), pickPlant(random, groundID, b.chunk.Climate[i], topPos.Y+1))
		if groundID == voxel.Dirt {
			b.setCell(topPos, voxel.Grass.Cell())
		}
	}
}

// SelectPlant returns a random plant for height y on a block of type groundID. The most likely result is air.
func SelectPlant(random *rng.Source, groundID voxel.ID, climate voxel.Climate, y int) voxel.Cell {
	if groundID == voxel.Grass {
		groundID = voxel.Dirt
	}
	return pickPlant(random, groundID, climate, y)
}

// pickPlant is like [SelectPlant], but expects dirt that has not yet been converted to grass.
func pickPlant(random *rng.Source, groundID voxel.ID, climate voxel.Climate, y int) voxel.Cell {
	pickBush := func(probability, largeProbability float32) voxel.Cell {
		switch {
		case !random.Bool(probability):
			return 0
		case random.Bool(largeProbability):
			return voxel.LargeDryBush.Cell()
		}
		return voxel.DryBush.Cell()
	}
	switch {
	case groundID == voxel.Sand && hasBushesOnSand(climate):
		return pickBush(0.01, 0.05)
	case groundID != voxel.Dirt:
		return 0
	case !hasGrassland(climate):
		return pickBush(0.025, 0.2)
	case !random.Bool(float32(climate.Humidity()) / 60):
		return 0
	case isFreezing(climate, y):
		return voxel.TallGrass.Cell()
	}
	return selectGrasslandPlant(random.Float32())
}

// The cell data of generated rye and cotton.
const (
	WildRipeRyeData    = 15
	WildRipeCottonData = 10
)

func selectGrasslandPlant(fraction float32) voxel.Cell {
	switch {
	case fraction < 0.04:
		return voxel.RedFlower.Cell()
	case fraction < 0.07:
		return voxel.PurpleFlower.Cell()
	case fraction < 0.09:
		return voxel.WhiteFlower.Cell()
	case fraction < 0.17:
		return voxel.NewCell(voxel.Rye, WildRipeRyeData)
	case fraction < 0.19:
		return voxel.NewCell(voxel.Cotton, WildRipeCottonData)
	}
	return voxel.TallGrass.Cell()
}

func addCacti(d *Decorator, b *chunkBuffer) {
	random := d.newRandom(b.pos, 1991)
	if !random.Bool(0.5) || random.IntRange(0, 1) == 0 {
		return
	}
	center := pickColumn(random, 3, 12)
	if !hasCacti(b.climate(center)) {
		return
	}
	for range 8 {
		topPos := b.topPos(pickNearbyColumn(random, center, 2))
		for height := 1; height <= 3 && b.cell(topPos).ID() == voxel.Sand; height++ {
			if b.anyHorizontalNeighbor(topPos.Add(0, height, 0), func(cell voxel.Cell) bool { return cell != 0 }) {
				break
			}
			b.setCell(topPos.Add(0, height, 0), voxel.Cactus.Cell())
		}
	}
}

func addPumpkins(d *Decorator, b *chunkBuffer) {
	random := d.newRandom(b.pos, 1495)
	if !random.Bool(0.2) || random.IntRange(0, 1) == 0 {
		return
	}
	center := pickColumn(random, 1, 14)
	if !hasPumpkins(b.climate(center)) {
		return
	}
	for range 5 {
		topPos := b.topPos(pickNearbyColumn(random, center, 1))
		if b.cell(topPos).ID() != voxel.Grass {
			continue
		}
		block := voxel.Pumpkin
		if random.Bool(0.25) {
			block = voxel.RottenPumpkin
		}
		b.setCell(topPos.Add(0, 1, 0), block.Cell())
	}
}

func addIvy(d *Decorator, b *chunkBuffer) {
	random := d.newRandom(b.pos, 2191)
	minClimate, maxDepth := 10, 12
	if d.Generator == GeneratorLegacy {
		minClimate, maxDepth = 11, 10
	}
	for range random.IntRange(0, 12) {
		center := pickColumn(random, 4, 11)
		if c := b.climate(center); min(c.Humidity(), c.Temperature()) < minClimate {
			continue
		}
		topPos := b.topPos(center)
		for range 100 {
			wallPos := topPos.Add(random.IntRange(-3, 3), random.IntRange(-maxDepth, 1), random.IntRange(-3, 3))
			wallPos.Y = min(max(wallPos.Y, 1), voxel.MaxHeight-1)
			switch b.cell(wallPos).ID() {
			case voxel.Dirt, voxel.Granite, voxel.Grass, voxel.OakWood, voxel.OakLeaves, voxel.Limestone, voxel.Basalt:
				hangIvy(b, wallPos, pickHorizontalDirection(random))
			}
		}
	}
}

// hangIvy places ivy on the first side of the cell at wallPos that faces air, searching from firstDirection, if
// that side ends in an overhang.
func hangIvy(b *chunkBuffer, wallPos voxel.BlockPos, firstDirection voxel.Direction) {
	side, found := findDirection(firstDirection, func(side voxel.Direction) bool { return b.cell(wallPos.Step(side, 1)) == 0 })
	if !found {
		return
	}
	wallColumn, ivyPos := b.column(wallPos.Column()), wallPos.Step(side, 1).Column()
	column, y := b.column(ivyPos), wallPos.Y-1
	for y >= 1 && column[y] == 0 && wallColumn[y] != 0 {
		y--
	}
	if column[y] != 0 {
		return
	}
	for y++; y >= 1 && column[y] == 0; y-- {
		column[y] = voxel.NewCell(voxel.Ivy, uint32(side.Opposite()))
		if rng.Hash(uint32(ivyPos.X+451*y+77437*ivyPos.Z))%5 == 0 {
			return
		}
	}
}

// findDirection returns the first horizontal direction, counterclockwise from firstDirection, for which matches is
// true.
func findDirection(firstDirection voxel.Direction, matches func(voxel.Direction) bool) (voxel.Direction, bool) {
	for turnCount := range int(voxel.HorizontalDirectionCount) {
		if matches(firstDirection.Rotate(turnCount)) {
			return firstDirection.Rotate(turnCount), true
		}
	}
	return 0, false
}
