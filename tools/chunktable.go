package tools

import (
	"iter"

	"terrace/voxel"
	"terrace/world"
)

// columnFlag is a per-column bit that an operation keeps for the duration of its transaction.
type columnFlag int

const (
	flagInArea columnFlag = iota // the column is under the stroke so far, or in the selection or its blend margin
	// flagChanged marks the columns that the operation wrote. Results use the transaction's statistics instead.
	flagChanged
	flagProtected
	flagClampedHigh
	flagClampedLow
	flagBelowSea     // the column is dry and below sea level, so floodFromSea may flood it
	flagFloodable    // the column has flagBelowSea, and isFloodable was true after its ground had moved
	flagPastePending // the current step pastes into the column
	flagPasted       // a step has pasted into the column, even if no cell changed
	flagRestored     // the column was restored to the generated terrain
	flagHeightSet    // the operation has set the ground height, so a bank must not raise it
	flagHabitat      // the requested kind of plant can grow in the column
	flagNoHabitat    // the column is covered, and the requested kind of plant cannot grow in it
	flagRegrown      // the column has new ground that awaits its vegetation
	flagTreesDiffer  // the column may have other trees than the seed generates
	flagCount
)

// chunkState is an operation's state for one chunk. During a pass, only a task whose margin covers the chunk may
// modify it.
type chunkState struct {
	pos           voxel.ChunkPos
	isVisited     bool
	presence      world.Presence                    // valid if isVisited
	flags         [flagCount]*columnSet             // nil if never set; an operation uses few flags
	heightChanges *[voxel.ChunkColumns]heightChange // nil unless the current step changes ground heights
}

// getMutableColumns returns the set of the columns that have flag.
func (s *chunkState) getMutableColumns(flag columnFlag) *columnSet {
	if s.flags[flag] == nil {
		s.flags[flag] = new(columnSet)
	}
	return s.flags[flag]
}

// getColumns returns a copy of the set of the columns that have flag. s may be nil.
func (s *chunkState) getColumns(flag columnFlag) columnSet {
	if s == nil || s.flags[flag] == nil {
		return columnSet{}
	}
	return *s.flags[flag]
}

// chunkTable maps the position of each chunk that an operation processes to its state.
type chunkTable map[voxel.ChunkPos]*chunkState

func (t chunkTable) addChunks(chunks []chunkWeights) {
	for i := range chunks {
		if t[chunks[i].pos] == nil {
			t[chunks[i].pos] = &chunkState{pos: chunks[i].pos}
		}
	}
}

// addToArea sets flagInArea for the columns of chunks that have a nonzero weight.
func (t chunkTable) addToArea(chunks []chunkWeights) {
	t.addChunks(chunks)
	for i := range chunks {
		t[chunks[i].pos].getMutableColumns(flagInArea).addAll(chunks[i].toColumnSet())
	}
}

// setFlag sets flag for the column at pos, whose chunk must be in e.chunkTable.
func (e *executor) setFlag(flag columnFlag, pos voxel.ColumnPos) {
	e.getChunkState(pos.Chunk()).getMutableColumns(flag).add(pos.Index())
}

// hasFlag reports whether the column at pos, which is in the chunk of s, has flag. s may be nil.
func (s *chunkState) hasFlag(flag columnFlag, pos voxel.ColumnPos) bool {
	return s != nil && s.flags[flag] != nil && s.flags[flag].has(pos.Index())
}

func (t chunkTable) hasFlag(flag columnFlag, pos voxel.ColumnPos) bool {
	return t[pos.Chunk()].hasFlag(flag, pos)
}

// hasFlag is [chunkTable.hasFlag], without a lookup for the chunk of the task.
func (e *executor) hasFlag(flag columnFlag, pos voxel.ColumnPos) bool {
	return e.getChunkState(pos.Chunk()).hasFlag(flag, pos)
}

func (t chunkTable) getFlaggedColumns(flag columnFlag, chunk voxel.ChunkPos) columnSet {
	return t[chunk].getColumns(flag)
}

func (t chunkTable) hasAnyFlag(flag columnFlag) bool {
	for _, state := range t {
		if state.getColumns(flag) != (columnSet{}) {
			return true
		}
	}
	return false
}

func (t chunkTable) selectFlagged(flag columnFlag) Selection {
	sets := map[voxel.ChunkPos]columnSet{}
	for pos, state := range t {
		if columns := state.getColumns(flag); columns != (columnSet{}) {
			sets[pos] = columns
		}
	}
	return newSelection(sets)
}

// countSkipped returns the number of visited chunks with the given presence.
func (t chunkTable) countSkipped(presence world.Presence) (count int) {
	for _, state := range t {
		if state.isVisited && state.presence == presence {
			count++
		}
	}
	return count
}

// getHeightChange returns the pending height change at pos, or the zero value if there is none.
func (e *executor) getHeightChange(pos voxel.ColumnPos) heightChange {
	if state := e.getChunkState(pos.Chunk()); state != nil && state.heightChanges != nil {
		return state.heightChanges[pos.Index()]
	}
	return heightChange{}
}

// iterateHeightChanges yields the active height changes of chunk, which must be in t.
func (t chunkTable) iterateHeightChanges(chunk voxel.ChunkPos) iter.Seq2[voxel.ColumnPos, heightChange] {
	return func(yield func(voxel.ColumnPos, heightChange) bool) {
		changes := t[chunk].heightChanges
		for i := 0; changes != nil && i < len(changes); i++ {
			if changes[i].isActive && !yield(chunk.Column(i), changes[i]) {
				return
			}
		}
	}
}

// clearHeightChanges discards the height changes and the sea flags of chunks, before the next step of a stroke.
func (t chunkTable) clearHeightChanges(chunks []chunkWeights) {
	for i := range chunks {
		state := t[chunks[i].pos]
		state.heightChanges, state.flags[flagBelowSea], state.flags[flagFloodable] = nil, nil, nil
	}
}
