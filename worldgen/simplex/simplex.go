// Package simplex implements the game's noise functions. They have no seed; callers offset the coordinates.
package simplex

import (
	"math"

	"terrace/worldgen/f32"
)

// permutation is Ken Perlin's reference table.
var permutation = [256]uint8{
	151, 160, 137, 91, 90, 15, 131, 13, 201, 95, 96, 53, 194, 233, 7, 225,
	140, 36, 103, 30, 69, 142, 8, 99, 37, 240, 21, 10, 23, 190, 6, 148,
	247, 120, 234, 75, 0, 26, 197, 62, 94, 252, 219, 203, 117, 35, 11, 32,
	57, 177, 33, 88, 237, 149, 56, 87, 174, 20, 125, 136, 171, 168, 68, 175,
	74, 165, 71, 134, 139, 48, 27, 166, 77, 146, 158, 231, 83, 111, 229, 122,
	60, 211, 133, 230, 220, 105, 92, 41, 55, 46, 245, 40, 244, 102, 143, 54,
	65, 25, 63, 161, 1, 216, 80, 73, 209, 76, 132, 187, 208, 89, 18, 169,
	200, 196, 135, 130, 116, 188, 159, 86, 164, 100, 109, 198, 173, 186, 3, 64,
	52, 217, 226, 250, 124, 123, 5, 202, 38, 147, 118, 126, 255, 82, 85, 212,
	207, 206, 59, 227, 47, 16, 58, 17, 182, 189, 28, 42, 223, 183, 170, 213,
	119, 248, 152, 2, 44, 154, 163, 70, 221, 153, 101, 155, 167, 43, 172, 9,
	129, 22, 39, 253, 19, 98, 108, 110, 79, 113, 224, 232, 178, 185, 112, 104,
	218, 246, 97, 228, 251, 34, 242, 193, 238, 210, 144, 12, 191, 179, 162, 241,
	81, 51, 145, 235, 249, 14, 239, 107, 49, 192, 214, 31, 181, 199, 106, 157,
	184, 84, 204, 176, 115, 121, 50, 45, 127, 4, 150, 254, 138, 236, 205, 93,
	222, 114, 67, 29, 24, 72, 243, 141, 128, 195, 78, 66, 215, 61, 156, 180,
}

type gradient struct{ x, y, z float32 }

// gradients[i] is the cube edge vector that permutation[i] selects.
var gradients = func() (table [256]gradient) {
	edges := [12]gradient{
		{1, 1, 0}, {-1, 1, 0}, {1, -1, 0}, {-1, -1, 0},
		{1, 0, 1}, {-1, 0, 1}, {1, 0, -1}, {-1, 0, -1},
		{0, 1, 1}, {0, -1, 1}, {0, 1, -1}, {0, -1, -1},
	}
	for i, value := range permutation {
		table[i] = edges[value%12]
	}
	return table
}()

// computeFalloff returns the weight of a lattice corner: max(attenuation, 0)⁴. It is branchless, because the sign is
// unpredictable.
func computeFalloff(attenuation float32) float32 {
	bits := int32(math.Float32bits(attenuation))
	attenuation = math.Float32frombits(uint32(bits &^ (bits >> 31)))
	attenuation *= attenuation
	return attenuation * attenuation
}

// Noise2D returns simplex noise at p, in about 0..1. frequency is in cycles per block.
func Noise2D(p f32.Point, frequency float32) float32 {
	const skew, unskew = 0.36602540378, 0.21132486540
	x, y := float32(p.X*frequency), float32(p.Z*frequency)
	skewOffset := float32((x + y) * skew)
	cellX, cellY := f32.Floor(x+skewOffset), f32.Floor(y+skewOffset)
	unskewOffset := float32(float32(cellX+cellY) * unskew)
	x -= float32(cellX) - unskewOffset
	y -= float32(cellY) - unskewOffset
	var middleOffsetX uint8 // 1 if the middle corner is offset along x, 0 if along y
	if x > y {
		middleOffsetX = 1
	}
	i, j := uint8(cellX), uint8(cellY)
	firstContribution := gradients[i+permutation[j]].computeContribution2D(x, y)
	middleContribution := gradients[i+middleOffsetX+permutation[j+1-middleOffsetX]].computeContribution2D(x-float32(middleOffsetX)+unskew, y-float32(1-middleOffsetX)+unskew)
	lastContribution := gradients[i+1+permutation[j+1]].computeContribution2D(x-1+2*unskew, y-1+2*unskew)
	return float32(35*(firstContribution+middleContribution+lastContribution)) + 0.5
}

