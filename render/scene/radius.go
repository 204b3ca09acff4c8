package scene

import (
	"cmp"
	"slices"
	"sync"

	"terrace/render/geom"
	"terrace/voxel"
)

// isWithinRadius reports whether pos is at most radius chunks from center, with the distance rounded to the
// nearest integer.
func isWithinRadius(pos, center voxel.ChunkPos, radius int) bool {
	return squaredLength(voxel.ChunkPos{X: pos.X - center.X, Z: pos.Z - center.Z}) <= radius*(radius+1)
}

func squaredLength(offset voxel.ChunkPos) int {
	return int(offset.X)*int(offset.X) + int(offset.Z)*int(offset.Z)
}

// sortedOffsets returns the chunk offsets of up to MaxDistance along each axis, nearest first.
var sortedOffsets = sync.OnceValue(func() []voxel.ChunkPos {
	offsets := slices.Collect(voxel.ChunkPos{}.Area().Expand(MaxDistance * voxel.ChunkSide).Chunks())
	slices.SortStableFunc(offsets, func(a, b voxel.ChunkPos) int { return cmp.Compare(squaredLength(a), squaredLength(b)) })
	return offsets
})

// listOffsetsWithin returns the chunk offsets within radius, nearest first. Callers must not modify the result.
func listOffsetsWithin(radius int) []voxel.ChunkPos {
	end := slices.IndexFunc(sortedOffsets(), func(pos voxel.ChunkPos) bool { return !isWithinRadius(pos, voxel.ChunkPos{}, min(radius, MaxDistance)) })
	return sortedOffsets()[:end]
}

func chunkOrigin(pos voxel.ChunkPos) geom.Vec { return geom.CellOrigin(pos.Column(0).At(0)) }

// chunkBounds returns the full-height bounding box of the chunk at pos.
func chunkBounds(pos voxel.ChunkPos) geom.Box {
	return geom.Box{Min: chunkOrigin(pos), Max: chunkOrigin(pos).Add(geom.Vec{voxel.ChunkSide, voxel.MaxHeight, voxel.ChunkSide})}
}
