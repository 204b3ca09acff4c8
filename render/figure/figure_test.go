package figure

import (
	"math"
	"testing"

	"terrace/render/geom"
	"terrace/voxel"
	"terrace/voxel/creatures"
)

func TestFigureHasTheSizeOfItsCollisionBoxAndFollowsHeading(t *testing.T) {
	const tolerance = 0.01
	position := geom.Vec{10.5, 64, -3.5}
	for _, kind := range creatures.List(voxel.Version24) {
		for heading, lengthAxis := range map[float64]int{0: geom.Z, -math.Pi / 2: geom.X} {
			instance := NewInstance(kind.Template, position, heading)
			bounds := instance.Bounds()
			expectedMin, size := position[lengthAxis]-kind.Width/2, bounds.Size()
			if max(math.Abs(size[lengthAxis]-kind.Width), math.Abs(size[geom.Y]-kind.Height), math.Abs(bounds.Min[lengthAxis]-expectedMin), math.Abs(bounds.Min[geom.Y]-64)) > tolerance {
				t.Errorf("%s at heading %.2f has bounds %v, expected %v by %v around %v", kind.Template, heading, bounds, kind.Width, kind.Height, position)
			}
		}
	}
}

func TestHeadPointsEastAtQuarterTurn(t *testing.T) {
	instance := NewInstance("Giraffe", geom.Vec{}, math.Pi/2)
	for _, quad := range instance.Mesh.Quads {
		if point := quad[0].Point().Add(instance.Origin); point[geom.Y] > 2.5 && point[geom.X] <= 0 {
			t.Fatalf("a vertex of the head is at %v, expected x > 0", point)
		}
	}
}
