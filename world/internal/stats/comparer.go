package stats

import (
	"cmp"

	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/workset"
	"terrace/world/project"
	"terrace/worldgen/features"
)

// comparer compares the terrain before and after a transaction, one chunk at a time. It belongs to one goroutine.
type comparer struct {
	*Scan      // receives the results
	collector  *Collector
	chunks     *workset.Set
	blocks     *voxel.Catalogue
	transfer   *reconcile.Transfer
	terrain    *terrainReader
	comparison stability.Comparison // reads from terrain
	// oldState and newState are the states of the selected chunk. For a removed chunk, newState is its prediction.
	oldState, newState *workset.State

	newDetector func() *builds.Detector
	detector    *builds.Detector // nil until first use
}

func newComparer(c *Collector, newDetector func() *builds.Detector) *comparer {
	terrain := &terrainReader{input: &c.Input}
	return &comparer{
		collector: c, chunks: c.Chunks, blocks: c.State.Blocks, transfer: c.Reconciler.Transfer,
		terrain: terrain, comparison: terrain.newComparison(), newDetector: newDetector,
	}
}

func (c *comparer) getDetector() *builds.Detector {
	if c.detector == nil {
		c.detector = c.newDetector()
	}
	return c.detector
}

func (c *comparer) getBlockName(cell voxel.Cell) string { return c.blocks.Block(cell.ID()).Name }

func (c *comparer) selectChunk(pos voxel.ChunkPos) {
	c.oldState, c.newState = c.chunks.Get(pos).Initial, c.terrain.getChunk(pos).states[afterTransaction]
}

func (c *comparer) scanChunk(chunk *workset.Chunk, into *Scan) {
	c.Scan = into
	c.selectChunk(chunk.Pos)
	c.findHazards(chunk.Pos)
	if chunk.Before != nil && chunk.Current != nil && chunk.Before.Cells == chunk.Current.Cells {
		for i := range voxel.ChunkColumns {
			c.countColumn(chunk.Pos.Column(i), false)
		}
		return
	}
	savedColumns, initialColumns, currentColumns := c.chunks.Columns(chunk.Before), c.chunks.Columns(c.oldState), c.chunks.Columns(chunk.Current)
	entryColumns := c.collector.getEntryColumns()
	var isChanged [voxel.ChunkColumns]bool
	for i := range isChanged {
		isChanged[i] = chunk.Current != nil && initialColumns[i] != currentColumns[i]
	}
	for i := range isChanged {
		pos := chunk.Pos.Column(i)
		if entryColumns[pos] {
			c.deferredColumns = append(c.deferredColumns, pos)
		} else {
			c.compareColumn(pos)
		}
		if isChanged[i] || chunk.Before == nil {
			c.recordNewBlocks(pos, savedColumns[i], currentColumns[i])
		}
		if !isChanged[i] {
			continue
		}
		if initialColumns[i].BottomCell().ID() == voxel.Bedrock && currentColumns[i].BottomCell().ID() != voxel.Bedrock {
			c.change.removedBedrockCount++
			c.change.LossColumns = append(c.change.LossColumns, pos)
		}
	}
}

// recordNewBlocks adds the new furniture and entry blocks of a column to Scan.NewBlocks, and subtracts the removed furniture.
func (c *comparer) recordNewBlocks(pos voxel.ColumnPos, oldColumn, newColumn rle.Column) {
	if oldColumn.ContainsAny(project.RecordedBlocks) {
		for run := range oldColumn.Diff(newColumn) {
			if run.Cell.ID() == voxel.Furniture {
				c.addFurniture(run.Cell.DesignIndex(), -run.Len())
			}
		}
	}
	if !newColumn.ContainsAny(project.RecordedBlocks) {
		return
	}
	needsEntry := false
	for run := range newColumn.Diff(oldColumn) {
		needsEntry = needsEntry || project.KindOf(run.Cell.ID()) != project.None
		if run.Cell.ID() == voxel.Furniture {
			c.addFurniture(run.Cell.DesignIndex(), run.Len())
		}
	}
	if needsEntry {
		c.NewBlocks.EntryColumns = append(c.NewBlocks.EntryColumns, pos)
	}
}

// countColumn counts the column at pos and returns its target heights.
// If neither its cells nor its climate changed, it counts nothing and returns an empty range.
func (c *comparer) countColumn(pos voxel.ColumnPos, areCellsChanged bool) (minY, maxY int) {
	isClimateChanged := c.oldState.ClimateAt(pos) != c.newState.ClimateAt(pos)
	if !areCellsChanged && !isClimateChanged {
		return 0, -1
	}
	minY, maxY = 0, voxel.MaxHeight-1
	if c.collector.GetTargetHeights != nil {
		minY, maxY = c.collector.GetTargetHeights(pos)
	}
	if minY <= maxY {
		c.change.ColumnCount++
	} else {
		c.change.OutsideColumns = append(c.change.OutsideColumns, pos)
	}
	if isClimateChanged {
		c.change.ClimateColumnCount++
	}
	return minY, maxY
}

