package builds

import (
	"sync"

	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Source returns the columns of a chunk, which are empty if it cannot be read. isStored is false for a predicted
// chunk, which has no builds.
type Source func(voxel.ChunkPos) (columns *rle.Chunk, isStored bool)

// terrainReader reads chunks from source and caches the most recent ones. It is not safe for concurrent use.
type terrainReader struct {
	blocks    *voxel.Catalogue
	source    Source
	summaries *chunkCache[*chunkSummary]
	// reads covers the chunks that were read since the innermost call of trackReads began.
	reads readSet
	// isRecordedAsTerrain reports whether the provenance of a cell is terrain. It may be nil.
	isRecordedAsTerrain func(voxel.BlockPos) bool
	recentChunks        [16]sourceChunk // indexed by the low bits of the chunk position
}

type sourceChunk struct {
	pos      voxel.ChunkPos
	columns  *rle.Chunk
	isStored bool
	summary  *chunkSummary // nil until getSummary
}

func (r *terrainReader) getChunk(pos voxel.ChunkPos) *sourceChunk {
	slot := &r.recentChunks[pos.X&3<<2|pos.Z&3]
	if slot.pos != pos || slot.columns == nil {
		r.loadChunk(pos, slot)
	}
	return slot
}

func (r *terrainReader) loadChunk(pos voxel.ChunkPos, slot *sourceChunk) {
	*slot = sourceChunk{pos: pos}
	slot.columns, slot.isStored = r.source(pos)
	r.reads.add(readSet{pos.Area(), !slot.isStored})
}

func (r *terrainReader) getSummary(pos voxel.ChunkPos) *chunkSummary {
	slot := r.getChunk(pos)
	if slot.summary == nil {
		slot.summary = r.summaries.getEntry(pos).value()
	}
	return slot.summary
}

func (r *terrainReader) getContents(pos voxel.ColumnPos) content {
	return r.getSummary(pos.Chunk()).contents[pos.Index()]
}

// readSet describes the chunks on which a result depends.
type readSet struct {
	area             voxel.Area
	hasUnstoredChunk bool
}

func (s *readSet) add(other readSet) {
	s.area, s.hasUnstoredChunk = s.area.Union(other.area), s.hasUnstoredChunk || other.hasUnstoredChunk
}

// trackReads calls compute, and returns the chunks that it read through r.
func (r *terrainReader) trackReads(compute func()) readSet {
	outerReads := r.reads
	r.reads, r.recentChunks = readSet{}, [len(r.recentChunks)]sourceChunk{}
	compute()
	reads := r.reads
	r.reads.add(outerReads)
	return reads
}

// lazyResult is a classification of one chunk that is computed on first use. It is safe for concurrent use.
type lazyResult[T any] struct {
	once  sync.Once
	value T
	reads readSet
}

// get returns the result of compute, or the zero value if chunk is not stored. It adds the chunks on which the result
// depends to r.reads.
func (l *lazyResult[T]) get(r *terrainReader, chunk voxel.ChunkPos, compute func() T) T {
	l.once.Do(func() {
		l.reads = r.trackReads(func() {
			if r.getChunk(chunk).isStored {
				l.value = compute()
			}
		})
	})
	if r.reads != l.reads {
		r.reads.add(l.reads)
	}
	return l.value
}

func (r *terrainReader) isStored(pos voxel.ColumnPos) bool { return r.getChunk(pos.Chunk()).isStored }

// mayBeBuilt reports whether the cell at pos is stored, and not recorded as terrain.
func (r *terrainReader) mayBeBuilt(pos voxel.BlockPos) bool {
	return r.isStored(pos.Column()) && (r.isRecordedAsTerrain == nil || !r.isRecordedAsTerrain(pos))
}

func (r *terrainReader) getColumn(pos voxel.ColumnPos) rle.Column {
	return r.getChunk(pos.Chunk()).columns[pos.Index()]
}

func (r *terrainReader) getCell(pos voxel.BlockPos) voxel.Cell {
	return r.getColumn(pos.Column()).Cell(pos.Y)
}

func (r *terrainReader) isLog(cell voxel.Cell) bool { return trees.IsLog(r.blocks, cell) }

func (r *terrainReader) isLeaves(cell voxel.Cell) bool {
	return trees.Classify(r.blocks, cell) == trees.Leaves
}

func (r *terrainReader) hasLogAt(pos voxel.BlockPos) bool { return r.isLog(r.getCell(pos)) }

func (r *terrainReader) isCaveOverhang(pos voxel.ColumnPos, p *profile) bool {
	return p.topID == voxel.Grass && p.hasFlag(flagAboveGap) && !IsSoil(r.getCell(pos.At(int(p.floorY))).ID())
}

// isBank reports whether the top of the column at pos is dirt beside water or magma, like the banks that tools
// build.
func (r *terrainReader) isBank(pos voxel.ColumnPos, p *profile) bool {
	for neighbor := range pos.Area().Expand(1).Columns() {
		cell := r.getCell(neighbor.At(int(p.topY)))
		if p.topID == voxel.Dirt && (r.blocks.ContainsWater(cell) || cell.ID() == voxel.Magma) {
			return true
		}
	}
	return false
}
