package template

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
)

// treeParams holds the parameters of one tree species.
type treeParams struct {
	woodID         voxel.ID
	leafCell       voxel.Cell
	heights        [shapesPerTree]int
	newShapeParams func(index, height int) shapeParams
}

// shapeParams holds the parameters of one shape with a straight trunk.
type shapeParams struct {
	height, branchCount int
	leafLayerCount      int
	branchLength        func(y int, random *rng.Source) float32
	leafProbability     func(y, layer int) float32
}

func getTreeParams(version voxel.Version) []treeParams {
	spruceHeights := [...]int{7, 8, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 16, 17}
	tallSpruceHeights := [...]int{20, 21, 22, 23, 24, 24, 25, 25, 26, 26, 27, 27, 28, 28, 29, 29}
	if version < voxel.Version24 {
		return []treeParams{
			{voxel.OakWood, voxel.OakLeaves.Cell(), [...]int{5, 6, 7, 7, 8, 8, 9, 9, 9, 10, 10, 11, 12, 13, 14, 16}, newOakParamsFunc(20)},
			{voxel.BirchWood, voxel.BirchLeaves.Cell(), [...]int{4, 5, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 9, 10, 10, 11}, newBirchParams},
			{voxel.SpruceWood, voxel.SpruceLeaves.Cell(), spruceHeights, newSpruceParams},
			{voxel.SpruceWood, voxel.TallSpruceLeaves.Cell(), tallSpruceHeights, newTallSpruceParams},
			{woodID: voxel.MimosaWood, leafCell: voxel.MimosaLeaves.Cell()},
		}
	}
	const earlySpringData = 24
	tallSpruceHeights[shapesPerTree-1] = 30
	return []treeParams{
		{voxel.OakWood, voxel.NewCell(voxel.OakLeaves, earlySpringData), [...]int{5, 6, 7, 8, 9, 10, 11, 11, 12, 12, 13, 13, 14, 15, 16, 18}, newOakParamsFunc(22)},
		{voxel.BirchWood, voxel.NewCell(voxel.BirchLeaves, earlySpringData), [...]int{4, 5, 6, 7, 7, 8, 8, 9, 9, 9, 10, 10, 10, 11, 11, 12}, newBirchParams},
		{voxel.SpruceWood, voxel.SpruceLeaves.Cell(), spruceHeights, newSpruceParams},
		{voxel.SpruceWood, voxel.TallSpruceLeaves.Cell(), tallSpruceHeights, newTallSpruceParams},
		{woodID: voxel.MimosaWood, leafCell: voxel.NewCell(voxel.MimosaLeaves, earlySpringData)},
		{voxel.PoplarWood, voxel.NewCell(voxel.PoplarLeaves, earlySpringData), [...]int{10, 11, 11, 12, 12, 13, 13, 13, 14, 14, 14, 15, 15, 16, 16, 17}, newPoplarParams},
	}
}

// denseCrownFactor multiplies the leaf probability of a deciduous tree at the heights of its trunk.
const denseCrownFactor float32 = 1.5

func newOakParamsFunc(maxBranchCount float32) func(index, height int) shapeParams {
	return func(index, height int) shapeParams {
		floatHeight := float32(height)
		params := shapeParams{height: height, branchCount: int(f32.Lerp(10, maxBranchCount, float32(index)/shapesPerTree)), leafLayerCount: 3}
		params.branchLength = func(level int, random *rng.Source) float32 {
			switch y := float32(level); {
			case y < 0.3*floatHeight || y > 0.9*floatHeight:
				return 0
			case y < 0.7*floatHeight:
				return random.FloatRange(0.33, 1) * (0.5 * floatHeight)
			}
			return random.FloatRange(0.33, 1) * (0.35 * floatHeight)
		}
		params.leafProbability = func(y, _ int) float32 {
			switch {
			case float32(y) < 0.2*floatHeight:
				return 0
			case y <= height:
				return 0.4 * denseCrownFactor
			}
			return 0.4
		}
		return params
	}
}

func newBirchParams(index, height int) shapeParams {
	floatHeight := float32(height)
	params := shapeParams{height: height, branchCount: int(f32.Lerp(0, 20, float32(index)/shapesPerTree)), leafLayerCount: 3}
	params.branchLength = func(y int, random *rng.Source) float32 {
		if float32(y) < 0.35*floatHeight || float32(y) > 0.75*floatHeight {
			return 0
		}
		return random.FloatRange(0, float32(0.33*floatHeight))
	}
	params.leafProbability = func(y, _ int) float32 {
		switch {
		case y < height/2-1:
			return 0
		case y > height/2 && y <= height:
			return 0.66 * denseCrownFactor
		}
		return 0.66
	}
	return params
}

func newSpruceParams(_, height int) shapeParams {
	floatHeight := float32(height)
	params := shapeParams{height: height, branchCount: 3 * height, leafLayerCount: 3}
	params.branchLength = func(y int, _ *rng.Source) float32 {
		if y < 3 || float32(y) > 0.8*floatHeight || y%2 == 0 {
			return 0
		}
		return f32.Lerp(float32(0.3*floatHeight), 0, f32.Saturate(float32(y)/floatHeight))
	}
	params.leafProbability = func(y, _ int) float32 {
		probability := f32.Lerp(1.4, 0.3, float32(y)/floatHeight)
		switch {
		case y < 3:
			return 0
		case y%2 == 0:
			return probability * 0.3
		}
		return probability
	}
	return params
}

func newTallSpruceParams(index, height int) shapeParams {
	floatHeight := float32(height)
	crownStartY := float32((0.3 + float32(float32(index%4)*0.05)) * floatHeight)
	computeTaper := func(y int) float32 { return f32.Saturate((f32.Saturate(float32(y)/floatHeight) - 0.6) / 0.4) }
	params := shapeParams{height: height, branchCount: 3 * height, leafLayerCount: 3}
	params.branchLength = func(y int, _ *rng.Source) float32 {
		switch {
		case y%3 != 0 || float32(y) < crownStartY-4:
			return 0
		case float32(y) < crownStartY:
			return 0.1 * floatHeight
		}
		return f32.Lerp(float32(0.18*floatHeight), 0, computeTaper(y))
	}
	params.leafProbability = func(y, _ int) float32 {
		probability := f32.Lerp(1.5, 0, computeTaper(y))
		switch {
		case float32(y) < crownStartY:
			return 0
		case y%3 != 0 && y < height-4:
			return probability * 0.2
		}
		return probability
	}
	return params
}

func newPoplarParams(_, height int) shapeParams {
	crownStartY := 1
	if height >= 14 {
		crownStartY = 2
	}
	params := shapeParams{height: height, branchCount: 3 * height, leafLayerCount: 2}
	params.branchLength = func(int, *rng.Source) float32 { return 0 }
	params.leafProbability = func(y, layer int) float32 {
		switch {
		case y < crownStartY:
			return 0
		case layer == 0:
			return 1
		case y == crownStartY:
			return 0
		case y == crownStartY+1:
			return 0.5
		}
		return f32.InverseLerp(float32(y), float32(height-1), float32(crownStartY+2))
	}
	return params
}
