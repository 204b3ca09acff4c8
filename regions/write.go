package regions

import (
	"io"

	"terrace/internal/message"
	"terrace/voxel"
)

// recordPadding is the number of zero bytes after each record, as in the game's files. It lets the game save a
// slightly larger chunk without rewriting the region.
const recordPadding = 1024

// Rewrite writes to w the file of the region at pos with changes applied. Each change is a payload from [Encode],
// or nil to delete the chunk. Changes in other regions are ignored, and unchanged records are copied verbatim.
func (d *Directory) Rewrite(w io.Writer, pos Pos, changes map[voxel.ChunkPos][]byte) error {
	r := d.regions[pos]
	if r != nil && len(r.corruptions) > 0 {
		return message.Errorf("%s: %s: %w", r.corruptions[0].File, r.corruptions[0].Detail, voxel.ErrNeedsRepair)
	}
	return writeRegion(w, pos, func(chunk voxel.ChunkPos) ([]byte, error) {
		switch payload, isChanged := changes[chunk]; {
		case payload != nil:
			return append([]byte(recordTag), payload...), nil
		case isChanged || r == nil || !r.slots[slotIndexOf(chunk)].isUsed():
			return nil, nil
		}
		return r.readRecord(chunk)
	})
}

// Rebuild writes to w a valid file with every decodable chunk of the region at pos, and returns the other chunks.
// Records do not store their position, so a lost header cannot be reconstructed.
func (d *Directory) Rebuild(w io.Writer, pos Pos) (lostChunks []voxel.ChunkPos, err error) {
	r := d.regions[pos]
	scratch := new(voxel.Chunk)
	err = writeRegion(w, pos, func(chunk voxel.ChunkPos) ([]byte, error) {
		if r == nil || !r.slots[slotIndexOf(chunk)].isUsed() {
			return nil, nil
		}
		record, err := r.recoverRecord(r.slots[slotIndexOf(chunk)], scratch)
		if record == nil && err == nil {
			lostChunks = append(lostChunks, chunk)
		}
		return record, err
	})
	return lostChunks, err
}

// recoverRecord returns a valid record for s, or nil if it cannot be decoded. A deflate stream is
// self-terminating, so a chunk with a wrong size field is recoverable.
func (r *region) recoverRecord(s slot, scratch *voxel.Chunk) ([]byte, error) {
	maxSlot := slot{s.offset, int32(max(min(r.fileSize-int64(s.offset)-int64(len(recordTag)), bufferSize), 0))}
	if !r.isInBounds(maxSlot) {
		return nil, nil
	}
	record, err := r.readSlotData(func(io.ReaderAt) (slot, error) { return maxSlot, nil })
	if err != nil {
		return nil, err
	}
	payload := record[len(recordTag):]
	if r.isInBounds(s) && Decode(payload[:s.size], scratch) == nil {
		return append([]byte(recordTag), payload[:s.size]...), nil
	}
	if Decode(payload, scratch) != nil {
		return nil, nil
	}
	payload, err = Encode(scratch)
	return append([]byte(recordTag), payload...), err
}

func writeRegion(w io.Writer, pos Pos, getRecord func(voxel.ChunkPos) ([]byte, error)) error {
	var records [slotCount][]byte
	fileSize := headerSize
	for i := range records {
		var err error
		if records[i], err = getRecord(pos.chunkPos(i)); err != nil {
			return err
		}
		if records[i] != nil {
			fileSize += len(records[i]) + recordPadding
		}
	}
	fileData, offset := make([]byte, fileSize), headerSize
	copy(fileData, fileMagic)
	for i, record := range &records {
		if record != nil {
			slotEntryBytes := fileData[len(fileMagic)+8*i:]
			littleEndian.PutUint32(slotEntryBytes, uint32(offset))
			littleEndian.PutUint32(slotEntryBytes[4:], uint32(len(record)-len(recordTag)))
			offset += copy(fileData[offset:], record) + recordPadding
		}
	}
	_, err := w.Write(fileData)
	return err
}
