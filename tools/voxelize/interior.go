package voxelize

import (
	"context"
	"iter"
	"math"
)

// voxelLabel classifies a voxel by its relation to a model's surface.
type voxelLabel uint8

const (
	labelInterior voxelLabel = iota // empty, and not known to be exterior
	labelExterior
	labelFilled
	labelMargin // empty and near a filled voxel; exists only while holes are being closed
)

// labelGrid holds a label for each voxel of grid, and for one layer of exterior padding on each side.
type labelGrid struct {
	grid   *Grid
	labels []voxelLabel
	// neighborOffsets are the index differences to the six voxels that share a face.
	neighborOffsets [6]int
}

// labelVoxels separates the empty space of grid into exterior and interior. A hole in the surface that is at most
// 2*holeRadius voxels wide counts as closed. The labels are invalid if ctx is canceled.
//
// The surface is dilated by holeRadius before the flood fill. Exterior and interior then grow back into that margin
// at the same rate, so they meet in each hole, and a narrow gap between two parts stays exterior.
func labelVoxels(ctx context.Context, grid *Grid, holeRadius int) *labelGrid {
	zStride := grid.Height + 2
	xStride := zStride * (grid.Depth + 2)
	l := &labelGrid{grid, make([]voxelLabel, xStride*(grid.Width+2)), [6]int{-1, 1, -zStride, zStride, -xStride, xStride}}
	for i := range l.labels {
		l.labels[i] = labelExterior
	}
	for gridIndex, labelIndex := range l.iterateIndices() {
		l.labels[labelIndex] = labelInterior
		if grid.Colors[gridIndex] != 0 {
			l.labels[labelIndex] = labelFilled
		}
	}
	padding := l.listIndices(labelExterior)
	if holeRadius > 0 {
		l.propagateLabels(ctx, l.listIndices(labelFilled), labelInterior, holeRadius)
	}
	l.propagateLabels(ctx, padding, labelInterior, math.MaxInt)
	if holeRadius > 0 {
		// Any margin that this does not reach is enclosed, and callers treat it as interior.
		l.propagateLabels(ctx, l.listMarginNeighbors(), labelMargin, math.MaxInt)
	}
	return l
}

// iterateIndices yields the index in l.grid.Colors and the index in l.labels of each voxel.
func (l *labelGrid) iterateIndices() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		g := l.grid
		for x := range g.Width {
			for z := range g.Depth {
				gridIndex := g.GetIndex(x, 0, z)
				labelIndex := ((x+1)*(g.Depth+2)+z+1)*(g.Height+2) + 1
				for y := range g.Height {
					if !yield(gridIndex+y, labelIndex+y) {
						return
					}
				}
			}
		}
	}
}

func (l *labelGrid) listIndices(label voxelLabel) (indices []int32) {
	for i, candidate := range l.labels {
		if candidate == label {
			indices = append(indices, int32(i))
		}
	}
	return indices
}

// listMarginNeighbors returns the exterior and interior voxels that touch the margin. It may repeat an index.
func (l *labelGrid) listMarginNeighbors() (indices []int32) {
	for i, label := range l.labels {
		if label != labelMargin {
			continue
		}
		for _, offset := range l.neighborOffsets {
			if neighbor := l.labels[i+offset]; neighbor == labelExterior || neighbor == labelInterior {
				indices = append(indices, int32(i+offset))
			}
		}
	}
	return indices
}

// propagateLabels runs a breadth-first search from frontier through the voxels labeled target, for up to maxDistance
// steps. Each takes the label of the voxel that reaches it first, or labelMargin from a filled one. It overwrites
// frontier.
func (l *labelGrid) propagateLabels(ctx context.Context, frontier []int32, target voxelLabel, maxDistance int) {
	var next []int32
	for distance := 0; distance < maxDistance && len(frontier) > 0 && ctx.Err() == nil; distance++ {
		for _, index := range frontier {
			label := l.labels[index]
			if label == labelFilled {
				label = labelMargin
			}
			for _, offset := range &l.neighborOffsets {
				if neighbor := int(index) + offset; neighbor >= 0 && neighbor < len(l.labels) && l.labels[neighbor] == target {
					l.labels[neighbor] = label
					next = append(next, int32(neighbor))
				}
			}
		}
		frontier, next = next, frontier[:0]
	}
}

// isVisible reports whether the voxel at labelIndex is filled and shares a face with the exterior.
func (l *labelGrid) isVisible(labelIndex int) bool {
	if l.labels[labelIndex] != labelFilled {
		return false
	}
	for _, offset := range &l.neighborOffsets {
		if l.labels[labelIndex+offset] == labelExterior {
			return true
		}
	}
	return false
}

// findDominantColor returns the most frequent color of the visible voxels. As the color of the interior, it adds
// none to the model's palette.
func (l *labelGrid) findDominantColor() Color {
	var histogram colorHistogram
	for gridIndex, labelIndex := range l.iterateIndices() {
		if l.isVisible(labelIndex) {
			histogram.addColor(l.grid.Colors[gridIndex], 1)
		}
	}
	return histogram.mode
}

// replaceHidden sets each voxel of l.grid that is neither exterior nor visible to color.
func (l *labelGrid) replaceHidden(color Color) {
	for gridIndex, labelIndex := range l.iterateIndices() {
		if l.labels[labelIndex] != labelExterior && !l.isVisible(labelIndex) {
			l.grid.Colors[gridIndex] = color
		}
	}
}

// fillCavities sets each voxel of l.grid that is empty and not exterior to color.
func (l *labelGrid) fillCavities(color Color) {
	for gridIndex, labelIndex := range l.iterateIndices() {
		if label := l.labels[labelIndex]; label != labelExterior && label != labelFilled {
			l.grid.Colors[gridIndex] = color
		}
	}
}
