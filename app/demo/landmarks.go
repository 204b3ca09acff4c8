package demo

import (
	"context"

	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// Positions of the landmarks, which are built with the editor's own operations to demonstrate them.
var (
	volcanoCenter        = voxel.ColumnPos{X: 122, Z: 0}
	lighthouseBase       = voxel.BlockPos{X: 72, Y: 66, Z: 30}
	floatingIslandCenter = voxel.BlockPos{X: 44, Y: 88, Z: -6}
	craterCenter         = voxel.ColumnPos{X: 6, Z: 50}
)

var naturalTerrainOptions = tools.TerrainOptions{KeepVegetation: true, NaturalCover: true}

func selectDisc(center voxel.ColumnPos, radius int) tools.Selection {
	selection, _ := tools.SelectPath([]voxel.ColumnPos{center}, tools.Brush{Radius: radius}) // radius is far below the selection size limit
	return selection
}

// shapeTerrain generates the terrain around the cottage, adds the volcano and the road, and flattens a site for
// each building.
func shapeTerrain(ctx context.Context, w *world.World) error {
	for _, step := range []struct {
		op        tools.Operation
		selection tools.Selection
		blend     int
	}{
		{tools.Generate{}, selectDisc(cottageCenter.Column(), 72), 0},
		{tools.Flatten{Height: cottageCenter.Y}, selectDisc(cottageCenter.Column(), 14), 6},
		{tools.Landform{Kind: landscape.Volcano, Height: 104, Seed: 2, TerrainOptions: naturalTerrainOptions}, selectDisc(volcanoCenter, 40), 0},
		{tools.Flatten{Height: lighthouseBase.Y}, selectDisc(lighthouseBase.Column(), 7), 4},
		{tools.Road{Waypoints: []voxel.ColumnPos{{X: 8, Z: 9}, {X: 26, Z: 8}, {X: 46, Z: 2}, {X: 62, Z: 12}, {X: 72, Z: 23}}, Width: 3, Block: voxel.NewMix(voxel.Cobblestone.Cell()), TerrainOptions: naturalTerrainOptions}, tools.Selection{}, 0},
	} {
		if _, err := tools.Apply(ctx, w, step.op, step.selection, tools.Options{Blend: step.blend}); err != nil {
			return err
		}
	}
	return nil
}

func newCenteredBox(center voxel.BlockPos, radius, minDY, maxDY int) cellset.Box {
	return cellset.NewBox(center.Add(-radius, minDY, -radius), center.Add(radius, maxDY, radius))
}

// buildLandmarks adds a lighthouse, a floating island, and a crater for trying the Restore nature tool.
func buildLandmarks(ctx context.Context, w *world.World) error {
	const whitePaint, redPaint, stripeHeight, stripeCount = 0, 14, 4, 5
	craterY, err := w.PredictedView().FindGroundY(craterCenter)
	if err != nil {
		return err
	}
	towerTop := lighthouseBase.Add(0, stripeHeight*stripeCount, 0)
	placements := []tools.PlaceBlocks{
		{Cells: cellset.Sphere.Rasterize(newCenteredBox(craterCenter.At(craterY+1), 7, -5, 7), false)},
		{Cells: cellset.Sphere.Rasterize(newCenteredBox(floatingIslandCenter, 7, -8, 6), false), Block: voxel.NewMix(voxel.Granite.Cell())},
		{Cells: cellset.Cuboid.Rasterize(newCenteredBox(floatingIslandCenter, 7, 0, 6), false)},
		{Cells: cellset.Cylinder.Rasterize(newCenteredBox(floatingIslandCenter, 7, 0, 0), false), Block: voxel.NewMix(voxel.Grass.Cell())},
		{Cells: cellset.Cylinder.Rasterize(newCenteredBox(towerTop, 4, 1, 1), false), Block: voxel.NewMix(voxel.Basalt.Cell())},
		{Cells: cellset.Cylinder.Rasterize(newCenteredBox(towerTop, 2, 2, 4), false), Block: voxel.NewMix(voxel.WickerLamp.Cell())},
		{Cells: cellset.Cone.Rasterize(newCenteredBox(towerTop, 3, 5, 8), false), Block: voxel.NewMix(voxel.Bricks.Cell())},
	}
	for i := range stripeCount {
		wallCell, _ := w.Catalogue().ApplyPaint(voxel.Cobblestone.Cell(), [...]int{whitePaint, redPaint}[i%2]) // cobblestone is paintable
		placements = append(placements, tools.PlaceBlocks{Cells: cellset.Cylinder.Rasterize(newCenteredBox(lighthouseBase, 3, 1+i*stripeHeight, (i+1)*stripeHeight), false), Block: voxel.NewMix(wallCell)})
	}
	for _, placement := range placements {
		placement.TerrainOptions.ClearBuilds = true
		if _, err := placement.Apply(ctx, w, tools.Options{}); err != nil {
			return err
		}
	}
	_, err = tools.Apply(ctx, w, tools.PlantTrees{Density: 60}, selectDisc(floatingIslandCenter.Column(), 4), tools.Options{})
	return err
}
