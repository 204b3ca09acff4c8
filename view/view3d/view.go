// Package view3d provides the widget that displays a world in 3D, with camera controls and block picking.
package view3d

import (
	"image"
	"math"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"terrace/render"
	"terrace/render/diagram"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/view"
	"terrace/view/pointer"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
	"terrace/world/project"
)

// Scene holds the view's display options and everything that is drawn in addition to the terrain.
type Scene struct {
	Style tile.Style
	Atlas *texture.Atlas
	// Distance is the view distance in chunks. 0 selects a default that depends on the renderer.
	Distance int
	// ShowGrid and Highlights are blended onto the terrain.
	ShowGrid   bool
	Highlights []view.Highlight
	// Models are depth-tested with the terrain. They are previews of pending edits, and selection overlays.
	Models []render.Instance
	// Boxes, Handles and Markers are drawn over the terrain, without a depth test.
	Boxes   []Box
	Handles []workspace.Handle
	Markers []Marker
	// Diagram may be nil.
	Diagram *diagram.Diagram
	// Brush, if not nil, is outlined on the surface under the pointer.
	Brush *tools.Brush
	// OutlineBlock outlines the block under the pointer if Brush is nil.
	OutlineBlock bool
	// GetHoveredTarget, if not nil, returns the cell that a click would open, or nil. It is outlined in place of
	// the block under the pointer.
	GetHoveredTarget func() *voxel.BlockPos
}

// View is the widget that displays a world from a camera. It starts no goroutines until it is first activated.
// Its methods must be called on the UI thread unless stated otherwise. Close it before the world.
type View struct {
	widget.BaseWidget
	*pointer.Tracker[PickResult]
	// OnPress is called for a press of the left button or a click of the right one. If it is nil, the left button
	// moves the camera.
	OnPress func(Press) Gesture
	// OnHover is called with the terrain under the pointer, or with nil when the pointer is outside the view.
	OnHover func(*PickResult)
	// OnMoved is called after the camera or the size of the view has changed.
	OnMoved func()
	// OnFallback is called when OpenGL fails and the view switches to the software renderer.
	OnFallback func(cause error)

	world    *world.World
	onError  func(error)
	scene    Scene
	isActive bool
	// document is the project at the last call of SyncProject.
	document *project.Document
	// stream is nil until the view is first activated. It is atomic because the edit worker calls Invalidate.
	stream atomic.Pointer[scene.Stream]
	// streamOptions are the options from which the source of stream was created.
	streamOptions  tile.SourceOptions
	isUpdateQueued atomic.Bool

	controller   *cameraController
	scheduler    *frameScheduler
	overlay      *overlayCache
	annotations  *annotations
	diagram      *view.DiagramLayer
	hoveredHit   *PickResult // nil while the pointer is outside the view
	isPanKeyDown bool
}

// New returns an inactive view of w. getNorthLabel returns the translated word for north. onError is called on the
// UI thread if the files of w become unreadable.
func New(w *world.World, getNorthLabel func() string, onError func(error)) *View {
	v := &View{world: w, annotations: newAnnotations(getNorthLabel)}
	v.onError = func(err error) { fyne.Do(func() { onError(err) }) }
	v.overlay = &overlayCache{world: w, onChange: v.scheduleUpdate, onError: v.onError}
	v.diagram = view.NewDiagramLayer(func(size image.Point) diagram.Camera {
		return &diagram.PerspectiveCamera{Projection: v.scheduler.displayedInputs.projection.Resize(size.X, size.Y), MaxDistance: v.ViewRadius()}
	})
	v.scheduler = newFrameScheduler(func() {
		v.updateHover() // the new frame may have different terrain under the pointer
		v.update()
	})
	v.controller = &cameraController{
		onChange:     v.handleCameraChange,
		receivesKeys: func() bool { return receivesKeys(v) },
		getTerrain:   func() *scene.Snapshot { return v.scheduler.displayedInputs.terrain },
	}
	v.Tracker = pointer.NewTracker(v, pointer.Callbacks[PickResult]{
		OnPress:           v.handlePress,
		OnHover:           v.updateHover,
		OnCameraDrag:      func(from, to fyne.Position) { v.controller.applyDrag(from, to, v.Size()) },
		OnClick:           v.startGesture,
		IsClickSuppressed: v.controller.isFlying,
		OnRelease:         v.updateHover,
	})
	v.ExtendBaseWidget(v)
	return v
}

