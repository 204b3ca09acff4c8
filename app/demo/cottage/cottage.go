// Package cottage builds the small house that the demo world and the test fixtures share.
package cottage

import (
	"terrace/voxel"
	"terrace/world"
)

// Build builds a 9 by 7 house with a chest, a furnace and a torch. corner is its north-west floor block.
func Build(tx *world.Transaction, corner voxel.BlockPos) {
	const width, depth, wallHeight = 9, 7, 4
	const floorMountedData = 4
	var column voxel.Column
	for pos := range (voxel.Area{Min: corner.Column(), Width: width, Depth: depth}).Columns() {
		dx, dz := pos.X-corner.X, pos.Z-corner.Z
		tx.ReadColumn(pos, &column)
		column.Fill(corner.Y, voxel.MaxHeight, voxel.Air.Cell())
		column.Fill(corner.Y-2, corner.Y, voxel.Cobblestone.Cell())
		roofY := corner.Y + wallHeight + min(dz, depth-1-dz)
		if dx == 0 || dz == 0 || dx == width-1 || dz == depth-1 {
			column.Fill(corner.Y+1, roofY, voxel.Planks.Cell())
		}
		if dx == width/2 && dz == depth-1 {
			column.Fill(corner.Y+1, corner.Y+2, voxel.Air.Cell())
		}
		column[roofY] = voxel.Bricks.Cell()
		tx.SetColumn(pos, &column)
	}
	tx.SetCell(corner.Add(1, 1, 1), voxel.Chest.Cell())
	tx.SetCell(corner.Add(2, 1, 1), voxel.Furnace.Cell())
	tx.SetCell(corner.Add(width-2, 1, 1), voxel.NewCell(voxel.Torch, floorMountedData))
}
