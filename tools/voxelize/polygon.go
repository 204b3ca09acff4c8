package voxelize

import "math"

// vertex holds a position in voxels, and then three attributes that are interpolated with it: red, green and blue,
// or a position in texels and an unused value.
type vertex [6]float64

const firstAttribute = 3

func (v *vertex) getPosition() [3]float64 { return [3]float64(v[:firstAttribute]) }

// clipPolygon appends to result the part of the convex polygon in which sign*(coordinate-limit) is not negative,
// where coordinate is that of axis and sign is 1 or -1.
func clipPolygon(result, polygon []vertex, axis int, limit, sign float64) []vertex {
	for i := range polygon {
		current := &polygon[i]
		next := &polygon[(i+1)%len(polygon)]
		distance := sign * (current[axis] - limit)
		nextDistance := sign * (next[axis] - limit)
		if distance >= 0 {
			result = append(result, *current)
		}
		if distance*nextDistance < 0 {
			fraction := distance / (distance - nextDistance)
			var crossing vertex
			for j := range crossing {
				crossing[j] = current[j] + fraction*(next[j]-current[j])
			}
			result = append(result, crossing)
		}
	}
	return result
}

// computeNormal returns the normal of a triangle, with a length of twice its area.
func computeNormal(a, b, c *vertex) [3]float64 {
	u := subtractVectors(b.getPosition(), a.getPosition())
	v := subtractVectors(c.getPosition(), a.getPosition())
	return [3]float64{u[1]*v[2] - u[2]*v[1], u[2]*v[0] - u[0]*v[2], u[0]*v[1] - u[1]*v[0]}
}

func computeArea(a, b, c *vertex) float64 {
	n := computeNormal(a, b, c)
	return math.Sqrt(n[0]*n[0]+n[1]*n[1]+n[2]*n[2]) / 2
}

func subtractVectors(a, b [3]float64) [3]float64 {
	return [3]float64{a[0] - b[0], a[1] - b[1], a[2] - b[2]}
}
