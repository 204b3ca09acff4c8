package regions

import (
	"bytes"
	"io"
	"sync"
	"time"

	"terrace/voxel"
)

// readAheadTTL is the maximum age at which a cached payload is used instead of the file.
const readAheadTTL = 50 * time.Millisecond

// readAheadCache holds the payloads to the east of the chunks that the map renderer last read. Opening a file
// costs a quarter as much as decompressing a chunk, and keeping it open would prevent the game from replacing it
// on Windows.
type readAheadCache struct {
	mu   sync.Mutex
	rows [61]cachedRow // a prime size makes collisions between workers on a grid rare
}

// cachedRow holds the payloads of the chunks of one region that have the same z.
type cachedRow struct {
	firstChunk voxel.ChunkPos
	readTime   time.Time
	payloads   [regionSide][]byte // an entry is cleared when it is used
}

// takePayload returns the payload of the chunk at pos, or nil after any error or corruption.
func (a *readAheadCache) takePayload(r *region, pos voxel.ChunkPos) []byte {
	firstChunk, index := voxel.ChunkPos{X: pos.X &^ (regionSide - 1), Z: pos.Z}, pos.X&(regionSide-1)
	row := &a.rows[uint32(7*(firstChunk.X/regionSide)+firstChunk.Z)%uint32(len(a.rows))]
	a.mu.Lock()
	if row.firstChunk != firstChunk || row.payloads[index] == nil || time.Since(row.readTime) > readAheadTTL {
		a.mu.Unlock()
		loadedRow := cachedRow{firstChunk, time.Now(), r.readRow(pos)}
		a.mu.Lock()
		*row = loadedRow
	}
	defer a.mu.Unlock()
	payload := row.payloads[index]
	row.payloads[index] = nil
	return payload
}

// readRow returns the valid payloads from the chunk at start to the east edge of the region.
func (r *region) readRow(start voxel.ChunkPos) (payloads [regionSide][]byte) {
	file, err := r.openFile()
	if err != nil {
		return payloads
	}
	defer file.Close() //nolint:errcheck // read-only
	index := int(start.X & (regionSide - 1))
	firstSlot := slotIndexOf(start) - index
	var slotEntryBytes [8 * regionSide]byte
	if _, err := file.ReadAt(slotEntryBytes[:], int64(len(fileMagic)+8*firstSlot)); err != nil {
		return payloads
	}
	for ; index < regionSide; index++ {
		if s := decodeSlot(slotEntryBytes[8*index:]); s.isValid() && r.isInBounds(r.slots[firstSlot+index]) {
			payloads[index] = readPayload(file, s)
		}
	}
	return payloads
}

func readPayload(file io.ReaderAt, s slot) []byte {
	record := make([]byte, len(recordTag)+int(s.size))
	if _, err := file.ReadAt(record, int64(s.offset)); err != nil || !bytes.HasPrefix(record, []byte(recordTag)) {
		return nil
	}
	return record[len(recordTag):]
}
