package tools

import (
	"iter"
	"maps"
	"slices"

	"terrace/voxel"
)

// maxGapChunkCount is the width of the widest hole or bay that is filled from the imported terrain alone.
const maxGapChunkCount = 6

// outlineChunk is a chunk from which the width of the border is measured: one with an edge, or a gap between
// imported chunks.
type outlineChunk struct {
	area voxel.Area
	edge *importEdge // nil for a gap
}

// importOutline is a spatial index. Its keys are the results of getOutlineTile.
type importOutline map[voxel.ChunkPos][]outlineChunk

func getOutlineTile(pos voxel.ColumnPos) voxel.ChunkPos {
	const tileShift = 3
	return voxel.ChunkPos{X: pos.Chunk().X >> tileShift, Z: pos.Chunk().Z >> tileShift}
}

// newOutline returns the index of b.edges and of the gaps between them.
func (b *borderBlend) newOutline() importOutline {
	chunks := b.findGaps()
	for pos := range b.edges {
		chunks[pos] = true
	}
	outline := importOutline{}
	for _, pos := range slices.SortedFunc(maps.Keys(chunks), voxel.ChunkPos.Compare) {
		entry, tile := outlineChunk{pos.Area(), b.edges[pos]}, getOutlineTile(pos.Column(0))
		if entry.edge != nil {
			entry.area = entry.edge.area
		}
		outline[tile] = append(outline[tile], entry)
	}
	return outline
}

// findGaps returns the chunks in each run of up to maxGapChunkCount missing ones, along an axis or a diagonal.
func (b *borderBlend) findGaps() map[voxel.ChunkPos]bool {
	gaps := map[voxel.ChunkPos]bool{}
	for start := range b.edges {
		for _, step := range [...]voxel.ChunkPos{{X: 1}, {Z: 1}, {X: 1, Z: 1}, {X: 1, Z: -1}} {
			getChunk := func(i int32) voxel.ChunkPos { return voxel.ChunkPos{X: start.X + i*step.X, Z: start.Z + i*step.Z} }
			endIndex := int32(1)
			for endIndex <= maxGapChunkCount && !b.importedChunks[getChunk(endIndex)] {
				endIndex++
			}
			for i := int32(1); i < endIndex && b.edges[getChunk(endIndex)] != nil; i++ {
				gaps[getChunk(i)] = true
			}
		}
	}
	return gaps
}

// iterateChunks yields the entries that intersect area, in a fixed order.
func (o importOutline) iterateChunks(area voxel.Area) iter.Seq[outlineChunk] {
	return func(yield func(outlineChunk) bool) {
		first, last := getOutlineTile(area.Min), getOutlineTile(area.Max())
		for z := first.Z; z <= last.Z; z++ {
			for x := first.X; x <= last.X; x++ {
				for _, chunk := range o[voxel.ChunkPos{X: x, Z: z}] {
					if !area.Intersect(chunk.area).Empty() && !yield(chunk) {
						return
					}
				}
			}
		}
	}
}

// listCandidateChunks returns the chunks that the blend can change.
func (b *borderBlend) listCandidateChunks() []voxel.ChunkPos {
	candidates := map[voxel.ChunkPos]bool{}
	for _, tile := range b.outline {
		for _, chunk := range tile {
			for pos := range chunk.area.Expand(maxBorderReach + 1).Chunks() {
				candidates[pos] = true
			}
		}
	}
	maps.DeleteFunc(candidates, func(pos voxel.ChunkPos, _ bool) bool { return b.edges[pos] == nil && b.isChunkImported(pos) })
	return slices.SortedFunc(maps.Keys(candidates), compareByLocality)
}
