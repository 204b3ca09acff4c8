package view3d

import (
	"context"
	"errors"
	"image"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/render"
	"terrace/render/opengl"
)

// noOpenGLVariable is the environment variable that disables OpenGL, for systems with a faulty graphics driver.
const noOpenGLVariable = "TERRACE_NO_OPENGL"

// renderWorker renders one frame at a time on its own goroutine. It uses OpenGL until that fails, and the software
// renderer afterward.
type renderWorker struct {
	jobs      chan renderJob
	done      chan struct{}
	glContext *opengl.Context // nil if OpenGL is unavailable
	usesCPU   atomic.Bool
	closeOnce sync.Once
}

type renderJob struct {
	// buildFrame is called on the worker, and does not count as rendering time.
	buildFrame func() render.Frame
	img        *image.RGBA
	// onDone is called on the UI thread, with the rendering time.
	onDone func(elapsed time.Duration)
}

func openGLContext() (*opengl.Context, error) {
	if _, isDesktop := fyne.CurrentApp().Driver().(desktop.Driver); !isDesktop || os.Getenv(noOpenGLVariable) != "" {
		return nil, errors.New(noOpenGLVariable)
	}
	return opengl.Open()
}

// newRenderWorker starts the worker. If OpenGL is unavailable or fails, it later calls onFallback on the UI
// thread.
func newRenderWorker(onFallback func(cause error)) *renderWorker {
	w := &renderWorker{jobs: make(chan renderJob, 1), done: make(chan struct{})}
	glContext, err := openGLContext()
	w.glContext = glContext
	w.usesCPU.Store(err != nil || glContext.IsSoftware())
	go func() {
		defer close(w.done)
		if err == nil && !glContext.IsThreadSafe() {
			w.runSoftware(nil) // this is nearly as fast as llvmpipe, so onFallback is not called
			return
		}
		var failedJob *renderJob
		if err == nil {
			failedJob, err = w.runOpenGL()
		}
		if err != nil {
			w.usesCPU.Store(true)
			fyne.Do(func() { onFallback(err) })
			w.runSoftware(failedJob)
		}
	}()
	return w
}

// runOpenGL renders jobs until the channel is closed or OpenGL fails. It returns the job that failed, if any.
func (w *renderWorker) runOpenGL() (failedJob *renderJob, err error) {
	renderer, err := w.glContext.NewRenderer()
	if err != nil {
		return nil, err
	}
	defer renderer.Close()
	for job := range w.jobs {
		frame := job.buildFrame()
		start := time.Now()
		if err := renderer.Draw(frame, job.img); err != nil {
			return &job, err
		}
		job.notifyDone(start)
	}
	return nil, nil
}

func (w *renderWorker) runSoftware(retryJob *renderJob) {
	var softwareRenderer render.SoftwareRenderer
	draw := func(job renderJob) {
		frame := job.buildFrame()
		start := time.Now()
		softwareRenderer.Draw(context.Background(), frame, job.img, 1)
		job.notifyDone(start)
	}
	if retryJob != nil {
		draw(*retryJob)
	}
	for job := range w.jobs {
		draw(job)
	}
}

func (j renderJob) notifyDone(start time.Time) {
	elapsed := time.Since(start)
	fyne.Do(func() { j.onDone(elapsed) })
}

// isSoftware reports whether frames are rendered on the CPU.
func (w *renderWorker) isSoftware() bool { return w.usesCPU.Load() }

func (w *renderWorker) close() {
	w.closeOnce.Do(func() {
		close(w.jobs)
		<-w.done
		if w.glContext != nil {
			w.glContext.Close()
		}
	})
}
