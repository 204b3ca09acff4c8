package cellset

import (
	"math"

	"terrace/internal/message"
	"terrace/voxel"
)

// Solid is a geometric primitive that can be scaled to fit a box.
type Solid int

// The Solid values. Each has a vertical axis of symmetry.
const (
	Cuboid Solid = iota
	Sphere
	Cylinder
	Cone
	Pyramid
)

// SolidNames returns the names of the solids, indexed by Solid.
func SolidNames() []string { return []string{"box", "sphere", "cylinder", "cone", "pyramid"} }

// MaxSide is the maximum size of a shape along any axis, in blocks.
const MaxSide = 1024

// ValidateSize returns an error if a dimension of b exceeds [MaxSide].
func (b Box) ValidateSize() error {
	if area := b.Area(); max(area.Width, area.Depth) > MaxSide {
		return message.Errorf("a shape of %d by %d blocks is too large: the limit is %d each way", area.Width, area.Depth, MaxSide)
	}
	if b.Height() > MaxSide {
		return message.Errorf("a shape cannot be more than %d blocks high", MaxSide)
	}
	return nil
}

// Rasterize returns the cells of the solid inscribed in box, which must pass [Box.ValidateSize]. If isHollow is
// true, it returns only the shell, one block thick.
func (s Solid) Rasterize(box Box, isHollow bool) *Set {
	set := new(Set)
	for pos := range box.Area().Columns() {
		minY, maxY := s.computeColumnSpan(box, pos)
		innerMinY, innerMaxY := minY+1, maxY-1
		for _, neighbor := range pos.Neighbors() {
			neighborMinY, neighborMaxY := s.computeColumnSpan(box, neighbor)
			innerMinY, innerMaxY = max(innerMinY, neighborMinY), min(innerMaxY, neighborMaxY)
		}
		if !isHollow || innerMinY > innerMaxY {
			set.addSpan(pos, minY, maxY)
			continue
		}
		set.addSpan(pos, minY, innerMinY-1)
		set.addSpan(pos, innerMaxY+1, maxY)
	}
	return set
}

// computeColumnSpan returns the inclusive y range of the solid in the column at pos. minY > maxY if the solid does
// not intersect the column.
func (s Solid) computeColumnSpan(box Box, pos voxel.ColumnPos) (minY, maxY int) {
	area := box.Area()
	// normalize maps a coordinate to 0 at the center of the box and 1 at its faces. If count is even, both middle
	// columns map to 0.
	normalize := func(coordinate, minCoordinate, count int) float64 {
		evenOffset := 1 - count%2
		return (math.Abs(float64(2*(coordinate-minCoordinate)+1-count)) - float64(evenOffset)) / float64(count-evenOffset)
	}
	x, z := normalize(pos.X, area.Min.X, area.Width), normalize(pos.Z, area.Min.Z, area.Depth)
	distance, height := math.Hypot(x, z), float64(box.Height())
	if s == Cuboid || s == Pyramid {
		distance = max(x, z)
	}
	switch {
	case distance > 1:
		return 1, 0
	case s == Sphere:
		halfHeight := height / 2 * math.Sqrt(1-distance*distance)
		insetY := min(int(math.Ceil(height/2-halfHeight-0.5)), (box.Height()-1)/2)
		return box.Min.Y + insetY, box.Max.Y - insetY
	case s == Cone, s == Pyramid:
		return box.Min.Y, min(box.Min.Y+int(height*(1-distance)), box.Max.Y)
	}
	return box.Min.Y, box.Max.Y
}

// AddBall inserts the sphere with the given center and radius, in blocks.
func (s *Set) AddBall(center voxel.BlockPos, radius int) {
	box := Box{center.Add(-radius, -radius, -radius), center.Add(radius, radius, radius)}
	for pos := range box.Area().Columns() {
		minY, maxY := Sphere.computeColumnSpan(box, pos)
		s.addSpan(pos, minY, maxY)
	}
}

// RasterizeLine returns the cells of the line segment between from and to, inclusive, in order.
func RasterizeLine(from, to voxel.BlockPos) []voxel.BlockPos {
	dx, dy, dz := to.X-from.X, to.Y-from.Y, to.Z-from.Z
	stepCount := max(dx, -dx, dy, -dy, dz, -dz)
	path := []voxel.BlockPos{from}
	for step := 1; step <= stepCount; step++ {
		interpolate := func(delta int) int { return int(math.Round(float64(delta*step) / float64(stepCount))) }
		path = append(path, from.Add(interpolate(dx), interpolate(dy), interpolate(dz)))
	}
	return path
}

// RasterizeWall returns the vertical wall along the horizontal line between from and to. It spans from.Y to to.Y,
// inclusive.
func RasterizeWall(from, to voxel.BlockPos) *Set {
	set := new(Set)
	for _, pos := range RasterizeLine(from, to.Column().At(from.Y)) {
		set.addSpan(pos.Column(), min(from.Y, to.Y), max(from.Y, to.Y))
	}
	return set
}
