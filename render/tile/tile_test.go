package tile

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

var background = voxel.RGB{R: 1, G: 2, B: 3}

// testMap wraps a Map with a channel that signals tile updates.
type testMap struct {
	*Map
	changeSignal chan struct{}
	options      SourceOptions
}

func newTestMap(t testing.TB, w *world.World) testMap {
	m := testMap{changeSignal: make(chan struct{}, 1)}
	m.Map = NewMap(w, func() {
		select {
		case m.changeSignal <- struct{}{}:
		default:
		}
	}, func(err error) { t.Error(err) })
	w.OnChange(m.Invalidate)
	t.Cleanup(m.Close)
	return m
}

func (m testMap) drawUntilComplete(v Viewport, layer Layer) *image.RGBA {
	return m.redrawUntilComplete(NewCanvas(image.Pt(200, 200)), v, layer)
}

func (m testMap) redrawUntilComplete(canvas *Canvas, v Viewport, layer Layer) *image.RGBA {
	m.Draw(canvas, v, Style{Layer: layer, Source: m.options}, background)
	for _, staleCount := m.PendingCounts(); staleCount > 0; _, staleCount = m.PendingCounts() {
		<-m.changeSignal
	}
	m.Draw(canvas, v, Style{Layer: layer, Source: m.options}, background)
	return canvas.Image
}

func mustRender(t *testing.T, w *world.World, layer Layer, area voxel.Area) Image {
	img, err := Render(t.Context(), w, layer, area, RenderOptions{})
	worldtest.Must(t, err)
	return img
}

func TestRenderHasNorthUpAndTransparentMissingChunks(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version22, 1)
	hotColumn := voxel.ColumnPos{X: -3, Z: 9}
	transaction := w.Begin("Heat")
	transaction.SetClimate(hotColumn, voxel.NewClimate(15, 0))
	_, err := transaction.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	img := mustRender(t, w, Temperature, voxel.NewArea(voxel.ColumnPos{X: -20, Z: 0}, voxel.ColumnPos{X: 5, Z: 12}))
	expected := color.RGBA{R: 0xB5, G: 0x30, B: 0x1F, A: 255}
	if img.Rect.Size() != image.Pt(26, 13) || img.RGBAAt(17, 9) != expected || img.RGBAAt(18, 9) == expected || img.RGBAAt(3, 9).A != 0 {
		t.Errorf("size %v, the hot column is %v, the missing chunk is %v", img.Rect.Size(), img.RGBAAt(17, 9), img.RGBAAt(3, 9))
	}
}

func TestMapMatchesRenderAfterEdit(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 3)
	m, view := newTestMap(t, w), Viewport{Left: -100, Top: -100, Scale: 1}
	originalImage := m.drawUntilComplete(view, Terrain)
	selection, _ := tools.SelectArea(voxel.NewArea(voxel.ColumnPos{X: -16, Z: -16}, voxel.ColumnPos{X: -1, Z: -1})) // its hill shading extends into adjacent tiles
	_, err := tools.Apply(t.Context(), w, tools.Flatten{Height: 100}, selection, tools.Options{})
	worldtest.Must(t, err)
	for _, layer := range []Layer{Terrain, Height} {
		actual, expected := m.drawUntilComplete(view, layer), mustRender(t, w, layer, voxel.Area{Min: voxel.ColumnPos{X: -100, Z: -100}, Width: 200, Depth: 200})
		for i := range 200 * 200 {
			if x, y := i%200, i/200; expected.RGBAAt(x, y).A != 0 && actual.RGBAAt(x, y) != expected.RGBAAt(x, y) {
				t.Fatalf("layer %d differs at %d,%d", layer, x, y)
			}
		}
		if actual.RGBAAt(100, 90) == originalImage.RGBAAt(100, 90) {
			t.Error("the edit is not visible")
		}
	}
}

func TestMapShowsSingleChunkWhenZoomedOut(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version22, 1)
	img := newTestMap(t, w).drawUntilComplete(Viewport{Left: -102400, Top: -102400, Scale: 1.0 / 1024}, Terrain)
	if pixelColor := img.RGBAAt(100, 100); pixelColor.G < 60 {
		t.Errorf("the chunk has color %v, expected terrain", pixelColor)
	}
}

func TestSampleColorReflectsPaintAndWaterDepth(t *testing.T) {
	s := newSampler(worldtest.OpenSample(t, "lancelot.scworld"), SourceOptions{})
	var paintedColumn, shallowColumn, deepColumn voxel.Column
	paintedColumn[9] = voxel.NewCell(voxel.Granite, 1|11<<1)
	if actual := s.sampleColumn(&paintedColumn, 0).color; actual != (voxel.RGB{R: 71, G: 67, B: 74}) {
		t.Errorf("the world's palette color 78,73,81 is sampled as %v", actual)
	}
	shallowColumn[62], deepColumn[40] = voxel.Sand.Cell(), voxel.Sand.Cell()
	shallowColumn.Fill(63, 64, voxel.Water.Cell())
	deepColumn.Fill(41, 64, voxel.Water.Cell())
	if a, b := s.sampleColumn(&shallowColumn, 0), s.sampleColumn(&deepColumn, 0); a.color.G <= b.color.G+30 || b.GroundY != 40 || b.TopBlock != voxel.Water {
		t.Errorf("shallow water is %+v and deep water %+v, expected a darker color and GroundY 40", a, b)
	}
}

func TestWritePNGRoundTripsThroughStandardDecoder(t *testing.T) {
	img := mustRender(t, worldtest.OpenSample(t, "punemiau.scworld"), Terrain, voxel.Area{Min: voxel.ColumnPos{X: 2300, Z: 5600}, Width: 301, Depth: 700})
	var file bytes.Buffer
	worldtest.Must(t, img.WritePNG(&file))
	decodedImage, err := png.Decode(&file)
	worldtest.Must(t, err)
	if !bytes.Equal(decodedImage.(*image.NRGBA).Pix, img.Pix) {
		t.Error("the pixels differ")
	}
}

