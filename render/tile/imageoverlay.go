package tile

import (
	"image"

	"terrace/voxel"
)

// ImageOverlay is an image that is drawn over an area of the map.
type ImageOverlay struct {
	// Image is scaled to Area. Each pixel must be opaque or fully transparent.
	Image *image.RGBA
	Area  voxel.Area
}

// Draw blends the overlay onto img, leaving the terrain faintly visible.
func (o *ImageOverlay) Draw(img *image.RGBA, v Viewport) {
	const opacity = 220 // out of 256
	rect, size := v.pixelRect(o.Area).Intersect(img.Rect), o.Image.Rect.Size()
	if rect.Empty() {
		return
	}
	toPixelIndex := func(block, origin, blockCount, pixelCount int) int {
		return min(max((block-origin)*pixelCount/blockCount, 0), pixelCount-1)
	}
	offsets := make([]int, rect.Dx())
	for i := range offsets {
		offsets[i] = 4 * toPixelIndex(v.blockX(rect.Min.X+i), o.Area.Min.X, o.Area.Width, size.X)
	}
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		src := o.Image.Pix[o.Image.Stride*toPixelIndex(v.blockZ(y), o.Area.Min.Z, o.Area.Depth, size.Y):]
		dst := img.Pix[img.PixOffset(rect.Min.X, y):]
		for i, offset := range offsets {
			if src[offset+3] != 0 {
				blendPixel(dst[4*i:], voxel.RGB{R: src[offset], G: src[offset+1], B: src[offset+2]}, opacity)
			}
		}
	}
}

// RenderStructure renders structure from above at one pixel per block. Empty columns are transparent.
func RenderStructure(structure *voxel.Structure, palette voxel.Palette) *image.RGBA {
	s := &sampler{blocks: voxel.CanonicalCatalogue(), palette: palette}
	g := newSampleGrid(structure.Width, structure.Depth)
	var column voxel.Column
	for x := range structure.Width {
		for z := range structure.Depth {
			copy(column[:], structure.Column(x, z))
			if column.TopY() >= 0 {
				sample := &g.row(z)[x+1]
				*sample = s.sampleColumn(&column, voxel.NewClimate(15, 11))
				sample.Source = Saved
			}
		}
	}
	return g.renderTerrain(0)
}
