package electric

import (
	"slices"

	"terrace/voxel"
)

// Flow is the set of directions in which a signal can pass through a port. It is 0 where there is no port.
type Flow uint8

// The flows.
const (
	Input Flow = 1 << iota
	Output
	Bidirectional = Input | Output
)

// Port is a place at which a block can connect to a wire or another part.
type Port struct {
	// Face is the mounting face, and Direction that of Pin.
	Face, Direction voxel.Direction
	Pin             Pin
	Flow            Flow
	// PaintNumber is 1 + the palette index of a painted wire, and otherwise 0.
	PaintNumber uint8
}

// Contact is a port that another port can meet.
type Contact struct {
	// Offset is relative to the cell of the other port.
	Offset          voxel.BlockPos
	Face, Direction voxel.Direction
}

// ListContacts returns the ports that p can meet: the first count elements of contacts. A block between two cells
// does not cut a corner.
func (p Port) ListContacts() (contacts [4]Contact, count int) {
	var origin voxel.BlockPos
	if p.Pin == In {
		return [4]Contact{{origin.Step(p.Direction, 1), p.Direction, p.Face}}, 1
	}
	adjacent := origin.Step(p.Direction, 1)
	diagonal := adjacent.Step(p.Face, -1)
	return [4]Contact{
		{adjacent, p.Face, p.Direction.Opposite()},            // straight on
		{diagonal, p.Direction, p.Face},                       // around an outer corner
		{origin, p.Direction.Opposite(), p.Face.Opposite()},   // into an inner corner
		{diagonal, p.Face.Opposite(), p.Direction.Opposite()}, // the same plane, from the other side
	}, 4
}

// ConnectsTo reports whether p connects to other, a port of the cell at contact.
func (p Port) ConnectsTo(other Port, contact Contact) bool {
	isPaintCompatible := p.PaintNumber == other.PaintNumber || p.PaintNumber == 0 || other.PaintNumber == 0
	return other.Face == contact.Face && other.Direction == contact.Direction && p.Flow|other.Flow == Bidirectional && isPaintCompatible
}

// PinFlows has the flow of each [Pin].
type PinFlows [PinCount]Flow

// The pins of loads and of sources.
var (
	InputPins  = PinFlows{Input, Input, Input, Input, Input}
	OutputPins = PinFlows{Output, Output, Output, Output, Output}
)

var (
	binaryGatePins = PinFlows{Top: Output, Right: Input, Left: Input, In: Output}
	unaryGatePins  = PinFlows{Top: Output, Bottom: Input, In: Output}
	encoderPins    = PinFlows{Input, Input, Input, Input, Output}
)

var chipPins = [voxel.IDCount]PinFlows{
	voxel.AndGate: binaryGatePins, voxel.NandGate: binaryGatePins, voxel.OrGate: binaryGatePins, voxel.NorGate: binaryGatePins, voxel.XorGate: binaryGatePins,
	voxel.NotGate: unaryGatePins, voxel.DelayGate: unaryGatePins, voxel.AdjustableDelayGate: unaryGatePins, voxel.RandomGenerator: unaryGatePins,
	voxel.DigitalToAnalogConverter: encoderPins, voxel.TruthTableCircuit: encoderPins,
	voxel.SoundGenerator: InputPins, voxel.RealTimeClock: OutputPins,
	voxel.SRLatch:                  {Output, Input, Input, Input, Output},
	voxel.MemoryBank:               {Output, Input, Input, Input, Input},
	voxel.Counter:                  {Output, Input, Output, Input, Input},
	voxel.AnalogToDigitalConverter: {Output, Output, Output, Output, Input},
}

// IsChip reports whether id is a logic gate or another part whose pins differ, and which can be turned.
func IsChip(id voxel.ID) bool { return chipPins[id] != PinFlows{} }

// IsThroughBlock reports whether id is a solid cube that conducts along one axis.
func IsThroughBlock(id voxel.ID) bool {
	return id == voxel.WireThroughPlanks || id == voxel.WireThroughStone || id == voxel.WireThroughSemiconductor ||
		id == voxel.WireThroughBricks || id == voxel.WireThroughCobblestone
}

