package regions

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/flate"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

const (
	cellCount = voxel.ChunkColumns * voxel.MaxHeight
	// bufferSize is the size of the game's buffers for a compressed and a decompressed payload. The decompressed
	// payload must be strictly smaller.
	bufferSize = 262400

	// A run stores its length minus 1 in the light bits of the cell. The value maxShortRun means that a byte with
	// the length minus 16 follows.
	lengthShift  = 10
	lengthMask   = 15 << lengthShift
	maxShortRun  = 15
	maxRunLength = maxShortRun + 1 + 255
)

var littleEndian = binary.LittleEndian

// swapNibbles converts a climate byte to or from the region format, which has the temperature in the high nibble.
func swapNibbles(b byte) byte { return b<<4 | b>>4 }

// columnIndexOf returns the [voxel.ColumnPos.Index] of cell n in file order, in which x varies fastest, then z,
// then y.
func columnIndexOf(n int) byte { return swapNibbles(byte(n)) }

type inflater struct {
	source bytes.Reader
	reader io.Reader
	buffer [bufferSize + 1]byte
	runs   []rle.LayerRun
}

var inflaterPool = sync.Pool{New: func() any {
	in := new(inflater)
	in.reader = flate.NewReader(&in.source)
	return in
}}

// inflate decompresses up to limit bytes of payload. The result is valid until the next call.
func (in *inflater) inflate(payload []byte, limit int) ([]byte, error) {
	in.source.Reset(payload)
	if err := in.reader.(flate.Resetter).Reset(&in.source, nil); err != nil {
		return nil, err
	}
	var totalSize int
	var err error
	for totalSize < limit && err == nil {
		var readSize int
		readSize, err = in.reader.Read(in.buffer[totalSize:limit])
		totalSize += readSize
	}
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, errors.New("its compressed data is corrupt")
	case totalSize < voxel.ChunkColumns:
		return nil, message.Errorf("its data ends after %d bytes, inside the climate map", totalSize)
	}
	return in.buffer[:totalSize], nil
}

// Decode decodes a compressed payload into dst.
func Decode(payload []byte, dst *voxel.Chunk) error {
	return decodePayload(payload, &dst.Climate, func(runs []rle.LayerRun) { expandRuns(runs, dst) })
}

// decodePayload decodes the climate of payload and passes its runs to visit. The runs are valid only during that
// call. If visit is nil, only the climate is decompressed.
func decodePayload(payload []byte, climate *voxel.ClimateMap, visit func([]rle.LayerRun)) error {
	in := inflaterPool.Get().(*inflater)
	defer inflaterPool.Put(in)
	limit := len(in.buffer)
	if visit == nil {
		limit = len(climate)
	}
	data, err := in.inflate(payload, limit)
	if err != nil {
		return err
	}
	for i := range climate {
		climate[i] = voxel.Climate(swapNibbles(data[i]))
	}
	if visit == nil {
		return nil
	}
	if in.runs, err = parseRuns(in.runs, data[len(climate):]); err == nil {
		visit(in.runs)
	}
	return err
}

// parseRuns decodes data into buffer, which it grows as needed. It joins adjacent runs of equal cells.
func parseRuns(buffer []rle.LayerRun, data []byte) ([]rle.LayerRun, error) {
	const wordSize = 4
	runs := slices.Grow(buffer[:0], len(data)/wordSize)[:len(data)/wordSize]
	runCount, offset, cellIndex, previousCell := 0, 0, 0, voxel.Cell(lengthMask) // no cell has light
	for offset+wordSize <= len(data) && cellIndex < cellCount {
		word := littleEndian.Uint32(data[offset : offset+wordSize])
		cell, lengthCode := voxel.Cell(word&^lengthMask), int(word&lengthMask>>lengthShift)
		if cell != previousCell {
			runs[runCount] = rle.LayerRun{Cell: cell, Start: int32(cellIndex)}
			runCount++
		}
		offset, cellIndex, previousCell = offset+wordSize, cellIndex+lengthCode+1, cell
		if lengthCode == maxShortRun {
			if offset == len(data) {
				return runs, errors.New("it ends in the middle of a run of blocks")
			}
			offset, cellIndex = offset+1, cellIndex+int(data[offset])
		}
	}
	runs, data = runs[:runCount], data[offset:]
	if cellIndex > cellCount {
		return runs, message.Errorf("it holds at least %d blocks, but a chunk has %d", cellIndex, cellCount)
	}
	if cellIndex != cellCount || len(data) > 0 {
		return runs, message.Errorf("it holds %d blocks and %d stray bytes, where a chunk has %d blocks", cellIndex, len(data), cellCount)
	}
	return runs, nil
}

