package tile

import (
	"image"
	"image/color"
	"math"

	"terrace/voxel"
)

// RenderRelief renders a height field lit from the north-west. A pixel is transparent where heightAt returns false.
// getColor returns its color before lighting.
func RenderRelief(size image.Point, blocksPerPixel float64, heightAt func(x, y int) (float64, bool), getColor func(x, y int) voxel.RGB) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			height, isKnown := heightAt(x, y)
			if !isKnown {
				continue
			}
			neighborHeight := func(dx, dy int) float64 {
				if otherHeight, isKnown := heightAt(min(max(x+dx, 0), size.X-1), min(max(y+dy, 0), size.Y-1)); isKnown {
					return otherHeight
				}
				return height
			}
			slope := (neighborHeight(1, 0) - neighborHeight(-1, 0) + neighborHeight(0, 1) - neighborHeight(0, -1)) / (2 * blocksPerPixel)
			light := float32(math.Tanh(0.6 * slope))
			c := getColor(x, y)
			c = c.Lerp(voxel.RGB{R: 255, G: 255, B: 245}, max(0.4*light, 0)).Lerp(voxel.RGB{R: 20, G: 22, B: 45}, max(-0.6*light, 0))
			img.SetRGBA(x, y, color.RGBA{c.R, c.G, c.B, 255})
		}
	}
	return img
}
