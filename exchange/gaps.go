package exchange

import (
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
)

const (
	// gapMargin is the width, in blocks, of the terrain that is added around sparse chunks.
	gapMargin = 4 * voxel.ChunkSide
	// A bounding box is filled if it has at most smallBoxChunkCount chunks, or at most maxBoxRatio times as many
	// as the saved chunks with their margins.
	smallBoxChunkCount = 4096
	maxBoxRatio        = 2
)

// FillGaps returns the chunks to export for a whole world: the bounding box of savedChunks or, if they are too sparse,
// each saved chunk with a margin of gapMargin. notes is non-empty in the second case.
func FillGaps(savedChunks []voxel.ChunkPos) (chunks []voxel.ChunkPos, notes []message.Text) {
	box := voxel.ComputeBounds(savedChunks)
	if box.ChunkCount() <= smallBoxChunkCount {
		return slices.Collect(box.Chunks()), nil
	}
	expandedChunks := map[voxel.ChunkPos]bool{}
	for _, pos := range savedChunks {
		for neighbor := range pos.Area().Expand(gapMargin).Chunks() {
			expandedChunks[neighbor] = true
		}
	}
	if box.ChunkCount() <= maxBoxRatio*int64(len(expandedChunks)) && tools.CheckSize(box) == nil {
		return slices.Collect(box.Chunks()), nil
	}
	return slices.SortedFunc(maps.Keys(expandedChunks), voxel.ChunkPos.Compare), []message.Text{message.New(
		"The saved land is scattered over %d by %d blocks, so only %d blocks around each part of it are filled in.", box.Width, box.Depth, gapMargin)}
}
