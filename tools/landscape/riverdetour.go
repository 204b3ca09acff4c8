package landscape

import (
	"math"
)

// obstacle is a group of builds in the way of a river.
type obstacle struct {
	// firstIndex and lastIndex are the inclusive range of points of the line that must move.
	firstIndex, lastIndex int
	// leftOffset and rightOffset are the sideways displacements that clear the builds on either side.
	leftOffset, rightOffset float64
}

// maxDetour limits the sideways displacement of a river, in blocks, in addition to its width.
const maxDetour = 28

// addDetours displaces line sideways, so that the river passes buildings with room for a bank. It does not move the
// end points. firstIndex is the index of the first point beside such a building, or math.MaxInt.
func (rp *riverPlanner) addDetours(line polyline) (displacedLine polyline, firstIndex int) {
	offsets, firstIndex := make([]float64, len(line)), math.MaxInt
	for _, o := range rp.findObstacles(line) {
		offset := o.rightOffset
		if -o.leftOffset < offset {
			offset = o.leftOffset
		}
		distanceToEnd := float64(min(o.firstIndex, len(line)-1-o.lastIndex))
		if math.Abs(offset) > float64(maxDetour+rp.Width) || distanceToEnd < math.Abs(offset)/2 {
			continue
		}
		firstIndex = min(firstIndex, o.firstIndex)
		rampLength := 2*math.Abs(offset) + 4
		startIndex, endIndex := max(float64(o.firstIndex)-rampLength, 0), min(float64(o.lastIndex)+rampLength, float64(len(line)-1))
		for i := range offsets {
			offsets[i] += offset * smoothstep(float64(i), startIndex, float64(o.firstIndex)) * (1 - smoothstep(float64(i), float64(o.lastIndex), endIndex))
		}
	}
	if firstIndex == math.MaxInt {
		return line, firstIndex
	}
	// The normals of a smoothed line do not cross within the offset.
	smoothedLine, points := line.smooth(maxDetour/2), make([]point, len(line))
	for i, p := range line {
		displacedPoint := smoothedLine.offsetPoint(i, offsets[i])
		points[i] = point{p.x + displacedPoint.x - smoothedLine[i].x, p.z + displacedPoint.z - smoothedLine[i].z}
	}
	return resamplePoints(points), firstIndex
}

// findObstacles returns the buildings that are too close to line, from source to mouth.
func (rp *riverPlanner) findObstacles(line polyline) (obstacles []obstacle) {
	const bankWidth, maxSlopeWidth = 3, 12
	smoothedLine, minSurfaceY := line.smooth(maxDetour/2), math.MaxInt
	for i, p := range line {
		surfaceY := rp.terrain.ColumnAt(p.column()).SurfaceY
		minSurfaceY = min(minSurfaceY, surfaceY)
		clearance := 0.6*float64(rp.Width) + bankWidth + float64(min(surfaceY-minSurfaceY, maxSlopeWidth))
		isBuilt := func(offset float64) bool {
			q := smoothedLine.offsetPoint(i, offset)
			return rp.terrain.hasBuilding(point{p.x + q.x - smoothedLine[i].x, p.z + q.z - smoothedLine[i].z}.column())
		}
		left, right, isFound := findExtent(isBuilt, clearance, float64(maxDetour+rp.Width))
		if !isFound {
			continue
		}
		o := obstacle{i - int(clearance), i + int(clearance), left - clearance, right + clearance}
		if lastIndex := len(obstacles) - 1; lastIndex >= 0 && obstacles[lastIndex].lastIndex+int(clearance) >= o.firstIndex {
			previous := obstacles[lastIndex]
			obstacles[lastIndex] = obstacle{previous.firstIndex, o.lastIndex, min(previous.leftOffset, o.leftOffset), max(previous.rightOffset, o.rightOffset)}
		} else {
			obstacles = append(obstacles, o)
		}
	}
	return obstacles
}

// findExtent returns the range of offsets for which isBuilt is true. It searches within clearance of 0, and then
// outward up to maxOffset for as long as the gaps are narrower than twice the clearance.
func findExtent(isBuilt func(offset float64) bool, clearance, maxOffset float64) (left, right float64, isFound bool) {
	left, right = math.Inf(1), math.Inf(-1)
	for offset := -clearance; offset <= clearance; offset++ {
		if isBuilt(offset) {
			left, right, isFound = min(left, offset), max(right, offset), true
		}
	}
	for offset := clearance + 1; isFound && offset <= maxOffset; offset++ {
		if offset <= right+2*clearance && isBuilt(offset) {
			right = offset
		}
		if -offset >= left-2*clearance && isBuilt(-offset) {
			left = -offset
		}
	}
	return left, right, isFound
}
