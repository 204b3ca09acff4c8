// Package keyboard abstracts the differences between keyboard layouts and between operating systems. It makes no
// system calls: goos is always a parameter, with the values of [runtime.GOOS].
package keyboard

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Position is a physical key, named by the lower-case character that it has on a US keyboard.
type Position rune

// positionCharacters lists the keys that are identified by physical position: the letters and the brackets.
const positionCharacters = "qwertyuiop[]" + "asdfghjkl" + "zxcvbnm"

// The scan codes that GLFW reports for the keys in positions. An X11 scan code is the Windows scan code plus
// x11Offset.
var (
	windowsScanCodes = [len(positionCharacters)]int{
		16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27,
		30, 31, 32, 33, 34, 35, 36, 37, 38,
		44, 45, 46, 47, 48, 49, 50,
	}
	macScanCodes = [len(positionCharacters)]int{
		12, 13, 14, 15, 17, 16, 32, 34, 31, 35, 33, 30,
		0, 1, 2, 3, 5, 4, 38, 40, 37,
		6, 7, 8, 9, 11, 45, 46,
	}
)

const x11Offset = 8

func listScanCodes(goos string) []int {
	switch goos {
	case "windows":
		return windowsScanCodes[:]
	case "darwin":
		return macScanCodes[:]
	}
	codes := windowsScanCodes
	for index := range codes {
		codes[index] += x11Offset
	}
	return codes[:]
}

// GetPosition returns the key that has scanCode on goos, or 0 if it is neither a letter nor a bracket.
func GetPosition(goos string, scanCode int) Position {
	if index := slices.Index(listScanCodes(goos), scanCode); index >= 0 {
		return Position(positionCharacters[index])
	}
	return 0
}

// Layout is a snapshot of the characters that the letter and bracket keys type.
//
// In a Latin layout, unmodified shortcuts are matched by character, so that F is the key labeled F. In other
// layouts they are matched by position, because such keyboards also have the US labels.
type Layout struct {
	characters [len(positionCharacters)]rune
}

// NewLayout calls getKeyName for the unshifted character of each key. An empty name defaults to the US character.
func NewLayout(goos string, getKeyName func(scanCode int) string) Layout {
	var layout Layout
	for index, scanCode := range listScanCodes(goos) {
		layout.characters[index] = rune(positionCharacters[index])
		if character, size := utf8.DecodeRuneInString(getKeyName(scanCode)); size > 0 {
			layout.characters[index] = unicode.ToLower(character)
		}
	}
	return layout
}

func (l Layout) isLatin() bool {
	latinCount := 0
	for _, character := range l.characters {
		if unicode.Is(unicode.Latin, character) {
			latinCount++
		}
	}
	return latinCount > len(l.characters)/2
}

// ToShortcut returns the lower-case shortcut for typedRune.
func (l Layout) ToShortcut(typedRune rune) rune {
	typedRune = unicode.ToLower(typedRune)
	if index := slices.Index(l.characters[:], typedRune); index >= 0 && !l.isLatin() {
		return rune(positionCharacters[index])
	}
	return typedRune
}

// FindPosition returns the key that runs a lower-case shortcut, or 0 if that is neither a letter nor a bracket key.
func (l Layout) FindPosition(shortcut rune) Position {
	for _, position := range []byte(positionCharacters) {
		if l.getShortcut(Position(position)) == shortcut {
			return Position(position)
		}
	}
	return 0
}

func (l Layout) getShortcut(position Position) rune {
	if index := strings.IndexRune(positionCharacters, rune(position)); index >= 0 && l.isLatin() {
		return l.characters[index]
	}
	return rune(position)
}

// FormatKeys returns the labels of keys for a hint, such as "Z, Q, S, D" for w, a, s and d on AZERTY.
func (l Layout) FormatKeys(keys ...Position) string {
	labels := make([]string, len(keys))
	for index, key := range keys {
		labels[index] = string(unicode.ToUpper(l.getShortcut(key)))
	}
	return strings.Join(labels, ", ")
}