func expandRuns(runs []rle.LayerRun, dst *voxel.Chunk) {
	packer := rle.NewLayerPacker(runs)
	defer packer.Release()
	packer.Unpack(dst)
}

// compressionLevel is a third faster than the default, and its output 2.5% larger.
const compressionLevel = 4

// deflater holds the buffers of one call of [Encode].
type deflater struct {
	writer  *flate.Writer
	data    []byte
	payload bytes.Buffer
	layers  [cellCount]voxel.Cell
}

var deflaterPool = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, compressionLevel) // fails only on a bad level
	return &deflater{writer: w}
}}

// Encode returns the compressed payload of chunk. It fails if the game's buffer cannot hold it.
func Encode(chunk *voxel.Chunk) ([]byte, error) {
	d := deflaterPool.Get().(*deflater)
	defer deflaterPool.Put(d)
	d.data = d.data[:0]
	for _, climate := range chunk.Climate {
		d.data = append(d.data, swapNibbles(byte(climate)))
	}
	d.data = appendRuns(d.data, transposeToFileOrder(chunk, &d.layers))
	d.payload.Reset()
	d.writer.Reset(&d.payload)
	if _, err := d.writer.Write(d.data); err != nil {
		return nil, err
	}
	if err := d.writer.Close(); err != nil {
		return nil, err
	}
	if len(d.data) >= bufferSize || d.payload.Len() > bufferSize {
		return nil, errors.New("the game cannot load a chunk in which no two neighbouring blocks are alike")
	}
	return bytes.Clone(d.payload.Bytes()), nil
}

// appendRuns appends the runs of cells, which are in file order, and of the air above them.
func appendRuns(data []byte, cells []voxel.Cell) []byte {
	for n := 0; n < cellCount; {
		var cell voxel.Cell
		end, maxEnd := n+1, min(n+maxRunLength, cellCount)
		if n < len(cells) {
			cell = cells[n]
		}
		for end < min(maxEnd, len(cells)) && cells[end] == cell {
			end++
		}
		if cell == 0 && end >= len(cells) {
			end = maxEnd
		}
		length := end - n
		data = littleEndian.AppendUint32(data, uint32(cell)&^lengthMask|uint32(min(length-1, maxShortRun))<<lengthShift)
		if length > maxShortRun {
			data = append(data, byte(length-maxShortRun-1))
		}
		n = end
	}
	return data
}

// layersPerBatch is the number of layers that are transposed from columns in one pass. The stride between
// columns is a power of two, so one layer per pass would cause repeated cache misses.
const layersPerBatch = 8

// transposeToFileOrder copies the cells of chunk to buffer in file order. The result omits the empty batches of
// layers at the top.
func transposeToFileOrder(chunk *voxel.Chunk, buffer *[cellCount]voxel.Cell) []voxel.Cell {
	height := 0
	for i := range chunk.Columns {
		height = max(height, chunk.Columns[i].TrimmedHeight())
	}
	height = (height + layersPerBatch - 1) / layersPerBatch * layersPerBatch
	for minY := 0; minY < height; minY += layersPerBatch {
		for n := range voxel.ChunkColumns {
			for y, cell := range (*[layersPerBatch]voxel.Cell)(chunk.Columns[columnIndexOf(n)][minY:]) {
				buffer[uint16((minY+y)<<8|n)] = cell
			}
		}
	}
	return buffer[:height*voxel.ChunkColumns]
}
