package wheel

import (
	"math"
	"slices"
	"testing"
)

func TestAccumulatorStepsByScrollAmount(t *testing.T) {
	for _, testCase := range []struct {
		name, goos string
		deltas     []float32
		expected   int
	}{
		{"two notches", "windows", []float32{25, 25}, 2},
		{"a notch back after a partial one", "linux", []float32{20, -25}, -1},
		{"an accelerated event", "linux", []float32{31250}, 3},
		{"a trackpad swipe", "darwin", slices.Repeat([]float32{1.5}, 60), 2},
		{"a trackpad touch", "darwin", slices.Repeat([]float32{-0.5}, 30), 0},
	} {
		var accumulator Accumulator
		stepCount := 0
		for _, delta := range testCase.deltas {
			stepCount += accumulator.AddEvent(testCase.goos, 0, delta)
		}
		if stepCount != testCase.expected {
			t.Errorf("%s on %s: %d steps, expected %d", testCase.name, testCase.goos, stepCount, testCase.expected)
		}
	}
}

func TestSmallEventsZoomAsMuchAsOneNotch(t *testing.T) {
	if actual := math.Pow(GetZoomFactor(1, 0, 1.3), notchAmount); math.Abs(actual-1.3) > 1e-9 {
		t.Errorf("%d events of one unit zoom by %v, expected 1.3", notchAmount, actual)
	}
}
