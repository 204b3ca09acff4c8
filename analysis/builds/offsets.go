package builds

import "terrace/voxel"

// columnOffset is a horizontal unit step. Unlike voxel.Direction, it can be diagonal.
type columnOffset struct{ x, z int }

func (d columnOffset) addTo(pos voxel.ColumnPos, distance int) voxel.ColumnPos {
	return pos.Add(d.x*distance, d.z*distance)
}

var (
	axisOffsets     = [...]columnOffset{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}
	diagonalOffsets = [...]columnOffset{{1, 1}, {-1, -1}, {1, -1}, {-1, 1}}
)
