package geom

import "math"

// NearPlane is the depth of the near clipping plane, in blocks.
const NearPlane = 0.1

// Projection is a perspective projection from world space to an image. The origin of the image is its top left
// corner; x increases to the right and y downward.
type Projection struct {
	Eye                Vec
	Right, Up, Forward Vec
	Width, Height      float64
	// FocalLength is the projected size, in image units, of one block at a depth of one block.
	FocalLength float64
}

// Projection returns the projection onto an image of width by height units. The focal length depends on the image
// area, so the field of view suits both portrait and landscape images. At 16:9 the vertical field of view is 60°.
func (c Camera) Projection(width, height float64) Projection {
	const focalLengthRatio = 0.65
	p := Projection{Eye: c.Eye, Width: width, Height: height, FocalLength: focalLengthRatio * math.Sqrt(width*height)}
	p.Right, p.Up, p.Forward = c.Basis()
	return p
}

// Resize returns the projection of the same view onto an image of width by height pixels.
func (p Projection) Resize(width, height int) Projection {
	p.FocalLength *= math.Sqrt(float64(width) * float64(height) / (p.Width * p.Height))
	p.Width, p.Height = float64(width), float64(height)
	return p
}

// Unproject returns the world-space direction through the image point (x, y), scaled to a depth of 1.
func (p *Projection) Unproject(x, y float64) Vec {
	return p.Forward.Add(p.Right.Mul((x - p.Width/2) / p.FocalLength)).Add(p.Up.Mul((p.Height/2 - y) / p.FocalLength))
}

// RayThrough returns the ray from Eye through the image point (x, y).
func (p *Projection) RayThrough(x, y float64) Ray { return Ray{p.Eye, p.Unproject(x, y).Normalize()} }

// RotateToCameraSpace returns the components of direction along Right, Up and Forward.
func (p *Projection) RotateToCameraSpace(direction Vec) Vec {
	return Vec{direction.Dot(p.Right), direction.Dot(p.Up), direction.Dot(p.Forward)}
}

// ToCameraSpace returns the offset of point from Eye along Right, Up and Forward.
func (p *Projection) ToCameraSpace(point Vec) Vec { return p.RotateToCameraSpace(point.Sub(p.Eye)) }

// Project returns the image coordinates of cameraPoint, which is in camera space and must have a positive depth.
func (p *Projection) Project(cameraPoint Vec) (x, y float64) {
	scale := p.FocalLength / cameraPoint[Z]
	return p.Width/2 + cameraPoint[X]*scale, p.Height/2 - cameraPoint[Y]*scale
}

// sidePlaneNormals returns the inward normals, in camera space, of the four planes through Eye and the image
// edges.
func (p *Projection) sidePlaneNormals() [4]Vec {
	return [4]Vec{{p.FocalLength, 0, p.Width / 2}, {-p.FocalLength, 0, p.Width / 2}, {0, p.FocalLength, p.Height / 2}, {0, -p.FocalLength, p.Height / 2}}
}

// ClipSegment clips the camera-space segment from a to b against the near plane and the side planes. isVisible is
// false if nothing remains.
func (p *Projection) ClipSegment(a, b Vec) (start, end Vec, isVisible bool) {
	minT, maxT := 0.0, 1.0
	clipToPlane := func(distanceA, distanceB float64) {
		switch {
		case distanceA < 0 && distanceB < 0:
			maxT = -1
		case distanceA < 0:
			minT = max(minT, distanceA/(distanceA-distanceB))
		case distanceB < 0:
			maxT = min(maxT, distanceA/(distanceA-distanceB))
		}
	}
	clipToPlane(a[Z]-NearPlane, b[Z]-NearPlane)
	for _, normal := range p.sidePlaneNormals() {
		clipToPlane(a.Dot(normal), b.Dot(normal))
	}
	delta := b.Sub(a)
	return a.Add(delta.Mul(minT)), a.Add(delta.Mul(maxT)), minT <= maxT
}

// Frustum is the visible volume of a projection, bounded by the four side planes.
type Frustum struct {
	eye     Vec
	normals [4]Vec
}

// Frustum returns the visible volume in world space.
func (p *Projection) Frustum() Frustum {
	f := Frustum{eye: p.Eye}
	for i, n := range p.sidePlaneNormals() {
		f.normals[i] = p.Right.Mul(n[X]).Add(p.Up.Mul(n[Y])).Add(p.Forward.Mul(n[Z]))
	}
	return f
}

// MayIntersect is a conservative culling test: it returns false only if b is entirely outside the frustum.
func (f *Frustum) MayIntersect(b Box) bool {
	minCorner, maxCorner := b.Min.Sub(f.eye), b.Max.Sub(f.eye)
	for _, n := range f.normals {
		if max(n[X]*minCorner[X], n[X]*maxCorner[X])+max(n[Y]*minCorner[Y], n[Y]*maxCorner[Y])+max(n[Z]*minCorner[Z], n[Z]*maxCorner[Z]) < 0 {
			return false
		}
	}
	return true
}
