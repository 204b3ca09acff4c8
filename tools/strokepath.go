package tools

import (
	"math"

	"terrace/voxel"
)

// strokePath is the path of a brush since the start of the current layer.
type strokePath struct {
	points []pathPoint
	// lastStampDistance is the path length at the last stamp of an image brush.
	lastStampDistance float64
}

type pathPoint struct {
	pos      voxel.ColumnPos
	distance float64 // path length from the first point, in blocks
}

func columnDistance(a, b voxel.ColumnPos) float64 {
	return math.Hypot(float64(a.X-b.X), float64(a.Z-b.Z))
}

func (p *strokePath) addPoint(pos voxel.ColumnPos) {
	newPoint := pathPoint{pos: pos}
	if len(p.points) > 0 {
		lastPoint := p.points[len(p.points)-1]
		newPoint.distance = lastPoint.distance + columnDistance(lastPoint.pos, pos)
	}
	p.points = append(p.points, newPoint)
}

// hasLooped reports whether a brush of the given radius has left an earlier point and returned to it.
func (p *strokePath) hasLooped(radius float64) bool {
	lastPoint := p.points[len(p.points)-1]
	for _, point := range p.points {
		if directDistance := columnDistance(point.pos, lastPoint.pos); directDistance < 0.7*radius && lastPoint.distance-point.distance-directDistance > 0.8*radius+2 {
			return true
		}
	}
	return false
}

// advanceStamp reports whether the path has advanced far enough for the next stamp of an image brush, and if so
// updates p.lastStampDistance. Stamping at every point would blur the image.
func (p *strokePath) advanceStamp(radius float64) bool {
	distance := p.points[len(p.points)-1].distance
	if distance > 0 && distance-p.lastStampDistance < 0.6*radius {
		return false
	}
	p.lastStampDistance = distance
	return true
}
