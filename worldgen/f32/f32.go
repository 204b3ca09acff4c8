// Package f32 reproduces the game's arithmetic: float32, rounded after every operation. With other rounding, a
// value near a threshold can cross it, which desynchronizes all later random draws.
//
// On some architectures Go compiles x*y + z to a fused multiply-add. An explicit float32(x*y) conversion prevents
// that, so such conversions are required here and in the packages that import this one. A test in worldgen detects
// missing ones.
package f32

import "math"

// Clamp limits v to minValue..maxValue. It returns minValue if v is NaN.
func Clamp(v, minValue, maxValue float32) float32 {
	if v > maxValue {
		return maxValue
	}
	if v > minValue {
		return v
	}
	return minValue
}

// Saturate clamps v to 0..1.
func Saturate(v float32) float32 { return Clamp(v, 0, 1) }

// Lerp interpolates linearly: it returns from at fraction 0 and to at fraction 1. fraction is not clamped.
func Lerp(from, to, fraction float32) float32 { return from + float32((to-from)*fraction) }

// InverseLerp returns the fraction of v between startValue and endValue, clamped to 0..1.
func InverseLerp(v, startValue, endValue float32) float32 {
	return Saturate((v - startValue) / (endValue - startValue))
}

// Smoothstep returns 3t² - 2t³, where t is fraction in 0..1.
func Smoothstep(fraction float32) float32 {
	return float32(fraction * fraction * (3 - float32(2*fraction)))
}

// ToSigned maps 0..1 linearly to -1..1.
func ToSigned(v float32) float32 { return float32(2*v) - 1 }

// Abs returns the absolute value of v.
func Abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// Sqrt returns the square root of v.
func Sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// Sin returns the sine of v, which is in radians.
func Sin(v float32) float32 { return float32(math.Sin(float64(v))) }

// Cos returns the cosine of v, which is in radians.
func Cos(v float32) float32 { return float32(math.Cos(float64(v))) }

// SignedPow returns |v| raised to exponent, with the sign of v.
func SignedPow(v, exponent float32) float32 {
	if v == 0 {
		return 0
	}
	magnitude := math.Exp(float64(exponent) * math.Log(float64(Abs(v)))) // twice as fast as math.Pow
	return float32(math.Copysign(magnitude, float64(v)))
}

// Floor returns the greatest integer that is at most v.
func Floor(v float32) int { return int(math.Floor(float64(v))) }

// Round returns the integer nearest to v, rounding ties to even.
func Round(v float32) int { return int(math.RoundToEven(float64(v))) }
