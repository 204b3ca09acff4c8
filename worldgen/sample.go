package worldgen

import (
	"cmp"
	"slices"

	"terrace/voxel"
)

// preselectionSize is the number of saved chunks from which the sample is taken.
const preselectionSize = 96

// preselectChunks returns the preselectionSize elements of savedPositions with the lowest hashes. The result does
// not depend on the order of savedPositions.
func preselectChunks(savedPositions []voxel.ChunkPos) []voxel.ChunkPos {
	type hashedPos struct {
		number uint64
		pos    voxel.ChunkPos
	}
	lowestEntries := make([]hashedPos, 0, preselectionSize+1)
	for _, pos := range savedPositions {
		// Each step is invertible, so hashes never collide.
		hash := (uint64(uint32(pos.X))<<32 | uint64(uint32(pos.Z))) * 0x9E3779B97F4A7C15
		hash = (hash ^ hash>>32) * 0x9E3779B97F4A7C15
		if len(lowestEntries) == preselectionSize && hash > lowestEntries[preselectionSize-1].number {
			continue
		}
		index, found := slices.BinarySearchFunc(lowestEntries, hash, func(entry hashedPos, targetHash uint64) int { return cmp.Compare(entry.number, targetHash) })
		if !found {
			lowestEntries = slices.Insert(lowestEntries, index, hashedPos{hash, pos})
			lowestEntries = lowestEntries[:min(len(lowestEntries), preselectionSize)]
		}
	}
	positions := make([]voxel.ChunkPos, len(lowestEntries))
	for i, t := range lowestEntries {
		positions[i] = t.pos
	}
	return positions
}

// sortByHeightDifference sorts positions by descending difference between the candidates' ground heights, and
// returns the number of leading positions that must be sampled. On level terrain all candidates have the same
// height.
func sortByHeightDifference(positions []voxel.ChunkPos, candidates []*Generator) int {
	const maxFixedCount = 3
	if len(candidates) < 2 {
		return 0
	}
	heightDifferences := make(map[voxel.ChunkPos]int, len(positions))
	for _, pos := range positions {
		center := pos.Column(0).Add(voxel.ChunkSide/2, voxel.ChunkSide/2)
		referenceY := candidates[0].SampleColumn(center).GroundY
		for _, candidate := range candidates[1:] {
			heightDifference := candidate.SampleColumn(center).GroundY - referenceY
			heightDifferences[pos] = max(heightDifferences[pos], heightDifference, -heightDifference)
		}
	}
	slices.SortStableFunc(positions, func(a, b voxel.ChunkPos) int { return cmp.Compare(heightDifferences[b], heightDifferences[a]) })
	return min(maxFixedCount, len(positions))
}

// sortByFarthestPoint reorders positions[fixedCount:] so that each has the maximum distance from those before it.
func sortByFarthestPoint(positions []voxel.ChunkPos, fixedCount int) {
	minDistances := make([]float64, len(positions)) // squared distance to the nearest position already ordered
	for orderedIndex := range positions {
		lastPos, farthestIndex := positions[orderedIndex], orderedIndex+1
		for i := orderedIndex + 1; i < len(positions); i++ {
			dx, dz := float64(positions[i].X)-float64(lastPos.X), float64(positions[i].Z)-float64(lastPos.Z)
			if squaredDistance := float64(dx*dx) + float64(dz*dz); orderedIndex == 0 || squaredDistance < minDistances[i] {
				minDistances[i] = squaredDistance
			}
			if minDistances[i] > minDistances[farthestIndex] {
				farthestIndex = i
			}
		}
		if nextIndex := orderedIndex + 1; nextIndex >= fixedCount && nextIndex < len(positions) {
			positions[nextIndex], positions[farthestIndex] = positions[farthestIndex], positions[nextIndex]
			minDistances[nextIndex], minDistances[farthestIndex] = minDistances[farthestIndex], minDistances[nextIndex]
		}
	}
}

// chunkSample holds the saved chunks with which generators are compared.
type chunkSample []savedChunk

type savedChunk struct {
	pos   voxel.ChunkPos
	chunk *voxel.Chunk
}

// readSample reads the first sampleSize readable chunks of positions.
func readSample(positions []voxel.ChunkPos, readChunk Reader) (s chunkSample) {
	for _, pos := range positions {
		if len(s) == sampleSize {
			break
		}
		chunk := new(voxel.Chunk)
		if found, err := readChunk(pos, chunk); found && err == nil {
			s = append(s, savedChunk{pos, chunk})
		}
	}
	return s
}

// matchesFeaturesBetter reports whether s has significantly more feature cells that only g generates than cells
// that only currentBest generates. Missing cells are ignored, because players remove trees and ores.
func (s chunkSample) matchesFeaturesBetter(g, currentBest *Generator) bool {
	const tolerance = 24 // number of cells that may match by chance
	baseChunk, candidateChunk, currentBestChunk := new(voxel.Chunk), new(voxel.Chunk), new(voxel.Chunk)
	var candidateMatchCount, currentBestMatchCount int
	for _, entry := range s {
		g.GenerateBaseTerrain(entry.pos, baseChunk)
		g.GenerateChunk(entry.pos, candidateChunk)
		currentBest.GenerateChunk(entry.pos, currentBestChunk)
		for i := range entry.chunk.Columns {
			if candidateChunk.Columns[i] == currentBestChunk.Columns[i] {
				continue
			}
			for y, cell := range &entry.chunk.Columns[i] {
				if id := cell.ID(); id != voxel.Air && id != baseChunk.Columns[i][y].ID() {
					candidateMatchCount += boolToInt(id == candidateChunk.Columns[i][y].ID() && id != currentBestChunk.Columns[i][y].ID())
					currentBestMatchCount += boolToInt(id != candidateChunk.Columns[i][y].ID() && id == currentBestChunk.Columns[i][y].ID())
				}
			}
		}
	}
	return candidateMatchCount > 2*currentBestMatchCount+tolerance
}
