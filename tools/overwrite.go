package tools

import (
	"sync"

	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/voxel/rle"
)

// columnEdit returns the replacement for column, which is at pos.
type columnEdit func(e *executor, pos voxel.ColumnPos, column rle.Column) rle.Column

// newOverwritePass returns the pass that applies edit to each covered column. edit must change only cells within
// heights. The only side effect is the removal of snow that loses its support.
func newOverwritePass(heights Range, edit columnEdit) pass {
	return newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		for pos, w := range chunk.columns() {
			if !w.isActive() {
				continue
			}
			originalColumn := e.accessor.Runs(pos)
			if column := e.mask.revertMaskedCells(pos, edit(e, pos, originalColumn), originalColumn); column != originalColumn {
				e.accessor.SetRuns(pos, removeUnsupportedSnow(e.blocks, column, originalColumn, heights))
				e.setFlag(flagChanged, pos)
			}
		}
	})
}

var columnPool = sync.Pool{New: func() any { return new(voxel.Column) }}

// newCellOverwritePass is like newOverwritePass for a function that modifies the decoded column.
func newCellOverwritePass(heights Range, modifyColumn func(*executor, voxel.ColumnPos, *voxel.Column)) pass {
	return newOverwritePass(heights, func(e *executor, pos voxel.ColumnPos, column rle.Column) rle.Column {
		cells := columnPool.Get().(*voxel.Column)
		defer columnPool.Put(cells)
		column.Unpack(cells)
		modifyColumn(e, pos, cells)
		return column.ReplaceCells(0, cells[:max(cells.TrimmedHeight(), column.TopY()+1)])
	})
}

// removeUnsupportedSnow returns column without the unchanged snow whose cell below differs from that in originalColumn
// and no longer supports it.
func removeUnsupportedSnow(blocks *voxel.Catalogue, column, originalColumn rle.Column, heights Range) rle.Column {
	for run := range column.RunsFrom(heights.Low + 1) {
		for y := run.MinY; run.Cell.ID() == voxel.Snow && y <= min(run.MaxY, heights.High+1); y++ {
			cellBelow := column.Cell(y - 1)
			checker := placement.Checker{Blocks: blocks, Cell: func(voxel.BlockPos) voxel.Cell { return cellBelow }}
			if originalColumn.Cell(y) == run.Cell && cellBelow != originalColumn.Cell(y-1) && !checker.IsSupported(voxel.BlockPos{}, run.Cell) {
				column = column.Fill(y, y, 0)
			}
		}
	}
	return column
}
