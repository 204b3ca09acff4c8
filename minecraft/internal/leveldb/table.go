package leveldb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
)

// blockHandle is the offset and size of a block in its file. size excludes the trailer.
type blockHandle struct{ offset, size uint64 }

func (h blockHandle) appendTo(out []byte) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(out, h.offset), h.size)
}

// table is the index of a sorted table file. It keeps no file open, since a world can have thousands of tables.
type table struct {
	path string
	size uint64
	// minKey is the smallest key, set by ScanKeys. upperBounds has, per block, a key no less than the block's last
	// key.
	minKey      []byte
	upperBounds [][]byte
	blocks      []blockHandle
}

func openTable(path string) (*table, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	t := &table{path: path, size: uint64(info.Size())}
	footer, err := t.readRange(t.size-footerSize, footerSize)
	if err != nil || binary.LittleEndian.Uint64(footer[footerSize-8:]) != tableMagic {
		return nil, ErrCorrupt
	}
	c := cursor{data: footer}
	c.readUvarint() // skip the offset and size of the metaindex block
	c.readUvarint()
	index, err := t.readBlock(blockHandle{c.readUvarint(), c.readUvarint()}, new(bytes.Buffer))
	for _, entry := range index {
		handleCursor := cursor{data: entry.Value}
		t.upperBounds = append(t.upperBounds, entry.Key)
		t.blocks = append(t.blocks, blockHandle{handleCursor.readUvarint(), handleCursor.readUvarint()})
	}
	return t, err
}

func (t *table) readRange(offset, size uint64) ([]byte, error) {
	if size > maxBlockSize || offset > t.size || size > t.size-offset {
		return nil, ErrCorrupt
	}
	file, err := os.Open(t.path)
	if err != nil {
		return nil, err
	}
	data := make([]byte, size)
	_, err = file.ReadAt(data, int64(offset))
	return data, errors.Join(err, file.Close())
}

// readBlock returns the records of the block at h. Their values may refer to buffer, which it overwrites.
func (t *table) readBlock(h blockHandle, buffer *bytes.Buffer) ([]versionedRecord, error) {
	compressedData, err := t.readRange(h.offset, min(h.size, maxBlockSize)+trailerSize)
	if err != nil {
		return nil, err
	}
	if binary.LittleEndian.Uint32(compressedData[h.size+1:]) != computeChecksum(compressedData[:h.size+1], nil) {
		return nil, ErrCorrupt
	}
	data, err := decompressBlock(compressedData[:h.size], compressedData[h.size], buffer)
	if err != nil {
		return nil, ErrCorrupt
	}
	return parseBlock(data)
}

var (
	inflaterPool    = sync.Pool{New: func() any { return flate.NewReader(nil) }}
	loadZstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) { return zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxBlockSize)) })
)

// decompressBlock may overwrite and return the contents of buffer.
func decompressBlock(compressedData []byte, compression byte, buffer *bytes.Buffer) ([]byte, error) {
	const zlibHeader, typicalRatio = 2, 8
	switch {
	case compression == compressionNone:
		return compressedData, nil
	case compression == compressionSnappy:
		if size, err := snappy.DecodedLen(compressedData); err != nil || size > maxBlockSize {
			return nil, ErrCorrupt
		}
		return snappy.Decode(nil, compressedData)
	case compression == compressionZlibOrZstd && bytes.HasPrefix(compressedData, []byte("\x28\xB5\x2F\xFD")):
		decoder, err := loadZstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(compressedData, nil)
	case compression == compressionZlibOrZstd && len(compressedData) > zlibHeader:
		compressedData = compressedData[zlibHeader:]
	case compression != compressionRawDeflate:
		return nil, ErrCorrupt
	}
	inflater := inflaterPool.Get().(io.Reader)
	defer inflaterPool.Put(inflater)
	if err := inflater.(flate.Resetter).Reset(bytes.NewReader(compressedData), nil); err != nil {
		return nil, err
	}
	buffer.Reset()
	buffer.Grow(min(typicalRatio*len(compressedData), 1<<20) + bytes.MinRead)
	if size, err := buffer.ReadFrom(io.LimitReader(inflater, maxBlockSize+1)); err != nil || size > maxBlockSize {
		return nil, ErrCorrupt
	}
	return buffer.Bytes(), nil
}

func parseBlock(data []byte) (versions []versionedRecord, err error) {
	const maxKeySize = 1 << 12
	if len(data) < 4 {
		return nil, ErrCorrupt
	}
	restartCount := uint64(binary.LittleEndian.Uint32(data[len(data)-4:]))
	if 4*restartCount+4 > uint64(len(data)) {
		return nil, ErrCorrupt
	}
	var lastKey []byte
	keyBytes := 0
	for c := (cursor{data: data[:uint64(len(data))-4*restartCount-4]}); c.hasMore(); {
		sharedKeySize, unsharedKeySize, valueSize := c.readUvarint(), c.readUvarint(), c.readUvarint()
		if sharedKeySize > uint64(len(lastKey)) || unsharedKeySize > maxKeySize || sharedKeySize+unsharedKeySize > maxKeySize || keyBytes > maxBlockSize {
			return nil, ErrCorrupt
		}
		lastKey = append(lastKey[:sharedKeySize:sharedKeySize], c.readBytes(unsharedKeySize)...)
		value, userKeySize := c.readBytes(valueSize), len(lastKey)-suffixSize
		if c.hasFailed || userKeySize < 0 {
			return nil, ErrCorrupt
		}
		versions = append(versions, versionedRecord{Record{lastKey[:userKeySize], value}, binary.LittleEndian.Uint64(lastKey[userKeySize:])})
		keyBytes += len(lastKey)
	}
	return versions, nil
}
