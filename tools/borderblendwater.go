package tools

import (
	"math"

	"terrace/voxel"
)

const (
	// maxPondRadius is the distance, in blocks, up to which a pond or a stream continues beyond the import.
	maxPondRadius = 7
	// pondBankWidth is the distance, in blocks, over which the ground falls away from such a pond.
	pondBankWidth = 8
	// shoreWeight is the blend weight above which the imported sea level applies.
	shoreWeight = 0.5
	// maxBeachWeight is the blend weight above which a shore has the imported surface, and not the game's beach.
	maxBeachWeight = 0.98
)

// findImportedSeaLevel returns the water level that agrees with the most boundary columns. It prefers b.seaLevel,
// so that a pond does not count as a sea.
func (b *borderBlend) findImportedSeaLevel() int {
	const minColumnCount = 32
	var wetCounts, dryCounts [voxel.MaxHeight]int
	for _, edge := range b.edges {
		for _, column := range edge.columns {
			if column.waterY > 0 {
				wetCounts[column.waterY]++
			} else {
				dryCounts[column.groundY]++
			}
		}
	}
	if !b.world.Info().Terrain.IsFlat() { // flat ground lies at sea level, so any dip would fill with water
		wetCounts[b.seaLevel] += minColumnCount
	}
	bestLevel, bestScore, floodedCount := 0, math.MinInt, 0
	for level, wetCount := range wetCounts {
		if score := wetCount - floodedCount; score > bestScore {
			bestLevel, bestScore = level, score
		}
		floodedCount += dryCounts[level]
	}
	return bestLevel
}

// blendGround returns the ground height and the water level of the column at pos, where the seed has its ground at
// generatedY. The column is dry unless waterY > groundY.
func (b *borderBlend) blendGround(pos voxel.ColumnPos, column *plannedColumn, generatedY int) (groundY, waterY int) {
	weight := float64(column.weight)
	height := float64(generatedY) + weight*(float64(column.groundY)-float64(generatedY))
	waterY = b.seaLevel
	if weight > shoreWeight {
		waterY = b.importedSeaLevel
	}
	if b.importedSeaLevel != b.seaLevel { // a strip of land separates the two levels
		const crestHalfWidth = 0.12 // as a weight
		crestY := float64(b.seaLevel)
		if b.importedSeaLevel > b.seaLevel {
			crestY = float64(b.importedSeaLevel) + 1 + 4*saturate(0.4+sampleNoise(pos, 24, 2, hillSeed))
		}
		height += max(crestY-height, 0) * smoothstep((shoreWeight-math.Abs(weight-shoreWeight))/(shoreWeight-crestHalfWidth))
	}
	groundY = int(math.Round(height))
	if column.pondY > 0 && column.isInPond {
		groundY, waterY = min(groundY, int(column.pondY)-1), int(column.pondY)
	} else {
		groundY = max(groundY, int(column.pondY))
	}
	return min(max(groundY, 1), b.blocks.Version().Height()-2), waterY
}

// planPond continues the water of nearby boundary columns whose level is not that of the sea. It sets column.pondY
// and column.isInPond for the column at pos.
func planPond(pos voxel.ColumnPos, ponds []boundaryColumn, column *plannedColumn) {
	const bankSlope, crestWidth = 0.7, 1.5
	minDistance, waterY := math.Inf(1), 0.0
	radiusScale := 1 + 0.4*sampleBoundaryNoise(pos)
	for _, pond := range ponds {
		distance := math.Hypot(float64(pond.pos.X-pos.X), float64(pond.pos.Z-pos.Z)) - radiusScale*float64(pond.shoreDistance)
		if distance < minDistance {
			minDistance, waterY = distance, float64(pond.waterY)
		}
	}
	switch {
	case minDistance <= 0:
		column.pondY, column.isInPond = uint8(waterY), true
	case minDistance < pondBankWidth:
		bankY := waterY - bankSlope*max(minDistance-crestWidth, 0)
		// The bank merges into the ground at its foot.
		bankY += (float64(column.groundY) - bankY) * smoothstep((minDistance-crestWidth)/(pondBankWidth-crestWidth))
		column.pondY = uint8(min(max(bankY, 0), waterY))
	}
}
