package geom

import "math"

// Ray is a half-line. Direction must have length 1.
type Ray struct{ Origin, Direction Vec }

// At returns the point that is distance blocks from Origin.
func (r Ray) At(distance float64) Vec { return r.Origin.Add(r.Direction.Mul(distance)) }

// IntersectBox returns the distance at which the ray enters b, which is 0 if Origin is inside b.
func (r Ray) IntersectBox(b Box) (distance float64, intersects bool) {
	exitDistance := math.Inf(1)
	for axis, component := range r.Direction {
		if component == 0 {
			if r.Origin[axis] < b.Min[axis] || r.Origin[axis] > b.Max[axis] {
				return 0, false
			}
			continue
		}
		minPlaneDistance := (b.Min[axis] - r.Origin[axis]) / component
		maxPlaneDistance := (b.Max[axis] - r.Origin[axis]) / component
		distance = max(distance, min(minPlaneDistance, maxPlaneDistance))
		exitDistance = min(exitDistance, max(minPlaneDistance, maxPlaneDistance))
	}
	return distance, distance <= exitDistance
}

// IntersectPlane returns the distance to the plane through point with the given normal. intersects is false if the
// plane is behind Origin or nearly parallel to the ray.
func (r Ray) IntersectPlane(point, normal Vec) (distance float64, intersects bool) {
	const minCosine = 1e-3
	cosine := r.Direction.Dot(normal)
	if math.Abs(cosine) < minCosine {
		return 0, false
	}
	distance = point.Sub(r.Origin).Dot(normal) / cosine
	return distance, distance > 0
}

// FindClosestAxisOffset returns the offset from point, along axis, that minimizes the distance to the ray. found
// is false if the ray is nearly parallel to axis, or if the closest point is behind Origin.
func (r Ray) FindClosestAxisOffset(point Vec, axis int) (offset float64, found bool) {
	const minSineSquared = 1e-3
	cosine := r.Direction[axis]
	sineSquared := 1 - cosine*cosine
	if sineSquared < minSineSquared {
		return 0, false
	}
	toPoint := point.Sub(r.Origin)
	offset = (cosine*toPoint.Dot(r.Direction) - toPoint[axis]) / sineSquared
	return offset, toPoint.Dot(r.Direction)+offset*cosine > 0
}
