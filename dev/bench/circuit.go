package main

import (
	"fmt"
	"time"

	"terrace/analysis/circuit"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// newDisplayLayout returns 100 rows of 101 parts. In each, a clock with a period of 2 * delay + 6 steps drives a counter,
// which addresses 49 memory banks with an LED each.
func newDisplayLayout(delay int) circuit.Layout {
	const rowCount, rowSpacing, bankCount = 100, 6, 49
	layout := circuit.Layout{Cells: map[voxel.BlockPos]voxel.Cell{}, Memories: map[voxel.BlockPos]string{}, Version: voxel.Version24}
	wire := voxel.NewCell(voxel.Wire, 1<<voxel.Up)
	newChip := func(id voxel.ID, topDirection voxel.Direction) voxel.Cell {
		return electric.MountChip(id.Cell(), electric.AimMounting(voxel.Up, topDirection))
	}
	for row := range rowCount {
		origin := voxel.BlockPos{Z: row * rowSpacing}
		layout.Cells[origin] = newChip(voxel.Counter, voxel.East)
		layout.Cells[origin.Add(-1, 0, 2)] = newChip(voxel.NotGate, voxel.East)
		layout.Cells[origin.Add(-2, 0, 2)] = electric.Delay.Set(newChip(voxel.AdjustableDelayGate, voxel.East), delay)
		for _, offset := range [...][2]int{{1, 0}, {0, 1}, {0, 2}, {0, 3}, {-1, 3}, {-2, 3}, {-3, 3}, {-3, 2}} {
			layout.Cells[origin.Add(offset[0], 0, offset[1])] = wire
		}
		for i := range bankCount {
			ledPos, bankPos := origin.Add(2+2*i, 0, 1), origin.Add(3+2*i, 0, 1)
			layout.Cells[ledPos.Add(0, 0, -1)], layout.Cells[bankPos.Add(0, 0, -1)] = wire, wire
			layout.Cells[ledPos], layout.Cells[bankPos] = voxel.NewCell(voxel.FourLED, uint32(voxel.Up)), newChip(voxel.MemoryBank, voxel.West)
			layout.Memories[bankPos] = fmt.Sprintf("%016X", uint64(row*bankCount+i+1)*0x9E3779B97F4A7C15)
		}
	}
	return layout
}

// measureCircuits compares the simulator with the game's fixed rate.
func (b *benchmark) measureCircuits() {
	const stepCount, minSpeedup = 20_000, 100
	for _, delay := range []int{0, 22} {
		startTime := time.Now()
		c := circuit.New(newDisplayLayout(delay))
		simulator, changeCount := circuit.NewSimulator(c, circuit.Options{}), 0
		simulator.OnLoadChanged = func(int) { changeCount++ }
		for range stepCount {
			simulator.Step()
		}
		elapsed := time.Since(startTime)
		if changeCount < stepCount {
			b.results.recordError(fmt.Errorf("the LEDs changed only %d times in %d steps", changeCount, stepCount))
		}
		speedup := stepCount / electric.StepsPerSecond / elapsed.Seconds()
		b.results.printRow(fmt.Sprintf("A circuit of %d parts, all clocked every %d steps", len(c.Parts), 2*delay+6), formatMilliseconds(elapsed),
			fmt.Sprintf("the game: %d s", stepCount/electric.StepsPerSecond), fmt.Sprintf("%.0f× as fast", speedup), fmt.Sprintf("at least %d×", minSpeedup), speedup >= minSpeedup)
	}
}
