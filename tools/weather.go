package tools

import (
	"terrace/analysis/builds"
	"terrace/voxel"
	"terrace/worldgen/features"
)

// applyWeather adds or removes the snow and ice of column, which is at pos, according to climate.
func applyWeather(e *executor, pos voxel.ColumnPos, column *voxel.Column, climate voxel.Climate) {
	topY := column.TopY()
	if topY > 0 && column[topY].ID() == voxel.Snow {
		topY--
	}
	switch version := e.blocks.Version(); {
	case topY < 0 || topY >= version.Height()-1:
	case version.IsFreezing(climate, topY):
		freezeTop(e.blocks, pos, column, topY)
	default:
		thawColumn(e, pos, column, topY)
	}
}

// freezeTop freezes the cell at topY if it is still water, and covers it with snow where the generator would.
func freezeTop(blocks *voxel.Catalogue, pos voxel.ColumnPos, column *voxel.Column, topY int) {
	block := blocks.Block(column[topY].ID())
	hasSnow := block.ID != voxel.Ice && (!block.Transparent || block.Kind == voxel.KindLeaves)
	if blocks.ContainsWater(column[topY]) && !isFlowingWater(column[topY]) {
		column[topY] = voxel.Ice.Cell()
		_, hasSnow = features.ComputeIce(pos, 0)
	}
	if hasSnow {
		column[topY+1] = voxel.Snow.Cell()
	}
}

// thawColumn removes the snow and thaws the ice from topY+1 down to the ground or the highest build, including
// under trees.
func thawColumn(e *executor, pos voxel.ColumnPos, column *voxel.Column, topY int) {
	column[topY+1] = 0
	for y := topY; y > 0 && !e.blocks.IsGround(column[y]); y-- {
		switch cell := column[y]; {
		case cell == 0:
		case cell.ID() == voxel.Snow:
			column[y] = 0
		case e.blocks.ContainsWater(cell), e.accessor.Builds().IsBuilt(pos.At(y)):
			return
		case cell.ID() == voxel.Ice:
			bottomY := y
			for bottomY > 1 && column[bottomY-1].ID() == voxel.Ice {
				bottomY--
			}
			// Ice on the ground is a pond that is frozen to its bed, or else the cap of a peak.
			replacement := voxel.Air.Cell()
			if y <= e.seaLevel || e.blocks.ContainsWater(column[bottomY-1]) || builds.IsSoil(column[bottomY-1].ID()) && isInBasin(e, pos.At(y)) {
				replacement = voxel.Water.Cell()
			}
			column.Fill(bottomY, y, replacement)
		}
	}
}

// isInBasin reports whether water at pos would be held on all four sides in the original state.
func isInBasin(e *executor, pos voxel.BlockPos) bool {
	for _, direction := range horizontalDirections {
		sidePos := pos.Step(direction, 1)
		cell := e.accessor.OriginalCell(sidePos)
		isOpen := isFlowingWater(cell) || !e.blocks.Block(cell.ID()).BlocksFluids && !e.blocks.ContainsWater(cell)
		if isOpen && e.isReadable(sidePos.Column()) {
			return false
		}
	}
	return true
}
