package electric

import "terrace/voxel"

// The data of a wire has one bit for each mounting face, and then its paint.
const wirePaintFlag, wirePaintShift = 1 << 6, 7

// NewWire returns a wire that is mounted on each of faces. paintNumber is as in [Port.PaintNumber].
func NewWire(paintNumber uint8, faces ...voxel.Direction) voxel.Cell {
	var data uint32
	if paintNumber > 0 {
		data = wirePaintFlag | uint32(paintNumber-1)<<wirePaintShift
	}
	for _, face := range faces {
		data |= 1 << face
	}
	return voxel.NewCell(voxel.Wire, data)
}

// decodePaintNumber returns the [Port.PaintNumber] of the ports of cell.
func decodePaintNumber(cell voxel.Cell) uint8 {
	if cell.ID() != voxel.Wire || cell.Data()&wirePaintFlag == 0 {
		return 0
	}
	return 1 + uint8(cell.Data()>>wirePaintShift&15)
}
