package texture

import "math"

// Patterns of electric parts. The top of a chip's tile is at its Top pin, which is the output of most chips.

// polyline holds the x and y of each vertex in turn, in texels from the tile's top left.
type polyline []float64

// newArc returns a circular arc. The angles are in degrees, clockwise from the right.
func newArc(centerX, centerY, radius, startAngle, endAngle float64) (arc polyline) {
	const segmentCount = 12
	for i := range segmentCount + 1 {
		sin, cos := math.Sincos((startAngle + (endAngle-startAngle)*float64(i)/segmentCount) * math.Pi / 180)
		arc = append(arc, centerX+radius*cos, centerY+radius*sin)
	}
	return arc
}

func newCircle(centerX, centerY, radius float64) polyline {
	return newArc(centerX, centerY, radius, 0, 360)
}

func newRectangle(left, top, right, bottom float64) polyline {
	return polyline{left, top, right, top, right, bottom, left, bottom, left, top}
}

// computeDistance returns the distance from the center of texel (x, y) to the nearest segment of p.
func (p polyline) computeDistance(x, y int) float64 {
	distance := math.Inf(1)
	for i := 0; i+3 < len(p); i += 2 {
		dx, dy := p[i+2]-p[i], p[i+3]-p[i+1]
		fraction := ((float64(x)+0.5-p[i])*dx + (float64(y)+0.5-p[i+1])*dy) / (dx*dx + dy*dy)
		fraction = min(max(fraction, 0), 1)
		distance = min(distance, distanceToPoint(x, y, p[i]+fraction*dx, p[i+1]+fraction*dy))
	}
	return distance
}

// addStrokes returns background with lines drawn over it, two texels wide.
func addStrokes(background pattern, strokeColor rgba, lines ...polyline) pattern {
	return func(x, y int) rgba {
		for _, line := range lines {
			if line.computeDistance(x, y) < 1.05 {
				return strokeColor
			}
		}
		return background(x, y)
	}
}

// addBevel returns p with a light top and left edge and a dark bottom and right edge, width texels wide.
func addBevel(p pattern, width int) pattern {
	return func(x, y int) rgba {
		switch {
		case distanceToTileEdge(x, y) >= width:
			return p(x, y)
		case x+y < tileSize-1:
			return p(x, y).scale(1.25)
		}
		return p(x, y).scale(0.65)
	}
}

// Board colors, by the function of a chip.
const (
	logicColor     = 0x24603F
	timingColor    = 0x28508C
	memoryColor    = 0x5C3A86
	converterColor = 0x84501E
	soundColor     = 0x8C2C3C
)

func defineChipTile(name string, boardColor uint32, symbol ...polyline) tileSpec {
	board := addBevel(newSolidPattern(colorFromHex(boardColor)), 1)
	return defineTile(name, noPackSlot, addStrokes(board, colorFromHex(0xF6F2E0), symbol...))
}

// The parts of the standard symbols of logic gates.
var (
	andBody         = append(newArc(16, 18, 8, 180, 360), 24, 26, 8, 26, 8, 18)
	orBody          = polyline{16, 9, 21, 13, 24, 19, 24, 25, 20, 22, 12, 22, 8, 25, 8, 19, 11, 13, 16, 9}
	outputLine      = polyline{16, 1, 16, 9}
	inversionCircle = newCircle(16, 6, 3)
	hourglass       = polyline{10, 8, 22, 8, 10, 25, 22, 25, 10, 8}
)

