package tools

import (
	"math"

	"terrace/voxel"
)

// scalarField holds a value for each column of a chunk and of a margin around it. NaN marks an unknown value.
type scalarField struct {
	area   voxel.Area
	values []float64
}

// newScalarField samples getValue in chunk and within margin blocks of it. Unreadable columns and negative values
// become NaN.
func newScalarField(e *executor, chunk voxel.ChunkPos, margin int, getValue func(voxel.ColumnPos) int) *scalarField {
	area := chunk.Area().Expand(margin)
	f := &scalarField{area, make([]float64, area.Width*area.Depth)}
	for chunkPos := range area.Chunks() {
		isReadable := e.isReadable(chunkPos.Column(0))
		for pos := range area.Intersect(chunkPos.Area()).Columns() {
			*f.at(pos) = math.NaN()
			if isReadable {
				if v := getValue(pos); v >= 0 {
					*f.at(pos) = float64(v)
				}
			}
		}
	}
	return f
}

func (f *scalarField) at(pos voxel.ColumnPos) *float64 {
	return &f.values[(pos.X-f.area.Min.X)*f.area.Depth+pos.Z-f.area.Min.Z]
}

// applyBoxBlur applies a separable box filter with the given radius, ignoring NaN. The result is exact at least radius
// columns from the edge.
func (f *scalarField) applyBoxBlur(radius int) {
	side := f.area.Depth
	line := make([]float64, side)
	for _, stride := range [][2]int{{side, 1}, {1, side}} {
		for row := range side {
			for i := range line {
				line[i] = f.values[row*stride[0]+i*stride[1]]
			}
			for i, value := range line {
				var sum, count float64
				for _, v := range line[max(i-radius, 0):min(i+radius+1, side)] {
					if !math.IsNaN(v) {
						sum, count = sum+v, count+1
					}
				}
				if !math.IsNaN(value) {
					f.values[row*stride[0]+i*stride[1]] = sum / count
				}
			}
		}
	}
}

// newFieldRule returns the rule that moves each column towards its value in heights.
func newFieldRule(heights *scalarField) heightRule {
	return func(pos voxel.ColumnPos, groundY int, w weight) int { return w.lerpFloat(groundY, *heights.at(pos)) }
}
