package scene

import (
	"context"

	"terrace/render/mesh"
	"terrace/voxel"
)

// defaultClimate tints blocks that are not in a world. Its temperature is low because they are rendered near y = 0,
// where the game raises the temperature.
var defaultClimate = voxel.NewClimate(6, 11)

// NewStructureModel returns a low-detail model of structure, with its minimum corner at the origin.
func NewStructureModel(ctx context.Context, structure *voxel.Structure, palette voxel.Palette) (Model, error) {
	source := voxel.NewStructureSource(structure, palette, defaultClimate)
	model, _, err := NewModel(ctx, source, source.Area(), mesh.Far)
	return model, err
}
