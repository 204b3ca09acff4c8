// Package rng implements the game's pseudorandom number generators. A draw advances the state even if its range
// has a single value, so the number and order of draws must match the game.
package rng

import (
	"math"
	"math/bits"

	"terrace/worldgen/f32"
)

// Source is a pseudorandom number generator. It is not safe for concurrent use.
type Source struct {
	isLegacy    bool
	s0, s1      uint32 // xoroshiro64** state
	legacyState uint64 // linear congruential state
}

// New returns a xoroshiro64** generator, which the game uses from 2.2.
func New(seed int32) *Source {
	return &Source{s0: Hash(uint32(seed)), s1: Hash(uint32(seed + 1))}
}

const legacyMultiplier = 0x5DEECE66D

// NewLegacy returns the 48-bit linear congruential generator of java.util.Random, which worlds created before 2.2
// use.
func NewLegacy(seed int32) *Source {
	return &Source{isLegacy: true, legacyState: uint64(int64(seed)) ^ legacyMultiplier}
}

// Hash is the game's 32-bit integer hash.
func Hash(v uint32) uint32 {
	v = (v ^ v>>16) * 0x7FEB352D
	v = (v ^ v>>15) * 0x846CA68B
	return v ^ v>>16
}

// Int31 returns a nonnegative 31-bit integer.
func (s *Source) Int31() int32 {
	if s.isLegacy {
		s.legacyState = (s.legacyState*legacyMultiplier + 11) % (1 << 48)
		return int32(s.legacyState >> 17)
	}
	result := 5 * bits.RotateLeft32(0x9E3779BB*s.s0, 5)
	xorState := s.s0 ^ s.s1
	s.s0 = bits.RotateLeft32(s.s0, 26) ^ xorState ^ xorState<<9
	s.s1 = bits.RotateLeft32(xorState, 13)
	return int32(result & math.MaxInt32)
}

// Float32 returns a number in [0, 1).
func (s *Source) Float32() float32 { return float32(s.Int31()) / (1<<31 + 256) }

// FloatRange returns a number from minValue to maxValue.
func (s *Source) FloatRange(minValue, maxValue float32) float32 {
	return f32.Lerp(minValue, maxValue, s.Float32())
}

// IntRange returns an integer from minValue to maxValue, inclusive.
func (s *Source) IntRange(minValue, maxValue int) int {
	return minValue + int(int64(s.Int31())*int64(maxValue-minValue+1)>>31)
}

// Bool returns true with the given probability.
func (s *Source) Bool(probability float32) bool { return s.Float32() < probability }
