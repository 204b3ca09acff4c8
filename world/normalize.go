package world

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// normalizer applies the game's rules to written cells. It is immutable.
type normalizer struct {
	blocks *voxel.Catalogue
	// affectedIDs has the blocks that a rule can change or reject even if they have no data.
	affectedIDs *rle.Filter
}

func newNormalizer(blocks *voxel.Catalogue) normalizer {
	return normalizer{blocks, rle.NewFilter(func(cell voxel.Cell) bool {
		return !blocks.CanLoad(cell) || cell.ID() == voxel.Sapling || blocks.UpdateSurfaceBits(cell, voxel.Snow.Cell()) != cell
	})}
}

// normalizeColumn returns column, which replaces oldColumn at pos and equals it below minY, with new water and snow bits
// in each changed cell and in the one below it. It fails for a new block that the version cannot load.
func (n normalizer) normalizeColumn(pos voxel.ColumnPos, oldColumn, column rle.Column, minY int) (rle.Column, error) {
	result, cellAbove := column, voxel.Cell(0)
	for run := range column.RunsBackward() {
		if run.MaxY < minY-1 {
			break
		}
		if run.Cell.Data() != 0 || n.affectedIDs.Has(run.Cell) {
			if cell := n.convertSapling(run.Cell); !n.blocks.CanLoad(cell) && !oldColumn.Contains(cell) {
				return oldColumn, newUnknownBlockError(n.blocks, cell, pos.At(run.MaxY))
			}
			result = n.normalizeRun(oldColumn, result, run, cellAbove)
		}
		cellAbove = run.Cell
	}
	return result, nil
}

// normalizeRun implements normalizeColumn for run, which lies under cellAbove in column.
func (n normalizer) normalizeRun(oldColumn, column rle.Column, run rle.Run, cellAbove voxel.Cell) rle.Column {
	if n.convertSapling(run.Cell) == run.Cell && (run.Len() == 1 || n.blocks.UpdateSurfaceBits(run.Cell, run.Cell) == run.Cell) {
		if n.blocks.UpdateSurfaceBits(run.Cell, cellAbove) == run.Cell {
			return column
		}
		run.MinY = run.MaxY
	}
	var cells voxel.Column
	isAboveChanged := oldColumn.Cell(run.MaxY+1) != cellAbove
	for y := run.MaxY; y >= run.MinY; y-- {
		isChanged := oldColumn.Cell(y) != run.Cell
		cells[y] = run.Cell
		if isChanged {
			cells[y] = n.convertSapling(run.Cell)
		}
		if isChanged || isAboveChanged {
			cells[y] = n.blocks.UpdateSurfaceBits(cells[y], cellAbove)
		}
		cellAbove, isAboveChanged = run.Cell, isChanged
	}
	return column.ReplaceCells(run.MinY, cells[run.MinY:run.MaxY+1])
}

// convertSapling limits a sapling to the tree types of the version, because its project entry names the type.
func (n normalizer) convertSapling(cell voxel.Cell) voxel.Cell {
	if cell.ID() == voxel.Sapling {
		return n.blocks.FromCanonical(cell)
	}
	return cell
}

func newUnknownBlockError(blocks *voxel.Catalogue, cell voxel.Cell, pos voxel.BlockPos) error {
	return message.Errorf("block %d with data %d, at %v, does not exist in version %v of the game", cell.ID(), cell.Data(), pos, blocks.Version())
}
