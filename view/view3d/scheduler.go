package view3d

import (
	"image"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
)

// frameInputs holds the inputs of a frame other than the models, which are not comparable.
type frameInputs struct {
	projection geom.Projection // in Fyne units
	terrain    *scene.Snapshot
	atlas      *texture.Atlas
	overlay    *render.OverlayTexture
	pixelSize  image.Point
}

// resolutionScales lists the fractions of the view's pixel width and height at which frames are rendered.
var resolutionScales = [...]float64{1, 0.7, 0.5, 0.35}

const (
	// maxFrameTime is the rendering time above which the resolution is reduced.
	maxFrameTime = 70 * time.Millisecond
	// maxSupersamplingTime is the full-resolution rendering time below which idle frames are supersampled.
	maxSupersamplingTime = 25 * time.Millisecond
	// idleDelay is the time without changes after which the frame is rendered again at the idle scale.
	idleDelay = 220 * time.Millisecond
)

// frameScheduler decides when frames are rendered, and at which resolution. While the view is changing, it lowers
// the resolution as needed to maintain the frame rate. Once the view is idle, it renders one high-resolution frame.
// It must be used on the UI thread.
type frameScheduler struct {
	// onFrame is called after each new frame is displayed.
	onFrame func()
	// worker is nil until the view is first activated.
	worker *renderWorker
	// output displays the finished frames.
	output *canvas.Image
	// isPaused suppresses the idle frame.
	isPaused bool

	// isBusy is true while worker is rendering a frame.
	isBusy bool
	// requestedInputs describes the last frame that was sent to worker, and displayedInputs the frame in output.
	requestedInputs, displayedInputs frameInputs
	requestedModels                  []render.Instance
	requestedScale                   float64
	// scaleIndex selects the element of resolutionScales that is used while the view is changing.
	scaleIndex     int
	canSupersample bool
	idleTimer      *time.Timer
	backBuffer     *image.RGBA
}

func newFrameScheduler(onFrame func()) *frameScheduler {
	output := &canvas.Image{Image: image.NewRGBA(image.Rect(0, 0, 1, 1)), ScaleMode: canvas.ImageScaleFastest}
	return &frameScheduler{onFrame: onFrame, output: output}
}

// requestFrame starts rendering, unless inputs and models equal those of the last request. The scheduler must not be
// busy. The resolution is reduced only if the projection has changed or expectsMoreChanges returns true: a single
// edit is rendered at full resolution immediately, which avoids flicker.
func (s *frameScheduler) requestFrame(inputs frameInputs, models []render.Instance, expectsMoreChanges func() bool) {
	if inputs == s.requestedInputs && slices.Equal(models, s.requestedModels) {
		return
	}
	scale := 1.0
	if inputs.projection != s.requestedInputs.projection || expectsMoreChanges() {
		scale = resolutionScales[s.scaleIndex]
	}
	s.requestedInputs, s.requestedModels = inputs, models
	s.submitFrame(scale)
}

// submitFrame sends the requested frame to the worker, at scale times the view's pixel size.
func (s *frameScheduler) submitFrame(scale float64) {
	if s.idleTimer != nil {
		s.idleTimer.Stop()
	}
	inputs, models := s.requestedInputs, s.requestedModels
	size := image.Pt(max(int(float64(inputs.pixelSize.X)*scale), 1), max(int(float64(inputs.pixelSize.Y)*scale), 1))
	img := s.backBuffer
	if img == nil || img.Rect.Size() != size {
		img = image.NewRGBA(image.Rectangle{Max: size})
	}
	buildFrame := func() render.Frame {
		frame := inputs.terrain.BuildFrame(inputs.projection, inputs.atlas)
		frame.Overlay = inputs.overlay
		frame.PrependWithDepthBias(models)
		return frame
	}
	s.isBusy, s.requestedScale, s.backBuffer = true, scale, nil
	s.worker.jobs <- renderJob{buildFrame, img, func(elapsed time.Duration) {
		s.recordFrameTime(scale, elapsed)
		s.presentFrame(img)
	}}
}

// recordFrameTime adjusts scaleIndex for a frame that took elapsed to render. It ignores the frame if scale is not
// resolutionScales[scaleIndex].
func (s *frameScheduler) recordFrameTime(scale float64, elapsed time.Duration) {
	switch {
	case scale != resolutionScales[s.scaleIndex]:
		return
	case elapsed > maxFrameTime:
		s.scaleIndex = min(s.scaleIndex+1, len(resolutionScales)-1)
	case elapsed < maxFrameTime/2:
		s.scaleIndex = max(s.scaleIndex-1, 0)
	}
	s.canSupersample = scale == 1 && elapsed < maxSupersamplingTime
}

// idleScale returns the resolution scale for a view that has stopped changing: 2 on a fast GPU, and otherwise 1.
func (s *frameScheduler) idleScale() float64 {
	const maxTextureSize = 4096 // pixels; every GPU supports this size
	size := s.requestedInputs.pixelSize
	if s.canSupersample && !s.worker.isSoftware() && 2*max(size.X, size.Y) <= maxTextureSize {
		return 2
	}
	return 1
}

func (s *frameScheduler) needsIdleFrame() bool { return !s.isBusy && s.requestedScale < s.idleScale() }

// presentFrame displays img, and schedules the idle frame unless onFrame requests another.
func (s *frameScheduler) presentFrame(img *image.RGBA) {
	s.isBusy, s.displayedInputs = false, s.requestedInputs
	s.backBuffer, _ = s.output.Image.(*image.RGBA)
	s.output.Image = img
	s.output.Refresh()
	s.onFrame()
	if s.needsIdleFrame() {
		s.idleTimer = time.AfterFunc(idleDelay, func() { fyne.Do(s.submitIdleFrame) })
	}
}

func (s *frameScheduler) submitIdleFrame() {
	if !s.isPaused && s.needsIdleFrame() {
		s.submitFrame(s.idleScale())
	}
}
