package worldgen

import "terrace/voxel"

// neighborOffsets are the offsets of the six face neighbors. Their order differs from [voxel.Direction] and
// determines the shapes of ore veins.
var neighborOffsets = [6]voxel.BlockPos{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Z: 1}, {Z: -1}}

// isInChunk reports whether the chunk-local position p is within the chunk.
func isInChunk(p voxel.BlockPos) bool {
	return uint(p.X) < voxel.ChunkSide && uint(p.Z) < voxel.ChunkSide && uint(p.Y) < voxel.MaxHeight
}

// cellAt returns a pointer to the cell at the chunk-local position p.
func cellAt(chunk *voxel.Chunk, p voxel.BlockPos) *voxel.Cell {
	return &chunk.Columns[p.Column().Index()][p.Y]
}
