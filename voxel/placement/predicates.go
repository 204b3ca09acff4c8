package placement

import (
	"slices"

	"terrace/voxel"
)

func isCollidable(c Checker, cell voxel.Cell, _ voxel.Direction) bool {
	return c.Blocks.Block(cell.ID()).Collides
}

func isSolid(c Checker, cell voxel.Cell, _ voxel.Direction) bool {
	id := cell.ID()
	isGlass := id == voxel.Glass || id == voxel.FramedGlass || id == voxel.Window
	return !c.Blocks.Block(id).Transparent || isGlass && c.Blocks.Version() >= voxel.Version24
}

func isOpaque(c Checker, cell voxel.Cell, _ voxel.Direction) bool {
	return !c.Blocks.Block(cell.ID()).Transparent
}

// HasFullFace reports whether cell fills the whole of face. Furniture is assumed to, since its design is unknown.
func HasFullFace(blocks *voxel.Catalogue, cell voxel.Cell, face voxel.Direction) bool {
	return hasFullFace(Checker{Blocks: blocks}, cell, face)
}

func hasFullFace(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	if isOpaque(c, cell, face) && cell.ID() != voxel.Piston {
		return true
	}
	cell = c.Blocks.ToCanonical(cell)
	data := cell.Data()
	switch cell.ID() {
	case voxel.LitFurnace, voxel.Furniture:
		return true
	case voxel.Piston:
		const extendedBit = 1
		front := voxel.Direction(data >> 3 & 7)
		return data&extendedBit == 0 || face == front || face == front.Opposite()
	case voxel.PistonHead:
		return face == voxel.Direction(data>>3&7)
	case voxel.Magma:
		const surfaceBit = 1 << 4
		return data&surfaceBit == 0 || face == voxel.Down
	case voxel.Soil, voxel.Carpet:
		return face == voxel.Down
	case voxel.PressurePlate:
		return face == voxel.Direction(data>>1&7).Opposite()
	case voxel.FourLED, voxel.OneLED:
		return face == voxel.Direction(data&7).Opposite()
	case voxel.SevenSegmentDisplay:
		return face == voxel.Direction(data&3).Opposite()
	case voxel.SpikedPlank:
		return face == getSpikedPlankFace(data).Opposite()
	}
	switch c.Blocks.Kind(cell) {
	case voxel.KindSlab:
		return face == voxel.Down-voxel.Direction(data&1)
	case voxel.KindStairs:
		const straightShape, innerCornerShape = 0, 2
		shape, backFace := data>>3&3, voxel.Direction(data&3).Opposite()
		return face == voxel.Down-voxel.Direction(data>>2&1) ||
			face == backFace && (shape == straightShape || shape == innerCornerShape) ||
			face == backFace.Rotate(-1) && shape == innerCornerShape
	}
	return false
}

// supportsUrchin tests the face of cell that is opposite to the one on which the urchin is mounted, as the game does.
func supportsUrchin(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	return isCollidable(c, cell, face) && hasFullFace(c, cell, face.Opposite())
}

func isFenceTop(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	return face == voxel.Up && c.Blocks.Kind(cell) == voxel.KindFence
}

func supportsCircuit(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	if c.Blocks.Version() >= voxel.Version24 {
		return isSolid(c, cell, face) || isFenceTop(c, cell, face)
	}
	return hasFullFace(c, cell, face) || isFenceTop(c, cell, face)
}

func supportsPumpkin(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	if c.Blocks.Version() >= voxel.Version24 {
		return cell.ID() != voxel.Air
	}
	return newIDPredicate(voxel.Dirt, voxel.Grass, voxel.Soil)(c, cell, face)
}

func supportsLantern(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	if c.Blocks.Version() >= voxel.Version24 {
		return isCollidable(c, cell, face)
	}
	return hasFullFace(c, cell, face) || isFenceTop(c, cell, face)
}

func supportsSnow(c Checker, cell voxel.Cell, face voxel.Direction) bool {
	return isSolid(c, cell, face) || c.Blocks.Kind(cell) == voxel.KindLeaves
}

func newIDPredicate(ids ...voxel.ID) supportPredicate {
	return func(_ Checker, cell voxel.Cell, _ voxel.Direction) bool { return slices.Contains(ids, cell.ID()) }
}

// HoldsSand reports whether sand and gravel rest on cell.
func HoldsSand(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	if blocks.Kind(cell) == voxel.KindTrapdoor {
		return blocks.ToCanonical(cell).Data()&(trapdoorOpenBit|trapdoorTopHalfBit) == trapdoorTopHalfBit
	}
	return blocks.Block(cell.ID()).HoldsSand || hasFullFace(Checker{Blocks: blocks}, cell, voxel.Up)
}
