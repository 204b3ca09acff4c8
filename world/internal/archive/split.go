package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

var errSplit = errors.New("it is one part of a split archive; unpack all the parts with the program that made them, and open the folder")

// isSplitVolume reports whether r is the first or the last volume of a split zip archive. The last volume lists
// every file, so it would otherwise look like a complete but damaged archive.
func isSplitVolume(r io.ReaderAt, size int64) bool {
	const endRecordSize, maxCommentSize = 22, 1<<16 - 1
	tail := make([]byte, min(size, endRecordSize+maxCommentSize))
	if _, err := r.ReadAt(tail, size-int64(len(tail))); err != nil {
		return false
	}
	if i := bytes.LastIndex(tail, []byte("PK\x05\x06")); i >= 0 && len(tail)-i >= endRecordSize {
		const inZip64Record = 0xFFFF
		diskNumber := binary.LittleEndian.Uint16(tail[i+4:])
		return diskNumber != 0 && diskNumber != inZip64Record
	}
	signature := make([]byte, 4)
	_, err := r.ReadAt(signature, 0)
	return err == nil && string(signature) == "PK\x07\x08"
}
