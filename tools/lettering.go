package tools

import (
	"image"
	"strings"
	"unicode/utf8"

	"terrace/assets/glyph"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Limits of a [Lettering].
const (
	MaxLetteringSize   = 8
	MaxLetteringLength = 60 // in runes
)

// Lettering is a line of text made of blocks, one block thick.
type Lettering struct {
	Text string
	// Size is from 1 to MaxLetteringSize. A capital is about 7 blocks high for each unit.
	Size int
	// ViewDirection is the horizontal direction in which a reader looks.
	ViewDirection voxel.Direction
	// IsFlat lays the text on the ground, with its top away from the reader.
	IsFlat bool
}

// Rasterize returns the cells of l, with the middle of their bottom row at x 0, y 0, z 0.
func (l Lettering) Rasterize() (*cellset.Set, error) {
	const minCoverage = 110 // of 255; below a half, so that thin strokes stay connected
	text := strings.TrimSpace(l.Text)
	if text == "" {
		return nil, message.Errorf("type the text first")
	}
	if missingRunes := glyph.ListMissingRunes(text); len(missingRunes) > 0 {
		return nil, message.Errorf("the fonts of Terrace do not have %s", string(missingRunes))
	}
	if err := checkRange("the length of the text", utf8.RuneCountInString(text), 1, MaxLetteringLength); err != nil {
		return nil, err
	}
	const lineHeightPerUnit, minLineHeight = 11, 16 // in blocks
	coverage, hasCapitals := glyph.RasterizeCapitals(text)
	if l.Size > 1 || !hasCapitals {
		coverage = glyph.Rasterize(text, max(min(l.Size, MaxLetteringSize)*lineHeightPerUnit, minLineHeight))
	}
	var pixels []image.Point
	bottomY := 0
	for i, alpha := range coverage.Pix {
		if alpha >= minCoverage {
			bottomY = i / coverage.Stride
			pixels = append(pixels, image.Pt(i%coverage.Stride, bottomY))
		}
	}
	forward := l.ViewDirection.Offset()
	right, _ := voxel.DirectionOf(voxel.BlockPos{X: -forward.Z, Z: forward.X})
	up := voxel.Up
	if l.IsFlat {
		up = l.ViewDirection
	}
	cells := new(cellset.Set)
	for _, pixel := range pixels {
		cells.Add(voxel.BlockPos{}.Step(right, pixel.X-coverage.Rect.Dx()/2).Step(up, bottomY-pixel.Y))
	}
	return cells, nil
}
