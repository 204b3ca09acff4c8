package view

import (
	"image"
	"math"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/render/diagram"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/view/marker"
	"terrace/view/pointer"
	"terrace/voxel"
	"terrace/world"
)

// Highlight is a tinted region of the map.
type Highlight struct {
	Region tile.Region
	Color  voxel.RGB
	// Opacity ranges from 0 to 1.
	Opacity float32
}

// Scene holds the map's style and everything that is drawn over the terrain.
type Scene struct {
	Style      tile.Style
	ShowGrid   bool
	Highlights []Highlight
	Markers    []Marker
	// Preview, if not nil, is an image of the pending paste or plan.
	Preview *tile.ImageOverlay
	// Brush, if not nil, is outlined at the pointer.
	Brush *tools.Brush
	// Diagram may be nil.
	Diagram *diagram.Diagram
}

// Map is the widget that shows a world from above. Close [Map.Tiles] before the world.
type Map struct {
	widget.BaseWidget
	*pointer.Tracker[voxel.ColumnPos]
	// OnPress is called when the left or right button is pressed. If it is nil or returns nil, dragging pans the
	// map.
	OnPress func(Press) Gesture
	// OnHover is called with the column under the pointer, or with nil when the pointer is outside the map.
	OnHover func(*voxel.ColumnPos)
	// OnMoved is called when the visible area may have changed.
	OnMoved func()

	world   *world.World
	tiles   *tile.Map
	camera  camera
	scene   Scene
	raster  *canvas.Raster
	canvas  *tile.Canvas
	outline *brushOutline
	markers *marker.Layer
	diagram *DiagramLayer

	zoomAnimation  *fyne.Animation
	zoomTarget     float64
	isRedrawQueued atomic.Bool
	isPanKeyDown   bool
}

// NewMap returns a map that is updated after each edit of w. It calls onError on the UI thread if the files of w
// become unreadable.
func NewMap(w *world.World, onError func(error)) *Map {
	m := &Map{world: w, camera: camera{zoom: defaultZoom, minZoom: defaultMinZoom}, outline: newBrushOutline(), markers: marker.NewLayer()}
	m.Tracker = pointer.NewTracker(m, pointer.Callbacks[voxel.ColumnPos]{OnPress: m.handlePress, OnHover: m.updateHover, OnCameraDrag: m.dragCamera})
	m.raster = canvas.NewRaster(m.drawRaster)
	m.raster.ScaleMode = canvas.ImageScalePixels
	m.diagram = NewDiagramLayer(func(size image.Point) diagram.Camera { return diagram.MapCamera(m.camera.viewport(size.X)) })
	m.tiles = tile.NewMap(w, m.scheduleRedraw, func(err error) { fyne.Do(func() { onError(err) }) })
	w.OnChange(m.tiles.Invalidate)
	m.ExtendBaseWidget(m)
	return m
}

// Tiles returns the tile cache that the map draws from.
func (m *Map) Tiles() *tile.Map { return m.tiles }

// scheduleRedraw coalesces the workers' notifications, so that at most one redraw is queued on the UI thread.
func (m *Map) scheduleRedraw() {
	if m.isRedrawQueued.CompareAndSwap(false, true) {
		fyne.Do(func() {
			m.isRedrawQueued.Store(false)
			m.raster.Refresh()
		})
	}
}

func (m *Map) drawRaster(width, height int) image.Image {
	if size := image.Pt(max(width, 1), max(height, 1)); m.canvas == nil || m.canvas.Image.Rect.Size() != size {
		m.canvas = tile.NewCanvas(size)
	}
	frame := m.canvas.Image
	if m.camera.size.Width < 1 || width < 1 {
		return frame
	}
	viewport := m.camera.viewport(width)
	r, g, b, _ := m.Theme().Color(theme.ColorNameInputBackground, fyne.CurrentApp().Settings().ThemeVariant()).RGBA()
	m.tiles.Draw(m.canvas, viewport, m.scene.Style, voxel.RGB{R: uint8(r >> 8), G: uint8(g >> 8), B: uint8(b >> 8)})
	if m.scene.ShowGrid || m.scene.Preview != nil {
		m.canvas.Invalidate()
	}
	if m.scene.ShowGrid {
		tile.DrawGrid(frame, viewport)
	}
	if m.scene.Preview != nil {
		m.scene.Preview.Draw(frame, viewport)
	}
	for _, h := range m.scene.Highlights {
		m.canvas.DrawRegion(h.Region, h.Color, h.Opacity)
	}
	return frame
}

