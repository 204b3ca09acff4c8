package main

import (
	"image"
	"math"
	"time"

	"terrace/render/tile"
	"terrace/voxel"
	"terrace/world"
)

const frameDuration = time.Second / 60

// changeSignal wakes the goroutine that waits for a background renderer. Its capacity must be 1.
type changeSignal chan struct{}

// notify never blocks: it does nothing if a notification is already pending.
func (s changeSignal) notify() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// headlessMap renders the map at 1920 by 1080 pixels without a window.
type headlessMap struct {
	*tile.Map
	changeSignal changeSignal
	canvas       *tile.Canvas
}

func (b *benchmark) withHeadlessMap(name string, action func(*world.World, *headlessMap)) {
	b.withWorld(name, func(w *world.World) {
		w.Prediction()
		m := &headlessMap{changeSignal: make(changeSignal, 1), canvas: tile.NewCanvas(image.Pt(1920, 1080))}
		m.Map = tile.NewMap(w, m.changeSignal.notify, func(err error) { panic(err) })
		defer m.Close()
		w.OnChange(m.Invalidate)
		action(w, m)
	})
}

func (m *headlessMap) drawFrame(center voxel.ColumnPos, scale float64) {
	viewport := tile.Viewport{Left: float64(center.X) - 960/scale, Top: float64(center.Z) - 540/scale, Scale: scale}
	m.Draw(m.canvas, viewport, tile.Style{MarkSaved: true, Source: tile.SourceOptions{Predict: true}}, voxel.RGB{})
}

// waitForTiles blocks until no visible tile is blank and, if requiresRefined is true, none is stale.
func (m *headlessMap) waitForTiles(requiresRefined bool) {
	for blankCount, staleCount := m.PendingCounts(); blankCount > 0 || requiresRefined && staleCount > 0; blankCount, staleCount = m.PendingCounts() {
		<-m.changeSignal
	}
}

func (t *resultTable) printFrameTimeRow(label string, durations []time.Duration, maxFrameCount int) {
	p99, maxDuration := getPercentile(durations, 0.99), time.Duration(maxFrameCount)*frameDuration
	t.printRow(label, formatMilliseconds(p99)+" at the 99th percentile", "", "median "+formatMilliseconds(getPercentile(durations, 0.5)), "at most "+formatMilliseconds(maxDuration), p99 <= maxDuration)
}

// measureFrames pans and zooms at 60 Hz while the tile workers render the newly visible area.
func (b *benchmark) measureFrames() {
	b.withHeadlessMap(largeWorld, func(_ *world.World, m *headlessMap) {
		animate := func(getViewport func(i int) (voxel.ColumnPos, float64)) (durations []time.Duration) {
			for i := range 300 {
				durations = append(durations, measureDuration(func() { m.drawFrame(getViewport(i)) }))
				time.Sleep(frameDuration - durations[i])
			}
			return durations
		}
		b.results.printFrameTimeRow("Frame of a pan", animate(func(i int) (voxel.ColumnPos, float64) { return worldCenter.Add(5*i-700, 2*i), 2 }), 1)
		b.results.printFrameTimeRow("Frame of a zoom", animate(func(i int) (voxel.ColumnPos, float64) { return worldCenter, 16 * math.Pow(0.975, float64(i)) }), 1)
	})
}

func (b *benchmark) measurePrediction() {
	const targetLatency = 100 * time.Millisecond // approximate threshold of perceptible delay
	var maxCoarseDuration, maxRefinedDuration time.Duration
	for _, scale := range []float64{8, 1, 1.0 / 4, 1.0 / 16} {
		var coarseDurations, refinedDurations []time.Duration
		for range 5 {
			b.withHeadlessMap(smallWorld, func(_ *world.World, m *headlessMap) {
				start := time.Now()
				m.drawFrame(voxel.ColumnPos{X: 200_000, Z: 200_000}, scale)
				m.waitForTiles(false)
				coarseDurations = append(coarseDurations, time.Since(start))
				m.waitForTiles(true)
				refinedDurations = append(refinedDurations, time.Since(start))
			})
		}
		if b.results.err != nil {
			return
		}
		maxCoarseDuration, maxRefinedDuration = max(maxCoarseDuration, getPercentile(coarseDurations, 0.5)), max(maxRefinedDuration, getPercentile(refinedDurations, 0.5))
	}
	b.results.printRow("Screen of predicted land, slowest of four zooms", "coarse in "+formatMilliseconds(maxCoarseDuration), "", "refined in "+formatMilliseconds(maxRefinedDuration), "coarse at once ("+formatMilliseconds(targetLatency)+")", maxCoarseDuration <= targetLatency)
}
