package heightmap

import (
	"image"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"golang.org/x/image/tiff"

	"terrace/internal/disk"
)

// Write writes img to path with bitDepth (8 or 16) bits per pixel: as TIFF if the extension is .tif or .tiff,
// otherwise as PNG.
func Write(path string, overwrite bool, img *image.Gray16, bitDepth int) error {
	var output image.Image = img
	if bitDepth == 8 {
		gray8 := image.NewGray(img.Rect)
		for i := range gray8.Pix {
			gray8.Pix[i] = img.Pix[2*i]
		}
		output = gray8
	}
	return disk.WriteOutputFile(path, overwrite, func(w io.Writer) error {
		if extension := strings.ToLower(filepath.Ext(path)); extension == ".tif" || extension == ".tiff" {
			return tiff.Encode(w, output, &tiff.Options{Compression: tiff.Deflate})
		}
		return png.Encode(w, output)
	})
}
