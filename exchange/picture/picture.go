// Package picture reads a photograph or a drawing that is to become blocks or furniture.
package picture

import (
	"errors"
	"image"
	"io"
	"os"

	"golang.org/x/image/draw"

	"terrace/exchange/internal/imagefile"
	"terrace/internal/message"
	"terrace/tools/voxelize"
)

// maxKeptSide is the size to which a larger picture is reduced once, so that each preview is quick.
const maxKeptSide = 2048

// Read returns the picture at path, which is a [voxelize.Picture], the right way up.
func Read(path string) (voxelize.Source, []message.Text, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, message.Errorf("cannot read %s: %w", path, err)
	}
	defer file.Close() //nolint:errcheck // read-only
	img, notes, err := decodeImage(file)
	if err != nil {
		return nil, nil, message.Errorf("cannot read %s: %w", path, err)
	}
	return voxelize.Picture{Image: img}, notes, nil
}

func decodeImage(data io.ReaderAt) (img image.Image, notes []message.Text, err error) {
	img, formatName, err := imagefile.Decode(data, imagefile.Limits{PixelCount: imagefile.MaxPixelCount})
	if unknownErr, isUnknown := errors.AsType[imagefile.UnknownFormatError](err); isUnknown {
		err = message.Errorf("it is not a picture that Terrace knows (%w); use a PNG, JPEG, GIF, BMP or WebP file", unknownErr.Cause)
	}
	if err != nil {
		return nil, nil, err
	}
	orientation, err := imagefile.ReadOrientation(io.NewSectionReader(data, 0, 1<<62), formatName)
	if err != nil {
		notes = append(notes, message.New("A part of the file is damaged and is skipped. Check that the picture is the right way up."))
	}
	return convertToRGBA(orientation.Apply(reduceImage(img))), notes, nil
}

func reduceImage(img image.Image) image.Image {
	size := img.Bounds().Size()
	longerSide := max(size.X, size.Y)
	if longerSide <= maxKeptSide {
		return img
	}
	reduced := image.NewRGBA(image.Rect(0, 0, max(size.X*maxKeptSide/longerSide, 1), max(size.Y*maxKeptSide/longerSide, 1)))
	draw.BiLinear.Scale(reduced, reduced.Rect, img, img.Bounds(), draw.Src, nil)
	return reduced
}

// convertToRGBA returns img in the format that scales fastest.
func convertToRGBA(img image.Image) *image.RGBA {
	converted := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
	draw.Draw(converted, converted.Rect, img, img.Bounds().Min, draw.Src)
	return converted
}
