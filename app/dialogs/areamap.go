package dialogs

import (
	"image"
	"image/color"
	"math/bits"
	"runtime"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/tile"
	"terrace/view/wheel"
	"terrace/voxel"
)

const (
	areaMapSize     = 380 // in image pixels, and at most in Fyne units
	spawnMarkerSize = 12
	// Limits of zoomLevel. One pixel covers 2^zoomLevel blocks; below level 0 the image is upscaled.
	minAreaZoomLevel, maxAreaZoomLevel = -2, 17
)

// areaMap is an overview map of a Minecraft world. A drag selects an area, and a click centers the map.
type areaMap struct {
	widget.BaseWidget
	post       func(func()) // runs a function on the UI thread
	onSelected func(voxel.Area)

	side              float32 // in Fyne units
	center            voxel.ColumnPos
	zoomLevel         int
	scrollAccumulator wheel.Accumulator
	area              voxel.Area
	dragStart         *voxel.ColumnPos // start of the current drag, or nil
	image             *canvas.Image
	selectionRect     *canvas.Rectangle
	// spawnMarker is hidden if spawn is nil.
	spawnMarker *canvas.Circle
	spawn       *voxel.ColumnPos

	// overviewMutex serializes the goroutines that draw from overview.
	overviewMutex sync.Mutex
	overview      *tile.Overview
	renderJob     ui.LatestJob
}

func newAreaMap(post func(func()), overview *tile.Overview, spawn *voxel.ColumnPos, onSelected func(voxel.Area)) *areaMap {
	m := &areaMap{side: areaMapSize, post: post, onSelected: onSelected, overview: overview, image: &canvas.Image{ScaleMode: canvas.ImageScalePixels}}
	m.selectionRect = &canvas.Rectangle{StrokeColor: color.NRGBA{R: 255, G: 225, B: 70, A: 255}, StrokeWidth: 2, FillColor: color.NRGBA{R: 255, G: 225, B: 70, A: 50}}
	m.spawn, m.spawnMarker = spawn, &canvas.Circle{FillColor: color.NRGBA{R: 230, G: 60, B: 60, A: 255}, StrokeColor: color.White, StrokeWidth: 2, Hidden: spawn == nil}
	m.spawnMarker.Resize(fyne.NewSquareSize(spawnMarkerSize))
	m.ExtendBaseWidget(m)
	return m
}

// CreateRenderer implements [fyne.Widget].
func (m *areaMap) CreateRenderer() fyne.WidgetRenderer {
	background := canvas.NewRectangle(color.NRGBA{R: 44, G: 48, B: 54, A: 255})
	return widget.NewSimpleRenderer(container.NewStack(background, container.NewClip(container.NewWithoutLayout(m.image, m.selectionRect, m.spawnMarker))))
}

// MinSize implements [fyne.Widget].
func (m *areaMap) MinSize() fyne.Size { return fyne.NewSquareSize(m.side) }

// Cursor implements [desktop.Cursorable].
func (*areaMap) Cursor() desktop.Cursor { return desktop.CrosshairCursor }

func (m *areaMap) widthInBlocks() int {
	return areaMapSize << (m.zoomLevel - minAreaZoomLevel) >> -minAreaZoomLevel
}

func (m *areaMap) minColumn() voxel.ColumnPos {
	return m.center.Add(-m.widthInBlocks()/2, -m.widthInBlocks()/2)
}

func (m *areaMap) columnAt(p fyne.Position) voxel.ColumnPos {
	toBlocks := func(units float32) int {
		return int(min(max(units, 0), m.side)) * m.widthInBlocks() / int(m.side)
	}
	return m.minColumn().Add(toBlocks(p.X), toBlocks(p.Y))
}

func (m *areaMap) fitArea(area voxel.Area) {
	m.center, m.zoomLevel = area.Center(), bits.Len(uint(max(area.Width, area.Depth)<<-minAreaZoomLevel/areaMapSize))+minAreaZoomLevel
	m.zoomBy(0)
}

func (m *areaMap) zoomBy(stepCount int) {
	m.zoomLevel = min(max(m.zoomLevel-stepCount, minAreaZoomLevel), maxAreaZoomLevel)
	m.setArea(m.area)
	ctx := m.renderJob.Restart()
	minColumn, zoomLevel, pixelSize := m.minColumn(), max(m.zoomLevel, 0), min(m.widthInBlocks(), areaMapSize)
	go func() {
		m.overviewMutex.Lock()
		defer m.overviewMutex.Unlock()
		m.overview.Draw(ctx, minColumn, zoomLevel, pixelSize, func(img *image.RGBA) {
			m.post(func() {
				if ctx.Err() == nil {
					m.image.Image = img
					m.image.Refresh()
				}
			})
		})
	}()
}

func (m *areaMap) setArea(area voxel.Area) {
	toUnits := func(blockCount int) float32 { return float32(blockCount) * m.side / float32(m.widthInBlocks()) }
	m.image.Resize(m.MinSize())
	m.area, m.selectionRect.Hidden = area, area.Empty()
	m.selectionRect.Move(fyne.NewPos(toUnits(area.Min.X-m.minColumn().X), toUnits(area.Min.Z-m.minColumn().Z)))
	m.selectionRect.Resize(fyne.NewSize(toUnits(area.Width), toUnits(area.Depth)))
	if m.spawn != nil {
		m.spawnMarker.Move(fyne.NewPos(toUnits(m.spawn.X-m.minColumn().X)-spawnMarkerSize/2, toUnits(m.spawn.Z-m.minColumn().Z)-spawnMarkerSize/2))
	}
	m.Refresh()
}

// Tapped implements [fyne.Tappable].
func (m *areaMap) Tapped(e *fyne.PointEvent) {
	m.center = m.columnAt(e.Position)
	m.zoomBy(0)
}

// Dragged implements [fyne.Draggable].
func (m *areaMap) Dragged(e *fyne.DragEvent) {
	if m.dragStart == nil {
		m.dragStart = new(m.columnAt(e.Position.Subtract(e.Dragged)))
	}
	m.setArea(voxel.NewArea(*m.dragStart, m.columnAt(e.Position)))
}

// DragEnd implements [fyne.Draggable].
func (m *areaMap) DragEnd() {
	m.dragStart = nil
	m.onSelected(m.area)
}

// Scrolled implements [fyne.Scrollable]. It zooms around the column under the pointer.
func (m *areaMap) Scrolled(e *fyne.ScrollEvent) {
	stepCount := m.scrollAccumulator.AddEvent(runtime.GOOS, e.Scrolled.DX, e.Scrolled.DY)
	if stepCount == 0 {
		return
	}
	columnBeforeZoom := m.columnAt(e.Position)
	m.zoomLevel = min(max(m.zoomLevel-stepCount, minAreaZoomLevel), maxAreaZoomLevel)
	columnAfterZoom := m.columnAt(e.Position)
	m.center = m.center.Add(columnBeforeZoom.X-columnAfterZoom.X, columnBeforeZoom.Z-columnAfterZoom.Z)
	m.zoomBy(0)
}
