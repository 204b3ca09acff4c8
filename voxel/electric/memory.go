package electric

import "strings"

// TruthTableSize is the number of digits of a [Memory] that a truth table uses.
const TruthTableSize = 16

// Memory is the contents of a memory bank, by address, or of a truth table, by row.
type Memory [256]Level

// ParseMemory decodes the text of a project entry as the game does: a missing or invalid digit is 0. heldOutput is the
// output of a memory bank when it was saved.
func ParseMemory(text string) (memory Memory, heldOutput Level) {
	digits, outputText, _ := strings.Cut(strings.TrimLeft(text, ";"), ";")
	for address, digit := range []rune(digits) {
		if address < len(memory) {
			memory[address], _ = ParseLevel(digit)
		}
	}
	if outputText != "" {
		heldOutput, _ = ParseLevel(rune(outputText[0]))
	}
	return memory, heldOutput
}

// FormatMemory is the inverse of [ParseMemory]. heldOutput must be 0 for a truth table. The result is never empty, and
// never starts with the separator, after which the game would take heldOutput for the contents.
func FormatMemory(memory Memory, heldOutput Level) string {
	var text strings.Builder
	for _, level := range memory {
		text.WriteString(level.String())
	}
	digits := text.String()[:1] + strings.TrimRight(text.String()[1:], "0")
	if heldOutput == 0 {
		return digits
	}
	return digits + ";" + heldOutput.String()
}

// Transpose returns the contents of a memory bank that behaves like m when its two address pins are exchanged.
func (m Memory) Transpose() (transposed Memory) {
	for address, level := range m {
		transposed[address>>4|address&15<<4] = level
	}
	return transposed
}
