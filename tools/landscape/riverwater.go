package landscape

import (
	"math"
	"slices"

	"terrace/internal/noise"
	"terrace/voxel"
)

// waterLevels maps each water column of a river to the y of the surface of its pool.
//
// All water is made of sources, which never dry up. A source above another one does not spread sideways, so a
// waterfall is a stack of sources on the first column of the lower pool. Only its top block can freeze.
type waterLevels map[voxel.ColumnPos]int

// findNeighborLevel returns the highest level among the four neighbors of pos, or 0 if all are dry.
func (w waterLevels) findNeighborLevel(pos voxel.ColumnPos) (maxLevel int) {
	for _, neighbor := range pos.Neighbors() {
		maxLevel = max(maxLevel, w[neighbor])
	}
	return maxLevel
}

const maxBedDepth = 4

// waterPlanner adds the water, the bed and the banks of a valley to the plan of a river.
type waterPlanner struct {
	*riverPlanner
	valley *corridor
	// levels holds the columns of the new river.
	levels waterLevels
}

// planColumns adds the columns of valley to the plan.
func (rp *riverPlanner) planColumns(valley *corridor) {
	wp := waterPlanner{rp, valley, waterLevels{}}
	wp.assignLevels()
	for _, column := range valley.columns {
		level, fallY := wp.levels[column.pos], wp.findFallTop(column.pos)
		switch {
		case rp.detector.isRiver(column.pos):
			if fallY > column.SurfaceY { // the new river falls into the existing one
				wp.planWater(column, Column{GroundY: int16(column.GroundY), FluidY: int16(column.SurfaceY), WaterfallY: int16(fallY), Cover: RiverBed})
			}
		case level == 0:
			wp.planBank(column)
		case !column.hasWater() || column.SurfaceY != level || fallY > level: // the bed of a lake at the same level is preserved
			wp.planWater(column, wp.computeBedColumn(column, fallY))
		}
	}
	wp.convertFlowingWater()
}

