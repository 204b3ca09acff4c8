package render

import (
	"math"

	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
)

// viewRay describes the direction from the eye through a pixel.
type viewRay struct {
	// sinElevation is the sine of the angle above the horizon, and horizontalPerDepth the horizontal distance per
	// block of depth.
	sinElevation, horizontalPerDepth float32
}

func newViewRay(projection *geom.Projection, x, y int) viewRay {
	direction := projection.Unproject(float64(x)+0.5, float64(y)+0.5)
	horizontalSquared := direction[geom.X]*direction[geom.X] + direction[geom.Z]*direction[geom.Z]
	return viewRay{
		float32(direction[geom.Y] / math.Sqrt(horizontalSquared+direction[geom.Y]*direction[geom.Y])),
		float32(math.Sqrt(horizontalSquared)),
	}
}

// shadePixel returns the color and the opacity of quad at pixel (x, y).
func (f *Frame) shadePixel(quad *screenQuad, x, y int, ray viewRay) (Color, float32) {
	s, t, depth := quad.coordinatesAt(x, y)
	texel, vertexValues := f.sampleAtlas(quad, s, t, depth), interpolateVertices(quad.meshQuad, float32(s), float32(t))
	const gain = texture.Gain / (255 * 255)
	color := Color{texel[0] * vertexValues[0] * gain, texel[1] * vertexValues[1] * gain, texel[2] * vertexValues[2] * gain}
	opacity := texel[3] * vertexValues[3] / (255 * 255)
	if quad.group == mesh.Water {
		grazingFactor := 1 - max(ray.sinElevation, -ray.sinElevation)
		grazingFactor *= grazingFactor * grazingFactor * grazingFactor
		color = color.mix(f.Fog.Horizon, WaterReflectance*grazingFactor*vertexValues[4]/255)
		opacity += (1 - opacity) * grazingFactor
	}
	if quad.instance.UsesOverlay && f.Overlay != nil {
		column := quad.instance.Origin.Cell().Column().Chunk().Column(int(quad.meshQuad[0].Column))
		overlayColor := f.Overlay.Image.NRGBAAt(column.X-f.Overlay.Min.X, column.Z-f.Overlay.Min.Z)
		litOverlay := Color{}.mix(ColorFromRGB(voxel.RGB{R: overlayColor.R, G: overlayColor.G, B: overlayColor.B}), vertexValues[4]/255)
		color = color.mix(litOverlay, float32(overlayColor.A)/255)
	}
	color = color.mix(PreviewColor, quad.instance.PreviewBlend)
	return color.mix(f.Fog.skyColor(ray.sinElevation), f.Fog.factorAt(ray.horizontalPerDepth*float32(depth))), opacity
}

// interpolateVertices returns red, green, blue, alpha and light, each from 0 to 255, at the quad coordinates
// (s, t).
func interpolateVertices(q *mesh.Quad, s, t float32) (values [5]float32) {
	middleVertex := &q[1]
	if t > s {
		middleVertex, s, t = &q[3], t, s
	}
	firstWeight, middleWeight, lastWeight := 1-s, s-t, t
	for i := range middleVertex.Color {
		values[i] = firstWeight*float32(q[0].Color[i]) + middleWeight*float32(middleVertex.Color[i]) + lastWeight*float32(q[2].Color[i])
	}
	values[4] = firstWeight*float32(q[0].Light) + middleWeight*float32(middleVertex.Light) + lastWeight*float32(q[2].Light)
	return values
}

// sampleAtlas returns the texel at the quad coordinates (s, t), interpolated between the two mipmap levels whose
// texel size is closest to the pixel's footprint.
func (f *Frame) sampleAtlas(quad *screenQuad, s, t, depth float64) (values [4]float32) {
	atlas := f.Atlas
	if quad.group >= mesh.Water && quad.instance.Atlas != nil {
		atlas = quad.instance.Atlas
	}
	q, levels := quad.meshQuad, atlas.Levels
	// computeSquaredFootprint returns the squared UV distance of a one-pixel step, given the gradients along that step.
	computeSquaredFootprint := func(sGradient, tGradient, inverseDepthGradient float64) (squaredDistance float64) {
		deltaS, deltaT := (sGradient-s*inverseDepthGradient)*depth, (tGradient-t*inverseDepthGradient)*depth
		for i, originUV := range q[0].UV {
			step := deltaS*(float64(q[1].UV[i])-float64(originUV)) + deltaT*(float64(q[3].UV[i])-float64(originUV))
			squaredDistance += step * step
		}
		return squaredDistance
	}
	texelsPerUnit := float64(levels[0].Rect.Max.X) / (1 << 16)
	squaredDistance := max(
		computeSquaredFootprint(quad.sOverDepth.perX, quad.tOverDepth.perX, quad.inverseDepth.perX),
		computeSquaredFootprint(quad.sOverDepth.perY, quad.tOverDepth.perY, quad.inverseDepth.perY),
	)
	level := min(approximateLog2(float32(max(squaredDistance*texelsPerUnit*texelsPerUnit, 1)))/2, float32(len(levels)-1))
	u, v := q.UV(s, t)
	fineTexel, coarseTexel := atlas.Texel(int(level), u, v), atlas.Texel(min(int(level)+1, len(levels)-1), u, v)
	fraction := level - float32(int(level))
	for i := range values {
		values[i] = float32(fineTexel[i]) + (float32(coarseTexel[i])-float32(fineTexel[i]))*fraction
	}
	return values
}

// approximateLog2 is exact at powers of two, and linear between them.
func approximateLog2(v float32) float32 {
	const mantissaBits, bias = 23, 127
	return float32(math.Float32bits(v))/(1<<mantissaBits) - bias
}
