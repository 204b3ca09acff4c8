// Package circuit finds the nets of electric blocks, and simulates them step by step as the game does. It changes no
// world.
package circuit

import (
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/furniture"
)

// Layout is the input of [New]. Its maps may be nil.
type Layout struct {
	// Cells is in the canonical encoding. Blocks without ports are ignored.
	Cells map[voxel.BlockPos]voxel.Cell
	// Furniture describes the furniture of Cells that has ports.
	Furniture map[voxel.BlockPos]Furniture
	// Memories has the project's text for each memory bank and truth table.
	Memories map[voxel.BlockPos]string
	// Voltages has the project's number, from -1 to 1, for each counter, latch and random generator.
	Voltages map[voxel.BlockPos]float64
	// ClockDays is the time that a clock chip shows at the start, in days of the game.
	ClockDays float64
	Version   voxel.Version
}

// Furniture is the electric behavior of a furniture cell.
type Furniture struct {
	// Faces has its mounting faces.
	Faces []voxel.Direction
	// Equivalent is a switch in the same state, a button, or air for a load.
	Equivalent voxel.Cell
}

// NewFurniture returns the behavior of design, which is at index in its world, without mounting faces. isElectric is false
// if design has no interaction.
func NewFurniture(design voxel.Design, index int) (f Furniture, isElectric bool) {
	switch design.Interaction {
	case furniture.Button:
		f.Equivalent = voxel.Button.Cell()
	case furniture.Switch:
		f.Equivalent = voxel.Switch.Cell()
		if design.Linked >= 0 && index >= design.Linked {
			f.Equivalent = electric.SwitchState.Set(f.Equivalent, 1)
		}
	case furniture.Multistate, furniture.ConnectedMultistate:
	default:
		return f, false
	}
	return f, true
}

func (f Furniture) listPorts() (ports []electric.Port) {
	flows := electric.OutputPins
	if f.Equivalent == 0 {
		flows = electric.InputPins
	}
	for _, face := range f.Faces {
		ports = electric.Mounting{Face: face}.AppendPorts(ports, flows)
	}
	return ports
}
