package scene

import (
	"context"
	"image"

	"terrace/render"
	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/voxel/rle"
)

// IconCache renders and caches icons of single blocks. It is not safe for concurrent use.
type IconCache struct {
	atlas    *texture.Atlas
	designs  map[int]voxel.Design
	builder  *mesh.Builder
	renderer render.SoftwareRenderer
	images   map[voxel.Cell]*image.RGBA
}

// NewIconCache returns an empty cache for the catalog blocks.
func NewIconCache(blocks *voxel.Catalogue, palette voxel.Palette, atlas *texture.Atlas) *IconCache {
	return newIconCache(blocks, palette, atlas, nil)
}

// WithDesigns returns an empty cache with the textures of c, which draws furniture in the shapes of designs.
func (c *IconCache) WithDesigns(blocks *voxel.Catalogue, palette voxel.Palette, designs map[int]voxel.Design) *IconCache {
	return newIconCache(blocks, palette, c.atlas, designs)
}

func newIconCache(blocks *voxel.Catalogue, palette voxel.Palette, atlas *texture.Atlas, designs map[int]voxel.Design) *IconCache {
	modelCache := blockmodel.NewCache(blocks, palette, func() map[int]voxel.Design { return designs })
	return &IconCache{atlas: atlas, designs: designs, builder: mesh.NewBuilder(modelCache), images: map[voxel.Cell]*image.RGBA{}}
}

// GetDesigns returns the furniture designs that c draws. Callers must not modify them.
func (c *IconCache) GetDesigns() map[int]voxel.Design { return c.designs }

// Icon returns a 64 × 64 image of cell on a transparent background. Callers must not modify it.
func (c *IconCache) Icon(cell voxel.Cell) *image.RGBA {
	const iconSize, supersampling = 64, 2
	if cell.ID() == voxel.Furniture {
		cell = furniture.WithTurns(cell, int(voxel.North)) // turns its front to the camera
	}
	if c.images[cell] != nil {
		return c.images[cell]
	}
	var column voxel.Column
	column[0] = cell
	chunk := &mesh.Chunk{Columns: &rle.Chunk{rle.Pack(&column)}, Climate: voxel.ClimateMap{defaultClimate}}
	instance := render.NewInstance(c.builder.Build(&mesh.Neighborhood{1: {1: chunk}}, mesh.Near), geom.Vec{})
	frame := NewOrthographicFrame(Model{instance}, geom.Camera{Yaw: 0.65, Pitch: 0.5}, geom.Vec{0.5, 0.5, 0.5}, image.Pt(iconSize, iconSize), iconSize/1.66)
	frame.Atlas = c.atlas
	// img is rendered on black and holds the premultiplied colors. Its difference from whiteBackgroundImage is the
	// transparency.
	img, whiteBackgroundImage := image.NewRGBA(image.Rect(0, 0, iconSize, iconSize)), image.NewRGBA(image.Rect(0, 0, iconSize, iconSize))
	c.renderer.Draw(context.Background(), frame, img, supersampling)
	frame.Fog = NewSolidBackground(render.Color{1, 1, 1})
	c.renderer.Draw(context.Background(), frame, whiteBackgroundImage, supersampling)
	for i := 0; i < len(img.Pix); i += 4 {
		pixel := img.Pix[i : i+4]
		pixel[3] = max(255-(whiteBackgroundImage.Pix[i+1]-pixel[1]), pixel[0], pixel[1], pixel[2])
	}
	c.images[cell] = img
	return img
}
