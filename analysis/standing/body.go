// Package standing finds safe positions for a player, a spawn point or a creature. It never selects fire, magma,
// the void or a solid cell, and selects water only for bodies that swim or float.
package standing

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Medium is the type of support that a body needs.
type Medium uint8

// Values of [Medium].
const (
	// Ground is a solid block with air above it.
	Ground Medium = iota
	// GroundOrWater also allows the surface of water, as for a boat.
	GroundOrWater
	// Underwater is any water cell, as for a fish.
	Underwater
)

// Body describes the entity to position.
type Body struct {
	Height int // in cells
	Medium Medium
}

// Player is the body of a player, also used for spawn points.
var Player = Body{Height: 2}

// IsHarmful reports whether contact with cell causes damage.
func IsHarmful(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return isBurning(blocks, cell) || cell.ID() == voxel.Cactus || cell.ID() == voxel.SpikedPlank || cell.ID() == voxel.Campfire
}

func isBurning(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return cell.ID() == voxel.Magma || blocks.Kind(cell) == voxel.KindFire
}

// IsPassable reports whether a player can move through cell, if necessary by opening it.
func IsPassable(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	switch blocks.Kind(cell) {
	case voxel.KindDoor, voxel.KindTrapdoor, voxel.KindGate, voxel.KindLadder:
		return true
	}
	return !blocks.Block(cell.ID()).Collides
}

// isEmpty reports whether a body can occupy cell without colliding, drowning or taking damage.
func isEmpty(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return !blocks.Block(cell.ID()).Collides && !blocks.ContainsWater(cell) && !IsHarmful(blocks, cell)
}

// CanRestAt reports whether the body is safe and supported with its lowest cell at y.
func (b Body) CanRestAt(blocks *voxel.Catalogue, column rle.Column, y int) bool {
	if b.Medium == Underwater {
		return blocks.ContainsWater(column.Cell(y))
	}
	return b.fitsAt(blocks, column, y) && b.isSupportedBy(blocks, column.Cell(y-1))
}

func (b Body) fitsAt(blocks *voxel.Catalogue, column rle.Column, y int) bool {
	for i := range b.Height {
		if !isEmpty(blocks, column.Cell(y+i)) {
			return false
		}
	}
	return true
}

func (b Body) isSupportedBy(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	if blocks.ContainsWater(cell) {
		return b.Medium == GroundOrWater
	}
	switch blocks.Kind(cell) {
	case voxel.KindFence, voxel.KindGate, voxel.KindDoor, voxel.KindLadder: // too tall or too thin to stand on
		return false
	}
	return blocks.Block(cell.ID()).Collides && !IsHarmful(blocks, cell)
}

// FindLanding returns the y of the highest cell of column at or below y for which isEmpty is false, or -1.
func FindLanding(blocks *voxel.Catalogue, column rle.Column, y int) int {
	for r := range column.RunsBackward() {
		if r.MinY <= y && !isEmpty(blocks, r.Cell) {
			return min(r.MaxY, y)
		}
	}
	return -1
}

// findSurface returns the y at which the body would rest on top of column, under any tree.
func (b Body) findSurface(blocks *voxel.Catalogue, column rle.Column) (y int, isSafe bool) {
	isUnderLeaves := false
	for r := range column.RunsBackward() {
		kind := blocks.Kind(r.Cell)
		isUnderLeaves = isUnderLeaves || kind == voxel.KindLeaves
		switch {
		case isEmpty(blocks, r.Cell), kind == voxel.KindLeaves, kind == voxel.KindLog && isUnderLeaves:
		case b.Medium == Underwater && r.Cell.ID() == voxel.Ice:
		case b.Medium == Underwater:
			return r.MaxY, b.CanRestAt(blocks, column, r.MaxY)
		default:
			return r.MaxY + 1, b.CanRestAt(blocks, column, r.MaxY+1)
		}
	}
	return 0, false
}

// IsCovered reports whether column has a solid block above y that is not part of a tree.
func IsCovered(blocks *voxel.Catalogue, column rle.Column, y int) bool {
	surfaceY, _ := Player.findSurface(blocks, column)
	return surfaceY > y+1 && blocks.Block(column.Cell(surfaceY-1).ID()).Collides
}
