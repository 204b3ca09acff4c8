package world

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"terrace/analysis/stability"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/spill"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// BulkEditor reads and writes the terrain during one call of the function that is passed to [BulkRepair].
type BulkEditor struct {
	reader  *tileReader
	isDirty map[voxel.ChunkPos]bool
	// replacedEntryBlocks holds the positions at which a block with a project entry was overwritten.
	replacedEntryBlocks []voxel.BlockPos
}

// BulkRepair calls repair with the hazards of each batch of chunks of w, and then writes the batch, with its changes
// and unsaved edits, directly to the files. Like [BulkLoad] it requires a world from [New], measures nothing and keeps
// no undo step. repair must not add a block that needs a project entry.
func BulkRepair(ctx context.Context, w *World, repair func(*BulkEditor, []stability.Hazard), progress Progress) error {
	const tilesPerBatch = 4
	if w.HasPath() {
		return fmt.Errorf("bulk repair requires a new world: path=%q", w.Path())
	}
	chunks := w.Chunks()
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	for tiles := range slices.Chunk(splitIntoTiles(chunks), tilesPerBatch) {
		editor := &BulkEditor{reader: newTileReader(w), isDirty: map[voxel.ChunkPos]bool{}}
		var hazards []stability.Hazard
		for scan, err := range scanTiles(ctx, w, tiles) {
			if err != nil {
				return err
			}
			maps.Copy(editor.reader.chunks, scan.chunks)
			hazards = append(hazards, scan.hazards...)
		}
		repair(editor, hazards)
		if err := editor.removeReplacedEntries(ctx); err != nil {
			return err
		}
		batch := slices.Concat(tiles...)
		for _, pos := range batch {
			if _, isEdited := w.getEditedChunk(pos); isEdited {
				editor.isDirty[pos] = true
			}
		}
		if err := editor.writeDirtyChunks(ctx); err != nil {
			return err
		}
		counter.Add(len(batch))
	}
	return FinishBulkLoad(w)
}

// Has reports whether the world has the column at pos. SetCell, Climate and SetClimate require that.
func (e *BulkEditor) Has(pos voxel.ColumnPos) bool { return e.reader.getChunk(pos.Chunk()) != nil }

// Runs returns the current column at pos. A missing column is empty.
func (e *BulkEditor) Runs(pos voxel.ColumnPos) rle.Column {
	column, _ := e.reader.getColumn(pos)
	return column
}

// Climate returns the current climate at pos.
func (e *BulkEditor) Climate(pos voxel.ColumnPos) voxel.Climate { return e.reader.getClimate(pos) }

// SetClimate sets the climate at pos.
func (e *BulkEditor) SetClimate(pos voxel.ColumnPos, climate voxel.Climate) {
	e.reader.getChunk(pos.Chunk()).climate[pos.Index()] = climate
	e.isDirty[pos.Chunk()] = true
}

// SetCell sets the cell at pos, which must be within the world's height. It updates the water and snow bits of that
// cell and of the one below it.
func (e *BulkEditor) SetCell(pos voxel.BlockPos, cell voxel.Cell) {
	blocks, chunkPos := e.reader.world.Catalogue(), pos.Column().Chunk()
	column := &e.reader.getChunk(chunkPos).columns[pos.Column().Index()]
	if project.KindOf(column.Cell(pos.Y).ID()) != project.None {
		e.replacedEntryBlocks = append(e.replacedEntryBlocks, pos)
	}
	cells := []voxel.Cell{blocks.UpdateSurfaceBits(column.Cell(pos.Y-1), cell), blocks.UpdateSurfaceBits(cell, column.Cell(pos.Y+1))}
	if pos.Y == 0 {
		cells = cells[1:]
	}
	*column = column.ReplaceCells(max(pos.Y-1, 0), cells)
	e.isDirty[chunkPos] = true
}

// removeReplacedEntries removes the entries of e.replacedEntryBlocks from the project, which takes a transaction.
func (e *BulkEditor) removeReplacedEntries(ctx context.Context) error {
	if len(e.replacedEntryBlocks) == 0 {
		return nil
	}
	tx := e.reader.world.Begin("Import")
	defer tx.Rollback()
	for _, pos := range e.replacedEntryBlocks {
		tx.SetCell(pos, e.Runs(pos.Column()).Cell(pos.Y))
	}
	_, err := tx.Commit(ctx, nil)
	return err
}

func (e *BulkEditor) writeDirtyChunks(ctx context.Context) error {
	w := e.reader.world
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	encode := func(pos voxel.ChunkPos) (loadedChunk, error) {
		packed := e.reader.chunks[pos]
		record, err := encodeState(w.Catalogue(), pos, &workset.State{Cells: spill.NewCells(&packed.columns), Climate: packed.climate})
		return loadedChunk{pos: pos, record: record}, err
	}
	writer := newBatchWriter(w, 16<<20)
	for chunk, err := range parallel.MapOrdered(slices.Values(slices.SortedFunc(maps.Keys(e.isDirty), voxel.ChunkPos.Compare)), encode) {
		if err == nil {
			err = writer.add(ctx, chunk.pos, chunk.record)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), writer.flush(ctx))
}
