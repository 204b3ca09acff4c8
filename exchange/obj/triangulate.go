package obj

import (
	"math"
	"slices"

	"terrace/tools/voxelize"
)

// maxEarTestCount bounds the time of ear clipping, which is cubic at worst, to about a second for a file.
const maxEarTestCount = 100_000_000

// triangulator splits polygons, which may be concave, into triangles by ear clipping.
type triangulator struct {
	positions          [][3]float64
	triangles          []voxelize.Triangle
	remainingTestCount int
	// uAxis and vAxis project the current polygon so that it runs counterclockwise.
	uAxis, vAxis int
}

// addPolygon appends len(corners)-2 triangles, and overwrites corners. What remains of a polygon that has no ear,
// because it intersects itself, becomes a fan.
func (t *triangulator) addPolygon(corners []corner, material int32) {
	if len(corners) > 3 {
		t.chooseProjection(corners)
	}
	for i, failureCount := 1, 0; len(corners) > 3 && failureCount < len(corners) && t.remainingTestCount > 0; {
		i %= len(corners)
		a, b, c := corners[(i+len(corners)-1)%len(corners)], corners[i], corners[(i+1)%len(corners)]
		if t.isEar(a, b, c, corners) {
			t.addTriangle(a, b, c, material)
			corners = slices.Delete(corners, i, i+1)
			failureCount = 0
		} else {
			failureCount++
			i++
		}
	}
	for i := 2; i < len(corners); i++ {
		t.addTriangle(corners[0], corners[i-1], corners[i], material)
	}
}

func (t *triangulator) addTriangle(a, b, c corner, material int32) {
	t.triangles = append(t.triangles, voxelize.Triangle{
		Positions: [3]int32{a.position, b.position, c.position},
		TexCoords: [3]int32{a.texCoord, b.texCoord, c.texCoord},
		Material:  material,
	})
}

// chooseProjection selects the ordered pair of axes in which the polygon's signed area is greatest.
func (t *triangulator) chooseProjection(corners []corner) {
	bestArea := -1.0
	var bestAxes [2]int
	for axis := range 3 {
		t.uAxis = axis
		t.vAxis = (axis + 1) % 3
		area := 0.0
		for i := 2; i < len(corners); i++ {
			area += t.computeSignedArea(corners[0], corners[i-1], corners[i])
		}
		if math.Abs(area) > bestArea {
			bestArea = math.Abs(area)
			bestAxes = [2]int{t.uAxis, t.vAxis}
			if area < 0 {
				slices.Reverse(bestAxes[:])
			}
		}
	}
	t.uAxis, t.vAxis = bestAxes[0], bestAxes[1]
}

// computeSignedArea returns twice the area of a projected triangle, negated if it runs clockwise.
func (t *triangulator) computeSignedArea(a, b, c corner) float64 {
	p, q, r := &t.positions[a.position], &t.positions[b.position], &t.positions[c.position]
	return (q[t.uAxis]-p[t.uAxis])*(r[t.vAxis]-p[t.vAxis]) - (q[t.vAxis]-p[t.vAxis])*(r[t.uAxis]-p[t.uAxis])
}

// isEar reports whether the polygon is convex at b, and has no other corner in the triangle abc.
func (t *triangulator) isEar(a, b, c corner, corners []corner) bool {
	t.remainingTestCount -= len(corners)
	if t.computeSignedArea(a, b, c) < 0 {
		return false
	}
	return !slices.ContainsFunc(corners, func(other corner) bool {
		if t.computeSignedArea(a, b, other) < 0 || t.computeSignedArea(b, c, other) < 0 || t.computeSignedArea(c, a, other) < 0 {
			return false
		}
		position := t.positions[other.position]
		return position != t.positions[a.position] && position != t.positions[b.position] && position != t.positions[c.position]
	})
}
