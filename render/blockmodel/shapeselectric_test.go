package blockmodel

import (
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/placement"
)

// measureHeight returns the distance of the farthest vertex of model from its support, in model units.
func measureHeight(model *Model, mount voxel.Direction) (height int) {
	for _, f := range model.Faces {
		for _, corner := range f.Corners {
			height = max(height, UnitsPerBlock/2+Sign(mount)*(corner[Axis(mount)]-UnitsPerBlock/2))
		}
	}
	return height
}

// placement.OrientBlock is an independent encoder of the mounting face.
func TestPartsLieOnTheFaceTheyArePlacedOn(t *testing.T) {
	for _, id := range []voxel.ID{voxel.SpikedPlank, voxel.PressurePlate, voxel.Switch, voxel.Button, voxel.LED, voxel.Wire, voxel.AndGate, voxel.Counter} {
		var heights []int
		for mount := range voxel.DirectionCount {
			cell := placement.OrientBlock(blocks, id.Cell(), placement.Aim{Face: mount})
			heights = append(heights, measureHeight(newTestCache(nil).Model(cell), mount))
		}
		if slices.Min(heights) != slices.Max(heights) || heights[0] == UnitsPerBlock {
			t.Errorf("%s has the heights %v by mounting face, expected one height below a block", blocks.Block(id).Name, heights)
		}
	}
}

func TestRetractedSpikesAreFlat(t *testing.T) {
	extendedHeight := measureHeight(newTestCache(nil).Model(voxel.NewCell(voxel.SpikedPlank, 0)), voxel.Up)
	retractedHeight := measureHeight(newTestCache(nil).Model(voxel.NewCell(voxel.SpikedPlank, 1)), voxel.Up)
	if retractedHeight != 2*sixteenth || extendedHeight <= UnitsPerBlock/2 {
		t.Errorf("height = %d extended and %d retracted", extendedHeight, retractedHeight)
	}
}

func TestChipSymbolPointsToItsOutputPort(t *testing.T) {
	for data := range uint32(24) {
		model := newTestCache(nil).Model(voxel.NewCell(voxel.NotGate, data))
		port := model.Ports[slices.IndexFunc(model.Ports, func(p Port) bool { return p.Flow == electric.Output })]
		symbolFace := model.Faces[slices.IndexFunc(model.Faces, func(f Face) bool { return f.Tile == newMaterial("not_gate").Tile })]
		topLeft, bottomLeft := symbolFace.Corners[0], symbolFace.Corners[1]
		if axis := Axis(port.Direction); symbolFace.Direction != voxel.Direction(data>>2) || Sign(port.Direction)*(topLeft[axis]-bottomLeft[axis]) <= 0 {
			t.Errorf("data %d: the symbol %v does not point in the direction %d", data, symbolFace, port.Direction)
		}
	}
}
