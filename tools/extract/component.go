// Package extract finds connected groups of cells in a world: blocks with the same ID, or a building. It also
// separates a building from its terrain.
//
// Its functions block until the world's current transaction ends, and never modify the world.
package extract

import (
	"context"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// Limits of floodFill. Without them, a component of rock would be unbounded.
const (
	maxCellCount = 500_000
	maxDistance  = cellset.MaxSide / 2 // in blocks from startPos, along x or z
)

// Component is a 26-connected set of cells.
type Component struct {
	Cells *cellset.Set
	// IsComplete is false if the search reached maxCellCount or maxDistance.
	IsComplete bool
}

// beginReadOnly starts a transaction for reading, which includes ungenerated chunks if includePredicted is true.
// The caller must roll it back.
func beginReadOnly(w *world.World, includePredicted bool) *world.Transaction {
	tx := w.Begin("")
	if includePredicted {
		tx.EnableChunkGeneration()
	}
	return tx
}

// floodFill returns the 26-connected component at startPos of the cells for which isMember is true.
func floodFill(ctx context.Context, startPos voxel.BlockPos, isMember func(voxel.BlockPos) bool) (Component, error) {
	component := Component{Cells: cellset.NewSet(startPos), IsComplete: true}
	for queue := []voxel.BlockPos{startPos}; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		for i := range 27 {
			neighbor := queue[0].Add(i%3-1, i/3%3-1, i/9-1)
			if neighbor.Y < 0 || neighbor.Y >= voxel.MaxHeight || component.Cells.Contains(neighbor) || !isMember(neighbor) {
				continue
			}
			if component.Cells.Count() >= maxCellCount || max(neighbor.X-startPos.X, startPos.X-neighbor.X, neighbor.Z-startPos.Z, startPos.Z-neighbor.Z) >= maxDistance {
				component.IsComplete = false
				continue
			}
			component.Cells.Add(neighbor)
			queue = append(queue, neighbor)
		}
	}
	return component, ctx.Err()
}

// FindConnectedBlocks returns the component of the blocks that have the same ID as the one at startPos. It returns
// an error if that block is air.
func FindConnectedBlocks(ctx context.Context, w *world.World, includePredicted bool, startPos voxel.BlockPos) (Component, error) {
	tx := beginReadOnly(w, includePredicted)
	defer tx.Rollback()
	id := tx.Cell(startPos).ID()
	if id == voxel.Air {
		return Component{}, message.Errorf("there is no block at %v", startPos)
	}
	return floodFill(ctx, startPos, func(pos voxel.BlockPos) bool { return tx.Cell(pos).ID() == id })
}

// FindBuilding returns the component of built blocks at startPos, or at the block below if startPos holds a cover
// block such as snow.
func FindBuilding(ctx context.Context, w *world.World, startPos voxel.BlockPos) (Component, error) {
	tx := beginReadOnly(w, false)
	defer tx.Rollback()
	if kind := w.Catalogue().Kind(tx.Cell(startPos)); kind == voxel.KindCover {
		startPos.Y--
	}
	if !tx.Builds().IsBuilt(startPos) {
		return Component{}, message.Errorf("the block at %v looks natural; click on a part of a building, or select a box", startPos)
	}
	return floodFill(ctx, startPos, newFoliageFinder(tx).isPartOfBuild)
}

// ComputeFootprint projects set onto y=0 and fills the holes of the projection, such as courtyards.
func ComputeFootprint(set *cellset.Set) *cellset.Set {
	footprint := new(cellset.Set)
	area := set.Bounds().Area().Expand(1)
	outsideColumns := map[voxel.ColumnPos]bool{area.Min: true}
	for queue := []voxel.ColumnPos{area.Min}; len(queue) > 0; queue = queue[1:] {
		for _, neighbor := range queue[0].Neighbors() {
			if area.Contains(neighbor) && !outsideColumns[neighbor] && set.Column(neighbor).Empty() {
				outsideColumns[neighbor] = true
				queue = append(queue, neighbor)
			}
		}
	}
	for pos := range area.Columns() {
		if !outsideColumns[pos] {
			footprint.Add(pos.At(0))
		}
	}
	return footprint
}

var horizontalOffsets = voxel.ColumnPos{}.Neighbors()
