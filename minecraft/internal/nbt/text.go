package nbt

import (
	"unicode/utf16"
	"unicode/utf8"
)

// appendModifiedUTF8 appends text in Java's modified UTF-8: NUL takes two bytes, and a rune above U+FFFF is a
// surrogate pair of three bytes each. It truncates at a rune boundary to at most maxBytes.
func appendModifiedUTF8(out []byte, text string, maxBytes int) []byte {
	maxLength := len(out) + maxBytes
	for _, r := range text {
		previousLength := len(out)
		highSurrogate, lowSurrogate := utf16.EncodeRune(r)
		switch {
		case r == 0:
			out = append(out, 0xC0, 0x80)
		case r > 0xFFFF:
			out = appendSurrogate(appendSurrogate(out, highSurrogate), lowSurrogate)
		default:
			out = utf8.AppendRune(out, r)
		}
		if len(out) > maxLength {
			return out[:previousLength]
		}
	}
	return out
}

func appendSurrogate(out []byte, r rune) []byte {
	return append(out, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
}

// decodeModifiedUTF8 is the inverse of appendModifiedUTF8. It also accepts standard UTF-8, which Bedrock Edition
// and some tools write.
func decodeModifiedUTF8(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var codeUnits []uint16
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		switch {
		case size == 1 && len(data) >= 2 && data[0] == 0xC0 && data[1] == 0x80:
			codeUnits, size = append(codeUnits, 0), 2
		case size == 1 && len(data) >= 3 && data[0] == 0xED:
			codeUnits, size = append(codeUnits, 0xD000|uint16(data[1]&0x3F)<<6|uint16(data[2]&0x3F)), 3
		default:
			codeUnits = utf16.AppendRune(codeUnits, r)
		}
		data = data[size:]
	}
	return string(utf16.Decode(codeUnits))
}
