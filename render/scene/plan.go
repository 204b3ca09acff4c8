package scene

import (
	"context"

	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/tools/landscape"
	"terrace/voxel"
)

// planSource reads a landscape plan as terrain, with one column for each step × step columns of the plan.
type planSource struct {
	voxel.StructureSource // empty structure that provides the Catalogue and Palette methods
	plan                  *landscape.Plan
	corner                voxel.ColumnPos
	step                  int
}

// NewPlanModel returns a low-resolution model of the ground of plan, in world coordinates.
func NewPlanModel(ctx context.Context, plan *landscape.Plan) (Model, error) {
	const maxColumns = 320 // maximum number of columns along each side of the model
	bounds := plan.Bounds()
	step := (max(bounds.Width, bounds.Depth)-1)/maxColumns + 1
	terrain := planSource{voxel.NewStructureSource(new(voxel.Structure), voxel.Palette{}, defaultClimate), plan, bounds.Min, step}
	model, _, err := NewModel(ctx, terrain, voxel.Area{Width: bounds.Width/step + 1, Depth: bounds.Depth/step + 1}, mesh.Far)
	for i := range model {
		instance := &model[i]
		instance.Scale = geom.Vec{float64(step), 1, float64(step)}
		instance.Origin = instance.Origin.Mul(float64(step)).Add(geom.CellOrigin(bounds.Min.At(0)))
	}
	return model, err
}

// ReadChunk implements [render.ChunkSource].
func (s planSource) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	*dst = voxel.Chunk{}
	for i := range dst.Columns {
		planPos := s.corner.Add(pos.Column(i).X*s.step, pos.Column(i).Z*s.step)
		planned, column := s.plan.At(planPos), &dst.Columns[i]
		if !planned.Planned {
			continue
		}
		groundY := min(int(planned.GroundY), voxel.MaxHeight-1)
		column.Fill(0, groundY, planned.Surface.RockID.Cell())
		for y := range s.plan.Gaps(planPos).All() {
			column[y] = 0
		}
		column[groundY], dst.Climate[i] = planned.Surface.TopID.Cell(), planned.Surface.Climate
		if planned.Surface.HasSnow && groundY+1 < voxel.MaxHeight {
			column[groundY+1] = voxel.Snow.Cell()
		}
	}
	return true, nil
}
