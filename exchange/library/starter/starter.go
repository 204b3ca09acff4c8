// Package starter generates the builds with which every library starts: enough for a small village.
package starter

import "terrace/voxel"

// Build is a structure that is generated on demand.
type Build struct {
	// Name is an English phrase to translate.
	Name     string
	Generate func() *voxel.Structure
}

// ListBuilds returns the starter builds. Every supported game version has all their blocks.
func ListBuilds() []Build {
	return []Build{
		{"Brick cottage", generateCottage},
		{"Log cabin", generateCabin},
		{"Stone smithy", generateSmithy},
		{"Watch tower", generateTower},
		{"Village well", generateWell},
		{"Market stall", generateStall},
	}
}

func generateCottage() *voxel.Structure {
	const redPaint = 14
	c := newCanvas(11, 8, 9)
	c.addHouse(voxel.Planks, voxel.OakWood)
	c.addRoof(roofStyle{voxel.BrickStairs, voxel.BrickSlab, voxel.Planks}, 3)
	for _, x := range []int{3, 7} {
		c.setCell(voxel.Window.Cell(), x, 2, 1)
		c.setCell(voxel.Window.Cell(), x, 2, 7)
	}
	c.fillBox(voxel.Window.Cell(), 1, 2, 3, 1, 3, 5)
	c.fillBox(voxel.Window.Cell(), 9, 2, 3, 9, 3, 5)
	c.fillBox(voxel.Bricks.Cell(), 8, 2, 2, 8, 7, 2)
	c.setCell(voxel.Furnace.Cell(), 8, 1, 2)
	c.setCell(voxel.CraftingTable.Cell(), 3, 1, 2)
	c.addChest(2, 2, newStack(voxel.Bread, 6), newStack(voxel.Torch, 10))
	c.fillBox(voxel.NewCell(voxel.Carpet, redPaint), 4, 1, 3, 6, 1, 5)
	c.setCell(voxel.NewCell(voxel.Torch, onNorthWall), 5, 2, 2)
	return c.Structure
}

func generateCabin() *voxel.Structure {
	c := newCanvas(9, 7, 7)
	c.addHouse(voxel.SpruceWood, voxel.BirchWood)
	c.addRoof(roofStyle{voxel.WoodenStairs, voxel.WoodenSlab, voxel.Planks}, 3)
	c.setCell(voxel.Window.Cell(), 1, 2, 3)
	c.setCell(voxel.Window.Cell(), 7, 2, 3)
	c.setCell(voxel.CraftingTable.Cell(), 6, 1, 2)
	c.addChest(2, 2, newStack(voxel.Planks, 20), newStack(voxel.StoneAxe, 1))
	c.setCell(voxel.NewCell(voxel.Torch, onNorthWall), 4, 2, 2)
	return c.Structure
}

func generateSmithy() *voxel.Structure {
	c := newCanvas(11, 8, 7)
	c.addHouse(voxel.Cobblestone, voxel.StoneBrick)
	c.addRoof(roofStyle{voxel.BasaltStairs, voxel.BasaltSlab, voxel.StoneBrick}, 3)
	c.setCell(voxel.Window.Cell(), 3, 2, 5)
	c.setCell(voxel.Window.Cell(), 7, 2, 5)
	c.fillBox(voxel.Furnace.Cell(), 2, 1, 2, 3, 1, 2)
	c.fillBox(voxel.Bricks.Cell(), 2, 2, 2, 3, 7, 2)
	c.setCell(voxel.CraftingTable.Cell(), 7, 1, 2)
	c.addChest(8, 2, newStack(voxel.CoalChunk, 12), newStack(voxel.IronIngot, 3))
	c.setCell(voxel.NewCell(voxel.Torch, onNorthWall), 5, 2, 2)
	return c.Structure
}

func generateTower() *voxel.Structure {
	const platformY = 10
	c := newCanvas(7, platformY+4, 7)
	c.addHouse(voxel.Cobblestone, voxel.StoneBrick)
	c.fillWalls(voxel.StoneBrick.Cell(), 1, 4, 1, 5, platformY-1, 5)
	c.setCell(voxel.Window.Cell(), 1, 6, 3)
	c.setCell(voxel.Window.Cell(), 5, 6, 3)
	c.setCell(voxel.Window.Cell(), 3, 6, 5)
	c.fillBox(voxel.Planks.Cell(), 1, platformY, 1, 5, platformY, 5)
	c.fillWalls(voxel.StoneBrick.Cell(), 0, platformY, 0, 6, platformY+1, 6)
	for offset := 0; offset < c.Width; offset += 2 {
		c.fillPosts(voxel.StoneBrick.Cell(), offset, platformY+2, 0, offset, platformY+2, 6)
		c.fillPosts(voxel.StoneBrick.Cell(), 0, platformY+2, offset, 6, platformY+2, offset)
	}
	c.fillPosts(voxel.NewCell(voxel.Torch, onFloor), 0, platformY+3, 0, 6, platformY+3, 6)
	c.fillBox(voxel.NewCell(voxel.WoodenLadder, onNorthWall), 3, 1, 2, 3, platformY, 2)
	return c.Structure
}

func generateWell() *voxel.Structure {
	c := newCanvas(5, 7, 5)
	c.fillBox(voxel.Cobblestone.Cell(), 0, 0, 0, 4, 0, 4)
	c.fillWalls(voxel.StoneBrick.Cell(), 0, 1, 0, 4, 1, 4)
	c.fillBox(voxel.Water.Cell(), 1, 1, 1, 3, 1, 3)
	c.fillPosts(voxel.WoodenFence.Cell(), 0, 2, 0, 4, 3, 4)
	c.addRoof(roofStyle{voxel.BrickStairs, voxel.BrickSlab, voxel.Planks}, 4)
	return c.Structure
}

func generateStall() *voxel.Structure {
	const whitePaint, redPaint = 0, 14
	c, catalog := newCanvas(7, 5, 5), voxel.CanonicalCatalogue()
	c.fillBox(voxel.Cobblestone.Cell(), 0, 0, 0, 6, 0, 4)
	c.fillPosts(voxel.WoodenFence.Cell(), 0, 1, 0, 6, 3, 4)
	c.fillBox(voxel.Planks.Cell(), 1, 1, 4, 5, 1, 4)
	c.setCell(voxel.WickerLamp.Cell(), 1, 2, 4)
	c.addChest(2, 0, newStack(voxel.Bread, 10))
	c.addChest(4, 0, newStack(voxel.Leather, 5))
	for x := range c.Width {
		stripe, _ := catalog.ApplyPaint(voxel.Planks.Cell(), [...]int{redPaint, whitePaint}[x%2]) // planks are paintable
		c.fillBox(stripe, x, 4, 0, x, 4, 4)
	}
	return c.Structure
}
