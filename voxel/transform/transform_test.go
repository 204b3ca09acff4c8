package transform

import (
	"testing"

	"terrace/voxel"
)

func TestMapBlockPosMapsMinimumCorner(t *testing.T) {
	from, to := voxel.BlockPos{X: -3, Y: 5, Z: 7}, voxel.BlockPos{X: 100, Y: 60, Z: -20}
	for orientation, expected := range map[Orientation]voxel.BlockPos{
		{}:                       to,
		{Turns: 1}:               to.Add(2, 0, 0),
		{Turns: 2}:               to.Add(4, 0, 2),
		{Turns: 3}:               to.Add(0, 0, 4),
		{Mirror: true}:           to.Add(4, 0, 0),
		{Mirror: true, Turns: 1}: to.Add(2, 0, 4),
	} {
		transform := Transform{Orientation: orientation, From: from, To: to, Width: 5, Depth: 3}
		if actual := transform.MapBlockPos(from); actual != expected {
			t.Errorf("%+v gives %v, expected %v", orientation, actual, expected)
		}
		if actual := transform.Invert().MapBlockPos(expected); actual != from {
			t.Errorf("the inverse of %+v gives %v, expected %v", orientation, actual, from)
		}
		if actual := transform.MapPoint(Point{-2.75, 5.5, 7.25}).BlockPos(); actual != expected {
			t.Errorf("%+v moves a point of that cell to %v, expected %v", orientation, actual, expected)
		}
	}
}

func TestRotateAndReflectComposeWithOrientation(t *testing.T) {
	for i := range 8 {
		orientation := Orientation{Mirror: i >= 4, Turns: i % 4}
		x, z := orientation.ApplyToVector(1, 2)
		if rotatedX, rotatedZ := orientation.Rotate().ApplyToVector(1, 2); rotatedX != -z || rotatedZ != x {
			t.Errorf("%+v followed by a rotation gives %v,%v, expected %v,%v", orientation, rotatedX, rotatedZ, -z, x)
		}
		if mirroredX, mirroredZ := orientation.Reflect().ApplyToVector(1, 2); mirroredX != -x || mirroredZ != z {
			t.Errorf("%+v followed by a reflection gives %v,%v, expected %v,%v", orientation, mirroredX, mirroredZ, -x, z)
		}
	}
}
