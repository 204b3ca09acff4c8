package search

import (
	"slices"
	"strings"
	"unicode"

	"terrace/voxel"
	"terrace/world"
)

// Sign holds the position of a sign, and its text on one line without control characters.
type Sign struct {
	Pos  voxel.BlockPos
	Text string
}

// FindSigns returns the signs whose text contains text, ignoring case, sorted by position.
func FindSigns(w *world.World, text string) []Sign {
	var signs []Sign
	for pos, detail := range w.Details() {
		line := strings.Join(strings.FieldsFunc(strings.Join(detail.Lines, " "), func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }), " ")
		if detail.Lines != nil && strings.Contains(strings.ToLower(line), strings.ToLower(text)) {
			signs = append(signs, Sign{pos, line})
		}
	}
	slices.SortFunc(signs, func(a, b Sign) int { return a.Pos.Compare(b.Pos) })
	return signs
}
