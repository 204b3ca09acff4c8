package workset

import (
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/spill"
)

// State is one version of a chunk. It is immutable once it is published or in the undo history.
// A nil *State means that the chunk does not exist.
type State struct {
	// Cells is shared between states that differ only in climate.
	Cells   *spill.Cells
	Climate voxel.ClimateMap
}

// NewState returns a run-length encoded copy of chunk.
func NewState(chunk *voxel.Chunk) *State {
	return &State{spill.NewCells(rle.PackChunk(chunk)), chunk.Climate}
}

// Unpack decodes s into chunk. It fails if the cells cannot be read from their spill file.
func (s *State) Unpack(chunk *voxel.Chunk) error {
	columns, err := s.Cells.Load()
	if err != nil {
		return err
	}
	columns.Unpack(chunk)
	chunk.Climate = s.Climate
	return nil
}

// Equal reports whether s and other have the same cells and climate. Either may be nil.
func (s *State) Equal(other *State) bool {
	return s == other || s != nil && other != nil && s.Climate == other.Climate && s.Cells.Equal(other.Cells)
}

// ClimateAt returns the climate of the column at pos, or 0 if s is nil.
func (s *State) ClimateAt(pos voxel.ColumnPos) voxel.Climate {
	if s == nil {
		return 0
	}
	return s.Climate[pos.Index()]
}

// Change is the replacement of one chunk's state.
type Change struct {
	Pos           voxel.ChunkPos
	Before, After *State
}

// ChangeMap holds changes by chunk position. The zero Change has two nil states.
type ChangeMap map[voxel.ChunkPos]Change

// NewChangeMap indexes changes by position.
func NewChangeMap(changes []Change) ChangeMap {
	changeMap := make(ChangeMap, len(changes))
	for _, change := range changes {
		changeMap[change.Pos] = change
	}
	return changeMap
}
