package diff

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

const (
	// minWinterY is the lowest height that freezes in winter, from version 2.4 on.
	minWinterY = 59
)

// isSpontaneous reports whether the game can change the generated run r into cell without a player.
// generatedColumn and currentColumn are the column before and after the change.
func (c classifier) isSpontaneous(r rle.Run, cell voxel.Cell, generatedColumn, currentColumn rle.Column, climate voxel.Climate) bool {
	oldID, newID, cellAbove := r.Cell.ID(), cell.ID(), currentColumn.Cell(r.MaxY+1)
	version := c.blocks.Version()
	switch {
	case oldID == newID:
		return c.isSpontaneousData(r.Cell, cell)
	case oldID == voxel.Grass && newID == voxel.Dirt:
		return r.Len() == 1 && c.coversGrass(cellAbove)
	case oldID == voxel.Dirt && newID == voxel.Grass:
		return r.Len() == 1 && !c.coversGrass(cellAbove)
	case oldID == voxel.Snow && newID == voxel.Air, oldID == voxel.Ice && newID == voxel.Water:
		return !version.IsFreezing(climate, r.MaxY)
	case newID == voxel.Ice:
		return true // classifyIce has already classified this ice as natural
	case oldID == voxel.Pumpkin:
		return newID == voxel.RottenPumpkin
	case oldID != voxel.Air || r.Len() > 1 && newID != voxel.Ivy && newID != voxel.Cactus:
		return false
	}
	switch newID {
	case voxel.Snow:
		canFreeze := version.IsFreezing(climate, r.MinY-1) || version >= voxel.Version24 && r.MinY >= minWinterY
		return canFreeze && currentColumn.TopY() == r.MaxY
	case voxel.TallGrass: // in real saves, new tall grass appears only where grass has spread onto dirt
		return generatedColumn.Cell(r.MinY-1).ID() == voxel.Dirt && currentColumn.Cell(r.MinY-1).ID() == voxel.Grass
	case voxel.Ivy: // ivy grows downwards
		return cellAbove.ID() == voxel.Ivy
	case voxel.FallenLeaves:
		return c.hasLeavesAbove(generatedColumn, r.MaxY)
	case voxel.Cactus:
		return currentColumn.Cell(r.MinY-1).ID() == voxel.Cactus
	}
	return newID == voxel.Shadow
}

// isSpontaneousData reports whether the game can change the data of oldCell to that of newCell without a player.
func (c classifier) isSpontaneousData(oldCell, newCell voxel.Cell) bool {
	switch c.blocks.Kind(oldCell) {
	case voxel.KindLeaves, voxel.KindPlant, voxel.KindWaterPlant, voxel.KindCover, voxel.KindTechnical: // the data of these kinds changes with seasons and growth
		return true
	case voxel.KindLiquid:
		return oldCell.FlowLevel() == newCell.FlowLevel()
	}
	return oldCell.ID() == voxel.Grass // the data of grass encodes its snow cover
}

func (c classifier) coversGrass(cellAbove voxel.Cell) bool {
	return !c.blocks.Block(cellAbove.ID()).Transparent || c.blocks.Kind(cellAbove) == voxel.KindLiquid || c.blocks.ContainsWater(cellAbove)
}

func (c classifier) hasLeavesAbove(column rle.Column, y int) bool {
	for r := range column.RunsBackward() {
		if r.MinY > y && c.blocks.Kind(r.Cell) == voxel.KindLeaves {
			return true
		}
	}
	return false
}
