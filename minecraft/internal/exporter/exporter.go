// Package exporter converts Survivalcraft chunks to Minecraft chunks, and streams them to a format-specific sink.
package exporter

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// The worker limits bound memory use: a worker needs up to 80 MB with lighting and 10 MB without.
const maxWorkers, maxLightingWorkers = 8, 2

// Job holds the input and options of [Run].
type Job struct {
	// ReadColumns must be safe for concurrent use. It returns nil for a missing chunk and a *voxel.DamageError for
	// a corrupt one. Its result is not modified.
	ReadColumns    func(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error)
	Registry       *gamedata.Registry
	Blocks         *mapping.BlockMapper
	Biomes         *mapping.BiomeMapper
	Entities       *mapping.EntityMapper
	Catalog        *voxel.Catalogue
	Details        map[voxel.BlockPos]voxel.Detail
	SourceEntities []voxel.Entity
	// OmitsActors is set for a format that cannot hold creatures.
	OmitsActors bool
	// Icon, if not nil, receives a view of the chunks.
	Icon *Icon
	// Chunks may be unordered and contain duplicates. Chunks that are not listed are treated as air.
	Chunks []voxel.ChunkPos
	// A column is exported as air if it is outside a non-empty Area or a non-nil Contains returns false. Contains
	// must be safe for concurrent use.
	Area     voxel.Area
	Contains func(voxel.ColumnPos) bool
	YOffset  int
	// ComputeLight enables lighting, which dominates the running time.
	ComputeLight bool
	// Progress, if not nil, is called after each chunk. Calls are serialized.
	Progress func(doneCount, total int)
}

func (j *Job) containsColumn(pos voxel.ColumnPos) bool {
	return (j.Area.Empty() || j.Area.Contains(pos)) && (j.Contains == nil || j.Contains(pos))
}

// getMinSourceY returns the lowest source y that is within Minecraft's y range.
func (j *Job) getMinSourceY() int { return max(j.Registry.MinY-j.YOffset, 0) }

// Sink consumes one converted chunk, which is valid only during the call.
type Sink func(*level.Chunk) error

// Stats counts chunks by outcome. ClippedBlockCount is the number of non-air cells outside Minecraft's y range.
type Stats struct {
	mapping.Stats
	ChunkCount, MissingCount, CorruptCount int
	ClippedBlockCount                      int64
}

func (s *Stats) add(other *Stats) {
	s.Add(&other.Stats)
	s.ChunkCount += other.ChunkCount
	s.MissingCount += other.MissingCount
	s.CorruptCount += other.CorruptCount
	s.ClippedBlockCount += other.ClippedBlockCount
}

// Run converts job.Chunks in parallel. It calls newSink once per worker goroutine, and stops at the first error.
func Run(ctx context.Context, job Job, newSink func() Sink) (*Stats, error) {
	selection := newChunkList(job.Chunks)
	var mutex sync.Mutex
	tiles, doneCount := selection.splitIntoTiles(), 0
	nextTile := func() (tile []voxel.ChunkPos) {
		mutex.Lock()
		defer mutex.Unlock()
		if len(tiles) > 0 {
			tile, tiles = tiles[0], tiles[1:]
		}
		return tile
	}
	reportProgress := func() {
		mutex.Lock()
		defer mutex.Unlock()
		doneCount++
		if job.Progress != nil {
			job.Progress(doneCount, len(selection))
		}
	}

	contentsByChunk := groupContentsByChunk(&job)
	workerCount := min(runtime.GOMAXPROCS(0), maxWorkers, len(tiles))
	if job.ComputeLight {
		workerCount = min(workerCount, maxLightingWorkers)
	}
	group, ctx := errgroup.WithContext(ctx)
	workers := make([]*worker, workerCount)
	for i := range workers {
		w := &worker{
			job: &job, contentsByChunk: contentsByChunk, sink: newSink(), reportProgress: reportProgress,
			cache: newChunkCache(&job, selection), outputChunk: level.NewChunk(job.Registry.Release),
		}
		workers[i] = w
		group.Go(func() error {
			for tile := nextTile(); tile != nil; tile = nextTile() {
				if err := w.convertTile(ctx, tile); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	stats, exportedChunks := new(Stats), map[voxel.ChunkPos]bool{}
	for _, w := range workers {
		stats.add(&w.stats)
		for _, pos := range w.chunksWithEntities {
			exportedChunks[pos] = true
		}
	}
	countOmittedEntities(&job, contentsByChunk, exportedChunks, stats.GetLedger())
	return stats, err
}
