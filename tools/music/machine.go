package music

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

const (
	// voiceSpacing is the distance along x between two generators.
	voiceSpacing = 3
	// consoleZ is the z of the switch and the button. From in front of the middle of the row, the distances to all
	// generators differ by at most five blocks.
	consoleZ = 8
	// signDistance keeps a sign's caption on the map from covering its control.
	signDistance = 2
	// startDelaySteps lets the circuit settle after loading before the clock starts.
	startDelaySteps = 30
)

// The parts that both layouts connect to.
var (
	lowCounterPoint  = point{-3, 2}
	highCounterPoint = point{-3, -2}
	clockGatePoint   = point{-5, 4}
	// enablePoint is the input of the clock that must be high until the song ends.
	enablePoint = point{-6, 2}
)

// Machine is a circuit that plays an arrangement once. Its switch plays and pauses, and its button rewinds.
type Machine struct {
	Structure            *voxel.Structure
	SwitchPos, ButtonPos voxel.BlockPos
}

// BuildMachine returns the machine for a. Its controls are on its south side. With isPlaying its switch is on, so
// that the song starts when the world loads.
func (a *Arrangement) BuildMachine(isPlaying bool) (Machine, error) {
	b := builder{map[voxel.BlockPos]voxel.Cell{}, map[voxel.BlockPos]voxel.Detail{}}
	b.addClock(a.grid.beatSteps)
	middleX := (a.VoiceCount - 1) * voiceSpacing / 2
	if a.isTower {
		b.addTower(a)
		middleX += towerFirstVoiceX
	} else {
		b.addRow(a)
	}
	switchPoint, buttonPoint := point{middleX - 1, consoleZ}, point{middleX + 1, consoleZ}
	b.addSwitch(switchPoint, isPlaying)
	b.addButton(buttonPoint)
	structure, origin, err := b.buildStructure()
	return Machine{structure, origin.Add(switchPoint.x, deckY, switchPoint.z), origin.Add(buttonPoint.x, deckY, buttonPoint.z)}, err
}

// addClock adds an oscillator with a period of beatSteps, and two counters of its pulses.
func (b builder) addClock(beatSteps int) {
	const gateSteps = 3 // of the net, the NOT gate and the AND gate
	b.addChip(clockGatePoint, deckY, voxel.AndGate.Cell(), voxel.East)
	b.addChip(point{-5, 5}, deckY, voxel.NotGate.Cell(), voxel.North)
	b.addDelay(point{-4, 4}, beatSteps/2-gateSteps, voxel.East)
	b.addWire(deckY, unpainted, point{-3, 3}, point{-3, 6}, point{-5, 6})
	b.addCounter(lowCounterPoint)
	b.addCounter(highCounterPoint)
}

// addCounter adds a counter whose reset pin is connected to the rewind button. p.x must be that of lowCounterPoint.
func (b builder) addCounter(p point) {
	b.addChip(p, deckY, voxel.Counter.Cell(), voxel.East)
	b.addThroughBlocks(p, rewindY+1, floorY)
	b.addWire(rewindY, unpainted, p, point{p.x, consoleZ})
}

// addCarryWire connects the carry of the counter at p to the input of the counter that is four blocks north of it.
func (b builder) addCarryWire(p point, wirePaint paint) {
	b.addWire(deckY, wirePaint, point{p.x - 1, p.z}, point{p.x - 1, p.z - 3}, point{p.x, p.z - 3})
}

// addSwitch adds the switch at p. The clock runs while both it and enablePoint are high.
func (b builder) addSwitch(p point, isOn bool) {
	switchCell := electric.NewPart(voxel.Switch, voxel.Up)
	if isOn {
		switchCell = electric.SwitchState.Set(switchCell, 1)
	}
	b.addWire(deckY, unpainted, p, point{-7, p.z}, point{-7, 5}, point{-6, 5})
	b.setCell(p, deckY, switchCell)
	b.addDelay(point{-6, 4}, startDelaySteps, voxel.North)
	b.addChip(point{-6, 3}, deckY, voxel.AndGate.Cell(), voxel.East)
	b.addWire(deckY, unpainted, point{-5, 3})
	b.addSign(point{p.x, p.z - signDistance}, "PLAY")
}

// addButton adds the rewind button at p. A counter ignores a reset that starts together with a clock pulse, so a delay
// repeats the button's pulse of 10 steps.
func (b builder) addButton(p point) {
	const repeatDelaySteps = 12
	delayPoint := point{p.x + 1, p.z}
	b.setCell(p, deckY, electric.NewPart(voxel.Button, voxel.Up))
	b.addDelay(delayPoint, repeatDelaySteps, voxel.East)
	b.addThroughBlocks(p, rewindY+1, floorY)
	b.addThroughBlocks(delayPoint, rewindY+1, floorY)
	b.addWire(rewindY, unpainted, delayPoint, point{lowCounterPoint.x, p.z})
	b.addSign(point{p.x, p.z - signDistance}, "REWIND")
}

// newEnableMemory returns a memory that is high at the addresses below addressCount.
func newEnableMemory(addressCount int) (memory electric.Memory) {
	for address := range addressCount {
		memory[address] = electric.MaxLevel
	}
	return memory
}
