package placement

import "terrace/voxel"

// fullBlockIDs maps each slab and stairs block to the full block of the same material.
var fullBlockIDs = map[voxel.ID]voxel.ID{
	voxel.CobblestoneStairs: voxel.Cobblestone,
	voxel.CobblestoneSlab:   voxel.Cobblestone,
	voxel.WoodenStairs:      voxel.Planks,
	voxel.WoodenSlab:        voxel.Planks,
	voxel.StoneBrickStairs:  voxel.StoneBrick,
	voxel.StoneBrickSlab:    voxel.StoneBrick,
	voxel.SandstoneStairs:   voxel.Sandstone,
	voxel.SandstoneSlab:     voxel.Sandstone,
	voxel.MarbleStairs:      voxel.Marble,
	voxel.MarbleSlab:        voxel.Marble,
	voxel.BrickSlab:         voxel.Bricks,
	voxel.BrickStairs:       voxel.Bricks,
	voxel.BasaltSlab:        voxel.Basalt,
	voxel.BasaltStairs:      voxel.Basalt,
	voxel.StoneSlab:         voxel.Granite,
	voxel.StoneStairs:       voxel.Granite,
	voxel.DirtSlab:          voxel.Dirt,
	voxel.DirtStairs:        voxel.Dirt,
}

// RepairSupport searches for a single-cell change that gives the block at pos its support: another orientation of
// the block, or a full block in place of the slab or stairs with a full top face below it. If found is true, the
// caller must set the cell at targetPos to replacement.
func (c Checker) RepairSupport(pos voxel.BlockPos) (targetPos voxel.BlockPos, replacement voxel.Cell, found bool) {
	cell := c.Cell(pos)
	for _, candidateCell := range c.listAlternativeStates(cell) {
		if c.IsSupported(pos, candidateCell) {
			return pos, candidateCell, true
		}
	}
	floorPos := supportPos(pos, voxel.Up)
	fullBlock, ok := FindFullBlock(c.Blocks, c.Cell(floorPos))
	if !ok || !hasFullFace(c, c.Cell(floorPos), voxel.Up) {
		return pos, cell, false
	}
	repairedChecker := Checker{c.Blocks, func(p voxel.BlockPos) voxel.Cell {
		if p == floorPos {
			return fullBlock
		}
		return c.Cell(p)
	}}
	return floorPos, fullBlock, repairedChecker.IsSupported(pos, cell)
}

// listAlternativeStates returns the other orientations of cell that preserve its appearance and function, in order
// of preference.
func (c Checker) listAlternativeStates(cell voxel.Cell) (states []voxel.Cell) {
	data, isTrapdoor := cell.Data(), c.Blocks.Kind(cell) == voxel.KindTrapdoor
	switch {
	case cell.ID() == voxel.Torch:
		for _, face := range []voxel.Direction{voxel.Up, voxel.South, voxel.East, voxel.North, voxel.West} {
			states = append(states, cell.WithData(uint32(face)))
		}
	case isTrapdoor && data&trapdoorOpenBit != 0: // the position of an open trapdoor does not depend on its half
		states = append(states, cell.WithData(data^trapdoorTopHalfBit))
	case isTrapdoor:
		for hingeFace := range uint32(4) {
			states = append(states, cell.WithData(data&^3|hingeFace))
		}
	}
	return states
}

// FindFullBlock returns the full block with the material and paint of cell, which is a slab or stairs.
// Both use the encoding of blocks. found is false for other cells.
func FindFullBlock(blocks *voxel.Catalogue, cell voxel.Cell) (fullBlock voxel.Cell, found bool) {
	id, found := fullBlockIDs[blocks.ToCanonical(cell).ID()]
	if !found {
		return 0, false
	}
	return blocks.FromCanonical(blocks.CopyPaint(id.Cell(), cell)), true
}