// receivesKeys reports whether object is on a canvas in which no control has the focus and no dialog is open.
func receivesKeys(object fyne.CanvasObject) bool {
	c := fyne.CurrentApp().Driver().CanvasForObject(object)
	return c != nil && c.Focused() == nil && c.Overlays().Top() == nil
}

// SetActive starts or pauses meshing and rendering, when the view is shown or hidden. Call SetScene first.
func (v *View) SetActive(isActive bool) {
	v.isActive, v.scheduler.isPaused = isActive, !isActive
	if isActive && v.stream.Load() == nil {
		v.scheduler.worker = newRenderWorker(v.OnFallback)
		v.streamOptions = v.scene.sourceOptions()
		v.stream.Store(scene.NewStream(newSource(v.world, v.streamOptions), v.scheduleUpdate, v.onError))
	}
	if stream := v.stream.Load(); stream != nil {
		stream.SetPaused(!isActive)
	}
	if !isActive {
		v.StopFlying()
		v.EndGesture()
	}
	v.update()
}

// StopDrawing stops the render worker and destroys its OpenGL context. Call it before [View.Close].
func (v *View) StopDrawing() {
	v.CancelGesture()
	v.SetActive(false)
	if v.scheduler.worker != nil {
		v.scheduler.worker.close()
	}
}

// Close stops the mesh and tile workers, and waits for them. It may be called from any goroutine.
func (v *View) Close() {
	if stream := v.stream.Load(); stream != nil {
		stream.Close()
	}
	if tiles := v.overlay.tiles.Load(); tiles != nil {
		tiles.Close()
	}
}

// Invalidate marks chunks as changed. It may be called from any goroutine.
func (v *View) Invalidate(chunks []voxel.ChunkPos) {
	if stream := v.stream.Load(); stream != nil {
		stream.Invalidate(chunks)
	}
	if tiles := v.overlay.tiles.Load(); tiles != nil {
		tiles.Invalidate(chunks)
	}
}

// SyncProject updates the furniture, the creatures and the text of signs, if the project file has changed. Call it after each
// finished edit.
func (v *View) SyncProject() {
	stream, document := v.stream.Load(), v.world.GameState().Document
	if stream == nil || document == v.document {
		return
	}
	v.document = document
	go stream.CheckDesigns()
	stream.InvalidateProject()
	v.update()
}

// SetScene replaces the scene, and renders a frame if the image would differ.
func (v *View) SetScene(s Scene) {
	v.scene = s
	v.update()
}

// Camera returns the current camera, which the displayed frame can lag behind.
func (v *View) Camera() geom.Camera { return v.controller.camera }

// SetCamera replaces the camera, and calls OnMoved.
func (v *View) SetCamera(camera geom.Camera) { v.controller.setCamera(camera) }

// Rotate turns the camera to the right by yawSteps and down by pitchSteps, of 7.5° each.
func (v *View) Rotate(yawSteps, pitchSteps int) { v.controller.rotateBySteps(yawSteps, pitchSteps) }

// Zoom moves the camera so that [View.Target] is magnified by factor.
func (v *View) Zoom(factor float64) { v.controller.zoomToward(v.Target(), factor) }

// Target returns the world-space point at the center of the view.
func (v *View) Target() geom.Vec {
	return v.pickPoint(fyne.NewPos(v.Size().Width/2, v.Size().Height/2))
}

// ViewRadius returns the horizontal view distance in blocks.
func (v *View) ViewRadius() float64 { return float64(v.viewDistance() * voxel.ChunkSide) }

// HalfFieldOfView returns half of the horizontal field of view, in radians.
func (v *View) HalfFieldOfView() float64 {
	projection := v.controller.projection(v.Size())
	return math.Atan2(projection.Width/2, projection.FocalLength)
}

// RenderOptions returns the options for saving the current view as an image.
func (v *View) RenderOptions() scene.RenderOptions {
	return scene.RenderOptions{
		Source:   newSource(v.world, v.scene.sourceOptions()),
		Camera:   v.Camera(),
		Distance: max(v.viewDistance(), scene.DefaultDistance),
		Atlas:    v.scene.Atlas,
	}
}

