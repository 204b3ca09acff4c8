package stats

import (
	"cmp"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
	"terrace/worldgen"
)

// phase selects one of the two states that are compared.
type phase int

const (
	beforeTransaction phase = iota
	afterTransaction
)

// terrainReader reads the terrain before and after a transaction, with the prediction in place of a chunk that the
// world lacks. It caches chunks, so it is valid until the next write.
type terrainReader struct {
	input *Input
	// The caches are indexed by the low bits of the chunk position.
	slots          [16]chunkStates
	predictedFlags [16]predictedFlag
	lastSlot       *chunkStates // the element of slots that getColumn used last, or nil
}

// predictedFlag is a result of isPredicted, if isValid is set.
type predictedFlag struct {
	pos                  voxel.ChunkPos
	isValid, isPredicted bool
}

// chunkStates is one chunk, indexed by phase. Its elements are nil if the chunk is unknown.
type chunkStates struct {
	pos      voxel.ChunkPos
	isLoaded bool
	states   [2]*workset.State
	columns  [2]*rle.Chunk
}

// newComparison returns a comparison that reads from r.
func (r *terrainReader) newComparison() stability.Comparison {
	newChecker := func(p phase) *stability.Checker {
		return &stability.Checker{
			Blocks:  r.input.State.Blocks,
			Column:  func(pos voxel.ColumnPos) (rle.Column, bool) { return r.getColumn(pos, p) },
			Climate: func(pos voxel.ColumnPos) voxel.Climate { return r.getChunk(pos.Chunk()).states[p].ClimateAt(pos) },
		}
	}
	return stability.Comparison{Before: newChecker(beforeTransaction), After: newChecker(afterTransaction)}
}

func (r *terrainReader) getColumn(pos voxel.ColumnPos, p phase) (column rle.Column, isKnown bool) {
	slot := r.lastSlot
	if slot == nil || slot.pos != pos.Chunk() {
		slot = r.getChunk(pos.Chunk())
		r.lastSlot = slot
	}
	if columns := slot.columns[p]; columns != nil {
		return columns[pos.Index()], true
	}
	return "", false
}

func (r *terrainReader) getChunk(pos voxel.ChunkPos) *chunkStates {
	slot := &r.slots[pos.X&3<<2|pos.Z&3]
	if !slot.isLoaded || slot.pos != pos {
		*slot = r.loadChunk(pos)
	}
	return slot
}

func (r *terrainReader) loadChunk(pos voxel.ChunkPos) chunkStates {
	chunk := r.input.Chunks.Get(pos)
	result := chunkStates{pos: pos, isLoaded: true}
	if chunk.IsDamaged {
		return result
	}
	after := chunk.Current
	if after == nil && (chunk.Before == nil || r.input.AreRemovedChunksUnmodified) {
		after = chunk.Initial
	}
	if after == nil {
		after = generateState(r.input.GetGenerator(), pos)
	}
	result.states = [...]*workset.State{beforeTransaction: cmp.Or(chunk.Initial, after), afterTransaction: after}
	for p, state := range result.states {
		if state != nil {
			result.columns[p] = r.input.Chunks.Columns(state)
		}
	}
	return result
}

// isPredicted reports whether the world lacks the chunk at pos and the transaction has not modified it.
func (r *terrainReader) isPredicted(pos voxel.ChunkPos) bool {
	flag := &r.predictedFlags[pos.X&3<<2|pos.Z&3]
	if !flag.isValid || flag.pos != pos {
		chunk := r.input.Chunks.GetIfLoaded(pos)
		*flag = predictedFlag{pos, true, !r.input.HasChunk(pos) && (chunk == nil || chunk.Version == 0)}
	}
	return flag.isPredicted
}

// generateState returns nil if generator is nil.
func generateState(generator *worldgen.Generator, pos voxel.ChunkPos) *workset.State {
	if generator == nil {
		return nil
	}
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	generator.GenerateChunk(pos, chunk)
	return workset.NewState(chunk)
}
