package main

import (
	"context"
	"fmt"
	"image"
	"math"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/fyne-io/glfw-js"

	"terrace/analysis/standing"
	"terrace/dev/uidriver"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/opengl"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/creatures"
	"terrace/world"
)

var viewportSize = image.Pt(1920, 1080)

// noOpDriverVariable selects Mesa's no-op driver, which accepts every OpenGL command without rendering. A frame
// then costs only Terrace's own CPU time.
const noOpDriverVariable = "GALLIUM_NOOP"

// measure3D measures the 3D view. Mesa reads noOpDriverVariable only once, so those measurements run in a child
// process.
func (b *benchmark) measure3D() {
	if os.Getenv(noOpDriverVariable) != "" {
		b.withHeadless3DView(b.measure3DCPUTime)
		return
	}
	executable, err := os.Executable()
	b.results.recordError(err)
	childProcess := exec.Command(executable, "-keep", b.dir, "-only", "^space$")
	childProcess.Env = append(os.Environ(), noOpDriverVariable+"=1")
	childProcess.Stdout = os.Stdout
	childProcess.Stderr = os.Stderr
	b.results.recordError(childProcess.Run())
	b.withHeadless3DView(b.measureSoftwareRendering)
	b.measure3DWindow()
}

// headless3DView renders the 3D view without a window.
type headless3DView struct {
	*scene.Stream
	world        *world.World
	renderer     *opengl.Renderer
	camera       geom.Camera
	changeSignal changeSignal
	image        *image.RGBA
}

func (b *benchmark) withHeadless3DView(action func(*headless3DView)) {
	display, err := uidriver.Start(b.dir, image.Pt(64, 64))
	b.results.recordError(err)
	if err != nil {
		return
	}
	defer display.Close()
	b.results.recordError(os.Setenv("DISPLAY", display.DisplayName()))
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	glContext, err := opengl.Open()
	b.results.recordError(err)
	if err != nil {
		return
	}
	defer glfw.Terminate()
	v := &headless3DView{changeSignal: make(changeSignal, 1), image: image.NewRGBA(image.Rectangle{Max: viewportSize})}
	v.renderer, err = glContext.NewRenderer()
	b.results.recordError(err)
	if err != nil {
		return
	}
	defer v.renderer.Close()
	b.withWorld(largeWorld, func(w *world.World) {
		v.world, v.camera = w, geom.Camera{Eye: geom.CellCenter(worldCenter.At(130)), Pitch: 0.4}
		v.Stream = scene.NewStream(scene.Source{Terrain: w.PredictedView()}, v.changeSignal.notify, func(err error) { panic(err) })
		defer v.Close()
		w.OnChange(v.Invalidate)
		loadDuration := measureDuration(v.waitForMeshes)
		b.results.recordError(v.drawFrame())
		if os.Getenv(noOpDriverVariable) != "" {
			b.results.printValueRow("3D: filling the view, 16 chunks far", formatMilliseconds(loadDuration))
		}
		action(v)
	})
}

func (v *headless3DView) getProjection() geom.Projection {
	return v.camera.Projection(float64(viewportSize.X), float64(viewportSize.Y))
}

func (v *headless3DView) waitForMeshes() {
	for v.SetView(v.getProjection(), scene.DefaultDistance); v.PendingCount() > 0; {
		<-v.changeSignal
	}
}

// drawFrame performs the window's per-frame work, including picking at the center of the view.
func (v *headless3DView) drawFrame() error {
	projection := v.getProjection()
	v.SetView(projection, scene.DefaultDistance)
	v.PendingCount()
	terrain, ray := v.Snapshot(), projection.RayThrough(projection.Width/2, projection.Height/2)
	terrain.Pick(ray, texture.DefaultAtlas(), true)
	terrain.PickSurface(ray)
	return v.renderer.Draw(terrain.BuildFrame(projection, texture.DefaultAtlas()), v.image)
}

// measureCreatureFrames draws frames of the largest herd around center, and then removes it.
func (b *benchmark) measureCreatureFrames(v *headless3DView, center voxel.ColumnPos) {
	_, err := entities.AddHerd(context.Background(), v.world, entities.Herd{Kind: creatures.Lookup("Wolf_Gray"), Target: center.At(standing.SurfaceY), Count: entities.MaxHerdSize})
	b.results.recordError(err)
	v.InvalidateProject()
	initialCamera := v.camera
	height, _ := v.Snapshot().SurfaceHeight(center)
	v.camera.Eye = geom.CellCenter(center.At(height + 12))
	v.waitForMeshes()
	var durations []time.Duration
	for range 300 {
		v.camera = v.camera.Rotate(0.02, 0)
		durations = append(durations, measureDuration(func() { b.results.recordError(v.drawFrame()) }))
	}
	b.results.printFrameTimeRow(fmt.Sprintf("3D: our own work for a frame among %d creatures", len(v.world.GameState().Creatures())), durations, 1)
	v.world.Undo()
	v.InvalidateProject()
	v.camera = initialCamera
	v.waitForMeshes()
}

