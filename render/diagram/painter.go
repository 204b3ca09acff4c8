package diagram

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"terrace/render/geom"
	"terrace/voxel"
)

// point is a position in pixels.
type point struct{ x, y float64 }

// painter draws world-space shapes without a depth test.
type painter struct {
	image  *image.RGBA
	camera Camera
}

// getScale returns the number of pixels per block at the cell at pos, or 0 if the cell is outside the image.
func (p painter) getScale(pos voxel.BlockPos) float64 {
	center, scale := p.camera.project(geom.CellCenter(pos))
	size := p.image.Rect.Size()
	if min(center.x, center.y) < -scale || center.x > float64(size.X)+scale || center.y > float64(size.Y)+scale {
		return 0
	}
	return scale
}

// drawLine draws a line with square ends, which is width blocks wide and at least 2 pixels.
func (p painter) drawLine(from, to geom.Vec, width float64, rgb voxel.RGB) {
	a, scale := p.camera.project(from)
	b, endScale := p.camera.project(to)
	if scale == 0 || endScale == 0 {
		return
	}
	dx, dy, radius := 1.0, 0.0, max(width*scale/2, 1)
	if length := math.Hypot(b.x-a.x, b.y-a.y); length > 0 {
		dx, dy = (b.x-a.x)/length, (b.y-a.y)/length
	}
	dx, dy = dx*radius, dy*radius
	p.fillQuad([4]point{{a.x - dx - dy, a.y - dy + dx}, {a.x - dx + dy, a.y - dy - dx}, {b.x + dx + dy, b.y + dy - dx}, {b.x + dx - dy, b.y + dy + dx}}, rgb)
}

// drawDot draws a square that faces the camera, with a dark outline.
func (p painter) drawDot(center geom.Vec, width float64, rgb voxel.RGB) {
	const outlineRatio = 1.5
	p.drawLine(center, center, width*outlineRatio, outlineColor)
	p.drawLine(center, center, width, rgb)
}

// drawRectangle draws the rectangle from center - u - v to center + u + v. Seen edge-on, it is a line.
func (p painter) drawRectangle(center, u, v geom.Vec, rgb voxel.RGB) {
	const edgeWidth = 0.12
	var corners [4]point
	for i, corner := range [...]geom.Vec{center.Sub(u).Sub(v), center.Add(u).Sub(v), center.Add(u).Add(v), center.Sub(u).Add(v)} {
		position, scale := p.camera.project(corner)
		if corners[i] = position; scale == 0 {
			return
		}
	}
	if corners[0] == corners[1] || corners[1] == corners[2] {
		p.drawLine(center.Sub(u).Sub(v), center.Add(u).Add(v), edgeWidth, rgb)
		return
	}
	p.fillQuad(corners, rgb)
}

// fillQuad fills the pixels whose centers are inside the convex corners.
func (p painter) fillQuad(corners [4]point, rgb voxel.RGB) {
	size := p.image.Rect.Size()
	clampToPixel := func(v float64, limit int) int { return int(min(max(v+0.5, 0), float64(limit))) }
	minY := clampToPixel(min(corners[0].y, corners[1].y, corners[2].y, corners[3].y), size.Y)
	endY := clampToPixel(max(corners[0].y, corners[1].y, corners[2].y, corners[3].y), size.Y)
	for y := minY; y < endY; y++ {
		centerY, left, right := float64(y)+0.5, math.Inf(1), math.Inf(-1)
		for i, a := range corners {
			if b := corners[(i+1)%len(corners)]; a.y < centerY != (b.y < centerY) {
				x := a.x + (centerY-a.y)*(b.x-a.x)/(b.y-a.y)
				left, right = min(left, x), max(right, x)
			}
		}
		for x, endX := clampToPixel(left, size.X), clampToPixel(right, size.X); x < endX; x++ {
			*(*[4]uint8)(p.image.Pix[y*p.image.Stride+4*x:]) = [4]uint8{rgb.R, rgb.G, rgb.B, 255}
		}
	}
}

// drawLabel centers white ASCII text on center.
func (p painter) drawLabel(center geom.Vec, text string) {
	const baselineOffset = 4 // in pixels
	position, _ := p.camera.project(center)
	drawer := font.Drawer{Dst: p.image, Src: image.NewUniform(color.White), Face: basicfont.Face7x13}
	drawer.Dot = fixed.P(int(position.x)-drawer.MeasureString(text).Round()/2, int(position.y)+baselineOffset)
	drawer.DrawString(text)
}
