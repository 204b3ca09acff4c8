package storage

import (
	"cmp"
	"io"

	"terrace/chunksdat"
	"terrace/regions"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/journal"
)

// chunkReader is the interface that packages chunksdat and regions share.
type chunkReader interface {
	Chunks() []voxel.ChunkPos
	Corruptions() []voxel.FileCorruption
	Read(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error)
	ReadColumns(pos voxel.ChunkPos, climate *voxel.ClimateMap) (*rle.Chunk, error)
	ReadClimate(pos voxel.ChunkPos, into *voxel.ClimateMap) (bool, error)
	ReadSurface(pos voxel.ChunkPos, scanner voxel.SurfaceScanner, into *voxel.ChunkSurface) (bool, error)
	ReadRecord(pos voxel.ChunkPos) ([]byte, error)
}

// store is the open terrain files of any format.
type store interface {
	chunkReader
	io.Closer
	// viewRecord calls consumeRecord with the record at pos, which is valid only during the call. It skips a
	// missing chunk.
	viewRecord(pos voxel.ChunkPos, consumeRecord func([]byte)) error
	// canPatchClimate reports whether planChanges supports revision.climates.
	canPatchClimate() bool
	// planChanges returns the changes to the terrain files that apply rev.
	planChanges(rev revision) ([]journal.Change, error)
	// planRepairs returns changes that rebuild each file with a corruption or one of damagedChunks.
	// Applying them passes the unrecoverable chunks to onLost.
	planRepairs(damagedChunks []voxel.ChunkPos, onLost func([]voxel.ChunkPos)) []journal.Change
}

func openStore(index fileIndex, version voxel.Version) (store, error) {
	format := FormatOf(version)
	name := cmp.Or(index.terrainNames[format], string(format))
	layout, isSingleFile := chunksdat.LayoutFor(version)
	if !isSingleFile {
		directory, err := regions.Open(index.joinPath(name))
		return regionStore{directory, name}, err
	}
	if index.terrainNames[format] == "" {
		return fileStore{chunkReader: emptyReader{}, layout: layout, name: name}, nil
	}
	file, err := chunksdat.Open(index.joinPath(name), layout)
	return fileStore{file, file, layout, name}, err
}

// EncodeChunk returns the record of chunk in the format of blocks' version.
// previous is the chunk's saved record, or nil; its unchanged columns keep their bytes.
func EncodeChunk(blocks *voxel.Catalogue, pos voxel.ChunkPos, chunk *voxel.Chunk, previous []byte) ([]byte, error) {
	if layout, isSingleFile := chunksdat.LayoutFor(blocks.Version()); isSingleFile {
		return layout.Encode(pos, chunk, blocks, previous)
	}
	return regions.Encode(chunk)
}

func decodeChunk(version voxel.Version, record []byte, into *voxel.Chunk) error {
	if layout, isSingleFile := chunksdat.LayoutFor(version); isSingleFile {
		return layout.Decode(record, into)
	}
	return regions.Decode(record, into)
}

// emptyReader has no chunks. Each read returns err, which is nil for a file that does not exist yet.
type emptyReader struct{ err error }

func (emptyReader) Chunks() []voxel.ChunkPos                          { return nil }
func (emptyReader) Corruptions() []voxel.FileCorruption               { return nil }
func (r emptyReader) Read(voxel.ChunkPos, *voxel.Chunk) (bool, error) { return false, r.err }
func (r emptyReader) ReadRecord(voxel.ChunkPos) ([]byte, error)       { return nil, r.err }

func (r emptyReader) ReadColumns(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error) {
	return nil, r.err
}

func (r emptyReader) ReadClimate(voxel.ChunkPos, *voxel.ClimateMap) (bool, error) {
	return false, r.err
}

func (r emptyReader) ReadSurface(voxel.ChunkPos, voxel.SurfaceScanner, *voxel.ChunkSurface) (bool, error) {
	return false, r.err
}

// failedStore replaces a store that is closed or cannot be reopened. Each read and write returns its error.
type failedStore struct{ emptyReader }

func (failedStore) Close() error                                     { return nil }
func (failedStore) canPatchClimate() bool                            { return false }
func (s failedStore) viewRecord(voxel.ChunkPos, func([]byte)) error  { return s.err }
func (s failedStore) planChanges(revision) ([]journal.Change, error) { return nil, s.err }

func (failedStore) planRepairs([]voxel.ChunkPos, func([]voxel.ChunkPos)) []journal.Change {
	return nil
}
