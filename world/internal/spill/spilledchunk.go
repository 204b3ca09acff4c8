package spill

import (
	"encoding/binary"
	"errors"
	"hash/maphash"
	"slices"
	"sync"

	"github.com/klauspost/compress/s2"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// spilledChunk holds a chunk's columns, serialized and compressed. It never outlives the process, so its format is
// not versioned.
type spilledChunk struct {
	digest uint64 // of the serialized columns
	// The compressed bytes are in segment or, if the write failed, in data.
	segment      *segment
	offset, size int
	data         []byte
}

var hashSeed = maphash.MakeSeed()

func hashBytes(data []byte) uint64 { return maphash.Bytes(hashSeed, data) }

type codecBuffer struct{ serializedData, compressedData []byte }

var bufferPool = sync.Pool{New: func() any { return new(codecBuffer) }}

// headerSize is the size of the 16-bit column lengths that precede the column data.
const headerSize = 2 * voxel.ChunkColumns

func (b *codecBuffer) serialize(columns *rle.Chunk) []byte {
	b.serializedData = b.serializedData[:0]
	for _, column := range columns {
		b.serializedData = binary.LittleEndian.AppendUint16(b.serializedData, uint16(len(column)))
	}
	for _, column := range columns {
		b.serializedData = append(b.serializedData, column...)
	}
	return b.serializedData
}

func (b *codecBuffer) compress(columns *rle.Chunk) (compressedData []byte, digest uint64) {
	serializedData := b.serialize(columns)
	b.compressedData = s2.Encode(b.compressedData[:cap(b.compressedData)], serializedData)
	return b.compressedData, hashBytes(serializedData)
}

func (c *spilledChunk) load() (*rle.Chunk, error) {
	b := bufferPool.Get().(*codecBuffer)
	defer bufferPool.Put(b)
	if err := c.readInto(b); err != nil {
		return nil, message.Errorf("%d bytes at offset %d of the spill file cannot be read back: %w; check the disk, then undo the affected edits or reopen the world", c.size, c.offset, err)
	}
	var endOffsets [voxel.ChunkColumns]int
	endOffset := 0
	for i := range endOffsets {
		endOffset += int(binary.LittleEndian.Uint16(b.serializedData[2*i:]))
		endOffsets[i] = endOffset
	}
	return rle.SplitColumns(rle.Column(b.serializedData[headerSize:]), &endOffsets), nil
}

var errCorrupt = errors.New("the data is corrupt")

func (c *spilledChunk) readInto(b *codecBuffer) error {
	const maxSerializedSize = 1 << 20 // far above the serialized size of any chunk
	compressedData := c.data
	if compressedData == nil {
		b.compressedData = slices.Grow(b.compressedData[:0], c.size)[:c.size]
		if _, err := c.segment.file.ReadAt(b.compressedData, int64(c.offset)); err != nil {
			return err
		}
		compressedData = b.compressedData
	}
	if size, err := s2.DecodedLen(compressedData); err != nil || size > maxSerializedSize {
		return errCorrupt
	}
	serializedData, err := s2.Decode(b.serializedData[:cap(b.serializedData)], compressedData)
	if err != nil || hashBytes(serializedData) != c.digest {
		return errCorrupt
	}
	b.serializedData = serializedData
	return nil
}
