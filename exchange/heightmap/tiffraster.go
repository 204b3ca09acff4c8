package heightmap

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
)

// Values of tagSampleFormat.
const (
	unsignedSamples = 1
	signedSamples   = 2
	floatSamples    = 3
)

// Values of tagPhotometric that this decoder supports.
const (
	photometricWhiteIsZero = 0
	photometricBlackIsZero = 1
	photometricRGB         = 2
	photometricPalette     = 3
	photometricMask        = 4
)

// Values of tagPredictor.
const (
	noPredictor         = 1
	differencePredictor = 2
	floatPredictor      = 3
)

// raster is the sample layout of a TIFF image. A strip is treated as a tile of the image's width.
type raster struct {
	*directory
	width, height         int
	tileWidth, tileHeight int
	offsets, byteCounts   []uint64
	// planeCount is 1 for interleaved samples, and samplesPerPixel for planar ones.
	samplesPerPixel, planeCount int
	bitsPerSample, sampleFormat int
	compression, predictor      int
	photometric                 int
}

// newRaster returns an error if d is corrupt, exceeds pixelLimit or has an unsupported layout.
func newRaster(d *directory, pixelLimit int) (*raster, error) {
	const separatePlanes = 2
	r := &raster{
		directory: d, width: d.readInt(tagWidth, 0), height: d.readInt(tagHeight, 0),
		samplesPerPixel: d.readInt(tagSamplesPerPixel, 1), planeCount: 1, bitsPerSample: d.readInt(tagBitsPerSample, 1), sampleFormat: d.readInt(tagSampleFormat, unsignedSamples),
		compression: max(d.readInt(tagCompression, noCompression), noCompression), predictor: d.readInt(tagPredictor, noPredictor),
		photometric: d.readInt(tagPhotometric, photometricBlackIsZero),
	}
	if d.readInt(tagPlanarConfig, 1) == separatePlanes {
		r.planeCount = r.samplesPerPixel
	}
	if d.hasTag(tagTileWidth) {
		r.tileWidth, r.tileHeight = d.readInt(tagTileWidth, 0), d.readInt(tagTileHeight, 0)
		r.offsets, r.byteCounts = d.readUints(tagTileOffsets), d.readUints(tagTileByteCounts)
	} else {
		r.tileWidth, r.tileHeight = r.width, cmp.Or(d.readInt(tagRowsPerStrip, 0), r.height)
		r.offsets, r.byteCounts = d.readUints(tagStripOffsets), d.readUints(tagStripByteCounts)
	}
	if d.err != nil {
		return nil, inputfile.NewCorruptError(d.err)
	}
	return r, cmp.Or(newImageLimits(pixelLimit).Check(r.width, r.height), r.checkSupported())
}

func (r *raster) checkSupported() error {
	const maxSamples = 8
	isWordSized := slices.Contains([]int{8, 16, 32, 64}, r.bitsPerSample)
	isFormatSupported := r.isImageSample() || isWordSized && (r.sampleFormat == unsignedSamples || r.sampleFormat == signedSamples || r.sampleFormat == floatSamples && r.bitsPerSample > 8)
	isColorSupported := r.photometric <= photometricMask && (r.photometric != photometricRGB || r.samplesPerPixel >= 3)
	isTileSizeValid := r.tileWidth >= 1 && r.tileWidth <= maxSideLength && r.tileHeight >= 1
	switch {
	case decompressors[r.compression] == nil || r.predictor > floatPredictor || r.predictor > noPredictor && !isWordSized:
		return message.Errorf("it is packed in a way that Terrace cannot read; save it with LZW, deflate or no compression")
	case !isFormatSupported || !isColorSupported || !isTileSizeValid || r.samplesPerPixel < 1 || r.samplesPerPixel > maxSamples:
		return message.Errorf("its pixels are of a kind that Terrace cannot read; save it as a TIFF of 16- or 32-bit heights")
	}
	return nil
}

// isImageSample reports whether the sample type is one that image editors write.
func (r *raster) isImageSample() bool {
	return r.sampleFormat == unsignedSamples && r.bitsPerSample >= 1 && r.bitsPerSample <= 16
}

// getMaxUnsigned returns the largest value that fits bitsPerSample.
func (r *raster) getMaxUnsigned() uint64 { return math.MaxUint64 >> (64 - r.bitsPerSample) }

