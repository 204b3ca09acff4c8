package stats

import (
	"context"
	"slices"
	"sync"

	"terrace/analysis/stability"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// FindHazards returns the hazards that the transaction has introduced so far, sorted by [stability.Hazard.Compare].
// The commit reuses the scan of each chunk that does not change again. The result is incomplete if ctx is canceled.
func (c *Collector) FindHazards(ctx context.Context) []stability.Hazard {
	chunks := c.Chunks.ListModified()
	hazards := make([][]stability.Hazard, len(chunks))
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		getDetector := sync.OnceValue(c.NewDetector)
		return func(i int) {
			c.Precompute(chunks[i], getDetector)
			scan := c.findPrecomputedScan(chunks[i].Pos)
			if scan == nil {
				comparer := newComparer(c, getDetector)
				comparer.Scan = new(Scan)
				comparer.findHazards(chunks[i].Pos)
				scan = comparer.Scan
			}
			hazards[i] = scan.hazards
		}
	})
	return sortHazards(slices.Concat(hazards...))
}

// NewComparison returns the terrain before the transaction and as it is now. It is valid until the next write.
func (c *Collector) NewComparison() stability.Comparison {
	return (&terrainReader{input: &c.Input}).newComparison()
}

// sortHazards sorts hazards in place and removes duplicates.
func sortHazards(hazards []stability.Hazard) []stability.Hazard {
	slices.SortFunc(hazards, stability.Hazard.Compare)
	return slices.Compact(hazards)
}

var sideOffsets = [...]voxel.ColumnPos{{X: 1}, {X: -1}, {Z: 1}, {Z: -1}}

// findHazards records the new hazards in and beside the changed columns of chunk.
func (c *comparer) findHazards(chunk voxel.ChunkPos) {
	const side = voxel.ChunkSide + 2
	states := *c.terrain.getChunk(chunk)
	before, after := states.columns[beforeTransaction], states.columns[afterTransaction]
	if after == nil {
		return
	}
	// The game generates a removed chunk again, so only its border can have a new hazard.
	isRemoved, interior := c.chunks.Get(chunk).Current == nil, chunk.Area().Expand(-1)
	corner := chunk.Column(0).Add(-1, -1)
	var checkedHeights [side][side]int // the number of cells to check in each column, from the top of the world
	for i := range voxel.ChunkColumns {
		pos := chunk.Column(i)
		if !isRemoved && states.states[beforeTransaction].ClimateAt(pos) != states.states[afterTransaction].ClimateAt(pos) {
			c.findThawedIce(pos, after[i])
		}
		if before[i] == after[i] || isRemoved && interior.Contains(pos) {
			continue
		}
		x, z, height := pos.X-corner.X, pos.Z-corner.Z, voxel.MaxHeight-before[i].FindLowestDifference(after[i])+1
		checkedHeights[x][z] = max(checkedHeights[x][z], height)
		for _, offset := range &sideOffsets {
			// Predicted terrain has no block that is attached to a side, so only its fluids can be affected.
			if neighbor := pos.Add(offset.X, offset.Z).Chunk(); neighbor == chunk || !c.terrain.isPredicted(neighbor) || c.removesWall(before[i], after[i]) {
				checkedHeights[x+offset.X][z+offset.Z] = max(checkedHeights[x+offset.X][z+offset.Z], height)
			}
		}
	}
	for x := range checkedHeights {
		for z, height := range checkedHeights[x] {
			if height > 0 {
				c.recordHazards(corner.Add(x, z), voxel.MaxHeight-height)
			}
		}
	}
}

// removesWall reports whether after lacks a cell of before that blocks fluids.
func (c *comparer) removesWall(before, after rle.Column) bool {
	for run, cell := range before.Diff(after) {
		if c.blocks.Block(run.Cell.ID()).BlocksFluids && !c.blocks.Block(cell.ID()).BlocksFluids {
			return true
		}
	}
	return false
}

func (c *comparer) recordHazards(pos voxel.ColumnPos, minY int) {
	for hazard := range c.comparison.FindNewHazards(pos, minY) {
		if hazard.Kind == stability.Melting && !c.isChanged(hazard.Pos) && c.comparison.Before.Climate(pos) != c.comparison.After.Climate(pos) {
			continue // see findThawedIce
		}
		if !c.collector.AcceptsGeneratedHazards || hazard.Kind == stability.Melting || !c.isGeneratedAround(hazard) {
			c.hazards = append(c.hazards, hazard)
		}
	}
}

func (c *comparer) isChanged(pos voxel.BlockPos) bool {
	return c.comparison.Before.Cell(pos) != c.comparison.After.Cell(pos)
}

// findThawedIce records the ice at the top of column, which is at pos, if the new climate thaws it and its water
// would spill. Snow and the ice of a lake also thaw, but that is the purpose of a warmer climate.
func (c *comparer) findThawedIce(pos voxel.ColumnPos, column rle.Column) {
	top := pos.At(column.TopY())
	ice := top
	if column.Cell(top.Y).ID() == voxel.Snow {
		ice.Y--
	}
	hazard := stability.Hazard{Kind: stability.Melting, Pos: top}
	if column.Cell(ice.Y).ID() != voxel.Ice || !c.comparison.After.Has(hazard) || c.comparison.Before.Has(hazard) {
		return
	}
	for side := range voxel.HorizontalDirectionCount {
		if c.comparison.After.IsOpenTo(voxel.Water, ice.Step(side, 1)) {
			c.hazards = append(c.hazards, hazard)
			return
		}
	}
}

// isGeneratedAround reports whether the cell of hazard and its six neighbors have the blocks that the seed generates.
// Vegetation may differ, unless the hazard is a lack of support, which leaves can provide.
func (c *comparer) isGeneratedAround(hazard stability.Hazard) bool {
	isGenerated := func(pos voxel.BlockPos) bool {
		generated := c.getDetector().GeneratedChunk(pos.Column().Chunk()).Cells[pos.Column().Index()].Cell(pos.Y)
		current := c.comparison.After.Cell(pos)
		return pos.Y < 0 || current.ID() == generated.ID() ||
			hazard.Kind != stability.Unsupported && c.isVegetationOrAir(current) && c.isVegetationOrAir(generated)
	}
	for direction := range voxel.DirectionCount {
		if !isGenerated(hazard.Pos.Step(direction, 1)) {
			return false
		}
	}
	return isGenerated(hazard.Pos)
}

func (c *comparer) isVegetationOrAir(cell voxel.Cell) bool {
	kind := c.blocks.Kind(cell)
	return kind == voxel.KindAir || kind == voxel.KindPlant || kind == voxel.KindLeaves || kind == voxel.KindCover
}

// countHazards sets the hazard counts of change, and adds their columns to change.LossColumns.
func (c *comparer) countHazards(change *Change, hazards []stability.Hazard) {
	for _, hazard := range sortHazards(hazards) {
		if hazard.Kind != stability.Exposed {
			change.HazardCounts[hazard.Kind]++
			change.hazardBlocks[hazard.Kind].addCells(c.getHazardBlockName(hazard), hazard.Pos, 1)
			change.LossColumns = append(change.LossColumns, hazard.Pos.Column())
		}
	}
}

// getHazardBlockName returns the name of the block that hazard affects. For a flow, that is the fluid and not the
// plant that may stand in it.
func (c *comparer) getHazardBlockName(hazard stability.Hazard) string {
	cell := c.comparison.After.Cell(hazard.Pos)
	if hazard.Kind == stability.Flowing {
		cell = c.blocks.FluidID(cell).Cell()
	}
	return c.getBlockName(cell)
}
