package tools

import (
	"image"
	"math"

	"terrace/voxel"
)

// sampleGray returns the brightness of img, from 0 to 1, at the normalized coordinates (u, v). It returns 0
// outside [0, 1).
func sampleGray(img *image.Gray, u, v float64) float64 {
	if min(u, v) < 0 || max(u, v) >= 1 {
		return 0
	}
	size := img.Rect.Size()
	return float64(img.GrayAt(img.Rect.Min.X+int(u*float64(size.X)), img.Rect.Min.Y+int(v*float64(size.Y))).Y) / math.MaxUint8
}

// imageWeight returns the weight at the offset (x, z) from the brush's center. The image keeps its aspect ratio.
func (b Brush) imageWeight(x, z float64) weight {
	size := b.Image.Rect.Size()
	pixelsPerBlock := float64(max(size.X, size.Y)) / (2 * b.OutlineRadius())
	return toWeight(b.Strength * sampleGray(b.Image, 0.5+x*pixelsPerBlock/float64(size.X), 0.5+z*pixelsPerBlock/float64(size.Y)))
}

// multiplyByImage multiplies the weights in chunks by the brightness of img, which is stretched over area.
func multiplyByImage(img *image.Gray, area voxel.Area, chunks []chunkWeights) {
	for i := range chunks {
		for pos, w := range chunks[i].columns() {
			gray := sampleGray(img, (float64(pos.X-area.Min.X)+0.5)/float64(area.Width), (float64(pos.Z-area.Min.Z)+0.5)/float64(area.Depth))
			chunks[i].weights[pos.Index()] = toWeight(gray * float64(w) / float64(fullWeight))
		}
	}
}
