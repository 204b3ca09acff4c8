package chunksdat

import (
	"errors"
	"io"
	"iter"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
)

// ErrFull is returned if the chunk count would exceed the limit of the file format.
var ErrFull = errors.New("the world has no room for more chunks")

// Target is the file to which a plan is applied. *os.File implements it.
type Target interface {
	io.ReaderAt
	io.WriterAt
	Truncate(size int64) error
	Sync() error
}

// WritePlan is a sequence of writes, ordered so that the game can load the file after each one. It remains valid
// after the File is closed, until the contents of the file change.
type WritePlan struct {
	layout           Layout
	oldSize, newSize int64
	// phases are separated by a sync. The writes of one phase may reach the disk in any order.
	phases [][]fileWrite
}

// fileWrite stores data at offset: literalData if it is not nil, otherwise the record at sourceOffset if that is
// not 0, otherwise the record of the chunk at chunkPos.
type fileWrite struct {
	offset         int64
	literalData    []byte
	sourceOffset   int64
	chunkPos       voxel.ChunkPos
	replacesRecord bool
}

// PlanWrites returns a plan that adds or overwrites writtenChunks and deletes removedChunks. No position may occur
// twice in the two lists. Capacity and corruption errors are returned here, before any write.
func (f *File) PlanWrites(writtenChunks, removedChunks []voxel.ChunkPos) (*WritePlan, error) {
	fileSize := int64(len(f.data))
	p := &WritePlan{layout: f.layout, oldSize: fileSize, newSize: fileSize}
	var addedChunks []voxel.ChunkPos
	var overwrites []fileWrite
	for _, pos := range writtenChunks {
		offset, isListed := f.offsets[pos]
		if !isListed || !f.layout.isRecordInBounds(fileSize, offset) {
			addedChunks = append(addedChunks, pos)
			continue
		}
		overwrites = append(overwrites, fileWrite{offset: offset, chunkPos: pos, replacesRecord: true})
	}
	isRemoved := map[voxel.ChunkPos]bool{}
	for _, pos := range removedChunks {
		if _, isListed := f.offsets[pos]; isListed {
			isRemoved[pos] = true
		}
	}
	p.phases = append(p.phases, overwrites)
	hasOverlap := slices.ContainsFunc(f.corruptions, func(corruption voxel.FileCorruption) bool { return corruption.Kind == voxel.CorruptionOverlap })
	if len(addedChunks)+len(removedChunks) == 0 && !hasOverlap {
		return p, nil
	}
	if len(f.corruptions) > 0 {
		return nil, message.Errorf("%s: %s: %w", f.layout.fileName, f.corruptions[0].Detail, voxel.ErrNeedsRepair)
	}
	keptCount := len(f.entries) - len(isRemoved)
	if err := f.layout.checkCapacity(keptCount + len(addedChunks)); err != nil {
		return nil, err
	}
	p.planRemovals(slices.Clone(f.entries), isRemoved)
	p.planAdditions(keptCount, addedChunks)
	p.newSize = f.layout.recordOffset(keptCount + len(addedChunks))
	return p, nil
}

func (l Layout) checkCapacity(chunkCount int) error {
	if chunkCount > l.maxChunkCount() {
		return message.Errorf("%w: %s holds %d at most and this would make %d; edit less new land, or reset chunks that you do not need",
			ErrFull, l.fileName, l.maxChunkCount(), chunkCount)
	}
	return nil
}

func (p *WritePlan) newEntryWrite(slot int, e directoryEntry) fileWrite {
	return fileWrite{offset: int64(slot) * entrySize, literalData: p.layout.encodeEntry(e)}
}

// planRemovals compacts the directory and then the records, because the game derives the index of its next record
// from the entry count.
func (p *WritePlan) planRemovals(entries []directoryEntry, isRemoved map[voxel.ChunkPos]bool) {
	if len(isRemoved) == 0 {
		return
	}
	keptCount := len(entries) - len(isRemoved)
	endOffset := p.layout.recordOffset(keptCount)
	var freeOffsets []int64
	for _, e := range entries {
		if isRemoved[e.pos] && e.offset < endOffset {
			freeOffsets = append(freeOffsets, e.offset)
		}
	}
	var entryMoves, recordCopies, entryUpdates []fileWrite
	lastSlot := len(entries)
	for slot := range entries[:keptCount] {
		if !isRemoved[entries[slot].pos] {
			continue
		}
		for lastSlot--; isRemoved[entries[lastSlot].pos]; {
			lastSlot--
		}
		entries[slot] = entries[lastSlot]
		entryMoves = append(entryMoves, p.newEntryWrite(slot, entries[slot]))
	}
	clearTailWrite := fileWrite{offset: int64(keptCount) * entrySize, literalData: slices.Repeat(p.layout.encodeUnusedEntry(), len(isRemoved))}
	for slot, e := range entries[:keptCount] {
		if e.offset >= endOffset {
			recordCopies = append(recordCopies, fileWrite{offset: freeOffsets[0], sourceOffset: e.offset})
			entryUpdates = append(entryUpdates, p.newEntryWrite(slot, directoryEntry{e.pos, freeOffsets[0]}))
			freeOffsets = freeOffsets[1:]
		}
	}
	p.phases = append(p.phases, entryMoves, []fileWrite{clearTailWrite}, recordCopies, entryUpdates)
}

// planAdditions appends records from firstIndex. They are synced before the entries that point to them.
func (p *WritePlan) planAdditions(firstIndex int, addedChunks []voxel.ChunkPos) {
	if len(addedChunks) == 0 {
		return
	}
	var recordWrites []fileWrite
	entriesWrite := fileWrite{offset: int64(firstIndex) * entrySize}
	for i, pos := range addedChunks {
		offset := p.layout.recordOffset(firstIndex + i)
		recordWrites = append(recordWrites, fileWrite{offset: offset, chunkPos: pos})
		entriesWrite.literalData = append(entriesWrite.literalData, p.layout.encodeEntry(directoryEntry{pos, offset})...)
	}
	if firstIndex+len(addedChunks) == maxEntries { // the directory is full, so only the sentinel entry terminates the game's scan
		entriesWrite.literalData = append(entriesWrite.literalData, p.layout.encodeUnusedEntry()...)
	}
	p.phases = append(p.phases, recordWrites, []fileWrite{entriesWrite})
}

// Size returns the file size after the plan is applied, in bytes.
func (p *WritePlan) Size() int64 { return p.newSize }

// OverwrittenRanges yields the offset and length of each range of the current file that the plan overwrites or
// truncates, in write order. Ranges may overlap. Restoring them reverts the plan.
func (p *WritePlan) OverwrittenRanges() iter.Seq2[int64, int64] {
	return func(yield func(offset, length int64) bool) {
		for _, w := range slices.Concat(p.phases...) {
			length := p.layout.recordSize()
			if w.literalData != nil {
				length = int64(len(w.literalData))
			}
			if w.offset < p.oldSize && !yield(w.offset, length) {
				return
			}
		}
		if p.newSize < p.oldSize {
			yield(p.newSize, p.oldSize-p.newSize)
		}
	}
}
