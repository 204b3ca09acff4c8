// Package geom provides the vectors, rays and cameras of the 3D view. Lengths are in blocks. X points east, Y up
// and Z south.
package geom

import (
	"math"

	"terrace/voxel"
)

// The axes, as indices into a [Vec].
const (
	X = iota
	Y
	Z
)

// Vec is a point or a direction.
type Vec [3]float64

// CellOrigin returns the minimum (lower north-west) corner of the cell at pos.
func CellOrigin(pos voxel.BlockPos) Vec { return Vec{float64(pos.X), float64(pos.Y), float64(pos.Z)} }

// CellCenter returns the center of the cell at pos.
func CellCenter(pos voxel.BlockPos) Vec { return CellOrigin(pos).Add(Vec{0.5, 0.5, 0.5}) }

// Cell returns the position of the cell that contains a.
func (a Vec) Cell() voxel.BlockPos {
	return voxel.BlockPos{X: int(math.Floor(a[X])), Y: int(math.Floor(a[Y])), Z: int(math.Floor(a[Z]))}
}

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a[X] + b[X], a[Y] + b[Y], a[Z] + b[Z]} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a[X] - b[X], a[Y] - b[Y], a[Z] - b[Z]} }

// Mul returns a multiplied by the scalar factor.
func (a Vec) Mul(factor float64) Vec { return Vec{a[X] * factor, a[Y] * factor, a[Z] * factor} }

// MulElements returns the element-wise product of a and factors.
func (a Vec) MulElements(factors Vec) Vec {
	return Vec{a[X] * factors[X], a[Y] * factors[Y], a[Z] * factors[Z]}
}

// Dot returns the dot product of a and b.
func (a Vec) Dot(b Vec) float64 { return a[X]*b[X] + a[Y]*b[Y] + a[Z]*b[Z] }

// Cross returns the cross product a × b.
func (a Vec) Cross(b Vec) Vec {
	return Vec{a[Y]*b[Z] - a[Z]*b[Y], a[Z]*b[X] - a[X]*b[Z], a[X]*b[Y] - a[Y]*b[X]}
}

// Length returns the Euclidean norm of a.
func (a Vec) Length() float64 { return math.Sqrt(a.Dot(a)) }

// Normalize returns a scaled to length 1. The zero vector is returned unchanged.
func (a Vec) Normalize() Vec { return a.Mul(1 / max(a.Length(), math.SmallestNonzeroFloat32)) }

// SnapToHorizontalAxis returns the unit offset north, east, south or west that is closest to direction. It returns
// north for a vertical direction.
func SnapToHorizontalAxis(direction Vec) voxel.BlockPos {
	switch {
	case math.Abs(direction[X]) > math.Abs(direction[Z]):
		return voxel.BlockPos{X: int(math.Copysign(1, direction[X]))}
	case direction[Z] > 0:
		return voxel.BlockPos{Z: 1}
	}
	return voxel.BlockPos{Z: -1}
}

// Box is an axis-aligned bounding box.
type Box struct{ Min, Max Vec }

// Center returns the midpoint of Min and Max.
func (b Box) Center() Vec { return b.Min.Add(b.Max).Mul(0.5) }

// Size returns the extent of b along each axis.
func (b Box) Size() Vec { return b.Max.Sub(b.Min) }

// Extend returns the smallest box that contains b and point.
func (b Box) Extend(point Vec) Box {
	for axis := range point {
		b.Min[axis] = min(b.Min[axis], point[axis])
		b.Max[axis] = max(b.Max[axis], point[axis])
	}
	return b
}

// Corner returns the corner with an index from 0 to 7. If bit n of index is set, the coordinate on axis n is that
// of Max.
func (b Box) Corner(index int) Vec {
	corner := b.Min
	for axis := range corner {
		if index>>axis&1 != 0 {
			corner[axis] = b.Max[axis]
		}
	}
	return corner
}
