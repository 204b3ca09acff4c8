package view

import (
	"image"

	"fyne.io/fyne/v2/canvas"

	"terrace/render/diagram"
)

// DiagramLayer shows the diagram of a circuit over a view. Without one it is hidden, and costs nothing.
type DiagramLayer struct {
	Raster *canvas.Raster

	diagram *diagram.Diagram
	image   *image.RGBA
}

// NewDiagramLayer returns an empty layer. getCamera returns the view's camera for an image of a size in pixels.
func NewDiagramLayer(getCamera func(size image.Point) diagram.Camera) *DiagramLayer {
	l := &DiagramLayer{image: new(image.RGBA)}
	l.Raster = canvas.NewRaster(func(width, height int) image.Image {
		size := image.Pt(max(width, 1), max(height, 1))
		if l.image.Rect.Size() != size {
			l.image = image.NewRGBA(image.Rectangle{Max: size})
		}
		clear(l.image.Pix)
		if l.diagram != nil {
			l.diagram.Draw(l.image, getCamera(size))
		}
		return l.image
	})
	l.Raster.ScaleMode, l.Raster.Hidden = canvas.ImageScalePixels, true
	return l
}

// SetDiagram redraws the layer with d, which may be nil.
func (l *DiagramLayer) SetDiagram(d *diagram.Diagram) {
	if d != nil || l.diagram != nil {
		l.diagram, l.Raster.Hidden = d, d == nil
		l.Raster.Refresh()
	}
}
