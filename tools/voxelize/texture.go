package voxelize

import (
	"image"
	"image/draw"
	"math"
)

// maxTextureSide is the longest side, in texels, that a [Texture] keeps. It gives more texels than the largest shell
// has voxels.
const maxTextureSide = 2048

// Texture is the image of a [Material]. It is immutable, and needs at most 16 MiB.
type Texture struct{ pixels *image.RGBA }

// NewTexture returns a copy of img, which must not be empty. A box filter reduces it to at most maxTextureSide.
func NewTexture(img image.Image) *Texture {
	bounds := img.Bounds()
	width, height := min(bounds.Dx(), maxTextureSide), min(bounds.Dy(), maxTextureSide)
	pixels := image.NewRGBA(image.Rect(0, 0, width, height))
	if pixels.Rect.Size() == bounds.Size() {
		draw.Draw(pixels, pixels.Rect, img, bounds.Min, draw.Src)
		return &Texture{pixels}
	}
	xRanges := mapCoordinates(bounds.Dx(), width)
	strip := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), bounds.Dy()/height+1))
	for y, yRange := range mapCoordinates(bounds.Dy(), height) {
		rowCount := yRange.end - yRange.start
		draw.Draw(strip, image.Rect(0, 0, bounds.Dx(), rowCount), img, bounds.Min.Add(image.Pt(0, yRange.start)), draw.Src)
		for x, xRange := range xRanges {
			var sums [4]int
			for row := range rowCount {
				for i, value := range strip.Pix[strip.PixOffset(xRange.start, row):strip.PixOffset(xRange.end, row)] {
					sums[i%4] += int(value)
				}
			}
			for channel, sum := range sums {
				pixels.Pix[pixels.PixOffset(x, y)+channel] = uint8(divideRounded(sum, rowCount*(xRange.end-xRange.start)))
			}
		}
	}
	return &Texture{pixels}
}

// GetTexelCount returns the number of texels that t keeps, at four bytes each.
func (t *Texture) GetTexelCount() int { return t.pixels.Rect.Dx() * t.pixels.Rect.Dy() }

// convertTexCoord returns texCoord in texels from the top left of m.Texture.
func (m *Material) convertTexCoord(texCoord [2]float32) (x, y float64) {
	size := m.Texture.pixels.Rect.Size()
	u := float64(texCoord[0])*m.TexScale[0] + m.TexOffset[0]
	v := float64(texCoord[1])*m.TexScale[1] + m.TexOffset[1]
	return u * float64(size.X), (1 - v) * float64(size.Y)
}

// averageTexels returns the mean premultiplied color of m.Texture in a triangle, with its alpha out of 1 as the weight.
// It takes about one sample a texel, but no more than maxSampleCount, so that cost depends on the number of voxels.
func (m *Material) averageTexels(a, b, c *vertex) colorSum {
	// The steps are those of the R2 low-discrepancy sequence, which is even for any number of samples.
	const maxSampleCount, sStep, tStep = 64, 0.7548776662466927, 0.5698402909980532
	const x, y = firstAttribute, firstAttribute + 1
	abX, abY, acX, acY := b[x]-a[x], b[y]-a[y], c[x]-a[x], c[y]-a[y]
	// The second term serves a triangle that maps to a line, as on a texture that is a strip of colors.
	texelCount := math.Abs(abX*acY-abY*acX)/2 + max(math.Abs(abX), math.Abs(abY), math.Abs(acX), math.Abs(acY))
	sampleCount := maxSampleCount
	if texelCount < maxSampleCount {
		sampleCount = int(texelCount) + 1
	}
	pixels := m.Texture.pixels
	var sums [4]int
	for i := range sampleCount {
		s := 1.0/3 + float64(i)*sStep
		t := 1.0/3 + float64(i)*tStep
		s -= math.Floor(s)
		t -= math.Floor(t)
		if s+t > 1 {
			s, t = 1-s, 1-t
		}
		offset := pixels.PixOffset(m.wrapTexel(a[x]+s*abX+t*acX, pixels.Rect.Dx()), m.wrapTexel(a[y]+s*abY+t*acY, pixels.Rect.Dy()))
		for channel, value := range pixels.Pix[offset : offset+4] {
			sums[channel] += int(value)
		}
	}
	count := float64(sampleCount)
	return colorSum{float64(sums[0]) / count, float64(sums[1]) / count, float64(sums[2]) / count, float64(sums[3]) / count / math.MaxUint8}
}

// wrapTexel returns the index, below length, of the texel at coordinate.
func (m *Material) wrapTexel(coordinate float64, length int) int {
	index := int(math.Floor(coordinate))
	switch {
	case index >= 0 && index < length:
		return index
	case m.IsClamped || coordinate == float64(length): // a coordinate of exactly 1 means the last texel
		return min(max(index, 0), length-1)
	}
	return (index%length + length) % length
}
