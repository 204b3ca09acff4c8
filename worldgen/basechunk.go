package worldgen

import (
	"terrace/voxel"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
)

// ColumnGenerator overwrites dst with the column of one chunk that has the given [voxel.ColumnPos.Index]. It is not
// safe for concurrent use.
type ColumnGenerator func(index int, dst *voxel.Column)

// NewBaseColumnGenerator returns a generator for single columns of [Generator.GenerateBaseTerrain] at pos. It is
// faster if only some of them are needed.
func (g *Generator) NewBaseColumnGenerator(pos voxel.ChunkPos) ColumnGenerator {
	return g.terrain.newBaseColumnGenerator(pos)
}

// baseChunk generates the base terrain of one chunk, in any order of columns.
type baseChunk struct {
	terrain *noiseTerrain
	pos     voxel.ChunkPos
	nodes   lattice
	// soilRandoms has, by column index, the state in which AddSoil's random source reaches each of the first columns.
	soilRandoms []rng.Source
}

func (t *noiseTerrain) newBaseColumnGenerator(pos voxel.ChunkPos) ColumnGenerator {
	c := &baseChunk{terrain: t, pos: pos, soilRandoms: []rng.Source{*t.newSoilRandom(pos)}}
	t.relief.fillLattice(pos.Column(0), latticeSide, &c.nodes)
	return func(index int, dst *voxel.Column) {
		random := c.getSoilRandom(index, dst)
		c.generateColumn(index, dst, &random)
	}
}

// getSoilRandom returns the random source for the soil of the column at index. Each column before it draws one number,
// unless it has an ice cap. It overwrites buffer.
func (c *baseChunk) getSoilRandom(index int, buffer *voxel.Column) rng.Source {
	for len(c.soilRandoms) <= index {
		previousIndex := len(c.soilRandoms) - 1
		random := c.soilRandoms[previousIndex]
		if c.nodes.mayBeSolidFrom(voxel.ChunkPos{}.Column(previousIndex), c.terrain.relief.iceCapY) {
			c.generateColumn(previousIndex, buffer, &random)
		} else {
			random.Int31()
		}
		c.soilRandoms = append(c.soilRandoms, random)
	}
	return c.soilRandoms[index]
}

// generateColumn overwrites dst with the column at index, and returns its climate and the y of its highest solid cell.
func (c *baseChunk) generateColumn(index int, dst *voxel.Column, soilRandom *rng.Source) (climate voxel.Climate, groundY int) {
	t, pos := c.terrain, c.pos.Column(index)
	sample, climate := t.generateRockColumn(&c.nodes, pos, dst)
	t.addColumnSoil(dst, sample, climate, soilRandom)
	groundY = findSolidTopY(dst)
	dst.Fill(0, features.BedrockDepth(pos)-1, voxel.Bedrock.Cell())
	dst[groundY] = t.toSurfaceBlock(dst[groundY].ID(), groundY).Cell()
	t.addFrost(dst, pos, sample.ShoreDistance, climate, groundY)
	t.updateSurfaceBits(dst, 0, max(groundY, t.seaLevel))
	return climate, groundY
}

// generateBaseWithHeights overwrites dst with terrain without features, and stores its ground heights in heights.
func (t *noiseTerrain) generateBaseWithHeights(pos voxel.ChunkPos, dst *voxel.Chunk, heights *heightMap) {
	c, soilRandom := baseChunk{terrain: t, pos: pos}, t.newSoilRandom(pos)
	t.relief.fillLattice(pos.Column(0), latticeSide, &c.nodes)
	for i := range dst.Columns {
		dst.Climate[i], heights[i] = c.generateColumn(i, &dst.Columns[i], soilRandom)
	}
}
