package worldgen

import (
	"slices"

	"terrace/voxel"
	"terrace/worldgen/rng"
)

// deposit holds the height range and frequency of an ore, as measured in real saves.
type deposit struct {
	oreID, hostID voxel.ID
	minY, maxY    int
	percent       float32 // percentage of the host rock from minY to maxY that is ore
}

var modernDeposits = []deposit{
	{voxel.CoalOre, voxel.Granite, 5, 200, 0.22},
	{voxel.CopperOre, voxel.Granite, 20, 65, 0.65},
	{voxel.SaltpeterOre, voxel.Sandstone, 50, 90, 0.48},
	{voxel.IronOre, voxel.Basalt, 2, 40, 0.48},
	{voxel.SulphurOre, voxel.Basalt, 2, 40, 0.40},
	{voxel.GermaniumOre, voxel.Basalt, 2, 50, 0.31},
	{voxel.DiamondOre, voxel.Basalt, 2, 15, 0.15},
}

// legacyDeposits is for the editions before 2.2, in which coal and saltpeter have a lower maxY.
var legacyDeposits = append([]deposit{
	{voxel.CoalOre, voxel.Granite, 5, 80, 0.22},
	modernDeposits[1],
	{voxel.SaltpeterOre, voxel.Sandstone, 50, 70, 0.48},
}, modernDeposits[3:]...)

// earlyDeposits holds the values measured in a 1.27 save, which has much more ore than later versions.
var earlyDeposits = []deposit{
	{voxel.CoalOre, voxel.Granite, 27, 91, 0.97},
	{voxel.CopperOre, voxel.Basalt, 2, 57, 0.92},
	{voxel.SaltpeterOre, voxel.Sandstone, 50, 70, 3.4},
	{voxel.IronOre, voxel.Granite, 18, 67, 1.21},
	{voxel.SulphurOre, voxel.Basalt, 4, 42, 1.12},
	{voxel.GermaniumOre, voxel.Basalt, 8, 51, 0.82},
	{voxel.DiamondOre, voxel.Basalt, 2, 17, 0.92},
}

func (env *environment) selectDeposits() []deposit {
	switch {
	case env.version <= voxel.Version128:
		return earlyDeposits
	case env.edition < edition22:
		return legacyDeposits
	}
	return modernDeposits
}

// The inclusive range of the cell count of a vein.
const minVeinSize, maxVeinSize = 4, 12

// addOres distributes veins uniformly in the height range of each deposit. Only host rock is replaced, so the
// percentage does not depend on the terrain shape.
func (env *environment) addOres(chunk *voxel.Chunk, random *rng.Source) {
	const meanVeinSize = (minVeinSize + maxVeinSize) / 2
	for _, d := range env.selectDeposits() {
		if env.blocks.Block(d.oreID).Kind != voxel.KindOre {
			continue
		}
		oreCellCount := d.percent / 100 * float32(voxel.ChunkColumns*(d.maxY-d.minY+1))
		for range int(float32(oreCellCount/meanVeinSize) + random.FloatRange(0, 1)) {
			d.addVein(chunk, random)
		}
	}
}

// addVein places one vein, which it builds from a random cell by repeatedly adding a random neighbor.
func (d deposit) addVein(chunk *voxel.Chunk, random *rng.Source) {
	var buffer [maxVeinSize]voxel.BlockPos
	veinPositions := append(buffer[:0], voxel.BlockPos{
		X: random.IntRange(0, voxel.ChunkSide-1),
		Y: random.IntRange(d.minY, d.maxY),
		Z: random.IntRange(0, voxel.ChunkSide-1),
	})
	for size := random.IntRange(minVeinSize, maxVeinSize); len(veinPositions) < size; {
		step := neighborOffsets[random.IntRange(0, len(neighborOffsets)-1)]
		p := veinPositions[random.IntRange(0, len(veinPositions)-1)].Add(step.X, step.Y, step.Z)
		if isInChunk(p) && p.Y >= d.minY && p.Y <= d.maxY && !slices.Contains(veinPositions, p) {
			veinPositions = append(veinPositions, p)
		}
	}
	for _, p := range veinPositions {
		if cell := cellAt(chunk, p); *cell == d.hostID.Cell() {
			*cell = d.oreID.Cell()
		}
	}
}
