package heightmap

import (
	"bufio"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"
)

// Values of tagCompression.
const (
	noCompression         = 1
	group3Compression     = 3
	group4Compression     = 4
	lzwCompression        = 5
	deflateCompression    = 8
	packBitsCompression   = 32773
	oldDeflateCompression = 32946
	zstdCompression       = 50000
)

// decompressor returns the content of a tile of r that has rowCount rows.
type decompressor func(source *bufio.Reader, r *raster, rowCount int) (io.ReadCloser, error)

var decompressors = map[int]decompressor{
	noCompression: func(source *bufio.Reader, _ *raster, _ int) (io.ReadCloser, error) { return io.NopCloser(source), nil },
	lzwCompression: func(source *bufio.Reader, _ *raster, _ int) (io.ReadCloser, error) {
		return lzw.NewReader(source, lzw.MSB, 8), nil
	},
	packBitsCompression: func(source *bufio.Reader, _ *raster, _ int) (io.ReadCloser, error) {
		return io.NopCloser(&packBitsReader{source: source}), nil
	},
	group3Compression:     openCCITT,
	group4Compression:     openCCITT,
	deflateCompression:    openDeflate,
	oldDeflateCompression: openDeflate,
	zstdCompression:       openZstd,
}

func openDeflate(source *bufio.Reader, _ *raster, _ int) (io.ReadCloser, error) {
	return zlib.NewReader(source)
}

func openZstd(source *bufio.Reader, _ *raster, _ int) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func openCCITT(source *bufio.Reader, r *raster, rowCount int) (io.ReadCloser, error) {
	const lowBitFirst = 2
	order, format := ccitt.MSB, ccitt.Group3
	if r.readInt(tagFillOrder, 1) == lowBitFirst {
		order = ccitt.LSB
	}
	if r.compression == group4Compression {
		format = ccitt.Group4
	}
	// In a TIFF, a white run is of zero bits, whatever the photometric interpretation.
	return io.NopCloser(ccitt.NewReader(source, order, format, r.tileWidth, rowCount, &ccitt.Options{Invert: true})), nil
}

// packBitsReader decodes the run-length encoding of TIFF 6.0, section 9.
type packBitsReader struct {
	source  *bufio.Reader
	buffer  [128]byte
	pending []byte // the part of buffer that Read has not returned yet
}

func (r *packBitsReader) Read(p []byte) (int, error) {
	for len(r.pending) == 0 {
		if err := r.decodeRun(); err != nil {
			return 0, err
		}
	}
	byteCount := copy(p, r.pending)
	r.pending = r.pending[byteCount:]
	return byteCount, nil
}

func (r *packBitsReader) decodeRun() error {
	const noOperation = 128
	header, err := r.source.ReadByte()
	if err != nil || header == noOperation {
		return err
	}
	if header < noOperation {
		r.pending = r.buffer[:header+1]
		_, err = io.ReadFull(r.source, r.pending)
		return err
	}
	value, err := r.source.ReadByte()
	r.pending = r.buffer[:257-int(header)]
	for i := range r.pending {
		r.pending[i] = value
	}
	return err
}