// IsConductor reports whether id is a wire or a through block.
func IsConductor(id voxel.ID) bool { return id == voxel.Wire || IsThroughBlock(id) }

// IsSensor reports whether the output of id depends on its surroundings.
func IsSensor(id voxel.ID) bool {
	return id == voxel.PressurePlate || id == voxel.Photodiode || id == voxel.MotionDetector || id == voxel.Target ||
		id == voxel.Thermometer || id == voxel.Hygrometer
}

func getPinFlows(cell voxel.Cell, m Mounting) (flows PinFlows) {
	switch id := cell.ID(); {
	case IsChip(id):
		return chipPins[id]
	case id == voxel.Wire:
		return PinFlows{Bidirectional, Bidirectional, Bidirectional, Bidirectional, Bidirectional}
	case IsThroughBlock(id):
		return PinFlows{In: Bidirectional}
	case IsSensor(id), id == voxel.Battery, id == voxel.Switch, id == voxel.Button:
		return OutputPins
	case id == voxel.WoodenDoor, id == voxel.IronDoor, id == voxel.CellDoor:
		return PinFlows{Right: Input, Left: Input, In: Input}
	case id == voxel.WoodenTrapdoor, id == voxel.CellTrapdoor:
		hingeSide := voxel.Direction(cell.Data() & 3).Opposite()
		flows[AimMounting(m.Face, hingeSide).TurnCount] = Input
		return flows
	}
	return InputPins
}

// throughAxes has one direction along a through block, by its data.
var throughAxes = [4]voxel.Direction{voxel.South, voxel.East, voxel.Up, voxel.Up}

// NewThroughBlock returns the through block id that conducts along axis.
func NewThroughBlock(id voxel.ID, axis voxel.Direction) voxel.Cell {
	return voxel.NewCell(id, uint32(slices.IndexFunc(throughAxes[:], func(d voxel.Direction) bool { return d == axis || d == axis.Opposite() })))
}

// ListMountings returns the mountings at which cell has ports.
func ListMountings(cell voxel.Cell) (mountings []Mounting) {
	if m, isMounted := DecodeMounting(cell); isMounted {
		return []Mounting{m}
	}
	id, data := cell.ID(), cell.Data()
	if IsThroughBlock(id) {
		return []Mounting{{Face: throughAxes[data&3]}, {Face: throughAxes[data&3].Opposite()}}
	}
	for face := range voxel.DirectionCount {
		if id == voxel.Piston || id == voxel.Dispenser || id == voxel.Wire && data>>face&1 != 0 {
			mountings = append(mountings, Mounting{Face: face})
		}
	}
	return mountings
}

// AppendPorts appends a port to ports for each pin of m that has a flow.
func (m Mounting) AppendPorts(ports []Port, flows PinFlows) []Port {
	for pin, flow := range flows {
		if flow != 0 {
			ports = append(ports, Port{Face: m.Face, Direction: m.GetPinDirection(Pin(pin)), Pin: Pin(pin), Flow: flow})
		}
	}
	return ports
}

// ListPorts returns the ports of cell. It returns none for furniture, whose ports depend on its design and neighbors.
func ListPorts(cell voxel.Cell) (ports []Port) {
	for _, m := range ListMountings(cell) {
		ports = m.AppendPorts(ports, getPinFlows(cell, m))
	}
	for i := range ports {
		ports[i].PaintNumber = decodePaintNumber(cell)
	}
	return ports
}

// HasPorts reports whether [ListPorts] can return any for a cell of id.
func HasPorts(id voxel.ID) bool { return hasPorts[id] }

var hasPorts = func() (table [voxel.IDCount]bool) {
	for id := range table {
		table[id] = len(ListMountings(voxel.NewCell(voxel.ID(id), 1))) > 0 // a wire needs a face
	}
	return table
}()
