package landscape

import (
	"context"
	"math"
	"slices"

	"terrace/internal/message"
	"terrace/internal/noise"
	"terrace/voxel"
)

// River is a valley that contains a series of level pools separated by waterfalls.
type River struct {
	// ControlPoints is ordered from source to mouth.
	ControlPoints []voxel.ColumnPos
	Width         int
	Seed          int
}

// riverPlanner computes one river. halfWidths, waterLevels and floorHeights have one element per point of line.
type riverPlanner struct {
	River
	terrain Terrain
	plan    *Plan
	line    polyline
	// halfWidths holds the distances from the centerline to the bank.
	halfWidths  []float64
	waterLevels []int
	// floorHeights holds the moving average of waterLevels. It is the base height of the valley sides.
	floorHeights []float64
	detector     *riverDetector
	// confluenceLevel is the water level of the existing river in which this one ends, or 0.
	confluenceLevel int
	// isDry is the set of columns within the width of the river that remain a slope towards a building.
	isDry map[voxel.ColumnPos]bool
}

// Plan computes the river. It returns an error if the control points are invalid, or if the river intersects
// itself, crosses a column without ground, or ends in a river that is too high.
func (r River) Plan(ctx context.Context, terrain Terrain) (*Plan, error) {
	if err := ValidateControlPoints(r.ControlPoints); err != nil {
		return nil, err
	}
	rp := &riverPlanner{River: r, terrain: terrain, plan: newPlan(), detector: newRiverDetector(terrain)}
	controlPoints, reachesWater := rp.extendToWater()
	line, detourIndex := rp.addDetours(rp.addMeanders(sampleSpline(controlPoints)))
	rp.line = line
	rp.computeHalfWidths(reachesWater)
	if err := rp.validateLine(); err != nil {
		return nil, err
	}
	rp.truncateAtConfluence()
	if detourIndex < len(rp.line) {
		rp.plan.addNote("The river bends around what is built in its way.")
	}
	if err := rp.computeLevels(); err != nil {
		return nil, err
	}
	valley := newCorridor(ctx, terrain, rp.line, slices.Max(rp.halfWidths)+2, rp.computeValleyHeight)
	valley.smoothSeams(func(column *corridorColumn) float64 { return rp.halfWidths[column.index] + 2 })
	const minBankWidth = 2
	rp.isDry = valley.grade(terrain, minBankWidth, rp.computeBankDistance)
	rp.detector.preserveWater(valley, rp.detector.isRiver)
	rp.plan.Centerline = rp.line.rasterize()
	if ctx.Err() == nil {
		rp.planColumns(valley)
		rp.addNotes(reachesWater)
	}
	return rp.plan, ctx.Err()
}

// extendToWater appends a control point in open water, if there is water within maxDistance of the last point and
// not above the source. reachesWater reports whether the returned points end in water.
func (rp *riverPlanner) extendToWater() (controlPoints []voxel.ColumnPos, reachesWater bool) {
	const maxDistance, overshoot = 32, 3
	endPos, sourceY := rp.ControlPoints[len(rp.ControlPoints)-1], rp.terrain.ColumnAt(rp.ControlPoints[0]).SurfaceY
	isOpenWater := func(pos voxel.ColumnPos) bool {
		info := rp.terrain.ColumnAt(pos)
		return info.hasWater() && info.SurfaceY <= sourceY
	}
	if isOpenWater(endPos) {
		return rp.ControlPoints, true
	}
	spline := sampleSpline(rp.ControlPoints)
	tailPoint := spline[max(len(spline)-8, 0)]
	heading := math.Atan2(float64(endPos.Z)-tailPoint.z, float64(endPos.X)-tailPoint.x)
	for distance := 1.0; distance <= maxDistance; distance++ {
		for _, angleOffset := range []float64{0, 0.35, -0.35, 0.7, -0.7, 1.05, -1.05, 1.4, -1.4} {
			sin, cos := math.Sincos(heading + angleOffset)
			getPos := func(d float64) voxel.ColumnPos { return endPos.Add(roundToInt(d*cos), roundToInt(d*sin)) }
			if isOpenWater(getPos(distance)) && isOpenWater(getPos(distance+overshoot)) {
				return append(slices.Clone(rp.ControlPoints), getPos(distance+overshoot)), true
			}
		}
	}
	return rp.ControlPoints, false
}

