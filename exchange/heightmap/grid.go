package heightmap

import (
	"image"
	"image/color"
	"math"
	"slices"
)

var missingValue = float32(math.NaN())

func isMissing(value float32) bool { return math.IsNaN(float64(value)) }

// Grid holds one value per pixel in row-major order, starting at the north-west corner. NaN marks a missing value.
type Grid struct {
	Width, Depth int
	values       []float32
}

func newGrid(width, depth int) *Grid {
	return &Grid{width, depth, slices.Repeat([]float32{missingValue}, width*depth)}
}

// At returns the value at (x, z), and false if it is missing.
func (g *Grid) At(x, z int) (float64, bool) {
	value := g.values[z*g.Width+x]
	return float64(value), !isMissing(value)
}

// Range returns the minimum and maximum value. minValue > maxValue if all values are missing.
func (g *Grid) Range() (minValue, maxValue float64) {
	minValue, maxValue = math.Inf(1), math.Inf(-1)
	for _, value := range g.values {
		if !isMissing(value) {
			minValue, maxValue = min(minValue, float64(value)), max(maxValue, float64(value))
		}
	}
	return minValue, maxValue
}

// resample returns a new grid of width by depth, using a triangle filter that widens when downsampling to prevent
// aliasing.
func (g *Grid) resample(width, depth int) *Grid {
	return g.resampleRowsAndTranspose(width).resampleRowsAndTranspose(depth)
}

// resampleRowsAndTranspose resamples each row to length values and returns the transpose. An output value is
// missing if more than half of its filter weight is.
func (g *Grid) resampleRowsAndTranspose(length int) *Grid {
	out := newGrid(g.Depth, length)
	step := float64(g.Width) / float64(length)
	filterRadius := max(step, 1)
	for z := range g.Depth {
		row := g.values[z*g.Width:][:g.Width]
		for i := range length {
			center := (float64(i)+0.5)*step - 0.5
			var sum, validWeight, totalWeight float64
			for x := max(int(math.Ceil(center-filterRadius)), 0); x <= min(int(center+filterRadius), g.Width-1); x++ {
				weight := max(1-math.Abs(float64(x)-center)/filterRadius, 0)
				totalWeight += weight
				if !isMissing(row[x]) {
					sum += weight * float64(row[x])
					validWeight += weight
				}
			}
			if validWeight >= totalWeight/2 {
				out.values[i*out.Width+z] = float32(sum / validWeight)
			}
		}
	}
	return out
}

// gridImage adapts a Grid to image.Image, with 0 as black and whiteValue as white. Missing values are transparent.
type gridImage struct {
	*Grid
	whiteValue float64
}

func (g gridImage) ColorModel() color.Model { return color.RGBA64Model }
func (g gridImage) Bounds() image.Rectangle { return image.Rect(0, 0, g.Width, g.Depth) }

func (g gridImage) At(x, y int) color.Color {
	if !image.Pt(x, y).In(g.Bounds()) {
		return color.Transparent
	}
	value, isValid := g.Grid.At(x, y)
	if !isValid {
		return color.Transparent
	}
	return color.Gray16{Y: uint16(math.Round(min(max(value/g.whiteValue, 0), 1) * math.MaxUint16))}
}
