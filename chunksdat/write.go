package chunksdat

import (
	"io"
	"slices"

	"terrace/voxel"
)

// Write writes a complete file to w. It calls getRecord for each of chunks, in order.
func (l Layout) Write(w io.Writer, chunks []voxel.ChunkPos, getRecord RecordFunc) error {
	if err := l.checkCapacity(len(chunks)); err != nil {
		return err
	}
	directoryData := slices.Repeat(l.encodeUnusedEntry(), maxEntries+1)
	for i, pos := range chunks {
		copy(directoryData[i*entrySize:], l.encodeEntry(directoryEntry{pos, l.recordOffset(i)}))
	}
	if _, err := w.Write(directoryData); err != nil {
		return err
	}
	for _, pos := range chunks {
		data, err := l.fetchRecord(getRecord, pos, nil)
		if err != nil {
			return err
		}
		if _, err := w.Write(data); err != nil {
			return err
		}
	}
	return nil
}

// Rebuild writes to w a valid file with every recoverable chunk of f. Where the directory is corrupt, it locates
// chunks by their record headers. It returns the unrecoverable chunks.
func (f *File) Rebuild(w io.Writer) (lostChunks []voxel.ChunkPos, err error) {
	var recoverableChunks []voxel.ChunkPos
	if err := f.recoverFault(func() { recoverableChunks, lostChunks = f.partitionRecoverable() }); err != nil {
		return nil, err
	}
	record := make([]byte, f.layout.recordSize())
	return lostChunks, f.layout.Write(w, recoverableChunks, func(pos voxel.ChunkPos, _ []byte) ([]byte, error) {
		err := f.recoverFault(func() { copy(record, f.data[f.findRecoveryOffset(pos):]) })
		f.layout.putHeader(record, pos)
		return record, err
	})
}

func (f *File) findRecoveryOffset(pos voxel.ChunkPos) int64 {
	if offset, ok := f.orphanOffsets[pos]; ok {
		return offset
	}
	return f.offsets[pos]
}

func (f *File) partitionRecoverable() (recoverableChunks, lostChunks []voxel.ChunkPos) {
	for _, pos := range f.Chunks() {
		offset := f.findRecoveryOffset(pos)
		if f.layout.isRecordInBounds(int64(len(f.data)), offset) && len(recoverableChunks) < f.layout.maxChunkCount() &&
			(f.layout.hasMagic(f.data[offset:]) || f.layout.hasBedrockFloor(f.data[offset:])) {
			recoverableChunks = append(recoverableChunks, pos)
		} else {
			lostChunks = append(lostChunks, pos)
		}
	}
	return recoverableChunks, lostChunks
}

// hasBedrockFloor reports whether more than 90% of the columns of record start with bedrock. This distinguishes a
// corrupt header from a completely overwritten record.
func (l Layout) hasBedrockFloor(record []byte) bool {
	var column voxel.Column
	bedrockCount := 0
	for i := range voxel.ChunkColumns {
		l.decodeColumn(l.columnBytes(record, i), &column)
		if column[0] == voxel.Bedrock.Cell() {
			bedrockCount++
		}
	}
	return bedrockCount > voxel.ChunkColumns*9/10
}