// addMeanders displaces spline sideways. The amplitude is greatest on level terrain and zero at the control
// points.
func (rp *riverPlanner) addMeanders(spline polyline) polyline {
	const slopeRadius = 12
	wavelength, displacedPoints := 16+3.5*float64(rp.Width), make([]point, len(spline))
	slopes := make([]float64, len(spline))
	for i := range spline {
		downstreamPoint, upstreamPoint := spline[min(i+slopeRadius, len(spline)-1)], spline[max(i-slopeRadius, 0)]
		slopes[i] = math.Abs(float64(rp.terrain.ColumnAt(downstreamPoint.column()).SurfaceY-rp.terrain.ColumnAt(upstreamPoint.column()).SurfaceY)) / (2 * slopeRadius)
	}
	slopes = computeMovingAverage(slopes, slopeRadius)
	for i, p := range spline {
		anchorDistance := p.distance(spline[len(spline)-1])
		for _, pos := range rp.ControlPoints {
			anchorDistance = min(anchorDistance, p.distance(toPoint(pos)))
		}
		phase := float64(i) / wavelength
		displacement := math.Sin(3.3*phase+3*noise.Gradient(phase/2, 0.5, rp.Seed)+float64(rp.Seed%7)) * (0.75 + 0.4*noise.Gradient(phase/1.7, 7.5, rp.Seed))
		displacedPoints[i] = spline.offsetPoint(i, 0.36*wavelength*displacement*smoothstep(anchorDistance, 0, 0.55*wavelength)/(1+slopes[i]))
	}
	return resamplePoints(displacedPoints)
}

// computeHalfWidths computes rp.halfWidths, which increase from the source. The end widens into a river mouth if
// reachesWater is true, and otherwise into a pond.
func (rp *riverPlanner) computeHalfWidths(reachesWater bool) {
	halfWidth, lastIndex := float64(rp.Width)/2, float64(len(rp.line)-1)
	for i := range rp.line {
		position := float64(i)
		widthFactor := lerp(0.55, 1, smoothstep(position, 0, min(lastIndex/3, 60))) * (1 + 0.2*noise.Gradient(position/(9+2*halfWidth), 3.5, rp.Seed))
		mouthWeight := smoothstep(position, lastIndex-3*halfWidth-6, lastIndex)
		if reachesWater {
			rp.halfWidths = append(rp.halfWidths, max(halfWidth*widthFactor*(1+0.3*mouthWeight), 1))
		} else {
			rp.halfWidths = append(rp.halfWidths, max(halfWidth*widthFactor+(0.6*halfWidth+2)*mouthWeight, 1))
		}
	}
}

func (rp *riverPlanner) validateLine() error {
	for i, p := range rp.line {
		if rp.terrain.ColumnAt(p.column()).GroundY < 0 {
			return newNoGroundError(p.column())
		}
		for k := i - 4*rp.Width - 24; k >= 0; k-- {
			if p.distance(rp.line[k]) < rp.halfWidths[i]+rp.halfWidths[k]+2 {
				return message.Errorf("the river runs into itself at %d,%d; move its points further apart", p.column().X, p.column().Z)
			}
		}
	}
	return nil
}

