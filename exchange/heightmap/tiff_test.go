package heightmap

import (
	"fmt"
	"testing"
)

// The expected values are those of GDAL 3.13, except where a comment says otherwise.

func TestTIFFIsOrientedByItsTransformation(t *testing.T) {
	for name, c := range map[string]struct {
		matrix   [4]float64
		expected expectedMap
	}{
		"north-up":       {[4]float64{1, 0, 0, -1}, newExpectedMeters("", 1, 2, 3, 4, 5, 6)},
		"south-up":       {[4]float64{1, 0, 0, 1}, newExpectedMeters("", 4, 5, 6, 1, 2, 3)},
		"east-left":      {[4]float64{-1, 0, 0, -1}, newExpectedMeters("", 3, 2, 1, 6, 5, 4)},
		"half turn":      {[4]float64{-1, 0, 0, 1}, newExpectedMeters("", 6, 5, 4, 3, 2, 1)},
		"transposed":     {[4]float64{0, 1, -1, 0}, expectedMap{Meters, 2, []float32{1, 4, 2, 5, 3, 6}, ""}},
		"clockwise":      {[4]float64{0, -1, -1, 0}, expectedMap{Meters, 2, []float32{4, 1, 5, 2, 6, 3}, ""}},
		"anticlockwise":  {[4]float64{0, 1, 1, 0}, expectedMap{Meters, 2, []float32{3, 6, 2, 5, 1, 4}, ""}},
		"antitransposed": {[4]float64{0, -1, 1, 0}, expectedMap{Meters, 2, []float32{6, 3, 5, 2, 4, 1}, ""}},
		"30 degrees":     {[4]float64{0.866, 0.5, 0.5, -0.866}, newExpectedMeters("turned by 30°", 1, 2, 3, 4, 5, 6)},
	} {
		tags := tiffTags{34264: []float64{0: c.matrix[0], 1: c.matrix[1], 4: c.matrix[2], 5: c.matrix[3], 15: 1}}
		for typeName, samples := range convertToEachSampleType(1, 2, 3, 4, 5, 6) {
			expectMap(t, name+" "+typeName, encodeTIFF(tiffPage{samples, tags}), c.expected)
		}
	}
}

func formatMetadata(scale, offset, unit string) string {
	const format = `<GDALMetadata><Item name="SCALE" sample="0" role="scale">%s</Item><Item name="OFFSET" sample="0" role="offset">%s</Item>
<Item name="UNITTYPE" sample="0" role="unittype">%s</Item><Item name="SCALE" sample="1" role="scale">99</Item></GDALMetadata>`
	return fmt.Sprintf(format, scale, offset, unit)
}

