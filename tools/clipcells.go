package tools

import (
	"context"

	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// CopyCells is like [Copy] for an arbitrary set of cells. Pasting the clip changes no other cell of its box.
func CopyCells(ctx context.Context, src Source, set *cellset.Set, progress world.Progress) (Clip, error) {
	clip, err := Copy(ctx, src, SelectCells(set), Range{set.Bounds().Min.Y, set.Bounds().Max.Y}, progress)
	if err != nil {
		return Clip{}, err
	}
	clip.origin.requestedCells = set
	return clip.restrictTo(set, set), nil
}

// CopyBuilds is like [Copy], but omits natural ground, water and plants. Pasting the clip adds a foundation, and
// moving it refills the source to match the surrounding terrain. If heights is nil, it covers all builds in
// selection, including floors and cellars.
func CopyBuilds(ctx context.Context, w *world.World, selection Selection, heights *Range, progress world.Progress) (Clip, error) {
	if heights == nil {
		occupiedHeights, err := FindOccupiedHeights(ctx, w.PredictedView(), selection)
		if err != nil {
			return Clip{}, err
		}
		heights = &Range{extract.FindBasementY(w, selection.columns(), occupiedHeights.Low), occupiedHeights.High}
	}
	clip, err := Copy(ctx, w.PredictedView(), selection, *heights, progress)
	if err != nil {
		return Clip{}, err
	}
	building, err := extract.ExtractBuilding(ctx, w, selection.columns(), heights.Low, heights.High)
	if err != nil {
		return Clip{}, err
	}
	clip.origin.building = building
	clip.footing = clip.toClipCoordinates(building.Foundation)
	return clip.restrictTo(building.Volume, building.Blocks).surveySource(ctx, w)
}

// surveySource records the terrain around a new clip from w, which seating uses. It modifies c.origin.
func (c Clip) surveySource(ctx context.Context, w *world.World) (clip Clip, err error) {
	o := c.origin
	o.survey, err = extract.SurveyRegion(ctx, w, o.selection.columns(), o.heights.Low, o.heights.High)
	return c, err
}

// toClipCoordinates translates set from world coordinates to those of c, which must not be rotated or mirrored.
func (c Clip) toClipCoordinates(set *cellset.Set) *cellset.Set {
	corner := c.origin.minCorner
	return set.MapColumns(func(pos voxel.ColumnPos) voxel.ColumnPos { return pos.Add(-corner.X, -corner.Z) }, -corner.Y)
}

// restrictTo limits a new clip to the cells in volumeCells, and sets all cells outside blockCells to air. Both
// sets are in world coordinates. It modifies the storage of c.
func (c Clip) restrictTo(volumeCells, blockCells *cellset.Set) Clip {
	corner := c.origin.minCorner
	c.origin.cellMask, c.cellMask, c.isSparse = volumeCells, c.toClipCoordinates(volumeCells), true
	for pos := range (voxel.Area{Width: c.Width, Depth: c.Depth}).Columns() {
		blockHeights, column := blockCells.Column(pos.Add(corner.X, corner.Z)), c.Column(pos.X, pos.Z)
		c.isColumnAbsent[pos.X*c.Depth+pos.Z] = c.isColumnAbsent[pos.X*c.Depth+pos.Z] || c.cellMask.Column(pos).Empty()
		for y := range column {
			if !blockHeights.Has(corner.Y + y) {
				column[y] = 0
			}
		}
	}
	for pos := range c.Details {
		if !blockCells.Contains(corner.Add(pos.X, pos.Y, pos.Z)) {
			delete(c.Details, pos)
		}
	}
	return c
}

// copyAgain returns a new clip of the region that o describes, from the current state of w.
func (o *clipOrigin) copyAgain(ctx context.Context, w *world.World) (Clip, error) {
	var source Source = w
	if o.isPredicted {
		source = w.PredictedView()
	}
	return Region{Selection: o.requestedSelection, Heights: &o.heights, Cells: o.requestedCells, BuildsOnly: o.building != nil}.Copy(ctx, w, source, nil)
}
