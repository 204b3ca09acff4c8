package demo

import (
	"terrace/voxel"
	"terrace/world"
)

// furnishCottage adds the roof, windows, door, furniture, chest contents and sign to the cottage whose north-west
// floor block is corner.
func furnishCottage(tx *world.Transaction, corner voxel.BlockPos) {
	const ascendingNorth, ascendingWest, ascendingSouth, ascendingEast, redPaint, yellowPaint, onSouthWall = 0, 1, 2, 3, 14, 4, 2
	fillBox := func(id voxel.ID, data uint32, x1, y1, z1, x2, y2, z2 int) {
		for pos := range voxel.NewArea(corner.Column().Add(x1, z1), corner.Column().Add(x2, z2)).Columns() {
			for y := y1; y <= y2; y++ {
				tx.SetCell(pos.At(corner.Y+y), voxel.NewCell(id, data))
			}
		}
	}
	for roofLevel := -1; roofLevel < 3; roofLevel++ {
		fillBox(voxel.BrickStairs, ascendingSouth, -1, 5+roofLevel, roofLevel, 9, 5+roofLevel, roofLevel)
		fillBox(voxel.BrickStairs, ascendingNorth, -1, 5+roofLevel, 6-roofLevel, 9, 5+roofLevel, 6-roofLevel)
	}
	fillBox(voxel.BrickSlab, 0, -1, 8, 3, 9, 8, 3)
	fillBox(voxel.Bricks, 0, -1, 7, 3, 9, 7, 3)
	for _, x := range []int{0, 8} {
		fillBox(voxel.OakWood, 0, x, 1, 0, x, 3, 0)
		fillBox(voxel.OakWood, 0, x, 1, 6, x, 3, 6)
		fillBox(voxel.Window, 0, x, 2, 2, x, 3, 4)
	}
	fillBox(voxel.Window, 0, 4, 2, 0, 6, 2, 0)
	fillBox(voxel.Window, 0, 2, 2, 6, 2, 2, 6)
	fillBox(voxel.WoodenDoor, 0, 4, 1, 6, 4, 2, 6)
	fillBox(voxel.Torch, onSouthWall, 6, 2, 5, 6, 2, 5)
	fillBox(voxel.WickerLamp, 0, 4, 5, 3, 4, 5, 3)
	fillBox(voxel.WoodenFence, 0, 4, 6, 3, 4, 6, 3)
	fillBox(voxel.CraftingTable, 0, 3, 1, 1, 3, 1, 1)
	fillBox(voxel.Carpet, redPaint, 2, 1, 3, 4, 1, 4)
	fillBox(voxel.Carpet, yellowPaint, 3, 1, 3, 3, 1, 4)
	fillBox(voxel.WoodenSlab, 1, 6, 1, 2, 6, 1, 3)
	fillBox(voxel.WoodenStairs, ascendingWest, 5, 1, 2, 5, 1, 2)
	fillBox(voxel.WoodenStairs, ascendingEast, 7, 1, 2, 7, 1, 3)
	tx.SetDetail(corner.Add(1, 1, 1), voxel.Detail{Items: []voxel.Stack{
		{Slot: 0, Item: voxel.Torch.Cell(), Count: 20}, {Slot: 1, Item: voxel.Planks.Cell(), Count: 40}, {Slot: 2, Item: voxel.Bread.Cell(), Count: 6}, {Slot: 5, Item: voxel.DiamondChunk.Cell(), Count: 3},
	}})
	signPos := corner.Add(6, 2, 7)
	tx.SetCell(signPos, voxel.WoodenAttachedSign.Cell())
	tx.SetDetail(signPos, voxel.Detail{Lines: []string{"Welcome to", "Terrace"}})
}
