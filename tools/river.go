package tools

import (
	"cmp"
	"slices"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// River carves a valley along Waypoints and fills its bed with water. It ignores the selection and the mask.
type River struct {
	// Waypoints are ordered from the source to the mouth.
	Waypoints      []voxel.ColumnPos
	Width, Seed    int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (River) Name() string     { return "River" }
func (River) markUnblendable() {}

func (op River) validate(*world.World) error {
	return cmp.Or(checkRange("the width", op.Width, 1, landscape.MaxWidth), landscape.ValidateControlPoints(op.Waypoints))
}

func (River) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Made a river with %s of water: %s changed.", message.Count(r.Stats.AddedWaterCount, "block"), formatChangedBlocks(r)))
}

func (River) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.AddedWaterCount, stats.OutsideCellCount = 0, 0 // a river has no selection, so these changes are not side effects
}

func (op River) computePlan(e *executor, _ Selection) (*landscape.Plan, error) {
	return landscape.River{ControlPoints: op.Waypoints, Width: op.Width, Seed: op.Seed}.Plan(e.ctx, newPlanTerrain(e, op.TerrainOptions))
}

func (River) newApplyFunc(*executor) applyFunc { return rejectStroke }

func (op River) newShaper(e *executor, plan *landscape.Plan) *terrainShaper {
	return newRouteShaper(e, op.TerrainOptions, plan)
}

func (op River) newPlanApplyFunc(e *executor, plan *landscape.Plan) applyFunc {
	shaper := op.newShaper(e, plan)
	finishPass := newChunkPass(1, func(e *executor, chunk *chunkWeights) {
		for pos := range chunk.columns() {
			if plannedColumn := plan.At(pos); plannedColumn.CeilingY > 0 {
				writeCrossing(e, pos, plannedColumn)
			} else {
				removePlantsBesideFall(e, pos, plannedColumn)
			}
		}
	})
	return func(e *executor, chunks []chunkWeights) {
		openChunks := slices.Clone(chunks) // without the columns of roads, which the shaper would protect
		for i := range openChunks {
			for pos := range chunks[i].columns() {
				if plannedColumn := plan.At(pos); plannedColumn.CeilingY > 0 && plannedColumn.HeadwallY == 0 {
					openChunks[i].weights[pos.Index()] = 0
				}
			}
		}
		shaper.applyPlan(e, openChunks)
		e.runPasses(chunks, finishPass)
		e.removeFragments(chunks)
	}
}

// removePlantsBesideFall removes the plants that touch the waterfall of plannedColumn, such as ivy that has lost its
// wall. Post-processing does not change those cells.
func removePlantsBesideFall(e *executor, pos voxel.ColumnPos, plannedColumn landscape.Column) {
	for y := int(plannedColumn.FluidY) + 1; y <= int(plannedColumn.WaterfallY); y++ {
		for _, neighbor := range pos.Neighbors() {
			if e.allowsSideEffects(neighbor) && e.blocks.Kind(e.accessor.Cell(neighbor.At(y))) == voxel.KindPlant {
				e.accessor.SetCell(neighbor.At(y), 0)
			}
		}
	}
}

// writeCrossing writes the bed, water or bank of plannedColumn under the road at pos, or its headwall.
func writeCrossing(e *executor, pos voxel.ColumnPos, plannedColumn landscape.Column) {
	var column voxel.Column
	e.accessor.ReadColumn(pos, &column)
	groundY, ceilingY := int(plannedColumn.GroundY), int(plannedColumn.CeilingY)
	oldGroundY := ceilingY - 1
	for oldGroundY > 0 && !e.blocks.IsGround(column[oldGroundY]) {
		oldGroundY--
	}
	switch {
	case plannedColumn.HeadwallY > 0:
		column.Fill(ceilingY, int(plannedColumn.HeadwallY), voxel.Cobblestone.Cell())
	case plannedColumn.FluidY == 0:
		column.Fill(oldGroundY+1, groundY, voxel.Dirt.Cell())
	default:
		if stability.HasGravity(column[ceilingY+1].ID()) && !e.blocks.IsCrafted(column[ceilingY]) {
			column[ceilingY] = voxel.Cobblestone.Cell()
		}
		column.Fill(oldGroundY+1, groundY, voxel.Dirt.Cell())
		column.Fill(groundY+1, ceilingY-1, 0)
		column.Fill(groundY+1, int(plannedColumn.FluidY), voxel.Water.Cell())
		if column[groundY].ID() != voxel.Bedrock {
			column[groundY] = voxel.Gravel.Cell()
		}
	}
	e.writeColumn(pos, &column)
}

// specifiesCell reports whether pos is water or air above the bed of the river, or is open beside a waterfall. A waterfall
// is at rest, so its open sides need no bank.
func (River) specifiesCell(e *executor, pos voxel.BlockPos) bool {
	planned, cell := e.plan.At(pos.Column()), e.accessor.Cell(pos)
	if e.blocks.IsGround(cell) {
		return false
	}
	if planned.FluidY > 0 && pos.Y > int(planned.GroundY) && (cell == 0 || cell.ID() == voxel.Water) {
		return true
	}
	neighbors := pos.Column().Neighbors()
	return slices.ContainsFunc(neighbors[:], func(neighbor voxel.ColumnPos) bool {
		fall := e.plan.At(neighbor)
		return pos.Y > int(fall.FluidY) && pos.Y <= int(fall.WaterfallY)
	})
}

// writePlannedFluid writes the water or magma of plannedColumn above the ground of column.
func writePlannedFluid(blocks *voxel.Catalogue, plannedColumn landscape.Column, column *voxel.Column) {
	fluid := voxel.Water.Cell()
	if plannedColumn.Cover == landscape.Crater {
		fluid = voxel.Magma.Cell()
	}
	topY := int(max(plannedColumn.FluidY, plannedColumn.WaterfallY))
	column.Fill(int(plannedColumn.GroundY)+1, topY, fluid)
	for y := topY + 1; y < voxel.MaxHeight && isWaterOrIce(blocks, column[y]); y++ {
		column[y] = 0 // remove existing water or ice above the planned surface
	}
}
