package mesh

import (
	"terrace/render/blockmodel"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// addLeads adds the wire at each connected port of model.
func (b *Builder) addLeads(ref cellRef, model *blockmodel.Model) {
	for i := range model.Ports {
		port := &model.Ports[i]
		if len(port.LeadFaces) == 0 || !b.isConnected(ref.index, port.Port) {
			continue
		}
		for faceIndex := range port.LeadFaces {
			b.addFace(ref, model, &port.LeadFaces[faceIndex])
		}
	}
}

// isConnected reports whether port, which belongs to the cell at index, meets a compatible port.
func (b *Builder) isConnected(index int, port electric.Port) bool {
	contacts, count := port.ListContacts()
	for _, contact := range contacts[:count] {
		offset := contact.Offset.X*b.neighborOffset(voxel.East) + contact.Offset.Y*b.neighborOffset(voxel.Up) + contact.Offset.Z*b.neighborOffset(voxel.South)
		for _, other := range b.modelAt(index + offset).Ports {
			if port.ConnectsTo(other.Port, contact) {
				return true
			}
		}
	}
	return false
}
