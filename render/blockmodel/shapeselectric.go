package blockmodel

import (
	"slices"
	"strings"

	"terrace/voxel"
	"terrace/voxel/electric"
)

var (
	bareWireMaterial = newColorMaterial(184, 104, 60)
	housingMaterial  = newColorMaterial(62, 64, 72)
	redMaterial      = newColorMaterial(208, 48, 40)
	// pinMaterials are silver for an input and gold for an output.
	pinMaterials = [...]Material{electric.Input: newColorMaterial(206, 210, 218), electric.Output: newColorMaterial(244, 196, 48)}
)

// ledColors is indexed by the color field of an LED. The colors are dimmed, because a world does not store which
// LEDs are lit.
var ledColors = [8]voxel.RGB{
	{R: 200, G: 200, B: 200}, {G: 190, B: 190}, {R: 200, G: 24, B: 24}, {R: 30, G: 40, B: 210},
	{R: 205, G: 190}, {G: 190, B: 20}, {R: 210, G: 100}, {R: 200, B: 200},
}

func newColorMaterial(red, green, blue uint8) Material {
	return newMaterial("plain").withColor(voxel.RGB{R: red, G: green, B: blue})
}

// newLead returns the wire from the center of the floor to its north edge. It is lower than every part, so that
// it shares no plane with one.
func (m Material) newLead() box {
	lead := m.newBox(7, 0, 0, 9, 1, 7)
	lead.max[1] = sixteenth * 2 / 3
	return lead
}

// newPanel returns a square board on the floor, with the whole tile of m on its top. Arguments are in sixteenths.
func (m Material) newPanel(width, height int) box {
	return housingMaterial.newPost(width, 0, height).withWholeTile(m, voxel.Up)
}

// buildElectricFaces returns the faces of a wire or an electric part, without its leads, or nil for other blocks.
func (b block) buildElectricFaces() []Face {
	electricMounting, isMounted := electric.DecodeMounting(b.getCanonicalCell())
	switch m := (mounting{electricMounting}); {
	case b.Kind != voxel.KindElectric:
		return nil
	case b.Name == "wire":
		return b.buildWireJunctions()
	case strings.HasPrefix(b.Name, "wire_through_"):
		return b.buildWireThroughBlock()
	case b.Name == "spiked_plank":
		return b.buildSpikedPlank(m)
	case isMounted:
		return append(m.buildFaces(b.buildPartBoxes()...), b.buildChipPins()...)
	}
	return nil
}

// buildPartBoxes returns the shape of a mounted part, on the floor.
func (b block) buildPartBoxes() []box {
	material, ledColor := b.material, ledColors[b.data>>3&7]
	switch b.Name {
	case "pressure_plate":
		plateMaterial := newMaterial([...]string{"wooden_plate", "stone_plate"}[b.data&1])
		return []box{plateMaterial.newPost(14, 0, 1).withWholeTile(plateMaterial, voxel.Up)}
	case "switch": // the lever leans towards the Top pin if the switch is on
		leverMaterial := pinMaterials[electric.Input]
		return mirrorBoxes(b.data&1, 2,
			housingMaterial.newBox(5, 0, 3, 11, 2, 13), leverMaterial.newBox(7, 2, 8, 9, 4, 10),
			leverMaterial.newBox(7, 4, 9, 9, 6, 11), redMaterial.newBox(6, 6, 10, 10, 8, 13))
	case "button":
		return []box{pinMaterials[electric.Input].newPost(8, 0, 1), redMaterial.newPost(4, 1, 3)}
	case "lightbulb":
		material.IsEmissive = b.data>>3&15 != 0
		return []box{housingMaterial.newPost(4, 0, 2), material.newPost(6, 2, 6), material.newPost(4, 6, 7)}
	case "led":
		return []box{housingMaterial.newPost(6, 0, 1), bareWireMaterial.withColor(ledColor).newPost(4, 1, 3)}
	case "multicolored_led":
		return []box{housingMaterial.newPost(6, 0, 1), material.newPost(4, 1, 3)}
	case "four_led", "seven_segment_display":
		return []box{material.withColor(ledColor).newPanel(16, 1)}
	case "one_led":
		return []box{material.newPanel(16, 1)}
	case "detonator":
		return []box{material.newPost(8, 0, 3), redMaterial.newPost(4, 3, 4)}
	case "photodiode":
		return []box{material.newPanel(10, 1)}
	case "motion_detector":
		return []box{material.newPanel(8, 3)}
	case "thermometer", "hygrometer":
		return []box{housingMaterial.newBox(4, 0, 2, 12, 2, 14).withWholeTile(material, voxel.Up)}
	case "target":
		return []box{material.newPost(14, 0, 2)}
	case "battery":
		body := housingMaterial.newPost(8, 0, 9).withWholeTile(material, voxel.South, voxel.East, voxel.North, voxel.West)
		return []box{body, bareWireMaterial.newPost(8, 9, 11), pinMaterials[electric.Input].newPost(2, 11, 12)}
	}
	return []box{material.newPanel(12, 2)}
}

// buildChipPins returns the pins around a logic gate or chip, or nil for another part.
func (b block) buildChipPins() (faces []Face) {
	for _, port := range electric.ListPorts(b.getCanonicalCell()) {
		if electric.IsChip(b.ID) && port.Pin != electric.In {
			faces = append(faces, aimAtPort(port).buildFaces(pinMaterials[port.Flow].newBox(6, 0, 1, 10, 1, 2))...)
		}
	}
	return faces
}

func (b block) buildSpikedPlank(m mounting) []Face {
	boxes := []box{newMaterial("planks").newLayer(0, 2).withMaterial(newMaterial("spike_sockets"), voxel.Up)}
	if isRetracted := b.data&1 != 0; isRetracted {
		return m.buildFaces(boxes...)
	}
	spikeMaterial := newMaterial("spikes")
	for _, offset := range [...]int{3, 8, 13} { // each spike is two crossed triangles
		boxes = append(boxes,
			spikeMaterial.newBox(0, 2, offset, 16, 11, offset).withWholeTile(spikeMaterial, voxel.South, voxel.North),
			spikeMaterial.newBox(offset, 2, 0, offset, 11, 16).withWholeTile(spikeMaterial, voxel.East, voxel.West))
	}
	return m.buildFaces(boxes...)
}

// buildWireJunctions returns the center of the wire on each face. A wire with no face, as in an icon, is a cross on
// the floor.
func (b block) buildWireJunctions() (faces []Face) {
	mountings := electric.ListMountings(b.getCanonicalCell())
	if len(mountings) == 0 {
		return buildBoxFaces([]box{b.material.newBox(0, 0, 7, 16, 1, 9), b.material.newBox(7, 0, 0, 9, 1, 7), b.material.newBox(7, 0, 9, 9, 1, 16)})
	}
	for _, m := range mountings {
		faces = append(faces, mounting{m}.buildFaces(b.material.newPost(4, 0, 1))...)
	}
	return faces
}

// buildWireThroughBlock returns a cube with a core of wire along its conducting axis.
func (b block) buildWireThroughBlock() []Face {
	material := b.material
	faces := mounting{electric.ListMountings(b.getCanonicalCell())[0]}.buildFaces(
		material.newBox(0, 0, 0, 16, 16, 6), material.newBox(0, 0, 10, 16, 16, 16),
		material.newBox(0, 0, 6, 6, 16, 10), material.newBox(10, 0, 6, 16, 16, 10), bareWireMaterial.newPost(4, 0, 16))
	return slices.DeleteFunc(faces, func(f Face) bool { return !f.IsOnBoundary })
}
