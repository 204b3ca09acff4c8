package tools

import (
	"math"
	"slices"

	"terrace/voxel"
)

// importEdge describes the boundary of the import in one chunk. It takes about 1 KB.
type importEdge struct {
	pos     voxel.ChunkPos
	area    voxel.Area // the imported columns of the chunk
	columns []edgeColumn
	// segments has the mean of columns in each square of fieldSpacing blocks, and mean that of all of them.
	segments []edgeSample
	mean     edgeSample
	// relief is the mean deviation of the chunk's heights, and mismatch their greatest difference from the generated
	// terrain nearby, in blocks.
	relief, mismatch float64
}

// edgeColumn is an imported column that adjoins one that is not imported.
type edgeColumn struct {
	index, groundY, waterY uint8
	climate                voxel.Climate
	// shoreDistance is the distance, in blocks, along the boundary to the end of the water at waterY.
	shoreDistance uint8
	cavity        cavitySpan
}

// edgeSample is the mean of columnCount boundary columns.
type edgeSample struct {
	x, z                                        float64
	columnCount, groundY, temperature, humidity float32
	// roughness is the mean deviation, in blocks, of the nearby ground from a plane with slopeX and slopeZ.
	slopeX, slopeZ, roughness float32
}

// measureEdge returns the boundary in the imported chunk at pos, or nil if no boundary column has ground.
func (b *borderBlend) measureEdge(pos voxel.ChunkPos) *importEdge {
	area := b.getImportedArea(pos)
	edge := &importEdge{pos: pos, area: area}
	surfaces, chunk := b.getSurfaces(pos), b.getImportedChunk(pos)
	for columnPos := range area.Columns() {
		if i := columnPos.Index(); surfaces[i].hasGround && b.isOnBoundary(area, columnPos) {
			column := edgeColumn{index: uint8(i), groundY: surfaces[i].groundY, waterY: surfaces[i].waterY, climate: chunk.climate[i]}
			if !surfaces[i].isBuilt {
				column.cavity = findCavity(chunk.columns[i], int(column.groundY))
			}
			edge.columns = append(edge.columns, column)
		}
	}
	if len(edge.columns) == 0 {
		return nil
	}
	edge.measureShoreDistances()
	const squaresPerSide = voxel.ChunkSide / fieldSpacing
	for i := range squaresPerSide * squaresPerSide {
		square := voxel.Area{Min: pos.Column(0).Add(i/squaresPerSide*fieldSpacing, i%squaresPerSide*fieldSpacing), Width: fieldSpacing, Depth: fieldSpacing}
		if segment := edge.averageColumns(square); segment.columnCount > 0 {
			segment.slopeX, segment.slopeZ, segment.roughness = surfaces.fitPlane(square.Expand(3).Intersect(area))
			edge.segments = append(edge.segments, segment)
		}
	}
	edge.mean = edge.averageColumns(area)
	slopeX, slopeZ, roughness := surfaces.fitPlane(area)
	edge.mean.roughness = roughness / 2 // the deviation grows with the size of the plane
	edge.relief = float64(roughness) + voxel.ChunkSide/4*math.Hypot(float64(slopeX), float64(slopeZ))
	edge.mismatch = b.measureMismatch(edge)
	return edge
}

// isOnBoundary reports whether pos, a column of the imported area, has one of its eight neighbors outside the import.
func (b *borderBlend) isOnBoundary(area voxel.Area, pos voxel.ColumnPos) bool {
	if area.Expand(-1).Contains(pos) {
		return false
	}
	for neighbor := range pos.Area().Expand(1).Columns() {
		if !b.isImported(neighbor) {
			return true
		}
	}
	return false
}

func (e *importEdge) getColumnPos(column edgeColumn) voxel.ColumnPos {
	return e.pos.Column(int(column.index))
}

func (e *importEdge) measureShoreDistances() {
	var otherColumns []voxel.ColumnPos
	for i, column := range e.columns {
		if column.waterY == 0 {
			continue
		}
		otherColumns = otherColumns[:0]
		for _, other := range e.columns {
			if other.waterY != column.waterY {
				otherColumns = append(otherColumns, e.getColumnPos(other))
			}
		}
		e.columns[i].shoreDistance = uint8(measureNearestDistance(e.getColumnPos(column), otherColumns, maxPondRadius*maxPondRadius))
	}
}

// averageColumns returns the mean of the boundary columns in area.
func (e *importEdge) averageColumns(area voxel.Area) (mean edgeSample) {
	for _, column := range e.columns {
		pos := e.getColumnPos(column)
		if !area.Contains(pos) {
			continue
		}
		mean.columnCount++
		mean.x += (float64(pos.X) - mean.x) / float64(mean.columnCount)
		mean.z += (float64(pos.Z) - mean.z) / float64(mean.columnCount)
		mean.groundY += (float32(column.groundY) - mean.groundY) / mean.columnCount
		mean.temperature += (float32(column.climate.Temperature()) - mean.temperature) / mean.columnCount
		mean.humidity += (float32(column.climate.Humidity()) - mean.humidity) / mean.columnCount
	}
	return mean
}

// fitPlane fits a plane to the ground in area by least squares. The results are limited, so that a cliff or a shaft
// does not shape the terrain far from it.
func (s *chunkSurfaces) fitPlane(area voxel.Area) (slopeX, slopeZ, meanDeviation float32) {
	const maxSlope, maxDeviation = 1.2, 3
	var heights []uint8
	for pos := range area.Columns() {
		if surface := &s[pos.Index()]; surface.hasGround {
			heights = append(heights, surface.groundY)
		}
	}
	slices.Sort(heights)
	medianY := float32(heights[len(heights)/2])
	// getPoint returns the position relative to the center of area and to medianY.
	getPoint := func(pos voxel.ColumnPos) (x, y, z float32) {
		if surface := &s[pos.Index()]; surface.hasGround {
			y = float32(surface.groundY) - medianY
		}
		return float32(pos.X-area.Min.X) - float32(area.Width-1)/2, y, float32(pos.Z-area.Min.Z) - float32(area.Depth-1)/2
	}
	var sumXY, sumZY, sumXX, sumZZ, meanY float32
	columnCount := float32(area.Width * area.Depth)
	for pos := range area.Columns() {
		x, y, z := getPoint(pos)
		sumXY += x * y
		sumZY += z * y
		sumXX += x * x
		sumZZ += z * z
		meanY += y / columnCount
	}
	slopeX, slopeZ = sumXY/max(sumXX, 1), sumZY/max(sumZZ, 1)
	for pos := range area.Columns() {
		x, y, z := getPoint(pos)
		deviation := y - meanY - slopeX*x - slopeZ*z
		meanDeviation += min(max(deviation, -deviation), maxDeviation) / columnCount
	}
	return min(max(slopeX, -maxSlope), maxSlope), min(max(slopeZ, -maxSlope), maxSlope), meanDeviation
}

// measureMismatch returns [importEdge.mismatch].
func (b *borderBlend) measureMismatch(edge *importEdge) (mismatch float64) {
	center := edge.pos.Area().Center()
	for _, direction := range (voxel.ColumnPos{}).Neighbors() {
		if pos := center.Add(direction.X*3*voxel.ChunkSide, direction.Z*3*voxel.ChunkSide); !b.isImported(pos) {
			mismatch = max(mismatch, math.Abs(float64(b.generator.SampleColumn(pos).GroundY)-float64(edge.mean.groundY)))
		}
	}
	return mismatch
}
