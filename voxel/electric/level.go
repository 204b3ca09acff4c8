// Package electric has the game's rules for single electric blocks: their ports, settings, memories and sounds. All
// cells are in the canonical encoding.
package electric

import (
	"strings"
)

// Level is the value of a signal, from 0 to [MaxLevel]. The game shows it in tenths of a volt.
type Level uint8

const (
	// MinHighLevel is the lowest level that counts as on.
	MinHighLevel Level = 8
	// MaxLevel is the highest level.
	MaxLevel Level = 15
)

// StepsPerSecond is the rate at which the game simulates circuits.
const StepsPerSecond = 100

// IsHigh reports whether l counts as on.
func (l Level) IsHigh() bool { return l >= MinHighLevel }

const hexDigits = "0123456789ABCDEF"

// String returns l as one hexadecimal digit.
func (l Level) String() string { return hexDigits[l&MaxLevel:][:1] }

// ParseLevel returns the value of a hexadecimal digit of either case, and whether digit is one.
func ParseLevel(digit rune) (Level, bool) {
	if digit >= 'a' && digit <= 'f' {
		digit += 'A' - 'a'
	}
	index := strings.IndexRune(hexDigits, digit)
	return Level(max(index, 0)), index >= 0
}