// truncateAtConfluence truncates rp.line where it enters an existing river. It ignores a river that is adjacent to
// the first points.
func (rp *riverPlanner) truncateAtConfluence() {
	const margin = 3.5 // in blocks; allows for the shoreline noise and the bank
	isAtStart := true
	for i, p := range rp.line {
		riverColumns := rp.detector.findRiverColumns(p, rp.halfWidths[i]+margin)
		switch {
		case len(riverColumns) == 0:
			isAtStart = false
			continue
		case !isAtStart:
			for _, pos := range riverColumns {
				rp.confluenceLevel = max(rp.confluenceLevel, rp.terrain.ColumnAt(pos).SurfaceY)
			}
		}
		if !isAtStart && (rp.detector.isRiver(p.column()) || len(rp.detector.findRiverColumns(rp.line[min(i+1, len(rp.line)-1)], rp.halfWidths[i]+margin)) == 0) {
			rp.line, rp.halfWidths = rp.line[:i+1], rp.halfWidths[:i+1]
			return
		}
	}
}

func newNoGroundError(pos voxel.ColumnPos) error {
	return message.Errorf("there is no ground that can be edited at %d,%d; move the course", pos.X, pos.Z)
}

// findMaxWaterLevel returns the highest water level that the existing terrain contains without an embankment, in
// the cross section at rp.line[i].
func (rp *riverPlanner) findMaxWaterLevel(i int) int {
	minLevel := math.MaxInt
	for offset := -rp.halfWidths[i] - 1; offset <= rp.halfWidths[i]+1; offset++ {
		switch info := rp.terrain.ColumnAt(rp.line.offsetPoint(i, offset).column()); {
		case info.hasWater():
			minLevel = min(minLevel, info.SurfaceY)
		case info.GroundY >= 0:
			minLevel = min(minLevel, info.GroundY-1)
		}
	}
	return minLevel
}

// computeLevels computes rp.waterLevels, which are non-increasing and not below the water at the mouth, and
// rp.floorHeights.
func (rp *riverPlanner) computeLevels() error {
	const minLevelAboveBedrock, maxLeveeHeight = 9, 6 // minLevelAboveBedrock keeps the bed out of the bedrock
	maxLevels := make([]int, len(rp.line))
	for i := range maxLevels {
		maxLevels[i] = rp.findMaxWaterLevel(i)
	}
	minLevel := max(rp.terrain.SeaLevel, min(minLevelAboveBedrock, slices.Min(maxLevels)), 2)
	if mouthInfo := rp.terrain.ColumnAt(rp.line[len(rp.line)-1].column()); mouthInfo.hasWater() && mouthInfo.SurfaceY <= slices.Min(maxLevels)+2 {
		minLevel = mouthInfo.SurfaceY
	}
	endPos := rp.line[len(rp.line)-1].column()
	if rp.confluenceLevel > slices.Min(maxLevels)+maxLeveeHeight {
		return message.Errorf("it meets a river at %d,%d that lies higher than its own way; lead it to a lower part of that river", endPos.X, endPos.Z)
	}
	minLevel = max(minLevel, rp.confluenceLevel)
	rp.lowerUnderDecks(maxLevels)
	level := rp.terrain.MaxGroundY - 1
	for len(rp.waterLevels) < len(maxLevels) {
		startIndex := len(rp.waterLevels)
		poolMaxLevels := maxLevels[startIndex:min(startIndex+3+rp.Width/3+int(5*noise.White(startIndex, 0, rp.Seed)), len(maxLevels))]
		level = max(min(level, slices.Min(poolMaxLevels)), minLevel)
		for range poolMaxLevels {
			rp.waterLevels = append(rp.waterLevels, level)
			rp.floorHeights = append(rp.floorHeights, float64(level))
		}
	}
	rp.floorHeights = computeMovingAverage(computeMovingAverage(rp.floorHeights, 4), 3)
	return nil
}

