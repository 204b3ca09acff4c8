package landscape

import (
	"context"
	"math"
	"slices"

	"terrace/internal/noise"
	"terrace/voxel"
)

// Road is a paved path whose grade is low enough for a player to walk.
type Road struct {
	ControlPoints []voxel.ColumnPos
	Width         int
}

// Grades, in blocks of rise per block of length.
const (
	defaultGrade = 0.45 // at most one slab per block
	maxGrade     = 0.95
)

// maxEmbankmentHeight is the height above the ground, in blocks, beyond which a road becomes a bridge.
const maxEmbankmentHeight = 9

// Headroom is the number of blocks that are cleared above a road.
const Headroom = 4

// roadPlanner computes one road. heights and isBridge have one element per point of line.
type roadPlanner struct {
	Road
	terrain Terrain
	plan    *Plan
	line    polyline
	grade   float64
	// heights holds the y of the top paving block.
	heights  []float64
	isBridge []bool
	detector *riverDetector
	// isUnpaved is the set of columns within the width of the road that remain a slope towards a building.
	isUnpaved map[voxel.ColumnPos]bool
}

// Plan computes the road. It returns an error if the control points are invalid or the road crosses a column
// without ground.
func (r Road) Plan(ctx context.Context, terrain Terrain) (*Plan, error) {
	if err := ValidateControlPoints(r.ControlPoints); err != nil {
		return nil, err
	}
	rp := &roadPlanner{Road: r, terrain: terrain, plan: newPlan(), line: sampleSpline(r.ControlPoints), detector: newRiverDetector(terrain)}
	for i := range rp.line {
		if pos := rp.line[i].column(); terrain.ColumnAt(pos).GroundY < 0 {
			return nil, newNoGroundError(pos)
		}
	}
	if r.Width%2 == 0 { // an even width centers the road between two columns
		for i := range rp.line {
			rp.line[i] = point{rp.line[i].x + 0.49, rp.line[i].z + 0.49}
		}
	}
	rp.plan.Centerline = rp.line.rasterize()
	rp.computeProfile()
	rp.findBridges()
	roadway := newCorridor(ctx, terrain, rp.line, rp.halfWidth()+2, rp.computeGroundHeight)
	roadway.smoothSeams(func(*corridorColumn) float64 { return rp.halfWidth() + 1.5 })
	rp.isUnpaved = roadway.grade(terrain, maxBuildDistance, func(column *corridorColumn) float64 { return column.distance - rp.halfWidth() })
	rp.detector.preserveWater(roadway, func(pos voxel.ColumnPos) bool { return terrain.ColumnAt(pos).hasWater() })
	if ctx.Err() == nil {
		rp.planColumns(roadway)
	}
	return rp.plan, ctx.Err()
}

func (rp *roadPlanner) halfWidth() float64 { return float64(rp.Width) / 2 }

// computeProfile sets rp.grade and rp.heights to follow the ground within the grade limit, preferring cuts to
// fills.
func (rp *roadPlanner) computeProfile() {
	const cutWeight = 0.85
	lastIndex := len(rp.line) - 1
	groundHeights, minHeights := make([]float64, lastIndex+1), make([]float64, lastIndex+1)
	for i := range rp.line {
		minHeights[i] = rp.findMinHeight(i)
		groundHeights[i] = max(getWalkingHeight(rp.terrain.ColumnAt(rp.line[i].column())), minHeights[i])
	}
	rp.grade = clamp(math.Abs(groundHeights[lastIndex]-groundHeights[0])/float64(lastIndex)*1.05, defaultGrade, maxGrade)
	targetHeights := computeMovingAverage(computeMovingAverage(closeValleys(groundHeights), 4), 3)
	lowerEnvelope, upperEnvelope := rp.limitGrade(targetHeights, math.Min, 1), rp.limitGrade(targetHeights, math.Max, -1)
	rp.heights = make([]float64, lastIndex+1)
	for i := range rp.heights {
		rp.heights[i] = lerp(upperEnvelope[i], lowerEnvelope[i], cutWeight)
	}
	rp.meetBuilds(groundHeights)
	rp.constrainHeight(lastIndex, groundHeights[lastIndex], 0)
	rp.constrainHeight(0, groundHeights[0], 0)
	for i, height := range rp.limitGrade(minHeights, math.Max, -1) {
		rp.heights[i] = clamp(max(rp.heights[i], height), 1, float64(rp.terrain.MaxGroundY-1))
	}
	if heightGap := roundToInt(math.Abs(rp.heights[lastIndex] - groundHeights[lastIndex])); heightGap > 1 {
		rp.plan.addNote("The land is too steep: the road misses the ground at its end by %d blocks. Add bends to make it longer.", heightGap)
	} else if rp.grade > defaultGrade {
		rp.plan.addNote("The road is so steep that some steps are a whole block. Add bends to make it longer.")
	}
}

