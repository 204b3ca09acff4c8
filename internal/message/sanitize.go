package message

import (
	"strings"
	"unicode"
)

// Sanitize makes text from a file safe to print on one line. It replaces control, bidirectional
// and line-separator characters with spaces, and trims the result.
func Sanitize(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text))
}
