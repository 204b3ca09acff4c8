// Package diagram draws a circuit over the map or the 3D view, through whatever hides it.
package diagram

import (
	"image"
	"image/color"
	"image/draw"
	"slices"

	"terrace/analysis/circuit"
	"terrace/render/geom"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// Diagram is a circuit and the state in which it is shown.
type Diagram struct {
	Circuit *circuit.Circuit
	// Simulator has the levels. It is nil while the circuit is not running.
	Simulator *circuit.Simulator
	Selection Selection
	Palette   voxel.Palette
	// MaxY is the highest y that is shown.
	MaxY int
}

// Selection is a part and its nets, or one net.
type Selection struct {
	// Part is nil unless a part is selected.
	Part       *circuit.Part
	NetIndices []int
}

var (
	outlineColor   = voxel.RGB{R: 20, G: 20, B: 24}
	bareWireColor  = voxel.RGB{R: 184, G: 104, B: 60}
	liveColor      = voxel.RGB{R: 255, G: 40, B: 30}
	idleColor      = voxel.RGB{R: 130, G: 134, B: 146}
	selectedColor  = voxel.RGB{R: 255, G: 235, B: 60}
	openInputColor = voxel.RGB{R: 60, G: 220, B: 255}
	housingColor   = voxel.RGB{R: 70, G: 74, B: 86}
	sourceColor    = voxel.RGB{R: 45, G: 80, B: 150}
	pinColors      = [...]voxel.RGB{electric.Input: {R: 206, G: 210, B: 218}, electric.Output: {R: 244, G: 170, B: 48}}
)

// mapShade dims the map, on which each wire fills its whole block with its paint.
var mapShade = color.NRGBA{R: 30, G: 32, B: 38, A: 165}

// Widths are in blocks.
const wireWidth, outlineWidth, pinWidth = 0.09, 0.08, 0.13

// Draw draws d onto img, whose bounds must start at 0,0. The 3D view has the blocks themselves, so for a
// [PerspectiveCamera] it adds only the selection, the unconnected inputs, and what is live.
func (d *Diagram) Draw(img *image.RGBA, camera Camera) {
	_, isMap := camera.(MapCamera)
	p := painter{img, camera}
	if isMap && d.Circuit.HasElectricBlocks() {
		draw.Draw(img, img.Rect, image.NewUniform(mapShade), image.Point{}, draw.Src)
	}
	for netIndex := range d.Circuit.Nets {
		isLive := d.Simulator != nil && d.Simulator.GetNetLevel(netIndex) > 0
		if (isMap || isLive) && !slices.Contains(d.Selection.NetIndices, netIndex) {
			d.drawNet(p, netIndex, false)
		}
	}
	for partIndex := range d.Circuit.Parts {
		if pos := d.Circuit.Parts[partIndex].Pos; pos.Y <= d.MaxY && p.getScale(pos) > 0 {
			d.drawPart(p, partIndex, isMap)
		}
	}
	for _, netIndex := range d.Selection.NetIndices {
		d.drawNet(p, netIndex, true)
	}
	if part := d.Selection.Part; part != nil {
		partIndex, _ := d.Circuit.FindPart(part.Pos)
		d.drawPart(p, partIndex, isMap) // again, since a wire may pass over it
		drawFrame(p, newSurface(part.Pos, part.Ports[0].Face))
	}
}

// surface is the square on which a part or a wire is mounted.
type surface struct {
	// center is just in front of the support. right and up are unit vectors, as seen from the front.
	center, normal, right, up geom.Vec
}

func toVec(direction voxel.Direction) geom.Vec { return geom.CellOrigin(direction.Offset()) }

func newSurface(pos voxel.BlockPos, face voxel.Direction) surface {
	const centerOffset = 1.0/16 - 0.5
	m := electric.AimMounting(face, voxel.East) // the game's up on floors and ceilings
	if face.IsHorizontal() {
		m = electric.Mounting{Face: face}
	}
	normal := toVec(face)
	return surface{geom.CellCenter(pos).Add(normal.Mul(centerOffset)), normal, toVec(m.GetPinDirection(electric.Right)), toVec(m.GetPinDirection(electric.Top))}
}

// getPoint returns the point that is x blocks to the right of the center and y above it.
func (s surface) getPoint(x, y float64) geom.Vec {
	return s.center.Add(s.right.Mul(x)).Add(s.up.Mul(y))
}

// getPinPoint returns the point at which the pin in direction is drawn.
func (s surface) getPinPoint(direction voxel.Direction) geom.Vec {
	const pinDistance = 0.42
	if pinVector := toVec(direction); pinVector.Dot(s.normal) == 0 {
		return s.center.Add(pinVector.Mul(pinDistance))
	}
	return s.getPoint(-pinDistance*0.7, -pinDistance*0.7) // the In pin is in a corner, where it hides no label
}

func (d *Diagram) drawNet(p painter, netIndex int, isSelected bool) {
	const minOutlineScale = 10
	net := &d.Circuit.Nets[netIndex]
	for _, isOutline := range [...]bool{true, false} {
		for i := range net.Conductors {
			conductor := &net.Conductors[i]
			scale := p.getScale(conductor.Pos)
			switch {
			case scale == 0 || conductor.Pos.Y > d.MaxY && !isSelected:
			case isOutline && isSelected:
				drawConductor(p, conductor, max(wireWidth+2*outlineWidth, 5/scale), selectedColor)
			case isOutline && scale >= minOutlineScale:
				drawConductor(p, conductor, wireWidth+outlineWidth, outlineColor)
			case !isOutline:
				drawConductor(p, conductor, wireWidth, d.getWireColor(netIndex, conductor.Cell))
			}
		}
	}
	for i := 0; isSelected && i < len(net.Terminals); i++ {
		part := &d.Circuit.Parts[net.Terminals[i].PartIndex]
		for _, link := range part.Links {
			if link.NetIndex == netIndex {
				p.drawDot(newSurface(part.Pos, link.Port.Face).getPinPoint(link.Port.Direction), 1.5*pinWidth, selectedColor)
			}
		}
	}
}

// getWireColor returns the paint of wire or, in a running circuit, a red that is brighter for a higher level.
func (d *Diagram) getWireColor(netIndex int, wire voxel.Cell) voxel.RGB {
	if d.Simulator != nil {
		return getLevelColor(d.Simulator.GetNetLevel(netIndex))
	}
	if paintIndex, isPainted := voxel.CanonicalCatalogue().PaintIndex(wire); isPainted {
		return d.Palette[paintIndex]
	}
	return bareWireColor
}

func getLevelColor(level electric.Level) voxel.RGB {
	if level == 0 {
		return idleColor
	}
	return idleColor.Lerp(liveColor, 0.6+0.4*float32(level)/float32(electric.MaxLevel))
}

func drawConductor(p painter, conductor *circuit.Conductor, width float64, rgb voxel.RGB) {
	if electric.IsThroughBlock(conductor.Cell.ID()) {
		center := geom.CellCenter(conductor.Pos)
		p.drawLine(center, center.Sub(toVec(conductor.Face).Mul(0.5)), width, rgb)
		return
	}
	s := newSurface(conductor.Pos, conductor.Face)
	p.drawLine(s.center, s.center, width, rgb)
	for direction := range voxel.DirectionCount {
		if conductor.LinkMask>>direction&1 != 0 && direction != conductor.Face.Opposite() {
			p.drawLine(s.center, s.center.Add(toVec(direction).Mul(0.5)), width, rgb)
		}
	}
}

func drawFrame(p painter, s surface) {
	corners := [...]geom.Vec{s.getPoint(-0.5, -0.5), s.getPoint(0.5, -0.5), s.getPoint(0.5, 0.5), s.getPoint(-0.5, 0.5)}
	for i, corner := range corners {
		p.drawLine(corner, corners[(i+1)%len(corners)], outlineWidth, selectedColor)
	}
}
