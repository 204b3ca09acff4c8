package circuit

import (
	"math"

	"terrace/voxel/electric"
)

func (s *Simulator) readInput(in input) electric.Level {
	return s.outputs[in.sourceIndex].get(in.sourcePin)
}

// readPins returns the level at each input pin of e. Several connections to one pin combine as on a net.
func (s *Simulator) readPins(e *element) (levels pinLevels) {
	for _, in := range s.inputs[e.inputStart:e.inputEnd] {
		levels |= newPinLevel(in.pin, s.readInput(in))
	}
	return levels
}

// evaluate updates the state of e, the element at index, and returns its outputs.
func (s *Simulator) evaluate(index int32, e *element) pinLevels {
	const buttonStepCount = 10
	switch e.kind {
	case orKind, norKind, andKind, nandKind, xorKind:
		return fillPins(s.evaluateGate(e))
	case loadKind:
		s.updateLoad(index, e)
		return 0
	case soundKind:
		s.updateSoundGenerator(e)
		return 0
	case switchKind:
		return fillPins(selectLevel(e.isOn, e.level))
	case buttonKind:
		isPressed := e.isOn
		e.isOn = false
		if isPressed {
			s.scheduleElement(index, buttonStepCount)
		}
		return fillPins(selectLevel(isPressed, e.level))
	case counterKind:
		e.updateCounter(s.readPins(e).getHighPins())
		return e.getCounterOutputs()
	case clockKind:
		s.scheduleElement(index, 1)
		return s.getClockOutputs()
	case decoderKind:
		return decodeLevel(s.readPins(e).get(electric.In))
	case delayKind:
		s.updateDelay(index, e)
	case latchKind:
		e.updateLatch(s.readPins(e).getHighPins())
	case randomKind:
		s.updateRandomGenerator(index, e)
	case encoderKind:
		e.level = electric.Level(s.readPins(e).getHighPins())
	case truthTableKind:
		e.level = s.memories[e.argument][s.readPins(e).getHighPins()]
	case bankKind:
		e.updateBank(&s.memories[e.argument], s.readPins(e))
	case constantKind:
	}
	return fillPins(e.level)
}

func selectLevel(isOn bool, level electric.Level) electric.Level {
	if isOn {
		return level
	}
	return 0
}

func (s *Simulator) evaluateGate(e *element) electric.Level {
	var union, parity electric.Level
	for _, in := range s.inputs[e.inputStart:e.inputEnd] {
		level := s.readInput(in)
		union |= level
		parity ^= level
	}
	switch e.kind {
	case norKind:
		return union ^ electric.MaxLevel
	case andKind: // it has exactly two inputs
		return union ^ parity
	case nandKind:
		return union ^ parity ^ electric.MaxLevel
	case xorKind:
		return parity
	default:
		return union
	}
}

func (s *Simulator) updateLoad(index int32, e *element) {
	var level electric.Level
	for _, in := range s.inputs[e.inputStart:e.inputEnd] {
		level = max(level, s.readInput(in))
	}
	isChanged := level != e.level
	e.level = level
	if isChanged && s.OnLoadChanged != nil {
		s.OnLoadChanged(int(index))
	}
}

func decodeLevel(level electric.Level) (outputs pinLevels) {
	for pin := range electric.SidePinCount {
		outputs |= newPinLevel(pin, level>>pin&1*electric.MaxLevel)
	}
	return outputs
}

// consumeEdge reports whether pin is high and has not acted since it rose, and records that it has.
func (e *element) consumeEdge(highPins pinSet, pin electric.Pin) bool {
	isRising := (highPins &^ e.consumedEdges).has(pin)
	e.consumedEdges |= highPins & (1 << pin)
	return isRising
}

// updateCounter takes at most one action, so an edge that loses to another remains pending.
func (e *element) updateCounter(highPins pinSet) {
	switch {
	case e.consumeEdge(highPins, electric.Right):
		e.level = (e.level + 1) & electric.MaxLevel
		e.isOn = e.level == 0
	case e.consumeEdge(highPins, electric.Left):
		e.isOn = e.level == 0
		e.level = (e.level - 1) & electric.MaxLevel
	case highPins.has(electric.In):
		e.level, e.isOn = 0, false
	}
	e.consumedEdges &= highPins
}

func (e *element) getCounterOutputs() pinLevels {
	return newPinLevel(electric.Top, e.level) | newPinLevel(electric.Bottom, selectLevel(e.isOn, electric.MaxLevel))
}

