package app

import (
	"context"

	"terrace/app/ui"
	"terrace/render/scene"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/tools/spec"
	"terrace/view"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/workspace"
)

var roadColor = voxel.RGB{R: 255, G: 150, B: 40}

// planPreview renders the pending landscape plan for both views. It keeps the previous rendering until the next is
// ready.
type planPreview struct {
	session  *workspace.Workspace
	receiver valueReceiver

	mapOverlay backgroundValue[*landscape.Plan, *tile.ImageOverlay]
	model      backgroundValue[*landscape.Plan, scene.Model]
}

func (p *planPreview) getMapOverlay() *tile.ImageOverlay {
	plan, blocks := p.session.Planner.Plan, p.session.World.Catalogue()
	return p.mapOverlay.getValue(p.receiver, plan, func(context.Context) *tile.ImageOverlay {
		return renderPlanOverlay(plan, blocks)
	})
}

// get3DPreview returns a mesh if the plan covers an area. It returns highlights instead if the plan has a
// Centerline, because such a plan is mostly underground.
func (p *planPreview) get3DPreview() (scene.Model, []view.Highlight) {
	plan := p.session.Planner.Plan
	if plan != nil && plan.Centerline != nil {
		bounds := plan.Bounds()
		return nil, []view.Highlight{
			{Region: planRegion{plan, bounds, groundFeature}, Color: outlineColor},
			{Region: planRegion{plan, bounds, fluidFeature}, Color: floodColor, Opacity: 0.9},
			{Region: planRegion{plan, bounds, roadFeature}, Color: roadColor, Opacity: 0.9},
		}
	}
	return p.model.getValue(p.receiver, plan, func(ctx context.Context) scene.Model {
		const fadeFraction = 0.3
		model, _ := scene.NewPlanModel(ctx, plan) // the mesh is coarse enough to stay within the size limit
		for i := range model {
			model[i].PreviewBlend = fadeFraction
		}
		return model
	}), nil
}

// getPathColumns returns the curve through the path's control points while they are being dragged or there is no
// plan, and otherwise an empty selection.
func (p *planPreview) getPathColumns() tools.Selection {
	polyline := p.session.Planner.Polyline()
	if polyline == nil || p.session.Planner.Plan != nil && !polyline.IsDragging {
		return tools.Selection{}
	}
	curve := new(cellset.Set)
	for _, pos := range landscape.RasterizeSpline(polyline.Columns()) {
		curve.Add(pos.At(0))
	}
	return tools.SelectCells(curve)
}

func (p *planPreview) listControlPointMarkers(tool *spec.Tool) (markers []marker) {
	polyline := p.session.Planner.Polyline()
	if polyline == nil {
		return nil
	}
	for _, point := range polyline.Points {
		markers = append(markers, newMarker(point, "point", "", alwaysVisible))
	}
	if len(markers) > 0 && tool.ID == "river" {
		markers[0].caption = ui.Tr("Source")
	}
	return markers
}

// planRegion is the map region of the columns that belong to one feature of a plan.
type planRegion struct {
	plan    *landscape.Plan
	bounds  voxel.Area
	feature planFeature
}

type planFeature int

const (
	groundFeature planFeature = iota
	fluidFeature
	roadFeature
)

func (r planRegion) Bounds() voxel.Area { return r.bounds }

func (r planRegion) Row(z int, xs []int, inside []bool) {
	for i, x := range xs {
		column := r.plan.At(voxel.ColumnPos{X: x, Z: z})
		inside[i] = [...]bool{groundFeature: column.Planned, fluidFeature: column.FluidY > 0, roadFeature: column.RoadLevel > 0}[r.feature]
	}
}
