package scene

import (
	"image"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/texture"
)

// NewOrthographicFrame returns a frame of model from a distance at which perspective is negligible. Only the
// orientation of camera is used. center is at the center of the image, and scale is in pixels per block.
func NewOrthographicFrame(model Model, camera geom.Camera, center geom.Vec, size image.Point, scale float64) render.Frame {
	distance := 100 * max(model.Bounds().Size().Length(), 1)
	projection := camera.Projection(float64(size.X), float64(size.Y))
	projection.Eye, projection.FocalLength = center.Sub(projection.Forward.Mul(distance)), scale*distance
	return render.Frame{Projection: projection, Fog: NewSolidBackground(render.Color{}), Atlas: texture.DefaultAtlas(), Instances: model}
}

// NewSolidBackground returns a fog with a sky of one color and no fading.
func NewSolidBackground(color render.Color) render.Fog {
	const fogStart = 1e9
	return render.Fog{Horizon: color, Zenith: color, Start: fogStart, End: 2 * fogStart}
}
