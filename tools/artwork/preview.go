package artwork

import (
	"image"
	"image/color"

	"terrace/voxel"
)

// renderPreview returns the painted grid with one pixel for each voxel: a floor from above, and anything else from the
// south, darker where it is further away.
func (p *painter) renderPreview() *image.NRGBA {
	const maxShade = 0.45
	isFloor, rowCount := p.Height == 1, p.Height
	if isFloor {
		rowCount = p.Depth
	}
	img := image.NewNRGBA(image.Rect(0, 0, p.Width, rowCount))
	for x := range p.Width {
		for row := range rowCount {
			y, z := p.Height-1-row, p.Depth-1
			if isFloor {
				y, z = 0, row
			}
			distance := 0
			for !isFloor && distance < z && p.paints[p.GetIndex(x, y, z-distance)] == 0 {
				distance++
			}
			if paint := p.paints[p.GetIndex(x, y, z-distance)]; paint != 0 {
				rgb := p.paintColors[paint-1].Lerp(voxel.RGB{}, maxShade*float32(distance)/float32(p.Depth))
				img.SetNRGBA(x, row, color.NRGBA{R: rgb.R, G: rgb.G, B: rgb.B, A: 255})
			}
		}
	}
	return img
}
