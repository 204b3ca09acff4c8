package worldgen

import (
	"terrace/voxel"
	"terrace/worldgen/features"
)

// environment holds the world parameters that [Generator] and [Extrapolator] share, and implements the generation
// steps that depend only on them.
type environment struct {
	seed     int32
	edition  edition
	version  voxel.Version
	blocks   *voxel.Catalogue
	maxY     int // highest y that can hold a block; the game clears the top layer
	seaLevel int // y of the top water cell
}

func newEnvironment(e edition, s Settings, blocks *voxel.Catalogue) environment {
	if s.IsFlat() {
		blocks = blocks.WithGround(s.GroundBlock)
	}
	maxY := blocks.Version().Height() - 2
	return environment{s.Seed, e, blocks.Version(), blocks, maxY, min(s.SeaLevel(), maxY)}
}

// heightMap is the y of the highest solid cell in each column of a chunk.
type heightMap [voxel.ChunkColumns]int

// addApproximateFeatures adds ores, trees and plants to base terrain, where the game's placement is unknown.
func (env *environment) addApproximateFeatures(pos voxel.ChunkPos, chunk *voxel.Chunk, heights *heightMap) {
	random := newChunkRandom(env.seed, pos)
	env.addOres(chunk, random)
	env.addTrees(pos, chunk, heights, random)
	env.addPlants(chunk, heights, random)
}

// toSurfaceBlock returns grass if id is dirt and groundY is not below the sea level, and otherwise id.
func (env *environment) toSurfaceBlock(id voxel.ID, groundY int) voxel.ID {
	if id == voxel.Dirt && groundY >= env.seaLevel {
		return voxel.Grass
	}
	return id
}

// toBuriedBlock returns dirt for grass, and otherwise id.
func toBuriedBlock(id voxel.ID) voxel.ID {
	if id == voxel.Grass {
		return voxel.Dirt
	}
	return id
}

// updateSurfaceBits applies [voxel.Catalogue.UpdateSurfaceBits] to the cells from minY to maxY, inclusive.
func (env *environment) updateSurfaceBits(column *voxel.Column, minY, maxY int) {
	for y := max(minY, 0); y <= min(maxY, env.maxY); y++ {
		if column[y] != column[y+1] {
			column[y] = env.blocks.UpdateSurfaceBits(column[y], column[y+1])
		}
	}
}

// frost describes the ice and snow of a column.
type frost struct {
	iceDepth int // number of frozen water cells
	hasSnow  bool
}

// computeFrost returns the ice and snow of the column at pos, whose highest solid cell is at groundY.
func (env *environment) computeFrost(pos voxel.ColumnPos, shoreDistance float32, climate voxel.Climate, groundY int) frost {
	topY := max(groundY, env.seaLevel)
	if !env.version.IsFreezing(climate, topY) {
		return frost{}
	}
	if groundY == topY {
		return frost{hasSnow: topY < env.maxY}
	}
	iceDepth, hasSnow := features.ComputeIce(pos, shoreDistance)
	return frost{iceDepth: min(iceDepth, topY-groundY), hasSnow: hasSnow && topY < env.maxY}
}

// addFrost writes the result of computeFrost to column.
func (env *environment) addFrost(column *voxel.Column, pos voxel.ColumnPos, shoreDistance float32, climate voxel.Climate, groundY int) {
	frost, topY := env.computeFrost(pos, shoreDistance, climate, groundY), max(groundY, env.seaLevel)
	column.Fill(topY-frost.iceDepth+1, topY, voxel.Ice.Cell())
	if frost.hasSnow {
		column[topY+1] = voxel.Snow.Cell()
	}
}
