// Package scene maintains the meshes of the terrain around a camera, and picks blocks in them.
//
// Package blockmodel defines block shapes, texture provides their tiles, mesh converts a chunk to lit quads, and
// render and opengl draw the quads.
package scene

import (
	"terrace/render"
	"terrace/render/blockmodel"
	"terrace/render/mesh"
	"terrace/voxel"
)

// Source is a chunk source with an optional height cutoff.
type Source struct {
	// Terrain may also have a Designs method, as a world does, which provides the shapes of furniture.
	Terrain render.ChunkSource
	// Cut replaces all cells above the height CutAt with air.
	Cut   bool
	CutAt int
}

func newModelCache(terrain render.ChunkSource) *blockmodel.Cache {
	return blockmodel.NewCache(terrain.Catalogue(), terrain.Palette(), func() map[int]voxel.Design { return loadDesigns(terrain) })
}

// readResult is the result of reading one chunk.
type readResult struct {
	// chunk is nil if the chunk is missing or unreadable.
	chunk     *mesh.Chunk
	isDamaged bool
	// err is any read error other than a damaged chunk.
	err error
}

func (s Source) readChunk(pos voxel.ChunkPos) readResult {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	found, err := s.Terrain.ReadChunk(pos, chunk)
	if voxel.IsDamage(err) {
		return readResult{isDamaged: true}
	}
	if !found || err != nil {
		return readResult{err: err}
	}
	if s.Cut {
		for i := range chunk.Columns {
			chunk.Columns[i].Fill(s.CutAt+1, voxel.MaxHeight-1, 0)
		}
	}
	return readResult{chunk: mesh.NewChunk(s.Terrain.Catalogue(), chunk)}
}

// forEachInNeighborhood calls visit for pos and its eight neighbors, with their indices in a [mesh.Neighborhood].
func forEachInNeighborhood(pos voxel.ChunkPos, visit func(x, z int, neighbor voxel.ChunkPos)) {
	for x := range 3 {
		for z := range 3 {
			visit(x, z, voxel.ChunkPos{X: pos.X + int32(x-1), Z: pos.Z + int32(z-1)})
		}
	}
}