func (e *element) updateLatch(highPins pinSet) {
	isSet, isReset := highPins.has(electric.Left), highPins.has(electric.Right)
	switch {
	case e.connectedPins.has(electric.Bottom):
		if e.consumeEdge(highPins, electric.Bottom) && (isSet || isReset) {
			e.level = selectLevel(isSet && (!isReset || !e.level.IsHigh()), electric.MaxLevel)
		}
	case e.consumeEdge(highPins, electric.Left):
		e.level = electric.MaxLevel
	case e.consumeEdge(highPins, electric.Right):
		e.level = 0
	}
	e.consumedEdges &= highPins
}

// A memory bank keeps these in consumedEdges, for the two ranges of its clock pin.
const (
	readEdge pinSet = 1 << iota
	writeEdge
)

func (e *element) updateBank(memory *electric.Memory, levels pinLevels) {
	address, clockLevel := levels.get(electric.Right)|levels.get(electric.Left)<<4, levels.get(electric.Bottom)
	var edge pinSet
	if clockLevel.IsHigh() {
		edge = readEdge
	} else if clockLevel > 0 {
		edge = writeEdge
	}
	switch newEdge := edge &^ e.consumedEdges; {
	case newEdge == readEdge, !e.connectedPins.has(electric.Bottom):
		e.level = memory[address]
	case newEdge == writeEdge:
		memory[address] = levels.get(electric.In)
	}
	e.consumedEdges = edge
}

// delayLine holds the changes that are under way in a delay gate.
type delayLine struct {
	stepCount int
	// changes is a queue from firstIndex on.
	changes    []delayedChange
	firstIndex int
	lastInput  electric.Level
}

type delayedChange struct {
	step  uint32
	level electric.Level
}

func (s *Simulator) updateDelay(index int32, e *element) {
	const maxChangeCount = 300
	line, level := &s.delays[e.argument], s.readPins(e).get(electric.Bottom)
	if line.stepCount == 0 {
		e.level = level
		return
	}
	if line.firstIndex < len(line.changes) && line.changes[line.firstIndex].step == uint32(s.stepCount) {
		e.level = line.changes[line.firstIndex].level
		line.firstIndex++
	}
	if 2*line.firstIndex >= len(line.changes) {
		line.changes, line.firstIndex = append(line.changes[:0], line.changes[line.firstIndex:]...), 0
	}
	if level != line.lastInput && len(line.changes)-line.firstIndex < maxChangeCount {
		line.changes = append(line.changes, delayedChange{uint32(s.stepCount + line.stepCount), level})
		s.scheduleElement(index, line.stepCount)
	}
	line.lastInput = level
}

func (s *Simulator) drawLevel() electric.Level {
	return electric.Level(s.random.IntN(int(electric.MaxLevel) + 1))
}

func (s *Simulator) updateRandomGenerator(index int32, e *element) {
	const minStepCount, maxStepCount = 25, 75
	highPins := s.readPins(e).getHighPins()
	if !e.connectedPins.has(electric.Bottom) {
		e.level = s.drawLevel()
		s.scheduleElement(index, minStepCount+s.random.IntN(maxStepCount-minStepCount+1))
	} else if e.consumeEdge(highPins, electric.Bottom) {
		e.level = s.drawLevel()
	}
	e.consumedEdges &= highPins
}

// getClockOutputs returns the five lowest hexadecimal digits of the number of ticks.
func (s *Simulator) getClockOutputs() pinLevels {
	const ticksPerDay, stepsPerDay, tickCount = 4096, 1200 * electric.StepsPerSecond, 1 << (4 * electric.PinCount)
	ticks := ticksPerDay * (s.circuit.layout.ClockDays + float64(s.stepCount)/stepsPerDay)
	return pinLevels(int64(math.Mod(ticks, tickCount))) % tickCount
}

func (s *Simulator) updateSoundGenerator(e *element) {
	const defaultOctave = 2
	levels := s.readPins(e)
	wasTriggered := e.level != 0
	e.level = levels.get(electric.Bottom) | levels.get(electric.In)
	if e.level == 0 || wasTriggered || s.stepCount < int(e.argument) || levels.get(electric.Left) == electric.RestPitch {
		return
	}
	e.argument = int32(s.stepCount + electric.MinNoteInterval) // also after a note that is silent
	instrument, octave := electric.Instrument(e.level), levels.get(electric.Right)
	if !e.connectedPins.has(electric.Right) {
		octave = defaultOctave
	}
	note, isAudible := instrument.GetNote(levels.get(electric.Left), octave, s.circuit.layout.Version)
	if !isAudible || e.connectedPins.has(electric.Top) && levels.get(electric.Top) == 0 {
		return
	}
	if s.rateLimiter.TryPlay(s.stepCount, instrument, note) && s.OnNote != nil {
		s.OnNote(Note{s.stepCount, note, instrument})
	}
}
