package provenance

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

// FormatVersion is the version of the encoding and of the column hash.
const FormatVersion = 1

// The encoding is a gzip stream of one version byte and then the entries, in little-endian order:
//
//	int32 x, int32 z, uint16 labelCount (0 for a nil record, which ends here)
//	256 × uint32 stable hash, 256 × uint16 volatile hash, 256 × uint8 label index
//	labelCount × (Built, Unknown and Unprotected as 4 × uint64 each, uint8 IsPinned, uint8 MinCaveY)
const (
	entryHeaderSize = 10
	columnDataSize  = 7 * voxel.ChunkColumns
	labelSize       = 3*voxel.MaxHeight/8 + 2
)

func (l *Label) listMasks() [3]*cellset.HeightMask {
	return [...]*cellset.HeightMask{&l.Built, &l.Unknown, &l.Unprotected}
}

// Encode writes entries to w.
func Encode(w io.Writer, entries []Entry) error {
	compressor, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	buffer := []byte{FormatVersion}
	for _, entry := range entries {
		if _, err := compressor.Write(buffer); err != nil {
			return err
		}
		buffer = appendEntry(buffer[:0], entry)
	}
	_, err = compressor.Write(buffer)
	return errors.Join(err, compressor.Close())
}

func appendEntry(data []byte, entry Entry) []byte {
	order, record := binary.LittleEndian, entry.Record
	data = order.AppendUint32(data, uint32(entry.Pos.X))
	data = order.AppendUint32(data, uint32(entry.Pos.Z))
	if record == nil || record.labels.getCount() == 0 {
		return order.AppendUint16(data, 0)
	}
	data = order.AppendUint16(data, uint16(record.labels.getCount()))
	for _, hash := range &record.getHashes().stable {
		data = order.AppendUint32(data, hash)
	}
	for _, hash := range &record.getHashes().volatile {
		data = order.AppendUint16(data, hash)
	}
	for i := range voxel.ChunkColumns {
		data = append(data, record.getLabelIndex(i))
	}
	for i := range record.labels.getCount() {
		label := record.labels.get(i)
		for _, mask := range label.listMasks() {
			for _, word := range mask {
				data = order.AppendUint64(data, word)
			}
		}
		var flags byte
		if label.IsPinned {
			flags = 1
		}
		data = append(data, flags, label.MinCaveY)
	}
	return data
}

// Decode reads the output of [Encode]. It returns no entries if r is truncated, corrupt or of another version.
func Decode(r io.Reader) (entries []Entry, err error) {
	decompressor, err := gzip.NewReader(r)
	if err != nil {
		return nil, err
	}
	reader := bufio.NewReader(decompressor)
	if version, err := reader.ReadByte(); err != nil {
		return nil, err
	} else if version != FormatVersion {
		return nil, fmt.Errorf("unsupported provenance version %d, expected %d", version, FormatVersion)
	}
	for {
		var header [entryHeaderSize]byte
		if _, err := io.ReadFull(reader, header[:]); errors.Is(err, io.EOF) {
			return entries, nil
		} else if err != nil {
			return nil, err
		}
		order := binary.LittleEndian
		entry := Entry{Pos: voxel.ChunkPos{X: int32(order.Uint32(header[:])), Z: int32(order.Uint32(header[4:]))}}
		if labelCount := int(order.Uint16(header[8:])); labelCount > 0 {
			if entry.Record, err = readRecord(reader, labelCount); err != nil {
				return nil, fmt.Errorf("provenance of chunk %v: %w", entry.Pos, err)
			}
		}
		entries = append(entries, entry)
	}
}

func readRecord(reader io.Reader, labelCount int) (*Record, error) {
	if labelCount > voxel.ChunkColumns {
		return nil, fmt.Errorf("label count %d exceeds %d", labelCount, voxel.ChunkColumns)
	}
	data := make([]byte, columnDataSize+labelCount*labelSize)
	if _, err := io.ReadFull(reader, data); err != nil {
		return nil, err
	}
	order, record := binary.LittleEndian, newEmptyRecord()
	for i := range voxel.ChunkColumns {
		labelIndex := data[6*voxel.ChunkColumns+i]
		if int(labelIndex) >= labelCount {
			return nil, fmt.Errorf("label index %d is not below the label count %d", labelIndex, labelCount)
		}
		record.hashes.set(i, columnHash{order.Uint32(data[4*i:]), order.Uint16(data[4*voxel.ChunkColumns+2*i:])})
		record.setLabelIndex(i, labelIndex)
	}
	data = data[columnDataSize:]
	for range labelCount {
		var label Label
		for _, mask := range label.listMasks() {
			for wordIndex := range mask {
				mask[wordIndex], data = order.Uint64(data), data[8:]
			}
		}
		label.IsPinned, label.MinCaveY, data = data[0] != 0, data[1], data[2:]
		record.labels.append(&label)
	}
	return record, nil
}
