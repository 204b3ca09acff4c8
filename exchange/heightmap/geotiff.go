package heightmap

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
)

// geoTags are the tags that GIS programs write and image editors do not.
var geoTags = []tag{tagPixelScale, tagTiePoints, tagTransformation, tagGeoKeys, tagGDALMetadata, tagNoData}

// IDs of GeoKeys.
const (
	verticalCRSKey  = 4096
	verticalUnitKey = 4099
)

func (d *directory) isGeoTIFF() bool { return slices.ContainsFunc(geoTags, d.hasTag) }

// inheritGeoTags copies the geoTags that d lacks from source, which may be an overview that precedes it.
func (d *directory) inheritGeoTags(source *directory) {
	for _, t := range geoTags {
		if !d.hasTag(t) {
			d.entries[t] = source.entries[t]
		}
	}
}

// readGeoKey returns the value of a GeoKey of type SHORT, or 0 if it is absent.
func (d *directory) readGeoKey(id uint64) int {
	const keySize = 4 // ID, location, count and value
	for key := range slices.Chunk(d.readUints(tagGeoKeys), keySize) {
		if len(key) == keySize && key[0] == id && key[1] == 0 {
			return int(key[3])
		}
	}
	return 0
}

// readGeoTransform returns the transform that GDAL reports, or a north-up one if there is none. It adds notes to f.
func (d *directory) readGeoTransform(f *File) geoTransform {
	const tiePointSize, matrixSize = 6, 16
	if d.readInt(tagOrientation, 1) > 1 {
		f.addNote("Its Orientation tag is ignored, as in map programs. A picture viewer may show it turned or mirrored.")
	}
	scale, matrix := d.readFloats(tagPixelScale), d.readFloats(tagTransformation)
	hasScale := len(scale) >= 2 && scale[0] != 0 && scale[1] != 0
	switch {
	case hasScale && len(d.readFloats(tagTiePoints)) >= tiePointSize:
		if scale[1] < 0 { // GDAL departs from the GeoTIFF standard here, because such files are usually written in error
			f.addNote("Its pixel height is negative. As in map programs, its first row is still read as the north.")
		}
		return geoTransform{eastPerX: scale[0], northPerY: -math.Abs(scale[1])}
	case !hasScale && len(matrix) == matrixSize:
		return geoTransform{eastPerX: matrix[0], eastPerY: matrix[1], northPerX: matrix[4], northPerY: matrix[5]}
	}
	return geoTransform{eastPerX: 1, northPerY: -1}
}

// bandMetadata describes the raw values of the first band: the height in unitName is raw*scale + offset.
type bandMetadata struct {
	scale, offset float64
	unitName      string
}

// readBandMetadata parses tagGDALMetadata. isValid is false if a part of it is malformed and was skipped.
func (d *directory) readBandMetadata() (metadata bandMetadata, isValid bool) {
	metadata.scale = 1
	var document struct {
		Items []struct {
			Sample string `xml:"sample,attr"`
			Role   string `xml:"role,attr"`
			Value  string `xml:",chardata"`
		} `xml:"Item"`
	}
	text := d.readText(tagGDALMetadata)
	isValid = text == "" || xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), &document) == nil
	for _, item := range document.Items {
		value, err := parseDecimal(item.Value)
		isFinite := err == nil && math.Abs(value) <= math.MaxFloat64
		switch role := strings.ToLower(item.Role); {
		case item.Sample != "0":
		case role == "unittype":
			metadata.unitName = strings.TrimSpace(item.Value)
		case role == "scale" && isFinite && value != 0:
			metadata.scale = value
		case role == "offset" && isFinite:
			metadata.offset = value
		case role == "scale" || role == "offset":
			isValid = false
		}
	}
	return metadata, isValid
}

// readVerticalScale returns the z components of the pixel scale and the tie point. Like GDAL, it uses them only
// with the vertical CRS of a GeoTIFF 1.1, since older writers fill them with arbitrary values.
func (d *directory) readVerticalScale() (scale, offset float64) {
	const minorRevisionIndex = 2
	keys, pixelScale, tiePoint := d.readUints(tagGeoKeys), d.readFloats(tagPixelScale), d.readFloats(tagTiePoints)
	hasVerticalCRS := d.readGeoKey(verticalCRSKey) != 0 || d.readGeoKey(verticalUnitKey) != 0
	if !hasVerticalCRS || keys[minorRevisionIndex] == 0 || len(pixelScale) < 3 || len(tiePoint) < 6 || pixelScale[2] == 0 {
		return 1, 0
	}
	return pixelScale[2], tiePoint[5] - tiePoint[2]*pixelScale[2]
}

// readMetersPerUnit returns 0 if the file declares no known unit. As in GDAL, unitName has precedence over the
// vertical CRS, and that over the unit key. It adds notes to f.
func (d *directory) readMetersPerUnit(unitName string, f *File) float64 {
	if unitName != "" {
		metersPerUnit := findUnitByName(unitName)
		if metersPerUnit == 0 {
			f.addNote("Terrace does not know the unit %q, and ignores it.", unitName)
		}
		return metersPerUnit
	}
	keyUnit, crsUnit := metersByUnitCode[d.readGeoKey(verticalUnitKey)], findUnitByCRS(d.readGeoKey(verticalCRSKey))
	if crsUnit == 0 {
		return keyUnit
	}
	if keyUnit != 0 && math.Abs(keyUnit-crsUnit) > 1e-3 {
		f.addNote("It names two different units of height. As in map programs, that of its vertical coordinate system is used.")
	}
	return crsUnit
}

// readConverter returns the conversion of raw samples to meters. It sets f.hasUnit, and adds notes to f.
func (r *raster) readConverter(f *File) elevationConverter {
	metadata, isValid := r.readBandMetadata()
	if metadata.scale == 1 && metadata.offset == 0 {
		metadata.scale, metadata.offset = r.readVerticalScale()
	}
	c := elevationConverter{scale: metadata.scale, offset: metadata.offset}
	metersPerUnit := r.readMetersPerUnit(metadata.unitName, f)
	if metersPerUnit != 0 {
		c.scale, c.offset = c.scale*metersPerUnit, c.offset*metersPerUnit
	}
	isScaled := c.scale != 1 || c.offset != 0
	f.hasUnit = isScaled || metersPerUnit != 0
	if isScaled {
		f.addNote("Its numbers are converted to metres with the scale, offset and unit that it states.")
	}
	if text := r.readText(tagNoData); text != "" {
		noData, err := parseDecimal(strings.Replace(strings.ToLower(text), "-nan", "nan", 1))
		isValid = isValid && err == nil
		switch {
		case err != nil:
		case r.sampleFormat == floatSamples:
			c.noData, c.hasNoData, c.tolerance = noData, true, floatTolerance
		default:
			c.noData, c.hasNoData = math.Trunc(noData), true
		}
	}
	if !isValid {
		f.addDamageNote()
	}
	return c
}
