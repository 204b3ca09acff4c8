package worldgen

import (
	"slices"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

const (
	// trunkMargin is the minimum distance of a trunk from the chunk border, in blocks, as in the game.
	trunkMargin = 2
	// trunkSpacing is the minimum Chebyshev distance between the trunks of one chunk, in blocks.
	trunkSpacing = 3
	// maxTreeProbability is the probability of a tree per attempt at density 1. It is fitted to the canopy of real
	// saves.
	maxTreeProbability = 0.33
)

// treePlacement is a template shape at a position in a chunk.
type treePlacement struct {
	shape  *template.Shape
	woodID voxel.ID
	origin voxel.BlockPos // chunk-local position of the lowest log above the ground
}

// addTrees places the game's tree shapes at approximate positions. heights has the ground y of each column.
func (env *environment) addTrees(pos voxel.ChunkPos, chunk *voxel.Chunk, heights *heightMap, random *rng.Source) {
	var placements []treePlacement
	for range env.treeAttemptCount() {
		if t, ok := env.pickTree(pos, chunk, heights, random); ok && !slices.ContainsFunc(placements, t.isTooCloseTo) {
			env.placeTree(chunk, t)
			placements = append(placements, t)
		}
	}
	if len(placements) > 0 {
		env.addSnowOnLeaves(chunk)
	}
}

// pickTree draws a column of the chunk at pos, and a species and shape for it. It returns false if no tree grows there.
func (env *environment) pickTree(pos voxel.ChunkPos, chunk *voxel.Chunk, heights *heightMap, random *rng.Source) (treePlacement, bool) {
	const maxCoordinate = voxel.ChunkSide - 1 - trunkMargin
	localPos := voxel.ColumnPos{X: random.IntRange(trunkMargin, maxCoordinate), Z: random.IntRange(trunkMargin, maxCoordinate)}
	i := localPos.Index()
	groundY, climate := heights[i], chunk.Climate[i]
	density := env.computeTreeDensity(f32.NewPoint(pos.Column(i)), chunk.Columns[i][groundY].ID(), climate, groundY)
	if !random.Bool(maxTreeProbability * density) {
		return treePlacement{}, false
	}
	s := env.pickSpecies(climate, groundY, random)
	if s == nil {
		return treePlacement{}, false
	}
	tree := env.findTreeTemplate(s.leafID)
	t := treePlacement{&tree.Shapes[random.IntRange(0, len(tree.Shapes)-1)], tree.Wood, localPos.At(groundY + 1)}
	return t, t.origin.Y+t.shape.Max.Y < env.maxY && !t.isNextToCliff(heights)
}

// findTreeTemplate returns the shapes of the species with leafID, which env.version must have.
// The shapes of versions before 2.2 are unknown, so those versions use the shapes of 2.2.
func (env *environment) findTreeTemplate(leafID voxel.ID) *template.Tree {
	vegetation := features.Vegetation22
	if env.version >= voxel.Version24 {
		vegetation = features.Vegetation24
	}
	trees := vegetation.Trees()
	return trees[slices.IndexFunc(trees, func(tree *template.Tree) bool { return tree.Leaves.ID() == leafID })]
}

// isNextToCliff reports whether the ground trunkMargin blocks from the trunk reaches half the height of t.
func (t treePlacement) isNextToCliff(heights *heightMap) bool {
	for side := range voxel.HorizontalDirectionCount {
		if heights[t.origin.Step(side, trunkMargin).Column().Index()] >= t.origin.Y+t.shape.Max.Y/2 {
			return true
		}
	}
	return false
}

func (t treePlacement) isTooCloseTo(other treePlacement) bool {
	dx, dz := t.origin.X-other.origin.X, t.origin.Z-other.origin.Z
	return max(dx, -dx, dz, -dz) < trunkSpacing
}

// placeTree copies t into chunk, clipped at the chunk border as in the game. Unlike the game, it
// preserves the ground: leaves replace only air, and wood replaces only air, leaves and snow.
func (env *environment) placeTree(chunk *voxel.Chunk, t treePlacement) {
	*cellAt(chunk, t.origin.Add(0, -1, 0)) = voxel.Dirt.Cell()
	for offset, cell := range t.shape.Cells() {
		p := t.origin.Add(offset.X, offset.Y, offset.Z)
		if !isInChunk(p) {
			continue
		}
		switch targetCell := cellAt(chunk, p); {
		case *targetCell == voxel.Air.Cell(), cell.ID() == t.woodID && env.blocks.Kind(*targetCell) == voxel.KindLeaves:
			*targetCell = cell
		case cell.ID() == t.woodID && targetCell.ID() == voxel.Snow:
			*targetCell = cell
			env.updateSurfaceBits(&chunk.Columns[p.Column().Index()], p.Y-1, p.Y-1)
		}
	}
}

// addSnowOnLeaves puts snow on each freezing column whose top cell is leaves.
func (env *environment) addSnowOnLeaves(chunk *voxel.Chunk) {
	for i := range chunk.Columns {
		column := &chunk.Columns[i]
		if topY := column.TopY(); env.blocks.Kind(column[topY]) == voxel.KindLeaves && env.version.IsFreezing(chunk.Climate[i], topY) {
			column[topY+1] = voxel.Snow.Cell()
		}
	}
}