func (g *gradient) computeContribution2D(x, y float32) float32 {
	return float32(computeFalloff(0.5-float32(x*x)-float32(y*y)) * (float32(g.x*x) + float32(g.y*y)))
}

// Noise3D is the 3D form of [Noise2D].
func Noise3D(v f32.Vector, frequency float32) float32 {
	const skew, unskew = 1.0 / 3, 1.0 / 6
	v = v.Scale(frequency)
	skewOffset := float32((v.X + v.Y + v.Z) * skew)
	cellX, cellY, cellZ := f32.Floor(v.X+skewOffset), f32.Floor(v.Y+skewOffset), f32.Floor(v.Z+skewOffset)
	unskewOffset := float32(float32(cellX+cellY+cellZ) * unskew)
	x, y, z := v.X-(float32(cellX)-unskewOffset), v.Y-(float32(cellY)-unskewOffset), v.Z-(float32(cellZ)-unskewOffset)
	// The simplex corners are reached by stepping along the axes in descending order of offset.
	rankX := boolToInt(y > x) + boolToInt(z > x)
	rankY := boolToInt(x >= y) + boolToInt(z > y)
	rankZ := 3 - rankX - rankY
	var sum float32
	for corner := range 4 {
		i, j, k := boolToInt(rankX < corner), boolToInt(rankY < corner), boolToInt(rankZ < corner)
		cornerOffset := float32(float32(corner) * unskew)
		dx, dy, dz := x-float32(i)+cornerOffset, y-float32(j)+cornerOffset, z-float32(k)+cornerOffset
		g := &gradients[uint8(cellX+i)+permutation[uint8(cellY+j)+permutation[uint8(cellZ+k)]]]
		attenuation := 0.6 - float32(dx*dx) - float32(dy*dy) - float32(dz*dz)
		sum += float32(computeFalloff(attenuation) * (float32(g.x*dx) + float32(g.y*dy) + float32(g.z*dz)))
	}
	return float32(16*sum) + 0.5
}

func boolToInt(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Noise1D returns value noise at position, in 0..1.
func Noise1D(position, frequency float32) float32 {
	latticeValue := func(i int32) float32 {
		j := uint32(i ^ i<<13)
		return float32(float32((j*(15731*j*j+789221)+1376312589)%(1<<31)) / (1 << 31))
	}
	x := float32(position * frequency)
	latticeIndex := int32(f32.Floor(x))
	return f32.Lerp(latticeValue(latticeIndex), latticeValue(latticeIndex+1), f32.Smoothstep(f32.Saturate(x-float32(latticeIndex))))
}

// Octaves is fractal noise: a weighted mean of noise at increasing frequencies.
type Octaves struct {
	Frequency float32 // frequency of the first octave, in cycles per block
	Count     int
	// Lacunarity multiplies the frequency, and Persistence the weight, from one octave to the next.
	Lacunarity, Persistence float32
}

// NewOctaves returns fractal noise with count octaves.
func NewOctaves(frequency float32, count int, lacunarity, persistence float32) Octaves {
	return Octaves{frequency, count, lacunarity, persistence}
}

// Noise2D returns the weighted mean of [Noise2D]. It inlines computeWeightedMean, because it dominates generation time.
func (o Octaves) Noise2D(p f32.Point) float32 {
	var sum, totalWeight float32
	frequency, weight := o.Frequency, float32(1)
	for range o.Count {
		sum += float32(weight * Noise2D(p, frequency))
		totalWeight += weight
		frequency *= o.Lacunarity
		weight = float32(weight * o.Persistence)
	}
	return sum / totalWeight
}

func (o Octaves) computeWeightedMean(noise func(frequency float32) float32) float32 {
	var sum, totalWeight float32
	frequency, weight := o.Frequency, float32(1)
	for range o.Count {
		sum += float32(weight * noise(frequency))
		totalWeight += weight
		frequency *= o.Lacunarity
		weight = float32(weight * o.Persistence)
	}
	return sum / totalWeight
}

// Noise1D returns the weighted mean of [Noise1D].
func (o Octaves) Noise1D(position float32) float32 {
	return o.computeWeightedMean(func(f float32) float32 { return Noise1D(position, f) })
}

// Noise3D returns the weighted mean of [Noise3D].
func (o Octaves) Noise3D(v f32.Vector) float32 {
	return o.computeWeightedMean(func(f float32) float32 { return Noise3D(v, f) })
}
