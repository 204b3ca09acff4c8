package tools

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"terrace/analysis/builds"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
	"terrace/worldgen"
)

// borderBlend continues the terrain of a [TerrainImport] into its holes, and blends it into the generated terrain
// around it. Each chunk is a function of the imported terrain and the seed alone, so neither the order of the tasks
// nor an eviction from a cache affects the result.
type borderBlend struct {
	importFootprint
	world     *world.World
	ctx       context.Context
	blocks    *voxel.Catalogue
	generator *worldgen.Generator
	finisher  *worldgen.Finisher
	detector  *builds.Detector // each task uses a fork
	// seaLevel is that of the generated terrain. importedSeaLevel is 0 if the import has no sea, and dry land at or
	// below seaLevel.
	seaLevel, importedSeaLevel int

	// edges has the imported chunks that adjoin a column that is not imported. It and outline are constant while
	// chunks are blended.
	edges   map[voxel.ChunkPos]*importEdge
	outline importOutline

	chunkCache   *voxel.ChunkCache[*importedChunk]
	surfaceCache *voxel.ChunkCache[*chunkSurfaces]
	treeCache    *voxel.ChunkCache[*edgeTrees]
	planCache    *voxel.ChunkCache[*borderPlan]

	errorOnce sync.Once
	readErr   error
}

type importedChunk struct {
	columns *rle.Chunk
	climate voxel.ClimateMap
}

// blendBorder adds the chunks around the import. In imported columns it only adds leaves, and their snow, to the air.
func blendBorder(ctx context.Context, w *world.World, footprint importFootprint) error {
	b := newBorderBlend(ctx, w, footprint)
	b.measureEdges()
	b.outline = b.newOutline()
	b.importedSeaLevel = b.findImportedSeaLevel()
	chunks := b.listCandidateChunks()
	tx := w.Begin("Import")
	defer tx.Rollback()
	tx.RecordProvenance(func(*world.Accessor) world.Origins { return world.Origins{} })
	tx.RunParallel(ctx, getChunkAreas(chunks), func(accessor *world.Accessor, i int) { b.blendChunk(accessor, chunks[i]) })
	if err := cmp.Or(ctx.Err(), b.readErr); err != nil {
		return err
	}
	_, err := tx.Commit(ctx, nil)
	return err
}

func newBorderBlend(ctx context.Context, w *world.World, footprint importFootprint) *borderBlend {
	prediction, settings := w.Prediction(), w.Info().Terrain
	b := &borderBlend{
		importFootprint: footprint,
		world:           w,
		ctx:             ctx,
		blocks:          w.Catalogue(),
		generator:       prediction.Generator,
		finisher:        prediction.Finisher,
		seaLevel:        settings.SeaLevel(),
		// An entry takes 5 to 25 KB.
		chunkCache:   voxel.NewChunkCache[*importedChunk](128),
		surfaceCache: voxel.NewChunkCache[*chunkSurfaces](1024),
		treeCache:    voxel.NewChunkCache[*edgeTrees](256),
		planCache:    voxel.NewChunkCache[*borderPlan](512),
	}
	b.detector = builds.NewDetector(b.blocks, nil, nil, b.seaLevel, func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		return b.getImportedChunk(pos).columns, footprint.importedChunks[pos]
	})
	return b
}

var missingChunk = &importedChunk{columns: new(rle.Chunk)}

// getImportedChunk returns the chunk at pos as it was loaded. Its columns are empty if it is not imported or cannot
// be read.
func (b *borderBlend) getImportedChunk(pos voxel.ChunkPos) *importedChunk {
	if !b.importedChunks[pos] {
		return missingChunk
	}
	return b.chunkCache.GetOrCompute(pos, func() *importedChunk {
		chunk := new(importedChunk)
		columns, err := b.world.ReadColumns(pos, &chunk.climate)
		if err != nil {
			b.errorOnce.Do(func() { b.readErr = err })
		}
		chunk.columns = cmp.Or(columns, missingChunk.columns)
		return chunk
	})
}

// measureEdges sets b.edges.
func (b *borderBlend) measureEdges() {
	chunks := slices.DeleteFunc(slices.Collect(maps.Keys(b.importedChunks)), b.isInterior)
	slices.SortFunc(chunks, compareByLocality)
	edges := make([]*importEdge, len(chunks))
	parallel.RunTasks(b.ctx, len(chunks), func() func(int) {
		return func(i int) { edges[i] = b.measureEdge(chunks[i]) }
	})
	b.edges = map[voxel.ChunkPos]*importEdge{}
	for i, edge := range edges {
		if edge != nil {
			b.edges[chunks[i]] = edge
		}
	}
}

// compareByLocality orders chunks by strips along z, so that consecutive tasks share cache entries.
func compareByLocality(p, q voxel.ChunkPos) int {
	const stripShift = 5
	return cmp.Or(cmp.Compare(p.X>>stripShift, q.X>>stripShift), p.Compare(q))
}

// blendChunk writes the blended chunk at pos. It does not create a chunk that the blend does not reach.
func (b *borderBlend) blendChunk(accessor *world.Accessor, pos voxel.ChunkPos) {
	plan := b.getPlan(pos)
	if plan == nil && !b.importedChunks[pos] {
		return
	}
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	if b.importedChunks[pos] {
		imported := b.getImportedChunk(pos)
		imported.columns.Unpack(chunk)
		chunk.Climate = imported.climate
	} else {
		b.generator.GenerateChunk(pos, chunk)
	}
	writer := &borderWriter{borderBlend: b, pos: pos, chunk: chunk, importedArea: b.getImportedArea(pos), plan: plan}
	writer.writeChunk()
	switch {
	case b.importedChunks[pos]:
		for i := range chunk.Columns {
			if writer.changedColumns.has(i) {
				accessor.SetColumn(pos.Column(i), &chunk.Columns[i])
				accessor.SetClimate(pos.Column(i), chunk.Climate[i])
			}
		}
	case writer.changedColumns != columnSet{}:
		accessor.PutChunk(pos, chunk)
	}
}
