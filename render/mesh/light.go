package mesh

import (
	"math"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/voxel"
)

const maxLightLevel = 15

// sunDirection points toward the sun, which is high in the south-west.
var sunDirection = geom.Vec{-0.55, 1, 0.38}

// castSkyLight propagates sky light down the column (x, z), whose highest block is at topY. A cell attenuates the
// light that leaves it.
func (v *volume) castSkyLight(x, z, topY int) {
	const minUnderwaterLight = 4 // water does not attenuate light below this level
	baseIndex, index := v.indexOf(x, -lowerPadding, z), v.indexOf(x, topY, z)
	fillSlice(v.skyLight[index+1:v.indexOf(x, v.maxY+upperPadding, z)], maxLightLevel)
	v.lowestOpenY[x][z] = topY + 1
	for light := uint8(maxLightLevel); index >= baseIndex && light > 0 && v.attenuation[index] != blockmodel.MaxAttenuation; index-- {
		v.skyLight[index] = light
		if v.attenuation[index] > 1 || light > minUnderwaterLight {
			light -= min(v.attenuation[index], light)
		}
	}
	v.lowestLitY[x][z] = index + 1 - baseIndex - lowerPadding
}

// propagateSkyLight spreads sky light horizontally, under roofs and into caves.
func (v *volume) propagateSkyLight() {
	v.queue = v.queue[:0]
	for x := 1; x < volumeSize-1; x++ {
		for z := 1; z < volumeSize-1; z++ {
			v.seedSkyLight(x, z)
		}
	}
	v.floodFillLight(v.skyLight)
}

// seedSkyLight increases the sky light of each covered cell of the column (x, z) to the level that its horizontal
// neighbors transmit, and enqueues each changed cell.
func (v *volume) seedSkyLight(x, z int) {
	skyLight, attenuation, strideX, strideZ := v.skyLight, v.attenuation, v.strides[0], v.strides[2]
	transmitted := func(index int) int { return int(skyLight[index]) - 1 - int(attenuation[index]) }
	minY := min(v.lowestLitY[x-1][z], v.lowestLitY[x+1][z], v.lowestLitY[x][z-1], v.lowestLitY[x][z+1])
	for index, end := v.indexOf(x, minY, z), v.indexOf(x, v.lowestOpenY[x][z], z); index < end; index++ {
		if attenuation[index] == blockmodel.MaxAttenuation {
			continue
		}
		light := max(transmitted(index-strideX), transmitted(index+strideX), transmitted(index-strideZ), transmitted(index+strideZ))
		if light > int(skyLight[index]) {
			skyLight[index] = uint8(light)
			v.queue = append(v.queue, int32(index))
		}
	}
}

// propagateBlockLight spreads the light of emitters. Unless isNear is set, deep magma without sky light emits
// nothing, so that its caves can be culled.
func (v *volume) propagateBlockLight(isNear bool) {
	const magmaEmission, deepMagmaMaxY = 13, 40
	v.queue = v.queue[:0]
	for _, index := range v.emitterIndices {
		if !isNear && v.skyLight[index] == 0 && v.blockLight[index] == magmaEmission && int(index)%v.strides[2] < deepMagmaMaxY {
			v.blockLight[index] = 0
			continue
		}
		v.queue = append(v.queue, index)
	}
	v.floodFillLight(v.blockLight)
}

// lightInteriors sets the sky light to at least 1 in all covered cells above the ground, so that large interiors
// are not culled as caves.
func (v *volume) lightInteriors(neighborhood *Neighborhood) {
	for x := margin - 1; x <= 2*margin; x++ {
		for z := margin - 1; z <= 2*margin; z++ {
			c := neighborhood[x/margin][z/margin]
			if c == nil {
				continue
			}
			for y := int(c.SurfaceHeights[voxel.ColumnPos{X: x, Z: z}.Index()]); y < v.lowestOpenY[x][z]; y++ {
				if index := v.indexOf(x, y, z); v.attenuation[index] != blockmodel.MaxAttenuation {
					v.skyLight[index] = max(v.skyLight[index], 1)
				}
			}
		}
	}
}

