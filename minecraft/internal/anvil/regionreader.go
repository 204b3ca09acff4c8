package anvil

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"

	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// maxChunkSize limits the decompressed size of a chunk, in bytes.
const maxChunkSize = 32 << 20

// regionReader reads and decompresses chunks. It reuses its buffers and is not safe for concurrent use.
type regionReader struct {
	compressedData   []byte
	decompressedData bytes.Buffer
	inflater         io.ReadCloser
}

func (r *regionReader) readChunk(path string, pos voxel.ChunkPos, sector uint32) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	var header [5]byte
	if _, err := file.ReadAt(header[:], int64(sector)*sectorSize); err != nil {
		return nil, err
	}
	size, compression := int(binary.BigEndian.Uint32(header[:]))-1, header[4]
	switch {
	case sector < headerSectorCount || size < 0 || size > maxSectorCount*sectorSize:
		return nil, paletted.ErrCorrupt
	case compression&externalFlag != 0:
		r.compressedData, err = readExternalChunk(filepath.Join(filepath.Dir(path), fmt.Sprintf("c.%d.%d.mcc", pos.X, pos.Z)))
	default:
		r.compressedData = append(r.compressedData[:0], make([]byte, size)...)
		_, err = file.ReadAt(r.compressedData, int64(sector)*sectorSize+int64(len(header)))
	}
	if err != nil {
		return nil, err
	}
	return r.decompress(r.compressedData, compression&^externalFlag)
}

func readExternalChunk(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxChunkSize {
		return nil, paletted.ErrCorrupt
	}
	return os.ReadFile(path)
}

func (r *regionReader) decompress(compressedData []byte, compression byte) (_ []byte, err error) {
	const compressionGzip, compressionNone, compressionLZ4 = 1, 3, 4
	var src io.Reader
	switch {
	case compression == compressionNone:
		return compressedData, nil
	case compression == compressionLZ4:
		return decompressLZ4(compressedData)
	case compression == compressionGzip:
		src, err = gzip.NewReader(bytes.NewReader(compressedData))
	case compression != compressionZlib:
		return nil, paletted.ErrCorrupt
	case r.inflater == nil:
		r.inflater, err = zlib.NewReader(bytes.NewReader(compressedData))
		src = r.inflater
	default:
		src, err = r.inflater, r.inflater.(zlib.Resetter).Reset(bytes.NewReader(compressedData), nil)
	}
	if err == nil {
		err = r.readDecompressedData(src)
	}
	return r.decompressedData.Bytes(), err
}

func (r *regionReader) readDecompressedData(src io.Reader) error {
	r.decompressedData.Reset()
	if size, err := r.decompressedData.ReadFrom(io.LimitReader(src, maxChunkSize+1)); err != nil || size > maxChunkSize {
		return paletted.ErrCorrupt
	}
	return nil
}

// decompressLZ4 decodes the block stream format of lz4-java, which differs from the standard LZ4 frame format.
func decompressLZ4(compressedData []byte) (output []byte, err error) {
	const magic, headerSize, methodMask, rawBlock = "LZ4Block", 21, 0xF0, 0x10
	for len(compressedData) >= headerSize && bytes.HasPrefix(compressedData, []byte(magic)) {
		token, size, decompressedSize := compressedData[len(magic)], int(binary.LittleEndian.Uint32(compressedData[9:])), int(binary.LittleEndian.Uint32(compressedData[13:]))
		if decompressedSize == 0 {
			break
		}
		if size > len(compressedData)-headerSize || decompressedSize > maxChunkSize-len(output) {
			return nil, paletted.ErrCorrupt
		}
		block, start := compressedData[headerSize:][:size], len(output)
		output = append(output, make([]byte, decompressedSize)...)
		compressedData = compressedData[headerSize+size:]
		var writtenSize int
		if token&methodMask == rawBlock {
			writtenSize = copy(output[start:], block)
		} else {
			writtenSize, err = lz4.UncompressBlock(block, output[start:])
		}
		if err != nil || writtenSize != decompressedSize {
			return nil, paletted.ErrCorrupt
		}
	}
	return output, nil
}
