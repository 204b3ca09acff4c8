package tools

import (
	"iter"
	"maps"
	"math/bits"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
)

// maxChunkCount is the maximum number of chunks in a selection: the capacity of a terrain file.
const maxChunkCount = 1 << 16

// Selection is an immutable set of columns. The zero value is empty.
type Selection struct {
	masks       map[voxel.ChunkPos]columnSet // contains no empty columnSet
	bounds      voxel.Area
	columnCount int
}

// newSelection returns the selection of the columns in masks. It retains and modifies masks.
func newSelection(masks map[voxel.ChunkPos]columnSet) Selection {
	s := Selection{masks: masks}
	for pos, mask := range masks {
		count := 0
		for _, word := range mask {
			count += bits.OnesCount64(word)
		}
		s.columnCount += count
		switch area := pos.Area(); {
		case count == 0:
			delete(masks, pos)
		case count == voxel.ChunkColumns:
			s.bounds = s.bounds.Union(area)
		case s.bounds.Intersect(area) != area:
			for i := range voxel.ChunkColumns {
				if mask.has(i) {
					s.bounds = s.bounds.Union(voxel.NewArea(pos.Column(i), pos.Column(i)))
				}
			}
		}
	}
	return s
}

// CheckSize returns an error if area intersects more than 65,536 chunks.
func CheckSize(area voxel.Area) error {
	if area.ChunkCount() > maxChunkCount {
		return message.Errorf("an area of %d by %d blocks is too large: the limit is %s, such as 4096 by 4096 blocks; work on a part at a time",
			area.Width, area.Depth, message.Count(maxChunkCount, "chunk"))
	}
	return nil
}

// SelectArea selects area. It returns the error of [CheckSize] if area is too large.
func SelectArea(area voxel.Area) (Selection, error) {
	if err := CheckSize(area); err != nil {
		return Selection{}, err
	}
	masks := map[voxel.ChunkPos]columnSet{}
	for pos := range area.Chunks() {
		mask := allColumns
		if overlap := area.Intersect(pos.Area()); overlap != pos.Area() {
			mask = columnSet{}
			for column := range overlap.Columns() {
				mask.add(column.Index())
			}
		}
		masks[pos] = mask
	}
	return newSelection(masks), nil
}

// SelectChunks selects whole chunks.
func SelectChunks(chunks []voxel.ChunkPos) Selection {
	masks := make(map[voxel.ChunkPos]columnSet, len(chunks))
	for _, pos := range chunks {
		masks[pos] = allColumns
	}
	return newSelection(masks)
}

// Empty reports whether nothing is selected.
func (s Selection) Empty() bool { return s.columnCount == 0 }

// Count returns the number of columns selected.
func (s Selection) Count() int { return s.columnCount }

// Bounds returns the smallest area that covers the selection.
func (s Selection) Bounds() voxel.Area { return s.bounds }

// Contains reports whether the column at pos is selected.
func (s Selection) Contains(pos voxel.ColumnPos) bool {
	mask := s.masks[pos.Chunk()]
	return mask.has(pos.Index())
}

// Chunks returns the chunks that intersect the selection, sorted by [voxel.ChunkPos.Compare].
func (s Selection) Chunks() []voxel.ChunkPos {
	return slices.SortedFunc(maps.Keys(s.masks), voxel.ChunkPos.Compare)
}

// Row sets selected[i] to whether the column (xs[i], z) is selected. It needs one map lookup per chunk,
// while [Selection.Contains] needs one per column.
func (s Selection) Row(z int, xs []int, selected []bool) {
	var mask columnSet
	for i, x := range xs {
		pos := voxel.ColumnPos{X: x, Z: z}
		if i == 0 || x>>4 != xs[i-1]>>4 {
			mask = s.masks[pos.Chunk()]
		}
		selected[i] = mask.has(pos.Index())
	}
}

// columns yields the selected columns, grouped by chunk.
func (s Selection) columns() iter.Seq[voxel.ColumnPos] {
	return func(yield func(voxel.ColumnPos) bool) {
		for _, chunk := range s.Chunks() {
			mask := s.masks[chunk]
			for i := range voxel.ChunkColumns {
				if mask.has(i) && !yield(chunk.Column(i)) {
					return
				}
			}
		}
	}
}
