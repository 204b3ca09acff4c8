package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/worldgen/f32"
)

// noiseFuncs evaluates each noise function at a position t on an oblique line.
var noiseFuncs = map[string]func(t, frequency float32) float32{
	"1D": Noise1D,
	"2D": func(t, frequency float32) float32 { return Noise2D(f32.Point{X: t, Z: 0.37 * t}, frequency) },
	"3D": func(t, frequency float32) float32 {
		return Noise3D(f32.Vector{X: t, Y: -0.61 * t, Z: 0.37 * t}, frequency)
	},
}

// computeReference2D is simplex noise in float64. It sums all lattice points near x, y, so it
// does not depend on the corner selection of Noise2D.
func computeReference2D(x, y float64) float64 {
	skew, unskew := (math.Sqrt(3)-1)/2*(x+y), (3-math.Sqrt(3))/6
	cellX, cellY := int(math.Floor(x+skew)), int(math.Floor(y+skew))
	var sum float64
	for i := cellX - 1; i <= cellX+2; i++ {
		for j := cellY - 1; j <= cellY+2; j++ {
			dx, dy := x-float64(i)+float64(i+j)*unskew, y-float64(j)+float64(i+j)*unskew
			g := gradients[(i+int(permutation[j&255]))&255]
			sum += math.Pow(max(0.5-dx*dx-dy*dy, 0), 4) * (float64(g.x)*dx + float64(g.y)*dy)
		}
	}
	return 35*sum + 0.5
}

func TestNoise2DMatchesBruteForceReference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		p := f32.Point{X: 600*random.Float32() - 300, Z: 600*random.Float32() - 300}
		if actual, expected := Noise2D(p, 1), computeReference2D(float64(p.X), float64(p.Z)); math.Abs(float64(actual)-expected) > 1e-3 {
			t.Fatalf("Noise2D(%v) = %v, expected %v", p, actual, expected)
		}
	}
}

func TestNoiseIsContinuousAndSpansUnitRange(t *testing.T) {
	const step, maxChange = 0.005, 0.03
	for name, noise := range noiseFuncs {
		previousValue := noise(-100, 1)
		minValue, maxValue := previousValue, previousValue
		for i := range 40000 {
			position := -100 + step*float32(i)
			value := noise(position, 1)
			if f32.Abs(value-previousValue) > maxChange {
				t.Fatalf("%s changes from %v to %v at %v", name, previousValue, value, position)
			}
			previousValue, minValue, maxValue = value, min(minValue, value), max(maxValue, value)
		}
		if minValue < -0.01 || minValue > 0.15 || maxValue < 0.85 || maxValue > 1.01 {
			t.Errorf("%s spans %v..%v, expected about 0..1", name, minValue, maxValue)
		}
	}
}

func TestOctavesReturnWeightedMean(t *testing.T) {
	const position float32 = 123.4
	octaves := NewOctaves(0.01, 3, 3, 0.5)
	for name, actual := range map[string]float32{
		"1D": octaves.Noise1D(position),
		"2D": octaves.Noise2D(f32.Point{X: position, Z: 0.37 * position}),
		"3D": octaves.Noise3D(f32.Vector{X: position, Y: -0.61 * position, Z: 0.37 * position}),
	} {
		noise := noiseFuncs[name]
		expected := (4*noise(position, 0.01) + 2*noise(position, 0.03) + noise(position, 0.09)) / 7
		if f32.Abs(actual-expected) > 1e-4 {
			t.Errorf("%s = %v, expected %v", name, actual, expected)
		}
	}
}

func TestPermutationContainsEachByteOnce(t *testing.T) {
	for i, value := range slices.Sorted(slices.Values(permutation[:])) {
		if int(value) != i {
			t.Fatalf("sorted permutation[%d] = %d", i, value)
		}
	}
}