func TestTIFFTagsApplyToEverySampleType(t *testing.T) {
	nan, inFeet := missingValue, newExpectedMeters("converted to metres", 3.048, 6.096, 9.144, 12.192, 15.24, 18.288)
	newUnchanged := func(note string) expectedMap { return newExpectedMeters(note, 10, 20, 30, 40, 50, 60) }
	newVerticalScaleTags := func(minorRevision uint16) tiffTags {
		return tiffTags{33550: []float64{1, 1, 0.5}, 33922: []float64{0, 0, 2, 10, 50, 7}, 34735: []uint16{1, 1, minorRevision, 1, 4096, 0, 1, 5703}}
	}
	for name, c := range map[string]struct {
		tags     tiffTags
		expected expectedMap
	}{
		"negative x scale":     {tiffTags{33550: []float64{-1, 1, 0}}, newExpectedMeters("", 30, 20, 10, 60, 50, 40)},
		"negative y scale":     {tiffTags{33550: []float64{1, -1, 0}}, newUnchanged("pixel height is negative")},
		"orientation tag":      {tiffTags{274: []uint16{3}}, newUnchanged("Orientation tag is ignored")},
		"scale and offset":     {tiffTags{42112: formatMetadata("0.1", "-100", "")}, newExpectedMeters("-99 to -94 metres", -99, -98, -97, -96, -95, -94)},
		"scale to below 1":     {tiffTags{42112: formatMetadata("0.01", "0", "m")}, newExpectedMeters("", 0.1, 0.2, 0.3, 0.4, 0.5, 0.6)},
		"offset in cm":         {tiffTags{42112: formatMetadata("10", "100", "Centimetres")}, newExpectedMeters("", 2, 3, 4, 5, 6, 7)},
		"unit name":            {tiffTags{42112: formatMetadata("1", "0", "US survey foot")}, inFeet},
		"unit key":             {tiffTags{34735: []uint16{1, 1, 0, 1, 4099, 0, 1, 9002}}, inFeet},
		"vertical CRS":         {tiffTags{34735: []uint16{1, 1, 1, 1, 4096, 0, 1, 6360}}, inFeet},
		"unit name over CRS":   {tiffTags{42112: formatMetadata("1", "0", "ft"), 34735: []uint16{1, 1, 1, 1, 4096, 0, 1, 5703}}, inFeet},
		"CRS over unit key":    {tiffTags{34735: []uint16{1, 1, 1, 2, 4096, 0, 1, 5703, 4099, 0, 1, 9003}}, newUnchanged("two different units")},
		"datum and unit key":   {tiffTags{34735: []uint16{1, 1, 0, 2, 4096, 0, 1, 5103, 4099, 0, 1, 9003}}, inFeet}, // GDAL reports no unit
		"z scale":              {newVerticalScaleTags(1), newExpectedMeters("", 11, 16, 21, 26, 31, 36)},
		"z scale in 1.0":       {newVerticalScaleTags(0), newUnchanged("")},
		"unknown unit":         {tiffTags{42112: formatMetadata("1", "0", "cubit")}, newUnchanged(`"cubit"`)},
		"malformed scale":      {tiffTags{42112: formatMetadata("x", "0", "")}, newUnchanged("damaged")},
		"no-data":              {tiffTags{42113: "30"}, newExpectedMeters("1 pixel at its edges", 10, 20, nan, 40, 50, 60)},
		"no-data before scale": {tiffTags{42113: "20", 42112: formatMetadata("2", "0", "")}, newExpectedMeters("", 20, nan, 60, 80, 100, 120)},
	} {
		for typeName, samples := range convertToEachSampleType(10, 20, 30, 40, 50, 60) {
			expectMap(t, name+" "+typeName, encodeTIFF(tiffPage{samples, newGeoTags(c.tags)}), c.expected)
		}
	}
}

func TestTIFFMaskAlphaAndSparseStripsApplyToEverySampleType(t *testing.T) {
	nan := missingValue
	mask := tiffPage{[]byte{0b011_00000, 0b110_00000}, tiffTags{254: []uint32{4}, 258: []uint16{1}, 262: []uint16{4}}}
	overview := tiffPage{[]byte{99}, tiffTags{254: []uint32{1}, 256: []uint16{1}, 257: []uint16{1}}}
	overviewMask := tiffPage{[]byte{0}, tiffTags{254: []uint32{5}, 256: []uint16{1}, 257: []uint16{1}, 262: []uint16{4}}}
	masked := newExpectedMeters("2 pixels", nan, 2, 3, 4, 5, nan)
	for typeName, samples := range convertToEachSampleType(1, 2, 3, 4, 5, 6) {
		main := tiffPage{samples, newGeoTags(nil)}
		expectMap(t, "overview after "+typeName, encodeTIFF(main, overview, overviewMask, mask), masked)
		// GDAL opens a leading overview as the image.
		expectMap(t, "overview before "+typeName, encodeTIFF(overview, overviewMask, main, mask), masked)
		expectMap(t, "two pages "+typeName, encodeTIFF(main, main), newExpectedMeters("several pages", 1, 2, 3, 4, 5, 6))
		tags := newGeoTags(tiffTags{273: []uint32{8, 0}, 278: []uint16{1}, 279: []uint32{uint32(len(encodeLittleEndian(samples)) / 2), 0}})
		expectMap(t, "sparse "+typeName, encodeTIFF(tiffPage{samples, tags}), newExpectedMeters("", 1, 2, 3, 0, 0, 0))
		tags[42113] = "9"
		expectMap(t, "sparse with no-data "+typeName, encodeTIFF(tiffPage{samples, tags}), newExpectedMeters("", 1, 2, 3, nan, nan, nan))
	}
	for typeName, samples := range convertToEachSampleType(1, 0, 2, 1, 3, 127, 4, 127, 5, 127, 6, 0) {
		expectMap(t, "alpha "+typeName, encodeTIFF(tiffPage{samples, newGeoTags(tiffTags{277: []uint16{2}, 338: []uint16{2}})}), masked)
		expectMap(t, "two bands "+typeName, encodeTIFF(tiffPage{samples, newGeoTags(tiffTags{277: []uint16{2}})}), newExpectedMeters("several bands", 1, 2, 3, 4, 5, 6))
	}
}

