package features

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
)

// ComputeIce returns the number of water cells that freeze in a freezing column at pos, and whether snow covers
// them. Water at a shoreDistance of -20 or less never freezes.
func ComputeIce(pos voxel.ColumnPos, shoreDistance float32) (depth int, hasSnow bool) {
	const minShoreDistance, snowHashThreshold = -20, 1 << 32 / 10
	if shoreDistance <= minShoreDistance {
		return 0, false
	}
	thickness := f32.Saturate(simplex.Noise2D(f32.NewPoint(pos), 0.2))
	return 1 + int(2*thickness*thickness), rng.Hash(uint32(pos.X)&0xFFFF+uint32(pos.Z)<<16) > snowHashThreshold
}

func addSnowAndIce(_ *Decorator, b *chunkBuffer) {
	const snowCoveredData = 1
	for i := range b.chunk.Columns {
		column := &b.chunk.Columns[i]
		column[maxFilledY+1] = 0
		topY := column.TopY()
		if topY < 0 || !isFreezing(b.chunk.Climate[i], topY) {
			continue
		}
		hasSnow := hasAnyFlag(column[topY], flagOpaque|flagLeaves)
		if hasAnyFlag(column[topY], flagWater) {
			var depth int
			depth, hasSnow = ComputeIce(b.pos.Column(i), b.samples[i].ShoreDistance)
			for y := topY; y > max(topY-depth, -1) && hasAnyFlag(column[y], flagWater); y-- {
				column[y] = voxel.Ice.Cell()
			}
		}
		if !hasSnow || topY == maxFilledY {
			continue
		}
		column[topY+1] = voxel.Snow.Cell()
		if column[topY].ID() == voxel.Grass {
			column[topY] = voxel.NewCell(voxel.Grass, snowCoveredData)
		}
	}
}

// BedrockDepth returns the number of bedrock cells at the bottom of the column at pos. It does not depend on the
// seed.
func BedrockDepth(pos voxel.ColumnPos) int {
	return 2 + int(4*f32.Saturate(simplex.Noise2D(f32.NewPoint(pos), 0.1)))
}

func addBedrock(_ *Decorator, b *chunkBuffer) {
	for i := range b.chunk.Columns {
		b.chunk.Columns[i].Fill(0, BedrockDepth(b.pos.Column(i))-1, voxel.Bedrock.Cell())
	}
}
