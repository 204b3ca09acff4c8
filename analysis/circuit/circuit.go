package circuit

import (
	"maps"
	"slices"

	"terrace/voxel"
	"terrace/voxel/electric"
)

// Circuit is the connections of a [Layout]. It is immutable and safe for concurrent use.
type Circuit struct {
	// Parts has every block with ports, other than the conductors, in the order of [voxel.BlockPos.Compare].
	Parts []Part
	// Nets is in ascending order of the lowest conductor, so that a map can draw them in turn.
	Nets []Net

	layout Layout
}

// Part is a source, a chip or a load.
type Part struct {
	Pos  voxel.BlockPos
	Cell voxel.Cell
	// Ports is shared between equal parts.
	Ports []electric.Port
	Links []Link
}

// Link is one connection of a part.
type Link struct {
	Port electric.Port
	// NetIndex is -1 if the port connects directly to the pin Peer.
	NetIndex int
	Peer     Terminal
}

// Terminal is a pin of a part.
type Terminal struct {
	PartIndex int
	Pin       electric.Pin
}

// Net is a set of connected wires and through blocks, which has one level.
type Net struct {
	Conductors []Conductor
	// Terminals has no duplicates.
	Terminals []Terminal
}

// Conductor is one face of a wire, or one end of a through block.
type Conductor struct {
	Pos  voxel.BlockPos
	Cell voxel.Cell
	Face voxel.Direction
	// LinkMask has bit d set if the port in [voxel.Direction] d is connected.
	LinkMask uint8
}

// New returns the circuit of layout. It retains the maps of layout, which must not change afterwards.
func New(layout Layout) *Circuit {
	b := builder{Circuit: &Circuit{layout: layout}, blocks: make(map[voxel.BlockPos]block, len(layout.Cells))}
	positions := b.addBlocks(slices.SortedFunc(maps.Keys(layout.Cells), voxel.BlockPos.Compare))
	slices.SortStableFunc(positions, func(a, b voxel.BlockPos) int { return a.Y - b.Y })
	for _, pos := range positions {
		b.addNets(pos)
	}
	for partIndex := range b.Parts {
		b.addLinks(partIndex)
	}
	return b.Circuit
}

// FindPart returns the index of the part at pos, and whether there is one.
func (c *Circuit) FindPart(pos voxel.BlockPos) (int, bool) {
	return slices.BinarySearchFunc(c.Parts, pos, func(part Part, pos voxel.BlockPos) int { return part.Pos.Compare(pos) })
}

// FindNet returns the index of the net that has a conductor at pos, and whether there is one. Of two, it prefers the
// one that is mounted on face.
func (c *Circuit) FindNet(pos voxel.BlockPos, face voxel.Direction) (int, bool) {
	foundIndex := -1
	for netIndex, net := range c.Nets {
		for _, conductor := range net.Conductors {
			if conductor.Pos == pos && (foundIndex < 0 || conductor.Face == face) {
				foundIndex = netIndex
			}
		}
	}
	return foundIndex, foundIndex >= 0
}

// IsConnected reports whether anything connects to pin of the part at partIndex.
func (c *Circuit) IsConnected(partIndex int, pin electric.Pin) bool {
	return slices.ContainsFunc(c.Parts[partIndex].Links, func(link Link) bool { return link.Port.Pin == pin })
}

// ListOpenInputs returns the unconnected inputs of the part at partIndex. Every pin of an LED or a bulb does the same,
// so such a part has one, In, and only if it has no connection. Doors and other blocks that also work by hand have none.
func (c *Circuit) ListOpenInputs(partIndex int) (ports []electric.Port) {
	part := &c.Parts[partIndex]
	id := part.Cell.ID()
	isOpenLoad := len(part.Links) == 0 && (electric.IsLED(id) || id == voxel.Lightbulb || id == voxel.Detonator)
	for _, port := range part.Ports {
		isOpenChipPin := electric.IsChip(id) && port.Flow == electric.Input && !c.IsConnected(partIndex, port.Pin)
		if isOpenChipPin || isOpenLoad && port.Pin == electric.In {
			ports = append(ports, port)
		}
	}
	return ports
}

// GetBehavior returns the block as which the part at partIndex acts. It differs from its cell only for furniture.
func (c *Circuit) GetBehavior(partIndex int) voxel.Cell {
	part := &c.Parts[partIndex]
	if part.Cell.ID() == voxel.Furniture {
		return c.layout.Furniture[part.Pos].Equivalent
	}
	return part.Cell
}

// HasElectricBlocks reports whether c has more than unconnected doors, signs and other blocks that also work by hand.
func (c *Circuit) HasElectricBlocks() bool {
	return len(c.Nets) > 0 || slices.ContainsFunc(c.Parts, Part.IsElectric)
}

// IsElectric reports whether p is connected, or has no use outside a circuit.
func (p Part) IsElectric() bool {
	return len(p.Links) > 0 || voxel.CanonicalCatalogue().Kind(p.Cell) == voxel.KindElectric
}