func TestTIFFSampleLayouts(t *testing.T) {
	nan := missingValue
	newGrays := func(note string, values ...float32) expectedMap { return expectedMap{Gray, 3, values, note} }
	rgbSamples := []uint8{0, 0, 0, 51, 51, 51, 0, 1, 0, 255, 255, 255, 0, 0, 0, 0, 0, 0}
	for name, c := range map[string]struct {
		page     tiffPage
		expected expectedMap
	}{
		"PackBits":           {tiffPage{[]byte{253, 7, 128, 1, 8, 9}, tiffTags{259: []uint16{32773}, 339: []uint16{2}}}, newExpectedMeters("", 7, 7, 7, 7, 8, 9)},
		"NaN no-data":        {tiffPage{[]float32{nan, 2, 3, 4, 5, -9999}, tiffTags{42113: "nan"}}, newExpectedMeters("", nan, 2, 3, 4, 5, -9999)},
		"rounded no-data":    {tiffPage{[]float32{5.1, 2, 3, 4, 5, 6}, tiffTags{42113: "5,100001"}}, newExpectedMeters("", nan, 2, 3, 4, 5, 6)},
		"undeclared no-data": {tiffPage{[]int16{-9999, 2, 3, 4, 5, -32768}, nil}, newExpectedMeters("read as missing: 2 pixels", nan, 2, 3, 4, 5, nan)}, // GDAL keeps both
		"deep scaled":        {tiffPage{[]int16{-30000, 0, 0, 0, 0, 0}, tiffTags{42112: formatMetadata("0.1", "0", "")}}, newExpectedMeters("", -3000, 0, 0, 0, 0, 0)},
		"float16":            {tiffPage{[]uint16{0x3c00, 0xc000, 0x3800, 0x03ff, 0x63d0, 0x7e00}, tiffTags{339: []uint16{3}}}, newExpectedMeters("", 1, -2, 0.5, 0.000061, 1000, nan)},
		"large GeoTIFF":      {tiffPage{[]uint16{0, 13107, 65535, 0, 0, 1}, newGeoTags(tiffTags{42113: "1"})}, newGrays("too large for metres", 0, 0.2, 1, 0, 0, nan)},
		"4 bits":             {tiffPage{[]byte{0x03, 0xf0, 0x69, 0xc0}, tiffTags{258: []uint16{4}}}, newGrays("", 0, 0.2, 1, 0.4, 0.6, 0.8)},
		"white is zero":      {tiffPage{[]byte{0, 51, 255, 0, 0, 0}, tiffTags{262: []uint16{0}}}, newGrays("", 1, 0.8, 0, 1, 1, 1)},
		"palette":            {tiffPage{[]byte{0x40, 0xa0}, tiffTags{258: []uint16{1}, 262: []uint16{3}, 320: []uint16{65535, 13107, 65535, 13107, 65535, 13107}}}, newGrays("", 1, 0.2, 1, 0.2, 1, 0.2)},
		// Two rows in vertical mode: V(-2) V(-1) V0, which is white, black, white; V0 V0 V0; and the end-of-block code.
		"CCITT":               {tiffPage{[]byte{0b00001001, 0b01111000, 0b00000000, 0b10000000, 0b00001000}, tiffTags{258: []uint16{1}, 259: []uint16{4}, 262: []uint16{0}}}, newGrays("", 1, 0, 1, 1, 0, 1)},
		"premultiplied alpha": {tiffPage{[]byte{40, 200, 9, 100, 255, 255, 0, 255, 0, 0, 0, 255}, tiffTags{277: []uint16{2}, 338: []uint16{1}}}, newGrays("", 0.2, nan, 1, 0, nan, 0)},
		"RGB no-data":         {tiffPage{rgbSamples, tiffTags{258: []uint16{8, 8, 8}, 262: []uint16{2}, 277: []uint16{3}, 42113: "0"}}, newGrays("", nan, 0.2, 0.0023, 1, nan, nan)},
	} {
		expectMap(t, name, encodeTIFF(c.page), c.expected)
	}
}

func TestTIFFErrorNamesCause(t *testing.T) {
	expectReadError(t, "jpeg.tif", encodeTIFF(tiffPage{make([]byte, 6), tiffTags{259: []uint16{7}}}), "save it with LZW")
	expectReadError(t, "run.tif", encodeTIFF(tiffPage{[]byte{5, 1}, tiffTags{259: []uint16{32773}}}), "cut short")
	expectReadError(t, "palette.tif", encodeTIFF(tiffPage{make([]byte, 6), tiffTags{262: []uint16{3}}}), "cut short")
}
