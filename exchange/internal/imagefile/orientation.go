package imagefile

import (
	"image"
	"image/color"
	"io"

	"github.com/bep/imagemeta"
)

// Orientation maps stored pixels to upright ones: the optional transposition first, and then the flips. The zero
// value is the identity.
type Orientation struct{ IsTransposed, FlipsX, FlipsY bool }

// exifOrientations is indexed by the value of the EXIF Orientation tag. Values 0 and 1 are the identity.
var exifOrientations = [...]Orientation{
	2: {FlipsX: true},
	3: {FlipsX: true, FlipsY: true},
	4: {FlipsY: true},
	5: {IsTransposed: true},
	6: {IsTransposed: true, FlipsX: true},
	7: {IsTransposed: true, FlipsX: true, FlipsY: true},
	8: {IsTransposed: true, FlipsY: true},
}

// exifFormats is keyed by the format names of package image.
var exifFormats = map[string]imagemeta.ImageFormat{"jpeg": imagemeta.JPEG, "png": imagemeta.PNG, "webp": imagemeta.WebP}

// ReadOrientation returns the identity if data has no valid Orientation tag.
func ReadOrientation(data io.ReadSeeker, formatName string) (o Orientation, err error) {
	format, hasEXIF := exifFormats[formatName]
	if !hasEXIF {
		return o, nil
	}
	_, err = imagemeta.Decode(imagemeta.Options{
		R: data, ImageFormat: format, Sources: imagemeta.EXIF,
		ShouldHandleTag: func(info imagemeta.TagInfo) bool { return info.Namespace == "IFD0" && info.Tag == "Orientation" },
		HandleTag: func(info imagemeta.TagInfo) error {
			if value, isShort := info.Value.(uint16); isShort && int(value) < len(exifOrientations) {
				o = exifOrientations[value]
			}
			return imagemeta.ErrStopWalking
		},
	})
	return o, err
}

// OrientSize converts between the stored size and the oriented size, in either direction.
func (o Orientation) OrientSize(size image.Point) image.Point {
	if o.IsTransposed {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// FindSource returns the stored position of pixel (x, y) of an oriented image of orientedSize.
func (o Orientation) FindSource(x, y int, orientedSize image.Point) image.Point {
	if o.FlipsX {
		x = orientedSize.X - 1 - x
	}
	if o.FlipsY {
		y = orientedSize.Y - 1 - y
	}
	if o.IsTransposed {
		return image.Pt(y, x)
	}
	return image.Pt(x, y)
}

// orientedImage is a view of source. It keeps the color model, on which the detection of the encoding depends.
type orientedImage struct {
	source      image.Image
	orientation Orientation
	size        image.Point
}

func (i orientedImage) ColorModel() color.Model { return i.source.ColorModel() }
func (i orientedImage) Bounds() image.Rectangle { return image.Rectangle{Max: i.size} }

func (i orientedImage) At(x, y int) color.Color {
	position := i.orientation.FindSource(x, y, i.size).Add(i.source.Bounds().Min)
	return i.source.At(position.X, position.Y)
}

// Apply returns a view of source with the orientation o.
func (o Orientation) Apply(source image.Image) image.Image {
	if o == (Orientation{}) {
		return source
	}
	return orientedImage{source, o, o.OrientSize(source.Bounds().Size())}
}
