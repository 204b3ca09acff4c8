package blockmodel

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

// mounting places a shape that is modeled on a floor, with the Top pin to the north.
type mounting struct{ electric.Mounting }

func newMounting(face voxel.Direction) mounting { return mounting{electric.Mounting{Face: face}} }

// aimAtPort returns the mounting whose Top pin is at port.
func aimAtPort(port electric.Port) mounting {
	return mounting{electric.AimMounting(port.Face, port.Direction)}
}

// buildFaces returns the faces of boxes, moved from the floor to m.
func (m mounting) buildFaces(boxes ...box) []Face {
	axisDirections := [3]voxel.Direction{m.GetPinDirection(electric.Right), m.Face, m.GetPinDirection(electric.Bottom)}
	faces := buildBoxFaces(boxes)
	for i := range faces {
		f := &faces[i]
		for c, corner := range f.Corners {
			for axis, direction := range axisDirections {
				f.Corners[c][Axis(direction)] = UnitsPerBlock/2 + Sign(direction)*(corner[axis]-UnitsPerBlock/2)
			}
		}
		direction := axisDirections[Axis(f.Direction)]
		if Sign(f.Direction) < 0 {
			direction = direction.Opposite()
		}
		f.Direction = direction
	}
	return faces
}
