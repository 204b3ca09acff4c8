package world

import (
	"errors"
	"slices"
	"sync"

	"terrace/analysis/provenance"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/project"
	"terrace/world/storage"
)

// World is an open world. The caller must close it.
type World struct {
	files *storage.Files
	spill *spillManager

	// writeMu is held throughout a transaction, undo, save or repair.
	// Its holder may read the fields below without mu.
	writeMu sync.Mutex
	// indexes requires writeMu.
	indexes indexCache

	// mu is held only briefly, so a UI thread may call the methods that need no other lock.
	mu          sync.RWMutex
	overlay     overlay
	project     *project.Document
	history     history
	provenance  *provenance.Store // nil until loadProvenance
	onChange    func([]voxel.ChunkPos)
	changeCount int
}

// Close discards unsaved edits and releases the world's files. An autosave is kept unless [Autosave.Discard] was
// called.
func (w *World) Close() error {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	return errors.Join(w.files.Close(), w.spill.close())
}

// Path returns the world's directory or archive.
func (w *World) Path() string { return w.files.Path() }

// HasPath reports whether [World.Path] is permanent. It is false after [New] until [World.SaveAs].
func (w *World) HasPath() bool { return w.files.HasPath() }

// ReadOnlyReason returns the reason why [World.Save] would fail with [storage.ErrReadOnly]. It is empty for a
// writable world.
func (w *World) ReadOnlyReason() message.Text { return w.files.ReadOnlyReason() }

// Notices returns the messages for the user from opening the world.
func (w *World) Notices() []message.Text { return w.files.Notices() }

// Catalogue returns the blocks of the world's version and mods.
func (w *World) Catalogue() *voxel.Catalogue { return w.files.Catalogue() }

// GameState returns the current project, including unsaved edits.
func (w *World) GameState() *gamestate.Snapshot {
	w.mu.RLock()
	defer w.mu.RUnlock()
	state := w.files.GameState()
	state.Document = w.project
	return state
}

// Info returns [gamestate.Snapshot.Info] of the current project.
func (w *World) Info() gamestate.Info { return w.GameState().Info() }

// Palette returns [gamestate.Snapshot.Palette] of the current project.
func (w *World) Palette() voxel.Palette { return w.GameState().Palette() }

// Entities returns the players, creatures, boats and dropped items of the current project.
func (w *World) Entities() []voxel.Entity { return w.GameState().Document.ListEntities() }

// Details returns [gamestate.Snapshot.Details] of the current project.
func (w *World) Details() map[voxel.BlockPos]voxel.Detail { return w.GameState().Details() }

// Designs returns the furniture designs of the current project, by index.
func (w *World) Designs() map[int]voxel.Design { return w.GameState().Document.Designs() }

// IsModified reports whether the world has unsaved edits.
func (w *World) IsModified() bool {
	w.mu.RLock()
	defer w.mu.RUnlock()
	return len(w.overlay.dirtyChunks) > 0 || w.project != w.files.Project() || w.provenance != nil && w.provenance.HasUnsavedUserLabels()
}

// OnChange sets the function that receives the chunks that a transaction, undo or repair has changed.
// It is called on the goroutine that made the change.
func (w *World) OnChange(listener func([]voxel.ChunkPos)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.onChange = listener
}

// ChangeCount increases with each transaction, undo, redo and repair. Data read from w is current while it is unchanged.
func (w *World) ChangeCount() int {
	w.mu.RLock()
	defer w.mu.RUnlock()
	return w.changeCount
}

func (w *World) notifyChange(chunks []voxel.ChunkPos) {
	w.mu.Lock()
	w.changeCount++
	listener := w.onChange
	w.mu.Unlock()
	if listener != nil && len(chunks) > 0 {
		listener(chunks)
	}
}

// ReadTexturePack returns the name and contents of the texture pack that w uses. The name is empty
// for the game's default textures. It returns the name with an error if the pack is not among w's files.
func ReadTexturePack(w *World) (name string, data []byte, err error) {
	const maxSize = 128 << 20 // bytes
	if name = w.GameState().TexturePackName(); name != "" {
		data, err = w.files.ReadEmbeddedFile(name, maxSize)
	}
	return name, data, err
}

// EstimateSizeReduction returns the bytes by which w's directory or archive shrinks if chunks are deleted and w is saved.
func EstimateSizeReduction(w *World, chunks []voxel.ChunkPos) (int64, error) {
	isDeleted := map[voxel.ChunkPos]bool{}
	for _, pos := range chunks {
		isDeleted[pos] = true
	}
	return w.files.EstimateSizeReduction(chunks, slices.DeleteFunc(w.Chunks(), func(pos voxel.ChunkPos) bool { return isDeleted[pos] }))
}
