package anvil

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"terrace/minecraft/internal/staging"
	"terrace/voxel"
)

const (
	// RegionDirectory is the subdirectory of a world that contains the region files.
	RegionDirectory = "region"

	sectorSize        = 4096
	headerSectorCount = 2
	maxSectorCount    = 255
	compressionZlib   = 2
	externalFlag      = 128
	maxOpenFiles      = 8
	recordBufferSize  = 16 * sectorSize
)

// RegionWriter writes chunks to the region files of a staged world. It is safe for concurrent use.
type RegionWriter struct {
	directory    *staging.Directory
	subdirectory string
	timestamp    uint32

	mutex       sync.Mutex
	regions     map[voxel.ChunkPos]*region
	openRegions []*region // in order of opening
}

type region struct {
	name, path  string
	sectorCount int
	// The remaining fields are nil while the file is closed. Closing it writes header and flushes records.
	file    *os.File
	header  []byte
	records *bufio.Writer
}

// NewRegionWriter returns a writer that stages files in subdirectory of directory, with now as the timestamp of every chunk. The
// caller must call [RegionWriter.Close].
func NewRegionWriter(directory *staging.Directory, subdirectory string, now time.Time) *RegionWriter {
	return &RegionWriter{directory: directory, subdirectory: subdirectory, timestamp: uint32(now.Unix()), regions: map[voxel.ChunkPos]*region{}}
}

// WriteChunk writes payload, a result of [Encoder.Encode], as the chunk at pos. A payload that exceeds
// maxSectorCount sectors goes to an external .mcc file.
func (r *RegionWriter) WriteChunk(pos voxel.ChunkPos, payload []byte) error {
	const headerSize = 5
	compression := byte(compressionZlib)
	if headerSize+len(payload) > maxSectorCount*sectorSize {
		if err := r.directory.WriteFile(filepath.Join(r.subdirectory, fmt.Sprintf("c.%d.%d.mcc", pos.X, pos.Z)), payload); err != nil {
			return err
		}
		payload, compression = nil, compression|externalFlag
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	region, err := r.openRegion(voxel.ChunkPos{X: pos.X >> 5, Z: pos.Z >> 5})
	if err != nil {
		return err
	}
	sectorCount := (headerSize + len(payload) + sectorSize - 1) / sectorSize
	headerOffset := 4 * int(pos.X&31+pos.Z&31*32)
	binary.BigEndian.PutUint32(region.header[headerOffset:], uint32(region.sectorCount<<8|sectorCount))
	binary.BigEndian.PutUint32(region.header[sectorSize+headerOffset:], r.timestamp)
	region.sectorCount += sectorCount
	recordHeader := append(binary.BigEndian.AppendUint32(nil, uint32(len(payload)+1)), compression)
	for _, data := range [][]byte{recordHeader, payload, zeroSector[:sectorCount*sectorSize-headerSize-len(payload)]} {
		if _, err := region.records.Write(data); err != nil {
			return r.directory.WrapWriteError(region.name, err)
		}
	}
	return nil
}

// zeroSector is the padding of records. It must not be modified.
var zeroSector [sectorSize]byte

// openRegion returns the region at region coordinates pos, with its file open. It keeps at most maxOpenFiles files
// open.
func (r *RegionWriter) openRegion(pos voxel.ChunkPos) (entry *region, err error) {
	if entry = r.regions[pos]; entry == nil {
		entry = &region{name: filepath.Join(r.subdirectory, fmt.Sprintf("r.%d.%d.mca", pos.X, pos.Z)), sectorCount: headerSectorCount}
		if entry.path, err = r.directory.AddFile(entry.name); err != nil {
			return nil, err
		}
		r.regions[pos] = entry
	}
	if entry.file != nil {
		return entry, nil
	}
	if len(r.openRegions) == maxOpenFiles {
		if err := r.closeOldestRegion(); err != nil {
			return nil, err
		}
	}
	if entry.file, err = os.OpenFile(entry.path, os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return nil, r.directory.WrapWriteError(entry.name, err)
	}
	entry.header = make([]byte, headerSectorCount*sectorSize)
	if entry.sectorCount > headerSectorCount {
		if _, err := entry.file.ReadAt(entry.header, 0); err != nil {
			err, entry.file = errors.Join(err, entry.file.Close()), nil
			return nil, r.directory.WrapWriteError(entry.name, err)
		}
	}
	entry.records = bufio.NewWriterSize(io.NewOffsetWriter(entry.file, int64(entry.sectorCount)*sectorSize), recordBufferSize)
	r.openRegions = append(r.openRegions, entry)
	return entry, nil
}

func (r *RegionWriter) closeOldestRegion() error {
	oldestRegion := r.openRegions[0]
	_, err := oldestRegion.file.WriteAt(oldestRegion.header, 0)
	err = errors.Join(cmp.Or(err, oldestRegion.records.Flush()), oldestRegion.file.Close())
	oldestRegion.file, oldestRegion.header, oldestRegion.records = nil, nil, nil
	r.openRegions = slices.Delete(r.openRegions, 0, 1)
	return r.directory.WrapWriteError(oldestRegion.name, err)
}

// Close completes and closes all open region files.
func (r *RegionWriter) Close() (err error) {
	for len(r.openRegions) > 0 {
		err = errors.Join(err, r.closeOldestRegion())
	}
	return err
}
