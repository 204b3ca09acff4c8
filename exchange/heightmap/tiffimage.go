package heightmap

import (
	"image"
	"image/color"
	"image/draw"
	"io"
	"math"
	"slices"

	"terrace/exchange/internal/inputfile"
)

// readPalette returns the color of each sample value. It requires [raster.isImageSample].
func (r *raster) readPalette() ([]color.Color, error) {
	maxValue := int(r.getMaxUnsigned())
	palette, colorMap := make([]color.Color, maxValue+1), r.readUints(tagColorMap)
	if r.photometric == photometricPalette && len(colorMap) < 3*len(palette) {
		return nil, inputfile.NewCorruptError(io.ErrUnexpectedEOF)
	}
	for value := range palette {
		gray := uint16(uint32(value) * maxGray / uint32(maxValue))
		switch r.photometric {
		case photometricPalette:
			palette[value] = color.RGBA64{R: uint16(colorMap[value]), G: uint16(colorMap[len(palette)+value]), B: uint16(colorMap[2*len(palette)+value]), A: maxGray}
		case photometricWhiteIsZero:
			palette[value] = color.Gray16{Y: maxGray - gray}
		default:
			palette[value] = color.Gray16{Y: gray}
		}
	}
	return palette, nil
}

// renderBand returns the unscaled samples in grid as an image, with missing ones transparent.
func (r *raster) renderBand(grid *Grid) (image.Image, error) {
	palette, err := r.readPalette()
	if err != nil {
		return nil, err
	}
	var img draw.Image
	bounds := image.Rect(0, 0, grid.Width, grid.Depth)
	switch isOpaqueGray := r.photometric != photometricPalette && !slices.ContainsFunc(grid.values, isMissing); {
	case isOpaqueGray && r.bitsPerSample <= 8:
		img = image.NewGray(bounds)
	case isOpaqueGray:
		img = image.NewGray16(bounds)
	case r.bitsPerSample <= 8:
		img = image.NewRGBA(bounds)
	default:
		img = image.NewRGBA64(bounds)
	}
	for i, value := range grid.values {
		if !isMissing(value) {
			img.Set(i%grid.Width, i/grid.Width, palette[int(value)])
		}
	}
	return img, nil
}

// decodeRGB reads a color image. As in gdalwarp, the no-data value applies if all three bands have it.
func (d *tiffDecoder) decodeRGB() error {
	const channelCount, alphaChannel = 4, 3
	channelSize, maxValue := (d.bitsPerSample+7)/8, float64(d.getMaxUnsigned())
	pixels := make([]byte, d.width*d.height*channelCount*channelSize)
	getChannel := func(index, channel int) []byte {
		return pixels[(channelCount*index+channel)*channelSize:][:channelSize]
	}
	setChannel := func(index, channel int, value float64) {
		level := uint16(math.Round(value * maxGray / maxValue))
		copy(getChannel(index, channel), []byte{byte(level >> 8), byte(level)})
	}
	err := d.forEachImageSample(0, 3, func(index, band int, value float64) {
		setChannel(index, band, value)
		if !d.converter.isNoData(value) {
			setChannel(index, alphaChannel, maxValue)
		}
	})
	if err != nil {
		return err
	}
	alphaBand, isPremultiplied := d.findAlphaBand()
	if alphaBand > 0 {
		err = d.forEachImageSample(alphaBand, 1, func(index, _ int, alpha float64) {
			if getChannel(index, alphaChannel)[0] != 0 {
				setChannel(index, alphaChannel, alpha)
			}
		})
	}
	if err != nil {
		return err
	}
	d.file.img = wrapPixels(image.RGBA{Pix: pixels, Stride: d.width * channelCount * channelSize, Rect: image.Rect(0, 0, d.width, d.height)}, channelSize, isPremultiplied)
	return d.forEachMaskedPixel(func(index int) { setChannel(index, alphaChannel, 0) })
}

// wrapPixels returns the image type that has channelSize bytes for each channel, and the fields of layout.
func wrapPixels(layout image.RGBA, channelSize int, isPremultiplied bool) image.Image {
	switch {
	case channelSize == 1 && isPremultiplied:
		return &layout
	case channelSize == 1:
		return (*image.NRGBA)(&layout)
	case isPremultiplied:
		return (*image.RGBA64)(&layout)
	}
	return (*image.NRGBA64)(&layout)
}
