package template

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
)

// CaveSizeCount is the number of size classes of cave segments.
const CaveSizeCount = 7

// Underground holds the underground shapes of one generator version.
type Underground struct {
	// Deposits maps a block ID to the shapes of its deposits.
	Deposits     map[voxel.ID]*[16]Shape
	WaterPools   [12]Shape
	MagmaPools   [16]Shape
	CaveSegments [CaveSizeCount][3]Shape
}

// depositParams describes a deposit shape, which consists of straight arms from its origin.
type depositParams struct {
	blockID                  voxel.ID
	minArmCount, maxArmCount int
	maxSlope                 float32
	minSteps, maxSteps       int // arm length, in steps of half a block
}

// allDepositParams is in generation order, which determines the random draws.
var allDepositParams = []depositParams{
	{voxel.CoalOre, 4, 12, 1, 3, 8},
	{voxel.IronOre, 3, 7, 1, 3, 6},
	{voxel.CopperOre, 4, 10, 2, 3, 6},
	{voxel.SaltpeterOre, 8, 16, 0.25, 4, 8},
	{voxel.SulphurOre, 4, 10, 1, 3, 6},
	{voxel.DiamondOre, 2, 6, 1, 3, 6},
	{voxel.GermaniumOre, 4, 10, 1, 3, 6},
	{voxel.Dirt, 16, 32, 0.75, 6, 12},
	{voxel.Gravel, 16, 32, 0.75, 6, 12},
	{voxel.Limestone, 16, 32, 0.75, 6, 12},
	{voxel.Clay, 16, 32, 0.1, 6, 12},
	{voxel.Sand, 16, 32, 0.75, 6, 12},
	{voxel.Basalt, 16, 32, 0.75, 6, 12},
	{voxel.Granite, 16, 32, 1, 5, 10},
}

// NewUnderground generates all shapes from random. hasNarrowCaves selects the caves of the multiplayer fork.
func NewUnderground(random *rng.Source, hasNarrowCaves bool) *Underground {
	u, c := &Underground{Deposits: map[voxel.ID]*[16]Shape{}}, new(canvas)
	for _, params := range allDepositParams {
		shapes := new([16]Shape)
		for i := range shapes {
			params.drawDeposit(c, random)
			if params.blockID == voxel.CoalOre && i == 0 {
				c.setCell(voxel.BlockPos{}, voxel.Coal.Cell()) // Coal is a crafted block, but the game generates one at this origin
			}
			shapes[i] = c.extractShape()
		}
		u.Deposits[params.blockID] = shapes
	}
	for i := range u.WaterPools {
		drawPool(c, random, voxel.Water, 4+2*(i/4), i%4)
		u.WaterPools[i] = c.extractShape()
	}
	for i := range u.MagmaPools {
		drawPool(c, random, voxel.Magma, [...]int{8, 12, 14, 16}[i/4], i%4)
		u.MagmaPools[i] = c.extractShape()
	}
	for sizeClass := range u.CaveSegments {
		for i := range u.CaveSegments[sizeClass] {
			drawCaveSegment(c, random, sizeClass, hasNarrowCaves)
			u.CaveSegments[sizeClass][i] = c.extractShape()
		}
	}
	return u
}

func (params depositParams) drawDeposit(c *canvas, random *rng.Source) {
	for range random.IntRange(params.minArmCount, params.maxArmCount) {
		step := random.VectorInBox(-params.maxSlope, params.maxSlope).Normalize().Scale(0.5)
		var p f32.Vector
		for range random.IntRange(params.minSteps, params.maxSteps) {
			c.setCell(p.Floor(), params.blockID.Cell())
			p = p.Add(step)
		}
	}
}

// drawPool draws boxes of fluidID, with air above them, at random positions within radius. style is in 0..3.
func drawPool(c *canvas, random *rng.Source, fluidID voxel.ID, radius, style int) {
	const sparseStyle, lowCeilingStyle = 1, 2
	maxDistance, airHeight := float32(radius), max(float32(radius/3), 2.5)
	boxCount, distribution := 2*radius*radius, rng.Distribution(style >= 2)
	switch style {
	case sparseStyle:
		boxCount /= 2
	case lowCeilingStyle:
		airHeight = float32(airHeight / 2)
	}
	for range boxCount {
		offset := random.HorizontalVector(distribution, func() float32 { return random.FloatRange(0, maxDistance) })
		radialFraction := offset.Length() / maxDistance
		sideLength := random.IntRange(3, 4)
		height := 1 + int(f32.Lerp(airHeight, 0, radialFraction)) + random.IntRange(0, 1)
		depth := 1 + style%2
		if fluidID == voxel.Magma {
			depth = 1 + int(f32.Lerp(maxDistance+2, 0, radialFraction)) + random.IntRange(0, 1)
		}
		c.fillBox(offset.Floor(), sideLength, height, voxel.Air.Cell())
		c.fillBox(offset.Floor().Add(0, -depth, 0), sideLength, depth, fluidID.Cell())
	}
}

func drawCaveSegment(c *canvas, random *rng.Source, sizeClass int, isNarrow bool) {
	for range 6 + 4*sizeClass {
		sideLength := 2
		if !isNarrow {
			sideLength = random.IntRange(2, 3+sizeClass/3)
		}
		stepCount := random.IntRange(8, 9+sizeClass) - 2*sideLength
		step := random.VectorInBox(0, 1).Scale(0.5)
		var p f32.Vector
		for range stepCount {
			c.fillBox(p.Floor().Add(-sideLength/2, -sideLength/2, -sideLength/2), sideLength, sideLength, voxel.Air.Cell())
			p = p.Add(step)
		}
	}
}
