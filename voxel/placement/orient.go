package placement

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

// DirectionOrUp returns the direction whose unit vector is offset, or [voxel.Up] if there is none.
func DirectionOrUp(offset voxel.BlockPos) voxel.Direction {
	if d, ok := voxel.DirectionOf(offset); ok {
		return d
	}
	return voxel.Up
}

// Aim is the player input that determines the orientation of a placed block.
type Aim struct {
	// Face is the face of the targeted block to which the new block is attached.
	Face voxel.Direction
	// ViewDirection is the horizontal direction closest to the player's view vector.
	ViewDirection voxel.Direction
}

// faceTowardPlayer returns the opposite of a.ViewDirection, as cell data.
func (a Aim) faceTowardPlayer() uint32 { return uint32(a.ViewDirection+2) % 4 }

// wallFace returns a.Face if it is horizontal, and otherwise the direction toward the player, as cell data.
func (a Aim) wallFace() uint32 {
	if a.Face.IsHorizontal() {
		return uint32(a.Face)
	}
	return a.faceTowardPlayer()
}

// upsideDownBit returns 1 if the block is attached to a ceiling, and otherwise 0.
func (a Aim) upsideDownBit() uint32 {
	if a.Face == voxel.Down {
		return 1
	}
	return 0
}

// getChipMounting returns the mounting whose Top pin points up on a wall, and away from the player on a floor or ceiling.
func (a Aim) getChipMounting() electric.Mounting {
	if a.Face.IsHorizontal() {
		return electric.AimMounting(a.Face, voxel.Up)
	}
	return electric.AimMounting(a.Face, a.ViewDirection)
}

// OrientBlock returns cell with its orientation bits set for aim. cell and the result use the encoding of blocks.
// Paint and other data bits are preserved.
func OrientBlock(blocks *voxel.Catalogue, cell voxel.Cell, aim Aim) voxel.Cell {
	canonicalCell := blocks.ToCanonical(cell)
	if blocks.Kind(canonicalCell) == voxel.KindElectric && electric.IsChip(canonicalCell.ID()) {
		return blocks.FromCanonical(electric.MountChip(canonicalCell, aim.getChipMounting()))
	}
	if blocks.Kind(canonicalCell) == voxel.KindSign {
		canonicalCell = selectSignVariant(blocks, canonicalCell, aim)
	}
	firstBit, bitCount, value := computeOrientationField(blocks.Block(canonicalCell.ID()), aim)
	if bitCount == 0 {
		return cell
	}
	mask := uint32(1<<bitCount-1) << firstBit
	return blocks.FromCanonical(canonicalCell.WithData(canonicalCell.Data()&^mask | value<<firstBit&mask))
}

// selectSignVariant returns the attached sign if aim.Face is horizontal, and otherwise the posted sign, with the
// material and paint of sign.
func selectSignVariant(blocks *voxel.Catalogue, sign voxel.Cell, aim Aim) voxel.Cell {
	id, attachedID := voxel.WoodenPostedSign, voxel.WoodenAttachedSign
	if sign.ID() >= voxel.IronPostedSign {
		id, attachedID = voxel.IronPostedSign, voxel.IronAttachedSign
	}
	if aim.Face.IsHorizontal() {
		id = attachedID
	}
	return blocks.CopyPaint(id.Cell(), sign)
}

// computeOrientationField returns the position and width of the data bit field that holds the orientation of block, and
// its value for aim. bitCount is 0 if the block has no orientation.
func computeOrientationField(block *voxel.Block, aim Aim) (firstBit, bitCount int, value uint32) {
	face := uint32(aim.Face)
	switch block.Name {
	case "chest", "furnace", "lit_furnace":
		return 0, 2, aim.faceTowardPlayer()
	case "dispenser":
		return 0, 3, aim.faceTowardPlayer()
	case "piston":
		return 3, 3, aim.faceTowardPlayer()
	case "jack_o_lantern", "furniture":
		return 0, 2, uint32(aim.ViewDirection)
	case "gravestone":
		return 3, 1, uint32(aim.ViewDirection)
	case "ivy":
		return 0, 2, aim.wallFace() + 2
	case "torch":
		return 0, 3, min(face, uint32(voxel.Up))
	case "wooden_posted_sign", "iron_posted_sign":
		return 0, 4, 2*aim.faceTowardPlayer() | aim.upsideDownBit()<<3
	case "wooden_attached_sign", "iron_attached_sign", "thermometer", "hygrometer", "target", "seven_segment_display":
		return 0, 2, aim.wallFace()
	case "lightbulb", "led", "four_led", "one_led", "multicolored_led", "button", "detonator", "photodiode", "motion_detector":
		return 0, 3, face
	case "switch", "pressure_plate":
		return 1, 3, face
	case "spiked_plank":
		return 1, 3, (face + 2) % 6
	case "wire":
		return 0, 6, 1 << face
	case "battery", "piston_head":
		return 0, 0, 0
	}
	return computeOrientationFieldByKind(block, aim)
}

func computeOrientationFieldByKind(block *voxel.Block, aim Aim) (firstBit, bitCount int, value uint32) {
	switch block.Kind {
	case voxel.KindStairs:
		return 0, 3, aim.faceTowardPlayer() | aim.upsideDownBit()<<2
	case voxel.KindSlab:
		return 0, 1, aim.upsideDownBit()
	case voxel.KindLog:
		return 0, 2, [...]uint32{1, 2, 1, 2, 0, 0}[aim.Face]
	case voxel.KindDoor, voxel.KindGate:
		return 0, 3, aim.faceTowardPlayer()
	case voxel.KindTrapdoor:
		return 0, 4, aim.wallFace() | aim.upsideDownBit()<<3
	case voxel.KindLadder:
		return 0, 2, aim.wallFace()
	case voxel.KindElectric:
		if electric.IsThroughBlock(block.ID) {
			return 0, 2, electric.NewThroughBlock(block.ID, aim.Face).Data()
		}
	}
	return 0, 0, 0
}

// OrientUpright returns cell with the data of a floor-mounted torch if it is a torch, and otherwise unchanged.
func OrientUpright(cell voxel.Cell) voxel.Cell {
	const floorMountedData = 4
	if cell.ID() == voxel.Torch {
		return cell.WithData(floorMountedData)
	}
	return cell
}
