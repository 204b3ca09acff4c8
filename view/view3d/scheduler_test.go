package view3d

import (
	"image"
	"testing"
	"time"

	"terrace/render"
	"terrace/render/geom"
)

const (
	fastFrameTime = 5 * time.Millisecond
	slowFrameTime = 100 * time.Millisecond
)

// testScheduler has a worker without a goroutine: the test completes each job, with a frame time of its choice.
type testScheduler struct {
	*frameScheduler
	t      *testing.T
	inputs frameInputs
}

func newTestScheduler(t *testing.T) *testScheduler {
	s := &testScheduler{frameScheduler: newFrameScheduler(func() {}), t: t}
	s.worker = &renderWorker{jobs: make(chan renderJob, 1)}
	s.inputs = newTestView(t).scheduler.displayedInputs
	s.inputs.pixelSize = image.Pt(100, 100)
	return s
}

func expectNoMoreChanges() bool { return false }

func (s *testScheduler) moveCamera() {
	s.inputs.projection.Eye[geom.X]++
	s.requestFrame(s.inputs, nil, expectNoMoreChanges)
}

// completeJob checks the image width of the pending job, and completes it. An expectedWidth of 0 expects no job.
func (s *testScheduler) completeJob(expectedWidth int, elapsed time.Duration) {
	s.t.Helper()
	width := 0
	if len(s.worker.jobs) > 0 {
		job := <-s.worker.jobs
		width = job.img.Rect.Dx()
		job.onDone(elapsed)
		if s.output.Image != image.Image(job.img) || s.displayedInputs != s.inputs {
			s.t.Error("the completed frame is not displayed")
		}
	}
	if s.idleTimer != nil {
		s.idleTimer.Stop()
	}
	if width != expectedWidth {
		s.t.Errorf("the frame is %d pixels wide, expected %d", width, expectedWidth)
	}
}

func TestSchedulerAdaptsResolutionToFrameTime(t *testing.T) {
	s := newTestScheduler(t)
	for _, step := range []struct {
		expectedWidth int
		elapsed       time.Duration
	}{
		{100, slowFrameTime}, {70, slowFrameTime}, {50, slowFrameTime}, {35, slowFrameTime},
		{35, fastFrameTime}, {50, 50 * time.Millisecond}, {50, fastFrameTime}, {70, fastFrameTime},
		{100, fastFrameTime}, {100, fastFrameTime},
	} {
		s.moveCamera()
		s.completeJob(step.expectedWidth, step.elapsed)
	}
}

func TestSchedulerSkipsUnchangedFrameAndRendersSingleEditAtFullResolution(t *testing.T) {
	s := newTestScheduler(t)
	s.moveCamera()
	s.completeJob(100, slowFrameTime)
	s.requestFrame(s.inputs, nil, expectNoMoreChanges)
	s.completeJob(0, 0)
	s.requestFrame(s.inputs, make([]render.Instance, 1), expectNoMoreChanges)
	s.completeJob(100, slowFrameTime)
	s.requestFrame(s.inputs, nil, func() bool { return true })
	s.completeJob(70, slowFrameTime)
}

func TestSchedulerRendersOneIdleFrameUnlessPaused(t *testing.T) {
	s := newTestScheduler(t)
	s.scaleIndex = 2
	s.moveCamera()
	s.completeJob(50, slowFrameTime)
	if s.idleTimer == nil {
		t.Error("no idle frame was scheduled")
	}
	for _, step := range []struct {
		isPaused      bool
		expectedWidth int
	}{{true, 0}, {false, 100}, {false, 0}} {
		s.isPaused = step.isPaused
		s.submitIdleFrame()
		s.completeJob(step.expectedWidth, slowFrameTime)
	}
}

func TestSchedulerSupersamplesOnlyOnFastGPUWithinTextureLimit(t *testing.T) {
	s := newTestScheduler(t)
	for _, testCase := range []struct {
		name     string
		width    int
		usesCPU  bool
		elapsed  time.Duration
		expected float64
	}{
		{"fast GPU", 2048, false, fastFrameTime, 2},
		{"large view", 2049, false, fastFrameTime, 1},
		{"software", 100, true, fastFrameTime, 1},
		{"slower GPU", 100, false, 30 * time.Millisecond, 1},
	} {
		s.requestedInputs.pixelSize.X = testCase.width
		s.worker.usesCPU.Store(testCase.usesCPU)
		s.recordFrameTime(1, testCase.elapsed)
		if actual := s.idleScale(); actual != testCase.expected {
			t.Errorf("%s: the idle scale is %v, expected %v", testCase.name, actual, testCase.expected)
		}
	}
}
