package diagram

import (
	"terrace/analysis/circuit"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// partLabels has the abbreviations of circuit diagrams, which are the same in every language.
var partLabels = map[voxel.ID]string{
	voxel.AndGate: "AND", voxel.NandGate: "NAND", voxel.OrGate: "OR", voxel.NorGate: "NOR", voxel.XorGate: "XOR", voxel.NotGate: "NOT",
	voxel.DelayGate: "DLY", voxel.AdjustableDelayGate: "DLY", voxel.SRLatch: "SR", voxel.Counter: "CNT", voxel.RandomGenerator: "RND",
	voxel.DigitalToAnalogConverter: "D/A", voxel.AnalogToDigitalConverter: "A/D", voxel.TruthTableCircuit: "TBL", voxel.RealTimeClock: "CLK",
	voxel.MemoryBank: "MEM", voxel.SoundGenerator: "SND", voxel.Battery: "BAT", voxel.Switch: "SW", voxel.Button: "BTN", voxel.Lightbulb: "LMP",
	voxel.LED: "LED", voxel.MulticoloredLED: "LED", voxel.OneLED: "LED", voxel.FourLED: "LED", voxel.SevenSegmentDisplay: "LED",
}

func (d *Diagram) drawPart(p painter, partIndex int, isMap bool) {
	const minPinScale, minLabelScale = 10, 28 // in pixels per block
	part := &d.Circuit.Parts[partIndex]
	id, s, scale := part.Cell.ID(), newSurface(part.Pos, part.Ports[0].Face), p.getScale(part.Pos)
	if !part.IsElectric() {
		return
	}
	var level electric.Level
	if d.Simulator != nil {
		level = d.Simulator.GetLevel(partIndex)
	}
	if isMap {
		drawHousing(p, part, s, level, scale >= minPinScale)
	}
	switch {
	case electric.IsLED(id) && d.Simulator != nil:
		if p.camera.faces(s.center, s.normal) {
			drawLED(p, s, part.Cell, level)
		}
	case isMap && scale >= minLabelScale:
		p.drawLabel(s.center, partLabels[d.Circuit.GetBehavior(partIndex).ID()])
	case !isMap && level > 0 && !electric.IsChip(id):
		p.drawDot(s.center, 1.5*pinWidth, getLevelColor(level))
	}
	if scale < minPinScale || d.Simulator != nil {
		return
	}
	for _, port := range d.Circuit.ListOpenInputs(partIndex) {
		p.drawDot(s.getPinPoint(port.Direction), pinWidth, openInputColor)
	}
}

// drawHousing draws the body of part, and with hasPins its connected pins and the outputs of a chip.
func drawHousing(p painter, part *circuit.Part, s surface, level electric.Level, hasPins bool) {
	const width = 0.76
	bodyColor := housingColor
	if !electric.IsChip(part.Cell.ID()) && part.Ports[0].Flow == electric.Output {
		bodyColor = sourceColor
	}
	if level > 0 && !electric.IsLED(part.Cell.ID()) {
		bodyColor = bodyColor.Lerp(getLevelColor(level), 0.7)
	}
	if !hasPins {
		p.drawLine(s.center, s.center, width, bodyColor)
		return
	}
	for _, link := range part.Links {
		p.drawLine(s.center, s.center.Add(toVec(link.Port.Direction).Mul(0.45)), wireWidth, pinColors[link.Port.Flow])
	}
	p.drawLine(s.center, s.center, width+outlineWidth/2, outlineColor)
	p.drawLine(s.center, s.center, width-outlineWidth/2, bodyColor)
	for _, port := range part.Ports {
		if port.Flow == electric.Output && port.Pin != electric.In && electric.IsChip(part.Cell.ID()) {
			p.drawLine(s.getPinPoint(port.Direction), s.getPinPoint(port.Direction), pinWidth, pinColors[electric.Output])
		}
	}
}

// patch is a rectangle on a surface: its center and half its size, in blocks.
type patch struct{ x, y, halfWidth, halfHeight float64 }

// The patches of each kind of LED are in the order of the bits that light them.
var (
	dotPatches     = []patch{{0, 0, 0.16, 0.16}}
	facePatches    = []patch{{0, 0, 0.5, 0.5}}
	quarterPatches = []patch{{-0.25, 0.25, 0.22, 0.22}, {0.25, 0.25, 0.22, 0.22}, {-0.25, -0.25, 0.22, 0.22}, {0.25, -0.25, 0.22, 0.22}}
	segmentPatches = []patch{
		{0, 0.38, 0.2, 0.05}, {0.22, 0.19, 0.05, 0.17}, {0.22, -0.19, 0.05, 0.17}, {0, -0.38, 0.2, 0.05},
		{-0.22, -0.19, 0.05, 0.17}, {-0.22, 0.19, 0.05, 0.17}, {0, 0, 0.2, 0.05},
	}
)

func drawLED(p painter, s surface, led voxel.Cell, level electric.Level) {
	patches, litMask := dotPatches, uint8(level/electric.MinHighLevel)
	switch led.ID() {
	case voxel.OneLED:
		patches = facePatches
	case voxel.FourLED:
		patches, litMask = quarterPatches, uint8(level)
	case voxel.SevenSegmentDisplay:
		patches, litMask = segmentPatches, electric.SegmentMasks[level]
	}
	for i, area := range patches {
		rgb := outlineColor
		if litMask>>i&1 != 0 {
			rgb = electric.GetLEDColor(led, level)
		}
		p.drawRectangle(s.getPoint(area.x, area.y), s.right.Mul(area.halfWidth), s.up.Mul(area.halfHeight), rgb)
	}
}
