package heightmap

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"
)

type tag uint16

const (
	tagSubfileType     tag = 254
	tagWidth           tag = 256
	tagHeight          tag = 257
	tagBitsPerSample   tag = 258
	tagCompression     tag = 259
	tagPhotometric     tag = 262
	tagFillOrder       tag = 266
	tagStripOffsets    tag = 273
	tagOrientation     tag = 274
	tagSamplesPerPixel tag = 277
	tagRowsPerStrip    tag = 278
	tagStripByteCounts tag = 279
	tagPlanarConfig    tag = 284
	tagPredictor       tag = 317
	tagColorMap        tag = 320
	tagTileWidth       tag = 322
	tagTileHeight      tag = 323
	tagTileOffsets     tag = 324
	tagTileByteCounts  tag = 325
	tagExtraSamples    tag = 338
	tagSampleFormat    tag = 339
	tagPixelScale      tag = 33550
	tagTiePoints       tag = 33922
	tagTransformation  tag = 34264
	tagGeoKeys         tag = 34735
	tagGDALMetadata    tag = 42112
	tagNoData          tag = 42113
)

func isTIFF(data io.ReaderAt) bool {
	var magic [4]byte
	_, err := data.ReadAt(magic[:], 0)
	return err == nil && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(magic[:]))
}

// directory is an image file directory (IFD) of a TIFF. Once err is set, reads from the file return nothing.
type directory struct {
	data  *io.SectionReader
	order binary.ByteOrder
	// offsetSize is the size of a file offset in bytes: 4, or 8 in BigTIFF.
	offsetSize int
	entries    map[tag][]byte
	err        error
}

// readDirectories returns the chain of directories, up to maxDirectoryCount. On error, it also returns those before
// the corrupt one.
func readDirectories(data *io.SectionReader) (directories []*directory, err error) {
	const maxDirectoryCount = 256
	header := directory{data: data, order: binary.LittleEndian, offsetSize: 4}
	magic := header.readBytes(0, 4)
	if header.err == nil && magic[0] == 'M' {
		header.order = binary.BigEndian
	}
	if slices.Contains(magic, '+') {
		header.offsetSize = 8
	}
	offset := header.decodeUint(header.readBytes(uint64(header.offsetSize), uint64(header.offsetSize)))
	if offset == 0 {
		return nil, io.ErrUnexpectedEOF
	}
	isVisited := map[uint64]bool{}
	for offset != 0 && !isVisited[offset] && len(directories) < maxDirectoryCount {
		isVisited[offset] = true
		d := header
		offset = d.readEntries(offset)
		if d.err != nil {
			return directories, d.err
		}
		directories = append(directories, &d)
	}
	return directories, nil
}

// readEntries fills d.entries from the directory at offset. It returns the offset of the next directory, or 0.
func (d *directory) readEntries(offset uint64) (nextOffset uint64) {
	const maxEntryCount = 4096 // the limit of libtiff
	countSize, entrySize := uint64(2), 4+2*d.offsetSize
	if d.offsetSize == 8 {
		countSize = 8
	}
	tableSize := min(d.decodeUint(d.readBytes(offset, countSize)), maxEntryCount) * uint64(entrySize)
	d.entries = map[tag][]byte{}
	for entry := range slices.Chunk(d.readBytes(offset+countSize, tableSize), entrySize) {
		d.entries[tag(d.order.Uint16(entry))] = entry
	}
	linkOffset := offset + countSize + tableSize
	if linkOffset+uint64(d.offsetSize) > uint64(d.data.Size()) { // some writers omit the last link
		return 0
	}
	return d.decodeUint(d.readBytes(linkOffset, uint64(d.offsetSize)))
}

// readBytes returns size bytes at offset. It checks the range first, so it never allocates more than the file
// size.
func (d *directory) readBytes(offset, size uint64) []byte {
	if length := uint64(d.data.Size()); d.err == nil && (offset > length || size > length-offset) {
		d.err = io.ErrUnexpectedEOF
	}
	if d.err != nil || size == 0 {
		return nil
	}
	buffer := make([]byte, size)
	_, d.err = d.data.ReadAt(buffer, int64(offset))
	return buffer
}

func (d *directory) decodeUint(buffer []byte) uint64 { return decodeUintWithOrder(buffer, d.order) }

func decodeUintWithOrder(buffer []byte, order binary.ByteOrder) uint64 {
	switch len(buffer) {
	case 1:
		return uint64(buffer[0])
	case 2:
		return uint64(order.Uint16(buffer))
	case 4:
		return uint64(order.Uint32(buffer))
	case 8:
		return order.Uint64(buffer)
	}
	return 0
}

// readField returns the raw values of an ASCII, unsigned integer or DOUBLE tag, and the size of one value in bytes.
func (d *directory) readField(t tag) (values []byte, size int) {
	const byteType, textType, shortType, longType, doubleType, long8Type = 1, 2, 3, 4, 12, 16
	entry := d.entries[t]
	if entry == nil {
		return nil, 1
	}
	size, isSupported := map[uint16]int{byteType: 1, textType: 1, shortType: 2, longType: 4, doubleType: 8, long8Type: 8}[d.order.Uint16(entry[2:])]
	if !isSupported {
		return nil, 1
	}
	length, valueField := min(d.decodeUint(entry[4:4+d.offsetSize]), math.MaxUint32)*uint64(size), entry[4+d.offsetSize:]
	if length <= uint64(d.offsetSize) {
		return valueField[:length], size
	}
	return d.readBytes(d.decodeUint(valueField), length), size
}

func (d *directory) readUints(t tag) (values []uint64) {
	for value := range slices.Chunk(d.readField(t)) {
		values = append(values, d.decodeUint(value))
	}
	return values
}

// readInt returns the first value of t, limited to math.MaxInt32, or defaultValue if t is absent.
func (d *directory) readInt(t tag, defaultValue int) int {
	values, size := d.readField(t)
	if len(values) == 0 {
		return defaultValue
	}
	return int(min(d.decodeUint(values[:size]), math.MaxInt32))
}

func (d *directory) hasTag(t tag) bool { return d.entries[t] != nil }

// readFloats returns the values of a DOUBLE tag.
func (d *directory) readFloats(t tag) (values []float64) {
	for _, bits := range d.readUints(t) {
		values = append(values, math.Float64frombits(bits))
	}
	return values
}

func (d *directory) readText(t tag) string {
	text, _ := d.readField(t)
	return strings.Trim(string(text), "\x00 ")
}
