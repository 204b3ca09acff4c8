package exporter

import (
	"image"
	"image/color"

	"terrace/voxel"
)

// Icon is a view from above that a [Job] fills in. Workers write distinct pixels, so it needs no lock.
type Icon struct {
	*image.RGBA
	area    voxel.Area
	palette voxel.Palette
}

// NewIcon returns an icon of width by height pixels that shows as much of the middle of area as fills it.
func NewIcon(width, height int, area voxel.Area, palette voxel.Palette) *Icon {
	visibleArea := voxel.Area{Width: max(min(area.Width, area.Depth*width/height), 1), Depth: max(min(area.Depth, area.Width*height/width), 1)}
	visibleArea.Min = area.Min.Add((area.Width-visibleArea.Width)/2, (area.Depth-visibleArea.Depth)/2)
	icon := &Icon{image.NewRGBA(image.Rect(0, 0, width, height)), visibleArea, palette}
	for i := 0; i < len(icon.Pix); i += 4 {
		copy(icon.Pix[i:], []byte{0x8F, 0xB8, 0xE8, 0xFF}) // sky blue
	}
	return icon
}

// drawChunk sets the pixels whose column is in chunk.
func (icon *Icon) drawChunk(catalog *voxel.Catalogue, chunk *sourceChunk) {
	area, size := icon.area, icon.Rect.Size()
	overlap := area.Intersect(chunk.pos.Area())
	if overlap.Empty() {
		return
	}
	// findFirstPixel returns the first of pixelCount pixels whose column offset is at least offset.
	findFirstPixel := func(offset, columnCount, pixelCount int) int {
		return (offset*pixelCount + columnCount - 1) / columnCount
	}
	offsetX, offsetZ := overlap.Min.X-area.Min.X, overlap.Min.Z-area.Min.Z
	for y := findFirstPixel(offsetZ, area.Depth, size.Y); y < findFirstPixel(offsetZ+overlap.Depth, area.Depth, size.Y); y++ {
		for x := findFirstPixel(offsetX, area.Width, size.X); x < findFirstPixel(offsetX+overlap.Width, area.Width, size.X); x++ {
			index := area.Min.Add(x*area.Width/size.X, y*area.Depth/size.Y).Index()
			if topY := chunk.columns[index].TopY(); topY >= 0 {
				c := catalog.MapColor(chunk.columns[index].Cell(topY), chunk.climates[index], topY, &icon.palette)
				icon.SetRGBA(x, y, color.RGBA{c.R, c.G, c.B, 0xFF})
			}
		}
	}
}
