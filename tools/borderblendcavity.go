package tools

import (
	"math"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// maxCavityDepth is the distance, in blocks, up to which a cave or an overhang continues beyond the import. It would
// otherwise end at a flat wall.
const maxCavityDepth = 14

// cavitySpan is the inclusive y range of a cavity in one column. The zero value is no cavity.
type cavitySpan struct{ minY, maxY uint8 }

// findCavity returns the highest run of air below groundY in column that is tall enough for its end to be noticed.
func findCavity(column rle.Column, groundY int) cavitySpan {
	const minHeight = 4
	for run := range column.RunsBackward() {
		if run.Cell == 0 && run.MaxY < groundY && run.Len() >= minHeight {
			return cavitySpan{uint8(run.MinY), uint8(run.MaxY)}
		}
	}
	return cavitySpan{}
}

// extendCavities returns the cavity at pos, from minY upward: the hull of an ellipsoid around that of each of
// columns.
func extendCavities(pos voxel.ColumnPos, columns []boundaryColumn, minY int) cavitySpan {
	depthScale := 0.65 + 0.35*math.Tanh(2*sampleNoise(pos, 8, 2, roughnessSeed))
	lowY, highY := math.Inf(1), math.Inf(-1)
	for _, column := range columns {
		halfHeight := float64(column.cavity.maxY-column.cavity.minY) / 2
		depth := depthScale * min(halfHeight+2, maxCavityDepth)
		dx, dz := float64(column.pos.X-pos.X), float64(column.pos.Z-pos.Z)
		if squaredFraction := (dx*dx + dz*dz) / (depth * depth); squaredFraction < 1 {
			centerY, radius := float64(column.cavity.minY)+halfHeight, halfHeight*(1-squaredFraction)
			lowY, highY = min(lowY, centerY-radius), max(highY, centerY+radius)
		}
	}
	lowY = max(lowY, float64(minY))
	if lowY > highY {
		return cavitySpan{}
	}
	return cavitySpan{uint8(math.Round(lowY)), uint8(math.Round(highY))}
}

// carve removes the cells of c from column, except for a roof that begins below groundY. On a slope, groundY must be
// that of the lowest neighbor, or the roof would float.
func (c cavitySpan) carve(column *voxel.Column, groundY int) {
	const roofThickness = 2
	maxY := min(int(c.maxY), groundY-roofThickness)
	if c.maxY == 0 || maxY < int(c.minY) {
		return
	}
	column.Fill(int(c.minY), maxY, 0)
	solidifyCeiling(column, maxY+1)
}
