package diagram

import (
	"terrace/render/geom"
	"terrace/render/tile"
)

// Camera projects the world onto an image.
type Camera interface {
	// project returns the pixel position of p, and the number of pixels per block there. scale is 0 if p is not visible.
	project(p geom.Vec) (position point, scale float64)
	// faces reports whether the front of a surface at p with normal is visible.
	faces(p, normal geom.Vec) bool
}

// MapCamera looks straight down.
type MapCamera tile.Viewport

func (c MapCamera) project(p geom.Vec) (point, float64) {
	return point{(p[geom.X] - c.Left) * c.Scale, (p[geom.Z] - c.Top) * c.Scale}, c.Scale
}

func (MapCamera) faces(_, _ geom.Vec) bool { return true }

// PerspectiveCamera is the camera of the 3D view.
type PerspectiveCamera struct {
	geom.Projection
	// MaxDistance is in blocks.
	MaxDistance float64
}

func (c *PerspectiveCamera) project(p geom.Vec) (point, float64) {
	const minDistance = 0.4 // in blocks
	cameraPoint := c.ToCameraSpace(p)
	if depth := cameraPoint[geom.Z]; depth < minDistance || depth > c.MaxDistance {
		return point{}, 0
	}
	x, y := c.Project(cameraPoint)
	return point{x, y}, c.FocalLength / cameraPoint[geom.Z]
}

func (c *PerspectiveCamera) faces(p, normal geom.Vec) bool { return c.Eye.Sub(p).Dot(normal) > 0 }
