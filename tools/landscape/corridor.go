package landscape

import (
	"context"
	"slices"

	"terrace/voxel"
)

// projection is the position of a column relative to a polyline.
type projection struct {
	// index is the index of the nearest point of the polyline.
	index    int
	distance float64
}

// corridorColumn is a column near a polyline.
type corridorColumn struct {
	projection
	ColumnInfo
	pos    voxel.ColumnPos
	height float64 // target ground height
}

func (column *corridorColumn) isModified() bool {
	return column.GroundY >= 0 && roundToInt(column.height) != column.GroundY
}

// corridor is the set of columns along a river or a road.
type corridor struct {
	byPos map[voxel.ColumnPos]*corridorColumn
	// columns is in insertion order, so iteration is deterministic.
	columns []*corridorColumn
}

// newCorridor runs a breadth-first search outward from the polyline l. It covers at least minRadius, and continues
// while computeHeight differs from the existing ground, so it reads only the columns in cuts and embankments.
func newCorridor(ctx context.Context, terrain Terrain, l polyline, minRadius float64, computeHeight func(*corridorColumn) float64) *corridor {
	const maxRadius, maxUnchangedCount = 96, 3
	c := &corridor{byPos: map[voxel.ColumnPos]*corridorColumn{}}
	type queueEntry struct {
		*corridorColumn
		unchangedCount int // consecutive unchanged columns on the search path
	}
	var queue []queueEntry
	centerlineColumns := map[voxel.ColumnPos]bool{}
	for _, pos := range l.rasterize() {
		centerlineColumns[pos] = true
	}
	visitColumn := func(pos voxel.ColumnPos, startIndex, unchangedCount int) {
		nearestProjection, column := l.projectColumn(pos, startIndex), c.byPos[pos]
		if centerlineColumns[pos] { // clamp the distance, so that a path of width 1 stays connected on diagonals
			nearestProjection.distance = min(nearestProjection.distance, 0.4)
		}
		if column == nil {
			column = &corridorColumn{ColumnInfo: terrain.ColumnAt(pos), pos: pos}
			c.byPos[pos] = column
			c.columns = append(c.columns, column)
		} else if nearestProjection.distance >= column.distance-1e-6 {
			return
		}
		column.projection = nearestProjection
		column.height = computeHeight(column)
		if nearestProjection.distance <= minRadius || column.isModified() {
			unchangedCount = 0
		}
		if unchangedCount < maxUnchangedCount && nearestProjection.distance < maxRadius {
			queue = append(queue, queueEntry{column, unchangedCount})
		}
	}
	for i, p := range l {
		visitColumn(p.column(), i, 0)
	}
	for ; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		for _, neighbor := range queue[0].pos.Neighbors() {
			visitColumn(neighbor, queue[0].index, queue[0].unchangedCount+1)
		}
	}
	return c
}

// smoothSeams averages the target heights of modified neighbors, to hide seams between columns that project onto
// different parts of the polyline. It skips columns whose distance is at most getInnerRadius.
func (c *corridor) smoothSeams(getInnerRadius func(*corridorColumn) float64) {
	columns := slices.DeleteFunc(slices.Clone(c.columns), func(column *corridorColumn) bool {
		return column.distance <= getInnerRadius(column) || !column.isModified()
	})
	c.averageHeights(columns, (*corridorColumn).isModified)
}

// averageHeights repeatedly replaces the target height of each of columns with the mean of itself and the neighbors
// that includesNeighbor accepts.
func (c *corridor) averageHeights(columns []*corridorColumn, includesNeighbor func(*corridorColumn) bool) {
	const passCount = 3
	heights := make([]float64, len(columns))
	for range passCount {
		for i, column := range columns {
			sum, count := column.height, 1.0
			for _, pos := range column.pos.Neighbors() {
				if neighbor := c.byPos[pos]; neighbor != nil && includesNeighbor(neighbor) {
					sum, count = sum+neighbor.height, count+1
				}
			}
			heights[i] = sum / count
		}
		for i, column := range columns {
			column.height = heights[i]
		}
	}
}

// isImmutable reports whether column has no editable ground, or has a protected build at or above min(GroundY, fromY).
func (terrain Terrain) isImmutable(column *corridorColumn, fromY int) bool {
	return column.GroundY < 0 || terrain.IsProtected(column.pos, min(column.GroundY, fromY))
}
