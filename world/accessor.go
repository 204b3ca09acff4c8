package world

import (
	"terrace/analysis/builds"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
)

// Presence indicates whether a chunk can be edited.
type Presence uint8

const (
	// Present chunks can be read and modified.
	Present Presence = iota
	// Unsaved chunks are not in the world. They read as air and ignore writes.
	// After [Transaction.EnableChunkGeneration] they are Present.
	Unsaved
	// Damaged chunks cannot be decoded. They read as air and ignore writes.
	Damaged
)

// Accessor reads and writes the terrain of a transaction for one goroutine, and enforces the game's rules on each write.
// Presence, Builds and the Original methods accept any position. In [Transaction.RunParallel], any other access
// outside the accessor's bounds fails the transaction.
type Accessor struct {
	*transactionState
	bounds    *chunkBounds       // nil for no limit
	lastChunk *workset.Chunk     // the last result of getBoundedChunk, or nil; it is within bounds
	cache     [64]*workset.Chunk // indexed by the low bits of the position
	detector  *builds.Detector   // nil until first use
}

// getChunk returns the chunk at pos without checking a.bounds, so the caller may use only its immutable states.
func (a *Accessor) getChunk(pos voxel.ChunkPos) *workset.Chunk {
	slot := &a.cache[pos.X&7<<3|pos.Z&7]
	if *slot == nil || (*slot).Pos != pos {
		*slot = a.chunks.Get(pos)
	}
	return *slot
}

// setBounds limits a to bounds, or removes the limit if that is nil.
func (a *Accessor) setBounds(bounds *chunkBounds) { a.bounds, a.lastChunk = bounds, nil }

// getBoundedChunk returns a damaged placeholder if pos is out of bounds.
func (a *Accessor) getBoundedChunk(pos voxel.ChunkPos) *workset.Chunk {
	if a.lastChunk != nil && a.lastChunk.Pos == pos {
		return a.lastChunk
	}
	if !a.checkBounds(pos) {
		return &workset.Chunk{Pos: pos, IsDamaged: true}
	}
	a.lastChunk = a.getChunk(pos)
	return a.lastChunk
}

// checkBounds fails the transaction if pos is out of bounds.
func (a *Accessor) checkBounds(pos voxel.ChunkPos) bool {
	isInBounds := a.bounds.contains(pos)
	if !isInBounds {
		a.chunks.Fail(newOutOfBoundsError(a.name, pos, a.bounds))
	}
	return isInBounds
}

// Presence reports whether the chunk at pos can be edited.
func (a *Accessor) Presence(pos voxel.ChunkPos) Presence {
	switch chunk := a.getChunk(pos); {
	case chunk.IsDamaged:
		return Damaged
	case !chunk.Exists:
		return Unsaved
	}
	return Present
}

// Runs returns the current column at pos, without copying it.
func (a *Accessor) Runs(pos voxel.ColumnPos) rle.Column {
	return a.chunks.Column(a.getBoundedChunk(pos.Chunk()).Current, pos)
}

// ReadColumn copies the current column at pos.
func (a *Accessor) ReadColumn(pos voxel.ColumnPos, into *voxel.Column) { a.Runs(pos).Unpack(into) }

// Cell returns the current cell at pos. Cells above and below the world are air.
func (a *Accessor) Cell(pos voxel.BlockPos) voxel.Cell { return a.Runs(pos.Column()).Cell(pos.Y) }

// GroundY returns the y of the highest ground cell in the current column at pos, or -1.
func (a *Accessor) GroundY(pos voxel.ColumnPos) int { return a.Runs(pos).GroundY(a.blocks) }

// Climate returns the current climate at pos.
func (a *Accessor) Climate(pos voxel.ColumnPos) voxel.Climate {
	return a.getBoundedChunk(pos.Chunk()).Current.ClimateAt(pos)
}

// OriginalRuns is like [Accessor.Runs] for the state at the last [Transaction.Checkpoint], or else at [World.Begin].
func (a *Accessor) OriginalRuns(pos voxel.ColumnPos) rle.Column {
	return a.chunks.Column(a.getChunk(pos.Chunk()).Checkpoint, pos)
}

// OriginalCell is like [Accessor.Cell] for the state of [Accessor.OriginalRuns].
func (a *Accessor) OriginalCell(pos voxel.BlockPos) voxel.Cell {
	return a.OriginalRuns(pos.Column()).Cell(pos.Y)
}

// OriginalGroundY is like [Accessor.GroundY] for the state of [Accessor.OriginalRuns].
func (a *Accessor) OriginalGroundY(pos voxel.ColumnPos) int {
	return a.OriginalRuns(pos).GroundY(a.blocks)
}

// OriginalClimate is like [Accessor.Climate] for the state of [Accessor.OriginalRuns].
func (a *Accessor) OriginalClimate(pos voxel.ColumnPos) voxel.Climate {
	return a.getChunk(pos.Chunk()).Checkpoint.ClimateAt(pos)
}

// Builds returns the build detector for the terrain at [World.Begin].
func (a *Accessor) Builds() *builds.Detector {
	if a.detector == nil {
		a.detector = a.collector.NewDetector()
	}
	return a.detector
}

// PrecomputeStats computes the chunk's part of the [ChangeStats], and its provenance, while it is in memory. It is an optimization for when
// the chunk and its 8 neighbors, which must be in bounds, are unlikely to change again.
// The results of the [Transaction.SetTargetHeights] function for the chunk must not change afterwards.
func (a *Accessor) PrecomputeStats(pos voxel.ChunkPos) {
	if a.checkBounds(voxel.ChunkPos{X: pos.X - 1, Z: pos.Z - 1}) && a.checkBounds(voxel.ChunkPos{X: pos.X + 1, Z: pos.Z + 1}) {
		a.collector.Precompute(a.getChunk(pos), a.Builds)
		if a.precomputeRecord != nil {
			a.precomputeRecord(a, a.getChunk(pos))
		}
	}
}
