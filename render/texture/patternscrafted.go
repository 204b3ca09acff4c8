package texture

// Patterns of crafted blocks.

var (
	woodBrown  = colorFromHex(0xB88F57)
	ironGray   = colorFromHex(0xC9CBD0)
	sootBlack  = colorFromHex(0x1C1C20)
	glassColor = rgba{0.8, 0.91, 0.96, 0.16}
)

// newBrickPattern returns rows of bricks of width by height texels, each row offset by half a brick.
func newBrickPattern(brickColor, mortarColor rgba, width, height int) pattern {
	return func(x, y int) rgba {
		row := y / height
		x = (x + row*width/2 + 3) % tileSize
		switch {
		case x%width == width-1 || y%height == height-1:
			return mortarColor.scale(1 + 0.04*whiteNoise(x, y, 69))
		case y%height == 0:
			return brickColor.scale(1.12)
		}
		return brickColor.scale(1.02 + 0.08*whiteNoise(x/width, row, 70) + 0.04*valueNoise(x, y, 4, 2, 71) + 0.025*whiteNoise(x, y, 72))
	}
}

func newPlankPattern(c rgba) pattern {
	const width = 8
	return func(x, y int) rgba {
		board := y / width
		boardX := (x + board*13) % tileSize
		switch {
		case y%width == width-1 || boardX == 0:
			return c.scale(0.72)
		case boardX == 2 && y%width%3 == 2:
			return c.scale(0.62) // nail head texel
		}
		return c.scale(1.04 + 0.05*whiteNoise(board, 0, 73) + 0.06*valueNoise(boardX, y, 16, 1, 74))
	}
}

func transposePattern(p pattern) pattern { return func(x, y int) rgba { return p(y, x) } }

func newMetalPlatePattern(c rgba) pattern {
	return func(x, y int) rgba {
		switch {
		case distanceToTileEdge(x, y) == 0 && x+y < tileSize-1:
			return c.scale(1.14)
		case distanceToTileEdge(x, y) == 0:
			return c.scale(0.76)
		case (x == 3 || x == tileSize-4) && (y == 3 || y == tileSize-4):
			return c.scale(0.68) // corner rivet texel
		}
		return c.scale(1 + 0.025*valueNoise(x, y, 16, 1, 75) + 0.002*float64(tileSize-x-y))
	}
}

func newCrystalPattern(c rgba) pattern {
	return func(x, y int) rgba {
		facet := sampleVoronoi(x, y, 3, 76)
		return c.scale(0.98 + 0.1*facet.cellValue + 0.12*facet.highlight)
	}
}

// addBorder returns innerPattern with the outermost width texels taken from borderPattern.
func addBorder(innerPattern, borderPattern pattern, width int) pattern {
	return func(x, y int) rgba {
		if distanceToTileEdge(x, y) < width {
			return borderPattern(x, y)
		}
		return innerPattern(x, y)
	}
}

// addInset returns outerPattern with a rectangle of innerPattern in it, outlined in a darker shade. right and
// bottom are exclusive.
func addInset(outerPattern, innerPattern pattern, left, top, right, bottom int) pattern {
	return func(x, y int) rgba {
		switch edgeDistance := distanceToRectEdge(x, y, left, top, right, bottom); {
		case edgeDistance > 0:
			return innerPattern(x, y)
		case edgeDistance == 0:
			return outerPattern(x, y).scale(0.6)
		}
		return outerPattern(x, y)
	}
}

func newSolidPattern(c rgba) pattern { return func(int, int) rgba { return c } }

func scaleBrightness(p pattern, factor float64) pattern {
	return func(x, y int) rgba { return p(x, y).scale(factor) }
}

func drawGlass(x, y int) rgba {
	switch diagonal := x + y; {
	case distanceToTileEdge(x, y) == 0:
		return glassColor.withAlpha(0.5)
	case diagonal >= 13 && diagonal <= 16 || diagonal == 20:
		return rgba{1, 1, 1, 0.28}
	}
	return glassColor
}

// addBars returns background overlaid with a grid of bars, spacingX and spacingY texels apart.
func addBars(background, barTexture pattern, spacingX, spacingY int) pattern {
	return func(x, y int) rgba {
		if (x+1)%spacingX < 2 || (y+1)%spacingY < 2 {
			return barTexture(x, y)
		}
		return background(x, y)
	}
}

func newWeavePattern(c rgba, strandWidth int) pattern {
	return func(x, y int) rgba {
		coordinate := x
		if (x/strandWidth+y/strandWidth)%2 == 0 {
			coordinate = y
		}
		if coordinate%strandWidth == 0 {
			return c.scale(0.88)
		}
		return c.scale(1.05 + 0.025*whiteNoise(x, y, 79))
	}
}

func newCircuitPattern(c rgba) pattern {
	return func(x, y int) rgba {
		isTrack := x%6 == 1 && whiteNoise(x/6, y/6, 80) > 0 || y%6 == 1 && whiteNoise(x/6, y/6, 81) > 0
		if isTrack {
			return c.mix(colorFromHex(0xC9A24A), 0.6)
		}
		return c.scale(1 + 0.03*whiteNoise(x, y, 82))
	}
}

func drawTarget(x, y int) rgba {
	if int(distanceToPoint(x, y, tileSize/2, tileSize/2)/2.6)%2 == 0 {
		return colorFromHex(0xC8402E)
	}
	return colorFromHex(0xF0E6D8)
}

func drawLanternFace(x, y int) rgba {
	isEye := distanceToPoint(x, y, 11, 18) < 2.2 || distanceToPoint(x, y, 21, 18) < 2.2
	isSmile := y > 22 && distanceToPoint(x, y, 16, 20) < 8 && distanceToPoint(x, y, 16, 16) > 8.5
	if isEye || isSmile {
		return colorFromHex(0xFFF0A0)
	}
	return newRibbedPattern(colorFromHex(0xDC8424))(x, y)
}

// newSignBoardPattern returns a board with a faint grain, on which text is legible.
func newSignBoardPattern(c rgba) pattern {
	return addBorder(func(x, y int) rgba { return c.scale(1 + 0.025*valueNoise(x, y, 16, 2, 83)) }, newSolidPattern(c.scale(0.78)), 1)
}
