package rng

import (
	"math"
	"testing"

	"terrace/worldgen/f32"
)

var constructorsByName = map[string]func(int32) *Source{"xoroshiro": New, "legacy": NewLegacy}

// The expected values are the first results of nextInt() of java.util.Random, which has one more bit.
func TestNewLegacyMatchesJavaRandom(t *testing.T) {
	for seed, javaValues := range map[int32][]int32{
		0:  {-1155484576, -723955400, 1033096058},
		42: {-1170105035, 234785527, -1360544799},
	} {
		source := NewLegacy(seed)
		for i, javaValue := range javaValues {
			if actual, expected := source.Int31(), int32(uint32(javaValue)>>1); actual != expected {
				t.Errorf("seed %d, draw %d = %d, expected %d", seed, i, actual, expected)
			}
		}
	}
}

func TestScalarDrawsConsumeExactlyOneValue(t *testing.T) {
	for name, draw := range map[string]func(*Source){
		"integer with one value": func(s *Source) { s.IntRange(3, 3) },
		"float with one value":   func(s *Source) { s.FloatRange(2, 2) },
		"probability 0":          func(s *Source) { s.Bool(0) },
		"probability 1":          func(s *Source) { s.Bool(1) },
	} {
		actual, expected := New(7), New(7)
		draw(actual)
		expected.Int31()
		if *actual != *expected {
			t.Errorf("%s: state %+v, expected %+v", name, actual, expected)
		}
	}
}

func TestScalarDrawsAreUniform(t *testing.T) {
	const drawCount, tolerance = 50000, 0.01
	for name, newSource := range constructorsByName {
		source, counts := newSource(1), map[int]float64{}
		var trueCount, sum float64
		for range drawCount {
			counts[source.IntRange(-2, 2)]++
			if source.Bool(0.3) {
				trueCount++
			}
			value := source.FloatRange(4, 5)
			if value < 4 || value > 5 {
				t.Fatalf("%s: FloatRange(4, 5) = %v", name, value)
			}
			sum += float64(value)
		}
		for value, count := range counts {
			if value < -2 || value > 2 || math.Abs(count/drawCount-0.2) > tolerance {
				t.Errorf("%s: value %d has frequency %.3f, expected 0.2 in -2..2", name, value, count/drawCount)
			}
		}
		if math.Abs(trueCount/drawCount-0.3) > tolerance || math.Abs(sum/drawCount-4.5) > tolerance {
			t.Errorf("%s: frequency of true %.3f, mean %.3f; expected 0.3 and 4.5", name, trueCount/drawCount, sum/drawCount)
		}
	}
}

func TestVectorDrawsHaveRequestedLength(t *testing.T) {
	for name, newSource := range constructorsByName {
		for _, distribution := range []Distribution{Uniform, DiagonalBiased} {
			source := newSource(2)
			for range 1000 {
				if v := source.UnitVector(distribution); f32.Abs(v.Length()-1) > 1e-5 {
					t.Fatalf("%s: UnitVector = %v, expected length 1", name, v)
				}
				if v := source.HorizontalVector(distribution, func() float32 { return 7 }); v.Y != 0 || f32.Abs(v.Length()-7) > 1e-4 {
					t.Fatalf("%s: HorizontalVector = %v, expected y = 0 and length 7", name, v)
				}
			}
		}
	}
}

// The sectors within 22.5° of a diagonal cover half of a disk, and 1 - tan(22.5°) of a square.
func TestOnlyLegacySourceHasDiagonalBias(t *testing.T) {
	const drawCount = 20000
	threshold := float32(math.Sin(math.Pi / 8))
	for name, testCase := range map[string]struct {
		source       *Source
		distribution Distribution
		expected     float64
	}{
		"legacy uniform":   {NewLegacy(3), Uniform, 0.5},
		"legacy biased":    {NewLegacy(3), DiagonalBiased, 1 - math.Tan(math.Pi/8)},
		"xoroshiro biased": {New(3), DiagonalBiased, 0.5},
	} {
		var diagonalCount float64
		for range drawCount {
			if v := testCase.source.HorizontalVector(testCase.distribution, func() float32 { return 1 }); min(f32.Abs(v.X), f32.Abs(v.Z)) > threshold {
				diagonalCount++
			}
		}
		if actual := diagonalCount / drawCount; math.Abs(actual-testCase.expected) > 0.015 {
			t.Errorf("%s: diagonal fraction %.3f, expected %.3f", name, actual, testCase.expected)
		}
	}
}
