package backup

import (
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"time"

	"github.com/klauspost/compress/zip"

	"terrace/internal/deflate"
	"terrace/internal/disk"
	"terrace/internal/parallel"
	"terrace/voxel"
)

// Writer adds items to a bundle.
type Writer struct {
	zip     *zip.Writer
	version int
}

// NewContents returns a bundle with the manifest m and the items that fill adds. It sets m.Time, and sets
// m.Version to the lowest version that supports the items, so that older releases can read the bundle.
func NewContents(m Manifest, fill func(*Writer) error) disk.Contents {
	return func(out io.Writer) error {
		w := &Writer{zip: zip.NewWriter(out), version: 1}
		w.zip.RegisterCompressor(zip.Deflate, deflate.Fast.NewWriter)
		if err := fill(w); err != nil {
			return err
		}
		m.Version, m.Time = w.version, time.Now()
		if err := w.addItem(manifestName, func(out io.Writer) error { return json.NewEncoder(out).Encode(m) }); err != nil {
			return err
		}
		return w.zip.Close()
	}
}

func (w *Writer) addItem(name string, contents disk.Contents) error {
	entry, err := w.zip.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
	if err != nil {
		return err
	}
	return contents(entry)
}

// AddFile stores contents under name, the file's path relative to the world.
func (w *Writer) AddFile(name string, contents disk.Contents) error {
	return w.addItem(filePrefix+name, contents)
}

// AddChunks stores the record of each of chunks. viewRecord is called concurrently, and passes the record at pos
// to consumeRecord. An empty record, or no call of consumeRecord, means that the chunk does not exist.
func (w *Writer) AddChunks(chunks []voxel.ChunkPos, viewRecord func(pos voxel.ChunkPos, consumeRecord func(record []byte)) error) error {
	compressChunk := func(pos voxel.ChunkPos) (rawItem, error) {
		name := chunkPrefix + pos.String()
		item := newRawItem(name, nil, nil, zip.Store)
		var compressErr error
		err := viewRecord(pos, func(record []byte) {
			var encodedData []byte
			encodedData, compressErr = deflate.Fast.Compress(record)
			item = newRawItem(name, record, encodedData, zip.Deflate)
		})
		return item, errors.Join(err, compressErr)
	}
	for item, err := range parallel.MapOrdered(slices.Values(chunks), compressChunk) {
		if err == nil {
			err = w.addRawItem(item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// AddClimate stores only the climate of the chunk at pos, which requires bundle version 2.
func (w *Writer) AddClimate(pos voxel.ChunkPos, climate *voxel.ClimateMap) error {
	data := make([]byte, len(climate))
	for i, value := range climate {
		data[i] = byte(value)
	}
	w.version = 2
	return w.addRawItem(newRawItem(climatePrefix+pos.String(), data, data, zip.Store))
}

type rawItem struct {
	header      *zip.FileHeader
	encodedData []byte
}

func newRawItem(name string, data, encodedData []byte, method uint16) rawItem {
	const zipVersion, minDate = 20, 1<<5 | 1 // zip 2.0; 1980-01-01 as an MS-DOS date
	return rawItem{&zip.FileHeader{
		Name: name, Method: method, ReaderVersion: zipVersion, CreatorVersion: zipVersion, ModifiedDate: minDate, //nolint:staticcheck // CreateRaw reads no other date
		CRC32: crc32.ChecksumIEEE(data), UncompressedSize64: uint64(len(data)), CompressedSize64: uint64(len(encodedData)),
	}, encodedData}
}

func (w *Writer) addRawItem(item rawItem) error {
	entry, err := w.zip.CreateRaw(item.header)
	if err == nil {
		_, err = entry.Write(item.encodedData)
	}
	return err
}
