package f32

import "terrace/voxel"

// Point is a position or offset in the XZ plane, in blocks.
type Point struct{ X, Z float32 }

// NewPoint returns the minimum corner of the column at pos.
func NewPoint(pos voxel.ColumnPos) Point { return Point{float32(pos.X), float32(pos.Z)} }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Z + q.Z} }

// Vector is a 3D position or direction, in blocks.
type Vector struct{ X, Y, Z float32 }

// NewVector returns the minimum corner of the cell at pos.
func NewVector(pos voxel.BlockPos) Vector {
	return Vector{float32(pos.X), float32(pos.Y), float32(pos.Z)}
}

// Add returns v + w.
func (v Vector) Add(w Vector) Vector { return Vector{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Scale returns v multiplied by factor.
func (v Vector) Scale(factor float32) Vector {
	return Vector{float32(v.X * factor), float32(v.Y * factor), float32(v.Z * factor)}
}

// LengthSquared returns the dot product of v with itself.
func (v Vector) LengthSquared() float32 {
	return float32(v.X*v.X) + float32(v.Y*v.Y) + float32(v.Z*v.Z)
}

// Length returns the Euclidean length of v.
func (v Vector) Length() float32 { return Sqrt(v.LengthSquared()) }

// Normalize returns v scaled to length 1, or +X if v is zero. Because of rounding it is not idempotent.
func (v Vector) Normalize() Vector {
	length := v.Length()
	if length == 0 {
		return Vector{X: 1}
	}
	return v.Scale(1 / length)
}

// Floor returns the position of the cell that contains v.
func (v Vector) Floor() voxel.BlockPos {
	return voxel.BlockPos{X: Floor(v.X), Y: Floor(v.Y), Z: Floor(v.Z)}
}

// Round applies [Round] to each component.
func (v Vector) Round() voxel.BlockPos {
	return voxel.BlockPos{X: Round(v.X), Y: Round(v.Y), Z: Round(v.Z)}
}
