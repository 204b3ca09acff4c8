package view

import (
	"fyne.io/fyne/v2"

	"terrace/render/tile"
	"terrace/tools"
	"terrace/voxel"
)

// Zoom values are in Fyne units per block.
const (
	maxZoom     = 48.0
	defaultZoom = 3.0
	// defaultMinZoom applies unless the world is too wide to fit at that zoom.
	defaultMinZoom = 1.0 / 16
)

// camera converts between widget and world coordinates. North is up.
type camera struct {
	center  tools.Point
	zoom    float64
	minZoom float64
	size    fyne.Size
}

func (c *camera) toWorld(p fyne.Position) tools.Point {
	return tools.Point{
		X: c.center.X + float64(p.X-c.size.Width/2)/c.zoom,
		Z: c.center.Z + float64(p.Y-c.size.Height/2)/c.zoom,
	}
}

func (c *camera) toScreen(p tools.Point) fyne.Position {
	return fyne.NewPos(float32((p.X-c.center.X)*c.zoom)+c.size.Width/2, float32((p.Z-c.center.Z)*c.zoom)+c.size.Height/2)
}

func (c *camera) setCenter(p tools.Point) {
	clamp := func(v float64) float64 { return min(max(v, -voxel.MaxCoordinate), voxel.MaxCoordinate) }
	c.center = tools.Point{X: clamp(p.X), Z: clamp(p.Z)}
}

// pan moves the terrain by (dx, dy) Fyne units on the screen.
func (c *camera) pan(dx, dy float32) {
	c.setCenter(tools.Point{X: c.center.X - float64(dx)/c.zoom, Z: c.center.Z - float64(dy)/c.zoom})
}

func (c *camera) clampZoom(zoom float64) float64 { return min(max(zoom, c.minZoom), maxZoom) }

// zoomAt sets the zoom, keeping the world point at the widget position p fixed.
func (c *camera) zoomAt(p fyne.Position, zoom float64) {
	pointBeforeZoom := c.toWorld(p)
	c.zoom = c.clampZoom(zoom)
	pointAfterZoom := c.toWorld(p)
	c.setCenter(tools.Point{X: c.center.X + pointBeforeZoom.X - pointAfterZoom.X, Z: c.center.Z + pointBeforeZoom.Z - pointAfterZoom.Z})
}

// computeFitZoom returns the zoom at which area fills 85% of the widget.
func (c *camera) computeFitZoom(area voxel.Area) float64 {
	return 0.85 * min(float64(max(c.size.Width, 100))/float64(area.Width), float64(max(c.size.Height, 100))/float64(area.Depth))
}

func (c *camera) fitArea(area voxel.Area) {
	const maxFitZoom = 8
	c.zoom = min(c.computeFitZoom(area), maxFitZoom)
	c.minZoom = min(c.minZoom, c.zoom)
	c.setCenter(tools.Point{X: float64(area.Min.X) + float64(area.Width)/2, Z: float64(area.Min.Z) + float64(area.Depth)/2})
}

// viewport returns the viewport for an image that is pixelWidth device pixels wide.
func (c *camera) viewport(pixelWidth int) tile.Viewport {
	corner := c.toWorld(fyne.Position{})
	return tile.Viewport{Left: corner.X, Top: corner.Z, Scale: c.zoom * float64(pixelWidth) / float64(c.size.Width)}
}

func (c *camera) visibleArea() voxel.Area {
	return voxel.NewArea(c.toWorld(fyne.Position{}).Column(), c.toWorld(fyne.NewPos(c.size.Width, c.size.Height)).Column())
}

// getColumnCenter returns the center of the column at pos.
func getColumnCenter(pos voxel.ColumnPos) tools.Point {
	return tools.Point{X: float64(pos.X) + 0.5, Z: float64(pos.Z) + 0.5}
}
