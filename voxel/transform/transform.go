// Package transform maps the positions and orientations in a box through a reflection, a rotation and a
// translation.
package transform

import (
	"math"

	"terrace/voxel"
)

// Orientation is an optional reflection of the X axis, followed by Turns clockwise quarter turns, seen from above.
type Orientation struct {
	Mirror bool
	Turns  int // 0 to 3
}

// Rotate returns o followed by one clockwise quarter turn.
func (o Orientation) Rotate() Orientation { return Orientation{o.Mirror, (o.Turns + 1) & 3} }

// Reflect returns o followed by a reflection of the X axis.
func (o Orientation) Reflect() Orientation { return Orientation{!o.Mirror, -o.Turns & 3} }

// ApplyToVector transforms the horizontal components of a velocity or offset.
func (o Orientation) ApplyToVector(x, z float64) (float64, float64) {
	if o.Mirror {
		x = -x
	}
	for range o.Turns {
		x, z = -z, x
	}
	return x, z
}

// ApplyToQuaternion transforms the rotation q, whose components are x, y, z and w.
func (o Orientation) ApplyToQuaternion(q [4]float64) [4]float64 {
	if o.Mirror {
		q[1], q[2] = -q[1], -q[2]
	}
	sin, cos := math.Sincos(-float64(o.Turns) * math.Pi / 4)
	return [4]float64{cos*q[0] + sin*q[2], cos*q[1] + sin*q[3], cos*q[2] - sin*q[0], cos*q[3] - sin*q[1]}
}

// ApplyToCell transforms the orientation bits of cell, which must be in the canonical encoding.
func (o Orientation) ApplyToCell(blocks *voxel.Catalogue, cell voxel.Cell) voxel.Cell {
	if o.Mirror {
		cell = blocks.MirrorCell(cell)
	}
	for range o.Turns {
		cell = blocks.RotateCell(cell)
	}
	return cell
}

// Point is a continuous position in blocks. The cell at x covers [x, x+1).
type Point struct{ X, Y, Z float64 }

// BlockPos returns the position of the cell that contains p.
func (p Point) BlockPos() voxel.BlockPos {
	return voxel.BlockPos{X: int(math.Floor(p.X)), Y: int(math.Floor(p.Y)), Z: int(math.Floor(p.Z))}
}

// Transform maps a source box to a destination box.
type Transform struct {
	Orientation
	// From and To are the minimum corners of the source and destination boxes.
	From, To voxel.BlockPos
	// Width and Depth are the size of the source box, in blocks.
	Width, Depth int
}

// Invert returns the transform that maps the destination box back to the source box.
func (t Transform) Invert() Transform {
	t.From, t.To = t.To, t.From
	if t.Turns%2 == 1 {
		t.Width, t.Depth = t.Depth, t.Width
	}
	if !t.Mirror { // a reflection is its own inverse
		t.Turns = -t.Turns & 3
	}
	return t
}

// MapPoint returns the image of p.
func (t Transform) MapPoint(p Point) Point {
	width, depth := float64(t.Width), float64(t.Depth)
	x, z := t.ApplyToVector(p.X-float64(t.From.X)-width/2, p.Z-float64(t.From.Z)-depth/2)
	if t.Turns%2 == 1 {
		width, depth = depth, width
	}
	return Point{float64(t.To.X) + width/2 + x, p.Y + float64(t.To.Y-t.From.Y), float64(t.To.Z) + depth/2 + z}
}

// MapCorner maps the block whose minimum corner is p, and returns the minimum corner of its image. After a
// rotation or reflection this differs from [Transform.MapPoint].
func (t Transform) MapCorner(p Point) Point {
	center := t.MapPoint(Point{p.X + 0.5, p.Y, p.Z + 0.5})
	return Point{center.X - 0.5, center.Y, center.Z - 0.5}
}

// MapBlockPos returns the image of the cell at pos.
func (t Transform) MapBlockPos(pos voxel.BlockPos) voxel.BlockPos {
	return t.MapPoint(Point{float64(pos.X) + 0.5, float64(pos.Y), float64(pos.Z) + 0.5}).BlockPos()
}
