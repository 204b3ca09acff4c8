package mapping

import (
	"slices"

	"terrace/voxel"
)

// stairBackDirections holds, per stair rotation, the direction of the full-height half.
var stairBackDirections = [4]voxel.Direction{voxel.North, voxel.West, voxel.South, voxel.East}

// ComputeStairShape returns cell, which must be straight stairs, with the corner shape that Minecraft derives from
// perpendicular adjacent stairs. neighbor returns the adjacent cell in a horizontal direction.
func ComputeStairShape(catalog *voxel.Catalogue, cell voxel.Cell, neighbor func(voxel.Direction) voxel.Cell) voxel.Cell {
	const rotationMask, upsideDownBit, outerCorner, innerCorner = 3, 4, 1 << 3, 2 << 3
	ownRotation := cell.Data() & rotationMask
	// rotationAt returns the rotation of the neighbor in direction stairBackDirections[side%4], and whether it is stairs
	// with the same upside-down bit.
	rotationAt := func(side uint32) (uint32, bool) {
		neighborCell := neighbor(stairBackDirections[side%4])
		return neighborCell.Data() & rotationMask, catalog.Kind(neighborCell) == voxel.KindStairs && neighborCell.Data()&upsideDownBit == cell.Data()&upsideDownBit
	}
	for _, c := range [...]struct{ shape, side, blockingOffset uint32 }{{outerCorner, ownRotation, 2}, {innerCorner, ownRotation + 2, 0}} {
		rotation, ok := rotationAt(c.side)
		if !ok || rotation%2 == ownRotation%2 {
			continue
		}
		if adjacentRotation, ok := rotationAt(rotation + c.blockingOffset); ok && adjacentRotation == ownRotation {
			continue // stairs with the same rotation on that side prevent the corner
		}
		if rotation != (ownRotation+1)%4 { // Survivalcraft has only right-hand corners; a left-hand corner is a rotated one
			rotation = ownRotation
		}
		return cell.WithData(cell.Data()&^rotationMask | rotation | c.shape)
	}
	return cell
}

// EnableStairShapeCheck makes MapColumn count ReshapedStairCount, for Bedrock, which derives stair shapes from
// neighbors instead of storing them. Call it before the first MapColumn.
func (b *BlockMapper) EnableStairShapeCheck() { b.checksStairShapes = true }

// changesStairShape reports whether the cell at cursor is stairs whose stored shape differs from the one derived
// from its neighbors.
func (b *BlockMapper) changesStairShape(cursor Cursor) bool {
	const cornerBits = 3 << 3
	cell := b.catalog.ToCanonical(cursor.cell())
	if b.catalog.Kind(cursor.cell()) != voxel.KindStairs {
		return false
	}
	return cell != ComputeStairShape(b.catalog, cell.WithData(cell.Data()&^cornerBits), func(direction voxel.Direction) voxel.Cell {
		sideIndex := slices.IndexFunc(horizontalSides[:], func(s horizontalSide) bool { return s.direction == direction })
		return b.catalog.ToCanonical(new(cursor.neighbor(horizontalSides[sideIndex].face)).cell())
	})
}