func (c *comparer) compareColumn(pos voxel.ColumnPos) {
	oldColumn, newColumn := c.chunks.Column(c.oldState, pos), c.chunks.Column(c.newState, pos)
	minY, maxY := c.countColumn(pos, oldColumn != newColumn)
	if oldColumn == newColumn {
		return
	}
	previousBuiltCount := c.change.RemovedBuiltCount
	var builtCells cellset.HeightMask
	if oldColumn != "" { // filling a new world needs no detector, and so no prediction
		builtCells = c.getDetector().GetBuiltCells(pos)
	}
	for run, newCell := range oldColumn.Diff(newColumn) {
		c.change.CellCount += run.Len()
		if outsideCount := run.Len() - max(min(run.MaxY, maxY)-max(run.MinY, minY)+1, 0); outsideCount > 0 {
			c.change.OutsideCellCount += outsideCount
			c.change.OutsideBlocks.addCells(c.getBlockName(cmp.Or(newCell, run.Cell)), pos.At(run.MinY), outsideCount)
		}
		if c.blocks.FluidID(run.Cell) != c.blocks.FluidID(newCell) {
			c.countFluids(pos, run, newCell)
		}
		if !builtCells.Empty() && (builtCells.Has(run.MaxY) || c.blocks.Kind(run.Cell) == voxel.KindLog || run.Cell.ID() == voxel.Ice) {
			c.countRemovedBuiltCells(pos, run, newCell)
		} else if features.IsStructureBlock(run.Cell.ID()) && newCell.ID() != run.Cell.ID() && !c.transfer.MovesCell(pos.At(run.MaxY)) {
			c.change.removedStructureBlockCount += run.Len()
		}
	}
	if c.change.RemovedBuiltCount > previousBuiltCount {
		c.change.LossColumns = append(c.change.LossColumns, pos)
	}
	c.countTrees(pos, oldColumn, newColumn)
}

// countRemovedBuiltCells counts the built cells of run that newCell replaced. A moved block or a change of data is no removal.
func (c *comparer) countRemovedBuiltCells(pos voxel.ColumnPos, run rle.Run, newCell voxel.Cell) {
	isSameBlock := c.blocks.ToCanonical(run.Cell).ID() == c.blocks.ToCanonical(newCell).ID()
	if isSameBlock && (!c.blocks.IsCrafted(run.Cell) || c.blocks.IsCrafted(newCell)) {
		return
	}
	for y := run.MinY; y <= run.MaxY; y++ {
		if !c.getDetector().IsBuilt(pos.At(y)) {
			continue
		}
		if _, isMoved := c.collector.Reconciler.MovedEntries[pos.At(y)]; !isMoved && !c.transfer.MovesCell(pos.At(y)) {
			c.change.RemovedBuiltCount++
			c.change.removedBuiltBlocks.addCells(c.getBlockName(run.Cell), pos.At(y), 1)
		}
	}
}

// countFluids adds the cells of run that gained a fluid, and subtracts those from which a move removed it.
func (c *comparer) countFluids(pos voxel.ColumnPos, run rle.Run, newCell voxel.Cell) {
	updateCount := func(count *int, hadFluid, hasFluid bool) {
		switch {
		case hasFluid && !hadFluid:
			*count += run.Len()
		case hadFluid && !hasFluid && c.transfer.MovesCell(pos.At(run.MaxY)):
			*count -= run.Len()
		}
	}
	updateCount(&c.change.AddedWaterCount, c.blocks.ContainsWater(run.Cell), c.blocks.ContainsWater(newCell))
	updateCount(&c.change.AddedMagmaCount, run.Cell.ID() == voxel.Magma, newCell.ID() == voxel.Magma)
}

func (c *comparer) countTrees(pos voxel.ColumnPos, oldColumn, newColumn rle.Column) {
	isVerticalLog := func(cell voxel.Cell) bool { return c.blocks.Kind(cell) == voxel.KindLog && cell.Data()&3 == 0 }
	oldBasePos, newBasePos := pos.At(oldColumn.GroundY(c.blocks)+1), pos.At(newColumn.GroundY(c.blocks)+1)
	// A trunk has two vertical logs; a single one on the ground is the end of a branch.
	hadTrunk := isVerticalLog(oldColumn.Cell(oldBasePos.Y)) && isVerticalLog(oldColumn.Cell(oldBasePos.Y+1))
	hasTrunk := isVerticalLog(newColumn.Cell(newBasePos.Y)) && isVerticalLog(newColumn.Cell(newBasePos.Y+1))
	switch {
	case hasTrunk && !hadTrunk && !isVerticalLog(oldColumn.Cell(newBasePos.Y)) && !c.transfer.IsMove() && c.hasLeavesAbove(newBasePos):
		c.change.AddedTreeCount++
	case hadTrunk && !hasTrunk && !isVerticalLog(newColumn.Cell(oldBasePos.Y)) && !c.getDetector().IsBuilt(oldBasePos) && !c.transfer.MovesCell(oldBasePos):
		c.change.RemovedTreeCount++
	}
}

// hasLeavesAbove reports whether the 3×3 columns around basePos have leaves above basePos.Y after the transaction.
func (c *comparer) hasLeavesAbove(basePos voxel.BlockPos) bool {
	for pos := range voxel.NewArea(basePos.Column(), basePos.Column()).Expand(1).Columns() {
		column, _ := c.terrain.getColumn(pos, afterTransaction)
		for run := range column.RunsBackward() {
			if run.MaxY > basePos.Y && c.blocks.Kind(run.Cell) == voxel.KindLeaves {
				return true
			}
		}
	}
	return false
}
