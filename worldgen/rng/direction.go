package rng

import "terrace/worldgen/f32"

// Distribution selects how a legacy source samples directions. Other sources are always uniform.
type Distribution bool

// The Distribution values.
const (
	Uniform        Distribution = true  // uniform on the circle or sphere
	DiagonalBiased Distribution = false // a normalized point of a square or cube, which favors diagonals
)

// HorizontalVector returns a vector in the XZ plane with a random direction. It calls drawLength after drawing the
// direction, so drawLength may draw from s.
func (s *Source) HorizontalVector(distribution Distribution, drawLength func() float32) f32.Vector {
	if !s.isLegacy {
		u, v, lengthSquared := s.drawPointInUnitDisk()
		scale := 1 / lengthSquared
		direction := f32.Vector{X: (float32(u*u) - float32(v*v)) * scale, Z: 2 * u * v * scale}
		return direction.Normalize().Scale(drawLength())
	}
	for {
		v := f32.Vector{X: s.FloatRange(-1, 1), Z: s.FloatRange(-1, 1)}
		if distribution == DiagonalBiased || v.LengthSquared() <= 1 {
			return v.Scale(drawLength() / v.Length())
		}
	}
}

// UnitVector returns a random 3D vector of length 1.
func (s *Source) UnitVector(distribution Distribution) f32.Vector {
	if !s.isLegacy {
		u, v, lengthSquared := s.drawPointInUnitDisk()
		planarScale := f32.Sqrt(1 - lengthSquared)
		return f32.Vector{X: 2 * u * planarScale, Y: 2 * v * planarScale, Z: 1 - float32(2*lengthSquared)}.Normalize()
	}
	for {
		v := s.VectorInBox(-1, 1)
		if distribution == DiagonalBiased || v.LengthSquared() <= 1 {
			return v.Scale(1 / v.Length())
		}
	}
}

// VectorInBox returns a random vector with x and z in -1..1 and y in minY..maxY.
func (s *Source) VectorInBox(minY, maxY float32) f32.Vector {
	return f32.Vector{X: s.FloatRange(-1, 1), Y: s.FloatRange(minY, maxY), Z: s.FloatRange(-1, 1)}
}

func (s *Source) drawPointInUnitDisk() (u, v, lengthSquared float32) {
	for {
		u = f32.ToSigned(s.Float32())
		v = f32.ToSigned(s.Float32())
		lengthSquared = float32(u*u) + float32(v*v)
		if lengthSquared < 1 {
			return u, v, lengthSquared
		}
	}
}
