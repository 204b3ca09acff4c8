package worldgen

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
)

// drawOffset returns a random offset of at most maxOffset along each axis.
func drawOffset(random *rng.Source, maxOffset float32) f32.Point {
	return f32.Point{X: random.FloatRange(-maxOffset, maxOffset), Z: random.FloatRange(-maxOffset, maxOffset)}
}

// subtractiveSource is Knuth's subtractive generator with the seeding of .NET's System.Random. Worlds created
// before 2.1 use it.
type subtractiveSource struct {
	state [subtractiveStateSize]int32
	index int
}

const subtractiveStateSize = 55

func newSubtractiveSource(seed int32) *subtractiveSource {
	s := new(subtractiveSource)
	previousValue, currentValue := 161803398-max(seed, -max(seed, -math.MaxInt32)), int32(1)
	s.state[0] = previousValue
	for i := 1; i < subtractiveStateSize; i++ {
		s.state[21*i%subtractiveStateSize] = currentValue
		previousValue, currentValue = currentValue, subtractModulo(previousValue, currentValue)
	}
	for range 4 * subtractiveStateSize {
		s.advanceState(31)
	}
	return s
}

func (s *subtractiveSource) advanceState(lag int) int32 {
	s.index = (s.index + 1) % subtractiveStateSize
	s.state[s.index] = subtractModulo(s.state[s.index], s.state[(s.index+lag)%subtractiveStateSize])
	return s.state[s.index]
}

func (s *subtractiveSource) nextValue() int32 { return s.advanceState(21) }

// subtractModulo returns a - b modulo 2^31 - 1. With large seeds the subtraction overflows, as it does in the
// game.
func subtractModulo(a, b int32) int32 {
	difference := a - b
	if difference < 0 {
		difference += math.MaxInt32
	}
	return difference
}

// hashPosition hashes seed, x and z. It is used only for approximate features.
func hashPosition(seed, x, z int32) uint32 {
	return rng.Hash(rng.Hash(rng.Hash(uint32(seed)+0x9E3779B9)+uint32(x)) + uint32(z))
}

// newChunkRandom returns the random source for the approximate features of the chunk at pos.
func newChunkRandom(seed int32, pos voxel.ChunkPos) *rng.Source {
	return rng.New(int32(hashPosition(seed, pos.X, pos.Z)))
}
