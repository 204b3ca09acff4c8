// Package leveldb reads and writes the database of a Bedrock world. The format is LevelDB with a compression type
// that no available Go library supports. Unlike a library, the reader never modifies the database.
package leveldb

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math/bits"
)

const (
	tableMagic  = 0xDB4775248B80FB57
	footerSize  = 48
	trailerSize = 5 // bytes after a block: compression type and checksum
	suffixSize  = 8 // bytes after a key: sequence number and value type

	logBlockSize  = 32768
	logHeaderSize = 7
	// maxBlockSize limits the decompressed size of a block, in bytes. The game writes about 160 KB.
	maxBlockSize = 64 << 20
)

// The block compression types.
const (
	compressionNone       = 0
	compressionSnappy     = 1
	compressionZlibOrZstd = 2
	compressionRawDeflate = 4
)

// The fragment types of a log record.
const (
	fragmentFull = 1 + iota
	fragmentFirst
	fragmentMiddle
	fragmentLast
)

// The field tags of a manifest record.
const (
	tagComparator = 1 + iota
	tagLogNumber
	tagNextFile
	tagLastSequence
	tagCompactPointer
	tagDeletedFile
	tagNewFile
	_
	tagPreviousLog
)

const valueTypePut = 1 // a deletion has type 0

// The errors for a database that cannot be read.
var (
	ErrEncrypted = errors.New("it is encrypted")
	ErrCorrupt   = errors.New("its database is damaged")
)

var castagnoliTable = crc32.MakeTable(crc32.Castagnoli)

func computeChecksum(prefix, data []byte) uint32 {
	return bits.RotateLeft32(crc32.Update(crc32.Checksum(prefix, castagnoliTable), castagnoliTable, data), -15) + 0xA282EAD8
}

// cursor is a byte reader whose hasFailed flag stays set after the first error. A read past the end of data
// returns a zero value.
type cursor struct {
	data      []byte
	hasFailed bool
}

func (c *cursor) hasMore() bool { return len(c.data) > 0 && !c.hasFailed }

func (c *cursor) readUvarint() uint64 {
	n, size := binary.Uvarint(c.data)
	if size <= 0 {
		c.hasFailed = true
		return 0
	}
	c.data = c.data[size:]
	return n
}

func (c *cursor) readBytes(size uint64) (result []byte) {
	if size > uint64(len(c.data)) {
		c.hasFailed = true
		return nil
	}
	result, c.data = c.data[:size:size], c.data[size:]
	return result
}

func (c *cursor) readLengthPrefixed() []byte { return c.readBytes(c.readUvarint()) }

func appendLengthPrefixed(out, data []byte) []byte {
	return append(binary.AppendUvarint(out, uint64(len(data))), data...)
}

// Record is a key-value pair.
type Record struct{ Key, Value []byte }

// versionedRecord is one write or deletion of a key.
type versionedRecord struct {
	Record
	// tag is sequence<<8 | value type. A higher tag is newer.
	tag uint64
}

func (v versionedRecord) isDeletion() bool { return v.tag&0xFF != valueTypePut }