// SetScene replaces the scene and redraws.
func (m *Map) SetScene(scene Scene) {
	m.scene = scene
	m.updateView()
}

// updateView refreshes everything that depends on the camera or the scene.
func (m *Map) updateView() {
	m.raster.Refresh()
	m.diagram.SetDiagram(m.scene.Diagram)
	m.layoutMarkers()
	m.updateHover()
	if m.OnMoved != nil {
		m.OnMoved()
	}
}

// Area returns the visible columns.
func (m *Map) Area() voxel.Area { return m.camera.visibleArea() }

// Center returns the column at the center of the view.
func (m *Map) Center() voxel.ColumnPos { return m.camera.center.Column() }

// ProjectColumn returns the center of the column at pos in the widget's coordinates.
func (m *Map) ProjectColumn(pos voxel.ColumnPos) fyne.Position {
	return m.camera.toScreen(getColumnCenter(pos))
}

// GoTo centers the view on pos, and raises the zoom to at least defaultZoom.
func (m *Map) GoTo(pos voxel.ColumnPos) {
	m.stopZoomAnimation()
	m.camera.setCenter(getColumnCenter(pos))
	m.camera.zoom = max(m.camera.zoom, defaultZoom)
	m.updateView()
}

// Fit sets the center and the zoom so that all of area is visible. An empty area is ignored.
func (m *Map) Fit(area voxel.Area) {
	if !area.Empty() {
		m.stopZoomAnimation()
		m.camera.fitArea(area)
		m.updateView()
	}
}

// Pan moves the view right by widthFraction of its width and down by heightFraction of its height.
func (m *Map) Pan(widthFraction, heightFraction float32) {
	m.camera.pan(-widthFraction*m.camera.size.Width, -heightFraction*m.camera.size.Height)
	m.updateView()
}

// Zoom multiplies the zoom by factor, about the center of the view.
func (m *Map) Zoom(factor float64) {
	m.zoomAt(fyne.NewPos(m.camera.size.Width/2, m.camera.size.Height/2), factor)
}

func (m *Map) zoomAt(anchor fyne.Position, factor float64) {
	startZoom := m.camera.zoom
	if m.zoomAnimation == nil {
		m.zoomTarget = startZoom
	}
	if m.zoomTarget*factor < m.camera.minZoom {
		if bounds := voxel.ComputeBounds(m.world.Chunks()); !bounds.Empty() {
			m.camera.minZoom = min(m.camera.minZoom, m.camera.computeFitZoom(bounds)/2)
		}
	}
	m.stopZoomAnimation()
	m.zoomTarget = m.camera.clampZoom(m.zoomTarget * factor)
	m.zoomAnimation = fyne.NewAnimation(130*time.Millisecond, func(progress float32) {
		m.camera.zoomAt(anchor, startZoom*math.Pow(m.zoomTarget/startZoom, float64(progress)))
		m.updateView()
		if progress == 1 {
			m.zoomAnimation = nil
		}
	})
	m.zoomAnimation.Curve = fyne.AnimationEaseOut
	m.zoomAnimation.Start()
}

func (m *Map) stopZoomAnimation() {
	if m.zoomAnimation != nil {
		m.zoomAnimation.Stop()
		m.zoomAnimation = nil
	}
}

// CreateRenderer implements [fyne.Widget].
func (m *Map) CreateRenderer() fyne.WidgetRenderer { return mapRenderer{m} }

type mapRenderer struct{ *Map }

func (r mapRenderer) Destroy()           {}
func (r mapRenderer) MinSize() fyne.Size { return fyne.NewSize(320, 160) }
func (r mapRenderer) Refresh()           { r.updateView() }

func (r mapRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.raster, r.diagram.Raster, r.markers.Container, r.outline.Container}
}

func (r mapRenderer) Layout(size fyne.Size) {
	r.camera.size = size
	for _, object := range r.Objects() {
		object.Resize(size)
	}
	r.updateView()
}
