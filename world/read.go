package world

import (
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
)

// Chunks returns the sorted positions of the world's chunks, including unsaved edits.
func (w *World) Chunks() []voxel.ChunkPos {
	w.mu.RLock()
	defer w.mu.RUnlock()
	return w.overlay.listChunks(w.files.Terrain.Chunks())
}

// Has reports whether the world holds the chunk at pos. A missing chunk is not empty: the game generates it from the seed.
func (w *World) Has(pos voxel.ChunkPos) bool {
	if state, isEdited := w.getEditedChunk(pos); isEdited {
		return state != nil
	}
	return w.files.Terrain.Has(pos)
}

// ReadChunk copies the chunk at pos, including unsaved edits. It returns false if the world
// lacks the chunk, and a [*voxel.DamageError] if the chunk is damaged.
func (w *World) ReadChunk(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error) {
	state, isEdited := w.getEditedChunk(pos)
	if !isEdited {
		return w.files.Terrain.ReadChunk(pos, into)
	}
	if state == nil {
		return false, nil
	}
	err := state.Unpack(into)
	return err == nil, err
}

// ReadColumns is like [World.ReadChunk], and returns the cells as runs, or nil if the world lacks the chunk. The
// caller must not modify them.
func (w *World) ReadColumns(pos voxel.ChunkPos, climate *voxel.ClimateMap) (*rle.Chunk, error) {
	state, isEdited := w.getEditedChunk(pos)
	if !isEdited {
		return w.files.Terrain.ReadColumns(pos, climate)
	}
	if state == nil {
		return nil, nil
	}
	*climate = state.Climate
	return state.Cells.Load()
}

// ReadSurface is like [World.ReadChunk], and returns only what scanner finds at the top of each column.
func (w *World) ReadSurface(pos voxel.ChunkPos, scanner voxel.SurfaceScanner, into *voxel.ChunkSurface) (bool, error) {
	state, isEdited := w.getEditedChunk(pos)
	if !isEdited {
		return w.files.Terrain.ReadSurface(pos, scanner, into)
	}
	if state == nil {
		return false, nil
	}
	columns, err := state.Cells.Load()
	if err != nil {
		return false, err
	}
	for i, column := range columns {
		into.Columns[i] = column.ScanSurface(scanner)
	}
	into.Climate = state.Climate
	return true, nil
}

// ReadClimate is like [World.ReadChunk], and decodes no cells.
func (w *World) ReadClimate(pos voxel.ChunkPos, into *voxel.ClimateMap) (bool, error) {
	state, isEdited := w.getEditedChunk(pos)
	if !isEdited {
		return w.files.Terrain.ReadClimate(pos, into)
	}
	if state != nil {
		*into = state.Climate
	}
	return state != nil, nil
}

// getEditedChunk returns false if the saved chunk is current. A save clears the overlay only after the files are
// replaced, so a read from the files that follows returns the edited chunk.
func (w *World) getEditedChunk(pos voxel.ChunkPos) (*workset.State, bool) {
	w.mu.RLock()
	defer w.mu.RUnlock()
	return w.overlay.getChunk(pos)
}
