package project

import "strings"

// A plain tag has names of ASCII letters and digits only, and double-quoted values that need no unescaping or
// normalization. It can be parsed in place, without allocation.

func skipSpace(text string, offset int) int {
	for offset < len(text) && (text[offset] == ' ' || text[offset] == '\r' || text[offset] == '\n' || text[offset] == '\t') {
		offset++
	}
	return offset
}

func skipName(text string, start int) int {
	offset := start
	for offset < len(text) && (text[offset]|0x20-'a' < 26 || text[offset]-'0' < 10 && offset > start) {
		offset++
	}
	return offset
}

// measurePlainStartTag returns the length of the plain start tag at the beginning of text, or 0 if there is none.
func measurePlainStartTag(text string) int {
	offset := skipName(text, 1)
	if text[0] != '<' || offset == 1 {
		return 0
	}
	for {
		start := skipSpace(text, offset)
		switch rest := text[start:]; {
		case strings.HasPrefix(rest, ">"):
			return start + 1
		case strings.HasPrefix(rest, "/>"):
			return start + 2
		}
		offset = skipName(text, start)
		if offset == start || !strings.HasPrefix(text[offset:], `="`) {
			return 0
		}
		for offset += 2; offset < len(text) && !endsPlainValue[text[offset]]; {
			offset++
		}
		if offset == len(text) || text[offset] != '"' {
			return 0
		}
		offset++
	}
}

// endsPlainValue marks the closing quote and the bytes that an XML decoder would change or reject. 0xEF is the
// first byte of U+FFFE and U+FFFF.
var endsPlainValue = [256]bool{'"': true, '<': true, '&': true, '\r': true, 0xEF: true}

// cutAttribute parses the first attribute in rest, the remainder of a plain start tag. name is empty if there is
// none.
func cutAttribute(rest string) (name, value, remainder string) {
	start := skipSpace(rest, 0)
	end := skipName(rest, start)
	if end == start {
		return "", "", ""
	}
	name, rest = rest[start:end], rest[end+len(`="`):]
	end = strings.IndexByte(rest, '"')
	return name, rest[:end], rest[end+1:]
}
