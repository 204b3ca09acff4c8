package tools

import (
	"cmp"
	"context"

	"terrace/voxel/cellset"
	"terrace/world"
)

// Region is a selection with an optional vertical extent. The values that Heights and Cells point to must not be
// modified.
type Region struct {
	Selection
	// Heights is nil if there is no vertical extent, as for a selection drawn on the map.
	Heights *Range
	// Cells, if not nil, restricts the region to individual cells.
	Cells *cellset.Set
	// BuildsOnly excludes natural terrain from a copy or a move.
	BuildsOnly bool
}

// CopySelection is like [Copy]. If heights is nil, it uses [FindOccupiedHeights].
func CopySelection(ctx context.Context, source Source, selection Selection, heights *Range, progress world.Progress) (Clip, error) {
	if heights == nil {
		occupiedHeights, err := FindOccupiedHeights(ctx, source, selection)
		if err != nil {
			return Clip{}, err
		}
		heights = &occupiedHeights
	}
	return Copy(ctx, source, selection, *heights, progress)
}

// Copy returns a clip of the region. It reads displayedSource, the terrain that the map shows, or w if
// r.BuildsOnly applies.
func (r Region) Copy(ctx context.Context, w *world.World, displayedSource Source, progress world.Progress) (Clip, error) {
	switch {
	case r.Cells != nil:
		return CopyCells(ctx, displayedSource, r.Cells, progress)
	case r.BuildsOnly:
		return CopyBuilds(ctx, w, r.Selection, r.Heights, progress)
	}
	clip, err := CopySelection(ctx, displayedSource, r.Selection, r.Heights, progress)
	if err != nil {
		return Clip{}, err
	}
	return clip.surveySource(ctx, w)
}

// Box returns the region's bounding box. hasHeights is false if the region is empty or r.Heights is nil.
func (r Region) Box() (box cellset.Box, hasHeights bool) {
	if r.Heights == nil || r.Empty() {
		return box, false
	}
	return cellset.NewBoxFromArea(r.Bounds(), r.Heights.Low, r.Heights.High), true
}

// IsBox reports whether the region fills its bounding box.
func (r Region) IsBox() bool {
	_, hasHeights := r.Box()
	return hasHeights && r.Cells == nil && r.Count() == r.Bounds().Width*r.Bounds().Depth
}

// HeightsIn returns r.Heights or, if that is nil, the full height of w.
func (r Region) HeightsIn(w *world.World) Range {
	return *cmp.Or(r.Heights, new(WorldHeightRange(w)))
}
