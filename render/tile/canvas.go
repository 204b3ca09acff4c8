package tile

import (
	"image"
	"maps"

	"terrace/voxel"
)

// Canvas is the target of [Map.Draw]. It remembers the tiles that it shows, so that a redraw with the same viewport
// copies only those that have changed.
type Canvas struct {
	Image *image.RGBA

	viewport   Viewport
	background voxel.RGB
	// shownTiles has the address of the pixels of each tile that Image shows, which identifies their version.
	shownTiles map[tileKey]*byte
}

// NewCanvas returns a blank canvas of the given size, in pixels.
func NewCanvas(size image.Point) *Canvas {
	return &Canvas{Image: image.NewRGBA(image.Rectangle{Max: size}), shownTiles: map[tileKey]*byte{}}
}

// Invalidate makes the next [Map.Draw] redraw everything. Call it after modifying c.Image.
func (c *Canvas) Invalidate() { clear(c.shownTiles) }

// DrawRegion calls [DrawRegion] for the viewport of the last [Map.Draw]. The next one erases the result.
func (c *Canvas) DrawRegion(region Region, tint voxel.RGB, opacity float32) {
	DrawRegion(c.Image, c.viewport, region, tint, opacity)
	rect := getRegionRect(c.viewport, region)
	maps.DeleteFunc(c.shownTiles, func(k tileKey, _ *byte) bool { return c.viewport.pixelRect(k.area()).Overlaps(rect) })
}

func (c *Canvas) setView(viewport Viewport, background voxel.RGB) {
	if viewport != c.viewport || background != c.background {
		c.viewport, c.background = viewport, background
		c.Invalidate()
	}
}

// updateTile records that c will show t, and reports whether that needs drawing.
func (c *Canvas) updateTile(t *tile) bool {
	if !t.isComplete { // it is combined with other tiles
		delete(c.shownTiles, t.tileKey)
		return true
	}
	isShown := c.shownTiles[t.tileKey] == &t.pixels[0]
	c.shownTiles[t.tileKey] = &t.pixels[0]
	return !isShown
}
