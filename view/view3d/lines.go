package view3d

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"terrace/render/geom"
	"terrace/voxel"
)

// lineLayer draws world-space line segments over the image, each with a dark outline so that it is visible on any
// terrain. It reuses its canvas objects.
type lineLayer struct {
	shadows, strokes *fyne.Container
	projection       *geom.Projection
	usedCount        int
}

func newLineLayer() *lineLayer {
	return &lineLayer{shadows: container.NewWithoutLayout(), strokes: container.NewWithoutLayout()}
}

func (l *lineLayer) beginFrame(projection *geom.Projection) {
	l.projection, l.usedCount = projection, 0
}

func (l *lineLayer) addSegment(from, to geom.Vec, strokeColor voxel.RGB, thickness float32) {
	a, b, isVisible := l.projection.ClipSegment(l.projection.ToCameraSpace(from), l.projection.ToCameraSpace(to))
	if !isVisible {
		return
	}
	if l.usedCount == len(l.strokes.Objects) {
		l.shadows.Objects = append(l.shadows.Objects, new(canvas.Line))
		l.strokes.Objects = append(l.strokes.Objects, new(canvas.Line))
	}
	toScreen := func(cameraPoint geom.Vec) fyne.Position {
		x, y := l.projection.Project(cameraPoint)
		return fyne.NewPos(float32(x), float32(y))
	}
	line := canvas.Line{
		Position1:   toScreen(a),
		Position2:   toScreen(b),
		StrokeColor: color.NRGBA{R: strokeColor.R, G: strokeColor.G, B: strokeColor.B, A: 255},
		StrokeWidth: thickness,
	}
	*l.strokes.Objects[l.usedCount].(*canvas.Line) = line
	line.StrokeColor, line.StrokeWidth = color.NRGBA{A: 110}, thickness+2
	*l.shadows.Objects[l.usedCount].(*canvas.Line) = line
	l.usedCount++
}

// forEachEdge calls visit for the twelve edges of box. isFront is set if the edge borders a side that faces the
// eye.
func (l *lineLayer) forEachEdge(box geom.Box, visit func(from, to geom.Vec, isFront bool)) {
	for cornerIndex := range 8 {
		for axis := range box.Min {
			if cornerIndex>>axis&1 != 0 {
				continue
			}
			isFront := false
			for _, sideAxis := range [...]int{(axis + 1) % 3, (axis + 2) % 3} {
				isMax := cornerIndex>>sideAxis&1 != 0
				isFront = isFront || isMax && l.projection.Eye[sideAxis] > box.Max[sideAxis] || !isMax && l.projection.Eye[sideAxis] < box.Min[sideAxis]
			}
			visit(box.Corner(cornerIndex), box.Corner(cornerIndex|1<<axis), isFront)
		}
	}
}

// addWireframeBox adds all edges of box, the back edges at half of thickness.
func (l *lineLayer) addWireframeBox(box geom.Box, color voxel.RGB, thickness float32) {
	l.forEachEdge(box, func(from, to geom.Vec, isFront bool) {
		if isFront {
			l.addSegment(from, to, color, thickness)
		} else {
			l.addSegment(from, to, color, thickness/2)
		}
	})
}

// addFrontEdges adds only the edges of the sides of box that face the eye.
func (l *lineLayer) addFrontEdges(box geom.Box, color voxel.RGB, thickness float32) {
	l.forEachEdge(box, func(from, to geom.Vec, isFront bool) {
		if isFront {
			l.addSegment(from, to, color, thickness)
		}
	})
}

func (l *lineLayer) hideUnused() {
	for i := l.usedCount; i < len(l.strokes.Objects); i++ {
		l.strokes.Objects[i].(*canvas.Line).Hidden = true
		l.shadows.Objects[i].(*canvas.Line).Hidden = true
	}
}
