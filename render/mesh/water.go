package mesh

import (
	"terrace/render/blockmodel"
	"terrace/render/texture"
	"terrace/voxel"
)

var waterMaterial = func() blockmodel.Material {
	tile, _ := texture.LookupTile("water")
	return blockmodel.Material{Tile: tile, Medium: blockmodel.Water}
}()

// shallowWaterColor is mixed into the game's water tint, which is very dark without the game's bright texture.
var shallowWaterColor = voxel.RGB{R: 44, G: 170, B: 240}

// waterHeightAt returns the height of the water in the cell at index, in model units.
func (b *Builder) waterHeightAt(index int) int {
	height := b.modelAt(index).WaterHeight
	if height > 0 && b.modelAt(index+1).WaterHeight > 0 {
		return blockmodel.UnitsPerBlock
	}
	return height
}

// addWater adds the exposed faces of the water in the cell ref.
func (b *Builder) addWater(ref cellRef) {
	maxY := b.waterHeightAt(ref.index)
	for side := range voxel.DirectionCount {
		frontIndex := ref.index + b.neighborOffset(side)
		neighborModel, minY := b.modelAt(frontIndex), 0
		if side.IsHorizontal() {
			minY = b.waterHeightAt(frontIndex)
		}
		if minY >= maxY || !side.IsHorizontal() && neighborModel.WaterHeight > 0 || neighborModel.OccludingSides>>side.Opposite()&1 != 0 {
			continue
		}
		f := blockmodel.NewLayerFace(waterMaterial, side, minY, maxY)
		shades := b.lightFace(&f, frontIndex)
		for i, corner := range f.Corners {
			shades[i] = shades[i].applyWaterDepth(b.computeWaterDepth(ref.index, corner))
		}
		tint := b.modelCache.Blocks.MapColor(voxel.Water.Cell(), ref.climate, ref.Point[1], &b.modelCache.Palette)
		b.appendFace(&f, ref.Point, tint.Lerp(shallowWaterColor, 0.62), &shades, false)
	}
}

// computeWaterDepth returns the mean water depth of the four columns at corner of the cell at index, normalized
// from 0 at the shore to 1 in deep water.
func (b *Builder) computeWaterDepth(index int, corner blockmodel.Point) float32 {
	const maxDepth = 10 // water depth at which the result is 1, in blocks
	offsetX, offsetZ := (corner[0]/blockmodel.UnitsPerBlock*2-1)*b.strides[0], (corner[2]/blockmodel.UnitsPerBlock*2-1)*b.strides[2]
	depthSum := 0
	for _, topIndex := range [...]int{index, index + offsetX, index + offsetZ, index + offsetX + offsetZ} {
		for depth := 0; depth < maxDepth && b.modelAt(topIndex-depth).WaterHeight > 0; depth++ {
			depthSum++
		}
	}
	return float32(depthSum) / (4 * maxDepth)
}

// applyWaterDepth makes water darker and more opaque as depth goes from 0 to 1.
func (s shade) applyWaterDepth(depth float32) shade {
	turbidity := depth * (2 - depth)
	return shade{s.red * (1.1 - 0.5*turbidity), s.green * (1.1 - 0.34*turbidity), s.blue * (1.05 - 0.15*turbidity), 0.5 + 0.42*turbidity}
}
