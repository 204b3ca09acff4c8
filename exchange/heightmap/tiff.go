package heightmap

import (
	"io"
	"math"
	"slices"

	"terrace/exchange/internal/inputfile"
)

// Bits of tagSubfileType.
const (
	overviewSubfile = 1
	maskSubfile     = 4
)

// Values of tagExtraSamples.
const (
	premultipliedAlpha = 1
	straightAlpha      = 2
)

// tiffDecoder reads the main image of a TIFF into file.
type tiffDecoder struct {
	*raster
	file      *File
	converter elevationConverter
	mask      *raster // nil if the file has no internal mask
}

// readTIFF reads the first full-resolution image. A pixel is missing if the no-data value, the alpha band or the
// internal mask says so.
func readTIFF(data *io.SectionReader, pixelLimit int) (*File, error) {
	directories, err := readDirectories(data)
	if len(directories) == 0 {
		return nil, inputfile.NewCorruptError(err)
	}
	d := &tiffDecoder{file: &File{}}
	if err != nil {
		d.file.addDamageNote()
	}
	if err := d.selectRasters(directories, pixelLimit); err != nil {
		return nil, err
	}
	d.converter = d.readConverter(d.file)
	transform := d.readGeoTransform(d.file)
	if d.photometric == photometricRGB && d.isImageSample() {
		err = d.decodeRGB()
	} else {
		err = d.decodeFirstBand()
	}
	if err != nil {
		return nil, err
	}
	if d.err != nil {
		return nil, inputfile.NewCorruptError(d.err)
	}
	d.file.applyGeoTransform(transform)
	return d.file, nil
}

// selectRasters sets d.raster and d.mask.
func (d *tiffDecoder) selectRasters(directories []*directory, pixelLimit int) (err error) {
	getKind := func(page *directory) int { return page.readInt(tagSubfileType, 0) & (overviewSubfile | maskSubfile) }
	isMainImage := func(page *directory) bool { return getKind(page) == 0 }
	mainIndex := max(slices.IndexFunc(directories, isMainImage), 0)
	directories[mainIndex].inheritGeoTags(directories[0])
	if d.raster, err = newRaster(directories[mainIndex], pixelLimit); err != nil {
		return err
	}
	if slices.ContainsFunc(directories[mainIndex+1:], isMainImage) {
		d.file.addNote("It has several pages. Only the first is read.")
	}
	maskIndex := slices.IndexFunc(directories, func(page *directory) bool {
		return getKind(page) == maskSubfile && page.readInt(tagWidth, 0) == d.width && page.readInt(tagHeight, 0) == d.height
	})
	if maskIndex >= 0 {
		d.mask, err = newRaster(directories[maskIndex], pixelLimit)
	}
	return err
}

// findAlphaBand returns 0 if there is no alpha band.
func (d *tiffDecoder) findAlphaBand() (band int, isPremultiplied bool) {
	kinds := d.readUints(tagExtraSamples) // these describe the last bands
	index := slices.IndexFunc(kinds, func(kind uint64) bool { return kind == premultipliedAlpha || kind == straightAlpha })
	if index < 0 || len(kinds) >= d.samplesPerPixel {
		return 0, false
	}
	return d.samplesPerPixel - len(kinds) + index, kinds[index] == premultipliedAlpha
}

// forEachImageSample is [raster.forEachSample] with GDAL's value for sparse tiles: no-data if declared, or else 0.
func (d *tiffDecoder) forEachImageSample(firstBand, bandCount int, visit func(index, band int, value float64)) error {
	return d.forEachSample(firstBand, bandCount, d.converter.noData, visit)
}

// forEachMaskedPixel calls visit with the index of each pixel that the internal mask excludes.
func (d *tiffDecoder) forEachMaskedPixel(visit func(index int)) error {
	if d.mask == nil {
		return nil
	}
	return d.mask.forEachSample(0, 1, 0, func(index, _ int, value float64) {
		if value == 0 {
			visit(index)
		}
	})
}

// decodeFirstBand reads one band of any sample type. Unsigned samples of up to 16 bits with no scale or unit may be
// grays, so they also give an image; without GeoTIFF tags they give only that.
func (d *tiffDecoder) decodeFirstBand() error {
	f, grid := d.file, newGrid(d.width, d.height)
	hasImage := d.isImageSample() && !f.hasUnit
	hasElevations := !hasImage || d.isGeoTIFF()
	err := d.forEachImageSample(0, 1, func(index, _ int, raw float64) { grid.values[index] = d.converter.convertSample(raw) })
	if err != nil {
		return err
	}
	alphaBand, isPremultiplied := d.findAlphaBand()
	if alphaBand > 0 {
		maxAlpha := float64(d.getMaxUnsigned())
		err = d.forEachImageSample(alphaBand, 1, func(index, _ int, alpha float64) {
			switch {
			case alpha <= 0 || !hasElevations && alpha < maxAlpha/2:
				grid.values[index] = missingValue
			case isPremultiplied && !hasElevations:
				grid.values[index] = float32(math.Round(min(float64(grid.values[index])*maxAlpha/alpha, maxAlpha)))
			}
		})
	}
	if err != nil {
		return err
	}
	if err := d.forEachMaskedPixel(func(index int) { grid.values[index] = missingValue }); err != nil {
		return err
	}
	if d.samplesPerPixel > 1+min(alphaBand, 1) {
		f.addNote("It has several bands. Only the first is read.")
	}
	d.converter.addNotes(f)
	if hasElevations {
		f.samples = grid
	}
	if hasImage {
		f.img, err = d.renderBand(grid)
	}
	return err
}
