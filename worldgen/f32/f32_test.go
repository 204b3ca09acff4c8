package f32

import (
	"math"
	"testing"

	"terrace/voxel"
)

func TestScalarFunctionsReturnExactValues(t *testing.T) {
	nan := float32(math.NaN())
	for name, testCase := range map[string]struct{ actual, expected float32 }{
		"Clamp below":            {Clamp(-5, -2, 3), -2},
		"Clamp inside":           {Clamp(1.5, -2, 3), 1.5},
		"Clamp above":            {Clamp(7, -2, 3), 3},
		"Clamp NaN":              {Clamp(nan, -2, 3), -2},
		"Saturate infinity":      {Saturate(float32(math.Inf(1))), 1},
		"Lerp":                   {Lerp(2, 10, 0.25), 4},
		"Lerp extrapolates":      {Lerp(2, 10, 1.5), 14},
		"InverseLerp":            {InverseLerp(4, 2, 10), 0.25},
		"InverseLerp clamps":     {InverseLerp(14, 2, 10), 1},
		"InverseLerp descending": {InverseLerp(4, 10, 2), 0.75},
		"Smoothstep":             {Smoothstep(0.25), 0.15625},
		"ToSigned":               {ToSigned(0.25), -0.5},
		"Abs":                    {Abs(-3.5), 3.5},
		"SignedPow negative":     {SignedPow(-16, 0.5), -4},
		"SignedPow zero":         {SignedPow(0, 0.3), 0},
	} {
		if testCase.actual != testCase.expected {
			t.Errorf("%s = %v, expected %v", name, testCase.actual, testCase.expected)
		}
	}
}

// The product (1 + 2⁻¹²)² is 1 + 2⁻¹¹ + 2⁻²⁴, and float32 rounding drops the last term. A fused
// multiply-add would keep it.
func TestLerpRoundsProductBeforeAdding(t *testing.T) {
	const factor = 1 + 1.0/(1<<12)
	if actual := Lerp(-1, factor-1, factor); actual != 1.0/(1<<11) {
		t.Errorf("Lerp = %b, expected 2^-11", actual)
	}
}

func TestVectorFloorAndRoundHandleNegativesAndTies(t *testing.T) {
	v := Vector{-0.5, 2.5, 3.5}
	if actual, expected := v.Floor(), (voxel.BlockPos{X: -1, Y: 2, Z: 3}); actual != expected {
		t.Errorf("Floor() = %v, expected %v", actual, expected)
	}
	if actual, expected := v.Round(), (voxel.BlockPos{X: 0, Y: 2, Z: 4}); actual != expected {
		t.Errorf("Round() = %v, expected %v", actual, expected)
	}
}

func TestVectorNormalizePreservesDirection(t *testing.T) {
	v := Vector{2, -3, 6}
	if v.Length() != 7 {
		t.Errorf("Length() = %v, expected 7", v.Length())
	}
	if residual := v.Normalize().Scale(-7).Add(v); residual.Length() > 1e-5 {
		t.Errorf("Normalize() = %v, expected %v / 7", v.Normalize(), v)
	}
	if actual := (Vector{}).Normalize(); actual != (Vector{X: 1}) {
		t.Errorf("the zero vector normalizes to %v, expected +X", actual)
	}
}
