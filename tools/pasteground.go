package tools

import (
	"slices"

	"terrace/analysis/trees"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// shapeGround applies p.ground. vacatedColumns is the source of a move, whose builds are gone.
func (p *paster) shapeGround(e *executor, vacatedColumns Selection) {
	if p.ground == nil {
		return
	}
	padColumns := map[voxel.ChunkPos]columnSet{}
	isReshaped := false
	for pos, column := range p.ground.Columns() {
		isReshaped = isReshaped || int(column.GroundY) != e.accessor.GroundY(pos)
		if column.Cover == landscape.Verge {
			addColumn(padColumns, pos)
		}
	}
	shaper := newPlanShaper(e.blocks, TerrainOptions{KeepVegetation: true, ClearBuilds: p.TerrainOptions.ClearBuilds}, p.ground)
	shaper.treeMover.requiresSoil = false
	shaper.exemptColumns = newSelection(padColumns).Union(vacatedColumns)
	shaper.applyPlan(e, selectPlannedColumns(p.ground).toWeights())
	if isReshaped {
		e.addNote("Shaped the ground around it to fit.")
	}
}

// removeObstructingTrees removes each tree that has a cell in the clip or next to it, or that stands in front of
// one of its doors.
func (p *paster) removeObstructingTrees(e *executor) {
	obstructedCells := p.findObstructedCells()
	seedColumns := SelectCells(obstructedCells)
	var baseChunks []voxel.ChunkPos
	for _, chunk := range seedColumns.Chunks() {
		baseChunks = slices.AppendSeq(baseChunks, chunk.Area().Expand(trees.MaxCrownRadius).Chunks())
	}
	slices.SortFunc(baseChunks, voxel.ChunkPos.Compare)
	chunks := SelectChunks(slices.DeleteFunc(slices.Compact(baseChunks), func(chunk voxel.ChunkPos) bool {
		return !e.allowsSideEffects(chunk.Column(0)) || !e.isReadable(chunk.Column(0))
	})).toWeights()
	defer e.clearHeightChanges(chunks)
	mover := newTreeMover(e.blocks, TerrainOptions{})
	passes := mover.newRemovalPasses(func(_ *executor, pos voxel.ColumnPos, _ weight, _ int) bool { return seedColumns.Contains(pos) })
	passes[len(passes)-1] = mover.newTreePass(func(e *executor, chunk *trees.ChunkTrees) {
		for i := range chunk.Trees {
			if tree := &chunk.Trees[i]; intersectsTree(obstructedCells, tree) && !e.accessor.Builds().IsBuilt(tree.Base) {
				mover.extractTree(e, tree)
			}
		}
	})
	e.runPasses(chunks, passes...)
}

// findObstructedCells returns the cells that must be free of trees: those from the lowest to the highest cell of
// the clip in each column, the cells beside them, and the headroom above each pad.
func (p *paster) findObstructedCells() *cellset.Set {
	const headroom = 3
	cells := new(cellset.Set)
	addSpan := func(center voxel.ColumnPos, minY, maxY int) {
		heights := cellset.NewHeightMask(max(minY, 0), min(maxY, voxel.MaxHeight-1))
		for pos := range center.Area().Expand(1).Columns() {
			cells.AddHeights(pos, heights)
		}
	}
	for offset, layers := range p.Clip.cellMask.Columns() {
		minLayer, maxLayer := layers.Bounds()
		addSpan(p.Position.Column().Add(offset.X, offset.Z), p.Position.Y+minLayer, p.Position.Y+maxLayer)
	}
	for pos, column := range p.ground.Columns() {
		if column.Cover == landscape.Verge {
			addSpan(pos, int(column.GroundY)+1, int(column.GroundY)+headroom)
		}
	}
	return cells
}

func intersectsTree(cells *cellset.Set, tree *trees.Tree) bool {
	for pos, treeCells := range tree.Columns() {
		heights := cells.Column(pos)
		if slices.ContainsFunc(treeCells, func(cell trees.Cell) bool { return heights.Has(int(cell.Y)) }) {
			return true
		}
	}
	return false
}
