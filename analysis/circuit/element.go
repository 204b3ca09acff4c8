package circuit

import (
	"math"

	"terrace/voxel"
	"terrace/voxel/electric"
)

// pinLevels packs a level for each pin, with 4 bits each from Top to In.
type pinLevels uint32

func newPinLevel(pin electric.Pin, level electric.Level) pinLevels {
	return pinLevels(level) << (pin * 4 & 31)
}

// fillPins returns level on every pin. Only those that are outputs are ever read.
func fillPins(level electric.Level) pinLevels { return pinLevels(level) * 0x11111 }

func (p pinLevels) get(pin electric.Pin) electric.Level {
	return electric.Level(p>>(pin*4&31)) & electric.MaxLevel
}

// pinSet has bit p set for each pin p that it contains.
type pinSet uint8

func (s pinSet) has(pin electric.Pin) bool { return s>>pin&1 != 0 }

// getHighPins returns the pins whose level is high.
func (p pinLevels) getHighPins() pinSet {
	return pinSet(p>>3&1 | p>>6&2 | p>>9&4 | p>>12&8 | p>>15&16)
}

// kind selects the rule by which an element computes its outputs.
type kind uint8

const (
	loadKind kind = iota
	orKind        // also a net
	norKind       // also the NOT gate
	andKind
	nandKind
	xorKind
	constantKind // also a sensor
	switchKind
	buttonKind
	delayKind
	latchKind
	counterKind
	randomKind
	encoderKind
	decoderKind
	truthTableKind
	clockKind
	bankKind
	soundKind
)

var kindsByID = [voxel.IDCount]kind{
	voxel.OrGate: orKind, voxel.NorGate: norKind, voxel.NotGate: norKind, voxel.AndGate: andKind, voxel.NandGate: nandKind, voxel.XorGate: xorKind,
	voxel.Battery: constantKind, voxel.Switch: switchKind, voxel.Button: buttonKind, voxel.DelayGate: delayKind, voxel.AdjustableDelayGate: delayKind,
	voxel.SRLatch: latchKind, voxel.Counter: counterKind, voxel.RandomGenerator: randomKind, voxel.DigitalToAnalogConverter: encoderKind,
	voxel.AnalogToDigitalConverter: decoderKind, voxel.TruthTableCircuit: truthTableKind, voxel.RealTimeClock: clockKind, voxel.MemoryBank: bankKind,
	voxel.SoundGenerator: soundKind,
}

// element is the state of a part or a net. It is small, since a step is bound by memory access.
type element struct {
	inputStart, inputEnd       int32
	consumerStart, consumerEnd int32
	// lastStep is the last step in which it was evaluated.
	lastStep uint32
	// argument is the index of its memory or delay line, or the first step in which a sound generator may play again.
	argument int32
	kind     kind
	// level is the stored level of a chip, the setting of a source, or what a load has read.
	level electric.Level
	// connectedPins has the inputs that have a connection.
	connectedPins pinSet
	// consumedEdges has the inputs that have acted since they rose.
	consumedEdges pinSet
	// isOn is the state of a switch, a pending press of a button, or the carry of a counter.
	isOn bool
}

// input is a connection from an output to a pin.
type input struct {
	sourceIndex    int32
	sourcePin, pin electric.Pin
}

// connectElements fills the inputs and consumers of all elements.
func (s *Simulator) connectElements() {
	c := s.circuit
	netInputs, netConsumers := make([][]input, len(c.Nets)), make([][]int32, len(c.Nets))
	for partIndex, part := range c.Parts {
		var inputs []input
		var consumers []int32
		for _, link := range part.Links {
			peerIndex, isOutput := int32(link.Peer.PartIndex), link.Port.Flow == electric.Output
			if link.NetIndex >= 0 {
				peerIndex = int32(len(c.Parts) + link.NetIndex)
			}
			if isOutput {
				consumers = append(consumers, peerIndex)
			} else {
				inputs = append(inputs, input{peerIndex, link.Peer.Pin, link.Port.Pin})
			}
			if link.NetIndex >= 0 && isOutput {
				netInputs[link.NetIndex] = append(netInputs[link.NetIndex], input{sourceIndex: int32(partIndex), sourcePin: link.Port.Pin})
			} else if link.NetIndex >= 0 {
				netConsumers[link.NetIndex] = append(netConsumers[link.NetIndex], int32(partIndex))
			}
		}
		s.setConnections(&s.elements[partIndex], inputs, consumers)
	}
	for netIndex := range c.Nets {
		e := &s.elements[len(c.Parts)+netIndex]
		e.kind = orKind
		s.setConnections(e, netInputs[netIndex], netConsumers[netIndex])
	}
}

