// Package imagefile decodes images within a size limit, and applies a photograph's orientation.
package imagefile

import (
	"image"
	_ "image/gif" // registers the decoders
	_ "image/jpeg"
	_ "image/png"
	"io"
	"math"

	_ "golang.org/x/image/bmp"
	_ "golang.org/x/image/webp"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
)

// MaxPixelCount admits the photograph of a phone. Decoding takes up to 8 bytes for each pixel.
const MaxPixelCount = 8192 * 8192

// Limits bounds the size of an image, in pixels. A SideLength of 0 is no limit.
type Limits struct{ PixelCount, SideLength int }

// Check returns an error if an image of width by height pixels is empty or exceeds l.
func (l Limits) Check(width, height int) error {
	if min(width, height) < 1 || l.SideLength > 0 && max(width, height) > l.SideLength || width > l.PixelCount/height {
		return message.Errorf("it is %d by %d pixels, and the limit is as much as 8192 by 8192; scale it down", width, height)
	}
	return nil
}

// UnknownFormatError is returned by [Decode] if no decoder accepts the header.
type UnknownFormatError struct{ Cause error }

func (e UnknownFormatError) Error() string { return e.Cause.Error() }

// Decode returns the image in data, which is never empty, and the name of its format for [ReadOrientation]. It checks
// limits before it allocates any pixels.
func Decode(data io.ReaderAt, limits Limits) (img image.Image, formatName string, err error) {
	config, formatName, err := image.DecodeConfig(newReader(data))
	if err != nil {
		return nil, "", UnknownFormatError{err}
	}
	if err := limits.Check(config.Width, config.Height); err != nil {
		return nil, "", err
	}
	if img, _, err = image.Decode(newReader(data)); err == nil && img.Bounds().Empty() { // a GIF's frame has a size of its own
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, "", inputfile.NewCorruptError(err)
	}
	return img, formatName, nil
}

func newReader(data io.ReaderAt) io.Reader { return io.NewSectionReader(data, 0, math.MaxInt64) }
