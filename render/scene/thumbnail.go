package scene

import (
	"context"
	"image"
	"math"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/voxel"
)

// RenderThumbnail draws structure from above and from the south, scaled to fill an image of size pixels.
func RenderThumbnail(ctx context.Context, structure *voxel.Structure, palette voxel.Palette, size image.Point) (*image.RGBA, error) {
	const maxDetailedSide, supersampling, fillFraction = 64, 2, 0.94
	source, detail := voxel.NewStructureSource(structure, palette, defaultClimate), mesh.Near
	if max(structure.Width, structure.Depth) > maxDetailedSide { // a block is then a few pixels wide
		detail = mesh.Far
	}
	model, _, err := NewModel(ctx, source, source.Area(), detail)
	if err != nil {
		return nil, err
	}
	camera, bounds := geom.Camera{Yaw: 0.65, Pitch: 0.45}, findBlockBounds(structure)
	projection, extent := camera.Projection(float64(size.X), float64(size.Y)), bounds.Size()
	measureExtent := func(axis geom.Vec) float64 {
		return max(math.Abs(axis[0])*extent[0]+math.Abs(axis[1])*extent[1]+math.Abs(axis[2])*extent[2], 1)
	}
	scale := fillFraction * min(float64(size.X)/measureExtent(projection.Right), float64(size.Y)/measureExtent(projection.Up))
	frame := NewOrthographicFrame(model, camera, bounds.Min.Add(extent.Mul(0.5)), size, scale)
	frame.Fog = NewSolidBackground(render.Color{0.76, 0.86, 0.95})
	img := image.NewRGBA(image.Rectangle{Max: size})
	new(render.SoftwareRenderer).Draw(ctx, frame, img, supersampling)
	return img, ctx.Err()
}

// findBlockBounds returns the bounding box of the non-air cells of structure. [Model.Bounds] would include the empty
// parts of its chunks.
func findBlockBounds(structure *voxel.Structure) (bounds geom.Box) {
	for pos := range structure.StoredColumns() {
		for y, cell := range structure.Column(pos.X, pos.Z) {
			if cell == 0 {
				continue
			}
			corner := geom.CellOrigin(pos.At(y))
			if bounds == (geom.Box{}) {
				bounds = geom.Box{Min: corner, Max: corner}
			}
			bounds = bounds.Extend(corner).Extend(corner.Add(geom.Vec{1, 1, 1}))
		}
	}
	return bounds
}
