package worldgen

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
)

// relief holds the noise fields of non-flat terrain: shore, mountains, climate and height. The seed only offsets
// some of them.
type relief struct {
	terrainParams
	edition edition
	version voxel.Version
	coast   coast

	temperature, humidity                    climateField
	mountainOffset, riverOffset              f32.Point
	ridgeNoise, upliftNoise, depressionNoise simplex.Octaves
}

// climateField is the noise field of temperature or humidity.
type climateField struct {
	noise       simplex.Octaves
	noiseOffset f32.Point
	gain, bias  float32
	offset      float32 // the world setting, as a fraction of the range
	isClamped   bool    // the value is clamped to 0..1 before offset is added
}

func (f *climateField) evaluate(p f32.Point) int {
	v := float32(f.gain*f.noise.Noise2D(p.Add(f.noiseOffset))) - f.bias
	if f.isClamped {
		v = f32.Saturate(v)
	}
	return int(f32.Clamp(16*(v+f.offset), 0, voxel.MaxClimate))
}

func newRelief(e edition, s Settings, version voxel.Version) *relief {
	r := &relief{terrainParams: e.params(), edition: e, version: version, coast: newCoast(e, s, version)}
	scale := r.continentScale * s.BiomeSize
	if e < edition21 {
		scale = 1
	} else if s.isIsland() {
		scale = r.islandScale * s.BiomeSize
	}
	r.ridgeNoise = simplex.NewOctaves(r.ridgeFrequency/scale, 3, 1.91, 0.75)
	r.upliftNoise, r.depressionNoise = simplex.NewOctaves(0.001/scale, 2, 1.97, 0.8), simplex.NewOctaves(0.0017/scale, 2, 1.93, 0.7)
	switch {
	case e < edition21:
		r.temperature = climateField{noise: simplex.NewOctaves(0.0006, 4, 1.93, 1), gain: 4, bias: 1.6, isClamped: true, noiseOffset: f32.Point{X: 1000, Z: 1000}}
		r.humidity = climateField{noise: simplex.NewOctaves(0.0008, 5, 1.97, 1), gain: 4, bias: 1.5, isClamped: true}
		if version == voxel.Version21 {
			r.temperature.noise.Count = 5
		}
	case e == edition21:
		r.temperature = climateField{noise: simplex.NewOctaves(0.0015/scale, 5, 2, 0.7), gain: 4, bias: 1.6}
		r.humidity = climateField{noise: simplex.NewOctaves(0.0012/scale, 5, 2, 0.7), gain: 4, bias: 1.2}
		random := rng.NewLegacy(s.Seed)
		drawOffset(random, 2000) // the game discards the first two draws
		r.drawNoiseOffsets(random, 2000)
	default:
		r.upliftNoise, r.depressionNoise = simplex.NewOctaves(0.001/scale, 2, 2, 0.5), simplex.NewOctaves(0.0017/scale, 2, 4, 0.7)
		r.temperature = climateField{noise: simplex.NewOctaves(0.0015/scale, 5, 2, 0.6), gain: 3, bias: 1.1}
		r.humidity = climateField{noise: simplex.NewOctaves(0.0012/scale, 5, 2, 0.6), gain: 3, bias: 0.9}
		r.drawNoiseOffsets(rng.New(s.Seed), 3000)
	}
	r.temperature.offset, r.humidity.offset = s.TemperatureOffset/16, s.HumidityOffset/16
	return r
}

func (r *relief) drawNoiseOffsets(random *rng.Source, maxOffset float32) {
	for _, offset := range []*f32.Point{&r.temperature.noiseOffset, &r.humidity.noiseOffset, &r.mountainOffset, &r.riverOffset} {
		*offset = drawOffset(random, maxOffset)
	}
}

func (r *relief) computeMountainFactor(p f32.Point) float32 {
	return 1 - f32.Abs(f32.ToSigned(r.ridgeNoise.Noise2D(p.Add(r.mountainOffset))))
}

func (r *relief) sampleTerrain(p f32.Point) features.TerrainSample {
	return features.TerrainSample{ShoreDistance: r.coast.shoreDistance(p, maxShoreInfluence), MountainFactor: r.computeMountainFactor(p)}
}

func (r *relief) computeClimate(p f32.Point) voxel.Climate {
	return voxel.NewClimate(r.temperature.evaluate(p), r.humidity.evaluate(p))
}

