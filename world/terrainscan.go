package world

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"terrace/analysis/stability"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// tileScan holds the hazards of one tile, and the chunks that were read to find them.
type tileScan struct {
	hazards []stability.Hazard
	chunks  map[voxel.ChunkPos]*packedChunk
}

// scanTiles scans tiles on all cores, and yields the results in order. Missing and damaged chunks count as rock.
func scanTiles(ctx context.Context, w *World, tiles [][]voxel.ChunkPos) iter.Seq2[tileScan, error] {
	return parallel.MapOrdered(slices.Values(tiles), func(tile []voxel.ChunkPos) (tileScan, error) {
		reader := newTileReader(w)
		if err := reader.readChunks(ctx, tile, func(voxel.ChunkPos, *rle.Chunk, *voxel.DamageError) {}); err != nil {
			return tileScan{}, err
		}
		return tileScan{slices.Collect(reader.findHazards(tile)), reader.chunks}, nil
	})
}

// splitIntoTiles groups chunks into squares of 16 by 16 chunks, so that a scan reads few neighbors twice.
func splitIntoTiles(chunks []voxel.ChunkPos) (tiles [][]voxel.ChunkPos) {
	getTile := func(pos voxel.ChunkPos) voxel.ChunkPos { return voxel.ChunkPos{X: pos.X >> 4, Z: pos.Z >> 4} }
	chunks = slices.SortedFunc(slices.Values(chunks), func(p, q voxel.ChunkPos) int { return cmp.Or(getTile(p).Compare(getTile(q)), p.Compare(q)) })
	start := 0
	for i, pos := range chunks {
		if i+1 == len(chunks) || getTile(chunks[i+1]) != getTile(pos) {
			tiles = append(tiles, chunks[start:i+1:i+1])
			start = i + 1
		}
	}
	return tiles
}

// tileReader caches the chunks of one tile and the neighbors that its hazards depend on. It belongs to one goroutine.
type tileReader struct {
	world *World
	// chunks has nil for a missing or damaged chunk.
	chunks map[voxel.ChunkPos]*packedChunk
	// lastChunk is the entry of chunks for lastPos, or nil.
	lastChunk *packedChunk
	lastPos   voxel.ChunkPos
}

// packedChunk is a private copy of a chunk, whose columns its reader may replace.
type packedChunk struct {
	columns rle.Chunk
	climate voxel.ClimateMap
}

func newTileReader(w *World) *tileReader {
	return &tileReader{world: w, chunks: map[voxel.ChunkPos]*packedChunk{}}
}

// readChunks caches each chunk of tile and passes it to visit. Either columns or damage is nil.
func (r *tileReader) readChunks(ctx context.Context, tile []voxel.ChunkPos, visit func(pos voxel.ChunkPos, columns *rle.Chunk, damage *voxel.DamageError)) error {
	for _, pos := range tile {
		err := r.readChunk(pos)
		damage, isDamaged := errors.AsType[*voxel.DamageError](err)
		if isDamaged {
			err = nil
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if chunk := r.chunks[pos]; chunk != nil {
			visit(pos, &chunk.columns, nil)
		} else if isDamaged {
			visit(pos, nil, damage)
		}
	}
	return nil
}

func (r *tileReader) readChunk(pos voxel.ChunkPos) error {
	r.chunks[pos] = nil
	var climate voxel.ClimateMap
	columns, err := r.world.ReadColumns(pos, &climate)
	if columns != nil && err == nil {
		r.chunks[pos] = &packedChunk{*columns, climate}
	}
	return err
}

func (r *tileReader) getChunk(pos voxel.ChunkPos) *packedChunk {
	if r.lastChunk == nil || r.lastPos != pos {
		if _, isCached := r.chunks[pos]; !isCached {
			_ = r.readChunk(pos) // the scan of the chunk's own tile reports the error
		}
		r.lastChunk, r.lastPos = r.chunks[pos], pos
	}
	return r.lastChunk
}

func (r *tileReader) getColumn(pos voxel.ColumnPos) (column rle.Column, isKnown bool) {
	if chunk := r.getChunk(pos.Chunk()); chunk != nil {
		return chunk.columns[pos.Index()], true
	}
	return column, false
}

// getClimate requires that the chunk of pos exists.
func (r *tileReader) getClimate(pos voxel.ColumnPos) voxel.Climate {
	return r.getChunk(pos.Chunk()).climate[pos.Index()]
}

// findHazards yields the hazards in the chunks of tile.
func (r *tileReader) findHazards(tile []voxel.ChunkPos) iter.Seq[stability.Hazard] {
	checker := &stability.Checker{Blocks: r.world.Catalogue(), Column: r.getColumn, Climate: r.getClimate}
	return func(yield func(stability.Hazard) bool) {
		for _, chunk := range tile {
			for i := range voxel.ChunkColumns {
				for hazard := range checker.FindHazards(chunk.Column(i), 0) {
					if !yield(hazard) {
						return
					}
				}
			}
		}
	}
}
