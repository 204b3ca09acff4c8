package worldgen

import "terrace/voxel"

// TraceChunk generates a chunk of a non-flat world run by 2.2 or later, and calls afterStage after each stage.
func (g *Generator) TraceChunk(pos voxel.ChunkPos, dst *voxel.Chunk, afterStage func(stage string)) {
	if terrain, ok := g.terrain.(*noiseTerrain); ok {
		terrain.decorator.TraceChunk(pos, dst, afterStage)
	}
}
