package render

import (
	"image"
	"math"

	"terrace/render/geom"
	"terrace/render/mesh"
)

// linearFunc is a linear function of pixel coordinates.
type linearFunc struct{ perX, perY, constant float64 }

func (f linearFunc) evaluate(x, y int) float64 {
	return f.perX*float64(x) + f.perY*float64(y) + f.constant
}

func (f linearFunc) subtract(other linearFunc) linearFunc {
	return linearFunc{f.perX - other.perX, f.perY - other.perY, f.constant - other.constant}
}

// screenQuad is a quad projected to the image. It is rasterized in homogeneous coordinates, so it needs no
// clipping even if it extends behind the eye.
type screenQuad struct {
	// inverseDepth is 1/depth. sOverDepth and tOverDepth, divided by it, are the quad coordinates s and t, from 0
	// to 1.
	inverseDepth, sOverDepth, tOverDepth linearFunc
	meshQuad                             *mesh.Quad
	instance                             *Instance
	startY, endY                         int32 // bounding rows; bottom is exclusive
	startX, endX                         int32 // bounding columns; right is exclusive
	group                                mesh.Group
}

// projectInstance appends to pages the quads of instance that overlap the image. Back faces are culled, except
// those of water.
func projectInstance(projection *geom.Projection, instance *Instance, pages []page, pool *pagePool) []page {
	eye := instance.ToMeshSpace(projection.Eye)
	for g := range mesh.GroupCount {
		if !instance.Mesh.MayFace(g, eye) {
			continue
		}
		quads := instance.Mesh.GroupQuads(g)
		for i := range quads {
			corner, edgeS, edgeT := quads[i].Edges()
			if g != mesh.Water && edgeS.Cross(edgeT).Dot(eye.Sub(corner)) <= 0 {
				continue
			}
			q := screenQuad{meshQuad: &quads[i], instance: instance, group: g}
			corner = projection.RotateToCameraSpace(corner.Sub(eye).MulElements(instance.Scale))
			edgeS = projection.RotateToCameraSpace(edgeS.MulElements(instance.Scale))
			edgeT = projection.RotateToCameraSpace(edgeT.MulElements(instance.Scale))
			if q.projectToImage(projection, corner, edgeS, edgeT) {
				pages = pool.appendQuad(pages, &q)
			}
		}
	}
	return pages
}

// projectToImage sets the bounds and the interpolation functions from a corner and two edge vectors in camera space. It
// reports whether the quad may cover a pixel.
func (q *screenQuad) projectToImage(projection *geom.Projection, corner, edgeS, edgeT geom.Vec) bool {
	rect := computePixelBounds(projection, [4]geom.Vec{corner, corner.Add(edgeS), corner.Add(edgeS).Add(edgeT), corner.Add(edgeT)})
	normal := edgeS.Cross(edgeT)
	determinant := normal.Dot(corner)
	if rect.Empty() || determinant == 0 {
		return false
	}
	// Each function is the dot product of a vector and the direction through the pixel's center.
	newLinearFunc := func(v geom.Vec) linearFunc {
		perX, perY := v[geom.X]/determinant/projection.FocalLength, -v[geom.Y]/determinant/projection.FocalLength
		return linearFunc{perX, perY, v[geom.Z]/determinant + perX*(0.5-projection.Width/2) + perY*(0.5-projection.Height/2)}
	}
	q.inverseDepth, q.sOverDepth, q.tOverDepth = newLinearFunc(normal), newLinearFunc(edgeT.Cross(corner)), newLinearFunc(corner.Cross(edgeS))
	q.startX, q.startY, q.endX, q.endY = int32(rect.Min.X), int32(rect.Min.Y), int32(rect.Max.X), int32(rect.Max.Y)
	return true
}

// computePixelBounds returns the pixels whose centers are in the bounding rectangle of corners, which are in
// camera space and are clipped to the near plane.
func computePixelBounds(projection *geom.Projection, corners [4]geom.Vec) image.Rectangle {
	const epsilon = 1e-6
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	includePoint := func(cameraPoint geom.Vec) {
		x, y := projection.Project(cameraPoint)
		left, top, right, bottom = min(left, x), min(top, y), max(right, x), max(bottom, y)
	}
	for i, a := range corners {
		b := corners[(i+1)%4]
		if a[geom.Z] >= geom.NearPlane {
			includePoint(a)
		}
		if (a[geom.Z] >= geom.NearPlane) != (b[geom.Z] >= geom.NearPlane) {
			includePoint(a.Add(b.Sub(a).Mul((geom.NearPlane - a[geom.Z]) / (b[geom.Z] - a[geom.Z]))))
		}
	}
	toPixelIndex := func(coordinate, size float64) int { return int(math.Ceil(min(max(coordinate-0.5, 0), size))) }
	return image.Rectangle{
		Min: image.Pt(toPixelIndex(left-epsilon, projection.Width), toPixelIndex(top-epsilon, projection.Height)),
		Max: image.Pt(toPixelIndex(right+epsilon, projection.Width), toPixelIndex(bottom+epsilon, projection.Height)),
	}
}

// spanAt returns the range [start, end) of pixels in row y that the quad covers.
func (q *screenQuad) spanAt(y int) (start, end int) {
	const epsilon = 1e-7 // pixels; adjacent quads overlap by this much, which prevents cracks
	minX, maxX := float64(q.startX), float64(q.endX-1)
	for _, edge := range [...]linearFunc{q.sOverDepth, q.tOverDepth, q.inverseDepth.subtract(q.sOverDepth), q.inverseDepth.subtract(q.tOverDepth)} {
		switch value := edge.evaluate(0, y); {
		case edge.perX > 0:
			minX = max(minX, -value/edge.perX-epsilon)
		case edge.perX < 0:
			maxX = min(maxX, -value/edge.perX+epsilon)
		case value < 0:
			return 0, 0
		}
	}
	if minX > maxX {
		return 0, 0
	}
	return int(math.Ceil(minX)), int(maxX) + 1
}

// coordinatesAt returns the quad coordinates, clamped to [0, 1], and the depth at pixel (x, y).
func (q *screenQuad) coordinatesAt(x, y int) (s, t, depth float64) {
	depth = 1 / q.inverseDepth.evaluate(x, y)
	return min(max(q.sOverDepth.evaluate(x, y)*depth, 0), 1), min(max(q.tOverDepth.evaluate(x, y)*depth, 0), 1), depth
}