// computeHeight returns the surface y at p before turbulence is applied.
func (r *relief) computeHeight(p f32.Point, s features.TerrainSample) float32 {
	depth, landFactor := r.computeSeabed(p, s.ShoreDistance)
	shoreFalloff := float32(0.05 * f32.Abs(s.ShoreDistance))
	shoreFactor := 1 - f32.Saturate(2-shoreFalloff)
	hillFactor := f32.InverseLerp(s.MountainFactor, 1-r.hillFraction, 1-r.mountainFraction)
	mountainFactor := f32.InverseLerp(s.MountainFactor, 1-r.mountainFraction, 1)
	if r.edition < edition22 {
		shoreFactor = 1 - f32.Saturate(1-shoreFalloff)
		hillFactor = f32.Saturate((s.MountainFactor - 0.6) / 0.4)
		mountainFactor = f32.Saturate((s.MountainFactor - (1 - r.mountainFraction)) / r.mountainFraction)
	}
	uplift, depression := shoreFactor*r.upliftNoise.Noise2D(p), shoreFactor*r.depressionNoise.Noise2D(p)
	relativeHeight := 1 - float32(50*depth) + float32(8*uplift) - float32(6*depression)
	mountainWeight := float32(landFactor * mountainFactor)
	if mountainWeight > 0 {
		relativeHeight += float32(r.mountainGain * mountainWeight * r.sampleMountainNoise(p, uplift))
	}
	hillWeight := landFactor * shoreFactor * hillFactor
	if hillWeight > 0 {
		relativeHeight += float32(r.hillGain * hillWeight * r.sampleHillNoise(p))
	}
	if r.edition >= edition21 {
		relativeHeight = r.carveRiver(p, relativeHeight, s.ShoreDistance, mountainWeight+float32(hillWeight/2))
	}
	if r.version < voxel.Version21 {
		return baseLevel + relativeHeight
	}
	return f32.Clamp(baseLevel+relativeHeight, 10, float32(r.version.Height()-5))
}

// computeSeabed returns the fraction of the full sea depth at p, and the factor that scales hills and mountains,
// both in 0..1.
func (r *relief) computeSeabed(p f32.Point, shoreDistance float32) (depth, landFactor float32) {
	if shoreDistance >= 0 {
		return 0, 1
	}
	amplitude := f32.SignedPow(f32.ToSigned(simplex.Noise2D(p.Add(r.mountainOffset), 0.01)), 0.5)
	slope := r.seaSlope + float32(r.seaSlopeAmplitude*amplitude)
	sandbarFactor := f32.Saturate(f32.Sin(r.sandbarFrequency * shoreDistance))
	return f32.Saturate(f32.Saturate(-slope*shoreDistance) - float32(0.85*sandbarFactor)), 1 - f32.Saturate(f32.Saturate(0.05*(-shoreDistance-10))-sandbarFactor)
}

func (r *relief) sampleMountainNoise(p f32.Point, uplift float32) float32 {
	peakNoise := simplex.NewOctaves(0.004, r.mountainOctaves, 1.98, 0.9)
	if r.edition >= edition22 {
		const persistence float32 = 0.53
		peakNoise.Frequency, peakNoise.Persistence = 0.003, f32.Lerp(0.75*persistence, 1.33*persistence, uplift)
	}
	return float32(1.5*peakNoise.Noise2D(p)) - 0.5
}

func (r *relief) sampleHillNoise(p f32.Point) float32 {
	if r.edition < edition22 {
		return f32.ToSigned(simplex.NewOctaves(0.02, 3, 1.93, 0.8).Noise2D(p))
	}
	return simplex.Noise2D(p, 0.014)
}

// carveRiver returns relativeHeight, the height above baseLevel, interpolated toward the river bed if p is near a
// river.
func (r *relief) carveRiver(p f32.Point, relativeHeight, shoreDistance, ruggedness float32) float32 {
	bedHeight := f32.Lerp(-2, -4, f32.Saturate(ruggedness))
	if relativeHeight <= bedHeight {
		return relativeHeight
	}
	bankSlope := f32.Lerp(r.lowlandBankSlope, r.highlandBankSlope, f32.Saturate(ruggedness+f32.Saturate(1-shoreDistance/30)))
	riverDistance := f32.Abs(f32.ToSigned(simplex.NewOctaves(0.001, 4, 2, 0.5).Noise2D(p.Add(r.riverOffset))))
	return f32.Lerp(relativeHeight, bedHeight, f32.Saturate(1.5-float32(bankSlope*riverDistance)))
}