// closeValleys applies a morphological closing to heights, so that the road spans valleys narrower than 2*radius.
func closeValleys(heights []float64) []float64 {
	const radius = 20 // in blocks; half the width of the widest valley that is closed
	filterWindows := func(values []float64, reduce func([]float64) float64) (filteredValues []float64) {
		for i := range values {
			filteredValues = append(filteredValues, reduce(values[max(i-radius, 0):min(i+radius+1, len(values))]))
		}
		return filteredValues
	}
	makePadding := func(height float64) []float64 { return slices.Repeat([]float64{height}, radius) }
	paddedHeights := slices.Concat(makePadding(heights[0]), heights, makePadding(heights[len(heights)-1]))
	return filterWindows(filterWindows(paddedHeights, slices.Max), slices.Min)[radius:][:len(heights)]
}

// findMinHeight returns the lowest road height above the water at and beside rp.line[i], or 0 if there is no
// water.
func (rp *roadPlanner) findMinHeight(i int) (height float64) {
	const clearance = 2
	for offset := -rp.halfWidth() - 1; offset <= rp.halfWidth()+1; offset += 0.5 {
		if info := rp.terrain.ColumnAt(rp.line.offsetPoint(i, offset).column()); info.hasWater() {
			height = max(height, float64(info.SurfaceY+clearance))
		}
	}
	for _, pos := range rp.detector.findRiverColumns(rp.line[i], rp.halfWidth()+2) {
		height = max(height, float64(rp.terrain.ColumnAt(pos).SurfaceY+clearance))
	}
	return height
}

// coversWater reports whether there is water under any part of the road's width at rp.line[i].
func (rp *roadPlanner) coversWater(i int) bool {
	for offset := -rp.halfWidth(); offset <= rp.halfWidth(); offset += 0.5 {
		if rp.terrain.ColumnAt(rp.line.offsetPoint(i, offset).column()).hasWater() {
			return true
		}
	}
	return false
}

// limitGrade returns the closest profile to heights whose slope is within grade: the lower envelope for (math.Min,
// 1) and the upper envelope for (math.Max, -1).
func (rp *roadPlanner) limitGrade(heights []float64, reduce func(a, b float64) float64, sign float64) []float64 {
	heights = slices.Clone(heights)
	for range 2 {
		for i := 1; i < len(heights); i++ {
			heights[i] = reduce(heights[i], heights[i-1]+sign*rp.grade)
		}
		slices.Reverse(heights)
	}
	return heights
}

// constrainHeight moves rp.heights[index] to within slack of height, and the other heights as the grade requires.
func (rp *roadPlanner) constrainHeight(index int, height, slack float64) {
	for i := range rp.heights {
		tolerance := slack + rp.grade*math.Abs(float64(i-index))
		rp.heights[i] = clamp(rp.heights[i], height-tolerance, height+tolerance)
	}
}

// findBridges sets isBridge over water and where the road exceeds maxEmbankmentHeight. It merges bridges that are
// closer than minGap.
func (rp *roadPlanner) findBridges() {
	const abutmentLength, minGap = 2, 12
	rp.isBridge = make([]bool, len(rp.line))
	for i, p := range rp.line {
		isHigh := rp.heights[i]-float64(rp.terrain.ColumnAt(p.column()).GroundY) > maxEmbankmentHeight
		if isHigh || rp.coversWater(i) || len(rp.detector.findRiverColumns(p, rp.halfWidth()+1)) > 0 {
			firstIndex := max(i-abutmentLength, 0)
			if slices.Contains(rp.isBridge[max(i-minGap, 0):i], true) {
				firstIndex = slices.Index(rp.isBridge[max(i-minGap, 0):], true) + max(i-minGap, 0)
			}
			for k := firstIndex; k <= min(i+abutmentLength, len(rp.line)-1); k++ {
				rp.isBridge[k] = true
			}
		}
	}
}

// computeGroundHeight returns the target height of column in the cut or embankment along the road.
func (rp *roadPlanner) computeGroundHeight(column *corridorColumn) float64 {
	const cutSlope, fillSlope = 1.1, 0.75
	groundHeight, height := float64(column.GroundY), rp.heights[column.index]
	edgeDistance := max(column.distance-rp.halfWidth()-1, 0) * (1 + 0.4*noise.FractalGradient(float64(column.pos.X), float64(column.pos.Z), 11, 3, 0))
	if rp.isBridge[column.index] && groundHeight < height {
		return groundHeight
	}
	return clamp(groundHeight, height-fillSlope*edgeDistance, height+cutSlope*edgeDistance*(1+edgeDistance/40))
}

