package app

import (
	"image"
	"image/color"

	"terrace/render/tile"
	"terrace/tools/landscape"
	"terrace/voxel"
)

// renderPlanOverlay draws plan from above: the shaded relief of its ground, with craters, water, bridges and roads
// in flat colors.
func renderPlanOverlay(plan *landscape.Plan, blocks *voxel.Catalogue) *tile.ImageOverlay {
	const maxPixels = 1536 // maximum width and height of the image
	area := plan.Bounds()
	step := (max(area.Width, area.Depth)-1)/maxPixels + 1
	size := image.Pt(max(area.Width/step, 1), max(area.Depth/step, 1))
	getColumn := func(x, y int) landscape.Column { return plan.At(area.Min.Add(x*step, y*step)) }
	getHeight := func(x, y int) (float64, bool) { return float64(getColumn(x, y).GroundY), getColumn(x, y).Planned }
	img := tile.RenderRelief(size, float64(step), getHeight, func(x, y int) voxel.RGB { return getSurfaceColor(blocks, getColumn(x, y)) })
	for y := range size.Y {
		for x := range size.X {
			switch column := getColumn(x, y); {
			case column.Cover == landscape.Crater:
				img.SetRGBA(x, y, color.RGBA{255, 110, 20, 255})
			case column.WaterfallY > 0:
				img.SetRGBA(x, y, color.RGBA{215, 240, 255, 255})
			case column.FluidY > 0:
				img.SetRGBA(x, y, color.RGBA{40, 140, 240, 255})
			case column.IsBridge:
				img.SetRGBA(x, y, color.RGBA{200, 130, 50, 255})
			case column.RoadLevel > 0:
				img.SetRGBA(x, y, color.RGBA{70, 70, 76, 255})
			}
		}
	}
	return &tile.ImageOverlay{Image: img, Area: area}
}

// getSurfaceColor returns the map color that column will have.
func getSurfaceColor(blocks *voxel.Catalogue, column landscape.Column) voxel.RGB {
	getColor := func(id voxel.ID) voxel.RGB {
		return blocks.MapColor(id.Cell(), column.Surface.Climate, int(column.GroundY), new(voxel.Palette))
	}
	switch {
	case column.Surface.HasSnow:
		return getColor(voxel.Snow)
	case column.Surface.IsUnderwater:
		return getColor(column.Surface.TopID).Lerp(voxel.RGB{R: 40, G: 110, B: 200}, 0.7)
	}
	return getColor(column.Surface.TopID)
}
