package extract

import (
	"context"
	"iter"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// ExtractCells returns an extraction whose [Extraction.ClearColumn] removes cells. Where they include the surface,
// it leaves ground like that around them, and removes or keeps each tree whole. Cells that are all under ground or
// all in the air become air. Only Volume is set.
func ExtractCells(ctx context.Context, w *world.World, cells *cellset.Set) (*Extraction, error) {
	e := newExtractor(w)
	defer e.tx.Rollback()
	isRefilled := map[voxel.ColumnPos]bool{}
	for pos := range cells.Columns() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if e.containsSurface(cells, pos) {
			isRefilled[pos] = true
		}
	}
	if len(isRefilled) == 0 {
		e.Volume = cells
		return e.Extraction, nil
	}
	e.estimateTerrain(isRefilled)
	isRetained := map[voxel.BlockPos]bool{}
	for _, tree := range e.findTrees(ctx, iterateColumns(cells)) {
		isRemoved := isRefilled[tree.base.Column()] || cells.Contains(tree.base)
		for _, pos := range tree.cells {
			if isRemoved {
				e.Volume.Add(pos)
			} else {
				isRetained[pos] = true
			}
		}
	}
	for pos, heights := range cells.Columns() {
		e.addRemovedColumn(pos, heights, isRetained)
	}
	return e.Extraction, ctx.Err()
}

// containsSurface reports whether cells includes the natural ground at pos, or a floor that takes its place: a built
// block with no build left above it, which is not above the ground beside cells in at least two directions.
func (e extractor) containsSurface(cells *cellset.Set, pos voxel.ColumnPos) bool {
	const maxDistance, minDirectionCount = 32, 2
	heights, groundY := cells.Column(pos), e.readSurface(pos).groundY
	if minY, maxY := heights.Bounds(); groundY >= minY || e.tx.Builds().HasBuildAbove(pos, maxY+1) {
		return heights.Has(groundY)
	}
	floorY, directionCount := -1, 0
	for y := range heights.All() {
		if e.tx.Builds().IsBuilt(pos.At(y)) {
			floorY = y
			break
		}
	}
	for _, offset := range horizontalOffsets {
		borderPos := pos
		for distance := 0; floorY >= 0 && distance < maxDistance && !cells.Column(borderPos).Empty(); distance++ {
			borderPos = borderPos.Add(offset.X, offset.Z)
		}
		if floorY >= 0 && e.readSurface(borderPos).groundY >= floorY {
			directionCount++
		}
	}
	return directionCount >= minDirectionCount
}

// addRemovedColumn adds heights at pos to e.Volume, except for the cells in isRetained. In a refilled column it also
// adds the cells between them and the new surface, and the plants on the old one, up to the first build.
func (e extractor) addRemovedColumn(pos voxel.ColumnPos, heights cellset.HeightMask, isRetained map[voxel.BlockPos]bool) {
	minY, maxY := heights.Bounds()
	estimate, isRefilled := e.surfaces[pos]
	if isRefilled {
		for nextPos := pos.At(maxY + 1); nextPos.Y < voxel.MaxHeight && !e.tx.Builds().IsBuilt(nextPos); nextPos.Y++ {
			if cell := e.tx.Cell(nextPos); nextPos.Y > max(estimate.groundY+1, estimate.waterY) && (cell == 0 || !e.isInteriorCell(cell)) {
				break
			}
			maxY = nextPos.Y
		}
		heights = cellset.NewHeightMask(minY, maxY)
	} else if !e.tx.Builds().HasBuildAbove(pos, maxY+1) {
		e.surfaces[pos] = e.readSurface(pos) // the surface stays, and a cut under it is filled
	}
	for y := range heights.All() {
		if !isRetained[pos.At(y)] || isRefilled && y <= estimate.groundY {
			e.Volume.Add(pos.At(y))
		}
	}
}

func iterateColumns(cells *cellset.Set) iter.Seq[voxel.ColumnPos] {
	return func(yield func(voxel.ColumnPos) bool) {
		for pos := range cells.Columns() {
			if !yield(pos) {
				return
			}
		}
	}
}
