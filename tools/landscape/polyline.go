package landscape

import (
	"math"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
)

// Size limits of a river or a road, in blocks.
const (
	MaxWidth = 32
	// maxLength limits the sum of the distances between consecutive control points.
	maxLength = 4096
)

// point is a horizontal position. Column centers have integer coordinates.
type point struct{ x, z float64 }

func toPoint(pos voxel.ColumnPos) point { return point{float64(pos.X), float64(pos.Z)} }

func (p point) column() voxel.ColumnPos {
	return voxel.ColumnPos{X: roundToInt(p.x), Z: roundToInt(p.z)}
}
func (p point) distance(q point) float64 { return math.Hypot(p.x-q.x, p.z-q.z) }

func (p point) lerp(q point, t float64) point {
	return point{lerp(p.x, q.x, t), lerp(p.z, q.z, t)}
}

// polyline is a sequence of points spaced one block apart.
type polyline []point

// ValidateControlPoints returns an error if the path through controlPoints is shorter than 2 blocks or longer than
// maxLength.
func ValidateControlPoints(controlPoints []voxel.ColumnPos) error {
	var length float64
	for i := 1; i < len(controlPoints); i++ {
		length += toPoint(controlPoints[i-1]).distance(toPoint(controlPoints[i]))
	}
	switch {
	case length < 2:
		return message.Errorf("a course needs two points or more, in different places")
	case length > maxLength:
		return message.Errorf("the course is %d blocks long, and the limit is %d; make it in parts", roundToInt(length), maxLength)
	}
	return nil
}

// RasterizeSpline returns the columns of the spline through controlPoints, or nil if [ValidateControlPoints]
// rejects them.
func RasterizeSpline(controlPoints []voxel.ColumnPos) []voxel.ColumnPos {
	if ValidateControlPoints(controlPoints) != nil {
		return nil
	}
	return sampleSpline(controlPoints).rasterize()
}

// sampleSpline evaluates a centripetal Catmull-Rom spline, which has no loops between closely spaced control
// points.
func sampleSpline(controlPoints []voxel.ColumnPos) polyline {
	var points, samples []point
	for _, pos := range slices.Compact(slices.Clone(controlPoints)) {
		points = append(points, toPoint(pos))
	}
	lastIndex := len(points) - 1
	points = slices.Concat([]point{points[1].lerp(points[0], 2)}, points, []point{points[lastIndex-1].lerp(points[lastIndex], 2)})
	for i := range lastIndex {
		p := points[i : i+4]
		var knots [4]float64
		for k := 1; k < 4; k++ {
			knots[k] = knots[k-1] + math.Sqrt(p[k-1].distance(p[k]))
		}
		stepCount := int(2*p[1].distance(p[2])) + 1
		for step := range stepCount {
			t := lerp(knots[1], knots[2], float64(step)/float64(stepCount))
			blendPoints := func(a, b point, startKnot, endKnot int) point {
				return a.lerp(b, (t-knots[startKnot])/(knots[endKnot]-knots[startKnot]))
			}
			firstBlend, secondBlend, thirdBlend := blendPoints(p[0], p[1], 0, 1), blendPoints(p[1], p[2], 1, 2), blendPoints(p[2], p[3], 2, 3)
			samples = append(samples, blendPoints(blendPoints(firstBlend, secondBlend, 0, 2), blendPoints(secondBlend, thirdBlend, 1, 3), 1, 2))
		}
	}
	return resamplePoints(append(samples, points[lastIndex+1]))
}

// resamplePoints returns points at unit arc-length intervals along points, from the first to within 0.1 blocks of the
// last.
func resamplePoints(points []point) polyline {
	l, currentPoint, remainingDistance := polyline{points[0]}, points[0], 1.0
	for _, nextPoint := range points[1:] {
		for currentPoint.distance(nextPoint) >= remainingDistance {
			currentPoint, remainingDistance = currentPoint.lerp(nextPoint, remainingDistance/currentPoint.distance(nextPoint)), 1
			l = append(l, currentPoint)
		}
		currentPoint, remainingDistance = nextPoint, remainingDistance-currentPoint.distance(nextPoint)
	}
	if remainingDistance < 0.9 {
		l = append(l, currentPoint)
	}
	return l
}

// offsetPoint returns l[i] moved by distance along the right-hand normal. A negative distance moves it left.
func (l polyline) offsetPoint(i int, distance float64) point {
	previousPoint, nextPoint := l[max(i-2, 0)], l[min(i+2, len(l)-1)]
	scale := distance / max(previousPoint.distance(nextPoint), 1e-9)
	return point{l[i].x - (nextPoint.z-previousPoint.z)*scale, l[i].z + (nextPoint.x-previousPoint.x)*scale}
}

// rasterize returns the 4-connected sequence of columns along l.
func (l polyline) rasterize() []voxel.ColumnPos {
	columns := []voxel.ColumnPos{l[0].column()}
	for _, p := range l[1:] {
		lastPos, nextPos := columns[len(columns)-1], p.column()
		columns = append(columns, voxel.ColumnPos{X: nextPos.X, Z: lastPos.Z}, nextPos)
	}
	return slices.Compact(columns)
}

// projectColumn returns the projection of pos onto l, found by local search from startIndex. The result may be a local
// minimum.
func (l polyline) projectColumn(pos voxel.ColumnPos, startIndex int) projection {
	const searchRadius = 4
	p, bestIndex := toPoint(pos), startIndex
	for hasImproved := true; hasImproved; {
		hasImproved = false
		for i := max(bestIndex-searchRadius, 0); i <= min(bestIndex+searchRadius, len(l)-1); i++ {
			if p.distance(l[i]) < p.distance(l[bestIndex]) {
				bestIndex, hasImproved = i, true
			}
		}
	}
	result := projection{bestIndex, p.distance(l[bestIndex])}
	for _, adjacentPoint := range [2]point{l[max(bestIndex-1, 0)], l[min(bestIndex+1, len(l)-1)]} {
		dx, dz := adjacentPoint.x-l[bestIndex].x, adjacentPoint.z-l[bestIndex].z
		t := clamp(((p.x-l[bestIndex].x)*dx+(p.z-l[bestIndex].z)*dz)/max(dx*dx+dz*dz, 1e-9), 0, 1)
		result.distance = min(result.distance, p.distance(l[bestIndex].lerp(adjacentPoint, t)))
	}
	return result
}

// computeMovingAverage returns the means over windows of 2*radius+1 values, with the first and last value repeated as
// padding.
func computeMovingAverage(values []float64, radius int) []float64 {
	means := make([]float64, len(values))
	for i := range values {
		for k := i - radius; k <= i+radius; k++ {
			means[i] += values[min(max(k, 0), len(values)-1)] / float64(2*radius+1)
		}
	}
	return means
}

// smooth returns the moving average of l. Its points are not one block apart.
func (l polyline) smooth(radius int) polyline {
	xs, zs := make([]float64, len(l)), make([]float64, len(l))
	for i, p := range l {
		xs[i], zs[i] = p.x, p.z
	}
	xs, zs = computeMovingAverage(xs, radius), computeMovingAverage(zs, radius)
	smoothedLine := make(polyline, len(l))
	for i := range l {
		smoothedLine[i] = point{xs[i], zs[i]}
	}
	return smoothedLine
}
