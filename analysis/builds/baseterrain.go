package builds

import (
	"sync"

	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/worldgen"
)

// heightTolerance is the typical error, in blocks, of the predicted ground height.
const heightTolerance = 1

// baseTerrainReader reads the seed's base terrain, which has no caves, ores or plants. It is not safe for
// concurrent use.
type baseTerrainReader struct {
	blocks    *voxel.Catalogue
	chunks    *chunkCache[*baseChunk] // nil if there is no generator
	lastEntry *cacheEntry[*baseChunk]
	buffer    voxel.Column
}

// baseChunk generates each column of a chunk's base terrain on first use. A typical classification needs a quarter of
// them. It is safe for concurrent use.
type baseChunk struct {
	mu       sync.Mutex
	generate worldgen.ColumnGenerator
	columns  rle.Chunk // "" for a column that is not generated yet, or is empty
}

func newBaseChunkCache(generator *worldgen.Generator) *chunkCache[*baseChunk] {
	if generator == nil {
		return nil
	}
	return &chunkCache[*baseChunk]{compute: func(pos voxel.ChunkPos) *baseChunk {
		return &baseChunk{generate: generator.NewBaseColumnGenerator(pos)}
	}}
}

func (r *baseTerrainReader) getColumn(pos voxel.ColumnPos) rle.Column {
	chunk := r.chunks.get(pos.Chunk(), &r.lastEntry)
	chunk.mu.Lock()
	defer chunk.mu.Unlock()
	if chunk.columns[pos.Index()] == "" {
		chunk.generate(pos.Index(), &r.buffer)
		chunk.columns[pos.Index()] = rle.Pack(&r.buffer)
	}
	return chunk.columns[pos.Index()]
}

// getGroundY returns the y of the highest generated ground at pos, or -1 if the column has none. isKnown is false
// if there is no generator.
func (r *baseTerrainReader) getGroundY(pos voxel.ColumnPos) (y int16, isKnown bool) {
	if r.chunks == nil {
		return 0, false
	}
	return int16(r.getColumn(pos).GroundY(r.blocks)), true
}

// matchesProfile reports whether the profile p is consistent with the base terrain at pos.
func (r *baseTerrainReader) matchesProfile(pos voxel.ColumnPos, p *profile) bool {
	generatedY, isKnown := r.getGroundY(pos)
	if !isKnown || generatedY < 0 || p.topY > generatedY+heightTolerance || p.topY < generatedY-heightTolerance {
		return false
	}
	generatedID := r.getColumn(pos).Cell(int(generatedY)).ID()
	switch {
	case p.hasFlag(flagOnGrass) && (p.topID != voxel.Grass || !p.hasFlag(flagAboveGap)):
		return r.hasOverhang(pos, p)
	case p.hasFlag(flagOnToolSoil) && (p.hasFlag(flagAboveGap) || p.hasFlag(flagRockTop)):
		return false
	}
	return p.topID == generatedID || !IsSoil(generatedID) || p.topID == voxel.Grass || p.topID == voxel.Dirt ||
		r.blocks.Block(p.topID).Kind == voxel.KindUnknown
}

// canHaveIceCap reports whether the generator could have placed the ice of a mountain peak at pos.
func (r *baseTerrainReader) canHaveIceCap(pos voxel.BlockPos) bool {
	const minIceCapY = 121
	generatedY, isKnown := r.getGroundY(pos.Column())
	return pos.Y >= minIceCapY && (!isKnown || pos.Y <= int(generatedY)+1+heightTolerance || r.getColumn(pos.Column()).Cell(pos.Y).ID() == voxel.Ice)
}

// hasOverhang reports whether p has a gap that the base terrain also has. Grass can grow in such a gap.
func (r *baseTerrainReader) hasOverhang(pos voxel.ColumnPos, p *profile) bool {
	generatedY, isKnown := r.getGroundY(pos)
	if !isKnown || !p.hasFlag(flagAboveGap) {
		return false
	}
	for y := p.floorY; y <= min(p.breakY+heightTolerance, generatedY); y++ {
		if !r.blocks.IsGround(r.getColumn(pos).Cell(int(y))) {
			return true
		}
	}
	return false
}
