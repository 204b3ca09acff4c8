package texture

import (
	"image/color"
	"math"

	"terrace/internal/noise"
)

// tileSize is the edge length of a procedural tile, in texels.
const tileSize = 32

// rgba is a non-premultiplied color with channels from 0 to 1. The zero value is transparent.
type rgba struct{ r, g, b, a float64 }

// pattern returns the color of the texel at (x, y), measured from the tile's top left.
type pattern func(x, y int) rgba

func colorFromHex(hex uint32) rgba {
	return rgba{float64(hex>>16) / 255, float64(hex>>8&255) / 255, float64(hex&255) / 255, 1}
}

// tintedGray is the mean color of a tinted tile.
var tintedGray = rgba{tintedMean, tintedMean, tintedMean, 1}

func (c rgba) scale(factor float64) rgba { return rgba{c.r * factor, c.g * factor, c.b * factor, c.a} }

func (c rgba) mix(target rgba, fraction float64) rgba {
	return rgba{c.r + (target.r-c.r)*fraction, c.g + (target.g-c.g)*fraction, c.b + (target.b-c.b)*fraction, c.a + (target.a-c.a)*fraction}
}

func (c rgba) withAlpha(a float64) rgba { return rgba{c.r, c.g, c.b, a} }

func (c rgba) luma() float64 { return 0.3*c.r + 0.59*c.g + 0.11*c.b }

func (c rgba) toNRGBA() color.NRGBA {
	quantize := func(v float64) uint8 { return uint8(min(max(v, 0), 1)*255 + 0.5) }
	return color.NRGBA{R: quantize(c.r), G: quantize(c.g), B: quantize(c.b), A: quantize(c.a)}
}

func colorFromNRGBA(c color.NRGBA) rgba {
	return rgba{float64(c.R) / 255, float64(c.G) / 255, float64(c.B) / 255, float64(c.A) / 255}
}

// whiteNoise returns a value from -1 to 1 that is independent for each (x, y, seed).
func whiteNoise(x, y, seed int) float64 { return 2*noise.White(x, y, seed) - 1 }

// valueNoise returns smooth noise from -1 to 1 that tiles seamlessly. width and height are the lattice spacing,
// and must divide tileSize.
func valueNoise(x, y, width, height, seed int) float64 {
	smoothstep := func(coordinate, size int) float64 {
		t := (float64(coordinate%size) + 0.5) / float64(size)
		return t * t * (3 - 2*t)
	}
	latticeValue := func(dx, dy int) float64 {
		return whiteNoise((x/width+dx)%(tileSize/width), (y/height+dy)%(tileSize/height), seed)
	}
	rowIndex := func(dy int) float64 {
		return latticeValue(0, dy) + (latticeValue(1, dy)-latticeValue(0, dy))*smoothstep(x, width)
	}
	return rowIndex(0) + (rowIndex(1)-rowIndex(0))*smoothstep(y, height)
}

// voronoiSample describes a texel's position in a Voronoi diagram.
type voronoiSample struct {
	// cellValue is a random value from -1 to 1 that is constant within a Voronoi cell.
	cellValue float64
	// edgeDistance is about twice the distance to the cell's edge, and centerDistance is the distance to its seed
	// point, in texels.
	edgeDistance, centerDistance float64
	// highlight ranges from about 1 at the cell's upper left to about -1 at its lower right.
	highlight float64
}

// sampleVoronoi samples a diagram of cellsPerRow × cellsPerRow cells that tiles seamlessly.
func sampleVoronoi(x, y, cellsPerRow, seed int) voronoiSample {
	size := float64(tileSize) / float64(cellsPerRow)
	nearestSample, secondDistance := voronoiSample{centerDistance: tileSize}, float64(tileSize)
	for i := range 9 {
		columnIndex := x*cellsPerRow/tileSize + i%3 - 1
		rowIndex := y*cellsPerRow/tileSize + i/3 - 1
		sampleCellNoise := func(component int) float64 {
			return whiteNoise((columnIndex+cellsPerRow)%cellsPerRow, (rowIndex+cellsPerRow)%cellsPerRow, seed+component)
		}
		dx := float64(x) + 0.5 - (float64(columnIndex)+0.5+0.38*sampleCellNoise(0))*size
		dy := float64(y) + 0.5 - (float64(rowIndex)+0.5+0.38*sampleCellNoise(1))*size
		distance := math.Hypot(dx, dy)
		secondDistance = min(secondDistance, max(distance, nearestSample.centerDistance))
		if distance < nearestSample.centerDistance {
			nearestSample = voronoiSample{cellValue: sampleCellNoise(2), centerDistance: distance, highlight: -(dx + dy) / size}
		}
	}
	nearestSample.edgeDistance = secondDistance - nearestSample.centerDistance
	return nearestSample
}

// distanceToRectEdge returns the number of texels between (x, y) and the nearest edge of a rectangle. It is
// negative outside.
func distanceToRectEdge(x, y, left, top, right, bottom int) int {
	return min(x-left, y-top, right-1-x, bottom-1-y)
}

func distanceToTileEdge(x, y int) int { return distanceToRectEdge(x, y, 0, 0, tileSize, tileSize) }

// distanceToPoint returns the distance from the center of texel (x, y) to (pointX, pointY).
func distanceToPoint(x, y int, pointX, pointY float64) float64 {
	return math.Hypot(float64(x)+0.5-pointX, float64(y)+0.5-pointY)
}
