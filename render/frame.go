// Package render defines a 3D frame and provides the software renderer. The shaders in package opengl implement
// the same shading model, and a test there compares the two outputs.
package render

import (
	"image"
	"slices"

	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
)

// Frame is the complete input of a renderer. The data that it points to is immutable.
type Frame struct {
	Projection geom.Projection
	Fog        Fog
	Atlas      *texture.Atlas
	// Instances should be sorted front to back. Opaque quads are drawn in this order, then water and glass in
	// reverse order.
	Instances []Instance
	// Overlay may be nil.
	Overlay *OverlayTexture
}

// PrependWithDepthBias inserts instances before the existing ones, with a depth bias so that they pass the depth
// test against coplanar terrain faces.
func (f *Frame) PrependWithDepthBias(instances []Instance) {
	const depthScale = 0.998 // scaling about the eye changes the depth but not the image position
	f.Instances = slices.Concat(instances, f.Instances)
	for i := range instances {
		instance := &f.Instances[i]
		instance.Origin = f.Projection.Eye.Add(instance.Origin.Sub(f.Projection.Eye).Mul(depthScale))
		instance.Scale = instance.Scale.Mul(depthScale)
	}
}

// Instance is a mesh with its position and scale in the world.
type Instance struct {
	Mesh   *mesh.Mesh
	Origin geom.Vec
	// Scale is the scale factor along each axis.
	Scale geom.Vec
	// Atlas, if not nil, replaces Frame.Atlas for the translucent quads.
	Atlas *texture.Atlas
	// UsesOverlay applies Frame.Overlay. It requires Origin to be a chunk's corner.
	UsesOverlay bool
	// PreviewBlend is the fraction of [PreviewColor] that is mixed in, from 0 to 1.
	PreviewBlend float32
}

// NewInstance returns an unscaled instance of m at origin.
func NewInstance(m *mesh.Mesh, origin geom.Vec) Instance {
	return Instance{Mesh: m, Origin: origin, Scale: geom.Vec{1, 1, 1}}
}

// Bounds returns the bounding box in world space.
func (instance *Instance) Bounds() geom.Box {
	return geom.Box{
		Min: instance.Mesh.Bounds.Min.MulElements(instance.Scale).Add(instance.Origin),
		Max: instance.Mesh.Bounds.Max.MulElements(instance.Scale).Add(instance.Origin),
	}
}

// ToMeshSpace converts point from world space to the coordinates of the mesh.
func (instance *Instance) ToMeshSpace(point geom.Vec) geom.Vec {
	return point.Sub(instance.Origin).MulElements(geom.Vec{1 / instance.Scale[geom.X], 1 / instance.Scale[geom.Y], 1 / instance.Scale[geom.Z]})
}

// OverlayTexture holds colors that are blended over the terrain, one pixel per column. It must cover all terrain
// in the frame.
type OverlayTexture struct {
	// Image has its origin at (0, 0), which corresponds to the column Min.
	Image *image.NRGBA
	Min   voxel.ColumnPos
}

// Color holds the red, green and blue channels, each from 0 to 1.
type Color [3]float32

// ColorFromRGB converts 8-bit channels to the range 0 to 1.
func ColorFromRGB(c voxel.RGB) Color {
	return Color{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255}
}

func (c Color) mix(target Color, fraction float32) Color {
	return Color{c[0] + (target[0]-c[0])*fraction, c[1] + (target[1]-c[1])*fraction, c[2] + (target[2]-c[2])*fraction}
}

// PreviewColor tints geometry that is not yet placed in the world.
var PreviewColor = Color{0.8, 0.93, 1}

// Fog describes the sky gradient, and the distance fog that blends geometry into it.
type Fog struct {
	Horizon, Zenith Color
	// Start and End are horizontal distances from the eye, in blocks. The fog factor rises from Start, and is 1 at
	// End.
	Start, End float32
	// LinearAmount is the factor at End of a second fog term, which rises linearly from 0 at the eye.
	LinearAmount float32
}

// skyColor returns the color of the sky in a direction; sinElevation is the sine of its angle above the horizon.
func (f *Fog) skyColor(sinElevation float32) Color {
	horizonWeight := 1 - max(sinElevation, 0)
	return f.Horizon.mix(f.Zenith, 1-horizonWeight*horizonWeight*horizonWeight)
}

// factorAt returns the fog factor, from 0 to 1, at a horizontal distance from the eye.
func (f *Fog) factorAt(distance float32) float32 {
	t := min(max((distance-f.Start)/(f.End-f.Start), 0), 1)
	linearTerm := f.LinearAmount * min(distance/f.End, 1)
	return linearTerm + (1-linearTerm)*t*t*(3-2*t)
}

// WaterReflectance is the fraction of the horizon color that water reflects at a grazing angle.
const WaterReflectance = 0.6
