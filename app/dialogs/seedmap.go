package dialogs

import (
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/tile"
	"terrace/view/wheel"
	"terrace/voxel"
	"terrace/worldgen"
)

const (
	seedMapSize = 320 // in image pixels and in Fyne units
	// Default and maximum of zoomLevel. One pixel covers 2^zoomLevel blocks.
	defaultSeedZoomLevel, maxSeedZoomLevel = 2, 5
)

// seedMap previews the generated terrain of a new world. A click selects the spawn point.
type seedMap struct {
	widget.BaseWidget
	post       func(func()) // runs a function on the UI thread
	onSelected func(voxel.ColumnPos)

	generator         *worldgen.Generator
	version           voxel.Version
	center, spawn     voxel.ColumnPos
	zoomLevel         int
	dragRemainder     fyne.Delta // accumulated drag distance of less than one pixel
	scrollAccumulator wheel.Accumulator

	image       *canvas.Image
	imageCenter voxel.ColumnPos // center of the displayed image
	spawnMarker *canvas.Image
	isRendering bool
	isStale     bool // true if the view has changed since the current rendering started
}

func newSeedMap(post func(func()), onSelected func(voxel.ColumnPos)) *seedMap {
	m := &seedMap{post: post, onSelected: onSelected, zoomLevel: defaultSeedZoomLevel, image: new(canvas.Image)}
	m.image.ScaleMode = canvas.ImageScaleFastest
	m.image.Resize(fyne.NewSquareSize(seedMapSize))
	m.spawnMarker = canvas.NewImageFromResource(ui.LoadMarkerIcon("spawn"))
	m.spawnMarker.Resize(fyne.NewSquareSize(26))
	m.ExtendBaseWidget(m)
	return m
}

// CreateRenderer implements [fyne.Widget].
func (m *seedMap) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewClip(container.NewWithoutLayout(m.image, m.spawnMarker)))
}

// MinSize implements [fyne.Widget].
func (m *seedMap) MinSize() fyne.Size { return fyne.NewSquareSize(seedMapSize) }

// Cursor implements [desktop.Cursorable].
func (*seedMap) Cursor() desktop.Cursor { return desktop.CrosshairCursor }

// setTerrain replaces the generator and the spawn point. It recenters on spawn if that is outside the central 80%
// of the view.
func (m *seedMap) setTerrain(generator *worldgen.Generator, version voxel.Version, spawn voxel.ColumnPos) {
	m.generator, m.version, m.spawn = generator, version, spawn
	if !voxel.NewArea(m.center, m.center).Expand(seedMapSize << m.zoomLevel * 2 / 5).Contains(spawn) {
		m.center = spawn
	}
	m.redraw()
}

// Tapped implements [fyne.Tappable].
func (m *seedMap) Tapped(e *fyne.PointEvent) {
	m.spawn = m.center.Add(int(e.Position.X-seedMapSize/2)<<m.zoomLevel, int(e.Position.Y-seedMapSize/2)<<m.zoomLevel)
	m.updateObjectPositions()
	m.onSelected(m.spawn)
}

// Dragged implements [fyne.Draggable].
func (m *seedMap) Dragged(e *fyne.DragEvent) {
	x, y := m.dragRemainder.DX+e.Dragged.DX, m.dragRemainder.DY+e.Dragged.DY
	m.dragRemainder = fyne.NewDelta(x-float32(int(x)), y-float32(int(y)))
	m.center = m.center.Add(-int(x)<<m.zoomLevel, -int(y)<<m.zoomLevel)
	m.redraw()
}

// DragEnd implements [fyne.Draggable].
func (m *seedMap) DragEnd() { m.dragRemainder = fyne.Delta{} }

// Scrolled implements [fyne.Scrollable].
func (m *seedMap) Scrolled(e *fyne.ScrollEvent) {
	if stepCount := m.scrollAccumulator.AddEvent(runtime.GOOS, e.Scrolled.DX, e.Scrolled.DY); stepCount != 0 {
		m.zoomBy(stepCount)
	}
}

func (m *seedMap) zoomBy(stepCount int) {
	m.zoomLevel = min(max(m.zoomLevel-stepCount, 0), maxSeedZoomLevel)
	m.redraw()
}

// getPixelPosition returns the position of column pos relative to the widget.
func (m *seedMap) getPixelPosition(pos voxel.ColumnPos) fyne.Position {
	return fyne.NewPos(float32((pos.X-m.center.X)>>m.zoomLevel+seedMapSize/2), float32((pos.Z-m.center.Z)>>m.zoomLevel+seedMapSize/2))
}

func (m *seedMap) updateObjectPositions() {
	m.image.Move(m.getPixelPosition(m.imageCenter).SubtractXY(seedMapSize/2, seedMapSize/2))
	m.spawnMarker.Move(m.getPixelPosition(m.spawn).SubtractXY(m.spawnMarker.Size().Width/2, m.spawnMarker.Size().Height/2))
}

// redraw renders the image on another goroutine. If a rendering is in progress, it schedules one more after that.
func (m *seedMap) redraw() {
	m.updateObjectPositions()
	m.isStale = m.isRendering
	if m.isRendering {
		return
	}
	m.isRendering = true
	generator, version, center, zoomLevel := m.generator, m.version, m.center, m.zoomLevel
	go func() {
		halfWidth := seedMapSize / 2 << zoomLevel
		img := tile.RenderPreview(generator, version, center.Add(-halfWidth, -halfWidth), zoomLevel, seedMapSize)
		m.post(func() {
			m.image.Image, m.imageCenter, m.isRendering = img, center, false
			m.updateObjectPositions()
			m.image.Refresh()
			if m.isStale {
				m.redraw()
			}
		})
	}()
}