func (v *volume) floodFillLight(light []uint8) {
	offsets := [...]int32{1, -1, int32(v.strides[0]), -int32(v.strides[0]), int32(v.strides[2]), -int32(v.strides[2])}
	for queueIndex := 0; queueIndex < len(v.queue); queueIndex++ {
		index := v.queue[queueIndex]
		lightLoss := 1 + v.attenuation[index]%blockmodel.MaxAttenuation // an opaque emitter does not attenuate its own light
		if light[index] <= lightLoss {
			continue
		}
		transmitted := light[index] - lightLoss
		for _, offset := range offsets {
			if neighborIndex := index + offset; light[neighborIndex] < transmitted && v.attenuation[neighborIndex] != blockmodel.MaxAttenuation {
				light[neighborIndex] = transmitted
				v.queue = append(v.queue, neighborIndex)
			}
		}
	}
}

// sunPath holds the horizontal offset toward the sun for each block of height, as far as the volume extends.
var sunPath = func() (path []voxel.ColumnPos) {
	for dy := 1.0; -sunDirection[geom.X]*dy < margin-2; dy++ {
		path = append(path, voxel.ColumnPos{X: int(math.Round(sunDirection[geom.X] * dy)), Z: int(math.Round(sunDirection[geom.Z] * dy))})
	}
	return path
}()

// computeSunlight returns the fraction of direct sunlight at index, which must be in or adjacent to the center
// chunk.
func (v *volume) computeSunlight(index int) float32 {
	const fullSunlight = 254
	if v.sunlightCache[index] == 0 { // 0 means not cached; the cache stores the value plus 1
		light, layerCount := fullSunlight, v.maxY+lowerPadding-index%v.strides[2]
		for dy := 0; dy < min(layerCount, len(sunPath)) && light > 0; dy++ {
			offset := sunPath[dy]
			attenuation := v.attenuation[index+dy+1+offset.X*v.strides[0]+offset.Z*v.strides[2]]
			transmittance := [blockmodel.MaxAttenuation + 1]int{0: 256, 1: 236, 2: 120}[attenuation] // out of 256
			light = light * transmittance >> 8
		}
		v.sunlightCache[index] = uint8(light + 1)
	}
	return float32(v.sunlightCache[index]-1) / fullSunlight
}

// brightnessByLevel maps a light level to a brightness from 0 to 1.
var brightnessByLevel = func() (curve [maxLightLevel + 1]float32) {
	for level := range curve {
		curve[level] = float32(math.Pow(float64(level)/maxLightLevel, 1.3))
	}
	return curve
}()

// lightSample holds the intensity of each kind of light, from 0 to 1.
type lightSample struct{ sky, sun, block float32 }

func (v *volume) sampleLight(index int) lightSample {
	sample := lightSample{sky: brightnessByLevel[v.skyLight[index]], block: brightnessByLevel[v.blockLight[index]]}
	if sample.sky > 0 {
		sample.sun = v.computeSunlight(index) * sample.sky
	}
	return sample
}

// The fractions of sky light and of sunlight that a face receives, by direction.
var (
	skyFactors = [...]float32{
		voxel.South: 0.9, voxel.East: 0.92, voxel.North: 0.8, voxel.West: 0.84,
		voxel.Up: 1, voxel.Down: 0.7, blockmodel.Slanted: 1,
	}
	sunFactors = [...]float32{voxel.South: 0.68, voxel.West: 0.85, voxel.Up: 1, blockmodel.Slanted: 0.95}
)

// computeShade returns the light color on a face with direction side, multiplied by the ambient occlusion factor
// exposure. Sky light is bluish; sunlight and block light are yellowish.
func (sample lightSample) computeShade(side voxel.Direction, exposure float32) shade {
	const minAmbient = 0.37 // minimum ambient light, so that unlit caves are visible
	ambientLight := (minAmbient + 0.32*sample.sky) * skyFactors[side]
	sunlight := 0.35 * sample.sun * sunFactors[side]
	blockLight := 1.05 * sample.block * (1 - 0.85*sample.sky) * skyFactors[side]
	return shade{
		red:     (0.95*ambientLight + 1.1*sunlight + blockLight) * exposure,
		green:   (ambientLight + sunlight + 0.7*blockLight) * exposure,
		blue:    (1.08*ambientLight + 0.78*sunlight + 0.3*blockLight) * exposure,
		opacity: 1,
	}
}

