// Package adaptation repairs the cells that were stable in Minecraft and that Survivalcraft would change by itself.
// Pasted files and imported worlds both use it.
package adaptation

import (
	"context"
	"maps"
	"slices"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/voxel/rle"
)

// Terrain is the mutable terrain that [Repair] reads and writes.
type Terrain interface {
	Runs(voxel.ColumnPos) rle.Column
	SetCell(voxel.BlockPos, voxel.Cell)
	Climate(voxel.ColumnPos) voxel.Climate
	SetClimate(voxel.ColumnPos, voxel.Climate)
}

// Target describes the terrain to repair.
type Target struct {
	Terrain Terrain
	Blocks  *voxel.Catalogue
	Palette voxel.Palette
	// IsKnown reports whether Terrain has the column. An unknown column counts as rock.
	IsKnown func(voxel.ColumnPos) bool
	// CanEdit reports whether the cell may be written. A source that is open to air across the boundary of these
	// cells is left to the caller.
	CanEdit func(voxel.BlockPos) bool
	// IsWorld is true for a whole imported world, whose climate may be changed, and false for a paste.
	IsWorld bool
}

// NewChecker returns a checker that reads the current state of t.Terrain.
func (t Target) NewChecker() *stability.Checker {
	return &stability.Checker{Blocks: t.Blocks, Climate: t.Terrain.Climate, Column: func(pos voxel.ColumnPos) (rle.Column, bool) {
		return t.Terrain.Runs(pos), t.IsKnown(pos)
	}}
}

// adapter holds the state of one call of [Repair].
type adapter struct {
	Target
	checker *stability.Checker
	report  *Report
	// queue holds the cells that may have a hazard.
	queue []voxel.BlockPos
	// writeCounts is the number of writes to each cell.
	writeCounts map[voxel.BlockPos]int
	// changedAreas bounds, for each chunk, the columns in which a fluid repair has written since the last scan.
	changedAreas map[voxel.ChunkPos]voxel.Area
}

// Repair removes the Flowing, Falling, Melting and Burning hazards among hazards, and those that the repairs cause.
// It adds its changes to report, and stops early if ctx is canceled.
func Repair(ctx context.Context, target Target, hazards []stability.Hazard, report *Report) {
	const maxRoundCount = 16
	a := &adapter{Target: target, checker: target.NewChecker(), report: report, writeCounts: map[voxel.BlockPos]int{}, changedAreas: map[voxel.ChunkPos]voxel.Area{}}
	for _, hazard := range hazards {
		a.queue = append(a.queue, hazard.Pos)
	}
	for round := 0; round < maxRoundCount && len(a.queue) > 0; round++ {
		for len(a.queue) > 0 && ctx.Err() == nil {
			pos := a.queue[0]
			a.queue = a.queue[1:]
			a.repairCell(pos)
		}
		a.enqueueDistantFlows()
	}
}

func (a *adapter) repairCell(pos voxel.BlockPos) {
	hasHazard := func(kind stability.Kind) bool { return a.checker.Has(stability.Hazard{Kind: kind, Pos: pos}) }
	switch {
	case hasHazard(stability.Flowing):
		a.repairFluid(pos)
	case hasHazard(stability.Falling):
		a.repairFalling(pos)
	case hasHazard(stability.Melting):
		a.repairMelting(pos)
	case hasHazard(stability.Burning):
		a.repairBurning(pos)
	}
}

// enqueueDistantFlows enqueues the moving fluid near changedAreas. The direction of a flow depends on cells up to
// [stability.Margin] away, and setCell enqueues only the adjacent ones.
func (a *adapter) enqueueDistantFlows() {
	for _, chunk := range slices.SortedFunc(maps.Keys(a.changedAreas), voxel.ChunkPos.Compare) {
		for column := range a.changedAreas[chunk].Expand(stability.Margin).Columns() {
			for hazard := range a.checker.FindHazards(column, 0) {
				if hazard.Kind == stability.Flowing && a.canEdit(hazard.Pos) {
					a.queue = append(a.queue, hazard.Pos)
				}
			}
		}
	}
	clear(a.changedAreas)
}

func (a *adapter) canEdit(pos voxel.BlockPos) bool {
	const maxWriteCount = 64 // ends a flow that oscillates
	return pos.Y >= 0 && pos.Y < a.Blocks.Version().Height() && a.IsKnown(pos.Column()) && a.writeCounts[pos] < maxWriteCount && a.CanEdit(pos)
}

// setCell writes cell at pos if that is permitted, and reports whether it did. The first write to pos increments
// *counter.
func (a *adapter) setCell(pos voxel.BlockPos, cell voxel.Cell, counter *int) bool {
	if !a.canEdit(pos) {
		return false
	}
	above := pos.Step(voxel.Up, 1)
	wasSupported := a.isSupported(above, a.checker.Cell(above))
	a.Terrain.SetCell(pos, cell)
	a.writeCounts[pos]++
	if a.writeCounts[pos] == 1 {
		*counter++
	}
	a.queue = append(a.queue, pos)
	for direction := range voxel.DirectionCount {
		if neighbor := pos.Step(direction, 1); a.Blocks.FluidID(a.checker.Cell(neighbor)) != voxel.Air {
			a.queue = append(a.queue, neighbor)
		}
	}
	if top := pos.Column().At(a.Terrain.Runs(pos.Column()).TopY()); top.Y < pos.Y && a.canEdit(top) {
		a.queue = append(a.queue, top) // it may be snow or ice that is now uncovered
	}
	if wasSupported {
		a.removeUnsupportedPlant(above)
	}
	return true
}

func (a *adapter) isSupported(pos voxel.BlockPos, cell voxel.Cell) bool {
	return placement.Checker{Blocks: a.Blocks, Cell: a.checker.Cell}.IsSupported(pos, cell)
}

func (a *adapter) removeUnsupportedPlant(pos voxel.BlockPos) {
	switch cell := a.checker.Cell(pos); {
	case a.isSupported(pos, cell):
	case a.Blocks.ContainsWater(cell):
		a.setCell(pos, voxel.Water.Cell(), &a.report.RemovedPlantCount)
	case a.Blocks.Kind(cell) == voxel.KindPlant:
		a.setCell(pos, 0, &a.report.RemovedPlantCount)
	}
}