// lowerUnderDecks lowers maxLevels so that one block of air remains under each deck, and the waterfall that this
// may need is upstream of the deck.
func (rp *riverPlanner) lowerUnderDecks(maxLevels []int) {
	const approachLength = 4
	for i := range rp.line {
		for offset := -rp.halfWidths[i] - 2; offset <= rp.halfWidths[i]+2; offset++ {
			info := rp.terrain.ColumnAt(rp.line.offsetPoint(i, offset).column())
			for k := max(i-approachLength, 0); k <= i && info.hasDeck() && !info.hasWater(); k++ {
				maxLevels[k] = min(maxLevels[k], info.Deck.BottomY-2)
			}
		}
	}
}

// computeBankDistance returns the signed distance from column to the shoreline. It is negative in the water.
func (rp *riverPlanner) computeBankDistance(column *corridorColumn) float64 {
	edgeNoise := min(0.25*rp.halfWidths[column.index], 1.5) * noise.FractalGradient(float64(column.pos.X), float64(column.pos.Z), 6, 2, rp.Seed+1)
	if column.distance < 0.8 {
		return min(column.distance-rp.halfWidths[column.index], -0.1)
	}
	return column.distance - rp.halfWidths[column.index] + edgeNoise
}

// computeValleyHeight returns the target ground height of column: a cut where the terrain is above the valley
// profile, and an embankment where it is below the water.
func (rp *riverPlanner) computeValleyHeight(column *corridorColumn) float64 {
	groundHeight, level, bankDistance := float64(column.GroundY), float64(rp.waterLevels[column.index]), rp.computeBankDistance(column)
	if bankDistance < 0 {
		return level
	}
	if column.hasWater() && column.SurfaceY >= rp.waterLevels[column.index] {
		return groundHeight
	}
	floorHeight := lerp(max(level, rp.floorHeights[column.index]), rp.floorHeights[column.index], smoothstep(bankDistance, 1, 6))
	noisyDistance := bankDistance * (1 + 0.55*noise.FractalGradient(float64(column.pos.X), float64(column.pos.Z), 19, 3, rp.Seed+2))
	slopeHeight := floorHeight + 0.2 + 0.3*noisyDistance + 0.03*noisyDistance*noisyDistance
	cutHeight := groundHeight
	if slopeHeight < groundHeight+2 {
		cutHeight = max(smoothMin(groundHeight, slopeHeight, 3), min(floorHeight, groundHeight))
	}
	return max(cutHeight, lerp(level, rp.floorHeights[column.index], smoothstep(bankDistance, 1, 6))-0.6*max(noisyDistance-2, 0))
}

func (rp *riverPlanner) addNotes(reachesWater bool) {
	const gorgeThreshold = 12
	maxCutDepth, minLevel := 0, rp.terrain.MaxGroundY
	for i := range rp.line {
		bankLevel := rp.findMaxWaterLevel(i)
		minLevel = min(minLevel, max(bankLevel, rp.waterLevels[i]))
		maxCutDepth = max(maxCutDepth, bankLevel-minLevel)
	}
	rp.plan.addNote("The river starts at height %d and ends at height %d.", rp.waterLevels[0], rp.waterLevels[len(rp.waterLevels)-1])
	if maxCutDepth > gorgeThreshold {
		rp.plan.addNote("Water cannot climb, so it cuts a gorge up to %d blocks deep.", maxCutDepth)
	}
	if maxCutDepth > gorgeThreshold && rp.findMaxWaterLevel(len(rp.line)-1) > rp.findMaxWaterLevel(0) {
		rp.plan.addNote("It ends on higher land than it starts on. Is its first point the source?")
	}
	mouthInfo := rp.terrain.ColumnAt(rp.line[len(rp.line)-1].column())
	endPos := rp.line[len(rp.line)-1].column()
	if rp.confluenceLevel > 0 {
		rp.plan.addNote("It flows into another river at %d,%d, and ends there.", endPos.X, endPos.Z)
	} else if !reachesWater || mouthInfo.SurfaceY != rp.waterLevels[len(rp.waterLevels)-1] {
		rp.plan.addNote("It reaches no sea or lake at its own height, so it ends in a pond.")
	}
}
