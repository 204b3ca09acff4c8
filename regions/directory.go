package regions

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// DirectoryName is the name of the subdirectory of a world that contains the region files.
const DirectoryName = "Regions"

// Directory is an index of the region files of a world. It keeps no file open and is safe for concurrent use.
type Directory struct {
	regions   map[Pos]*region
	readAhead *readAheadCache
}

// Open reads the header of each region file in path. A missing directory has no chunks. Corruption is not an
// error: the readable chunks remain available. See [Directory.Corruptions].
func Open(path string) (*Directory, error) {
	files, err := os.ReadDir(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	d := &Directory{regions: map[Pos]*region{}, readAhead: new(readAheadCache)}
	for _, file := range files {
		// The game reads NAME.new only if NAME is missing, and NAME sorts first. If names differ only in case, it
		// reads the one that equals pos.FileName().
		pos, ok := ParseFileName(strings.TrimSuffix(file.Name(), ".new"))
		if !ok || file.IsDir() || d.regions[pos] != nil && file.Name() != pos.FileName() {
			continue
		}
		if d.regions[pos], err = readRegion(filepath.Join(path, file.Name())); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// FileName returns the name to which the region at pos must be written: that of the existing file, in its letter
// case, or otherwise [Pos.FileName].
func (d *Directory) FileName(pos Pos) string {
	if r := d.regions[pos]; r != nil {
		return r.fileName()
	}
	return pos.FileName()
}

// Chunks returns the positions of all chunks, including corrupt ones, in [voxel.ChunkPos.Compare] order.
func (d *Directory) Chunks() []voxel.ChunkPos {
	var chunks []voxel.ChunkPos
	for pos, r := range d.regions {
		for i, s := range r.slots {
			if s.isUsed() {
				chunks = append(chunks, pos.chunkPos(i))
			}
		}
	}
	slices.SortFunc(chunks, voxel.ChunkPos.Compare)
	return chunks
}

// Corruptions returns the errors found in the headers and lengths of the files, sorted by file name.
func (d *Directory) Corruptions() []voxel.FileCorruption {
	var corruptions []voxel.FileCorruption
	for _, r := range d.regions {
		corruptions = append(corruptions, r.corruptions...)
	}
	slices.SortStableFunc(corruptions, func(a, b voxel.FileCorruption) int { return strings.Compare(a.File, b.File) })
	return corruptions
}

// Read decodes the chunk at pos into dst. It returns false if there is no such chunk, and a [voxel.DamageError] if
// the game could not load it.
func (d *Directory) Read(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	return d.decodeChunk(pos, &dst.Climate, func(runs []rle.LayerRun) { expandRuns(runs, dst) })
}

// ReadColumns is like [Directory.Read], and returns the cells as runs, or nil if there is no chunk.
func (d *Directory) ReadColumns(pos voxel.ChunkPos, climate *voxel.ClimateMap) (columns *rle.Chunk, err error) {
	_, err = d.decodeChunk(pos, climate, func(runs []rle.LayerRun) {
		packer := rle.NewLayerPacker(runs)
		defer packer.Release()
		columns = packer.Pack()
	})
	return columns, err
}

// ReadClimate is like [Directory.Read], but neither decodes nor validates the cells.
func (d *Directory) ReadClimate(pos voxel.ChunkPos, dst *voxel.ClimateMap) (bool, error) {
	return d.decodeChunk(pos, dst, nil)
}

func (d *Directory) decodeChunk(pos voxel.ChunkPos, climate *voxel.ClimateMap, visit func([]rle.LayerRun)) (bool, error) {
	payload, err := d.ReadRecord(pos)
	if payload == nil {
		return false, err
	}
	if err := decodePayload(payload, climate, visit); err != nil {
		return false, newDamageError(pos, voxel.CorruptionUndecodable, message.FromError(err))
	}
	return true, nil
}

// ReadRecord returns the compressed payload of the chunk at pos, or nil if there is none.
func (d *Directory) ReadRecord(pos voxel.ChunkPos) ([]byte, error) {
	r := d.regions[PosOf(pos)]
	if r == nil || !r.slots[slotIndexOf(pos)].isUsed() {
		return nil, nil
	}
	record, err := r.readRecord(pos)
	if err != nil {
		return nil, err
	}
	payload, ok := bytes.CutPrefix(record, []byte(recordTag))
	if !ok {
		return nil, &voxel.DamageError{Chunk: pos, Kind: voxel.CorruptionBadMagic, Cause: message.New("its header is overwritten")}
	}
	return payload, nil
}
