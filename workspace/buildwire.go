package workspace

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/placement"
)

// isPlacingWire reports whether a click of the block tool adds a wire.
func (b *BuildController) isPlacingWire() bool {
	return b.Mode == PlaceBlocks && b.Block.Len() == 1 && b.Block[0].Cell.ID() == voxel.Wire
}

// resolveWirePointer moves a pointer that is on a wire or a mounted part to the surface behind it, if b is placing wire.
// A drag can then start and end at what it connects.
func (b *BuildController) resolveWirePointer(pointer Pointer) Pointer {
	blocks := b.ws.World.Catalogue()
	cell := blocks.ToCanonical(pointer.Cell)
	if !b.isPlacingWire() || blocks.Kind(cell) != voxel.KindElectric || !placement.NeedsSupport(cell) {
		return pointer
	}
	face, ports := placement.DirectionOrUp(pointer.Face), electric.ListPorts(cell)
	isMountedOnFace := slices.ContainsFunc(ports, func(port electric.Port) bool { return port.Face == face })
	if pointer.IsFrom3DView() && !isMountedOnFace && len(ports) > 0 { // the ray has hit the edge of the part
		face = ports[0].Face
	}
	supportPos := pointer.pos().Step(face, -1)
	pointer.Column, pointer.Y = supportPos.Column(), supportPos.Y
	pointer.Face, pointer.Cell = voxel.BlockPos{}.Step(face, 1), 0
	return pointer
}

// fillDiagonalSteps returns line with a cell added at each diagonal step, across which wires would not connect.
func fillDiagonalSteps(line []voxel.BlockPos) (positions []voxel.BlockPos) {
	previousPos := line[0]
	for _, pos := range line {
		positions = append(positions, voxel.BlockPos{X: pos.X, Y: previousPos.Y, Z: previousPos.Z}, pos.Column().At(previousPos.Y), pos)
		previousPos = pos
	}
	return positions
}