// sourceOptions returns Style.Source with CutAt cleared unless Cut is true, so that changing an unused CutAt does
// not reload the terrain.
func (s *Scene) sourceOptions() tile.SourceOptions {
	options := s.Style.Source
	if !options.Cut {
		options.CutAt = 0
	}
	return options
}

func newSource(w *world.World, options tile.SourceOptions) scene.Source {
	return scene.Source{Terrain: scene.SelectChunkSource(w, options.Predict), Cut: options.Cut, CutAt: options.CutAt}
}

// viewDistance returns the view distance in chunks.
func (v *View) viewDistance() int {
	const softwareDistance = 10
	switch {
	case v.scene.Distance != 0:
		return min(max(v.scene.Distance, scene.MinDistance), scene.MaxDistance)
	case v.scheduler.worker != nil && v.scheduler.worker.isSoftware():
		return softwareDistance
	}
	return scene.DefaultDistance
}

func (v *View) handleCameraChange() {
	v.update()
	if v.OnMoved != nil {
		v.OnMoved()
	}
}

// scheduleUpdate coalesces the workers' notifications, so that at most one update is queued on the UI thread.
func (v *View) scheduleUpdate() {
	if v.isUpdateQueued.CompareAndSwap(false, true) {
		fyne.Do(func() {
			v.isUpdateQueued.Store(false)
			v.update()
		})
	}
}

// update passes the current scene and camera to the stream, the frame scheduler and the annotations.
func (v *View) update() {
	const maxPendingForFullResolution = 12 // in chunks
	size := v.Size()
	if !v.isActive || size.Width < 1 || size.Height < 1 {
		return
	}
	stream, projection := v.stream.Load(), v.controller.projection(size)
	if options := v.scene.sourceOptions(); options != v.streamOptions {
		v.streamOptions = options
		stream.SetSource(newSource(v.world, options))
	}
	stream.SetView(projection, v.viewDistance())
	// A busy scheduler calls update again when its frame is displayed.
	if c := fyne.CurrentApp().Driver().CanvasForObject(v); c != nil && !v.scheduler.isBusy {
		visibleArea := scene.ComputeVisibleArea(v.Camera(), v.viewDistance())
		inputs := frameInputs{
			projection: projection,
			terrain:    stream.Snapshot(),
			atlas:      v.scene.Atlas,
			overlay:    v.overlay.getTexture(overlayInputs{visibleArea, v.scene.Style, v.scene.ShowGrid, v.scene.Highlights}),
			pixelSize:  image.Pt(c.PixelCoordinateForPosition(fyne.NewPos(size.Width, size.Height))),
		}
		v.scheduler.requestFrame(inputs, v.scene.Models, func() bool {
			return v.ActiveGesture() != nil || stream.PendingCount() > maxPendingForFullResolution
		})
	}
	v.updateAnnotations()
}

// updateAnnotations aligns the annotations with the displayed frame, which can lag behind the camera.
func (v *View) updateAnnotations() {
	if v.scheduler.displayedInputs.terrain == nil {
		return
	}
	hoveredHit := v.hoveredHit
	if v.PointerMode() != pointer.Hover || v.isPanKeyDown {
		hoveredHit = nil
	}
	v.diagram.SetDiagram(v.scene.Diagram)
	v.annotations.update(&v.scheduler.displayedInputs, &v.scene, hoveredHit, v.ViewRadius())
}

// CreateRenderer implements [fyne.Widget].
func (v *View) CreateRenderer() fyne.WidgetRenderer { return viewRenderer{v} }

type viewRenderer struct{ *View }

func (r viewRenderer) Destroy()           {}
func (r viewRenderer) MinSize() fyne.Size { return fyne.NewSize(160, 160) }
func (r viewRenderer) Refresh()           { r.update() }

func (r viewRenderer) Objects() []fyne.CanvasObject {
	return append([]fyne.CanvasObject{r.scheduler.output, r.diagram.Raster}, r.annotations.objects()...)
}

func (r viewRenderer) Layout(size fyne.Size) {
	for _, object := range r.Objects() {
		object.Resize(size)
	}
	r.handleCameraChange()
}
