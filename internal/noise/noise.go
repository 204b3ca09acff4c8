// Package noise provides deterministic two-dimensional noise functions.
package noise

import (
	"math"
)

// White returns white noise in [0, 1): a hash of x, z and seed.
func White(x, z, seed int) float64 {
	h := uint32(x)*0x9E3779B1 ^ uint32(z)*0x85EBCA77 ^ uint32(seed)*0xC2B2AE3D
	h = (h ^ h>>15) * 0x2C1B3C6D
	h = (h ^ h>>12) * 0x297A2D39
	return float64(h^h>>15) / (1 << 32)
}

// FractalValue returns three octaves of value noise in [0, 1). size is the lattice spacing of the first octave.
func FractalValue(sampleX, sampleZ int, size float64, seed int) float64 {
	var sum float64
	for octave, amplitude := range []float64{0.57, 0.29, 0.14} {
		// Rotate the lattice so that it is not aligned with the axes.
		x, z := (float64(sampleX)*0.8+float64(sampleZ)*0.6)/size, (float64(sampleZ)*0.8-float64(sampleX)*0.6)/size
		ix, iz, octaveSeed := int(math.Floor(x)), int(math.Floor(z)), seed+octave
		interpolateRow := func(iz int) float64 {
			return White(ix, iz, octaveSeed) + (White(ix+1, iz, octaveSeed)-White(ix, iz, octaveSeed))*smoothstepFraction(x)
		}
		sum += amplitude * (interpolateRow(iz) + (interpolateRow(iz+1)-interpolateRow(iz))*smoothstepFraction(z))
		size /= 2.1
	}
	return sum
}

func smoothstepFraction(t float64) float64 {
	t -= math.Floor(t)
	return t * t * (3 - 2*t)
}

// Gradient returns Perlin gradient noise in about [-1, 1], with a wavelength of about 2.
func Gradient(x, z float64, seed int) float64 {
	ix, iz := int(math.Floor(x)), int(math.Floor(z))
	dotGradient := func(cornerX, cornerZ int) float64 {
		gradient := gradients[int(White(cornerX, cornerZ, seed)*float64(len(gradients)))]
		return gradient[0]*(x-float64(cornerX)) + gradient[1]*(z-float64(cornerZ))
	}
	lowRow, highRow, weightX := dotGradient(ix, iz), dotGradient(ix, iz+1), smoothstepFraction(x)
	lowRow += (dotGradient(ix+1, iz) - lowRow) * weightX
	highRow += (dotGradient(ix+1, iz+1) - highRow) * weightX
	return 1.7 * (lowRow + (highRow-lowRow)*smoothstepFraction(z))
}

var gradients = func() (vectors [16][2]float64) {
	for i := range vectors {
		vectors[i][0], vectors[i][1] = math.Sincos((float64(i) + 0.5) * 2 * math.Pi / float64(len(vectors)))
	}
	return vectors
}()

// FractalGradient sums octaveCount octaves of [Gradient]. The first has the lattice spacing size and the amplitude
// 0.7; each further octave halves both.
func FractalGradient(x, z, size float64, octaveCount, seed int) (sum float64) {
	x, z = x/size, z/size
	for octave, amplitude := 0, 0.7; octave < octaveCount; octave, amplitude = octave+1, amplitude/2 {
		x, z = 0.8*x+0.6*z+17.3, 0.8*z-0.6*x+5.7
		sum += amplitude * Gradient(x, z, seed+31*octave)
		x, z = 2*x, 2*z
	}
	return sum
}
