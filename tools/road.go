package tools

import (
	"cmp"

	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// Road builds a graded road along Waypoints, with bridges. It ignores the selection and the mask.
type Road struct {
	Waypoints      []voxel.ColumnPos
	Width          int
	Block          voxel.Mix
	TerrainOptions TerrainOptions
}

var slabsByBlock = map[voxel.ID]voxel.ID{
	voxel.Sandstone: voxel.SandstoneSlab, voxel.Sand: voxel.SandstoneSlab, voxel.StoneBrick: voxel.StoneBrickSlab, voxel.Planks: voxel.WoodenSlab, voxel.Marble: voxel.MarbleSlab,
	voxel.Bricks: voxel.BrickSlab, voxel.Basalt: voxel.BasaltSlab, voxel.Granite: voxel.StoneSlab, voxel.Dirt: voxel.DirtSlab, voxel.Grass: voxel.DirtSlab,
}

// findMatchingSlab returns the slab most similar to block, with the same paint. The default is cobblestone.
func findMatchingSlab(blocks *voxel.Catalogue, block voxel.Cell) voxel.Cell {
	id, found := slabsByBlock[block.ID()]
	if !found || blocks.Block(id).Kind != voxel.KindSlab {
		id = voxel.CobblestoneSlab
	}
	paintIndex, isPainted := blocks.PaintIndex(block)
	if slab, isPaintable := blocks.ApplyPaint(id.Cell(), paintIndex); isPainted && isPaintable {
		return slab
	}
	return id.Cell()
}

// Name implements [Operation].
func (Road) Name() string     { return "Road" }
func (Road) markUnblendable() {}

func (op Road) validate(w *world.World) error {
	for cell := range op.Block.Cells() {
		if block := w.Catalogue().Block(cell.ID()); !block.Collides || block.Kind == voxel.KindContainer || block.Transparent && block.ID != voxel.Glass && block.ID != voxel.Ice {
			return message.Errorf("%s cannot be walked on, so it cannot be the surface; choose a solid block", block.Name)
		}
	}
	return cmp.Or(validateMix(w, op.Block), checkRange("the width", op.Width, 1, landscape.MaxWidth), landscape.ValidateControlPoints(op.Waypoints))
}

func (Road) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Laid a road: %s changed.", formatChangedBlocks(r)))
}

func (Road) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.OutsideCellCount = 0 // a road has no selection, so these changes are not side effects
}

func (op Road) computePlan(e *executor, _ Selection) (*landscape.Plan, error) {
	return landscape.Road{ControlPoints: op.Waypoints, Width: op.Width}.Plan(e.ctx, newPlanTerrain(e, op.TerrainOptions))
}

func (Road) newApplyFunc(*executor) applyFunc { return rejectStroke }

func (op Road) newShaper(e *executor, plan *landscape.Plan) *terrainShaper {
	return newRouteShaper(e, op.TerrainOptions, plan)
}

func (op Road) newPlanApplyFunc(e *executor, plan *landscape.Plan) applyFunc {
	shaper := op.newShaper(e, plan)
	newRoadPass := func(margin int, visit func(*executor, voxel.ColumnPos, landscape.Column)) pass {
		return newChunkPass(margin, func(e *executor, chunk *chunkWeights) {
			for pos := range chunk.columns() {
				if plannedColumn := plan.At(pos); plannedColumn.RoadLevel > 0 {
					visit(e, pos, plannedColumn)
				}
			}
		})
	}
	return func(e *executor, chunks []chunkWeights) {
		shaper.applyPlan(e, chunks)
		e.runPasses(chunks, newRoadPass(0, op.paveColumn), newRoadPass(1, connectRailing))
		e.removeFragments(chunks)
		for pos, plannedColumn := range plan.Columns() {
			if deckY, _ := plannedColumn.Deck(); plannedColumn.RoadLevel > 0 && e.accessor.Cell(pos.At(deckY)) == op.Block.CellAt(pos.At(deckY)) {
				e.tx.MarkBuilt(pos.At(deckY))
			}
		}
	}
}

func (op Road) paveColumn(e *executor, pos voxel.ColumnPos, plannedColumn landscape.Column) {
	var column voxel.Column
	e.accessor.ReadColumn(pos, &column)
	deckY, hasSlab := plannedColumn.Deck()
	pavingCell := op.Block.CellAt(pos.At(deckY))
	if plannedColumn.IsBridge {
		pavingCell = voxel.Planks.Cell()
	}
	if plannedColumn.HasPier {
		column.Fill(int(plannedColumn.GroundY)+1, deckY, voxel.Cobblestone.Cell())
	}
	column[deckY] = pavingCell
	column.Fill(deckY+1, deckY+1+landscape.Headroom, 0)
	switch {
	case plannedColumn.HasRailing:
		column[getRailingY(plannedColumn)-1], column[getRailingY(plannedColumn)] = pavingCell, voxel.WoodenFence.Cell()
	case hasSlab:
		column[deckY+1] = findMatchingSlab(e.blocks, pavingCell)
	}
	e.writeColumn(pos, &column)
}

// getRailingY returns the y of the fence in plannedColumn. The cell below it is a full block, because a slab does not
// support a fence.
func getRailingY(plannedColumn landscape.Column) int {
	return min(int(plannedColumn.RoadLevel+1)/2, voxel.MaxHeight-1)
}

func connectRailing(e *executor, pos voxel.ColumnPos, plannedColumn landscape.Column) {
	fencePos := pos.At(getRailingY(plannedColumn))
	if plannedColumn.HasRailing {
		e.accessor.SetCell(fencePos, connectFence(e, fencePos, voxel.WoodenFence.Cell()))
	}
}
