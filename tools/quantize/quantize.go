// Package quantize matches colors to a palette, and fits a palette to colors. Distances are those of the Oklab space,
// which follow perception.
package quantize

import (
	"math"

	"github.com/lucasb-eyer/go-colorful"

	"terrace/voxel"
)

// Point is a color in the Oklab space: lightness from 0 to 1, and two axes of hue.
type Point [3]float32

// linearChannels maps an sRGB channel to its linear intensity.
var linearChannels = func() (table [256]float64) {
	for i := range table {
		table[i], _, _ = colorful.Color{R: float64(i) / 255}.LinearRgb()
	}
	return table
}()

// NewPoint converts color.
func NewPoint(color voxel.RGB) Point {
	lightness, a, b := colorful.XyzToOkLab(colorful.LinearRgbToXyz(linearChannels[color.R], linearChannels[color.G], linearChannels[color.B]))
	return Point{float32(lightness), float32(a), float32(b)}
}

// RGB returns the nearest color that a screen can show.
func (p Point) RGB() voxel.RGB {
	red, green, blue := colorful.OkLab(float64(p[0]), float64(p[1]), float64(p[2])).Clamped().RGB255()
	return voxel.RGB{R: red, G: green, B: blue}
}

// AddScaled returns p + scale*other.
func (p Point) AddScaled(other Point, scale float32) Point {
	return Point{p[0] + scale*other[0], p[1] + scale*other[1], p[2] + scale*other[2]}
}

func (p Point) getSquaredDistance(other Point) float32 {
	d := p.AddScaled(other, -1)
	return d[0]*d[0] + d[1]*d[1] + d[2]*d[2]
}

// GetDistance returns the perceptual difference from other. About 0.02 is just noticeable.
func (p Point) GetDistance(other Point) float32 {
	return float32(math.Sqrt(float64(p.getSquaredDistance(other))))
}

// Palette is a list of available colors.
type Palette []Point

// FindNearest returns the index of the entry that looks most like point. p must not be empty.
func (p Palette) FindNearest(point Point) (nearestIndex int) {
	minDistance := float32(math.MaxFloat32)
	for i, entry := range p {
		if distance := point.getSquaredDistance(entry); distance < minDistance {
			nearestIndex, minDistance = i, distance
		}
	}
	return nearestIndex
}

// Dither calls setIndex with an entry of p for each pixel of an image, and passes the error on to its neighbors, by the
// weights of Floyd and Steinberg. getPixel returns false for a transparent pixel, which is skipped.
func (p Palette) Dither(width, height int, getPixel func(x, y int) (Point, bool), setIndex func(x, y, index int)) {
	const retainedFraction = 0.85 // the error of a color that p cannot mix would otherwise grow without limit
	rowErrors, nextRowErrors := make([]Point, width+2), make([]Point, width+2)
	for y := range height {
		for x := range width {
			point, isOpaque := getPixel(x, y)
			if !isOpaque {
				continue
			}
			point = point.AddScaled(rowErrors[x+1], retainedFraction)
			index := p.FindNearest(point)
			setIndex(x, y, index)
			difference := point.AddScaled(p[index], -1)
			rowErrors[x+2] = rowErrors[x+2].AddScaled(difference, 7.0/16)
			for i, weight := range [...]float32{3.0 / 16, 5.0 / 16, 1.0 / 16} {
				nextRowErrors[x+i] = nextRowErrors[x+i].AddScaled(difference, weight)
			}
		}
		rowErrors, nextRowErrors = nextRowErrors, rowErrors
		clear(nextRowErrors)
	}
}
