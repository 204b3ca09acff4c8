package exporter

import (
	"cmp"
	"slices"

	"terrace/voxel"
)

// tileShift is log2 of the tile side in chunks. A tile is lit as one volume with a one-chunk margin, which
// adjacent tiles convert again, so a larger tile trades memory for less repeated work. An Anvil region has 16
// tiles.
const tileShift = 3

// chunkList holds distinct chunk positions sorted by compareByTile, so each tile is contiguous.
type chunkList []voxel.ChunkPos

func tileOf(pos voxel.ChunkPos) voxel.ChunkPos {
	return voxel.ChunkPos{X: pos.X >> tileShift, Z: pos.Z >> tileShift}
}

// compareByTile orders by region, tile and position, which minimizes the number of open region files.
func compareByTile(a, b voxel.ChunkPos) int {
	regionOf := func(pos voxel.ChunkPos) voxel.ChunkPos { return voxel.ChunkPos{X: pos.X >> 5, Z: pos.Z >> 5} }
	return cmp.Or(regionOf(a).Compare(regionOf(b)), tileOf(a).Compare(tileOf(b)), a.Compare(b))
}

func newChunkList(chunks []voxel.ChunkPos) chunkList {
	return slices.Compact(slices.SortedFunc(slices.Values(chunks), compareByTile))
}

func (l chunkList) contains(pos voxel.ChunkPos) bool {
	_, found := slices.BinarySearchFunc(l, pos, compareByTile)
	return found
}

func (l chunkList) splitIntoTiles() (tiles [][]voxel.ChunkPos) {
	start := 0
	for i := range l {
		if i+1 == len(l) || tileOf(l[i+1]) != tileOf(l[i]) {
			tiles = append(tiles, l[start:i+1])
			start = i + 1
		}
	}
	return tiles
}
