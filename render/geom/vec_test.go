package geom

import (
	"testing"

	"terrace/voxel"
)

const tolerance = 1e-9

func checkVec(t *testing.T, name string, actual, expected Vec) {
	t.Helper()
	if !(actual.Sub(expected).Length() < tolerance) { // also fails for NaN
		t.Errorf("%s is %v, expected %v", name, actual, expected)
	}
}

func TestCellRoundsTowardNegativeInfinity(t *testing.T) {
	if actual, expected := (Vec{-0.1, 2.9, -3}).Cell(), (voxel.BlockPos{X: -1, Y: 2, Z: -3}); actual != expected {
		t.Errorf("the cell is %v, expected %v", actual, expected)
	}
	checkVec(t, "the cell center", CellCenter(voxel.BlockPos{X: -1, Y: 2}), Vec{-0.5, 2.5, 0.5})
}

func TestCrossIsRightHanded(t *testing.T) {
	checkVec(t, "x × y", Vec{1, 0, 0}.Cross(Vec{0, 1, 0}), Vec{0, 0, 1})
	checkVec(t, "a × b", Vec{1, 2, 3}.Cross(Vec{4, 5, 6}), Vec{-3, 6, -3})
}

func TestNormalizeKeepsDirectionAndZero(t *testing.T) {
	checkVec(t, "a normalized vector", Vec{3, 0, -4}.Normalize(), Vec{0.6, 0, -0.8})
	checkVec(t, "the normalized zero vector", Vec{}.Normalize(), Vec{})
}

func TestSnapToHorizontalAxisSelectsLargestComponent(t *testing.T) {
	for direction, expected := range map[Vec]voxel.BlockPos{
		{0.7, -5, 0.6}:  {X: 1},
		{-0.7, 0, -0.6}: {X: -1},
		{0.6, 0, 0.7}:   {Z: 1},
		{0.6, 0, -0.7}:  {Z: -1},
		{0, -1, 0}:      {Z: -1},
	} {
		if actual := SnapToHorizontalAxis(direction); actual != expected {
			t.Errorf("%v snaps to %v, expected %v", direction, actual, expected)
		}
	}
}

func TestBoxExtendContainsBoxAndPoint(t *testing.T) {
	box := Box{Vec{0, 0, 0}, Vec{1, 1, 1}}.Extend(Vec{-2, 0.5, 4})
	checkVec(t, "the size", box.Size(), Vec{3, 1, 4})
	checkVec(t, "the center", box.Center(), Vec{-0.5, 0.5, 2})
	checkVec(t, "corner 0b101", box.Corner(0b101), Vec{1, 0, 4})
}
