package texture

import (
	"image"
	"sync"
)

// TilesPerRow is the number of tiles in each row and column of an atlas or a texture pack.
const TilesPerRow = 16

// AlphaThreshold is the minimum alpha, out of 255, of a texel that passes the alpha test.
const AlphaThreshold = 128

// Atlas is a square image that contains all tiles, or the text of one sign. It is immutable.
type Atlas struct {
	// Levels is the mipmap chain, from full size down to TilesPerRow texels per side.
	Levels []*image.NRGBA
}

// DefaultAtlas returns the atlas of Terrace's procedural tiles.
var DefaultAtlas = sync.OnceValue(func() *Atlas {
	return newAtlas(tileSize, func(spec tileSpec) pattern { return spec.draw })
})

// newAtlas renders the pattern that selectPattern returns for each tile, at size × size texels.
func newAtlas(size int, selectPattern func(tileSpec) pattern) *Atlas {
	baseLevel := image.NewNRGBA(image.Rect(0, 0, size*TilesPerRow, size*TilesPerRow))
	for i, spec := range tileSpecs {
		draw := selectPattern(spec)
		meanColor := computeMeanColor(draw, size)
		for texelIndex := range size * size {
			c := draw(texelIndex%size, texelIndex/size)
			if spec.isDense {
				c = meanColor.scale(0.8).mix(c, c.a).withAlpha(1)
			} else if c.a == 0 {
				c = meanColor.withAlpha(0) // transparent black would darken the edges in the smaller mipmap levels
			}
			baseLevel.SetNRGBA(i%TilesPerRow*size+texelIndex%size, i/TilesPerRow*size+texelIndex/size, c.toNRGBA())
		}
	}
	return newMipmappedAtlas(baseLevel)
}

func newMipmappedAtlas(baseLevel *image.NRGBA) *Atlas {
	a := &Atlas{Levels: []*image.NRGBA{baseLevel}}
	for level := baseLevel; level.Rect.Dx() > TilesPerRow; {
		level = downsampleImage(level)
		a.Levels = append(a.Levels, level)
	}
	return a
}

// computeMeanColor returns the alpha-weighted mean of the size × size texels of draw.
func computeMeanColor(draw pattern, size int) rgba {
	var meanColor rgba
	var totalWeight float64
	for texelIndex := range size * size {
		if c := draw(texelIndex%size, texelIndex/size); c.a > 0 {
			totalWeight += c.a
			meanColor = meanColor.mix(c, c.a/totalWeight)
		}
	}
	return meanColor
}

func downsampleImage(src *image.NRGBA) *image.NRGBA {
	dst := image.NewNRGBA(image.Rectangle{Max: src.Rect.Max.Div(2)})
	for y := range dst.Rect.Dy() {
		for i := range dst.Stride {
			offset := 2*y*src.Stride + i/4*8 + i%4
			upperRow, lowerRow := src.Pix[offset:], src.Pix[offset+src.Stride:]
			dst.Pix[y*dst.Stride+i] = uint8((int(upperRow[0]) + int(upperRow[4]) + int(lowerRow[0]) + int(lowerRow[4]) + 2) / 4)
		}
	}
	return dst
}

// Texel returns the RGBA value at (u, v) in a mipmap level. u and v range from 0 to 65,535 over the atlas.
func (a *Atlas) Texel(level int, u, v uint16) *[4]uint8 {
	img := a.Levels[level]
	size := img.Rect.Max.X
	return (*[4]uint8)(img.Pix[(int(v)*size>>16*size+int(u)*size>>16)*4:])
}
