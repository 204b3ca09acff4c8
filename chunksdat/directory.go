package chunksdat

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
)

// directoryEntry is a used directory slot.
type directoryEntry struct {
	pos    voxel.ChunkPos
	offset int64
}

// decodeEntry decodes slot and reports whether it is used.
func (l Layout) decodeEntry(slot []byte) (directoryEntry, bool) {
	address := int32(littleEndian.Uint32(slot[8:]))
	if l.storesOffsets {
		return directoryEntry{readPosition(slot), int64(address)}, address != 0
	}
	return directoryEntry{readPosition(slot), l.recordOffset(int(address))}, address >= 0
}

func (l Layout) encodeEntry(e directoryEntry) []byte {
	slot := make([]byte, entrySize)
	putPosition(slot, e.pos)
	address := e.offset
	if !l.storesOffsets {
		address = (e.offset - directorySize) / l.recordSize()
	}
	littleEndian.PutUint32(slot[8:], uint32(address))
	return slot
}

func (l Layout) encodeUnusedEntry() []byte {
	slot := make([]byte, entrySize)
	if !l.storesOffsets {
		littleEndian.PutUint32(slot[8:], 0xFFFFFFFF)
	}
	return slot
}

// directory is the parsed chunk index of a file.
type directory struct {
	entries []directoryEntry         // the entries that the game reads, by slot
	offsets map[voxel.ChunkPos]int64 // the record offset that the game uses for each chunk
	// orphanOffsets has the offsets of records that the game cannot reach through the directory.
	orphanOffsets map[voxel.ChunkPos]int64
	corruptions   []voxel.FileCorruption
}

func (l Layout) readDirectory(data []byte) directory {
	var d directory
	addCorruption := func(kind voxel.CorruptionKind, format string, args ...any) {
		d.corruptions = append(d.corruptions, voxel.FileCorruption{Kind: kind, File: l.fileName, Detail: message.New(format, args...)})
	}
	fileSize := int64(len(data))
	var entriesAfterGap []directoryEntry
	for slot := range min(maxEntries, len(data)/entrySize) {
		switch e, isUsed := l.decodeEntry(data[slot*entrySize:]); {
		case isUsed && slot == len(d.entries):
			d.entries = append(d.entries, e)
		case isUsed:
			entriesAfterGap = append(entriesAfterGap, e)
		}
	}
	d.offsets = make(map[voxel.ChunkPos]int64, len(d.entries))
	for _, e := range d.entries {
		d.offsets[e.pos] = e.offset
	}

	if fileSize < directorySize {
		addCorruption(voxel.CorruptionTruncated, "the file ends inside its directory, after %d bytes", fileSize)
		return d
	}
	if _, isUsed := l.decodeEntry(data[maxEntries*entrySize:]); isUsed && len(d.entries) == maxEntries {
		addCorruption(voxel.CorruptionDirectoryGap, "the entry that ends the directory is overwritten")
	}
	if len(entriesAfterGap) > 0 {
		addCorruption(voxel.CorruptionDirectoryGap, "a gap in the directory hides entries from the game (%d)", len(entriesAfterGap))
	}
	if duplicateCount := len(d.entries) - len(d.offsets); duplicateCount > 0 {
		addCorruption(voxel.CorruptionDuplicate, "directory entries repeat a chunk (%d)", duplicateCount)
	}
	referenceCounts, outOfBoundsCount, misalignedCount := l.countReferences(d.entries, fileSize)
	if outOfBoundsCount > 0 {
		addCorruption(voxel.CorruptionTruncated, "the directory lists chunks that the file is too short to hold (%d)", outOfBoundsCount)
	} else if trailingSize := fileSize - l.recordOffset(len(referenceCounts)); trailingSize > 0 {
		addCorruption(voxel.CorruptionTruncated, "the file ends in %d bytes of an unfinished chunk", trailingSize)
	}
	var sharedCount, orphanCount int
	for _, n := range referenceCounts {
		if n == 0 {
			orphanCount++
		} else if n > 1 {
			sharedCount++
		}
	}
	if sharedCount+misalignedCount > 0 {
		addCorruption(voxel.CorruptionOverlap, "directory entries point at the data of other chunks (%d)", sharedCount+misalignedCount)
	}
	if orphanCount > 0 {
		addCorruption(voxel.CorruptionOrphan, "chunk records are missing from the directory (%d)", orphanCount)
	}
	if len(d.corruptions) > 0 {
		d.findOrphans(l, data, referenceCounts, entriesAfterGap)
	}
	return d
}

// countReferences returns the number of entries that point to each complete record, and the numbers that point
// outside the file or to an offset that is not a record boundary.
func (l Layout) countReferences(entries []directoryEntry, fileSize int64) (referenceCounts []int32, outOfBoundsCount, misalignedCount int) {
	referenceCounts = make([]int32, (fileSize-directorySize)/l.recordSize())
	for _, e := range entries {
		switch {
		case !l.isRecordInBounds(fileSize, e.offset):
			outOfBoundsCount++
		case (e.offset-directorySize)%l.recordSize() != 0:
			misalignedCount++
		default:
			referenceCounts[(e.offset-directorySize)/l.recordSize()]++
		}
	}
	return referenceCounts, outOfBoundsCount, misalignedCount
}

func (l Layout) isRecordInBounds(fileSize, offset int64) bool {
	return offset >= directorySize && offset+l.recordSize() <= fileSize
}

// findOrphans fills d.orphanOffsets from the positions in the record headers, which the game ignores. A header takes
// precedence if no entry or several entries point to its record, or if another header has the position of the
// entry. Entries that point to the record of another chunk are removed from d.offsets.
func (d *directory) findOrphans(l Layout, data []byte, referenceCounts []int32, entriesAfterGap []directoryEntry) {
	d.orphanOffsets = map[voxel.ChunkPos]int64{}
	fileSize := int64(len(data))
	owners, hasHeader := map[int64]voxel.ChunkPos{}, map[voxel.ChunkPos]bool{}
	for index := range referenceCounts {
		if offset := l.recordOffset(index); l.hasMagic(data[offset:]) {
			owners[offset] = readPosition(data[offset+8:])
			hasHeader[owners[offset]] = true
		}
	}
	for _, e := range slices.Concat(entriesAfterGap, d.entries) {
		if _, isValid := owners[e.offset]; isValid && !hasHeader[e.pos] && referenceCounts[(e.offset-directorySize)/l.recordSize()] <= 1 {
			owners[e.offset] = e.pos
		}
	}
	for pos, offset := range d.offsets {
		if owner, hasOwner := owners[offset]; hasOwner && owner != pos {
			delete(d.offsets, pos)
		}
	}
	for offset, owner := range owners {
		if listedOffset, ok := d.offsets[owner]; !ok || !l.isRecordInBounds(fileSize, listedOffset) {
			d.orphanOffsets[owner] = max(d.orphanOffsets[owner], offset) // a higher offset is a newer record
		}
	}
}

// containsEntry reports whether the directory currently in data contains target.
func (l Layout) containsEntry(data []byte, target directoryEntry) bool {
	for slot := range maxEntries {
		if e, isUsed := l.decodeEntry(data[slot*entrySize:]); !isUsed || e == target {
			return isUsed
		}
	}
	return false
}
