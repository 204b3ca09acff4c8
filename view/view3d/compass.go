package view3d

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"terrace/render/geom"
	"terrace/view/pointer"
)

const compassRadius = 27

// compass indicates north. Its top is the camera's heading. A click on it turns the camera north.
type compass struct {
	*fyne.Container
	dial       *canvas.Circle
	needle     *canvas.Line
	northLabel *canvas.Text
	// getNorthLabel is called for each frame, because the language can change.
	getNorthLabel func() string
}

func newCompass(getNorthLabel func() string) *compass {
	dial := &canvas.Circle{FillColor: color.NRGBA{A: 130}, StrokeColor: color.NRGBA{R: 255, G: 255, B: 255, A: 170}, StrokeWidth: 1}
	dial.Resize(fyne.NewSquareSize(2 * compassRadius))
	c := &compass{
		getNorthLabel: getNorthLabel,
		dial:          dial,
		needle:        &canvas.Line{StrokeColor: color.NRGBA{R: 255, G: 110, B: 95, A: 255}, StrokeWidth: 3},
		northLabel:    &canvas.Text{Color: color.White, TextSize: 12, TextStyle: fyne.TextStyle{Bold: true}},
	}
	c.Container = container.NewWithoutLayout(dial, c.needle, c.northLabel)
	return c
}

func (c *compass) contains(position fyne.Position) bool {
	return pointer.Distance(position, c.dial.Position().AddXY(compassRadius, compassRadius)) <= compassRadius
}

func (c *compass) update(projection *geom.Projection) {
	const buttonsHeight = 238 // the compass is placed above the buttons in the bottom right corner
	center := fyne.NewPos(float32(projection.Width)-8-compassRadius, float32(projection.Height)-buttonsHeight-compassRadius)
	c.dial.Move(center.SubtractXY(compassRadius, compassRadius))
	offsetNorth := func(length float32) fyne.Position {
		return center.AddXY(-length*float32(projection.Right[geom.Z]), -length*float32(projection.Right[geom.X]))
	}
	c.needle.Position1, c.needle.Position2 = offsetNorth(-0.55*compassRadius), offsetNorth(0.3*compassRadius)
	c.northLabel.Text = string([]rune(c.getNorthLabel())[:1])
	size := c.northLabel.MinSize()
	c.northLabel.Move(offsetNorth(0.62*compassRadius).SubtractXY(size.Width/2, size.Height/2))
}
