package placement

import "terrace/voxel"

// wireFaceMask covers the data bits of a wire that say which mounting faces it has.
const wireFaceMask = 1<<voxel.DirectionCount - 1

// MergeWires returns existingWire with the faces of newWire added. It keeps the paint of existingWire, on which its
// connections depend.
func MergeWires(existingWire, newWire voxel.Cell) voxel.Cell {
	return existingWire.WithData(existingWire.Data() | newWire.Data()&wireFaceMask)
}

// TrimWire returns the wire in cell without the faces that would have no support at pos. hasFaces is false if none
// remains, or if cell is another block.
func (c Checker) TrimWire(pos voxel.BlockPos, cell voxel.Cell) (trimmedWire voxel.Cell, hasFaces bool) {
	if cell.ID() != voxel.Wire {
		return cell, false
	}
	data := cell.Data()
	for face := range voxel.DirectionCount {
		if !isWireSupported(c, pos, data&(1<<face)) {
			data &^= 1 << face
		}
	}
	return cell.WithData(data), data&wireFaceMask != 0
}
