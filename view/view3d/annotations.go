package view3d

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/tools"
	"terrace/view/marker"
	"terrace/voxel"
	"terrace/workspace"
)

// Box is a box that is drawn as a wireframe in Color.
type Box struct {
	geom.Box
	Color voxel.RGB
}

// Marker is a captioned icon at a world-space position. Where markers overlap, the earlier one takes precedence.
type Marker struct {
	Position geom.Vec
	Icon     fyne.Resource
	Caption  string
	// The marker is hidden up to MinDistance and, if it is not 0, from MaxDistance. Both are in blocks.
	MinDistance, MaxDistance float64
}

// IsVisibleFrom reports whether the marker is within its range of distances from eye.
func (m Marker) IsVisibleFrom(eye geom.Vec) bool {
	const minDistance = 2 // blocks; hides a player's marker when the camera is at that player's position
	distance := m.Position.Sub(eye).Length()
	return distance > max(m.MinDistance, minDistance) && (m.MaxDistance == 0 || distance < m.MaxDistance)
}

// getCaption returns the caption, or "" for a distant marker with a MaxDistance, of which there can be many.
func (m Marker) getCaption(eye geom.Vec) string {
	const maxCaptionDistance = 40 // in blocks
	if m.MaxDistance > maxCaptionDistance && m.Position.Sub(eye).Length() > maxCaptionDistance {
		return ""
	}
	return m.Caption
}

// annotations holds the lines, handles, markers and compass. They are canvas objects over the rendered image, so
// moving them does not render a frame.
type annotations struct {
	lines   *lineLayer
	handles *fyne.Container
	markers *marker.Layer
	// displayedMarkers is indexed by the IDs in markers.
	displayedMarkers []Marker
	compass          *compass
}

// handleSize is the diameter of a handle, in Fyne units.
const handleSize = 15

// axisColors are the colors of the handles for the x, y and z axes.
var axisColors = [...]color.NRGBA{{R: 235, G: 80, B: 70, A: 255}, {R: 90, G: 205, B: 90, A: 255}, {R: 70, G: 140, B: 255, A: 255}}

var (
	outlineColor = voxel.RGB{R: 255, G: 255, B: 255}
	targetColor  = voxel.RGB{R: 255, G: 200, B: 40}
)

func newAnnotations(getNorthLabel func() string) *annotations {
	return &annotations{lines: newLineLayer(), handles: container.NewWithoutLayout(), markers: marker.NewLayer(), compass: newCompass(getNorthLabel)}
}

// objects returns the canvas objects from back to front.
func (a *annotations) objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{a.lines.shadows, a.lines.strokes, a.markers.Container, a.handles, a.compass.Container}
}

// update lays out the annotations of s over frame. If hoveredHit is not nil, it also outlines the brush or the
// block at that hit. viewRadius is in blocks.
func (a *annotations) update(frame *frameInputs, s *Scene, hoveredHit *PickResult, viewRadius float64) {
	projection := &frame.projection
	a.lines.beginFrame(projection)
	for _, box := range s.Boxes {
		a.lines.addWireframeBox(box.Box, box.Color, 2)
	}
	var target *voxel.BlockPos
	if s.GetHoveredTarget != nil {
		target = s.GetHoveredTarget()
	}
	switch {
	case hoveredHit == nil:
	case target != nil:
		a.outlineCell(*target, targetColor, 3)
	case s.Brush != nil && hoveredHit.HasSurface:
		center := tools.Point{X: float64(hoveredHit.SurfaceColumn.X) + 0.5, Z: float64(hoveredHit.SurfaceColumn.Z) + 0.5}
		radius := s.Brush.OutlineRadius()
		outline := brushOutline{frame.terrain, center, s.Brush.Shape, viewRadius}
		outline.addRing(a.lines, radius, 2)
		if coreRadius := radius * (1 - s.Brush.Softness); coreRadius < radius {
			outline.addRing(a.lines, coreRadius, 1)
		}
	case s.Brush == nil && s.OutlineBlock && hoveredHit.Found:
		a.outlineCell(hoveredHit.Pos, outlineColor, 1.5)
	}
	a.lines.hideUnused()
	a.layoutHandles(projection, s.Handles)
	a.layoutMarkers(projection, s.Markers)
	a.compass.update(projection)
	canvas.Refresh(a.handles)
}

func (a *annotations) outlineCell(pos voxel.BlockPos, lineColor voxel.RGB, thickness float32) {
	corner := geom.CellOrigin(pos)
	a.lines.addFrontEdges(geom.Box{Min: corner, Max: corner.Add(geom.Vec{1, 1, 1})}, lineColor, thickness)
}

func (a *annotations) layoutHandles(projection *geom.Projection, handles []workspace.Handle) {
	for len(a.handles.Objects) < len(handles) {
		circle := &canvas.Circle{StrokeColor: color.White, StrokeWidth: 2}
		circle.Resize(fyne.NewSquareSize(handleSize))
		a.handles.Objects = append(a.handles.Objects, circle)
	}
	for i, object := range a.handles.Objects {
		circle := object.(*canvas.Circle)
		circle.Hidden = true
		if i >= len(handles) {
			continue
		}
		center, isVisible := projectPoint(projection, handles[i].Position)
		circle.Hidden, circle.FillColor = !isVisible, axisColors[handles[i].Axis]
		circle.Move(center.SubtractXY(handleSize/2.0, handleSize/2.0))
	}
}

func (a *annotations) layoutMarkers(projection *geom.Projection, markers []Marker) {
	viewSize := fyne.NewSize(float32(projection.Width), float32(projection.Height))
	a.displayedMarkers = markers
	a.markers.SetMarkers(viewSize, func(yield func(marker.Placement) bool) {
		for i, m := range markers {
			position, isVisible := projectPoint(projection, m.Position)
			if isVisible && m.IsVisibleFrom(projection.Eye) && !yield(marker.Placement{Position: position, Icon: m.Icon, Caption: m.getCaption(projection.Eye), ID: i}) {
				return
			}
		}
	})
}

// brushOutline draws a circle or a square that follows the surface of terrain.
type brushOutline struct {
	terrain    *scene.Snapshot
	center     tools.Point
	shape      tools.Shape
	viewRadius float64 // in blocks
}

// addRing adds the outline at radius blocks to lines. It omits the segments over unknown terrain or in the fog.
func (o brushOutline) addRing(lines *lineLayer, radius float64, thickness float32) {
	const segmentCount = 64      // a multiple of 8, so that the corners of a square are vertices
	const visibleFraction = 0.85 // fraction of viewRadius beyond which fog hides the terrain under the outline
	var previousPoint geom.Vec
	var isPreviousVisible bool
	for i := range segmentCount + 1 {
		z, x := math.Sincos(2 * math.Pi * float64(i) / segmentCount)
		if o.shape == tools.Square {
			maxComponent := max(math.Abs(x), math.Abs(z))
			x, z = x/maxComponent, z/maxComponent
		}
		point := geom.Vec{o.center.X + x*radius, 0, o.center.Z + z*radius}
		height, isKnown := o.terrain.SurfaceHeight(point.Cell().Column())
		point[geom.Y] = float64(height)
		offset := point.Sub(lines.projection.Eye)
		isVisible := isKnown && math.Hypot(offset[geom.X], offset[geom.Z]) < visibleFraction*o.viewRadius
		if isVisible && isPreviousVisible {
			lines.addSegment(previousPoint, point, outlineColor, thickness)
		}
		previousPoint, isPreviousVisible = point, isVisible
	}
}
