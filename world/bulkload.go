package world

import (
	"cmp"
	"context"
	"fmt"
	"maps"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/spill"
	"terrace/world/internal/workset"
	"terrace/world/project"
	"terrace/world/storage"
)

// ChunkFiller writes the chunk at a position. It returns false to omit the chunk. It must be safe for concurrent use.
type ChunkFiller func(voxel.ChunkPos, *voxel.Chunk) (bool, error)

// The limits on the memory of a bulk load.
const (
	// bulkMemoryBudget replaces memoryBudget until [FinishBulkLoad].
	bulkMemoryBudget = 12 << 20
	// maxUnwrittenChunkCount limits the chunks that wait in spill files, at about 500 bytes of memory each. Any
	// others are written at once, so [BulkRepair] has to decode them.
	maxUnwrittenChunkCount = 1 << 14
)

// loadedChunk is one chunk of a bulk load.
type loadedChunk struct {
	pos voxel.ChunkPos
	// Either state or record is set, or neither if the chunk is omitted.
	state       *workset.State
	record      []byte
	entryBlocks map[voxel.BlockPos]voxel.Cell
}

// BulkLoad adds chunks to w, which must be from [New] and unmodified. Unlike a transaction it measures nothing and
// keeps no undo step, so its memory use is bounded. The chunks stay unsaved until [BulkRepair] or [FinishBulkLoad],
// so that one that is changed in between is encoded only once.
//
// It omits the blocks that need a project entry, such as chests and furniture, and returns them for the caller to set in a transaction.
func BulkLoad(ctx context.Context, w *World, chunks []voxel.ChunkPos, fill ChunkFiller, progress Progress) (entryBlocks map[voxel.BlockPos]voxel.Cell, err error) {
	return loadChunks(ctx, w, chunks, fill, progress, maxUnwrittenChunkCount)
}

// loadChunks is [BulkLoad], and writes the chunks after the first unwrittenCount to the files.
func loadChunks(ctx context.Context, w *World, chunks []voxel.ChunkPos, fill ChunkFiller, progress Progress, unwrittenCount int) (map[voxel.BlockPos]voxel.Cell, error) {
	if w.HasPath() || w.IsModified() {
		return nil, fmt.Errorf("bulk load requires a new, unmodified world: hasPath=%t, modified=%t", w.HasPath(), w.IsModified())
	}
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	w.spill.SetBudget(bulkMemoryBudget)
	// Each batch reopens all files, so the batch size scales with the world.
	writer := newBatchWriter(w, (4<<20)*(1+len(chunks)/50_000))
	entryBlocks, rules := map[voxel.BlockPos]voxel.Cell{}, newNormalizer(w.Catalogue())
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	load := func(index int) (loadedChunk, error) {
		chunk, err := fillChunk(rules, chunks[index], fill)
		switch {
		case chunk.state == nil:
		case index < unwrittenCount:
			w.spill.MakeEvictable(chunk.state.Cells)
		default:
			chunk.record, err = encodeState(w.Catalogue(), chunk.pos, chunk.state)
			chunk.state = nil
		}
		return chunk, err
	}
	indices := func(yield func(int) bool) {
		for index := range chunks {
			if !yield(index) {
				return
			}
		}
	}
	for chunk, err := range parallel.MapOrdered(indices, load) {
		maps.Copy(entryBlocks, chunk.entryBlocks)
		if chunk.state != nil {
			w.mu.Lock()
			w.overlay.applyChanges([]workset.Change{{Pos: chunk.pos, After: chunk.state}}, []bool{true})
			w.mu.Unlock()
		} else if chunk.record != nil {
			err = writer.add(ctx, chunk.pos, chunk.record)
		}
		if writeErr := w.spill.TakeWriteError(); writeErr != nil {
			err = wrapBulkLoadError(writeErr)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		counter.Add(1)
	}
	return entryBlocks, writer.flush(ctx)
}

// FinishBulkLoad makes the current state the initial state of w, which must be from [New].
// It clears the history, and w no longer counts as modified.
func FinishBulkLoad(w *World) error {
	if w.HasPath() {
		return fmt.Errorf("bulk load requires a new world: path=%q", w.Path())
	}
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	if err := w.files.SaveInitialEdits(w.collectEdits()); err != nil {
		return wrapBulkLoadError(err)
	}
	w.resetToSaved()
	w.spill.SetBudget(memoryBudget)
	return nil
}

func wrapBulkLoadError(err error) error {
	return message.Errorf("cannot make the world (free some space, or set TERRACE_HOME to a folder with room): %w", err)
}

// batchWriter buffers records until they total maxBytes, and then writes them to the files of a world from [New].
// A written record replaces the unsaved state of its chunk.
type batchWriter struct {
	world               *World
	records             map[voxel.ChunkPos][]byte
	byteCount, maxBytes int
}

func newBatchWriter(w *World, maxBytes int) *batchWriter {
	return &batchWriter{world: w, maxBytes: maxBytes, records: map[voxel.ChunkPos][]byte{}}
}

func (b *batchWriter) add(ctx context.Context, pos voxel.ChunkPos, record []byte) error {
	b.records[pos] = record
	b.byteCount += len(record)
	if b.byteCount < b.maxBytes {
		return nil
	}
	return b.flush(ctx)
}

func (b *batchWriter) flush(ctx context.Context) error {
	if len(b.records) == 0 {
		return nil
	}
	w := b.world
	if err := w.files.WriteInitialRecords(ctx, b.records); err != nil {
		return cmp.Or(ctx.Err(), wrapBulkLoadError(err))
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for pos := range b.records {
		if state, _ := w.overlay.getChunk(pos); state != nil {
			w.spill.Release(state.Cells)
		}
		w.overlay.removeChunk(pos)
	}
	clear(b.records)
	b.byteCount = 0
	return nil
}

func encodeState(blocks *voxel.Catalogue, pos voxel.ChunkPos, state *workset.State) ([]byte, error) {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	if err := state.Unpack(chunk); err != nil {
		return nil, err
	}
	return storage.EncodeChunk(blocks, pos, chunk, nil)
}

func fillChunk(rules normalizer, pos voxel.ChunkPos, fill ChunkFiller) (loadedChunk, error) {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	if isFilled, err := fill(pos, chunk); !isFilled || err != nil {
		return loadedChunk{}, err
	}
	for i := range chunk.Columns {
		clear(chunk.Columns[i][rules.blocks.Version().Height():])
	}
	columns, entryBlocks := rle.PackChunk(chunk), map[voxel.BlockPos]voxel.Cell{}
	for i := range columns {
		var err error
		if columns[i], err = rules.normalizeColumn(pos.Column(i), "", extractEntryBlocks(pos.Column(i), columns[i], entryBlocks), 0); err != nil {
			return loadedChunk{}, err
		}
	}
	return loadedChunk{pos: pos, state: &workset.State{Cells: spill.NewCells(columns), Climate: chunk.Climate}, entryBlocks: entryBlocks}, nil
}

// extractEntryBlocks returns column, which is at pos, without the blocks that need a project entry. It adds those to
// entryBlocks.
func extractEntryBlocks(pos voxel.ColumnPos, column rle.Column, entryBlocks map[voxel.BlockPos]voxel.Cell) rle.Column {
	for run := range column.Runs() {
		if project.RecordedBlocks.Has(run.Cell) {
			for y := run.MinY; y <= run.MaxY; y++ {
				entryBlocks[pos.At(y)] = run.Cell
			}
			column = column.Fill(run.MinY, run.MaxY, 0)
		}
	}
	return column
}
