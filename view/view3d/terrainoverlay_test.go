package view3d

import (
	"image/color"
	"testing"

	"terrace/render/tile"
	"terrace/view"
	"terrace/voxel"
)

var overlayArea = voxel.Area{Min: voxel.ColumnPos{X: -16, Z: 32}, Width: 32, Depth: 32}

func newHighlights(x, z int) []view.Highlight {
	region := tile.Rectangle{Min: voxel.ColumnPos{X: x, Z: z}, Width: 2, Depth: 2}
	return []view.Highlight{{Region: region, Color: voxel.RGB{R: 200}, Opacity: 0.5}}
}

func TestOverlayCacheDrawsGridAndHighlights(t *testing.T) {
	img := new(overlayCache).getTexture(overlayInputs{area: overlayArea, showGrid: true, highlights: newHighlights(-13, 37)}).Image
	for pixel, expected := range map[[2]int]color.NRGBA{
		{3, 5}: {R: 200, A: 127}, {4, 6}: {R: 200, A: 127}, {5, 6}: {}, {16, 9}: {A: 63}, {9, 16}: {A: 63},
	} {
		if actual := img.NRGBAAt(pixel[0], pixel[1]); actual != expected {
			t.Errorf("pixel %v is %v, expected %v", pixel, actual, expected)
		}
	}
}

func TestOverlayCacheReusesTextureUntilInputsChange(t *testing.T) {
	var cache overlayCache
	firstTexture := cache.getTexture(overlayInputs{area: overlayArea, highlights: newHighlights(0, 40)})
	if cache.getTexture(overlayInputs{area: overlayArea, highlights: newHighlights(0, 40)}) != firstTexture {
		t.Error("equal inputs produced a new texture")
	}
	if cache.getTexture(overlayInputs{area: overlayArea, highlights: newHighlights(1, 40)}) == firstTexture {
		t.Error("a moved highlight did not produce a new texture")
	}
	if cache.getTexture(overlayInputs{area: overlayArea, highlights: newHighlights(900, 40)}) != nil {
		t.Error("a highlight outside the area produced a texture")
	}
}