func TestChunkSurfaceMatchesFullColumnScan(t *testing.T) {
	for _, name := range []string{"punemiau.scworld", "lancelot.scworld", "woodford.scworld", "scnet-xml"} {
		w := worldtest.OpenSample(t, name)
		for _, isEdited := range []bool{false, true} {
			if isEdited {
				_, err := tools.Apply(t.Context(), w, tools.Climate{Humidity: new(0)}, tools.SelectChunks(w.Chunks()), tools.Options{})
				worldtest.Must(t, err)
			}
			for pos, chunk := range worldtest.TakeSnapshot(t, w) {
				for _, maxY := range []int{voxel.MaxHeight, 60, 7} {
					scanner, surface := voxel.SurfaceScanner{Blocks: w.Catalogue(), MaxY: maxY}, new(voxel.ChunkSurface)
					_, err := w.ReadSurface(pos, scanner, surface)
					worldtest.Must(t, err)
					for i, actual := range surface.Columns {
						if expected := scanner.ScanColumn(&chunk.Columns[i]); actual != expected || surface.Climate != chunk.Climate {
							t.Fatalf("%s, %v from %d: actual %+v, expected %+v", name, pos.Column(i), maxY, actual, expected)
						}
					}
				}
			}
		}
	}
}

func TestMapPredictsMissingChunksAtEveryZoom(t *testing.T) {
	m := newTestMap(t, worldtest.OpenSample(t, "world4-empty"))
	m.options.Predict = true
	for _, scale := range []float64{4, 0.5, 1.0 / 64} {
		img, colors := m.drawUntilComplete(Viewport{Left: -20, Top: -20, Scale: scale}, Terrain), map[color.RGBA]bool{}
		for i := range 200 * 200 {
			colors[img.RGBAAt(i%200, i/200)] = true
		}
		if colors[color.RGBA{R: background.R, G: background.G, B: background.B, A: 255}] || len(colors) < 30 {
			t.Errorf("at scale %v the background is visible, or there are only %d colors", scale, len(colors))
		}
	}
	if sample := m.At(voxel.ColumnPos{}); sample.Source != Predicted || sample.GroundY < 60 {
		t.Errorf("the sample is %+v, expected predicted terrain", sample)
	}
}

func TestChangesLayerMarksCratersWithFewFalsePositives(t *testing.T) {
	w := worldtest.OpenSample(t, "woodford.scworld")
	area, craterArea := voxel.ComputeBounds(w.Chunks()), voxel.NewArea(voxel.ColumnPos{X: -134, Z: -94}, voxel.ColumnPos{X: -50, Z: 46})
	img, insideCount, outsideCount := mustRender(t, w, Changes, area), 0, 0
	for pos := range area.Columns() {
		c := img.RGBAAt(pos.X-area.Min.X, pos.Z-area.Min.Z)
		isColored := max(c.R, c.G, c.B)-min(c.R, c.G, c.B) > 32
		switch {
		case isColored && craterArea.Contains(pos):
			insideCount++
		case isColored:
			outsideCount++
		}
	}
	t.Logf("%d colored columns at the craters, %d elsewhere", insideCount, outsideCount)
	if insideCount < 1000 || outsideCount > insideCount/20 {
		t.Fail()
	}
}

func TestChangesLayerShowsSingleBlockWhenZoomedOut(t *testing.T) {
	worldtest.SetTempHome(t)
	w, err := world.New(gamestate.InitialSettings{Version: voxel.Version24, Terrain: worldgen.Settings{Seed: 1}})
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, w.Close()) }()
	transaction := w.Begin("Bury")
	transaction.EnableChunkGeneration()
	transaction.SetCell(voxel.BlockPos{X: 803, Y: 30, Z: 805}, voxel.Planks.Cell())
	_, err = transaction.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	m := newTestMap(t, w)
	m.drawUntilComplete(Viewport{Scale: 1.0 / 8}, Terrain)
	if c := m.drawUntilComplete(Viewport{Scale: 1.0 / 8}, Changes).RGBAAt(100, 100); int(c.R) < int(c.B)+80 {
		t.Errorf("the pixel is %v, expected the color of Built", c)
	}
}

func TestReusedCanvasEqualsNewOneAfterEditAndHighlight(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 3)
	m, canvas := newTestMap(t, w), NewCanvas(image.Pt(200, 200))
	area := voxel.NewArea(voxel.ColumnPos{X: -16, Z: -16}, voxel.ColumnPos{X: -1, Z: -1})
	selection, _ := tools.SelectArea(area)
	view, layer := Viewport{Left: -70, Top: -70, Scale: 1.5}, Terrain
	for _, step := range []struct {
		name string
		run  func()
	}{
		{"first draw", func() {}},
		{"highlight", func() { canvas.DrawRegion(Rectangle(area), voxel.RGB{R: 255}, 0.5) }}, // its outline is in adjacent tiles
		{"edit", func() {
			_, err := tools.Apply(t.Context(), w, tools.Flatten{Height: 100}, selection, tools.Options{})
			worldtest.Must(t, err)
		}},
		{"pan", func() { view.Left += 3 }},
		{"layer change", func() { layer = Height }},
	} {
		step.run()
		if !bytes.Equal(m.redrawUntilComplete(canvas, view, layer).Pix, m.drawUntilComplete(view, layer).Pix) {
			t.Errorf("after the %s, the reused canvas differs from a new one", step.name)
		}
	}
}
