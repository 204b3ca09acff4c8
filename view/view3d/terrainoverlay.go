package view3d

import (
	"image"
	"image/color"
	"reflect"
	"slices"
	"sync/atomic"

	"terrace/render"
	"terrace/render/scene"
	"terrace/render/tile"
	"terrace/view"
	"terrace/voxel"
	"terrace/world"
)

// overlayCache builds the texture that shows the map layer, the grid and the highlights on the terrain, and reuses
// it until its inputs change.
type overlayCache struct {
	world *world.World
	// onChange and onError are called by the workers of tiles.
	onChange func()
	onError  func(error)

	// tiles is nil until a layer is first shown. The map widget's tiles cannot be shared, because they follow a
	// different viewport.
	tiles   atomic.Pointer[tile.Map]
	isStale atomic.Bool
	inputs  overlayInputs
	texture *render.OverlayTexture
}

type overlayInputs struct {
	area       voxel.Area
	style      tile.Style
	showGrid   bool
	highlights []view.Highlight
}

// getTexture returns the texture for inputs, or nil if it would be empty. It returns the same pointer while the
// contents are unchanged.
func (c *overlayCache) getTexture(inputs overlayInputs) *render.OverlayTexture {
	area := inputs.area
	inputs.style.MarkSaved = false
	inputs.highlights = slices.DeleteFunc(slices.Clone(inputs.highlights), func(h view.Highlight) bool {
		return h.Region.Bounds().Intersect(area).Empty()
	})
	if inputs.style.Layer == tile.Terrain && !inputs.showGrid && len(inputs.highlights) == 0 {
		c.inputs, c.texture = overlayInputs{}, nil
		return nil
	}
	if !c.isStale.Swap(false) && reflect.DeepEqual(inputs, c.inputs) {
		return c.texture
	}
	layerCanvas := tile.NewCanvas(image.Pt(area.Width, area.Depth))
	if inputs.style.Layer != tile.Terrain {
		viewport := tile.Viewport{Left: float64(area.Min.X), Top: float64(area.Min.Z), Scale: 1}
		c.ensureTiles().Draw(layerCanvas, viewport, inputs.style, voxel.RGB{R: 128, G: 128, B: 128})
	}
	c.inputs, c.texture = inputs, scene.NewLayerOverlay(layerCanvas.Image, area)
	if inputs.showGrid {
		drawGrid(c.texture.Image)
	}
	for _, highlight := range inputs.highlights {
		drawHighlight(c.texture, area, highlight)
	}
	return c.texture
}

func (c *overlayCache) ensureTiles() *tile.Map {
	if c.tiles.Load() == nil {
		c.tiles.Store(tile.NewMap(c.world, func() {
			c.isStale.Store(true)
			c.onChange()
		}, c.onError))
	}
	return c.tiles.Load()
}

// compositePixel composites c, with an opacity from 0 to 1, over the pixel (x, y) of img.
func compositePixel(img *image.NRGBA, x, y int, c voxel.RGB, opacity float32) {
	background := img.NRGBAAt(x, y)
	alpha := opacity + float32(background.A)/255*(1-opacity)
	if alpha > 0 {
		c = voxel.RGB{R: background.R, G: background.G, B: background.B}.Lerp(c, opacity/alpha)
		img.SetNRGBA(x, y, color.NRGBA{R: c.R, G: c.G, B: c.B, A: uint8(255 * alpha)})
	}
}

// drawGrid darkens the first row and column of each chunk. img must be square, and start at a chunk's corner.
func drawGrid(img *image.NRGBA) {
	const opacity = 0.25
	for lineOffset := 0; lineOffset < img.Rect.Dx(); lineOffset += voxel.ChunkSide {
		for i := range img.Rect.Dy() {
			compositePixel(img, lineOffset, i, voxel.RGB{}, opacity)
			compositePixel(img, i, lineOffset, voxel.RGB{}, opacity)
		}
	}
}

func drawHighlight(overlay *render.OverlayTexture, area voxel.Area, highlight view.Highlight) {
	const minOpacity = 0.3 // a highlight has no outline in 3D, so it must not be fully transparent
	bounds := highlight.Region.Bounds().Intersect(area)
	xs, inside := make([]int, bounds.Width), make([]bool, bounds.Width)
	for i := range xs {
		xs[i] = bounds.Min.X + i
	}
	for z := bounds.Min.Z; z <= bounds.Max().Z; z++ {
		highlight.Region.Row(z, xs, inside)
		for i, x := range xs {
			if inside[i] {
				compositePixel(overlay.Image, x-overlay.Min.X, z-overlay.Min.Z, highlight.Color, max(highlight.Opacity, minOpacity))
			}
		}
	}
}
