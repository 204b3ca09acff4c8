package world

import (
	"maps"
	"slices"

	"terrace/voxel"
	"terrace/world/internal/workset"
	"terrace/world/storage"
)

// overlay holds the edited chunks, which take precedence over the saved ones.
type overlay struct {
	// currentStates and savedStates hold the current and the on-disk state of each chunk that was edited since the
	// last save.
	currentStates, savedStates map[voxel.ChunkPos]*workset.State
	dirtyChunks                map[voxel.ChunkPos]bool // the chunks whose two states differ
}

func newOverlay() overlay {
	return overlay{
		currentStates: map[voxel.ChunkPos]*workset.State{},
		savedStates:   map[voxel.ChunkPos]*workset.State{},
		dirtyChunks:   map[voxel.ChunkPos]bool{},
	}
}

func (o *overlay) clone() overlay {
	return overlay{maps.Clone(o.currentStates), maps.Clone(o.savedStates), maps.Clone(o.dirtyChunks)}
}

// getChunk returns the current state of an edited chunk, which is nil if the chunk was removed.
func (o *overlay) getChunk(pos voxel.ChunkPos) (state *workset.State, isEdited bool) {
	state, isEdited = o.currentStates[pos]
	return state, isEdited
}

// listChunks returns a sorted copy of savedChunks with the overlay's additions and removals.
func (o *overlay) listChunks(savedChunks []voxel.ChunkPos) []voxel.ChunkPos {
	chunks := slices.Clone(savedChunks)
	if len(o.dirtyChunks) == 0 {
		return chunks
	}
	chunks = slices.AppendSeq(chunks, maps.Keys(o.dirtyChunks))
	slices.SortFunc(chunks, voxel.ChunkPos.Compare)
	return slices.DeleteFunc(slices.Compact(chunks), func(pos voxel.ChunkPos) bool {
		state, isEdited := o.currentStates[pos]
		return isEdited && state == nil
	})
}

// computeDirtyFlags reports, for each change, whether its new state differs from the saved one.
// It may read spill files, so call it without World.mu.
func (o *overlay) computeDirtyFlags(changes []workset.Change) []bool {
	isDirty := make([]bool, len(changes))
	for i, change := range changes {
		savedState, isEdited := o.savedStates[change.Pos]
		if !isEdited {
			savedState = change.Before
		}
		isDirty[i] = !change.After.Equal(savedState)
	}
	return isDirty
}

// applyChanges sets the new states and returns their positions. isDirty is from [overlay.computeDirtyFlags].
func (o *overlay) applyChanges(changes []workset.Change, isDirty []bool) []voxel.ChunkPos {
	positions := make([]voxel.ChunkPos, len(changes))
	for i, change := range changes {
		if _, isEdited := o.currentStates[change.Pos]; !isEdited {
			o.savedStates[change.Pos] = change.Before
		}
		o.currentStates[change.Pos], positions[i] = change.After, change.Pos
		if isDirty[i] {
			o.dirtyChunks[change.Pos] = true
		} else {
			delete(o.dirtyChunks, change.Pos)
		}
	}
	return positions
}

// collectDirtyChunks returns the value for [storage.Edits.Chunks].
func (o *overlay) collectDirtyChunks() map[voxel.ChunkPos]storage.EditedChunk {
	chunks := make(map[voxel.ChunkPos]storage.EditedChunk, len(o.dirtyChunks))
	for pos := range o.dirtyChunks {
		chunks[pos] = nil
		if state := o.currentStates[pos]; state != nil { // a nil *State would make a non-nil interface value
			chunks[pos] = state
		}
	}
	return chunks
}

// getClimateChange implements [storage.Edits.GetClimateChange].
func (o *overlay) getClimateChange(pos voxel.ChunkPos) *voxel.ClimateMap {
	if currentState, savedState := o.currentStates[pos], o.savedStates[pos]; savedState != nil && currentState.Cells.Equal(savedState.Cells) {
		return &currentState.Climate
	}
	return nil
}

// removeChunk discards the states of the chunk at pos, so that the saved chunk is current.
func (o *overlay) removeChunk(pos voxel.ChunkPos) {
	delete(o.currentStates, pos)
	delete(o.savedStates, pos)
	delete(o.dirtyChunks, pos)
}
