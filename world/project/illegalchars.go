package project

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

var controlReferencePattern = regexp.MustCompile(`&#(x0*1?[0-9a-fA-F]|0*([12]?[0-9]|3[01]));`)

// maskIllegalChars replaces characters that XML forbids but that occur in players' files: control characters,
// references to them, and invalid UTF-8. Each replacement has the same length, so offsets in the result are valid
// for text.
func maskIllegalChars(text string) string {
	var maskedText []byte // allocated at the first replacement
	overwrite := func(offset int, replacement string) {
		if maskedText == nil {
			maskedText = []byte(text)
		}
		copy(maskedText[offset:], replacement)
	}
	for _, span := range controlReferencePattern.FindAllStringIndex(text, -1) {
		reference := text[span[0]:span[1]]
		if digits := strings.ToLower(strings.Trim(reference, "&#;")); digits != "10" && digits != "13" && digits != "xa" && digits != "xd" {
			overwrite(span[0], "&#"+strings.Repeat("0", len(reference)-len("&#9;"))+"9;")
		}
	}
	for i := 0; i < len(text); i++ {
		if text[i]-' ' < utf8.RuneSelf-' ' {
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size == 1 || r < ' ' && r != '\t' && r != '\r' && r != '\n' {
			overwrite(i, "?")
		}
		i += size - 1
	}
	if maskedText == nil {
		return text
	}
	return string(maskedText)
}
