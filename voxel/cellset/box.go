// Package cellset implements three-dimensional sets of cells: boxes, solids, lines and arbitrary shapes.
package cellset

import "terrace/voxel"

// Box is the cells from Min to Max, inclusive.
type Box struct{ Min, Max voxel.BlockPos }

// NewBox returns the box with the opposite corners a and b, in either order.
func NewBox(a, b voxel.BlockPos) Box { return Box{a, a}.ExtendTo(b) }

// NewBoxFromArea returns the box with the columns of area from minY to maxY, inclusive.
func NewBoxFromArea(area voxel.Area, minY, maxY int) Box {
	return Box{area.Min.At(minY), area.Max().At(maxY)}
}

// ExtendTo returns the smallest box that contains b and p.
func (b Box) ExtendTo(p voxel.BlockPos) Box {
	return Box{
		voxel.BlockPos{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y), Z: min(b.Min.Z, p.Z)},
		voxel.BlockPos{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y), Z: max(b.Max.Z, p.Z)},
	}
}

// Area returns the horizontal projection of b.
func (b Box) Area() voxel.Area { return voxel.NewArea(b.Min.Column(), b.Max.Column()) }

// Height returns the size of b along y, in blocks.
func (b Box) Height() int { return b.Max.Y - b.Min.Y + 1 }

// MoveFace returns b with one face moved by delta along axis (0, 1 or 2 for x, y or z). isMaxFace selects the face
// at Max instead of Min. The face is clamped to the opposite one.
func (b Box) MoveFace(axis int, isMaxFace bool, delta int) Box {
	minCoordinate := [...]*int{&b.Min.X, &b.Min.Y, &b.Min.Z}[axis]
	maxCoordinate := [...]*int{&b.Max.X, &b.Max.Y, &b.Max.Z}[axis]
	if isMaxFace {
		*maxCoordinate = max(*maxCoordinate+delta, *minCoordinate)
	} else {
		*minCoordinate = min(*minCoordinate+delta, *maxCoordinate)
	}
	return b
}

// Translate returns b moved by offset.
func (b Box) Translate(offset voxel.BlockPos) Box {
	return Box{b.Min.Add(offset.X, offset.Y, offset.Z), b.Max.Add(offset.X, offset.Y, offset.Z)}
}
