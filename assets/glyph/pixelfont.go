package glyph

import (
	_ "embed"
	"image"
	"image/color"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// pixelFontText has a line for each glyph: its runes, and then its seven rows from the top.
//
//go:embed pixelfont.txt
var pixelFontText string

var loadPixelFont = sync.OnceValue(func() map[rune][]string {
	rowsByRune := map[rune][]string{' ': {".."}}
	for line := range strings.Lines(pixelFontText) {
		fields := strings.Fields(line)
		for _, r := range fields[0] {
			rowsByRune[r] = fields[1:]
		}
	}
	return rowsByRune
})

// accentRows has the combining marks above a letter: grave, acute, circumflex, tilde, breve and diaeresis.
var accentRows = map[rune][]string{
	'\u0300': {"#..", ".#."}, '\u0301': {"..#", ".#."}, '\u0302': {".#.", "#.#"}, '\u0303': {"...", "###"}, '\u0306': {"#.#", ".#."}, '\u0308': {"...", "#.#"},
}

// RasterizeCapitals returns text in capitals that are 7 pixels high, a size at which outlines are illegible. ok is false
// unless all of text is Latin or Cyrillic letters, digits and common punctuation.
func RasterizeCapitals(text string) (coverage *image.Alpha, ok bool) {
	const letterTop, letterHeight, maxAdvance, cedilla = 3, 7, 8, '\u0327'
	runes := []rune(norm.NFD.String(strings.ToUpper(text)))
	coverage = image.NewAlpha(image.Rect(0, 0, maxAdvance*len(runes), letterTop+letterHeight+1))
	drawRows := func(rows []string, left, top int) {
		for y, row := range rows {
			for x, pixel := range row {
				if pixel == '#' {
					coverage.Set(left+x, top+y, color.Opaque)
				}
			}
		}
	}
	left, lastCenter := 0, 0
	for _, r := range runes {
		switch rows := loadPixelFont()[r]; {
		case rows != nil:
			drawRows(rows, left, letterTop)
			lastCenter = left + len(rows[0])/2
			left += len(rows[0]) + 1
		case accentRows[r] != nil:
			drawRows(accentRows[r], lastCenter-1, 0)
		case r == cedilla:
			drawRows([]string{"#"}, lastCenter, letterTop+letterHeight)
		default:
			return nil, false
		}
	}
	coverage.Rect.Max.X = max(left-1, 0)
	return coverage, true
}
