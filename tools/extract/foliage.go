package extract

import (
	"terrace/analysis/builds"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// foliageFinder extends build detection by the leaves that belong to no tree, such as a creeper on a wall. They
// would float if the building moved without them.
type foliageFinder struct {
	detector *builds.Detector
	blocks   *voxel.Catalogue
	// isFoliage has an entry for each leaf cell that a search has visited.
	isFoliage map[voxel.BlockPos]bool
}

func newFoliageFinder(tx *world.Transaction) foliageFinder {
	return foliageFinder{tx.Builds(), tx.GameState().Blocks, map[voxel.BlockPos]bool{}}
}

func (f foliageFinder) getCell(pos voxel.BlockPos) voxel.Cell {
	return f.detector.Column(pos.Column()).Cell(pos.Y)
}

// isPartOfBuild reports whether the cell at pos is built, or is in a group of leaves that touches a build and no tree.
func (f foliageFinder) isPartOfBuild(pos voxel.BlockPos) bool {
	if f.detector.IsBuilt(pos) {
		return true
	}
	if _, isVisited := f.isFoliage[pos]; !isVisited && f.blocks.Kind(f.getCell(pos)) == voxel.KindLeaves {
		f.classifyLeaves(pos)
	}
	return f.isFoliage[pos]
}

// classifyLeaves records the class of the leaves that are 26-connected to start, as far as the search visits them.
func (f foliageFinder) classifyLeaves(start voxel.BlockPos) {
	const maxLeafCount = 4096
	leaves, touchesBuild := cellset.NewSet(start), false
	queue := []voxel.BlockPos{start}
	isTree := false
	for next := 0; next < len(queue) && !isTree; next++ {
		for i := range 27 {
			pos := queue[next].Add(i%3-1, i/3%3-1, i/9-1)
			_, isInTree := f.isFoliage[pos] // an earlier search would have reached start if it had found foliage
			switch kind := f.blocks.Kind(f.getCell(pos)); {
			case leaves.Contains(pos):
			case f.detector.IsBuilt(pos):
				touchesBuild = true
			case kind == voxel.KindLog || isInTree || len(queue) >= maxLeafCount:
				isTree = true
			case kind == voxel.KindLeaves:
				leaves.Add(pos)
				queue = append(queue, pos)
			}
		}
	}
	for _, pos := range queue {
		f.isFoliage[pos] = touchesBuild && !isTree
	}
}
