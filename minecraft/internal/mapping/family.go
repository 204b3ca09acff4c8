package mapping

import "terrace/voxel"

// Family holds the block IDs of the shapes of one Survivalcraft material.
type Family struct{ Cube, Stairs, Slab, Fence, Trapdoor voxel.ID }

// Families lists the paintable materials that have stairs and slabs.
var Families = []Family{
	{voxel.Granite, voxel.StoneStairs, voxel.StoneSlab, voxel.StoneFence, voxel.CellTrapdoor},
	{voxel.Planks, voxel.WoodenStairs, voxel.WoodenSlab, voxel.WoodenFence, voxel.WoodenTrapdoor},
	{voxel.Cobblestone, voxel.CobblestoneStairs, voxel.CobblestoneSlab, voxel.StoneFence, voxel.CellTrapdoor},
	{voxel.Sandstone, voxel.SandstoneStairs, voxel.SandstoneSlab, voxel.StoneFence, voxel.CellTrapdoor},
	{voxel.Basalt, voxel.BasaltStairs, voxel.BasaltSlab, voxel.BasaltFence, voxel.CellTrapdoor},
	{voxel.Bricks, voxel.BrickStairs, voxel.BrickSlab, voxel.BrickFence, voxel.WoodenTrapdoor},
	{voxel.StoneBrick, voxel.StoneBrickStairs, voxel.StoneBrickSlab, voxel.StoneFence, voxel.CellTrapdoor},
	{voxel.Marble, voxel.MarbleStairs, voxel.MarbleSlab, voxel.StoneFence, voxel.CellTrapdoor},
}

// ApplyPaint returns cell with the palette index paint. It returns cell and false if the block cannot be painted.
func ApplyPaint(catalog *voxel.Catalogue, cell voxel.Cell, paint int) (voxel.Cell, bool) {
	const maxFlagBit, colorMask = 7, 15
	if _, isAlwaysPainted := catalog.PaintIndex(cell.WithData(0)); isAlwaysPainted {
		return cell.WithData(uint32(paint)), true
	}
	for bit := range maxFlagBit + 1 {
		if _, isFlag := catalog.PaintIndex(cell.WithData(1 << bit)); isFlag {
			return cell.WithData(cell.Data()&^(colorMask<<(bit+1)) | uint32(paint<<1|1)<<bit), true
		}
	}
	return cell, false
}
