package tools

import (
	"math"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

// Mask restricts an operation to the columns that match all of its non-nil fields.
type Mask struct {
	// Height is the allowed range of the ground's y, and Slope that of its inclination in degrees.
	Height, Slope *Range
	// Surface is the top ground block.
	Surface *voxel.ID
	Within  *Selection
	// Cells restricts [Fill] and [Replace] to individual cells.
	Cells *cellset.Set
}

// applyMask sets the weight of each column that e.mask excludes to 0, in place, and returns chunks.
func (e *executor) applyMask(chunks []chunkWeights) []chunkWeights {
	if e.mask == (Mask{}) {
		return chunks
	}
	e.progress.startStage(progressAfterMask)
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		for pos := range chunk.columns() {
			if e.isMaskedOut(pos) {
				chunk.weights[pos.Index()] = 0
			}
		}
	}))
	return chunks
}

func (e *executor) isMaskedOut(pos voxel.ColumnPos) bool {
	groundY := e.accessor.OriginalGroundY(pos)
	isExcluded := e.mask.Height.excludes(groundY) || e.mask.Within != nil && !e.mask.Within.Contains(pos) ||
		e.mask.Slope != nil && e.mask.Slope.excludes(measureSlope(e, pos))
	if isExcluded || e.mask.Surface == nil {
		return isExcluded
	}
	return groundY < 0 || e.accessor.OriginalCell(pos.At(groundY)).ID() != *e.mask.Surface
}

// measureSlope returns the inclination of the original ground at pos, in degrees. It samples at a radius of 2
// blocks, because with a radius of 1 a low slope would alternate between flat and steep.
func measureSlope(e *executor, pos voxel.ColumnPos) int {
	const radius = 2
	getHeight := func(dx, dz int) float64 {
		if neighbor := pos.Add(dx, dz); e.isReadable(neighbor) {
			return float64(e.accessor.OriginalGroundY(neighbor))
		}
		return float64(e.accessor.OriginalGroundY(pos))
	}
	heightDifference := math.Hypot(getHeight(radius, 0)-getHeight(-radius, 0), getHeight(0, radius)-getHeight(0, -radius))
	return int(math.Round(math.Atan2(heightDifference, 2*radius) * 180 / math.Pi))
}

// revertMaskedCells returns column with the cells that are outside m.Cells reset to their values in originalColumn.
func (m Mask) revertMaskedCells(pos voxel.ColumnPos, column, originalColumn rle.Column) rle.Column {
	if m.Cells == nil || column == originalColumn {
		return column
	}
	var cells voxel.Column
	originalColumn.Unpack(&cells)
	for y := range m.Cells.Column(pos).All() {
		cells[y] = column.Cell(y)
	}
	return rle.Pack(&cells)
}
