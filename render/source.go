package render

import "terrace/voxel"

// ChunkSource provides the terrain for 3D scenes and cross-sections. A world and its predicted view implement it.
// It must be safe for concurrent use.
type ChunkSource interface {
	// ReadChunk fills dst with the chunk at pos, and reports whether the chunk exists.
	ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (found bool, err error)
	Catalogue() *voxel.Catalogue
	Palette() voxel.Palette
}
