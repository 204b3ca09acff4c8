package circuit

import (
	"math/rand/v2"

	"terrace/voxel"
	"terrace/voxel/electric"
)

// SettlingStepCount is the number of steps after loading in which levels may depend on the order of evaluation.
const SettlingStepCount = 20

// Options configures a [Simulator].
type Options struct {
	// ShuffleSeed, if not 0, randomizes the order within each step. In the game that order depends on how chunks load.
	ShuffleSeed uint64
}

// Note is a sound that a sound generator has played.
type Note struct {
	// Step is the value of [Simulator.StepCount] after the step that played it.
	Step int
	// Note is a MIDI number, and for drums one of [electric.DrumNotes].
	Note       int
	Instrument electric.Instrument
}

// Simulator runs a circuit from the state in which the game would load it. It is not safe for concurrent use.
type Simulator struct {
	// OnNote, if not nil, is called for each note that the game's rate limits let through.
	OnNote func(Note)
	// OnLoadChanged, if not nil, is called with the index of an LED or another load whose level has changed.
	OnLoadChanged func(partIndex int)

	circuit *Circuit
	// elements has the parts, and then the nets.
	elements []element
	// inputs and consumers are the ranges of the elements, concatenated.
	inputs    []input
	consumers []int32
	// outputs has the level of each pin of each element.
	outputs []pinLevels
	// schedule has the elements that are due in each step, modulo its length. It may list one twice.
	schedule  [scheduleLength][]int32
	stepCount int

	memories    []electric.Memory
	delays      []delayLine
	rateLimiter *electric.RateLimiter
	random      *rand.Rand
	isShuffled  bool
}

// scheduleLength exceeds the longest delay, in steps.
const scheduleLength = 512

// NewSimulator returns a simulator of c that has run no step.
func NewSimulator(c *Circuit, options Options) *Simulator {
	s := &Simulator{
		circuit: c, elements: make([]element, len(c.Parts)+len(c.Nets)), outputs: make([]pinLevels, len(c.Parts)+len(c.Nets)),
		rateLimiter: electric.NewRateLimiter(c.layout.Version), random: rand.New(rand.NewPCG(options.ShuffleSeed, 0)), isShuffled: options.ShuffleSeed != 0,
	}
	s.connectElements()
	for partIndex := range c.Parts {
		s.initializePart(int32(partIndex))
	}
	for index := range s.elements {
		s.scheduleElement(int32(index), 1)
		s.scheduleConsumers(&s.elements[index], 2)
	}
	return s
}

// StepCount returns the number of steps that have run.
func (s *Simulator) StepCount() int { return s.stepCount }

// Step advances the circuit by one step.
func (s *Simulator) Step() {
	s.stepCount++
	dueIndices := &s.schedule[s.stepCount%scheduleLength]
	if s.isShuffled {
		s.random.Shuffle(len(*dueIndices), func(i, j int) { (*dueIndices)[i], (*dueIndices)[j] = (*dueIndices)[j], (*dueIndices)[i] })
	}
	for _, index := range *dueIndices {
		e := &s.elements[index]
		if e.lastStep == uint32(s.stepCount) {
			continue
		}
		e.lastStep = uint32(s.stepCount)
		if outputs := s.evaluate(index, e); outputs != s.outputs[index] {
			s.outputs[index] = outputs
			s.scheduleConsumers(e, 1)
		}
	}
	// Handing the buffer on keeps the number of large buffers at two, and them in the cache.
	*dueIndices = (*dueIndices)[:0]
	if laterIndices := &s.schedule[(s.stepCount+2)%scheduleLength]; cap(*laterIndices) < cap(*dueIndices) {
		*laterIndices, *dueIndices = append(*dueIndices, *laterIndices...), (*laterIndices)[:0]
	}
}

func (s *Simulator) scheduleElement(index int32, stepOffset int) {
	dueIndices := &s.schedule[uint(s.stepCount+stepOffset)%scheduleLength]
	*dueIndices = append(*dueIndices, index)
}

func (s *Simulator) scheduleConsumers(e *element, stepOffset int) {
	dueIndices := &s.schedule[uint(s.stepCount+stepOffset)%scheduleLength]
	*dueIndices = append(*dueIndices, s.consumers[e.consumerStart:e.consumerEnd]...)
}

// Operate flips the switch or presses the button at pos, with effect from the next step. It reports whether there is
// one.
func (s *Simulator) Operate(pos voxel.BlockPos) bool {
	partIndex, isFound := s.circuit.FindPart(pos)
	if !isFound {
		return false
	}
	e := &s.elements[partIndex]
	switch e.kind {
	case switchKind:
		e.isOn = !e.isOn
	case buttonKind:
		e.isOn = true
	default:
		return false
	}
	s.scheduleElement(int32(partIndex), 1)
	return true
}

// SetSensor sets the output of the sensor at pos, which starts at 0, with effect from the next step. It reports whether
// there is one.
func (s *Simulator) SetSensor(pos voxel.BlockPos, level electric.Level) bool {
	partIndex, isFound := s.circuit.FindPart(pos)
	if !isFound || !electric.IsSensor(s.circuit.Parts[partIndex].Cell.ID()) {
		return false
	}
	s.elements[partIndex].level = min(level, electric.MaxLevel)
	s.scheduleElement(int32(partIndex), 1)
	return true
}

// GetLevel returns the largest input of a load as it last read them, or the largest output of any other part.
func (s *Simulator) GetLevel(partIndex int) (level electric.Level) {
	if e := &s.elements[partIndex]; e.kind == loadKind || e.kind == soundKind {
		return e.level
	}
	for pin := range electric.PinCount {
		level = max(level, s.outputs[partIndex].get(pin))
	}
	return level
}

// GetPinLevel returns the level that a pin gives or, if it is an input, receives.
func (s *Simulator) GetPinLevel(terminal Terminal) electric.Level {
	return (s.outputs[terminal.PartIndex]&s.getOutputMask(terminal.PartIndex) | s.readPins(&s.elements[terminal.PartIndex])).get(terminal.Pin)
}

func (s *Simulator) getOutputMask(partIndex int) (mask pinLevels) {
	for _, port := range s.circuit.Parts[partIndex].Ports {
		if port.Flow == electric.Output {
			mask |= newPinLevel(port.Pin, electric.MaxLevel)
		}
	}
	return mask
}

// GetNetLevel returns the level of the net at netIndex.
func (s *Simulator) GetNetLevel(netIndex int) electric.Level {
	return s.outputs[len(s.circuit.Parts)+netIndex].get(electric.Top)
}
