package app

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/render/geom"
	"terrace/view"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/world"
)

// viewMode selects the visible views.
type viewMode int

const (
	modeMap viewMode = iota
	mode3D
	modeSplit
)

// viewPair holds the map and the 3D view. Its navigation methods move the map and, if visible, the 3D camera.
type viewPair struct {
	world   *world.World
	mapView *view.Map
	view3D  *view3d.View
	mode    viewMode
	// content contains the views that are visible in mode.
	content     *fyne.Container
	splitOffset float64
	// mapCenterAtHide is the map's center when the 3D view was last hidden, or nil if that has not happened yet.
	mapCenterAtHide *voxel.ColumnPos
}

func newViewPair(w *world.World, onError func(error)) *viewPair {
	v := &viewPair{world: w, mapView: view.NewMap(w, onError), view3D: view3d.New(w, func() string { return ui.Tr("North") }, onError), content: container.NewStack(), splitOffset: 0.42}
	v.updateLayout()
	return v
}

func (v *viewPair) isMapVisible() bool { return v.mode != mode3D }
func (v *viewPair) is3DVisible() bool  { return v.mode != modeMap }

// is3DActive reports whether navigation keys and the zoom buttons apply to the 3D view.
func (v *viewPair) is3DActive() bool {
	return v.mode == mode3D || v.mode == modeSplit && v.view3D.HasPointer()
}

// setMode switches the visible views, and centers a newly shown view on the location that the other displayed.
func (v *viewPair) setMode(mode viewMode) {
	v.EndGesture()
	was3DVisible := v.is3DVisible()
	if v.mode == mode3D {
		v.mapView.GoTo(v.Center())
	}
	if mode == modeMap && was3DVisible {
		v.mapCenterAtHide = new(v.mapView.Center())
	}
	mapWidth := float64(v.mapView.Area().Width)
	v.mode = mode
	v.updateLayout()
	v.view3D.SetActive(v.is3DVisible())
	if !was3DVisible && v.is3DVisible() && (v.mapCenterAtHide == nil || *v.mapCenterAtHide != v.mapView.Center()) {
		v.lookAt(v.mapView.Center(), mapWidth/4)
	}
}

func (v *viewPair) updateLayout() {
	if len(v.content.Objects) > 0 {
		if split, ok := v.content.Objects[0].(*container.Split); ok {
			v.splitOffset = split.Offset
		}
	}
	var root fyne.CanvasObject
	switch v.mode {
	case modeMap:
		root = container.NewClip(v.mapView)
	case mode3D:
		root = container.NewClip(v.view3D)
	case modeSplit:
		const minMapWidth = 160
		split := container.NewHSplit(ui.WithMinWidthOverride(minMapWidth, container.NewClip(v.mapView)), container.NewClip(v.view3D))
		split.Offset, root = v.splitOffset, split
	}
	v.content.Objects = []fyne.CanvasObject{root}
	v.content.Refresh()
}

// lookAt aims the 3D camera at the ground of column pos from distance blocks away. It keeps the yaw, and raises
// the camera above any intervening terrain.
func (v *viewPair) lookAt(pos voxel.ColumnPos, distance float64) {
	const minDistance, defaultPitch, clearance = 24, 0.55, 14 // in blocks, radians and blocks
	target := geom.CellCenter(pos.At(int(v.mapView.Tiles().At(pos).GroundY) + 1))
	distance = min(max(distance, minDistance), 0.7*v.view3D.ViewRadius())
	camera := geom.Camera{Yaw: v.view3D.Camera().Yaw, Pitch: defaultPitch}.AimAt(target, distance)
	offset := camera.Eye.Sub(target)
	for fraction := 0.5; fraction <= 1; fraction += 0.125 {
		obstacleY := v.getMaxHeight(target.Add(offset.Mul(fraction)).Cell().Column()) + clearance*fraction
		camera.Eye[geom.Y] = max(camera.Eye[geom.Y], target[geom.Y]+(obstacleY-target[geom.Y])/fraction)
	}
	camera = geom.LookAt(camera.Translate(geom.Vec{}).Eye, target)
	v.view3D.SetCamera(camera)
}

// getMaxHeight returns the Y of the highest block in the chunk of pos or, if that chunk is not saved, the
// predicted ground height at pos.
func (v *viewPair) getMaxHeight(pos voxel.ColumnPos) float64 {
	maxY, surface := v.mapView.Tiles().At(pos).GroundY, new(voxel.ChunkSurface)
	if isSaved, _ := v.world.ReadSurface(pos.Chunk(), voxel.SurfaceScanner{Blocks: v.world.Catalogue(), MaxY: voxel.MaxHeight}, surface); isSaved { // the map reports read errors
		for i := range surface.Columns {
			maxY = max(maxY, surface.Columns[i].TopY)
		}
	}
	return float64(maxY)
}

