package worldgen

import (
	"terrace/voxel"
	"terrace/worldgen/rng"
)

// addPlants places plants on the columns that have air above the ground.
func (env *environment) addPlants(chunk *voxel.Chunk, heights *heightMap, random *rng.Source) {
	// One flower type per chunk produces patches of one color.
	flowerID := [...]voxel.ID{voxel.RedFlower, voxel.PurpleFlower, voxel.WhiteFlower}[random.IntRange(0, 2)]
	for i, groundY := range heights {
		column, climate := &chunk.Columns[i], chunk.Climate[i]
		if groundY >= env.maxY || column[groundY+1].ID() != voxel.Air {
			continue
		}
		switch soilID := column[groundY].ID(); {
		case soilID == voxel.Grass && climate.Humidity() >= 6:
			column[groundY+1] = pickGrasslandPlant(climate, flowerID, random).Cell()
		case soilID == voxel.Sand && isArid(climate) && random.Bool(0.006):
			env.addCactus(chunk, voxel.ChunkPos{}.Column(i).At(groundY+1), random.IntRange(2, 4))
		case (soilID == voxel.Sand || soilID == voxel.Grass) && climate.Humidity() < 8:
			column[groundY+1] = pickDryPlant(random).Cell()
		}
	}
}

// pickGrasslandPlant returns a random plant for humid grass. The most likely result is air.
func pickGrasslandPlant(climate voxel.Climate, flowerID voxel.ID, random *rng.Source) voxel.ID {
	switch {
	case !random.Bool(float32(climate.Humidity()) / 60):
		return voxel.Air
	case random.Bool(0.1):
		return flowerID
	}
	return voxel.TallGrass
}

// pickDryPlant returns a random plant for dry ground. The most likely result is air.
func pickDryPlant(random *rng.Source) voxel.ID {
	switch {
	case !random.Bool(0.015):
		return voxel.Air
	case random.Bool(0.25):
		return voxel.LargeDryBush
	}
	return voxel.DryBush
}

// addCactus places a cactus at basePos if its cells, their horizontal neighbors and the cell above are air and in
// the chunk.
func (env *environment) addCactus(chunk *voxel.Chunk, basePos voxel.BlockPos, height int) {
	topY := basePos.Y + height - 1
	if topY > env.maxY {
		return
	}
	for y := basePos.Y; y <= topY; y++ {
		for _, step := range neighborOffsets {
			p := basePos.Column().At(y).Add(step.X, max(step.Y, 0), step.Z)
			if !isInChunk(p) || cellAt(chunk, p).ID() != voxel.Air {
				return
			}
		}
	}
	chunk.Columns[basePos.Column().Index()].Fill(basePos.Y, topY, voxel.Cactus.Cell())
}
