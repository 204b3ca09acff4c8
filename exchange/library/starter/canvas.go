package starter

import "terrace/voxel"

// The data of stairs, by the direction in which they ascend.
const (
	ascendingNorth = iota
	ascendingWest
	ascendingSouth
	ascendingEast
)

// The data of a torch or a ladder, by the block that holds it.
const (
	onNorthWall = 0
	onFloor     = 4
)

// canvas is a structure under construction. Layer 0 is the floor, and the front faces south.
type canvas struct{ *voxel.Structure }

func newCanvas(width, height, depth int) canvas {
	structure, _ := voxel.NewStructure(width, height, depth) // the sizes are small constants
	return canvas{structure}
}

func (c canvas) setCell(cell voxel.Cell, x, y, z int) { c.Column(x, z)[y] = cell }

// fillBox fills the box between two corners, inclusive.
func (c canvas) fillBox(cell voxel.Cell, minX, minY, minZ, maxX, maxY, maxZ int) {
	for pos := range voxel.NewArea(voxel.ColumnPos{X: minX, Z: minZ}, voxel.ColumnPos{X: maxX, Z: maxZ}).Columns() {
		for y := minY; y <= maxY; y++ {
			c.setCell(cell, pos.X, y, pos.Z)
		}
	}
}

// fillWalls fills the four vertical sides of a box.
func (c canvas) fillWalls(cell voxel.Cell, minX, minY, minZ, maxX, maxY, maxZ int) {
	c.fillBox(cell, minX, minY, minZ, maxX, maxY, minZ)
	c.fillBox(cell, minX, minY, maxZ, maxX, maxY, maxZ)
	c.fillBox(cell, minX, minY, minZ, minX, maxY, maxZ)
	c.fillBox(cell, maxX, minY, minZ, maxX, maxY, maxZ)
}

// fillPosts fills the four vertical edges of a box.
func (c canvas) fillPosts(cell voxel.Cell, minX, minY, minZ, maxX, maxY, maxZ int) {
	for _, x := range []int{minX, maxX} {
		c.fillBox(cell, x, minY, minZ, x, maxY, minZ)
		c.fillBox(cell, x, minY, maxZ, x, maxY, maxZ)
	}
}

// roofStyle holds the blocks of a gabled roof.
type roofStyle struct{ stairs, ridge, gable voxel.ID }

// addRoof covers the whole canvas, whose depth must be odd, with a roof whose eaves are at eavesY and whose ridge runs
// from west to east. The gables are one block inside the canvas.
func (c canvas) addRoof(style roofStyle, eavesY int) {
	maxX, ridgeZ := c.Width-1, c.Depth/2
	for rise := range ridgeZ {
		y, southZ := eavesY+rise, c.Depth-1-rise
		c.fillBox(voxel.NewCell(style.stairs, ascendingSouth), 0, y, rise, maxX, y, rise)
		c.fillBox(voxel.NewCell(style.stairs, ascendingNorth), 0, y, southZ, maxX, y, southZ)
		if rise > 0 {
			c.fillBox(style.gable.Cell(), 1, y, rise+1, 1, y, southZ-1)
			c.fillBox(style.gable.Cell(), maxX-1, y, rise+1, maxX-1, y, southZ-1)
		}
	}
	c.fillBox(style.ridge.Cell(), 0, eavesY+ridgeZ, ridgeZ, maxX, eavesY+ridgeZ, ridgeZ)
}

// addHouse adds a floor, and walls of three layers with a door in the south, one block inside the canvas.
func (c canvas) addHouse(wall, post voxel.ID) {
	maxX, maxZ := c.Width-2, c.Depth-2
	c.fillBox(voxel.Cobblestone.Cell(), 1, 0, 1, maxX, 0, maxZ)
	c.fillBox(voxel.Planks.Cell(), 2, 0, 2, maxX-1, 0, maxZ-1)
	c.fillWalls(wall.Cell(), 1, 1, 1, maxX, 3, maxZ)
	c.fillPosts(post.Cell(), 1, 1, 1, maxX, 3, maxZ)
	c.fillBox(voxel.WoodenDoor.Cell(), c.Width/2, 1, maxZ, c.Width/2, 2, maxZ)
}

// addChest adds a chest on the floor that holds stacks in consecutive slots.
func (c canvas) addChest(x, z int, stacks ...voxel.Stack) {
	for i := range stacks {
		stacks[i].Slot = i
	}
	c.setCell(voxel.Chest.Cell(), x, 1, z)
	c.Details[voxel.BlockPos{X: x, Y: 1, Z: z}] = voxel.Detail{Items: stacks}
}

func newStack(item voxel.ID, count int) voxel.Stack {
	return voxel.Stack{Item: item.Cell(), Count: count}
}
