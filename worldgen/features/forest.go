package features

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
	"terrace/worldgen/template"
)

// minTreeGroundY is the minimum y of the ground below a tree. It does not depend on the sea level.
const minTreeGroundY = 66

// sampleForestNoise returns about 0 or less for a chunk without trees, and 1 or more in dense forest.
func sampleForestNoise(pos voxel.ChunkPos) float32 {
	noise := simplex.NewOctaves(0.1, 2, 2, 0.5)
	return (noise.Noise2D(f32.Point{X: float32(pos.X), Z: float32(pos.Z)}) - 0.25) / 0.2
}

// drawForestDensity returns the vegetation random source of the chunk at pos, and the forest density in 0..1, which
// consumes the first draw.
func (c Config) drawForestDensity(pos voxel.ChunkPos) (*rng.Source, float32) {
	random, forestDensity := rng.New(c.chunkSeed(pos, vegetationZFactor)), sampleForestNoise(pos)
	if random.Bool(0.25) {
		forestDensity += 0.5
	}
	return random, f32.Saturate(forestDensity)
}

// treePlan holds the random source and the limits for the tree placement of one chunk.
type treePlan struct {
	random                      *rng.Source
	positionCount, attemptCount int
}

func (c Config) planTrees(pos voxel.ChunkPos) treePlan {
	if c.Generator < Generator24 {
		random, forestDensity := c.drawForestDensity(pos)
		return treePlan{random, int(5 * forestDensity), 32}
	}
	forestDensity := sampleForestNoise(pos)
	if rng.Hash(uint32(pos.X+1000*pos.Z))%1000 < 300 {
		forestDensity += 0.6
	}
	return treePlan{rng.New(c.chunkSeed(pos, vegetationZFactor)), int(6 * f32.Saturate(forestDensity)), 36}
}

// findPlantingPos returns the position above the top cell of the column at pos. isPlantable is true if the top
// cell is dirt or grass at or above minTreeGroundY.
func findPlantingPos(d *Decorator, b *chunkBuffer, pos voxel.ColumnPos) (origin voxel.BlockPos, isPlantable bool) {
	topPos := b.topPos(pos)
	groundID := b.cell(topPos).ID()
	return topPos.Add(0, 1, 0), topPos.Y >= minTreeGroundY+d.HeightOffset && (groundID == voxel.Dirt || groundID == voxel.Grass)
}

// getConditionsAt returns the growth conditions at origin. The game uses the climate of column 0 for the whole chunk.
func getConditionsAt(d *Decorator, b *chunkBuffer, origin voxel.BlockPos) growthConditions {
	conditions := newGrowthConditions(b.chunk.Climate[0], origin.Y)
	conditions.y -= d.HeightOffset
	return conditions
}

// treePlacement is a tree shape and its chunk-local origin.
type treePlacement struct {
	shape  *template.Shape
	origin voxel.BlockPos
}

// findTrees calls visit for each tree as soon as it is selected, so that visit can place it before the next
// attempt.
func findTrees(d *Decorator, b *chunkBuffer, plan treePlan, visit func(treePlacement)) {
	random := plan.random
	for ; plan.attemptCount > 0 && plan.positionCount > 0; plan.attemptCount-- {
		origin, isPlantable := findPlantingPos(d, b, pickColumn(random, 2, 13))
		if !isPlantable || b.anyHorizontalNeighbor(origin, func(cell voxel.Cell) bool { return hasAnyFlag(cell, flagSolid) }) {
			continue
		}
		plan.positionCount--
		if species := d.Vegetation.pickTree(random, getConditionsAt(d, b, origin), 1); species != nil {
			visit(treePlacement{&species.Shapes[random.IntRange(0, len(species.Shapes)-1)], origin})
		}
	}
}

func addTrees(d *Decorator, b *chunkBuffer) {
	if d.Vegetation == VegetationNewFork {
		addCrossChunkTrees(d, b)
		return
	}
	plan := d.planTrees(b.pos)
	if d.Generator <= Generator22 {
		plan.random = b.forestRandom
	}
	findTrees(d, b, plan, func(t treePlacement) { b.placeShape(t.shape, t.origin) })
}
