package world

import (
	"terrace/internal/message"
	"terrace/voxel"
)

// chunkBounds is a rectangle of chunks. The zero value is empty.
type chunkBounds struct {
	min          voxel.ChunkPos
	width, depth uint32
}

// newChunkBounds returns the chunks that overlap area.
func newChunkBounds(area voxel.Area) chunkBounds {
	if area.Empty() {
		return chunkBounds{}
	}
	minChunk, maxChunk := area.Min.Chunk(), area.Max().Chunk()
	return chunkBounds{minChunk, uint32(maxChunk.X-minChunk.X) + 1, uint32(maxChunk.Z-minChunk.Z) + 1}
}

// contains reports whether pos is inside b. A nil b contains every position.
func (b *chunkBounds) contains(pos voxel.ChunkPos) bool {
	return b == nil || uint32(pos.X-b.min.X) < b.width && uint32(pos.Z-b.min.Z) < b.depth
}

// newOutOfBoundsError returns the error for an access to pos outside bounds, which is a bug in the operation.
func newOutOfBoundsError(transactionName string, pos voxel.ChunkPos, bounds *chunkBounds) error {
	return message.Errorf("internal error: %q accessed chunk %v outside its bounds of %d by %d chunks at %v; nothing was changed",
		transactionName, pos, bounds.width, bounds.depth, bounds.min)
}
