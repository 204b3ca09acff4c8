package parse

import (
	"encoding/hex"
	"strings"

	"terrace/voxel"
)

// ParseHexColor parses RRGGBB, with an optional leading #.
func ParseHexColor(text string) (color voxel.RGB, isValid bool) {
	channels, err := hex.DecodeString(strings.TrimPrefix(strings.TrimSpace(text), "#"))
	if err != nil || len(channels) != 3 {
		return color, false
	}
	return voxel.RGB{R: channels[0], G: channels[1], B: channels[2]}, true
}

// FormatHexColor returns color as RRGGBB, in lower case.
func FormatHexColor(color voxel.RGB) string {
	return hex.EncodeToString([]byte{color.R, color.G, color.B})
}
