package schematic

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"

	"terrace/internal/deflate"
)

// gzipWriter writes one gzip member, which it compresses on all cores.
type gzipWriter struct {
	dst            io.Writer
	deflater       io.WriteCloser
	checksum, size uint32
}

func newGzipWriter(dst io.Writer) (*gzipWriter, error) {
	const header = "\x1F\x8B\x08\x00\x00\x00\x00\x00\x00\xFF" // deflate, with no flags, time or operating system
	_, headerErr := io.WriteString(dst, header)
	deflater, err := deflate.Fast.NewWriter(dst)
	return &gzipWriter{dst: dst, deflater: deflater}, cmp.Or(headerErr, err)
}

func (w *gzipWriter) Write(data []byte) (int, error) {
	w.checksum = crc32.Update(w.checksum, crc32.IEEETable, data)
	w.size += uint32(len(data)) // the format stores the size modulo 2^32
	return w.deflater.Write(data)
}

// Close writes the remaining data and the trailer. It need not be called after an error.
func (w *gzipWriter) Close() error {
	if err := w.deflater.Close(); err != nil {
		return err
	}
	_, err := w.dst.Write(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, w.checksum), w.size))
	return err
}
