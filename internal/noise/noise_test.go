package noise

import (
	"math"
	"testing"
)

func TestWhiteIsUniformAndDependsOnEachArgument(t *testing.T) {
	const sideLength = 200
	var histogram [10]int
	for i := range sideLength * sideLength {
		x, z := i%sideLength-sideLength/2, i/sideLength-sideLength/2
		value := White(x, z, 1)
		histogram[int(value*10)]++
		if value == White(x+1, z, 1) || value == White(x, z+1, 1) || value == White(x, z, 2) {
			t.Fatalf("the value at %d,%d repeats for a neighbor or another seed", x, z)
		}
	}
	for bucket, count := range histogram {
		if count < 3700 || count > 4300 {
			t.Errorf("bucket %d has %d values, expected about 4000", bucket, count)
		}
	}
}

func TestFractalNoiseIsContinuousAndCoversItsRange(t *testing.T) {
	for name, c := range map[string]struct {
		sample                 func(x int) float64
		lowerBound, upperBound float64
	}{
		"FractalValue":    {func(x int) float64 { return FractalValue(x, 7, 50, 3) }, 0, 1},
		"FractalGradient": {func(x int) float64 { return FractalGradient(float64(x), 7, 100, 3, 3) }, -1.3, 1.3},
	} {
		minValue, maxValue, span := c.upperBound, c.lowerBound, c.upperBound-c.lowerBound
		for x := -3000; x < 3000; x++ {
			value := c.sample(x)
			minValue, maxValue = min(minValue, value), max(maxValue, value)
			if step := math.Abs(c.sample(x+1) - value); step > span/15 {
				t.Fatalf("%s changes by %.3f at x=%d", name, step, x)
			}
		}
		if minValue < c.lowerBound || maxValue > c.upperBound || maxValue-minValue < span/2 {
			t.Errorf("%s spans %.2f to %.2f, expected most of %v to %v", name, minValue, maxValue, c.lowerBound, c.upperBound)
		}
	}
}
