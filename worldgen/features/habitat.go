package features

import "terrace/voxel"

// plantStages are the decoration stages that place plants and sea life, without trees and ivy.
var plantStages = []func(*Decorator, *chunkBuffer){addPlants, addCacti, addPumpkins, addKelp, addSeagrass, addSeaAnimals}

// GeneratePlants adds the plants and sea life that the game would generate on chunk, which is at pos. Each column
// must end in ground or water, with dirt in place of grass. Only the ShoreDistance of samples is read.
func GeneratePlants(config Config, pos voxel.ChunkPos, chunk *voxel.Chunk, samples *TerrainSamples) {
	d, b := &Decorator{Config: config}, &chunkBuffer{pos: pos, chunk: chunk, samples: *samples}
	for _, run := range plantStages {
		run(d, b)
	}
}

// SuitsClimate reports whether the game generates the land plant plantID at height y in climate, on a block of
// type groundID. It is true for blocks that [GeneratePlants] does not place on land.
func SuitsClimate(plantID, groundID voxel.ID, climate voxel.Climate, y int) bool {
	switch plantID {
	case voxel.TallGrass:
		return hasGrassland(climate)
	case voxel.RedFlower, voxel.PurpleFlower, voxel.WhiteFlower, voxel.Rye, voxel.Cotton:
		return hasGrassland(climate) && !isFreezing(climate, y)
	case voxel.DryBush, voxel.LargeDryBush:
		return !hasGrassland(climate) || groundID == voxel.Sand && hasBushesOnSand(climate)
	case voxel.Cactus:
		return hasCacti(climate)
	case voxel.Pumpkin, voxel.RottenPumpkin:
		return hasPumpkins(climate)
	}
	return true
}

func hasGrassland(c voxel.Climate) bool    { return c.Humidity() >= 6 }
func hasBushesOnSand(c voxel.Climate) bool { return c.Humidity() < 8 }
func hasCacti(c voxel.Climate) bool        { return c.Humidity() < 6 && c.Temperature() > 8 }
func hasPumpkins(c voxel.Climate) bool     { return c.Humidity() >= 10 && c.Temperature() > 6 }
