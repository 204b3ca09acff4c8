package texture

import "math"

// Patterns of rock, soil and liquids.

func drawPlain(x, y int) rgba {
	return tintedGray.scale(1 + 0.03*valueNoise(x, y, 8, 8, 1) + 0.015*whiteNoise(x, y, 2))
}

func newRockPattern(c rgba, roughness float64) pattern {
	return func(x, y int) rgba {
		facet := sampleVoronoi(x, y, 4, 3)
		brightnessOffset := 0.05*facet.cellValue + 0.05*facet.highlight + 0.05*valueNoise(x, y, 4, 2, 6) + 0.04*whiteNoise(x, y, 7)
		if facet.edgeDistance < 0.8 && valueNoise(x, y, 8, 8, 8) > 0.15 {
			brightnessOffset -= 0.12
		}
		return c.scale(1 + roughness*brightnessOffset)
	}
}

func newStrataPattern(c rgba) pattern {
	return func(x, y int) rgba {
		offsetY := int(2.5 + 2*valueNoise(x, y, 16, 32, 9))
		return c.scale(1 + 0.07*valueNoise(x, y+offsetY, 32, 2, 10) + 0.025*whiteNoise(x, y, 11))
	}
}

func newGranularPattern(c rgba, roughness float64) pattern {
	return func(x, y int) rgba {
		return c.scale(1 + roughness*(0.025*valueNoise(x, y, 8, 4, 12)+0.035*whiteNoise(x, y, 13)))
	}
}

func newDirtPattern(c rgba) pattern {
	return func(x, y int) rgba {
		if pebbleSample := sampleVoronoi(x, y, 5, 14); pebbleSample.cellValue > 0.45 && pebbleSample.centerDistance < 1.5 {
			return c.mix(colorFromHex(0xA89880), 0.5).scale(1 + pebbleSample.highlight)
		}
		return c.scale(1 + 0.08*valueNoise(x, y, 4, 4, 17) + 0.06*whiteNoise(x, y, 18))
	}
}

func newFurrowPattern(c rgba) pattern {
	return func(x, y int) rgba { return newDirtPattern(c)(x, y).scale(1 + 0.16*math.Sin(float64(x)*math.Pi/4)) }
}

func newCobblePattern(c rgba, stonesPerRow int) pattern {
	return func(x, y int) rgba {
		stoneSample := sampleVoronoi(x, y, stonesPerRow, 19)
		if stoneSample.edgeDistance < 1 {
			return c.scale(0.72)
		}
		return c.scale(1.06 + 0.11*stoneSample.cellValue + 0.14*stoneSample.highlight + 0.03*whiteNoise(x, y, 22))
	}
}

func newOrePattern(hostPattern pattern, mineralColor rgba) pattern {
	return func(x, y int) rgba {
		oreSample := sampleVoronoi(x, y, 4, 23)
		size := 2.3 + oreSample.cellValue
		switch {
		case oreSample.cellValue < -0.5 || oreSample.centerDistance > size+0.9:
			return hostPattern(x, y)
		case oreSample.centerDistance > size:
			return hostPattern(x, y).scale(0.75)
		}
		return mineralColor.scale(1 + 0.6*oreSample.highlight + 0.08*whiteNoise(x, y, 26))
	}
}

func newVeinPattern(c, veinColor rgba) pattern {
	return func(x, y int) rgba {
		phase := float64(x+y)*math.Pi/tileSize + 1.1*valueNoise(x, y, 16, 8, 27) + 0.25*valueNoise(x, y, 4, 4, 28)
		return c.mix(veinColor, 0.8*math.Pow(1-math.Abs(math.Sin(phase)), 4)).scale(1 + 0.025*valueNoise(x, y, 8, 8, 29))
	}
}

func drawGrass(x, y int) rgba {
	return tintedGray.scale(1 + 0.035*valueNoise(x, y, 8, 8, 30) + 0.07*valueNoise(x, y, 1, 2, 31) + 0.03*whiteNoise(x, y, 32))
}

// addGrassShadow darkens the top of soil, where it meets the grass layer.
func addGrassShadow(soil pattern) pattern {
	return func(x, y int) rgba {
		if float64(y) < 12.5+2.5*whiteNoise(x/2, 0, 33) {
			return soil(x, y).scale(0.7)
		}
		return soil(x, y)
	}
}

func drawWater(x, y int) rgba {
	crestFactor := 1 - math.Abs(valueNoise(x, y, 16, 4, 34))
	return tintedGray.scale(0.97 + 0.12*math.Pow(crestFactor, 8) + 0.02*valueNoise(x, y, 8, 8, 35))
}

func drawMagma(x, y int) rgba {
	voronoi := sampleVoronoi(x, y, 3, 36)
	return colorFromHex(0xFFB830).mix(colorFromHex(0xC83C0A).scale(1+0.2*voronoi.cellValue), min(voronoi.edgeDistance/3, 1)).scale(1 + 0.08*valueNoise(x, y, 4, 4, 39))
}

func drawIce(x, y int) rgba {
	c, voronoi := colorFromHex(0xA9CDEE), sampleVoronoi(x, y, 2, 40)
	if voronoi.edgeDistance < 0.9 {
		return c.scale(1.1)
	}
	return c.scale(1 + 0.025*voronoi.cellValue + 0.04*voronoi.highlight)
}
