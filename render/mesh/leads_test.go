package mesh

import (
	"testing"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/voxel"
)

func newWire(mounts ...voxel.Direction) voxel.Cell {
	var data uint32
	for _, mount := range mounts {
		data |= 1 << mount
	}
	return voxel.NewCell(voxel.Wire, data)
}

func newPaintedWire(paintIndex uint32) voxel.Cell {
	return voxel.NewCell(voxel.Wire, 1<<voxel.Up|64|paintIndex<<7)
}

// newNotGate returns a gate on the floor whose output points north, east, south or west for quarterTurns from 0 to 3.
func newNotGate(quarterTurns uint32) voxel.Cell {
	return voxel.NewCell(voxel.NotGate, quarterTurns|uint32(voxel.Up)<<2)
}

func TestLeadIsDrawnOnlyAtConnectedPort(t *testing.T) {
	floorWire, eastPos, diagonalPos := newWire(voxel.Up), blockPos(9, 5, 8), blockPos(9, 4, 8)
	for name, testCase := range map[string]struct {
		cell, neighbor voxel.Cell
		neighborPos    voxel.BlockPos
		expected       bool
	}{
		"no neighbor":             {floorWire, 0, eastPos, false},
		"straight on":             {floorWire, floorWire, eastPos, true},
		"neighbor on its ceiling": {floorWire, newWire(voxel.Down), eastPos, false},
		"outer corner":            {floorWire, newWire(voxel.East), diagonalPos, true},
		"inner corner":            {newWire(voxel.Up, voxel.West), 0, eastPos, true},
		"opposite side of plane":  {floorWire, newWire(voxel.Down), diagonalPos, true},
		"equal paint":             {newPaintedWire(0), newPaintedWire(0), eastPos, true},
		"different paint":         {newPaintedWire(0), newPaintedWire(3), eastPos, false},
		"paint and bare wire":     {newPaintedWire(3), floorWire, eastPos, true},
		"input of a gate":         {floorWire, newNotGate(1), eastPos, true},
		"side without a pin":      {floorWire, newNotGate(0), eastPos, false},
		"output to input":         {newNotGate(1), newNotGate(1), eastPos, true},
		"output to output":        {newNotGate(1), newNotGate(3), eastPos, false},
		"piston":                  {floorWire, voxel.Piston.Cell(), eastPos, true},
	} {
		m := new(testChunk).setCell(blockPos(8, 5, 8), testCase.cell).setCell(testCase.neighborPos, testCase.neighbor).buildMesh(Near)
		eastLeadCenter := geom.Vec{8 + 12.5/16, 5 + 10.0/blockmodel.UnitsPerBlock, 8.5}
		if actual := findQuad(m, Group(voxel.Up), eastLeadCenter) != nil; actual != testCase.expected {
			t.Errorf("%s: lead to the east = %t, expected %t", name, actual, testCase.expected)
		}
	}
}
