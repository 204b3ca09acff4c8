package workspace

import (
	"testing"

	"terrace/dev/worldtest"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/electric"
)

func newWire(faces ...voxel.Direction) voxel.Cell {
	var data uint32
	for _, face := range faces {
		data |= 1 << face
	}
	return voxel.NewCell(voxel.Wire, data)
}

// newWireFixture returns a flat world, and the position of the air above its ground at 8,8.
func newWireFixture(t *testing.T) (*fixture, voxel.BlockPos) {
	f, column := newFixture(t, tools.FlatTerrain), voxel.ColumnPos{X: 8, Z: 8}
	return f, column.At(worldtest.GetGroundY(t, f.World, column) + 1)
}

func (f *fixture) placeOnFace(id voxel.ID, pos voxel.BlockPos, face voxel.Direction) {
	f.placeBlock(id, pos.Step(face, -1), voxel.BlockPos{}.Step(face, 1))
}

func (f *fixture) expectCellAt(pos voxel.BlockPos, expected voxel.Cell) {
	f.t.Helper()
	if actual := f.getCell(pos); actual != expected {
		f.t.Errorf("cell at %v = %d:%d, expected %d:%d", pos, actual.ID(), actual.Data(), expected.ID(), expected.Data())
	}
}

func TestBlockToolAddsAndRemovesSingleWireFaces(t *testing.T) {
	f, pos := newWireFixture(t)
	pos.Y += 3
	var faces []voxel.Direction
	for face := range voxel.DirectionCount {
		f.placeOnFace(voxel.Planks, pos.Step(face, -1), voxel.Up)
		f.placeOnFace(voxel.Wire, pos, face)
		faces = append(faces, face)
		f.expectCellAt(pos, newWire(faces...))
	}
	for ; len(faces) > 1; faces = faces[1:] {
		f.breakBlock(pos.Step(faces[0], -1))
		f.expectCellAt(pos, newWire(faces[1:]...))
	}
	f.breakBlock(pos.Step(faces[0], -1))
	f.expectCellAt(pos, 0)
}

func TestBlockToolOnMapAddsFloorWireAndPointsChipNorth(t *testing.T) {
	f, pos := newWireFixture(t)
	f.placeOnFace(voxel.Planks, pos.Step(voxel.North, 1), voxel.Up)
	f.placeOnFace(voxel.Wire, pos, voxel.South)
	f.completeGesture(f.Build.StartBlocks(Pointer{Column: pos.Column()}, false))
	f.expectCellAt(pos, newWire(voxel.South, voxel.Up))
	f.Build.Block = voxel.NewMix(voxel.NewCell(voxel.AndGate, 7))
	f.completeGesture(f.Build.StartBlocks(Pointer{Column: pos.Column().Add(1, 0)}, false))
	f.expectCellAt(pos.Add(1, 0, 0), electric.MountChip(voxel.AndGate.Cell(), electric.AimMounting(voxel.Up, voxel.North)))
}

func TestBlockToolDragsConnectedWireBetweenParts(t *testing.T) {
	f, pos := newWireFixture(t)
	endPos := pos.Add(4, 0, 3)
	f.placeOnFace(voxel.Battery, pos, voxel.Up)
	f.placeOnFace(voxel.Lightbulb, endPos, voxel.Up)
	f.placeBlock(voxel.Wire, pos, southFace, f.newFacePointer(endPos, topFace))
	f.expectCounts("the drag", map[voxel.ID]int{voxel.Wire: 4 + 3 - 1, voxel.Battery: 1, voxel.Lightbulb: 1})
}

func TestBlockToolAimsChipOnEveryFace(t *testing.T) {
	f, pos := newWireFixture(t)
	pos.Y += 3
	f.placeOnFace(voxel.Planks, pos, voxel.Up)
	for face := range voxel.DirectionCount {
		pointer := f.newFacePointer(pos, voxel.BlockPos{}.Step(face, 1))
		pointer.Ray.Direction = geom.Vec{1, 0, 0}
		f.Build.Block = voxel.NewMix(voxel.NotGate.Cell())
		f.completeGesture(f.Build.StartBlocks(pointer, false))
		expectedTop := voxel.East
		if face.IsHorizontal() {
			expectedTop = voxel.Up
		}
		if mounting, _ := electric.DecodeMounting(f.getCell(pos.Step(face, 1))); mounting.Face != face || mounting.GetPinDirection(electric.Top) != expectedTop {
			t.Errorf("mounting on face %v = %+v, expected its Top pin in direction %v", face, mounting, expectedTop)
		}
	}
}

func TestMirrorAddsOnlySupportedWireFacesOnItsPlane(t *testing.T) {
	f, pos := newWireFixture(t)
	f.placeOnFace(voxel.Planks, pos.Step(voxel.West, 1), voxel.Up)
	f.Build.Mirror.Symmetry = tools.Symmetry{MirrorsX: true, Center: pos.Column()}
	f.placeOnFace(voxel.Wire, pos, voxel.East)
	f.expectCellAt(pos, newWire(voxel.East))
	f.placeOnFace(voxel.Planks, pos.Step(voxel.East, 1), voxel.Up)
	f.placeOnFace(voxel.Wire, pos, voxel.East)
	f.expectCellAt(pos, newWire(voxel.East, voxel.West))
}
