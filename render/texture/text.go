package texture

import (
	"image"
	"strings"

	"terrace/assets/glyph"
	"terrace/voxel"
)

// TextLine is one line of text and its color.
type TextLine struct {
	Text  string
	Color voxel.RGB
}

// TextAspectRatio is the height of the area that [NewTextAtlas] draws in, as a fraction of its width.
const TextAspectRatio = 0.625

// NewTextAtlas returns a transparent texture of size × size texels with lines centered in its top part, as large
// as they fit. Blank lines take no space, as in the game. size must be a power of two.
func NewTextAtlas(lines []TextLine, size int) *Atlas {
	var visibleLines []TextLine
	for _, line := range lines {
		if strings.TrimSpace(line.Text) != "" {
			visibleLines = append(visibleLines, line)
		}
	}
	img, height := image.NewNRGBA(image.Rect(0, 0, size, size)), int(float64(size)*TextAspectRatio)
	masks, lineHeight := rasterizeToFit(visibleLines, size, height)
	top := (height - lineHeight*len(masks)) / 2
	for y := 0; y < size && len(masks) > 0; y++ {
		// Transparent texels have the color of the nearest line, or they would darken the smaller mipmap levels.
		lineIndex := min(max(y-top, 0)/lineHeight, len(masks)-1)
		mask, color := masks[lineIndex], visibleLines[lineIndex].Color
		maskY, left := y-top-lineIndex*lineHeight, (size-mask.Rect.Dx())/2
		for x := range size {
			*(*[4]uint8)(img.Pix[img.PixOffset(x, y):]) = [4]uint8{color.R, color.G, color.B, mask.AlphaAt(x-left, maskY).A}
		}
	}
	return newMipmappedAtlas(img)
}

// rasterizeToFit returns the coverage of each line, at the largest lineHeight for which all of them fit in width ×
// height texels. If they do not fit at minLineHeight, they are wider than width.
func rasterizeToFit(lines []TextLine, width, height int) (masks []*image.Alpha, lineHeight int) {
	const minLineHeight = 2
	for lineHeight = height / max(len(lines), 2); ; {
		masks = masks[:0]
		maxWidth := 0
		for _, line := range lines {
			mask := glyph.Rasterize(line.Text, lineHeight)
			masks = append(masks, mask)
			maxWidth = max(maxWidth, mask.Rect.Dx())
		}
		if maxWidth <= width || lineHeight <= minLineHeight {
			return masks, lineHeight
		}
		lineHeight = max(lineHeight*width/maxWidth, minLineHeight)
	}
}
