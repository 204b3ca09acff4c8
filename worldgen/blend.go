package worldgen

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/simplex"
)

// blendRadius is the distance over which saved terrain fades to the default terrain, in blocks.
const blendRadius = 64

// columnValues holds the unrounded height and climate of a column.
type columnValues struct{ height, temperature, humidity float32 }

func (v columnValues) lerp(other columnValues, fraction float32) columnValues {
	return columnValues{
		f32.Lerp(v.height, other.height, fraction),
		f32.Lerp(v.temperature, other.temperature, fraction),
		f32.Lerp(v.humidity, other.humidity, fraction),
	}
}

// neighbor is a saved chunk within blendRadius of the chunk being generated.
type neighbor struct {
	corner voxel.ColumnPos
	*border
}

// blendColumn returns the height, climate and surface block at pos. They depend only on pos and on the saved
// chunks within blendRadius, so generated chunks have no seams.
func (e *Extrapolator) blendColumn(pos voxel.ColumnPos, neighbors []neighbor) (columnValues, voxel.ID) {
	// Surface block IDs cannot be averaged, so the nearest saved column provides the ID. Noise displaces the
	// lookup position to avoid straight boundaries.
	p := f32.NewPoint(pos)
	noiseX, noiseZ := f32.ToSigned(simplex.Noise2D(p, 0.07)), f32.ToSigned(simplex.Noise2D(f32.Point{X: float32(0.07*p.Z) + 40, Z: 0.07 * p.X}, 1))
	var meanValues columnValues
	var totalWeight float32
	nearestDistance, nearestNeighbor := float32(blendRadius), neighbor{}
	for _, n := range neighbors {
		index, distanceSquared := n.findNearestBorderColumn(pos)
		if distanceSquared >= blendRadius*blendRadius {
			continue
		}
		distance := float32(math.Sqrt(float64(distanceSquared)))
		weight := (blendRadius - distance) / distance
		weight *= weight
		totalWeight += float32(weight)
		// The averaging window widens with distance, so that a local maximum on the border is not extrapolated
		// into a ridge.
		meanValues = meanValues.lerp(n.averageWindow(index, min(int(distance)-1, borderLength/2-1)), weight/totalWeight)
		if distance < nearestDistance {
			nearestDistance, nearestNeighbor = distance, n
		}
	}
	fadeFraction := f32.InverseLerp(nearestDistance, 1, blendRadius)
	soilID := e.defaultSurfaceBlock()
	if nearestNeighbor.border != nil && fadeFraction < 0.45+float32(0.15*noiseX) {
		displacement := 0.6 * (nearestDistance - 1) // less than nearestDistance, so the displaced position stays outside the saved chunk
		index, _ := nearestNeighbor.findNearestBorderColumn(pos.Add(int(displacement*noiseX), int(displacement*noiseZ)))
		soilID = nearestNeighbor.surfaceBlocks[index]
	}
	return meanValues.lerp(e.computeDefaultValues(p), f32.Smoothstep(fadeFraction)), soilID
}

// findNearestBorderColumn returns the border index of the column nearest to pos, which is outside the chunk, and the
// squared distance to it.
func (n neighbor) findNearestBorderColumn(pos voxel.ColumnPos) (index, distanceSquared int) {
	x, z := pos.X-n.corner.X, pos.Z-n.corner.Z
	nearX, nearZ := min(max(x, 0), borderSide), min(max(z, 0), borderSide)
	return borderIndex(nearX, nearZ), (x-nearX)*(x-nearX) + (z-nearZ)*(z-nearZ)
}

// computeDefaultValues returns the terrain beyond blendRadius: temperate and 2 to 6 blocks above sea level, or the
// configured level and climate of a flat world.
func (e *Extrapolator) computeDefaultValues(p f32.Point) columnValues {
	s := &e.settings
	if s.IsFlat() {
		climate := computeFlatClimate(*s)
		return columnValues{float32(s.Level), float32(climate.Temperature()), float32(climate.Humidity())}
	}
	return columnValues{
		height:      float32(e.env.seaLevel) + 2 + float32(4*simplex.Noise2D(p, 0.01)),
		temperature: f32.Clamp(9+s.TemperatureOffset, 0, voxel.MaxClimate),
		humidity:    f32.Clamp(9+s.HumidityOffset, 0, voxel.MaxClimate),
	}
}

func (e *Extrapolator) defaultSurfaceBlock() voxel.ID {
	if e.settings.IsFlat() {
		return e.settings.GroundBlock
	}
	return voxel.Grass
}
