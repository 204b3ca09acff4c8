package texture

import (
	"image"
	"strings"
	"testing"

	"terrace/voxel"
)

// findInkBounds returns the bounds of the visible texels of atlas that have the given color.
func findInkBounds(atlas *Atlas, color voxel.RGB) (bounds image.Rectangle) {
	img := atlas.Levels[0]
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			if c := img.NRGBAAt(x, y); c.A > 0 && (voxel.RGB{R: c.R, G: c.G, B: c.B}) == color {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func TestTextAtlasStacksColoredLinesAndSkipsBlankOnes(t *testing.T) {
	red, blue := voxel.RGB{R: 255}, voxel.RGB{B: 255}
	atlas := NewTextAtlas([]TextLine{{"Дом", red}, {" ", red}, {"", red}, {"家", blue}}, 128)
	firstLine, secondLine := findInkBounds(atlas, red), findInkBounds(atlas, blue)
	if !firstLine.In(image.Rect(0, 0, 128, 40)) || !secondLine.In(image.Rect(40, 40, 88, 80)) || min(firstLine.Dy(), secondLine.Dy()) < 20 {
		t.Errorf("the lines have the bounds %v and %v, expected each to fill half of 128 × 80", firstLine, secondLine)
	}
}

func TestTextAtlasShrinksLongLineToFit(t *testing.T) {
	atlas := NewTextAtlas([]TextLine{{Text: strings.Repeat(" ", 20) + strings.Repeat("W", 20)}}, 256)
	if bounds := findInkBounds(atlas, voxel.RGB{}); bounds.Max.X < 220 || bounds.Dy() > 16 {
		t.Errorf("bounds = %v, expected small text that ends near the right edge", bounds)
	}
}
