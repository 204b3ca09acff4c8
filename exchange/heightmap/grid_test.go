package heightmap

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"testing"
)

func TestFillGapsInterpolatesOnlyEnclosedPixels(t *testing.T) {
	nan := missingValue
	grid := &Grid{6, 3, []float32{
		1, 2, 3, 9, 9, nan,
		4, nan, 6, 9, nan, 9,
		7, 8, 9, 9, 9, 9,
	}}
	if filledCount, borderCount := grid.fillGaps(); filledCount != 1 || borderCount != 2 {
		t.Errorf("fillGaps() = %d, %d; expected 1, 2", filledCount, borderCount)
	}
	if value, _ := grid.At(1, 1); value != 5 {
		t.Errorf("enclosed pixel = %v, expected the mean 5", value)
	}
	if _, isValid := grid.At(4, 1); isValid {
		t.Error("a pixel that is diagonally connected to a missing border pixel was filled")
	}
}

func TestResampleAveragesCheckerboardWithoutAliasing(t *testing.T) {
	grid := newGrid(30, 20)
	for i := range grid.values {
		grid.values[i] = float32((i%30 + i/30) % 2 * 100)
	}
	downsampledGrid := grid.resample(6, 4)
	if minValue, maxValue := downsampledGrid.Range(); downsampledGrid.Width != 6 || downsampledGrid.Depth != 4 || minValue < 49 || maxValue > 51 {
		t.Errorf("size = %dx%d, range = [%v, %v]; expected 6x4 values near 50", downsampledGrid.Width, downsampledGrid.Depth, minValue, maxValue)
	}
}

func TestResampleInterpolatesLinearlyAndKeepsMissingRegions(t *testing.T) {
	upsampledGrid := (&Grid{3, 1, []float32{0, 8, missingValue}}).resample(6, 1)
	if expected := []float32{0, 2, 6, 8}; !slices.Equal(upsampledGrid.values[:4], expected) || !isMissing(upsampledGrid.values[4]) || !isMissing(upsampledGrid.values[5]) {
		t.Errorf("values = %v, expected %v and two missing values", upsampledGrid.values, expected)
	}
}

func TestDefaultScaleLimitsReliefByHeightAndSize(t *testing.T) {
	newRamp := func(minValue, maxValue float32) *Map {
		grid := newGrid(101, 1)
		for x := range grid.values {
			grid.values[x] = minValue + (maxValue-minValue)*float32(x)/100
		}
		return &Map{Grid: grid, Encoding: Meters}
	}
	for name, c := range map[string]struct {
		m        *Map
		side     int
		expected Scale
	}{
		"one block per meter":  {newRamp(0, 40), 1000, Scale{FitSeaLevel, 64, 104}},
		"world height limit":   {newRamp(0, 4000), 1000, Scale{FitSeaLevel, 64, 254 - 14}},
		"a third of the width": {newRamp(0, 4000), 300, Scale{FitSeaLevel, 64, 164}},
		"high plateau":         {newRamp(3000, 3030), 1000, Scale{FitDataRange, 64, 94}},
		"gray":                 {&Map{Encoding: Gray}, 1000, Scale{FitGrayRange, 0, 255}},
	} {
		if actual := c.m.DefaultScale(image.Pt(c.side, c.side), 64, 254); actual != c.expected {
			t.Errorf("%s: scale = %v, expected %v", name, actual, c.expected)
		}
	}
}

func TestReadBrushShapeNormalizesContrastOrUsesAlpha(t *testing.T) {
	newGray := func(value uint8) color.NRGBA { return color.NRGBA{value, value, value, math.MaxUint8} }
	for name, c := range map[string]struct {
		pixels   []color.NRGBA
		expected []uint8 // nil for an error
	}{
		"low contrast": {[]color.NRGBA{newGray(100), newGray(110), newGray(150), {}}, []uint8{0, 51, 255, 0}},
		"silhouette":   {[]color.NRGBA{newGray(0), {}, newGray(0)}, []uint8{255, 0, 255}},
		"uniform":      {[]color.NRGBA{newGray(90), newGray(90)}, nil},
	} {
		img := image.NewNRGBA(image.Rect(0, 0, len(c.pixels), 1))
		for x, pixel := range c.pixels {
			img.SetNRGBA(x, 0, pixel)
		}
		var pngData bytes.Buffer
		if err := png.Encode(&pngData, img); err != nil {
			t.Fatal(err)
		}
		var actual []uint8
		shape, err := ReadBrushShape(writeTempFile(t, "shape.png", pngData.Bytes()))
		if err == nil {
			actual = shape.Pix
		}
		if !slices.Equal(actual, c.expected) {
			t.Errorf("%s: mask = %v, err = %v; expected %v", name, actual, err, c.expected)
		}
	}
}
