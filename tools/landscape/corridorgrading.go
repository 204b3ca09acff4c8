package landscape

import (
	"math"

	"terrace/voxel"
)

// grade slopes the ground of c towards builds; see gradeTowardsBuilds for getEdgeDistance. If water or paving within
// minDistance of a building is too far above or below it, the slope takes precedence around it, so that its doors
// stay reachable. isYielded is the set of columns that then get no water or paving.
func (c *corridor) grade(terrain Terrain, minDistance int, getEdgeDistance func(*corridorColumn) float64) (isYielded map[voxel.ColumnPos]bool) {
	distances := c.measureDistances(func(column *corridorColumn) bool { return terrain.hasBuilding(column.pos) })
	limits := map[voxel.ColumnPos]int{}
	for pos := range distances {
		if column := c.byPos[pos]; getEdgeDistance(column) < 0 && column.isModified() {
			limits[pos] = roundToInt(column.height)
		}
	}
	terrain.LimitHeights(limits)
	isYielded, isTooClose := map[voxel.ColumnPos]bool{}, false
	for pos, limit := range limits {
		if math.Abs(float64(limit)-c.byPos[pos].height) > 1 {
			isYielded[pos], isTooClose = true, isTooClose || distances[pos] <= minDistance
		}
	}
	if !isTooClose {
		clear(isYielded)
	}
	c.gradeTowardsBuilds(terrain, func(column *corridorColumn) float64 {
		const fullLimitDistance = 1000 // so far from the edge that the limit does not fade
		edgeDistance := getEdgeDistance(column)
		if _, isNear := distances[column.pos]; isYielded[column.pos] || isNear && edgeDistance >= 0 && isTooClose {
			return fullLimitDistance
		}
		return edgeDistance
	})
	return isYielded
}

// gradeTowardsBuilds limits the cuts and fills of c near builds. The limit of [Terrain.LimitHeights] applies fully
// beside a build and fades out towards the water or paving, so that neither has a cliff beside it. getEdgeDistance
// returns the distance from that water or paving, and is negative inside it.
func (c *corridor) gradeTowardsBuilds(terrain Terrain, getEdgeDistance func(*corridorColumn) float64) {
	const apronWidth = 2 // columns beside a build
	heights := map[voxel.ColumnPos]int{}
	for _, column := range c.columns {
		if column.isModified() && getEdgeDistance(column) >= 0 {
			heights[column.pos] = roundToInt(column.height)
		}
	}
	if !terrain.LimitHeights(heights) {
		return
	}
	var slopeColumns []*corridorColumn
	buildDistances := c.measureDistances(func(column *corridorColumn) bool { return c.isAtBuild(terrain, column) })
	for _, column := range c.columns {
		limit, exists := heights[column.pos]
		if !exists || limit == roundToInt(column.height) {
			continue
		}
		buildDistance, isNear := buildDistances[column.pos]
		if !isNear {
			buildDistance = maxBuildDistance
		}
		limitWeight := 1.0
		edgeDistance := getEdgeDistance(column)
		if buildDistance > apronWidth {
			limitWeight = edgeDistance / (edgeDistance + float64(buildDistance-apronWidth))
			slopeColumns = append(slopeColumns, column)
		}
		column.height = lerp(column.height, float64(limit), limitWeight)
	}
	c.averageHeights(slopeColumns, func(neighbor *corridorColumn) bool { return neighbor.GroundY >= 0 })
}

const maxBuildDistance = 16

// isAtBuild reports whether column has a build at its surface. A door in a hillside counts, but not a mine below the
// planned ground.
func (c *corridor) isAtBuild(terrain Terrain, column *corridorColumn) bool {
	fromY := roundToInt(column.height)
	for _, pos := range column.pos.Neighbors() {
		if neighbor := c.byPos[pos]; neighbor != nil && neighbor.GroundY >= 0 {
			fromY = min(fromY, neighbor.GroundY)
		}
	}
	return column.GroundY >= 0 && terrain.isImmutable(column, fromY)
}

// measureDistances returns the Manhattan distance to the nearest column that isOrigin accepts, for the columns of c
// that are within maxBuildDistance of one.
func (c *corridor) measureDistances(isOrigin func(*corridorColumn) bool) map[voxel.ColumnPos]int {
	distances := map[voxel.ColumnPos]int{}
	var queue []voxel.ColumnPos
	for _, column := range c.columns {
		if isOrigin(column) {
			distances[column.pos] = 0
			queue = append(queue, column.pos)
		}
	}
	for ; len(queue) > 0 && distances[queue[0]] < maxBuildDistance; queue = queue[1:] {
		for _, pos := range queue[0].Neighbors() {
			if _, isVisited := distances[pos]; !isVisited && c.byPos[pos] != nil {
				distances[pos] = distances[queue[0]] + 1
				queue = append(queue, pos)
			}
		}
	}
	return distances
}
