package texture

import "math"

// Patterns of trees and plants.

var (
	stalkGreen = colorFromHex(0x4F8F3A)
	twigBrown  = colorFromHex(0x6F5433)
)

func newBarkPattern(c rgba) pattern {
	return func(x, y int) rgba {
		ridgeNoise := valueNoise(x, y, 2, 16, 43)
		if ridgeNoise < -0.45 {
			return c.scale(0.7)
		}
		return c.scale(1.04 + 0.14*ridgeNoise + 0.05*whiteNoise(x, y/2, 44))
	}
}

func newBirchBarkPattern(c rgba) pattern {
	return func(x, y int) rgba {
		if valueNoise(x, y, 8, 1, 45) > 0.7 {
			return c.scale(0.4)
		}
		return c.scale(1.04 + 0.05*valueNoise(x, y, 8, 4, 46))
	}
}

func drawTreeRings(x, y int) rgba {
	if distanceToTileEdge(x, y) < 2 {
		return newBarkPattern(twigBrown)(x, y)
	}
	radius := distanceToPoint(x, y, 15, 17) + valueNoise(x, y, 8, 8, 47)
	return colorFromHex(0x9C7A4C).scale(1 + 0.09*math.Sin(radius*1.7) + 0.02*whiteNoise(x, y, 48))
}

// newFoliagePattern returns leavesPerRow × leavesPerRow leaves, with some holes.
func newFoliagePattern(leavesPerRow int) pattern {
	return func(x, y int) rgba {
		leaf := sampleVoronoi(x, y, leavesPerRow, 49)
		switch {
		case leaf.cellValue < -0.82:
			return rgba{}
		case leaf.edgeDistance < 0.6:
			return tintedGray.scale(0.76)
		}
		return tintedGray.scale(1.03 + 0.13*leaf.cellValue + 0.17*leaf.highlight)
	}
}

func drawBareTwigs(x, y int) rgba {
	if sampleVoronoi(x, y, 4, 52).edgeDistance > 1.1 {
		return rgba{}
	}
	return twigBrown.scale(1 + 0.15*whiteNoise(x, y, 55))
}

func drawFallenLeaves(x, y int) rgba {
	leaf := sampleVoronoi(x, y, 6, 56)
	if leaf.edgeDistance < 1.6 {
		return rgba{}
	}
	return colorFromHex(0xB05A22).mix(colorFromHex(0xD8A83A), 0.5+leaf.cellValue/2).scale(1 + 0.2*leaf.highlight)
}

// newBladePattern returns bladeCount blades that diverge from the bottom edge. Their tips have tipColor and a
// half-width of tipWidth texels; a tipWidth of 0 omits the tips.
func newBladePattern(c, tipColor rgba, bladeCount int, tipWidth float64) pattern {
	return func(x, y int) rgba {
		texelHeight := float64(tileSize - y)
		for bladeIndex := range bladeCount {
			spread := (float64(bladeIndex)+0.5)/float64(bladeCount) - 0.5
			height := tileSize * (0.78 + 0.2*whiteNoise(bladeIndex, 0, 59) - 0.35*math.Abs(spread))
			heightFraction := texelHeight / height
			centerX := tileSize/2 + spread*20 + (spread*9+2.5*whiteNoise(bladeIndex, 1, 59))*heightFraction*heightFraction
			distance := math.Abs(float64(x) + 0.5 - centerX)
			switch {
			case heightFraction > 1:
			case heightFraction > 0.72 && distance < tipWidth:
				return tipColor.scale(1 + 0.12*whiteNoise(x, y, 60))
			case distance < 1.05-0.5*heightFraction:
				return c.scale(0.85 + 0.3*heightFraction + 0.08*whiteNoise(bladeIndex, 2, 59))
			}
		}
		return rgba{}
	}
}

func newFlowerPattern(petalColor rgba) pattern {
	return func(x, y int) rgba {
		for _, flowerCenter := range [][2]float64{{16.5, 10}, {8.5, 17}, {24.5, 19}} {
			distance := distanceToPoint(x, y, flowerCenter[0], flowerCenter[1])
			angle := math.Atan2(float64(y)+0.5-flowerCenter[1], float64(x)+0.5-flowerCenter[0])
			stalkX := flowerCenter[0] + (tileSize/2-flowerCenter[0])*math.Pow((float64(y)-flowerCenter[1])/(tileSize-flowerCenter[1]), 2)
			switch {
			case distance < 1.3:
				return colorFromHex(0xF2C83A)
			case distance < 3.6+0.8*math.Cos(5*angle):
				return petalColor.scale(0.8 + distance/14)
			case float64(y) > flowerCenter[1] && math.Abs(float64(x)+0.5-stalkX) < 0.7:
				return stalkGreen
			}
		}
		return rgba{}
	}
}

func drawSapling(x, y int) rgba {
	switch leaf := newFoliagePattern(6)(x, y); {
	case distanceToPoint(x, y, 16, 13) < 9+2*valueNoise(x, y, 4, 4, 61) && leaf.a > 0:
		return stalkGreen.scale(leaf.r / tintedMean)
	case y > 12 && (x == 15 || x == 16):
		return twigBrown
	}
	return rgba{}
}

func drawIvy(x, y int) rgba {
	leaf := sampleVoronoi(x, y, 5, 62)
	switch {
	case leaf.centerDistance < 2.4 && leaf.cellValue > -0.6:
		return tintedGray.scale(1.05 + 0.1*leaf.cellValue + 0.4*leaf.highlight)
	case (x+int(3+3*valueNoise(x, y, 32, 8, 65)))%11 == 0:
		return tintedGray.scale(0.7)
	}
	return rgba{}
}

func drawKelp(x, y int) rgba {
	offset := 2.5 * math.Sin(float64(y)*2*math.Pi/tileSize)
	for strandIndex, centerX := range []float64{8 + offset, 17 - offset, 25 + offset} {
		if math.Abs(float64(x)-centerX) < 1.8+math.Sin(float64(y+5*strandIndex)*math.Pi/4) {
			return tintedGray.scale(1 + 0.12*whiteNoise(strandIndex, y/2, 66))
		}
	}
	return rgba{}
}

func newRibbedPattern(c rgba) pattern {
	return func(x, y int) rgba {
		return c.scale(0.85 + 0.22*math.Abs(math.Sin((float64(x)+0.5)*math.Pi*6/tileSize)) + 0.025*whiteNoise(x, y, 67))
	}
}

func drawCactus(x, y int) rgba {
	if x%5 == 3 && (y+x*3)%8 == 0 {
		return colorFromHex(0xE8E2B0)
	}
	return newRibbedPattern(colorFromHex(0x4C8A3E))(x, y)
}

func drawFire(x, y int) rgba {
	flameIntensity := float64(y)/tileSize + 0.45*valueNoise(x, y, 4, 16, 68) - math.Abs(float64(x)-15.5)/40
	if flameIntensity < 0.15 {
		return rgba{}
	}
	return colorFromHex(0xF05014).mix(colorFromHex(0xFFE680), min(flameIntensity, 1))
}
