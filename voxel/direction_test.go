package voxel

import "testing"

func TestDirectionValuesMatchGameFaces(t *testing.T) {
	for value, testCase := range []struct {
		direction    Direction
		offset       BlockPos
		isHorizontal bool
	}{
		{South, BlockPos{Z: 1}, true},
		{East, BlockPos{X: 1}, true},
		{North, BlockPos{Z: -1}, true},
		{West, BlockPos{X: -1}, true},
		{Up, BlockPos{Y: 1}, false},
		{Down, BlockPos{Y: -1}, false},
		{6, BlockPos{}, false},
		{7, BlockPos{}, false},
	} {
		if int(testCase.direction) != value || testCase.direction.Offset() != testCase.offset || testCase.direction.IsHorizontal() != testCase.isHorizontal {
			t.Errorf("face %d: value %d, offset %v, horizontal %t; expected %+v",
				value, testCase.direction, testCase.direction.Offset(), testCase.direction.IsHorizontal(), testCase)
		}
	}
}

func TestDirectionOppositeNegatesOffset(t *testing.T) {
	for d := range DirectionCount {
		offset := d.Offset()
		if actual, expected := d.Opposite().Offset(), (BlockPos{-offset.X, -offset.Y, -offset.Z}); actual != expected {
			t.Errorf("opposite of %d has offset %v, expected %v", d, actual, expected)
		}
	}
}

func TestDirectionRotateIsCounterclockwise(t *testing.T) {
	for _, testCase := range []struct {
		start        Direction
		quarterTurns int
		expected     Direction
	}{
		{North, 1, West}, {West, 1, South}, {North, -1, East}, {South, -1, West},
		{East, 2, West}, {East, 0, East}, {East, 5, North}, {East, -7, North},
		{Up, 1, Up}, {Down, -1, Down},
	} {
		if actual := testCase.start.Rotate(testCase.quarterTurns); actual != testCase.expected {
			t.Errorf("Direction(%d).Rotate(%d) = %d, expected %d", testCase.start, testCase.quarterTurns, actual, testCase.expected)
		}
	}
}

func TestDirectionOfAcceptsOnlyUnitVectors(t *testing.T) {
	for expected := range DirectionCount {
		if actual, ok := DirectionOf(expected.Offset()); !ok || actual != expected {
			t.Errorf("DirectionOf(%v) = %d, %t; expected %d", expected.Offset(), actual, ok, expected)
		}
	}
	for _, offset := range []BlockPos{{}, {X: 2}, {X: 1, Z: 1}} {
		if actual, ok := DirectionOf(offset); ok {
			t.Errorf("DirectionOf(%v) = %d, expected no direction", offset, actual)
		}
	}
}

func TestBlockPosStepScalesOffset(t *testing.T) {
	start := BlockPos{10, 20, 30}
	if actual, expected := start.Step(North, 3), (BlockPos{10, 20, 27}); actual != expected {
		t.Errorf("Step(North, 3) = %v, expected %v", actual, expected)
	}
	if actual, expected := start.Step(Down, -2), (BlockPos{10, 22, 30}); actual != expected {
		t.Errorf("Step(Down, -2) = %v, expected %v", actual, expected)
	}
}
