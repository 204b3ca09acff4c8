package storage

import (
	"slices"
	"sync"
	"sync/atomic"

	"terrace/internal/deflate"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/sampling"
)

// Terrain is the saved chunks of a world. It is safe for concurrent use.
// Reads block while a save replaces the files; [Terrain.Chunks] and [Terrain.Has] do not.
type Terrain struct {
	version voxel.Version

	// The goroutine that saves may use store without storeMu.
	storeMu sync.RWMutex
	store   store

	positions atomic.Pointer[[]voxel.ChunkPos] // sorted and immutable
}

func openTerrain(index fileIndex, version voxel.Version) (*Terrain, error) {
	s, err := openStore(index, version)
	if err != nil {
		return nil, err
	}
	t := &Terrain{version: version, store: s}
	t.positions.Store(new(s.Chunks()))
	return t, nil
}

// Chunks returns the sorted positions of the saved chunks. The caller must not modify the result.
func (t *Terrain) Chunks() []voxel.ChunkPos { return *t.positions.Load() }

// Has reports whether the chunk at pos is saved.
func (t *Terrain) Has(pos voxel.ChunkPos) bool {
	_, isFound := slices.BinarySearchFunc(t.Chunks(), pos, voxel.ChunkPos.Compare)
	return isFound
}

// ReadChunk decodes the saved chunk at pos. It returns false if there is none, and a [*voxel.DamageError] if it is
// damaged.
func (t *Terrain) ReadChunk(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error) {
	t.storeMu.RLock()
	defer t.storeMu.RUnlock()
	return t.store.Read(pos, into)
}

// ReadColumns is like [Terrain.ReadChunk], and returns the cells as runs, or nil if there is no chunk.
func (t *Terrain) ReadColumns(pos voxel.ChunkPos, climate *voxel.ClimateMap) (*rle.Chunk, error) {
	t.storeMu.RLock()
	defer t.storeMu.RUnlock()
	return t.store.ReadColumns(pos, climate)
}

// ReadSurface is like [Terrain.ReadChunk], and decodes only the cells that scanner needs.
func (t *Terrain) ReadSurface(pos voxel.ChunkPos, scanner voxel.SurfaceScanner, into *voxel.ChunkSurface) (bool, error) {
	t.storeMu.RLock()
	defer t.storeMu.RUnlock()
	return t.store.ReadSurface(pos, scanner, into)
}

// ReadClimate is like [Terrain.ReadChunk], and decodes only the climate.
func (t *Terrain) ReadClimate(pos voxel.ChunkPos, into *voxel.ClimateMap) (bool, error) {
	t.storeMu.RLock()
	defer t.storeMu.RUnlock()
	return t.store.ReadClimate(pos, into)
}

// estimateSize extrapolates the total size in bytes of chunks from a sample. An unsaved chunk has size 0.
func (t *Terrain) estimateSize(chunks []voxel.ChunkPos, isCompressed bool) (int64, error) {
	const sampleSize = 64
	t.storeMu.RLock()
	defer t.storeMu.RUnlock()
	sample, byteCount := sampling.SelectEvenly(chunks, sampleSize), 0
	for _, pos := range sample {
		record, err := t.store.ReadRecord(pos)
		if err == nil && isCompressed && record != nil {
			record, err = deflate.Default.Compress(record)
		}
		if err != nil {
			return 0, err
		}
		byteCount += len(record)
	}
	return int64(byteCount) * int64(len(chunks)) / int64(max(len(sample), 1)), nil
}

// suspend closes the files, which Windows cannot resize or replace while they are mapped.
// Reads block until [Terrain.resume].
func (t *Terrain) suspend() {
	t.storeMu.Lock()
	_ = t.store.Close() // if a mapping remains and prevents a write, that write reports it
}

// resume opens the files in dir after [Terrain.suspend]. If that fails, each later read returns the error.
func (t *Terrain) resume(dir string) error {
	defer t.storeMu.Unlock()
	index, err := readFileIndex(dir)
	if err == nil {
		t.store, err = openStore(index, t.version)
	}
	if err != nil {
		t.store = failedStore{emptyReader{err}}
		return err
	}
	t.positions.Store(new(t.store.Chunks()))
	return nil
}

func (t *Terrain) close() error {
	t.storeMu.Lock()
	defer t.storeMu.Unlock()
	err := t.store.Close()
	t.store = failedStore{emptyReader{ErrClosed}}
	return err
}
