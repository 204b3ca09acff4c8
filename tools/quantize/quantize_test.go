package quantize

import (
	"testing"

	"terrace/voxel"
)

var white = voxel.RGB{R: 255, G: 255, B: 255}

func TestPointRoundTripsAndNearestFollowsPerception(t *testing.T) {
	for _, color := range []voxel.RGB{{}, white, {R: 200, G: 30, B: 90}} {
		if actual := NewPoint(color).RGB(); actual != color {
			t.Errorf("%v becomes %v", color, actual)
		}
	}
	// By the distance of the channels, this blue is nearer to black.
	if index := (Palette{NewPoint(voxel.RGB{}), NewPoint(voxel.RGB{B: 255})}).FindNearest(NewPoint(voxel.RGB{B: 120})); index != 1 {
		t.Errorf("nearest index = %d, expected blue", index)
	}
}

func TestDitherMixesAGrayAndSkipsTransparentPixels(t *testing.T) {
	const side = 32
	var counts [2]int
	Palette{NewPoint(voxel.RGB{}), NewPoint(white)}.Dither(side, side, func(x, _ int) (Point, bool) { return Point{0.5}, x < side/2 }, func(_, _, index int) { counts[index]++ })
	if counts[0]+counts[1] != side*side/2 || min(counts[0], counts[1]) < side*side/5 {
		t.Errorf("counts = %v, expected about %d of each", counts, side*side/4)
	}
}

func TestFitColorsChangesOnlyFreeEntriesThatAreNeeded(t *testing.T) {
	orange, teal, red := voxel.RGB{R: 250, G: 130}, voxel.RGB{G: 120, B: 130}, voxel.RGB{R: 255}
	histogram := new(Histogram)
	for _, color := range []voxel.RGB{orange, orange, teal, red} {
		histogram.Add(color)
	}
	actual := histogram.FitColors([]voxel.RGB{red, {B: 160, G: 80}, {}, {R: 255, G: 200}, white}, []bool{true, false, false, false, true})
	if expected := [...]voxel.RGB{red, teal, {}, orange, white}; [5]voxel.RGB(actual) != expected {
		t.Errorf("colors = %v, expected %v", actual, expected)
	}
}
