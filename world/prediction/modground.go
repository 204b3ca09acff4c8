package prediction

import (
	"slices"

	"terrace/voxel"
)

// modBlockUsage describes the occurrences of one mod block in a sample of chunks.
type modBlockUsage struct {
	chunkCount        int // chunks that contain the block
	coveredChunkCount int // chunks in which it is the surface of at least 3/4 of the columns
	runCount          int
	buriedRunCount    int // runs with ground above and below
}

// AddModGround returns blocks with the blocks of a mod's generator marked as ground: those that form the surface
// or occur as ore in most of a sample of savedChunks. Other mod blocks count as built, which is the safe default.
func AddModGround(blocks *voxel.Catalogue, savedChunks []voxel.ChunkPos, readChunk ChunkReader) *voxel.Catalogue {
	const sampleSize, minOreChunkCount = 24, 4
	chunk, usages, sampledCount := new(voxel.Chunk), map[voxel.ID]*modBlockUsage{}, 0
	for group := range slices.Chunk(savedChunks, (len(savedChunks)+sampleSize)/sampleSize) {
		if isFound, _ := readChunk(group[0], chunk); isFound { // a damaged chunk is skipped
			countModBlocks(blocks, chunk, usages)
			sampledCount++
		}
	}
	for id, usage := range usages {
		isOre := usage.chunkCount >= minOreChunkCount && 2*usage.chunkCount > sampledCount && 5*usage.buriedRunCount >= 4*usage.runCount
		if isOre || 3*usage.coveredChunkCount > sampledCount {
			blocks = blocks.WithGround(id)
		}
	}
	return blocks
}

func countModBlocks(blocks *voxel.Catalogue, chunk *voxel.Chunk, usages map[voxel.ID]*modBlockUsage) {
	surfaceCounts := map[voxel.ID]int{} // has a key for each mod block in chunk
	for i := range chunk.Columns {
		column, isExposed := &chunk.Columns[i], true
		for y := column.TopY(); y > 0; y-- {
			cell := column[y]
			if blocks.Kind(cell) != voxel.KindUnknown {
				isExposed = isExposed && !blocks.IsCrafted(cell) && !blocks.IsGround(cell)
				continue
			}
			cellAbove := column.Cell(y + 1)
			for y > 1 && column[y-1] == cell {
				y--
			}
			cellBelow := column[y-1]
			if usages[cell.ID()] == nil {
				usages[cell.ID()] = new(modBlockUsage)
			}
			usage := usages[cell.ID()]
			usage.runCount++
			if blocks.IsGround(cellAbove) && blocks.IsGround(cellBelow) {
				usage.buriedRunCount++
			}
			surfaceCounts[cell.ID()] += 0
			// A run on grass or over air is a player's floor, not generated surface.
			if isExposed && cellBelow.ID() != voxel.Grass && (blocks.IsGround(cellBelow) || blocks.Kind(cellBelow) == voxel.KindUnknown) {
				surfaceCounts[cell.ID()]++
			}
		}
	}
	for id, columnCount := range surfaceCounts {
		usages[id].chunkCount++
		if 4*columnCount >= 3*voxel.ChunkColumns {
			usages[id].coveredChunkCount++
		}
	}
}