// occlusionWeights maps a block's attenuation to its ambient occlusion weight. Slabs and stairs have none, because
// it would darken floors made of them.
var occlusionWeights = [blockmodel.MaxAttenuation + 1]float32{2: 0.65, blockmodel.MaxAttenuation: 1}

// computeSideShades returns the light at the corners of a whole cell side that faces the cell at frontIndex. The
// result is indexed by the two axes that follow the normal's axis cyclically.
func (v *volume) computeSideShades(frontIndex int, side voxel.Direction) (shades [2][2]shade) {
	const occlusionPerBlock = 0.15 // fraction of the light that each block around a corner removes
	strideU, strideV := v.strides[(blockmodel.Axis(side)+1)%3], v.strides[(blockmodel.Axis(side)+2)%3]
	frontLight := v.sampleLight(frontIndex)
	for i := range 4 {
		indexU, indexV := frontIndex+(i/2*2-1)*strideU, frontIndex+(i%2*2-1)*strideV
		diagonalIndex := indexU + indexV - frontIndex
		if v.attenuation[indexU] == blockmodel.MaxAttenuation && v.attenuation[indexV] == blockmodel.MaxAttenuation {
			diagonalIndex = indexU // two opaque blocks hide the diagonal cell
		}
		sum, sampleCount, occlusion := frontLight, float32(1), float32(0)
		for _, index := range [...]int{indexU, indexV, diagonalIndex} {
			occlusion += occlusionWeights[v.attenuation[index]]
			if v.attenuation[index] != blockmodel.MaxAttenuation {
				sample := v.sampleLight(index)
				sum = lightSample{sum.sky + sample.sky, sum.sun + sample.sun, sum.block + sample.block}
				sampleCount++
			}
		}
		shades[i/2][i%2] = lightSample{sum.sky / sampleCount, sum.sun / sampleCount, sum.block / sampleCount}.computeShade(side, 1-occlusionPerBlock*occlusion)
	}
	return shades
}

func (s shade) mix(other shade, fraction float32) shade {
	return shade{s.red + (other.red-s.red)*fraction, s.green + (other.green-s.green)*fraction, s.blue + (other.blue-s.blue)*fraction, s.opacity}
}

// computeEvenShades returns the shades of a face with direction side that is not lit by its surroundings.
func computeEvenShades(side voxel.Direction, opacity float32) (shades [4]shade) {
	light := skyFactors[side] * skyFactors[side]
	fillSlice(shades[:], shade{light, light, light, opacity})
	return shades
}

// computeFaceShades returns the light at the corners of f, which faces the cell at frontIndex.
func (v *volume) computeFaceShades(f *blockmodel.Face, frontIndex int) (shades [4]shade) {
	switch {
	case f.IsEmissive:
		fillSlice(shades[:], shade{1.1, 1.1, 1.1, 1})
	case f.Direction == blockmodel.Slanted:
		light := v.sampleLight(frontIndex)
		for i, p := range f.Corners {
			shades[i] = light.computeShade(f.Direction, 0.88+0.16*float32(p[1])/blockmodel.UnitsPerBlock)
		}
	default:
		cornerShades, axis := v.computeSideShades(frontIndex, f.Direction), blockmodel.Axis(f.Direction)
		for i, p := range f.Corners {
			fractionU := float32(p[(axis+1)%3]) / blockmodel.UnitsPerBlock
			fractionV := float32(p[(axis+2)%3]) / blockmodel.UnitsPerBlock
			shades[i] = cornerShades[0][0].mix(cornerShades[0][1], fractionV).mix(cornerShades[1][0].mix(cornerShades[1][1], fractionV), fractionU)
		}
	}
	return shades
}
