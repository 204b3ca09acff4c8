package level

import (
	"regexp"
	"strings"
	"unicode"
)

// maxLineLength is the game's limit for a sign line, in characters.
const maxLineLength = 384

// SanitizeText returns text as a single line of at most maxLineLength runes. It replaces control characters and
// line separators with spaces, and removes the section sign that starts a Minecraft formatting code.
func SanitizeText(text string) string {
	runeCount := 0
	return strings.Map(func(r rune) rune {
		runeCount++
		switch {
		case runeCount > maxLineLength, r == '§', r == 0xFFFE, r == 0xFFFF:
			return -1
		case unicode.IsControl(r), unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			return ' '
		}
		return r
	}, text)
}

var formattingCodePattern = regexp.MustCompile("§.")

// StripFormatting removes each formatting code, a section sign and the next character, and then applies
// [SanitizeText].
func StripFormatting(text string) string {
	return SanitizeText(formattingCodePattern.ReplaceAllString(text, ""))
}
