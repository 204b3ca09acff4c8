package tools

import "terrace/voxel"

// columnSet has a bit for each column of a chunk, indexed by [voxel.ColumnPos.Index].
type columnSet [voxel.ChunkColumns / 64]uint64

var allColumns = columnSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

func (s *columnSet) add(index int) { s[index>>6] |= 1 << (index & 63) }

func (s *columnSet) has(index int) bool { return s[index>>6]>>(index&63)&1 != 0 }

func (s *columnSet) addAll(other columnSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

func (s *columnSet) removeAll(other columnSet) {
	for i := range s {
		s[i] &^= other[i]
	}
}

func addColumn(sets map[voxel.ChunkPos]columnSet, pos voxel.ColumnPos) {
	set := sets[pos.Chunk()]
	set.add(pos.Index())
	sets[pos.Chunk()] = set
}

func containsColumn(sets map[voxel.ChunkPos]columnSet, pos voxel.ColumnPos) bool {
	set := sets[pos.Chunk()]
	return set.has(pos.Index())
}

func addAllColumns(sets, otherSets map[voxel.ChunkPos]columnSet) {
	for chunk, other := range otherSets {
		other.addAll(sets[chunk])
		sets[chunk] = other
	}
}