func (s *Simulator) setConnections(e *element, inputs []input, consumers []int32) {
	e.inputStart, e.consumerStart = int32(len(s.inputs)), int32(len(s.consumers))
	s.inputs, s.consumers = append(s.inputs, inputs...), append(s.consumers, consumers...)
	e.inputEnd, e.consumerEnd = int32(len(s.inputs)), int32(len(s.consumers))
	for _, in := range inputs {
		e.connectedPins |= 1 << in.pin
	}
}

// initializePart gives the element at index the state and the outputs that it has when the world loads.
func (s *Simulator) initializePart(index int32) {
	e, cell, layout := &s.elements[index], s.circuit.GetBehavior(int(index)), &s.circuit.layout
	pos := s.circuit.Parts[index].Pos
	voltage, hasVoltage := layout.Voltages[pos]
	savedLevel := electric.Level(math.Round(min(math.Abs(voltage), 1)*float64(electric.MaxLevel))) & electric.MaxLevel
	e.kind = kindsByID[cell.ID()]
	switch e.kind {
	case loadKind:
		if electric.IsSensor(cell.ID()) {
			e.kind = constantKind
		}
	case constantKind, switchKind, buttonKind:
		e.level, e.isOn = electric.MaxLevel, e.kind == switchKind && electric.SwitchState.Get(cell) == 1
		if setting, hasSetting := electric.FindLevelSetting(cell.ID(), layout.Version); hasSetting {
			e.level = electric.Level(setting.Get(cell))
		}
		s.outputs[index] = s.evaluate(index, e)
	case andKind, nandKind:
		if e.inputEnd-e.inputStart != 2 {
			e.kind = constantKind
		}
	case delayKind:
		e.argument = int32(len(s.delays))
		s.delays = append(s.delays, delayLine{stepCount: s.getDelay(int(index))})
	case latchKind, randomKind:
		e.level = savedLevel
		if e.kind == randomKind && !hasVoltage {
			e.level = s.drawLevel()
		}
		s.outputs[index] = fillPins(e.level)
	case counterKind:
		e.level, e.isOn = savedLevel, voltage < 0
		s.outputs[index] = e.getCounterOutputs()
	case clockKind:
		s.outputs[index] = s.getClockOutputs()
	case bankKind, truthTableKind:
		memory, heldOutput := electric.ParseMemory(layout.Memories[pos])
		e.argument, e.consumedEdges = int32(len(s.memories)), readEdge|writeEdge
		s.memories = append(s.memories, memory)
		if e.kind == bankKind {
			e.level, s.outputs[index] = heldOutput, fillPins(heldOutput)
		}
	default:
	}
}

// getDelay returns the number of steps between reading and giving a level, for the delay gate at partIndex.
func (s *Simulator) getDelay(partIndex int) int {
	if cell := s.circuit.Parts[partIndex].Cell; cell.ID() == voxel.AdjustableDelayGate {
		return electric.Delay.Get(cell)
	}
	delaysByPredecessorCount := [...]int{20, 80, 400}
	predecessorCount := 0
	for partIndex = s.findDelayPredecessor(partIndex); partIndex >= 0 && predecessorCount < len(delaysByPredecessorCount)-1; predecessorCount++ {
		partIndex = s.findDelayPredecessor(partIndex)
	}
	return delaysByPredecessorCount[predecessorCount]
}

// findDelayPredecessor returns the index of a fixed delay gate that directly feeds the part at partIndex, or -1.
func (s *Simulator) findDelayPredecessor(partIndex int) int {
	for _, link := range s.circuit.Parts[partIndex].Links {
		if link.Port.Flow == electric.Input && link.NetIndex < 0 && s.circuit.Parts[link.Peer.PartIndex].Cell.ID() == voxel.DelayGate {
			return link.Peer.PartIndex
		}
	}
	return -1
}
