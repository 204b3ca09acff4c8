package builds

import (
	"maps"
	"slices"

	"terrace/voxel"
)

// profileCache holds mutable copies of the profiles of columns while one chunk is classified.
type profileCache struct {
	*terrainReader
	chunks       map[voxel.ChunkPos]*chunkProfiles
	recentChunks [16]*chunkProfiles // indexed by the low bits of the chunk position
	freeList     []*chunkProfiles
}

// chunkProfiles holds the profiles of one chunk.
type chunkProfiles struct {
	pos      voxel.ChunkPos
	profiles [voxel.ChunkColumns]profile
}

// reset discards all profiles, so that no classification depends on the previously classified chunk.
func (c *profileCache) reset() {
	c.freeList = slices.AppendSeq(c.freeList, maps.Values(c.chunks))
	clear(c.chunks)
	clear(c.recentChunks[:])
}

// getProfile returns the profile of the column at pos. The pointer is valid until reset.
func (c *profileCache) getProfile(pos voxel.ColumnPos) *profile {
	chunk := pos.Chunk()
	slot := &c.recentChunks[chunk.X&3<<2|chunk.Z&3]
	if *slot == nil || (*slot).pos != chunk {
		*slot = c.getChunkProfiles(chunk)
	}
	return &(*slot).profiles[pos.Index()]
}

func (c *profileCache) getChunkProfiles(pos voxel.ChunkPos) *chunkProfiles {
	entry := c.chunks[pos]
	if entry != nil {
		return entry
	}
	if lastIndex := len(c.freeList) - 1; lastIndex >= 0 {
		entry, c.freeList = c.freeList[lastIndex], c.freeList[:lastIndex]
	} else {
		entry = new(chunkProfiles)
	}
	entry.pos, entry.profiles = pos, c.getSummary(pos).profiles
	c.chunks[pos] = entry
	return entry
}

// surroundings describes the ground within maxWallThickness of each column of a chunk.
type surroundings struct {
	minTops [voxel.ChunkColumns]int16 // the lowest ground height
	// hasDrop is false if no column there is 2 or more blocks below an adjacent one, so that findDrop fails.
	hasDrop [voxel.ChunkColumns]bool
}

func (c *profileCache) measureSurroundings(chunk voxel.ChunkPos, dst *surroundings) {
	const side, window = voxel.ChunkSide + 2*maxWallThickness, 2*maxWallThickness + 1
	corner := chunk.Column(0).Add(-maxWallThickness, -maxWallThickness)
	var tops [side][side]int16 // indexed by x, then z, as are the arrays below
	area := chunk.Area().Expand(maxWallThickness)
	for neighbor := range area.Chunks() {
		summary := c.getSummary(neighbor)
		for pos := range area.Intersect(neighbor.Area()).Columns() {
			tops[pos.X-corner.X][pos.Z-corner.Z] = summary.profiles[pos.Index()].topY
		}
	}
	var minOfThree [side][side]int16 // the minimum of tops from z-1 to z+1
	var minOfWindow [side][voxel.ChunkSide]int16
	for x := range side {
		for z := 1; z < side-1; z++ {
			minOfThree[x][z] = min(tops[x][z-1], tops[x][z], tops[x][z+1])
		}
		for z := range voxel.ChunkSide {
			minOfWindow[x][z] = min(minOfThree[x][z+1], tops[x][z+maxWallThickness], minOfThree[x][z+window-2])
		}
	}
	var edgeBits [side]uint32 // bit z is set if a neighbor is at least 2 blocks lower
	for x := 1; x < side-1; x++ {
		for z := 1; z < side-1; z++ {
			if min(minOfThree[x-1][z], minOfThree[x][z], minOfThree[x+1][z]) <= tops[x][z]-2 {
				edgeBits[x] |= 1 << z
			}
		}
	}
	for x := range voxel.ChunkSide {
		nearbyBits, minTops := edgeBits[x+1], minOfWindow[x]
		for offset := 1; offset < window; offset++ {
			nearbyBits |= edgeBits[x+min(offset, window-2)]
			for z := range minTops {
				minTops[z] = min(minTops[z], minOfWindow[x+offset][z])
			}
		}
		for z, minTop := range minTops {
			i := voxel.ColumnPos{X: x, Z: z}.Index()
			dst.minTops[i], dst.hasDrop[i] = minTop, nearbyBits>>(z+1)&(1<<(window-2)-1) != 0
		}
	}
}
