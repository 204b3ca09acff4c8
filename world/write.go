package world

import (
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
)

// SetCell sets the cell at pos, by the rules of [Accessor.SetRuns].
func (a *Accessor) SetCell(pos voxel.BlockPos, cell voxel.Cell) { a.SetCells(pos, []voxel.Cell{cell}) }

// SetCells writes cells upwards from bottomPos, by the rules of [Accessor.SetRuns]. cells is not modified.
func (a *Accessor) SetCells(bottomPos voxel.BlockPos, cells []voxel.Cell) (isChanged bool) {
	pos, chunk := bottomPos.Column(), a.getBoundedChunk(bottomPos.Column().Chunk())
	minY, maxY := max(bottomPos.Y, 0), min(bottomPos.Y+len(cells), a.blocks.Version().Height())-1
	if !chunk.Exists || minY > maxY {
		return false
	}
	oldColumn := a.chunks.Column(chunk.Current, pos)
	return a.storeColumn(chunk, pos, oldColumn, oldColumn.ReplaceCells(minY, cells[minY-bottomPos.Y:maxY+1-bottomPos.Y]), minY)
}

// SetColumn sets the column at pos by the rules of [Accessor.SetRuns], and updates column to what was written.
func (a *Accessor) SetColumn(pos voxel.ColumnPos, column *voxel.Column) {
	clear(column[a.blocks.Version().Height():])
	if runs := rle.Pack(column); a.SetRuns(pos, runs) && a.Runs(pos) != runs {
		a.ReadColumn(pos, column)
	}
}

// SetRuns sets the column at pos, except the cells above the world's height, and reports whether any differed. It
// updates the water and snow bits of each changed cell and of the one below it. A block that the world's version cannot
// load fails the transaction.
func (a *Accessor) SetRuns(pos voxel.ColumnPos, column rle.Column) (isChanged bool) {
	chunk := a.getBoundedChunk(pos.Chunk())
	if height := a.blocks.Version().Height(); column.TopY() >= height {
		column = column.Fill(height, voxel.MaxHeight-1, 0)
	}
	oldColumn := a.chunks.Column(chunk.Current, pos)
	return chunk.Exists && a.storeColumn(chunk, pos, oldColumn, column, oldColumn.FindLowestDifference(column))
}

// storeColumn replaces oldColumn, which is at pos in chunk, with column. They must be equal below minY.
func (a *Accessor) storeColumn(chunk *workset.Chunk, pos voxel.ColumnPos, oldColumn, column rle.Column, minY int) (isChanged bool) {
	if column == oldColumn {
		return false
	}
	a.chunks.MutableColumns(chunk)[pos.Index()] = a.normalizeColumn(pos, oldColumn, column, minY)
	if a.bounds == nil && a.chunks.MutableCount() > workset.MaxMutableChunks {
		a.chunks.Freeze(workset.MaxMutableChunks / 2)
	}
	return true
}

// normalizeColumn calls [normalizer.normalizeColumn], and fails the transaction with its error.
func (a *Accessor) normalizeColumn(pos voxel.ColumnPos, oldColumn, column rle.Column, minY int) rle.Column {
	column, err := a.normalizer.normalizeColumn(pos, oldColumn, column, minY)
	if err != nil {
		a.chunks.Fail(err)
	}
	return column
}

// SetClimate sets the climate of the column at pos.
func (a *Accessor) SetClimate(pos voxel.ColumnPos, climate voxel.Climate) {
	if chunk := a.getBoundedChunk(pos.Chunk()); chunk.Exists && chunk.Current.ClimateAt(pos) != climate {
		a.chunks.MutableClimate(chunk)[pos.Index()] = climate
	}
}

// SetDetail sets the contents or text for the block that is at pos when the transaction commits.
func (a *Accessor) SetDetail(pos voxel.BlockPos, detail voxel.Detail) {
	if a.checkBounds(pos.Column().Chunk()) {
		a.reconciler.SetDetail(pos, detail)
	}
}

// PutChunk creates or replaces the chunk at pos, unless that is damaged. It updates source as [Accessor.SetColumn] does.
func (a *Accessor) PutChunk(pos voxel.ChunkPos, source *voxel.Chunk) {
	chunk := a.getBoundedChunk(pos)
	if chunk.IsDamaged {
		return
	}
	for i := range source.Columns {
		clear(source.Columns[i][a.blocks.Version().Height():])
	}
	state := workset.NewState(source)
	columns := a.chunks.Columns(state)
	for i, oldColumn := range a.chunks.Columns(chunk.Current) {
		if column := a.normalizeColumn(pos.Column(i), oldColumn, columns[i], 0); column != columns[i] {
			columns[i] = column
			column.Unpack(&source.Columns[i])
		}
	}
	a.chunks.Put(chunk, state)
	chunk.IsCreationForced = true
}

// RemoveChunk deletes the chunk at pos, unless it is damaged, so that the game generates it again.
func (a *Accessor) RemoveChunk(pos voxel.ChunkPos) {
	if chunk := a.getBoundedChunk(pos); chunk.Exists {
		a.chunks.Remove(chunk)
	}
}

// MaterializeChunk makes the commit create the generated chunk at pos even if it is unchanged.
func (a *Accessor) MaterializeChunk(pos voxel.ChunkPos) {
	if chunk := a.getBoundedChunk(pos); chunk.Exists && chunk.Before == nil {
		a.chunks.MutableClimate(chunk) // marks it as modified, so that it is published
		chunk.IsCreationForced = true
	}
}