func (b *benchmark) measure3DCPUTime(v *headless3DView) {
	const blocksPerFrame, turnPerFrame = 0.7, 0.004
	var durations []time.Duration
	for i := range 900 {
		v.camera = v.camera.Rotate(turnPerFrame, 0)
		v.camera = v.camera.Translate(geom.Vec{math.Sin(v.camera.Yaw), 0, -math.Cos(v.camera.Yaw)}.Mul(blocksPerFrame))
		durations = append(durations, measureDuration(func() { b.results.recordError(v.drawFrame()) }))
		time.Sleep(frameDuration - durations[i])
	}
	b.results.printFrameTimeRow("3D: our own work for a frame of a flight", durations, 1)

	projection := v.getProjection()
	v.waitForMeshes()
	targetColumn, _ := v.Snapshot().PickSurface(projection.RayThrough(projection.Width/2, projection.Height/2))
	b.measureCreatureFrames(v, targetColumn)
	b.measureEditLatency(v, "a block", func(i int) error {
		pos := targetColumn.Add(i%20, i/20)
		height, _ := v.Snapshot().SurfaceHeight(pos)
		_, err := tools.PlaceBlocks{Cells: cellset.NewSet(pos.At(height)), Block: voxel.NewMix(voxel.Bricks.Cell())}.Apply(context.Background(), v.world, tools.Options{})
		return err
	})
	stroke, err := tools.NewStroke(context.Background(), v.world, tools.Raise{Offset: 2, TerrainOptions: tools.TerrainOptions{KeepVegetation: true, NaturalCover: true}}, tools.Brush{Radius: 16, Strength: 1, Softness: 1}, tools.Options{})
	b.results.recordError(err)
	if err != nil {
		return
	}
	b.measureEditLatency(v, "a step of a radius-16 Raise", func(i int) error {
		sin, cos := math.Sincos(float64(i) / 30)
		stroke.MoveTo(targetColumn.Add(int(60*cos), int(60*sin)))
		return nil
	})
	_, err = stroke.End()
	b.results.recordError(err)
}

// measureEditLatency measures from the start of edit to the end of the first frame that shows its complete result,
// including lighting.
func (b *benchmark) measureEditLatency(v *headless3DView, label string, edit func(i int) error) {
	var durations []time.Duration
	for i := range 200 {
		durations = append(durations, measureDuration(func() {
			b.results.recordError(edit(i))
			v.waitForMeshes()
			b.results.recordError(v.drawFrame())
		}))
	}
	b.results.printFrameTimeRow("3D: "+label+", until it shows", durations, 3)
}

func (b *benchmark) measureSoftwareRendering(v *headless3DView) {
	var softwareRenderer render.SoftwareRenderer
	projection := v.getProjection()
	durations := measureInterleaved(5, func() time.Duration { return measureDuration(func() { b.results.recordError(v.drawFrame()) }) }, func() time.Duration {
		return measureDuration(func() {
			softwareRenderer.Draw(context.Background(), v.Snapshot().BuildFrame(projection, texture.DefaultAtlas()), v.image, 1)
		})
	})
	b.results.printValueRow("3D: a frame in software OpenGL (llvmpipe)", formatMilliseconds(durations[0]))
	b.results.printValueRow("3D: a frame in our software renderer", formatMilliseconds(durations[1]))
}

// measure3DWindow moves the application's camera in a straight line from saved into predicted terrain, and
// measures the process's memory and idle CPU time.
func (b *benchmark) measure3DWindow() {
	const intervalCount, intervalDuration, idleTime = 4, 30_000, 5000 // durations are in milliseconds
	settingsPath := b.getPath("home", "settings.json")
	b.results.recordError(os.WriteFile(settingsPath, fmt.Appendf(nil, `{"version": 1, "distance": %d}`, scene.DefaultDistance), 0o666))
	defer func() { b.results.recordError(os.Remove(settingsPath)) }()
	s, err := uidriver.Start(b.dir, image.Pt(1200, 760))
	b.results.recordError(err)
	if err != nil {
		return
	}
	defer s.Close()
	s.Launch(nil, windowExecutable, b.ensureWorld(largeWorld))
	s.WaitForTitle(largeWorld + " - Terrace")
	b.results.recordError(s.Err())
	if b.results.err != nil {
		return
	}
	measureIdleCPU := func() time.Duration {
		s.Sleep(2 * idleTime) // lets the terrain load and any toast expire
		startCPUTime := b.readCPUTime(s.Pid())
		s.Sleep(idleTime)
		return b.readCPUTime(s.Pid()) - startCPUTime
	}
	mapIdleCPU := measureIdleCPU()
	s.MovePointer(image.Pt(700, 400))
	s.PressKeys("F3", "ctrl+g")
	s.TypeText(fmt.Sprint(worldCenter.At(110)))
	s.PressKeys("Return", "Up", "Left", "Left", "Left", "Escape")
	var peaks [intervalCount]int
	for intervalIndex := range peaks {
		stopWatching := watchMemory(s.Pid())
		s.HoldKeyFor("w", intervalDuration)
		peaks[intervalIndex] = stopWatching()
	}
	firstMinutePeak, secondMinutePeak := max(peaks[0], peaks[1]), max(peaks[2], peaks[3])
	b.results.printMemoryRow("two minutes of flight in the window", max(firstMinutePeak, secondMinutePeak), 600)
	b.results.printRow("Private memory, the second minute", fmt.Sprint(secondMinutePeak, " MB"), fmt.Sprint("the first: ", firstMinutePeak, " MB"), "", "at most 10% more", 10*secondMinutePeak <= 11*firstMinutePeak)
	view3DIdleCPU := measureIdleCPU()
	b.results.printRow("Processor time of an idle 3D view, in 5 s", formatMilliseconds(view3DIdleCPU), "the map: "+formatMilliseconds(mapIdleCPU), "", "at most 50 ms more", view3DIdleCPU <= mapIdleCPU+50*time.Millisecond)
	b.results.recordError(s.Err())
}