var electricTileSpecs = []tileSpec{
	defineChipTile("and_gate", logicColor, andBody, outputLine),
	defineChipTile("nand_gate", logicColor, andBody, inversionCircle),
	defineChipTile("or_gate", logicColor, orBody, outputLine),
	defineChipTile("nor_gate", logicColor, orBody, inversionCircle),
	defineChipTile("xor_gate", logicColor, orBody, outputLine, polyline{8, 29, 12, 26, 20, 26, 24, 29}),
	defineChipTile("not_gate", logicColor, polyline{16, 10, 24, 25, 8, 25, 16, 10}, inversionCircle),
	defineChipTile("delay_gate", timingColor, hourglass, polyline{16, 1, 16, 8}),
	defineChipTile("adjustable_delay_gate", timingColor, hourglass, polyline{16, 1, 16, 8}, polyline{4, 19, 28, 14}, polyline{24, 11, 28, 14, 25, 18}),
	defineChipTile("real_time_clock", timingColor, newCircle(16, 16, 11), polyline{16, 9, 16, 16, 21, 19}),
	defineChipTile("random_generator", timingColor, append(newArc(16, 11, 6, 180, 420), 16, 19, 16, 21), polyline{16, 25, 16, 27}),
	defineChipTile("sr_latch", memoryColor,
		polyline{13, 9, 7, 9, 5, 12, 7, 16, 11, 16, 13, 19, 11, 23, 5, 23}, polyline{19, 23, 19, 9, 25, 9, 27, 12, 25, 16, 19, 16}, polyline{23, 16, 27, 23}),
	defineChipTile("counter", memoryColor, polyline{5, 16, 15, 16}, polyline{10, 11, 10, 21}, polyline{19, 11, 23, 7, 23, 25}),
	defineChipTile("memory_bank", memoryColor, polyline{8, 24, 8, 8, 16, 18, 24, 8, 24, 24}),
	defineChipTile("truth_table_circuit", memoryColor, newRectangle(6, 6, 26, 26), polyline{6, 12, 26, 12}, polyline{6, 19, 26, 19}, polyline{19, 6, 19, 26}),
	defineChipTile("digital_to_analog_converter", converterColor, polyline{5, 25, 11, 25, 11, 19, 16, 19, 16, 13, 21, 13, 21, 7, 27, 7}),
	defineChipTile("analog_to_digital_converter", converterColor, polyline{4, 22, 9, 22, 9, 10, 16, 10, 16, 22, 23, 22, 23, 10, 28, 10}),
	defineChipTile("sound_generator", soundColor, newCircle(13, 23, 1), newCircle(13, 23, 3), polyline{16, 23, 16, 6, 23, 11, 23, 15}),

	defineTile("wooden_plate", noPackSlot, addBevel(addInset(woodFramePattern, scaleBrightness(plankPattern, 1.15), 5, 5, 27, 27), 2)),
	defineTile("stone_plate", noPackSlot, addBevel(addInset(scaleBrightness(granitePattern, 0.8), scaleBrightness(granitePattern, 1.25), 5, 5, 27, 27), 2)),
	defineTile("spike_sockets", noPackSlot, drawSpikeSockets),
	defineTile("spikes", noPackSlot, drawSpikes),
	defineTile("photodiode", noPackSlot, addBevel(addBars(newSolidPattern(colorFromHex(0x1E3478)), newSolidPattern(colorFromHex(0x9AB0D8)), 8, 16), 1)),
	defineTile("motion_detector", noPackSlot, addStrokes(newSolidPattern(ironGray), sootBlack,
		newCircle(16, 16, 1), newCircle(16, 16, 3), newArc(16, 28, 18, 225, 315), newArc(16, 4, 18, 45, 135))),
	defineTile("detonator", noPackSlot, drawHazardStripes),
	defineTile("thermometer", noPackSlot, newGaugePattern(colorFromHex(0xD03028))),
	defineTile("hygrometer", noPackSlot, newGaugePattern(colorFromHex(0x2868D0))),
	defineTile("battery", noPackSlot, addStrokes(newSolidPattern(colorFromHex(0x34363C)), colorFromHex(0xF4CC38), polyline{20, 5, 11, 16, 21, 16, 12, 27})),
	defineTile("multicolored_led", noPackSlot, drawColorQuadrants),
	defineTile("one_led", noPackSlot, addBevel(addInset(newSolidPattern(sootBlack), scaleBrightness(drawColorQuadrants, 0.45), 2, 2, 30, 30), 1)),
	defineTintedTile("four_led", noPackSlot, addBars(newSolidPattern(tintedGray), newSolidPattern(sootBlack), 16, 16)),
	defineTintedTile("seven_segment_display", noPackSlot, addStrokes(newSolidPattern(sootBlack), tintedGray,
		polyline{12, 5, 20, 5}, polyline{12, 16, 20, 16}, polyline{12, 27, 20, 27},
		polyline{9, 7, 9, 14}, polyline{23, 7, 23, 14}, polyline{9, 18, 9, 25}, polyline{23, 18, 23, 25})),
}

// computeSpikeOffset returns the distance in texels from the center of the texel at coordinate to the nearest of
// the three rows of spikes, which are at 3, 8 and 13 sixteenths of a block.
func computeSpikeOffset(coordinate int) float64 {
	center := float64(coordinate) + 0.5
	return min(math.Abs(center-6), math.Abs(center-16), math.Abs(center-26))
}

func drawSpikeSockets(x, y int) rgba {
	switch distance := math.Hypot(computeSpikeOffset(x), computeSpikeOffset(y)); {
	case distance < 1:
		return ironGray
	case distance < 3:
		return sootBlack
	}
	return plankPattern(x, y)
}

// drawSpikes draws a row of three spikes from the side.
func drawSpikes(x, y int) rgba {
	if computeSpikeOffset(x) > 0.5+float64(y)/11 {
		return rgba{}
	}
	return ironGray.scale(1.2 - 0.5*float64(y)/tileSize)
}

func drawHazardStripes(x, y int) rgba {
	if (x+y)/8%2 == 0 {
		return sootBlack
	}
	return colorFromHex(0xF0C020)
}

func drawColorQuadrants(x, y int) rgba {
	return colorFromHex([...]uint32{0xE03830, 0x38C040, 0x3858E0, 0xF0D830}[2*x/tileSize+2*y/tileSize*2])
}

func newGaugePattern(liquidColor rgba) pattern {
	scale := addStrokes(newSolidPattern(colorFromHex(0xF0EAD8)), sootBlack, polyline{22, 6, 26, 6}, polyline{22, 12, 26, 12}, polyline{22, 18, 26, 18})
	return addBevel(addStrokes(scale, liquidColor, polyline{13, 8, 13, 25}, polyline{15, 8, 15, 25}, newCircle(14, 25, 2), newCircle(14, 25, 3.5)), 1)
}
