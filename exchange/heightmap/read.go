// Package heightmap reads heightmap images and digital elevation models, and scales them to a world's height
// range.
package heightmap

import (
	"errors"
	"image"
	"io"
	"os"
	"slices"

	"terrace/exchange/internal/imagefile"
	"terrace/internal/message"
)

var (
	elevationExtensions = []string{".tif", ".tiff", ".hgt", ".asc", ".r16", ".raw"}
	imageExtensions     = []string{".png", ".jpg", ".jpeg", ".bmp", ".webp"}
	archiveExtensions   = []string{".zip", ".gz"}
)

// Extensions returns the file extensions that [Read] supports. Other formats share those of archives; see
// [IsArchive].
func Extensions() []string {
	return slices.Concat(imageExtensions, elevationExtensions, archiveExtensions)
}

// HasArchiveExtension reports whether path ends in .zip or .gz, ignoring case.
func HasArchiveExtension(path string) bool {
	return slices.Contains(archiveExtensions, getExtension(path))
}

const maxPixelCount, maxSideLength = imagefile.MaxPixelCount, 1 << 16

// readLimits bounds the memory that a file may need.
type readLimits struct {
	pixelCount   int
	unpackedSize int64 // in bytes
}

// File is a parsed heightmap file. It has an image, numeric samples, or both if the file is ambiguous.
type File struct {
	path    string
	img     image.Image
	samples *Grid
	hasUnit bool          // the file declares a unit, scale or offset, so samples are certainly meters
	notes   message.Notes // notes lists the assumptions made while reading
}

func (f *File) addNote(format string, args ...any) {
	f.notes = append(f.notes, message.New(format, args...))
}

func (f *File) addDamageNote() {
	f.addNote("A part of the file is damaged and is skipped. Check that the heights are right.")
}

// Image returns the file's image, or nil if it has only numeric samples.
func (f *File) Image() image.Image { return f.img }

// Size returns the dimensions in pixels.
func (f *File) Size() image.Point {
	if f.img != nil {
		return f.img.Bounds().Size()
	}
	return image.Pt(f.samples.Width, f.samples.Depth)
}

// Read parses the file at path. It detects the format from the content, and uses the extension only for archives
// and the headerless .hgt and .r16/.raw formats.
func Read(path string) (*File, error) {
	f, err := readFile(path)
	if err != nil {
		return nil, message.Errorf("cannot read %s: %w", path, err)
	}
	f.path = path
	return f, nil
}

func readFile(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return readNamedData(io.NewSectionReader(file, 0, info.Size()), path, readLimits{maxPixelCount, maxUnpackedSize})
}

func readNamedData(data *io.SectionReader, name string, limits readLimits) (*File, error) {
	switch getExtension(name) {
	case ".zip":
		return readZip(data, limits)
	case ".gz":
		return readGzip(data, getExtension(trimExtension(name)), limits)
	}
	return readData(data, getExtension(name), limits.pixelCount)
}

func readData(data *io.SectionReader, extension string, pixelLimit int) (*File, error) {
	if isTIFF(data) {
		return readTIFF(data, pixelLimit)
	}
	if isASCIIGrid(data) {
		return readASCIIGrid(data, pixelLimit)
	}
	_, _, err := image.DecodeConfig(rewindReader(data))
	switch {
	case err != nil && extension == ".hgt":
		return readHGT(data, pixelLimit)
	case err != nil && (extension == ".r16" || extension == ".raw"):
		return readRaw(data, pixelLimit)
	case err != nil && extension == ".asc":
		return nil, message.Errorf("it does not start with the header of an ESRI ASCII grid, such as ncols and nrows; save it as one, or as a GeoTIFF")
	}
	return readImage(data, pixelLimit)
}

func rewindReader(data *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(data, 0, data.Size())
}

func readImage(data *io.SectionReader, pixelLimit int) (*File, error) {
	img, formatName, err := imagefile.Decode(data, newImageLimits(pixelLimit))
	if unknownErr, isUnknown := errors.AsType[imagefile.UnknownFormatError](err); isUnknown {
		err = message.Errorf("it is not a heightmap that Terrace knows (%w); use a PNG, TIFF, JPEG, BMP, WebP, .hgt, .asc or .r16 file", unknownErr.Cause)
	}
	if err != nil {
		return nil, err
	}
	f := &File{img: img}
	o, err := imagefile.ReadOrientation(rewindReader(data), formatName)
	if err != nil {
		f.addDamageNote()
	}
	f.applyOrientation(o)
	return f, nil
}

func newImageLimits(pixelLimit int) imagefile.Limits {
	return imagefile.Limits{PixelCount: pixelLimit, SideLength: maxSideLength}
}
