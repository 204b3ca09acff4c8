package tools

import (
	"cmp"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
)

// WorldHeightRange returns the range of valid y values in w.
func WorldHeightRange(w *world.World) Range { return Range{0, w.Catalogue().Version().Height() - 1} }

func validateHeights(w *world.World, heights Range) error {
	return cmp.Or(checkRange("the lower height", heights.Low, 0, WorldHeightRange(w).High), checkRange("the upper height", heights.High, heights.Low, WorldHeightRange(w).High))
}

// Fill sets every cell within Heights to Block. With air it clears the cells.
type Fill struct {
	Block          voxel.Mix
	Heights        Range
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (op Fill) Name() string {
	if op.Block.IsAir() {
		return "Clear"
	}
	return "Fill"
}

func (Fill) markUnblendable() {}
func (Fill) markLiteral()     {}

func (op Fill) getTargetHeights(*voxel.Catalogue, voxel.ColumnPos) Range { return op.Heights }

func (op Fill) validate(w *world.World) error {
	return cmp.Or(validateMix(w, op.Block), validateHeights(w, op.Heights))
}

func (op Fill) formatSummary(r Result) message.Text {
	if op.Block.IsAir() {
		return selectSummary(r, message.New("Cleared %s.", formatTargetedBlocks(r)))
	}
	return selectSummary(r, message.New("Filled %s.", formatTargetedBlocks(r)))
}

func (Fill) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.RemovedTreeCount = 0 // Fill removes individual logs, not whole trees
}

func (op Fill) newApplyFunc(*executor) applyFunc { return op.apply }

func (op Fill) apply(e *executor, chunks []chunkWeights) {
	e.runPasses(chunks, newOverwritePass(op.Heights, func(e *executor, pos voxel.ColumnPos, column rle.Column) rle.Column {
		if e.hasFlag(flagChanged, pos) {
			return column
		}
		filledColumn := column.Fill(op.Heights.Low, op.Heights.High, op.Block[0].Cell)
		if op.Block.Len() > 1 {
			filledColumn = mapCells(column, op.Heights, func(y int, _ voxel.Cell) voxel.Cell { return op.Block.CellAt(pos.At(y)) })
		}
		if filledColumn == column || e.protectIfBuilt(pos, op.Heights.Low, op.TerrainOptions) {
			return column
		}
		return filledColumn
	}))
}

// Replace changes the cells within Heights that match From to To. It targets one block type, so it does not
// protect builds.
type Replace struct {
	// From matches all data values of its block if its own data is 0 or it is a torch. If From is painted, it
	// matches that block with the same paint. Otherwise the match is exact.
	From    voxel.Cell
	To      voxel.Mix
	Heights Range
}

// Name implements [Operation].
func (Replace) Name() string     { return "Replace" }
func (Replace) markUnblendable() {}
func (Replace) markLiteral()     {}

func (op Replace) getTargetHeights(*voxel.Catalogue, voxel.ColumnPos) Range { return op.Heights }

func (op Replace) validate(w *world.World) error {
	return cmp.Or(validateMix(w, op.To), validateHeights(w, op.Heights))
}

func (Replace) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Replaced %s.", formatTargetedBlocks(r)))
}

func (Replace) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.RemovedTreeCount = 0 // Replace removes individual logs, not whole trees
}

func (op Replace) matchesCell(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	if cell.ID() != op.From.ID() || op.From.Data() == 0 || op.From.ID() == voxel.Torch {
		return cell.ID() == op.From.ID()
	}
	if expectedPaintIndex, isPainted := blocks.PaintIndex(op.From); isPainted {
		paintIndex, isPainted := blocks.PaintIndex(cell)
		return isPainted && paintIndex == expectedPaintIndex
	}
	return cell == op.From
}

func (op Replace) newApplyFunc(*executor) applyFunc { return op.apply }

// shapeBits has the data bits that encode orientation or shape, which a replacement of the same kind keeps.
var shapeBits = map[voxel.Kind]uint32{
	voxel.KindStairs: 31, voxel.KindSlab: 1, voxel.KindLog: 3, voxel.KindFence: 15, voxel.KindGate: 15,
	voxel.KindDoor: 15, voxel.KindTrapdoor: 15, voxel.KindLadder: 3,
}

func (op Replace) apply(e *executor, chunks []chunkWeights) {
	fromKind := e.blocks.Kind(op.From)
	keptBits := shapeBits[fromKind]
	replaceCell := func(pos voxel.BlockPos, cell voxel.Cell) voxel.Cell {
		if !op.matchesCell(e.blocks, cell) {
			return cell
		}
		if fromKind == voxel.KindDoor {
			pos.Y = 0 // both halves get the same block
		}
		newCell := op.To.CellAt(pos)
		if e.blocks.Kind(newCell) != fromKind {
			return newCell
		}
		return newCell.WithData(newCell.Data()&^keptBits | cell.Data()&keptBits)
	}
	filter := rle.NewFilter(func(cell voxel.Cell) bool { return cell.ID() == op.From.ID() })
	isMix := op.To.Len() > 1
	e.runPasses(chunks, newOverwritePass(op.Heights, func(_ *executor, pos voxel.ColumnPos, column rle.Column) rle.Column {
		switch {
		case op.From.ID() != voxel.Air && !column.ContainsAny(filter): // a column does not store the air above it
			return column
		case isMix:
			return mapCells(column, op.Heights, func(y int, cell voxel.Cell) voxel.Cell { return replaceCell(pos.At(y), cell) })
		}
		return column.Map(op.Heights.Low, op.Heights.High, func(cell voxel.Cell) voxel.Cell { return replaceCell(voxel.BlockPos{}, cell) })
	}))
}

// mapCells is like [rle.Column.Map] for a function that depends on y.
func mapCells(column rle.Column, heights Range, mapCell func(y int, cell voxel.Cell) voxel.Cell) rle.Column {
	var cells voxel.Column
	column.Unpack(&cells)
	for y := heights.Low; y <= heights.High; y++ {
		cells[y] = mapCell(y, cells[y])
	}
	return column.ReplaceCells(heights.Low, cells[heights.Low:heights.High+1])
}
