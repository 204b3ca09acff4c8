package tools

import (
	"maps"
	"math"
	"slices"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

func computeBounds(path []voxel.ColumnPos) voxel.Area {
	var bounds voxel.Area
	for _, pos := range path {
		bounds = bounds.Union(pos.Area())
	}
	return bounds
}

// SelectPath selects the columns that brush covers along path. It ignores the brush's strength, softness and
// image.
func SelectPath(path []voxel.ColumnPos, brush Brush) (Selection, error) {
	brush.Strength, brush.Softness, brush.Image = 1, 0, nil
	if err := CheckSize(computeBounds(path).Expand(int(brush.OutlineRadius()))); err != nil {
		return Selection{}, err
	}
	sets, maxWeights := map[voxel.ChunkPos]columnSet{}, map[voxel.ChunkPos]*chunkWeights{}
	for i, to := range path {
		for _, chunk := range brush.sweepSegment(path[max(i-1, 0)], to, maxWeights) {
			set := sets[chunk.pos]
			for pos := range chunk.columns() {
				set.add(pos.Index())
			}
			sets[chunk.pos] = set
		}
	}
	return newSelection(sets), nil
}

// SelectPolygon selects the outline and the interior of the polygon with the given vertices, by the even-odd rule.
func SelectPolygon(vertices []voxel.ColumnPos) (Selection, error) {
	if len(vertices) == 0 {
		return Selection{}, nil
	}
	outline, err := SelectPath(append(slices.Clone(vertices), vertices[0]), Brush{Radius: 1})
	if err != nil {
		return Selection{}, err
	}
	for z := outline.bounds.Min.Z; z <= outline.bounds.Max().Z; z++ {
		var crossings []float64
		for i, a := range vertices {
			if b := vertices[(i+1)%len(vertices)]; (a.Z <= z) != (b.Z <= z) {
				crossings = append(crossings, float64(a.X)+float64((b.X-a.X)*(z-a.Z))/float64(b.Z-a.Z))
			}
		}
		slices.Sort(crossings)
		for pair := range slices.Chunk(crossings, 2) {
			for x := int(math.Ceil(pair[0])); float64(x) <= pair[1]; x++ {
				addColumn(outline.masks, voxel.ColumnPos{X: x, Z: z})
			}
		}
	}
	return newSelection(outline.masks), nil
}

func (s Selection) combineMasks(other Selection, combineWords func(a, b uint64) uint64) Selection {
	sets := make(map[voxel.ChunkPos]columnSet, len(s.masks))
	maps.Copy(sets, s.masks)
	for pos, otherSet := range other.masks {
		set := sets[pos]
		for i := range set {
			set[i] = combineWords(set[i], otherSet[i])
		}
		sets[pos] = set
	}
	return newSelection(sets)
}

// Union returns the columns that are in s or in other.
func (s Selection) Union(other Selection) Selection {
	return s.combineMasks(other, func(a, b uint64) uint64 { return a | b })
}

// Subtract returns the columns of s that are not in other.
func (s Selection) Subtract(other Selection) Selection {
	return s.combineMasks(other, func(a, b uint64) uint64 { return a &^ b })
}

// SnapToChunks returns all columns of the chunks that intersect s.
func (s Selection) SnapToChunks() Selection { return SelectChunks(s.Chunks()) }

// SelectCells selects the columns that contain a cell of set.
func SelectCells(set *cellset.Set) Selection {
	masks := map[voxel.ChunkPos]columnSet{}
	for pos := range set.Columns() {
		addColumn(masks, pos)
	}
	return newSelection(masks)
}