// StandAt centers the map on basePos and, if the 3D view is visible, places the camera at the eye height of a
// player there.
func (v *viewPair) StandAt(basePos voxel.BlockPos) {
	const eyeHeight, pitch = 1.6, 0.12
	v.mapView.GoTo(basePos.Column())
	if v.is3DVisible() {
		v.view3D.SetCamera(geom.Camera{Yaw: v.view3D.Camera().Yaw, Pitch: pitch}.AimAt(geom.CellOrigin(basePos).Add(geom.Vec{0.5, eyeHeight, 0.5}), 0))
	}
}

// Center returns the column at the center of the map or, if that is hidden, of the 3D view.
func (v *viewPair) Center() voxel.ColumnPos {
	if v.isMapVisible() {
		return v.mapView.Center()
	}
	return v.view3D.Target().Cell().Column()
}

// Area returns the columns visible on the map or, if that is hidden, a square around the 3D camera's target.
func (v *viewPair) Area() voxel.Area {
	if v.isMapVisible() {
		return v.mapView.Area()
	}
	target := v.view3D.Target()
	radius := max(target.Sub(v.view3D.Camera().Eye).Length(), voxel.ChunkSide)
	return voxel.NewArea(target.Cell().Column(), target.Cell().Column()).Expand(int(radius))
}

// GoTo centers the views on pos.
func (v *viewPair) GoTo(pos voxel.ColumnPos) {
	const distance = 50
	v.mapView.GoTo(pos)
	if v.is3DVisible() {
		v.lookAt(pos, distance)
	}
}

// Fit zooms the views to contain area, as far as the 3D view distance allows.
func (v *viewPair) Fit(area voxel.Area) {
	v.mapView.Fit(area)
	if v.is3DVisible() {
		v.lookAt(area.Center(), math.Hypot(float64(area.Width), float64(area.Depth)))
	}
}

// projectColumns returns the positions, relative to v.content, at which the visible views show columns. The 3D view
// uses the height y.
func (v *viewPair) projectColumns(columns []voxel.ColumnPos, y int) (positions []fyne.Position) {
	mapSize, size3D := v.mapView.Size(), v.view3D.Size()
	projection := v.view3D.Camera().Projection(float64(max(size3D.Width, 1)), float64(max(size3D.Height, 1)))
	for _, column := range columns {
		if position := v.mapView.ProjectColumn(column); v.isMapVisible() && position.X < mapSize.Width {
			positions = append(positions, position)
		}
		cameraPoint := projection.ToCameraSpace(geom.CellCenter(column.At(y)))
		if !v.is3DVisible() || cameraPoint[geom.Z] < geom.NearPlane {
			continue
		}
		if screenX, screenY := projection.Project(cameraPoint); screenX >= 0 {
			positions = append(positions, fyne.NewPos(v.content.Size().Width-size3D.Width+float32(screenX), float32(screenY)))
		}
	}
	return positions
}

func (v *viewPair) zoomBy(factor float64) {
	if v.isMapVisible() && !v.is3DActive() {
		v.mapView.Zoom(factor)
	}
	if v.is3DActive() {
		v.view3D.Zoom(factor)
	}
}

// EndGesture completes the active gesture as if its mouse button had been released.
func (v *viewPair) EndGesture() {
	v.mapView.EndGesture()
	v.view3D.EndGesture()
}

func (v *viewPair) cancelGesture() bool { return v.mapView.CancelGesture() || v.view3D.CancelGesture() }

func (v *viewPair) setPanKeyDown(isDown bool) {
	v.mapView.SetPanKeyDown(isDown)
	v.view3D.SetPanKeyDown(isDown)
}

// close stops the background workers of both views and waits for them. It may be called from any goroutine.
func (v *viewPair) close() {
	v.mapView.Tiles().Close()
	v.view3D.Close()
}

// cameraDrag is a map gesture that aims the 3D camera at the column under the pointer.
type cameraDrag struct {
	views      *viewPair
	distance   float64
	lastColumn *voxel.ColumnPos
}

func (v *viewPair) startCameraDrag(column voxel.ColumnPos) view.Gesture {
	g := &cameraDrag{views: v, distance: v.view3D.Target().Sub(v.view3D.Camera().Eye).Length()}
	g.Drag(column)
	return g
}

func (g *cameraDrag) Drag(to voxel.ColumnPos) {
	if g.lastColumn == nil || *g.lastColumn != to {
		g.lastColumn = &to
		g.views.lookAt(to, g.distance)
	}
}

func (*cameraDrag) End()    {}
func (*cameraDrag) Cancel() {}
