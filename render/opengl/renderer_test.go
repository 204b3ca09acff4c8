package opengl

import (
	"image"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/fyne-io/glfw-js"

	"terrace/app/demo"
	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/render"
	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/world"
)

var imageSize = image.Pt(480, 300)

// runWithRenderer calls runTest with a renderer on a virtual display, where Mesa provides OpenGL. runTest must make
// its OpenGL calls on the calling goroutine.
func runWithRenderer(t *testing.T, runTest func(*Renderer)) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("needs Linux, and no -short")
	}
	worldtest.Must(t, uidriver.CheckDependencies())
	display, err := uidriver.Start(t.TempDir(), imageSize)
	worldtest.Must(t, err)
	defer display.Close()
	t.Setenv("DISPLAY", display.DisplayName())
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	glContext, err := Open()
	worldtest.Must(t, err)
	defer glfw.Terminate()
	defer glContext.Close()
	renderer, err := glContext.NewRenderer()
	worldtest.Must(t, err)
	defer renderer.Close()
	runTest(renderer)
}

type testView struct {
	name    string
	terrain *scene.Snapshot
	render.Frame
}

// addSignsAndCircuit builds a platform at y = 120, with a row of signs behind a row of electric parts.
func addSignsAndCircuit(t *testing.T, w *world.World) {
	tx := w.Begin("Test")
	for column := range voxel.NewArea(voxel.ColumnPos{X: -2, Z: -2}, voxel.ColumnPos{X: 8, Z: 5}).Columns() {
		tx.SetCell(column.At(120), voxel.Planks.Cell())
	}
	for x, id := range []voxel.ID{voxel.SpikedPlank, voxel.PressurePlate, voxel.Wire, voxel.AndGate, voxel.Switch} {
		tx.SetCell(voxel.BlockPos{X: x + 1, Y: 121, Z: 2}, placement.OrientBlock(w.Catalogue(), id.Cell(), placement.Aim{Face: voxel.Up}))
		signPos := voxel.BlockPos{X: x + 1, Y: 121, Z: 1}
		tx.SetCell(signPos, voxel.NewCell(voxel.WoodenPostedSign, uint32(x%2)))
		tx.SetDetail(signPos, voxel.Detail{Lines: []string{"Дом 家", w.Catalogue().Block(id).Name}})
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

func loadTestViews(t *testing.T) (views []testView) {
	addView := func(name string, w *world.World, eye, target geom.Vec) {
		projection := geom.LookAt(eye, target).Projection(float64(imageSize.X), float64(imageSize.Y))
		terrain, err := scene.LoadSnapshot(t.Context(), scene.Source{Terrain: w.PredictedView()}, projection, 8, nil)
		worldtest.Must(t, err)
		atlas, _ := scene.LoadWorldAtlas(w)
		views = append(views, testView{name, terrain, terrain.BuildFrame(projection, atlas)})
	}
	demoWorld, err := demo.New(t.Context())
	worldtest.Must(t, err)
	defer demoWorld.Close() //nolint:errcheck // it has no files
	addView("cottage", demoWorld, geom.Vec{19.3, 73.4, 12.7}, geom.Vec{8, 67, -4})
	addView("room", demoWorld, geom.Vec{5.6, 68.6, -2.7}, geom.Vec{12, 67, -7})
	addSignsAndCircuit(t, demoWorld)
	addView("signs and circuit", demoWorld, geom.Vec{3.4, 122.7, 4.6}, geom.Vec{3, 121, 1})
	addView("far from 0,0", demoWorld, geom.Vec{900_000.3, 120.4, 900_000.7}, geom.Vec{900_030, 64, 900_040})
	if os.Getenv("TERRACE_SAMPLES") != "" {
		addView("coast", worldtest.OpenSample(t, "woodford.scworld"), geom.Vec{-68.3, 100.2, 7.6}, geom.Vec{-108, 64, -33})
		addView("cathedral", worldtest.OpenSample(t, "lancelot.scworld"), geom.Vec{-108.3, 12.6, -100.2}, geom.Vec{-113, 25, 0})
	}
	return views
}

func TestOpenGLMatchesSoftwareRendererAndPicking(t *testing.T) {
	runWithRenderer(t, func(r *Renderer) {
		for _, view := range loadTestViews(t) {
			checkRenderersMatch(t, r, view.name, view.Frame)
			checkPicking(t, r, view)
			area := voxel.NewArea(view.Projection.Eye.Cell().Column(), view.Projection.Eye.Cell().Column()).Expand(200)
			view.Overlay = &render.OverlayTexture{Image: image.NewNRGBA(image.Rect(0, 0, area.Width, area.Depth)), Min: area.Min}
			_, _ = rand.NewChaCha8([32]byte{}).Read(view.Overlay.Image.Pix)
			view.PrependWithDepthBias([]render.Instance{{Mesh: scene.NewCubeMesh(voxel.RGB{R: 255}, 0.4), Origin: view.Projection.Eye.Add(view.Projection.Forward.Mul(3)), Scale: geom.Vec{1, 2, 3}, PreviewBlend: 0.3}})
			checkRenderersMatch(t, r, view.name+" with overlay", view.Frame)
		}
	})
}

// checkRenderersMatch compares the two renderers' images of frame, with the tolerances in docs/architecture.md.
func checkRenderersMatch(t *testing.T, r *Renderer, name string, frame render.Frame) {
	const maxMeanDifference, outlierThreshold, maxOutlierFraction = 1, 24, 0.002
	gpuImage, softwareImage := image.NewRGBA(image.Rectangle{Max: imageSize}), image.NewRGBA(image.Rectangle{Max: imageSize})
	worldtest.Must(t, r.Draw(frame, gpuImage))
	new(render.SoftwareRenderer).Draw(t.Context(), frame, softwareImage, 1)
	var differenceSum, outlierCount float64
	colors := map[[3]uint8]bool{}
	for i := 0; i < len(gpuImage.Pix); i += 4 {
		var difference float64
		for c := range 4 {
			difference = max(difference, math.Abs(float64(gpuImage.Pix[i+c])-float64(softwareImage.Pix[i+c])))
		}
		differenceSum += difference
		if difference > outlierThreshold {
			outlierCount++
		}
		colors[[3]uint8(gpuImage.Pix[i:])] = true
	}
	pixelCount := float64(imageSize.X * imageSize.Y)
	t.Logf("%s: mean difference %.2f of 255; %.2f%% differ by more than %d", name, differenceSum/pixelCount, 100*outlierCount/pixelCount, outlierThreshold)
	if differenceSum/pixelCount > maxMeanDifference || outlierCount/pixelCount > maxOutlierFraction || len(colors) < 500 {
		t.Errorf("%s: the renderers differ too much, or there are only %d colors", name, len(colors))
	}
}

// checkPicking renders each block in a color that encodes its position, and compares random pixels with the result
// of Pick.
func checkPicking(t *testing.T, r *Renderer, view testView) {
	const sampleCount = 1000
	isFigure := func(instance render.Instance) bool { return !instance.UsesOverlay && instance.Atlas == nil } // Pick looks through creatures
	view.Instances = slices.DeleteFunc(slices.Clone(view.Instances), isFigure)
	frame, positions := encodePositionsAsColors(view.Frame)
	img := image.NewRGBA(image.Rectangle{Max: imageSize})
	worldtest.Must(t, r.Draw(frame, img))
	lookupDrawnPos := func(x, y int) (pos voxel.BlockPos, found bool) {
		c := img.RGBAAt(x, y)
		pos, found = positions[decodeColorKey(c.R, c.G, c.B)]
		return pos, found
	}
	rng, exactCount, terrainPixelCount := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range sampleCount {
		x, y := rng.IntN(imageSize.X), rng.IntN(imageSize.Y)
		drawnPos, isDrawn := lookupDrawnPos(x, y)
		matchesPick := func(dx, dy float64) bool {
			hit, found := view.terrain.Pick(view.Projection.RayThrough(float64(x)+0.5+dx, float64(y)+0.5+dy), view.Atlas, false)
			return found == isDrawn && (!found || hit.Pos == drawnPos)
		}
		const tolerance = 0.02 // pixels; the GPU snaps vertices to a subpixel grid
		switch {
		case matchesPick(0, 0):
			exactCount++
		case !matchesPick(tolerance, tolerance) && !matchesPick(-tolerance, tolerance) && !matchesPick(tolerance, -tolerance) && !matchesPick(-tolerance, -tolerance):
			t.Errorf("%s: pixel %d,%d shows block %v (isDrawn=%t), but Pick returns another", view.name, x, y, drawnPos, isDrawn)
		}
		if isDrawn {
			terrainPixelCount++
		}
	}
	t.Logf("%s: %d of %d pixels match at the exact pixel center; %d show terrain", view.name, exactCount, sampleCount, terrainPixelCount)
	if terrainPixelCount < sampleCount/3 {
		t.Errorf("%s: only %d pixels show terrain", view.name, terrainPixelCount)
	}
}

// channelLevelCount is the number of values per channel that remain distinct after the shader's gain.
const channelLevelCount = 100

func decodeColorKey(r, g, b uint8) int {
	level := func(v uint8) int { return int(math.Round(float64(v) / texture.Gain / 2)) }
	return (level(r)*channelLevelCount+level(g))*channelLevelCount + level(b)
}

// encodePositionsAsColors returns a copy of frame in which each quad's color encodes a key of the returned map.
// All texels are white and opaque, except for the holes in leaves. The sky and everything beyond the fog's end are
// black.
func encodePositionsAsColors(frame render.Frame) (render.Frame, map[int]voxel.BlockPos) {
	whiteAtlas := &texture.Atlas{}
	for _, level := range frame.Atlas.Levels {
		img := &image.NRGBA{Pix: slices.Clone(level.Pix), Stride: level.Stride, Rect: level.Rect}
		for i := 0; i < len(img.Pix); i += 4 {
			copy(img.Pix[i:], []byte{255, 255, 255})
		}
		whiteAtlas.Levels = append(whiteAtlas.Levels, img)
	}
	positions, keys := map[int]voxel.BlockPos{}, map[voxel.BlockPos]int{}
	frame.Atlas, frame.Instances = whiteAtlas, slices.Clone(frame.Instances)
	frame.Instances = slices.DeleteFunc(frame.Instances, func(instance render.Instance) bool { return instance.Atlas != nil }) // sign text is not picked
	frame.Fog = render.Fog{Start: frame.Fog.End - 0.001, End: frame.Fog.End}
	for i, instance := range frame.Instances {
		quads := slices.Clone(instance.Mesh.Quads)
		firstTranslucentIndex, _ := instance.Mesh.GroupRange(mesh.Water)
		for q := range quads {
			corner, edgeS, edgeT := quads[q].Edges()
			pos := corner.Add(edgeS.Add(edgeT).Mul(0.5)).Sub(edgeS.Cross(edgeT).Normalize().Mul(0.001)).Add(instance.Origin).Cell()
			if keys[pos] == 0 {
				keys[pos] = len(keys) + 1
				positions[keys[pos]] = pos
			}
			for c, colorKey := 0, keys[pos]; c < len(quads[q]); c++ {
				quads[q][c].Color = [4]uint8{uint8(colorKey / channelLevelCount / channelLevelCount * 2), uint8(colorKey / channelLevelCount % channelLevelCount * 2), uint8(colorKey % channelLevelCount * 2), 255}
				if q >= firstTranslucentIndex {
					quads[q][c].UV = [2]uint16{} // the plain tile, which has no holes
				}
			}
		}
		frame.Instances[i].Mesh = mesh.New(mesh.Group(blockmodel.Slanted), quads)
	}
	return frame, positions
}
