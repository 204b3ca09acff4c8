package electric

import (
	"slices"

	"terrace/voxel"
)

// Pin is a side of a mounted part.
type Pin uint8

// The pins. The first four are clockwise, seen from the front. In points into the support.
const (
	Top Pin = iota
	Right
	Bottom
	Left
	In
	PinCount
	// SidePinCount is the number of pins in the mounting plane.
	SidePinCount = In
)

// Mounting is the orientation of a part that is attached to a floor, wall or ceiling.
type Mounting struct {
	// Face is the direction in which the part faces, away from its support.
	Face voxel.Direction
	// TurnCount is the number of clockwise quarter turns, seen from the front.
	TurnCount uint32
}

// pinDirections has the direction of each side pin of an unturned part, by mounting face.
var pinDirections = [voxel.DirectionCount][SidePinCount]voxel.Direction{
	voxel.South: {voxel.Up, voxel.East, voxel.Down, voxel.West},
	voxel.East:  {voxel.Up, voxel.North, voxel.Down, voxel.South},
	voxel.North: {voxel.Up, voxel.West, voxel.Down, voxel.East},
	voxel.West:  {voxel.Up, voxel.South, voxel.Down, voxel.North},
	voxel.Up:    {voxel.North, voxel.East, voxel.South, voxel.West},
	voxel.Down:  {voxel.South, voxel.East, voxel.North, voxel.West},
}

// AimMounting returns the mounting on face whose Top pin points in topDirection. It is unturned if topDirection is not
// in the mounting plane.
func AimMounting(face, topDirection voxel.Direction) Mounting {
	return Mounting{face, uint32(max(slices.Index(pinDirections[face][:], topDirection), 0))}
}

// GetPinDirection returns the direction in which pin points.
func (m Mounting) GetPinDirection(pin Pin) voxel.Direction {
	if pin == In {
		return m.Face.Opposite()
	}
	return pinDirections[m.Face][(uint32(pin)+m.TurnCount)%uint32(SidePinCount)]
}

// chipMountingMask covers the data bits of a chip's mounting.
const chipMountingMask = 1<<5 - 1

// MountChip returns chip, a logic gate or another block for which [IsChip] is true, with the mounting m.
func MountChip(chip voxel.Cell, m Mounting) voxel.Cell {
	return chip.WithData(chip.Data()&^chipMountingMask | uint32(m.Face)<<2 | m.TurnCount&3)
}

// NewPart returns the part id, mounted on face. id must be a part that fits on all six faces and cannot be turned, such
// as a switch, a button or an LED.
func NewPart(id voxel.ID, face voxel.Direction) voxel.Cell {
	if id == voxel.Switch || id == voxel.PressurePlate {
		return voxel.NewCell(id, uint32(face)<<1)
	}
	return voxel.NewCell(id, uint32(face))
}

// newMounting returns the unturned mounting on face, which is a field of cell data and may be out of range.
func newMounting(face uint32) Mounting {
	return Mounting{Face: min(voxel.Direction(face), voxel.Down)}
}

// DecodeMounting returns the mounting of an electric part, or of a block that a wire can drive. isMounted is false
// for other blocks, and for those that have several mountings.
func DecodeMounting(cell voxel.Cell) (m Mounting, isMounted bool) {
	data := cell.Data()
	if IsChip(cell.ID()) {
		return Mounting{newMounting(data >> 2 & 7).Face, data & 3}, true
	}
	switch cell.ID() {
	case voxel.Switch, voxel.PressurePlate:
		return newMounting(data >> 1 & 7), true
	case voxel.Lightbulb, voxel.LED, voxel.FourLED, voxel.OneLED, voxel.MulticoloredLED, voxel.Button, voxel.Detonator, voxel.Photodiode, voxel.MotionDetector:
		return newMounting(data & 7), true
	case voxel.Thermometer, voxel.Hygrometer, voxel.Target, voxel.SevenSegmentDisplay, voxel.WoodenAttachedSign, voxel.IronAttachedSign:
		return newMounting(data & 3), true
	case voxel.SpikedPlank:
		return newMounting((data>>1 + 4) % 6), true
	case voxel.WoodenPostedSign, voxel.IronPostedSign, voxel.WoodenTrapdoor, voxel.CellTrapdoor:
		return newMounting(uint32(voxel.Up) + data>>3&1), true
	case voxel.Battery, voxel.ChristmasTree, voxel.SmallGunpowderKeg, voxel.MediumGunpowderKeg, voxel.LargeGunpowderKeg,
		voxel.SmallIncendiaryKeg, voxel.MediumIncendiaryKeg, voxel.LargeIncendiaryKeg:
		return Mounting{Face: voxel.Up}, true
	case voxel.WoodenDoor, voxel.IronDoor, voxel.CellDoor, voxel.WoodenFenceGate, voxel.IronFenceGate: // on the side with the hinge
		return newMounting((data + 3 + data>>3&1*2) % 4), true
	}
	return Mounting{}, false
}
