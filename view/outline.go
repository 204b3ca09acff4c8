package view

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"terrace/tools"
)

// brushOutline marks the brush at the pointer. It is separate from the terrain raster, so that moving it does not
// redraw the map.
type brushOutline struct {
	*fyne.Container
	// shadow is a dark stroke behind the light edge. core marks the radius at which the brush's falloff begins.
	shadow, edge, core *canvas.Rectangle
}

func newBrushOutline() *brushOutline {
	newRing := func(color color.Color, width float32) *canvas.Rectangle {
		return &canvas.Rectangle{StrokeColor: color, StrokeWidth: width}
	}
	o := &brushOutline{
		shadow: newRing(color.NRGBA{A: 150}, 3.5),
		edge:   newRing(color.White, 1.5),
		core:   newRing(color.NRGBA{R: 255, G: 255, B: 255, A: 130}, 1),
	}
	o.Container = container.NewWithoutLayout(o.shadow, o.edge, o.core)
	o.Hide()
	return o
}

func (o *brushOutline) update(brush *tools.Brush, center fyne.Position, zoom float64) {
	if brush == nil {
		if o.Visible() {
			o.Hide()
		}
		return
	}
	outerRadius := max(float32(brush.OutlineRadius()*zoom), 2)
	for ring, radius := range map[*canvas.Rectangle]float32{o.shadow: outerRadius + 1, o.edge: outerRadius, o.core: outerRadius * float32(1-brush.Softness)} {
		cornerRadius := float32(0)
		if brush.Shape == tools.Round {
			cornerRadius = radius
		}
		if ring.CornerRadius != cornerRadius {
			ring.CornerRadius = cornerRadius
			ring.Refresh()
		}
		ring.Resize(fyne.NewSquareSize(2 * radius))
		ring.Move(center.SubtractXY(radius, radius))
	}
	if !o.Visible() {
		o.Show()
		o.Refresh()
	}
}
