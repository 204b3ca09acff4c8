package features

import (
	"slices"

	"terrace/voxel"
	"terrace/worldgen/rng"
)

func addKelp(d *Decorator, b *chunkBuffer) {
	const zFactor = 850
	maxPatchCount := 0
	for pos := range b.nearbyChunks(1) {
		switch {
		case !d.newRandom(pos, zFactor).Bool(0.2):
		case pos == b.pos:
			maxPatchCount = 25
		default:
			maxPatchCount = max(maxPatchCount, 6)
		}
	}
	random := d.newRandom(b.pos, zFactor)
	for range random.IntRange(0, maxPatchCount) {
		center := pickColumn(random, 2, 13)
		maxDepth, surfaceGap := 4, 0 // the kelp ends surfaceGap or surfaceGap+1 cells below the water surface
		if b.shoreDistance(center) <= 5 {
			maxDepth, surfaceGap = 6, 1
		}
		for range random.IntRange(10, 26) {
			column := b.column(pickNearbyColumn(random, center, 2))
			seabedY, depth := findSeabed(column, func(cell voxel.Cell) bool { return hasAnyFlag(cell, flagWater) })
			if depth >= 2 && depth <= maxDepth && isSediment(column[seabedY].ID()) {
				column.Fill(seabedY+1, seabedY+random.IntRange(depth-surfaceGap-1, depth-surfaceGap), voxel.Kelp.Cell())
			}
		}
	}
}

func isSediment(id voxel.ID) bool { return id == voxel.Dirt || id == voxel.Sand || id == voxel.Clay }

// findSeabed scans column downward through air and cells for which isWet is true. It returns the y of the first
// other cell, and the number of wet cells above it.
func findSeabed(column *voxel.Column, isWet func(voxel.Cell) bool) (y, depth int) {
	for y = max(column.TopY(), 0); y > 0; y-- {
		if isWet(column[y]) {
			depth++
		} else if column[y] != 0 {
			break
		}
	}
	return y, depth
}

func addSeagrass(d *Decorator, b *chunkBuffer) {
	random := d.newRandom(b.pos, 378)
	for range 6 {
		center := pickColumn(random, 1, 14)
		for range random.IntRange(1, 3) {
			column := b.column(pickNearbyColumn(random, center, 1))
			seabedY, depth := findSeabed(column, func(cell voxel.Cell) bool { return cell.ID() == voxel.Water })
			if id := column[seabedY].ID(); depth < 2 || depth > 16 || !isSediment(id) && id != voxel.Granite {
				continue
			}
			height := 1
			if random.Bool(0.1) {
				height = 2
			}
			if b.shoreDistance(center) < 10 {
				height = min(height, depth-1)
			}
			column.Fill(seabedY+1, seabedY+height, voxel.Seagrass.Cell())
		}
	}
}

// addSeaAnimals places sea urchins and starfish.
func addSeaAnimals(d *Decorator, b *chunkBuffer) {
	const maxShoreDistance = 10
	if !slices.ContainsFunc(b.samples[:], func(s TerrainSample) bool { return s.ShoreDistance <= maxShoreDistance }) {
		return
	}
	random := d.newRandom(b.pos, 2210)
	for i := range b.chunk.Columns {
		if !random.Bool(0.2) || b.samples[i].ShoreDistance > maxShoreDistance {
			continue
		}
		column, depth := &b.chunk.Columns[i], 0
		for y := d.maxFluidY(); y >= 0; y-- {
			if column[y].ID() != voxel.Water {
				depth = 0
				continue
			}
			depth++
			tryPlaceSeaAnimal(b, random, voxel.ChunkPos{}.Column(i).At(y), depth)
		}
	}
}

func tryPlaceSeaAnimal(b *chunkBuffer, random *rng.Source, pos voxel.BlockPos, depth int) {
	side := voxel.Direction(random.IntRange(0, 5))
	supportPos := pos.Step(side, 1)
	if !isInChunk(supportPos.Column()) || supportPos.Y >= maxFilledY || !hasAnyFlag(b.cell(supportPos), flagOpaque) {
		return
	}
	var urchinProbability, starfishProbability float32 = 0.6, 0.4
	if b.climate(pos.Column()).Temperature() < 8 {
		urchinProbability, starfishProbability = 0.9, 0.1
	}
	if depth > 6 {
		urchinProbability = float32(urchinProbability * 0.25)
	}
	if depth > 12 || depth < 4 {
		starfishProbability = float32(starfishProbability * 0.5)
	}
	if pos.Y < 45 {
		urchinProbability = float32(urchinProbability * 0.1)
		starfishProbability = float32(starfishProbability * 0.1)
	}
	remainder := random.Float32() - urchinProbability
	animalID := voxel.SeaUrchin
	if remainder >= 0 {
		animalID = voxel.Starfish
	}
	if remainder-starfishProbability < 0 {
		b.setCell(pos, NewSeaAnimal(random, animalID, side.Opposite()))
	}
}

// NewSeaAnimal returns a sea urchin or starfish with a random look, mounted on the given face of its support.
func NewSeaAnimal(random *rng.Source, id voxel.ID, face voxel.Direction) voxel.Cell {
	return voxel.NewCell(id, uint32(face)<<8|uint32(random.IntRange(0, 3))<<11)
}
