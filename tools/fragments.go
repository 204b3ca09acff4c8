package tools

import (
	"slices"

	"terrace/analysis/trees"
	"terrace/voxel"
)

// fragmentRemover removes the logs and leaves that an edit has cut off from their tree. It runs on one goroutine.
type fragmentRemover struct {
	*executor
	isSupported map[voxel.BlockPos]bool
}

// removeFragments removes what floats after a river or a road has been cut through chunks. It must not be called
// during a pass.
func (e *executor) removeFragments(chunks []chunkWeights) {
	e.runPasses(chunks, newChunkPass(2, func(e *executor, chunk *chunkWeights) {
		for pos := range chunk.columns() {
			for _, neighbor := range pos.Neighbors() {
				e.removeDetachedIce(neighbor)
			}
		}
	}))
	e.removeTreeFragments(chunks)
}

// removeDetachedIce removes the natural ice cap at pos, with its snow, if no ground remains under or beside it.
func (e *executor) removeDetachedIce(pos voxel.ColumnPos) {
	if !e.allowsSideEffects(pos) {
		return
	}
	column := e.accessor.Runs(pos)
	y := column.TopY()
	if column.Cell(y).ID() == voxel.Snow {
		y--
	}
	if y <= e.seaLevel || column.Cell(y).ID() != voxel.Ice || column.Cell(y-1) != 0 || e.accessor.Builds().IsBuilt(pos.At(y)) {
		return
	}
	neighbors := pos.Neighbors()
	if !slices.ContainsFunc(neighbors[:], func(neighbor voxel.ColumnPos) bool { return e.accessor.GroundY(neighbor) >= y-1 }) {
		e.accessor.SetCells(pos.At(y), make([]voxel.Cell, column.TopY()-y+1))
	}
}

// removeTreeFragments removes the parts of trees that float because a tree cell in chunks was overwritten.
func (e *executor) removeTreeFragments(chunks []chunkWeights) {
	var removedCells []voxel.BlockPos
	before := e.tx.NewComparison().Before
	for i := range chunks {
		for pos := range chunks[i].columns() {
			column, _ := before.Column(pos)
			for run := range column.Runs() {
				for y := run.MinY; y <= run.MaxY && isLogOrLeaves(e.blocks, run.Cell); y++ {
					if !isLogOrLeaves(e.blocks, e.accessor.Cell(pos.At(y))) {
						removedCells = append(removedCells, pos.At(y))
					}
				}
			}
		}
	}
	r := fragmentRemover{e, map[voxel.BlockPos]bool{}}
	for i := 0; i < len(removedCells) && e.ctx.Err() == nil; i++ {
		for _, pos := range getTouchingCells(removedCells[i]) {
			if !r.isSupported[pos] && r.isRemovable(pos) {
				r.removeIfFloating(pos)
			}
		}
	}
}

func isLogOrLeaves(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return trees.IsLog(blocks, cell) || blocks.Kind(cell) == voxel.KindLeaves
}

// getTouchingCells returns the 3 x 3 x 3 cells around pos, from top to bottom.
func getTouchingCells(pos voxel.BlockPos) (cells [27]voxel.BlockPos) {
	for i := range cells {
		cells[i] = pos.Add(i%3-1, 1-i/9, i/3%3-1)
	}
	return cells
}

func (r fragmentRemover) isRemovable(pos voxel.BlockPos) bool {
	return r.allowsSideEffects(pos.Column()) && isLogOrLeaves(r.blocks, r.accessor.Cell(pos))
}

// removeIfFloating removes the connected tree cells around start, unless one touches a solid block, a build or a
// column that cannot be edited. The depth-first search prefers lower cells, so it soon reaches the ground.
func (r fragmentRemover) removeIfFloating(start voxel.BlockPos) {
	isVisited, isSupported := map[voxel.BlockPos]bool{start: true}, false
	for stack := []voxel.BlockPos{start}; len(stack) > 0 && !isSupported; {
		pos := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		isSupported = r.isSupported[pos] || r.accessor.Builds().IsBuilt(pos)
		for _, next := range getTouchingCells(pos) {
			switch {
			case isVisited[next]:
			case r.isRemovable(next):
				isVisited[next] = true
				stack = append(stack, next)
			case !r.allowsSideEffects(next.Column()) || r.blocks.Block(r.accessor.Cell(next).ID()).BlocksFluids:
				isSupported = true
			}
		}
	}
	for pos := range isVisited {
		if isSupported {
			r.isSupported[pos] = true
			continue
		}
		r.accessor.SetCell(pos, 0)
		if above := pos.Add(0, 1, 0); trees.IsCoverOrFire(r.blocks, r.accessor.Cell(above)) {
			r.accessor.SetCell(above, 0)
		}
	}
}
