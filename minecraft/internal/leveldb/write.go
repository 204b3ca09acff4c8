package leveldb

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/klauspost/compress/flate"
)

// targetTableSize, in bytes, is close to the game's table size, which keeps the game's compactions small.
const targetTableSize = 2 << 20

// Writer buffers blocks in a spool file, in any order, until [Writer.Finish] writes the database.
type Writer struct {
	spool *os.File

	mutex  sync.Mutex
	size   uint64
	blocks []spooledBlock
}

// spooledBlock locates a block in the spool file. firstKey and lastKey include their suffixes.
type spooledBlock struct {
	blockHandle
	firstKey, lastKey string
}

// NewWriter returns a writer that uses spool, which must be empty.
func NewWriter(spool *os.File) *Writer { return &Writer{spool: spool} }

// BlockWriter compresses blocks and adds them to a [Writer]. It is not safe for concurrent use.
type BlockWriter struct {
	writer           *Writer
	uncompressedData []byte
	compressedData   bytes.Buffer
	deflater         *flate.Writer
}

// NewBlockWriter returns a BlockWriter for one goroutine.
func (w *Writer) NewBlockWriter() *BlockWriter {
	blockWriter := &BlockWriter{writer: w}
	blockWriter.deflater, _ = flate.NewWriter(&blockWriter.compressedData, flate.BestSpeed) // fails only for an invalid level
	return blockWriter
}

// makeInternalKey appends the suffix to key. Every record has sequence number 1.
func makeInternalKey(key []byte) []byte {
	return binary.LittleEndian.AppendUint64(slices.Clip(key), 1<<8|valueTypePut)
}

// appendBlock encodes entries without key prefix compression: each entry is a restart point.
func appendBlock(out []byte, entries []Record) []byte {
	var restartOffsets []byte
	for _, entry := range entries {
		restartOffsets = binary.LittleEndian.AppendUint32(restartOffsets, uint32(len(out)))
		out = binary.AppendUvarint(binary.AppendUvarint(append(out, 0), uint64(len(entry.Key))), uint64(len(entry.Value)))
		out = append(append(out, entry.Key...), entry.Value...)
	}
	if len(entries) == 0 {
		restartOffsets = make([]byte, 4)
	}
	return binary.LittleEndian.AppendUint32(append(out, restartOffsets...), uint32(len(restartOffsets)/4))
}

func appendTrailer(block []byte, compression byte) []byte {
	block = append(block, compression)
	return binary.LittleEndian.AppendUint32(block, computeChecksum(block, nil))
}

// WriteBlock writes records as one block. It sorts records and modifies their keys. The key ranges of different
// blocks must not overlap.
func (bw *BlockWriter) WriteBlock(records []Record) error {
	slices.SortFunc(records, func(a, b Record) int { return bytes.Compare(a.Key, b.Key) })
	for i := range records {
		records[i].Key = makeInternalKey(records[i].Key)
	}
	bw.uncompressedData = appendBlock(bw.uncompressedData[:0], records)
	bw.compressedData.Reset()
	bw.deflater.Reset(&bw.compressedData)
	_, err := bw.deflater.Write(bw.uncompressedData)
	if err = cmp.Or(err, bw.deflater.Close()); err != nil {
		return err
	}
	block, w := appendTrailer(bw.compressedData.Bytes(), compressionRawDeflate), bw.writer
	w.mutex.Lock()
	offset := w.size
	w.blocks = append(w.blocks, spooledBlock{blockHandle{offset, uint64(len(block) - trailerSize)}, string(records[0].Key), string(records[len(records)-1].Key)})
	w.size += uint64(len(block))
	w.mutex.Unlock()
	_, err = w.spool.WriteAt(block, int64(offset))
	return err
}

// Finish calls writeFile for each file of the database. writeFile must not retain contents.
func (w *Writer) Finish(ctx context.Context, writeFile func(name string, contents []byte) error) error {
	// Tables above level 0 must not overlap. Level 3 is large enough that the game need not compact them.
	const level, manifestNumber = 3, 1
	slices.SortFunc(w.blocks, func(a, b spooledBlock) int { return cmp.Compare(a.firstKey, b.firstKey) })
	versionEdit := appendLengthPrefixed([]byte{tagComparator}, []byte("leveldb.BytewiseComparator"))
	fileNumber := uint64(manifestNumber + 1)
	var contents []byte
	for remainingBlocks := w.blocks; len(remainingBlocks) > 0; fileNumber++ {
		blockCount, tableSize := 0, uint64(0)
		for ; blockCount < len(remainingBlocks) && tableSize < targetTableSize; blockCount++ {
			tableSize += remainingBlocks[blockCount].size
		}
		var err error
		if contents, err = w.appendTable(contents[:0], remainingBlocks[:blockCount]); err != nil {
			return err
		}
		if err := cmp.Or(ctx.Err(), writeFile(fmt.Sprintf("%06d.ldb", fileNumber), contents)); err != nil {
			return err
		}
		versionEdit = binary.AppendUvarint(binary.AppendUvarint(append(versionEdit, tagNewFile, level), fileNumber), uint64(len(contents)))
		versionEdit = appendLengthPrefixed(appendLengthPrefixed(versionEdit, []byte(remainingBlocks[0].firstKey)), []byte(remainingBlocks[blockCount-1].lastKey))
		remainingBlocks = remainingBlocks[blockCount:]
	}
	versionEdit = append(binary.AppendUvarint(append(versionEdit, tagLogNumber, 0, tagNextFile), fileNumber), tagLastSequence, 1)
	name := fmt.Sprintf("MANIFEST-%06d", manifestNumber)
	return cmp.Or(writeFile(name, encodeLogRecord(versionEdit)), writeFile("CURRENT", []byte(name+"\n")))
}

func (w *Writer) appendTable(out []byte, blocks []spooledBlock) ([]byte, error) {
	var index []Record
	for _, block := range blocks {
		start, size := len(out), int(block.size)+trailerSize
		index = append(index, Record{[]byte(block.lastKey), blockHandle{uint64(start), block.size}.appendTo(nil)})
		out = slices.Grow(out, size)[:start+size]
		if _, err := io.ReadFull(io.NewSectionReader(w.spool, int64(block.offset), int64(size)), out[start:]); err != nil {
			return nil, err
		}
	}
	var footer []byte
	for _, entries := range [][]Record{nil, index} { // an empty metaindex block, then the index block
		block := appendBlock(nil, entries)
		footer = blockHandle{uint64(len(out)), uint64(len(block))}.appendTo(footer)
		out = append(out, appendTrailer(block, compressionNone)...)
	}
	footer = append(footer, make([]byte, footerSize-8-len(footer))...)
	return append(out, binary.LittleEndian.AppendUint64(footer, tableMagic)...), nil
}
