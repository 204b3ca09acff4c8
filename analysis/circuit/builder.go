package circuit

import (
	"iter"
	"slices"

	"terrace/voxel"
	"terrace/voxel/electric"
)

// builder holds the index from which the nets and links of a circuit are computed.
type builder struct {
	*Circuit
	blocks map[voxel.BlockPos]block
}

// block is a cell that has ports.
type block struct {
	cell  voxel.Cell
	ports []electric.Port
	// netNumbers is nil for a part. For a conductor it has 1 + the net index of each mounting face, or 0 if unassigned.
	netNumbers *[voxel.DirectionCount]int32
	partIndex  int
}

// addBlocks indexes the cells at positions, adds the parts, and returns the positions of the conductors.
func (b *builder) addBlocks(positions []voxel.BlockPos) (conductorPositions []voxel.BlockPos) {
	portsByCell := map[voxel.Cell][]electric.Port{}
	for _, pos := range positions {
		cell := b.layout.Cells[pos]
		ports, isCached := portsByCell[cell]
		if cell.ID() == voxel.Furniture {
			ports = b.layout.Furniture[pos].listPorts()
		} else if !isCached {
			ports = electric.ListPorts(cell)
			portsByCell[cell] = ports
		}
		switch {
		case len(ports) == 0:
		case electric.IsConductor(cell.ID()):
			b.blocks[pos] = block{cell: cell, ports: ports, netNumbers: new([voxel.DirectionCount]int32)}
			conductorPositions = append(conductorPositions, pos)
		default:
			b.blocks[pos] = block{cell: cell, ports: ports, partIndex: len(b.Parts)}
			b.Parts = append(b.Parts, Part{Pos: pos, Cell: cell, Ports: ports})
		}
	}
	return conductorPositions
}

// peer is the far end of a connection.
type peer struct {
	block
	pos  voxel.BlockPos
	port electric.Port
}

// findPeers yields what port, of the block at pos, connects to.
func (b *builder) findPeers(pos voxel.BlockPos, port electric.Port) iter.Seq[peer] {
	return func(yield func(peer) bool) {
		contacts, count := port.ListContacts()
		for _, contact := range contacts[:count] {
			otherPos := pos.Add(contact.Offset.X, contact.Offset.Y, contact.Offset.Z)
			other := b.blocks[otherPos]
			for _, otherPort := range other.ports {
				if port.ConnectsTo(otherPort, contact) && !yield(peer{other, otherPos, otherPort}) {
					return
				}
			}
		}
	}
}

// addNets adds a net for each face of the conductor at pos that is in none yet.
func (b *builder) addNets(pos voxel.BlockPos) {
	start := b.blocks[pos]
	for _, port := range start.ports {
		if start.netNumbers[port.Face] == 0 {
			b.Nets = append(b.Nets, Net{Conductors: b.traceNet(pos, port.Face, int32(len(b.Nets)+1))})
		}
	}
}

// traceNet assigns netNumber to the conductors that are connected to face of the one at pos, and returns them.
func (b *builder) traceNet(pos voxel.BlockPos, face voxel.Direction, netNumber int32) (conductors []Conductor) {
	enqueue := func(other block, pos voxel.BlockPos, face voxel.Direction) {
		if other.netNumbers != nil && other.netNumbers[face] == 0 {
			other.netNumbers[face] = netNumber
			conductors = append(conductors, Conductor{Pos: pos, Cell: other.cell, Face: face})
		}
	}
	enqueue(b.blocks[pos], pos, face)
	for i := 0; i < len(conductors); i++ {
		conductor := conductors[i]
		current := b.blocks[conductor.Pos]
		if electric.IsThroughBlock(conductor.Cell.ID()) {
			enqueue(current, conductor.Pos, conductor.Face.Opposite())
		}
		for _, port := range current.ports {
			if port.Face != conductor.Face {
				continue
			}
			for other := range b.findPeers(conductor.Pos, port) {
				conductors[i].LinkMask |= 1 << port.Direction
				enqueue(other.block, other.pos, other.port.Face)
			}
		}
	}
	return conductors
}

// addLinks adds the links of the part at partIndex, and its pins to their nets.
func (b *builder) addLinks(partIndex int) {
	part := &b.Parts[partIndex]
	for _, port := range part.Ports {
		for other := range b.findPeers(part.Pos, port) {
			if other.netNumbers == nil {
				part.Links = append(part.Links, Link{port, -1, Terminal{other.partIndex, other.port.Pin}})
				continue
			}
			netIndex := int(other.netNumbers[other.port.Face] - 1)
			isListed := slices.ContainsFunc(part.Links, func(link Link) bool { return link.NetIndex == netIndex && link.Port.Pin == port.Pin })
			if !isListed {
				b.Nets[netIndex].Terminals = append(b.Nets[netIndex].Terminals, Terminal{partIndex, port.Pin})
			}
			part.Links = append(part.Links, Link{Port: port, NetIndex: netIndex})
		}
	}
}
