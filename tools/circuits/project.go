package circuits

import (
	"terrace/analysis/circuit"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// readProject returns a layout with the memories, the stored levels and the time of state, and no blocks.
func readProject(state *gamestate.Snapshot) circuit.Layout {
	const secondsPerDay, clockOffsetDays = 1200, 0.3
	document := state.Document
	elapsedDays := document.Subsystem("GameInfo").Number("TotalElapsedGameTime", 0) / secondsPerDay
	layout := circuit.Layout{
		Cells: map[voxel.BlockPos]voxel.Cell{}, Furniture: map[voxel.BlockPos]circuit.Furniture{},
		Memories: map[voxel.BlockPos]string{}, Voltages: map[voxel.BlockPos]float64{}, Version: state.Blocks.Version(),
		ClockDays: elapsedDays + document.Subsystem("TimeOfDay").Number("TimeOfDayOffset", 0) + clockOffsetDays,
	}
	for _, entry := range document.Entries() {
		if entry.Kind == project.MemoryBank || entry.Kind == project.TruthTable {
			layout.Memories[entry.Pos] = entry.Node.Text()
		} else if entry.Kind == project.Voltage {
			if numbers, isValid := project.ParseNumbers(entry.Node.Text(), 4); isValid { // x, y, z and the voltage
				layout.Voltages[entry.Pos] = numbers[3]
			}
		}
	}
	return layout
}
