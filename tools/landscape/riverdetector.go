package landscape

import (
	"slices"

	"terrace/voxel"
)

// riverDetector distinguishes existing rivers from ponds and the sea. A body of water above sea level is a river
// if it has a waterfall: flowing water, or two adjacent columns with different surfaces.
type riverDetector struct {
	terrain Terrain
	cache   map[voxel.ColumnPos]bool
}

func newRiverDetector(terrain Terrain) *riverDetector {
	return &riverDetector{terrain, map[voxel.ColumnPos]bool{}}
}

// hasElevatedWater reports whether pos has water above sea level.
func (d *riverDetector) hasElevatedWater(pos voxel.ColumnPos) bool {
	info := d.terrain.ColumnAt(pos)
	return info.hasWater() && info.SurfaceY > d.terrain.SeaLevel
}

// isRiver flood-fills up to maxColumnCount columns of water from pos and reports whether it found a waterfall.
// Results are cached.
func (d *riverDetector) isRiver(pos voxel.ColumnPos) bool {
	const maxColumnCount = 3000
	if isRiver, isCached := d.cache[pos]; isCached || !d.hasElevatedWater(pos) {
		return isRiver
	}
	component, visitedColumns, hasWaterfall := []voxel.ColumnPos{pos}, map[voxel.ColumnPos]bool{pos: true}, false
	for i := 0; i < min(len(component), maxColumnCount) && !hasWaterfall; i++ {
		info := d.terrain.ColumnAt(component[i])
		hasWaterfall = d.cache[component[i]] || info.HasFlowingWater
		for _, neighbor := range component[i].Neighbors() {
			hasWaterfall = hasWaterfall || isWaterfall(info, d.terrain.ColumnAt(neighbor))
			if !visitedColumns[neighbor] && d.hasElevatedWater(neighbor) {
				visitedColumns[neighbor] = true
				component = append(component, neighbor)
			}
		}
	}
	for _, member := range component {
		d.cache[member] = hasWaterfall
	}
	return hasWaterfall
}

// findRiverColumns returns the columns of existing rivers within radius of p.
func (d *riverDetector) findRiverColumns(p point, radius float64) (columns []voxel.ColumnPos) {
	for pos := range p.column().Area().Expand(int(radius) + 1).Columns() {
		if p.distance(toPoint(pos)) <= radius && d.isRiver(pos) {
			columns = append(columns, pos)
		}
	}
	return columns
}

// preserveWater resets the target height of the water columns for which isPreserved is true. It also raises cut
// columns around them, so that the banks descend from the water level at one block per column.
func (d *riverDetector) preserveWater(c *corridor, isPreserved func(voxel.ColumnPos) bool) {
	minHeights := map[*corridorColumn]int{}
	var queue []*corridorColumn
	raiseMinHeight := func(column *corridorColumn, height int) {
		if column != nil && height > minHeights[column] && height > roundToInt(column.height) {
			minHeights[column] = height
			queue = append(queue, column)
		}
	}
	for _, column := range c.columns {
		for _, neighbor := range column.pos.Neighbors() {
			if column.isModified() && isPreserved(neighbor) {
				raiseMinHeight(column, d.terrain.ColumnAt(neighbor).SurfaceY)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, neighbor := range queue[0].pos.Neighbors() {
			raiseMinHeight(c.byPos[neighbor], minHeights[queue[0]]-1)
		}
	}
	for _, column := range c.columns {
		column.height = max(column.height, float64(min(minHeights[column], column.GroundY)))
		neighbors := column.pos.Neighbors()
		if isPreserved(column.pos) || column.hasWater() && slices.ContainsFunc(neighbors[:], isPreserved) {
			column.height = float64(column.GroundY)
		}
	}
}

// isWaterfall reports whether the water in upper is open to the air above the water in the adjacent column lower.
func isWaterfall(upper, lower ColumnInfo) bool {
	return lower.hasWater() && !lower.hasDeck() && upper.SurfaceY > lower.SurfaceY && upper.GroundY <= lower.SurfaceY
}