// computeRoadLevels returns Column.RoadLevel for each road column. It raises columns on the inside of bends, where
// the step to a neighbor would exceed the grade.
func (rp *roadPlanner) computeRoadLevels(roadway *corridor) map[voxel.ColumnPos]int {
	levels, maxStep := map[voxel.ColumnPos]int{}, int(math.Ceil(2*rp.grade))
	var queue []voxel.ColumnPos
	for _, column := range roadway.columns {
		if rp.isUnpaved[column.pos] {
			continue
		}
		if column.distance < rp.halfWidth() || rp.isBridge[column.index] && column.distance < rp.halfWidth()+1 && rp.isBetweenEnds(column) {
			levels[column.pos] = roundToInt(2*rp.heights[column.index]) + 2
			queue = append(queue, column.pos)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, neighbor := range queue[0].Neighbors() {
			if minHeight := levels[queue[0]] - maxStep; levels[neighbor] > 0 && levels[neighbor] < minHeight {
				levels[neighbor] = minHeight
				queue = append(queue, neighbor)
			}
		}
	}
	return levels
}

// isBetweenEnds reports whether column projects onto an interior point of line. A railing elsewhere would block
// the road.
func (rp *roadPlanner) isBetweenEnds(column *corridorColumn) bool {
	return column.index > 0 && column.index < len(rp.line)-1
}

func (rp *roadPlanner) planColumns(roadway *corridor) {
	const warningHeight = 16
	levels, isBlocked, maxBridgeHeight := rp.computeRoadLevels(roadway), len(rp.isUnpaved) > 0, 0
	for _, column := range roadway.columns {
		c := rp.computeColumn(column, levels)
		deckY, _ := c.Deck()
		if c.IsBridge {
			maxBridgeHeight = max(maxBridgeHeight, deckY-column.SurfaceY)
		}
		switch {
		case column.GroundY < 0 || c.Cover == Natural && int(c.GroundY) == column.GroundY:
		case c.IsBridge && deckY-Headroom > column.GroundY && rp.terrain.isImmutable(column, column.GroundY) && !rp.terrain.IsProtected(column.pos, deckY-Headroom):
			c.HasPier = false // the bridge passes over a build
			rp.plan.setColumn(column.pos, c)
		case column.hasDeck() && math.Abs(getWalkingHeight(column.ColumnInfo)-rp.heights[column.index]) <= 1: // a junction
		case rp.terrain.isImmutable(column, int(c.GroundY)):
			rp.plan.ProtectedColumns = append(rp.plan.ProtectedColumns, column.pos)
			isBlocked = isBlocked || c.RoadLevel > 0
		default:
			rp.plan.setColumn(column.pos, c)
		}
	}
	if maxBridgeHeight >= warningHeight {
		rp.plan.addNote("A bridge is %d blocks high, because the land is steeper than a road can be. Add bends to stay on the ground.", maxBridgeHeight)
	}
	if isBlocked {
		rp.plan.addNote("Something is built in the road's way. The road stops there, and goes on behind it.")
	}
}

func (rp *roadPlanner) computeColumn(column *corridorColumn, levels map[voxel.ColumnPos]int) Column {
	const pierSpacing = 7
	c := Column{GroundY: int16(roundToInt(column.height)), RoadLevel: int16(levels[column.pos])}
	if c.RoadLevel == 0 {
		if column.distance < rp.halfWidth()+2 {
			c.Cover = Verge
		}
		return c
	}
	deckY, _ := c.Deck()
	c.GroundY, c.Cover = int16(deckY), Paving
	if rp.isBridge[column.index] {
		c.GroundY, c.Cover, c.IsBridge = int16(min(column.GroundY, deckY-1)), Verge, true
		c.HasRailing = column.distance >= rp.halfWidth()
		c.HasPier = c.HasRailing && column.index%pierSpacing == pierSpacing/2 && rp.hasRoomForPier(column)
	}
	return c
}

// hasRoomForPier reports whether a pier in column would neither dam a narrow stream nor touch a river with
// waterfalls.
func (rp *roadPlanner) hasRoomForPier(column *corridorColumn) bool {
	for pos := range column.pos.Area().Expand(1).Columns() {
		if rp.detector.isRiver(pos) || column.hasWater() && !rp.terrain.ColumnAt(pos).hasWater() {
			return false
		}
	}
	return true
}