// convertFlowingWater plans each waterfall of flowing water that touches the new water as one of sources. The game
// would do so, because flowing water between two sources becomes a source.
func (wp waterPlanner) convertFlowingWater() {
	var queue []voxel.ColumnPos
	for pos, column := range wp.plan.Columns() {
		if column.FluidY > 0 {
			queue = append(queue, pos)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, pos := range queue[0].Neighbors() {
			if info := wp.terrain.ColumnAt(pos); info.HasFlowingWater && !wp.plan.At(pos).Planned && !info.hasDeck() && wp.detector.isRiver(pos) {
				wp.plan.setColumn(pos, Column{GroundY: int16(info.GroundY), FluidY: int16(info.SurfaceY), Cover: RiverBed})
				queue = append(queue, pos)
			}
		}
	}
}

// assignLevels fills wp.levels. The water surrounds each pier that stands in it, so that a pier cannot dam a narrow
// river.
func (wp waterPlanner) assignLevels() {
	isBlocked := false
	addColumn := func(column *corridorColumn) {
		switch {
		case column == nil || column.Deck.HasPier || wp.detector.isRiver(column.pos):
		case wp.isDry[column.pos]:
			isBlocked = true
		case wp.isObstructed(column):
			column.height, isBlocked = float64(column.GroundY), true
		default:
			wp.levels[column.pos] = wp.waterLevels[column.index]
		}
	}
	for _, column := range wp.valley.columns {
		if wp.computeBankDistance(column) >= 0 {
			continue
		}
		addColumn(column)
		if column.Deck.HasPier {
			for pos := range column.pos.Area().Expand(1).Columns() {
				addColumn(wp.valley.byPos[pos])
			}
		}
	}
	// On the inside of a bend, a later column of the centerline can project onto an earlier point.
	for hasChanged := true; hasChanged; {
		hasChanged = false
		downstreamY := 0
		for _, pos := range slices.Backward(wp.plan.Centerline) {
			if wp.levels[pos] == 0 {
				continue
			}
			if max(wp.levels[pos], wp.levels.findNeighborLevel(pos)) < downstreamY {
				wp.levels[pos], hasChanged = downstreamY, true
			}
			downstreamY = max(wp.levels[pos], wp.levels.findNeighborLevel(pos))
		}
	}
	if isBlocked {
		wp.plan.addNote("Something is built in the river's way, and dams it. Lead the river around it.")
	}
}

// findFallTop returns the highest water level beside pos. Existing rivers count only beside the new one.
func (wp waterPlanner) findFallTop(pos voxel.ColumnPos) int {
	topY := wp.levels.findNeighborLevel(pos)
	for _, neighbor := range pos.Neighbors() {
		if wp.levels[pos] > 0 && wp.detector.isRiver(neighbor) {
			topY = max(topY, wp.terrain.ColumnAt(neighbor).SurfaceY)
		}
	}
	return topY
}

// isObstructed reports whether column or one of its four neighbors is outside the valley, or has a build other than
// a road, so that water in column could not be contained.
func (wp waterPlanner) isObstructed(column *corridorColumn) bool {
	minY := wp.waterLevels[column.index] - maxBedDepth - 1
	isImmutable := func(pos voxel.ColumnPos) bool {
		neighbor := wp.valley.byPos[pos]
		if neighbor != nil && neighbor.hasDeck() {
			return neighbor.Deck.BuildBelowY >= min(minY, neighbor.Deck.BottomY-maxBedDepth)
		}
		return neighbor == nil || wp.terrain.isImmutable(neighbor, minY)
	}
	neighbors := column.pos.Neighbors()
	return isImmutable(column.pos) || slices.ContainsFunc(neighbors[:], isImmutable)
}

func (wp waterPlanner) computeBedColumn(column *corridorColumn, fallY int) Column {
	level, halfWidth := wp.levels[column.pos], wp.halfWidths[column.index]
	centrality := clamp(-wp.computeBankDistance(column)/halfWidth, 0, 1)
	depth := 1 + int(min(0.75*halfWidth, maxBedDepth-1)*math.Sqrt(centrality*(2-centrality))*(0.9+0.3*noise.Gradient(float64(column.index)/7, 0.5, wp.Seed)))
	depth = min(depth, maxBedDepth)
	c := Column{GroundY: int16(max(level-depth, 1)), FluidY: int16(level), Cover: RiverBed}
	if column.hasWater() && column.SurfaceY == level {
		c.GroundY = min(c.GroundY, int16(column.GroundY))
	}
	if fallY > level {
		c.WaterfallY = int16(fallY)
	}
	return c
}

// planWater adds c to the plan. Under a deck or a headwall it limits the water to the space below. It lowers the bed
// until the water connects to that under each adjacent deck or headwall.
func (wp waterPlanner) planWater(column *corridorColumn, c Column) {
	if ceilingY := wp.findCeiling(column); ceilingY > 0 {
		c.CeilingY = int16(ceilingY)
		if !column.hasDeck() {
			c.HeadwallY = max(c.FluidY, c.WaterfallY)
		}
		c.FluidY, c.WaterfallY = min(max(c.FluidY, c.WaterfallY), c.CeilingY-1), 0
		c.GroundY = max(min(c.GroundY, c.FluidY-1), 0)
	}
	for _, pos := range column.pos.Neighbors() {
		if wp.levels[pos] == 0 {
			continue
		}
		if ceilingY := wp.findCeiling(wp.valley.byPos[pos]); ceilingY > 0 {
			c.GroundY = max(min(c.GroundY, int16(ceilingY-2)), 0)
		}
	}
	wp.plan.setColumn(column.pos, c)
}

// findCeiling returns the y of the lowest solid block above the water in column, or 0 if the water is under the sky.
// That block is part of a deck, or of a headwall that keeps the water off an adjacent lower deck.
func (wp waterPlanner) findCeiling(column *corridorColumn) int {
	if column.hasDeck() {
		return column.Deck.BottomY
	}
	ceilingY := 0
	for _, pos := range column.pos.Neighbors() {
		neighbor := wp.terrain.ColumnAt(pos)
		if neighbor.hasDeck() && neighbor.Deck.TopY < max(wp.levels[column.pos], wp.findFallTop(column.pos)) {
			ceilingY = max(ceilingY, neighbor.Deck.TopY)
		}
	}
	return ceilingY
}

func (wp waterPlanner) planBank(column *corridorColumn) {
	height := max(roundToInt(column.height), min(column.GroundY, wp.terrain.SeaLevel))
	neighborLevel := wp.levels.findNeighborLevel(column.pos)
	if neighborLevel > 0 && (!column.hasWater() || column.SurfaceY != neighborLevel || height != column.GroundY) {
		height = max(height, neighborLevel)
	}
	cover := Natural
	beachNoise := noise.FractalGradient(float64(column.pos.X), float64(column.pos.Z), 13, 2, wp.Seed+3)
	if wp.computeBankDistance(column) < 5*beachNoise && height <= wp.waterLevels[column.index]+1 && !column.hasWater() {
		cover = Beach
	}
	switch {
	case height == column.GroundY && cover == Natural || column.GroundY < 0:
	case column.hasDeck():
		if height = min(height, column.Deck.BottomY-1); height > column.GroundY && !column.Deck.HasPier {
			wp.plan.setColumn(column.pos, Column{GroundY: int16(height), CeilingY: int16(column.Deck.BottomY), Cover: Bank})
		}
	case wp.terrain.isImmutable(column, height):
		wp.plan.ProtectedColumns = append(wp.plan.ProtectedColumns, column.pos)
	default:
		wp.plan.setColumn(column.pos, Column{GroundY: int16(height), Cover: cover})
	}
}
