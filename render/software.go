package render

import (
	"context"
	"image"
	"slices"

	"terrace/internal/parallel"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
)

// bandRowCount is the height, in samples, of the bands that are rasterized in parallel. It is a multiple of every
// supersampling factor.
const bandRowCount = 24

// SoftwareRenderer rasterizes frames on all CPU cores. It reuses its buffers across frames, and is not safe for
// concurrent use.
type SoftwareRenderer struct {
	// instancePages holds the screen quads of each instance.
	instancePages [][]page
	pagePool      pagePool
	// opaqueBins and translucentBins list the quads that overlap each band, in drawing order.
	opaqueBins, translucentBins [][]*screenQuad
}

// Draw renders frame into img. Each pixel is the mean of supersampling × supersampling samples; supersampling must
// be from 1 to 4. If ctx is canceled, img is left incomplete.
func (r *SoftwareRenderer) Draw(ctx context.Context, frame Frame, img *image.RGBA, supersampling int) {
	if img.Rect.Empty() {
		return
	}
	width, height := img.Rect.Dx()*supersampling, img.Rect.Dy()*supersampling
	frame.Projection = frame.Projection.Resize(width, height)
	r.instancePages = resetLists(r.instancePages, len(frame.Instances))
	parallel.RunTasks(ctx, len(frame.Instances), func() func(int) {
		return func(i int) {
			r.instancePages[i] = projectInstance(&frame.Projection, &frame.Instances[i], r.instancePages[i], &r.pagePool)
		}
	})
	r.binQuads((height + bandRowCount - 1) / bandRowCount)
	parallel.RunTasks(ctx, len(r.opaqueBins), func() func(int) {
		b := &band{frame: &frame, width: width, samples: make([]sample, width*bandRowCount)}
		return func(i int) {
			b.startY, b.endY = i*bandRowCount, min((i+1)*bandRowCount, height)
			b.drawQuads(r.opaqueBins[i], r.translucentBins[i])
			b.resolveSamples(img, supersampling)
		}
	})
	for _, pages := range r.instancePages {
		r.pagePool.releasePages(pages)
	}
}

func resetLists[T any](lists [][]T, count int) [][]T {
	lists = slices.Grow(lists[:0], count)[:count]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (r *SoftwareRenderer) binQuads(bandCount int) {
	r.opaqueBins, r.translucentBins = resetLists(r.opaqueBins, bandCount), resetLists(r.translucentBins, bandCount)
	for _, pages := range r.instancePages {
		appendToBins(pages, r.opaqueBins, false)
	}
	for _, pages := range slices.Backward(r.instancePages) {
		appendToBins(pages, r.translucentBins, true)
	}
}

// appendToBins appends each translucent quad, or each opaque one if isTranslucent is false, to the bins of the
// bands that it overlaps.
func appendToBins(pages []page, bins [][]*screenQuad, isTranslucent bool) {
	for _, p := range pages {
		for i := range p {
			quad := &p[i]
			for bandIndex := quad.startY / bandRowCount; bandIndex <= (quad.endY-1)/bandRowCount && quad.group >= mesh.Water == isTranslucent; bandIndex++ {
				bins[bandIndex] = append(bins[bandIndex], quad)
			}
		}
	}
}

type sample struct {
	inverseDepth float32
	color        Color
	// quad is the nearest opaque quad, or nil for the sky.
	quad *screenQuad
	ray  viewRay
}

// band is the sample buffer of the rows [startY, endY).
type band struct {
	frame               *Frame
	width, startY, endY int
	samples             []sample
}

func (b *band) row(y int) []sample { return b.samples[(y-b.startY)*b.width:][:b.width] }

// drawQuads runs a depth pass over the opaque quads first, so that each sample is shaded once, and then blends the
// translucent quads.
func (b *band) drawQuads(opaqueQuads, translucentQuads []*screenQuad) {
	clear(b.samples)
	for _, quad := range opaqueQuads {
		b.rasterizeQuad(quad, b.writeDepth)
	}
	for y := b.startY; y < b.endY; y++ {
		for x := range b.width {
			targetSample := &b.row(y)[x]
			targetSample.ray = newViewRay(&b.frame.Projection, x, y)
			if targetSample.quad == nil {
				targetSample.color = b.frame.Fog.skyColor(targetSample.ray.sinElevation)
			} else {
				targetSample.color, _ = b.frame.shadePixel(targetSample.quad, x, y, targetSample.ray)
			}
		}
	}
	for _, quad := range translucentQuads {
		b.rasterizeQuad(quad, b.blendTranslucent)
	}
}

// rasterizeQuad calls writeSample for each sample of quad that passes the depth test.
func (b *band) rasterizeQuad(quad *screenQuad, writeSample func(quad *screenQuad, targetSample *sample, x, y int, inverseDepth float32)) {
	for y := max(int(quad.startY), b.startY); y < min(int(quad.endY), b.endY); y++ {
		start, end := quad.spanAt(y)
		row := b.row(y)
		for x := start; x < end; x++ {
			if inverseDepth := float32(quad.inverseDepth.evaluate(x, y)); inverseDepth > row[x].inverseDepth && inverseDepth <= 1/geom.NearPlane {
				writeSample(quad, &row[x], x, y, inverseDepth)
			}
		}
	}
}

func (b *band) writeDepth(quad *screenQuad, targetSample *sample, x, y int, inverseDepth float32) {
	s, t, _ := quad.coordinatesAt(x, y)
	if u, v := quad.meshQuad.UV(s, t); b.frame.Atlas.Texel(0, u, v)[3] >= texture.AlphaThreshold {
		targetSample.inverseDepth, targetSample.quad = inverseDepth, quad
	}
}

func (b *band) blendTranslucent(quad *screenQuad, targetSample *sample, x, y int, _ float32) {
	color, opacity := b.frame.shadePixel(quad, x, y, targetSample.ray)
	targetSample.color = targetSample.color.mix(color, opacity)
}

func (b *band) resolveSamples(img *image.RGBA, supersampling int) {
	scale := 255 / float32(supersampling*supersampling)
	for y := b.startY; y < b.endY; y += supersampling {
		pixels := img.Pix[img.PixOffset(img.Rect.Min.X, img.Rect.Min.Y+y/supersampling):]
		for x := 0; x < b.width; x, pixels = x+supersampling, pixels[4:] {
			var sum Color
			for dy := range supersampling {
				for _, subsample := range b.row(y + dy)[x : x+supersampling] {
					sum = Color{sum[0] + min(subsample.color[0], 1), sum[1] + min(subsample.color[1], 1), sum[2] + min(subsample.color[2], 1)}
				}
			}
			*(*[4]uint8)(pixels) = [4]uint8{uint8(sum[0]*scale + 0.5), uint8(sum[1]*scale + 0.5), uint8(sum[2]*scale + 0.5), 255}
		}
	}
}
