package voxelize

import (
	"context"
	"image"

	"golang.org/x/image/draw"

	"terrace/voxel"
)

// Picture is a [Source] whose grid is one voxel thick: a wall that faces south, or a floor whose top edge is north.
type Picture struct {
	Image   image.Image
	IsFloor bool
	// IsOpaque makes transparent pixels white. Otherwise those that are less than half opaque are empty.
	IsOpaque bool
}

// GetNaturalSize returns the width of the image.
func (p Picture) GetNaturalSize() int { return p.Image.Bounds().Dx() }

// Voxelize implements [Source].
func (p Picture) Voxelize(ctx context.Context, width int, _ bool) (*Grid, error) {
	bounds := p.Image.Bounds()
	rowCount := max((width*bounds.Dy()+bounds.Dx()/2)/bounds.Dx(), 1)
	height, depth := rowCount, 1
	if p.IsFloor {
		height, depth = 1, rowCount
	}
	grid, err := NewGrid(width, height, depth)
	if err != nil {
		return nil, err
	}
	scaled, scaler := image.NewRGBA(image.Rect(0, 0, width, rowCount)), draw.Scaler(draw.CatmullRom)
	if width >= bounds.Dx() {
		scaler = draw.NearestNeighbor // pixel art stays crisp
	}
	scaler.Scale(scaled, scaled.Rect, p.Image, bounds, draw.Src, nil)
	for x := range width {
		for row := range rowCount {
			index := grid.GetIndex(x, rowCount-1-row, 0)
			if p.IsFloor {
				index = grid.GetIndex(x, 0, row)
			}
			switch c := scaled.RGBAAt(x, row); {
			case p.IsOpaque:
				grid.Colors[index] = NewColor(voxel.RGB{R: c.R + 255 - c.A, G: c.G + 255 - c.A, B: c.B + 255 - c.A})
			case c.A >= 128:
				divideByAlpha := func(channel uint8) uint8 { return uint8(int(channel) * 255 / int(c.A)) }
				grid.Colors[index] = NewColor(voxel.RGB{R: divideByAlpha(c.R), G: divideByAlpha(c.G), B: divideByAlpha(c.B)})
			}
		}
	}
	return grid, ctx.Err()
}