// forEachSample calls visit with each pixel's row-major index and its samples in bandCount bands from firstBand on.
// The samples of a sparse tile, whose byte count is 0, have sparseValue.
func (r *raster) forEachSample(firstBand, bandCount int, sparseValue float64, visit func(index, band int, value float64)) error {
	tileColumnCount, tileRowCount := (r.width-1)/r.tileWidth+1, (r.height-1)/r.tileHeight+1
	tilesPerPlane, interleavedCount := tileColumnCount*tileRowCount, r.samplesPerPixel/r.planeCount
	endBand := firstBand + bandCount
	firstTile, endTile := firstBand/interleavedCount*tilesPerPlane, ((endBand-1)/interleavedCount+1)*tilesPerPlane
	if len(r.offsets) < endTile || len(r.byteCounts) < endTile {
		return inputfile.NewCorruptError(io.ErrUnexpectedEOF)
	}
	rowLength := r.tileWidth * interleavedCount
	buffer, row := make([]byte, (rowLength*r.bitsPerSample+7)/8), make([]uint64, rowLength)
	for tileIndex := firstTile; tileIndex < endTile; tileIndex++ {
		plane, tileX, tileY := tileIndex/tilesPerPlane, tileIndex%tileColumnCount*r.tileWidth, tileIndex/tileColumnCount%tileRowCount*r.tileHeight
		isSparse := r.byteCounts[tileIndex] == 0
		err := r.readTile(tileIndex, min(r.tileHeight, r.height-tileY), buffer, func(y int) {
			if !isSparse {
				r.unpackRow(buffer, row, interleavedCount)
			}
			for x := range min(r.tileWidth, r.width-tileX) {
				for band := max(firstBand, plane); band < min(endBand, plane+interleavedCount); band++ {
					value := sparseValue
					if !isSparse {
						value = r.decodeSample(row[x*interleavedCount+band-plane])
					}
					visit((tileY+y)*r.width+tileX+x, band, value)
				}
			}
		})
		if err != nil {
			return inputfile.NewCorruptError(err)
		}
	}
	return nil
}

// readTile decompresses each of rowCount rows into buffer and calls onRow after each. For a sparse tile it leaves
// buffer unchanged.
func (r *raster) readTile(tileIndex, rowCount int, buffer []byte, onRow func(y int)) error {
	if r.byteCounts[tileIndex] == 0 {
		for y := range rowCount {
			onRow(y)
		}
		return nil
	}
	compressedReader := io.NewSectionReader(r.data, int64(min(r.offsets[tileIndex], math.MaxInt64/2)), int64(min(r.byteCounts[tileIndex], math.MaxInt64/2)))
	reader, err := decompressors[r.compression](bufio.NewReader(compressedReader), r, rowCount)
	if err != nil {
		return err
	}
	defer reader.Close() //nolint:errcheck // read-only
	for y := range rowCount {
		if _, err := io.ReadFull(reader, buffer); err != nil {
			return err
		}
		onRow(y)
	}
	return nil
}

// unpackRow decodes buffer into row and reverses the predictor, which stores each sample as a difference from the
// previous pixel.
func (r *raster) unpackRow(buffer []byte, row []uint64, interleavedCount int) {
	sampleSize := r.bitsPerSample / 8
	switch {
	case r.bitsPerSample%8 != 0:
		unpackBitFields(buffer, row, r.bitsPerSample)
	case r.predictor == floatPredictor:
		unpackFloats(buffer, row, sampleSize, interleavedCount)
	default:
		for i := range row {
			row[i] = r.decodeUint(buffer[i*sampleSize:][:sampleSize])
			if r.predictor == differencePredictor && i >= interleavedCount {
				row[i] = (row[i] + row[i-interleavedCount]) & r.getMaxUnsigned()
			}
		}
	}
}

// unpackBitFields reads samples that are packed most significant bit first.
func unpackBitFields(buffer []byte, row []uint64, bitsPerSample int) {
	for i := range row {
		row[i] = 0
		for bit := i * bitsPerSample; bit < (i+1)*bitsPerSample; bit++ {
			row[i] = row[i]<<1 | uint64(buffer[bit/8]>>(7-bit%8)&1)
		}
	}
}

// unpackFloats reverses the floating-point predictor, which stores byte planes, most significant first, as byte
// differences.
func unpackFloats(buffer []byte, row []uint64, sampleSize, interleavedCount int) {
	for i := interleavedCount; i < len(buffer); i++ {
		buffer[i] += buffer[i-interleavedCount]
	}
	var value [8]byte
	for i := range row {
		for k := range sampleSize {
			value[k] = buffer[k*len(row)+i]
		}
		row[i] = decodeUintWithOrder(value[:sampleSize], binary.BigEndian)
	}
}

func (r *raster) decodeSample(bits uint64) float64 {
	switch {
	case r.sampleFormat == unsignedSamples:
		return float64(bits)
	case r.sampleFormat == signedSamples:
		return float64(int64(bits<<(64-r.bitsPerSample)) >> (64 - r.bitsPerSample))
	case r.bitsPerSample == 16:
		return decodeFloat16(bits)
	case r.bitsPerSample == 32:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// decodeFloat16 converts an IEEE 754 half-precision number. It returns NaN for an infinity.
func decodeFloat16(bits uint64) float64 {
	const maxExponent, implicitBit = 31, 1 << 10
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&maxExponent), float64(bits%implicitBit)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case maxExponent:
		return math.NaN()
	}
	return sign * math.Ldexp(implicitBit+fraction, exponent-25)
}
