package cellset

import (
	"iter"
	"maps"
	"math/bits"
	"slices"

	"terrace/voxel"
)

// Set is a set of cell positions with y in 0..[voxel.MaxHeight]-1. The zero Set is empty, and a nil *Set can be
// read. A Set must not be modified after it is shared.
type Set struct {
	chunks map[voxel.ChunkPos]*[voxel.ChunkColumns]HeightMask
	count  int
	bounds Box
	// clippedCount is the number of added cells that were discarded because y was out of range.
	clippedCount int
}

// NewSet returns the set of the given cells.
func NewSet(cells ...voxel.BlockPos) *Set {
	s := new(Set)
	for _, pos := range cells {
		s.Add(pos)
	}
	return s
}

// Add inserts pos. If pos.Y is out of range, it only increments [Set.ClippedCount].
func (s *Set) Add(pos voxel.BlockPos) { s.addSpan(pos.Column(), pos.Y, pos.Y) }

// addSpan inserts the cells of column from minY to maxY, inclusive.
func (s *Set) addSpan(column voxel.ColumnPos, minY, maxY int) {
	requestedCount := max(maxY-minY+1, 0)
	minY, maxY = max(minY, 0), min(maxY, voxel.MaxHeight-1)
	s.clippedCount += requestedCount - max(maxY-minY+1, 0)
	if minY <= maxY {
		s.AddHeights(column, NewHeightMask(minY, maxY))
	}
}

// AddHeights inserts the cells of column at heights.
func (s *Set) AddHeights(column voxel.ColumnPos, heights HeightMask) {
	if heights.Empty() {
		return
	}
	minY, maxY := heights.Bounds()
	if s.count == 0 {
		s.chunks = map[voxel.ChunkPos]*[voxel.ChunkColumns]HeightMask{}
		s.bounds = NewBox(column.At(minY), column.At(minY))
	}
	s.bounds = s.bounds.ExtendTo(column.At(minY)).ExtendTo(column.At(maxY))
	chunk := s.chunks[column.Chunk()]
	if chunk == nil {
		chunk = new([voxel.ChunkColumns]HeightMask)
		s.chunks[column.Chunk()] = chunk
	}
	for _, word := range heights.Subtract(chunk[column.Index()]) {
		s.count += bits.OnesCount64(word)
	}
	chunk[column.Index()] = chunk[column.Index()].Union(heights)
}

// Column returns the members of s in the column at pos.
func (s *Set) Column(pos voxel.ColumnPos) HeightMask {
	if s == nil {
		return HeightMask{}
	}
	if chunk := s.chunks[pos.Chunk()]; chunk != nil {
		return chunk[pos.Index()]
	}
	return HeightMask{}
}

// Contains reports whether pos is in s.
func (s *Set) Contains(pos voxel.BlockPos) bool { return s.Column(pos.Column()).Has(pos.Y) }

// Count returns the number of cells in s.
func (s *Set) Count() int {
	if s == nil {
		return 0
	}
	return s.count
}

// ClippedCount returns the number of added cells that were discarded because y was out of range.
func (s *Set) ClippedCount() int {
	if s == nil {
		return 0
	}
	return s.clippedCount
}

// Bounds returns the bounding box of s, or the zero Box if s is empty.
func (s *Set) Bounds() Box {
	if s == nil {
		return Box{}
	}
	return s.bounds
}

// Chunks returns the chunks that intersect s, in [voxel.ChunkPos.Compare] order.
func (s *Set) Chunks() []voxel.ChunkPos {
	if s == nil {
		return nil
	}
	return slices.SortedFunc(maps.Keys(s.chunks), voxel.ChunkPos.Compare)
}

// Columns yields the nonempty columns of s, in chunk order and then by index.
func (s *Set) Columns() iter.Seq2[voxel.ColumnPos, HeightMask] {
	return func(yield func(voxel.ColumnPos, HeightMask) bool) {
		for _, chunk := range s.Chunks() {
			for i, heights := range s.chunks[chunk] {
				if !heights.Empty() && !yield(chunk.Column(i), heights) {
					return
				}
			}
		}
	}
}

// CellsInChunk yields the members of s that are in chunk.
func (s *Set) CellsInChunk(chunk voxel.ChunkPos) iter.Seq[voxel.BlockPos] {
	return func(yield func(voxel.BlockPos) bool) {
		for i := range voxel.ChunkColumns {
			for y := range s.Column(chunk.Column(i)).All() {
				if !yield(chunk.Column(i).At(y)) {
					return
				}
			}
		}
	}
}

// MapColumns returns a new set in which each column is moved to mapColumn(pos) and offsetY is added to each y. It
// returns nil if s is nil.
func (s *Set) MapColumns(mapColumn func(voxel.ColumnPos) voxel.ColumnPos, offsetY int) *Set {
	if s == nil {
		return nil
	}
	mappedSet := new(Set)
	for pos, heights := range s.Columns() {
		var shiftedHeights HeightMask
		for y := range heights.All() {
			if y += offsetY; y >= 0 && y < voxel.MaxHeight {
				shiftedHeights.Add(y)
			} else {
				mappedSet.clippedCount++
			}
		}
		mappedSet.AddHeights(mapColumn(pos), shiftedHeights)
	}
	return mappedSet
}

// AddBox inserts the cells of box.
func (s *Set) AddBox(box Box) {
	for pos := range box.Area().Columns() {
		s.addSpan(pos, box.Min.Y, box.Max.Y)
	}
}

// AddSet inserts the cells of other.
func (s *Set) AddSet(other *Set) {
	for pos, heights := range other.Columns() {
		s.AddHeights(pos, heights)
	}
}

// Subtract returns a new set with the cells of s that are not in other.
func (s *Set) Subtract(other *Set) *Set {
	result := new(Set)
	for pos, heights := range s.Columns() {
		result.AddHeights(pos, heights.Subtract(other.Column(pos)))
	}
	return result
}
