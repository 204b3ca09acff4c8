package blockmodel

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

// Port is a side of an electric block to which a wire or another part can connect.
type Port struct {
	electric.Port
	// LeadFaces is the wire from the part to the edge of the cell. It is drawn only if the port is connected.
	LeadFaces []Face
}

// buildPorts returns the ports of b in its mounting planes. The others are hidden in its support.
func (b block) buildPorts() (ports []Port) {
	leadMaterial := bareWireMaterial
	if b.ID == voxel.Wire && b.isPainted {
		leadMaterial = b.material
	}
	for _, electricPort := range electric.ListPorts(b.getCanonicalCell()) {
		if electricPort.Pin == electric.In {
			continue
		}
		port := Port{Port: electricPort}
		if b.Kind == voxel.KindElectric && b.ID != voxel.Piston {
			port.LeadFaces = aimAtPort(electricPort).buildFaces(leadMaterial.newLead())
		}
		ports = append(ports, port)
	}
	return ports
}

func (b block) getCanonicalCell() voxel.Cell { return voxel.NewCell(b.ID, b.data) }
