package tools

import (
	"math"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/worldgen"
)

const (
	// beachWidth is the game's, in blocks. It must not exceed the margin of the pass that moves the ground.
	beachWidth = 16
	// maxBeachDepth is the depth of the sea at which the game's sand ends.
	maxBeachDepth = 6
)

// shoreFinder measures the distance from the columns of one chunk to the ocean.
type shoreFinder struct {
	*executor
	style finishStyle
	chunk voxel.ChunkPos
	// oceanColumns samples the ocean within beachWidth of chunk. It is valid if isSampled is set.
	oceanColumns []voxel.ColumnPos
	isSampled    bool
}

// computeSandiness returns [worldgen.Site.Sandiness] for a beach at site, or 0 if there is none. A beach narrows with
// height. wasSandy describes the previous ground, at previousY.
func (f *shoreFinder) computeSandiness(site worldgen.Site, previousY int, wasSandy bool) float32 {
	const minSandiness, maxSandiness, taperHeight = 0.1, 0.4, 3
	altitude, maxAltitude := site.GroundY-f.seaLevel, f.style.maxBeachAltitude
	if wasSandy && f.style.siteY == 0 && maxAltitude > 0 {
		maxAltitude = max(maxAltitude, previousY-f.seaLevel+1) // the game's beaches can be higher
	}
	switch {
	case !f.hasOcean || altitude > maxAltitude:
		return 0
	case wasSandy && (altitude < 0 || f.prediction.Finisher.IsNearOcean(site.Pos, beachWidth)):
		return minSandiness
	case altitude < -maxBeachDepth:
		return 0
	}
	width := (beachWidth - 2 + 2*sampleBoundaryNoise(site.Pos)) * min(float64(f.style.maxBeachAltitude+1-altitude)/taperHeight, 1)
	if distance := f.measureDistance(site.Pos); distance < width {
		return float32(minSandiness + (maxSandiness-minSandiness)*(1-distance/width))
	}
	return 0
}

// measureDistance returns the distance from pos to the ocean, up to beachWidth.
func (f *shoreFinder) measureDistance(pos voxel.ColumnPos) float64 {
	const step = 4
	if !f.isSampled {
		area := f.chunk.Area().Expand(beachWidth)
		for i := range area.Width / step * area.Depth / step {
			if samplePos := area.Min.Add(i%(area.Width/step)*step, i/(area.Width/step)*step); f.isOcean(samplePos) {
				f.oceanColumns = append(f.oceanColumns, samplePos)
			}
		}
		f.isSampled = true
	}
	return measureNearestDistance(pos, f.oceanColumns, beachWidth*beachWidth)
}

// measureNearestDistance returns the distance from pos to the nearest of columns, up to the root of maxSquaredDistance.
func measureNearestDistance(pos voxel.ColumnPos, columns []voxel.ColumnPos, maxSquaredDistance int) float64 {
	minSquaredDistance := maxSquaredDistance
	for _, other := range columns {
		dx, dz := other.X-pos.X, other.Z-pos.Z
		minSquaredDistance = min(minSquaredDistance, dx*dx+dz*dz)
	}
	return math.Sqrt(float64(minSquaredDistance))
}

// isOcean reports whether the column at pos is under the ocean, as opposed to land, a river or a lake. A stroke uses
// the heights at its start, because its final ones are unknown.
func (f *shoreFinder) isOcean(pos voxel.ColumnPos) bool {
	const maxShoreDistance = 4
	if !f.isReadable(pos) {
		return f.prediction.Finisher.IsNearOcean(pos, 0)
	}
	previousY := f.accessor.OriginalGroundY(pos)
	groundY := previousY
	if !f.isStroke {
		groundY = getTargetGroundY(f.executor, pos)
	}
	if groundY >= f.seaLevel || f.style.isAllWaterOcean || f.prediction.Finisher.IsNearOcean(pos, maxShoreDistance) {
		return groundY < f.seaLevel
	}
	wasWater := previousY < f.seaLevel && isWaterOrIce(f.blocks, f.accessor.OriginalCell(pos.At(f.seaLevel)))
	return wasWater && (previousY < f.seaLevel-maxBeachDepth || stability.HasGravity(f.accessor.OriginalCell(pos.At(previousY)).ID()))
}
