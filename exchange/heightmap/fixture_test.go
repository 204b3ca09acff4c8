package heightmap

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

// tiffTags maps tag numbers to values: a string, []uint16, []uint32 or []float64. A nil value omits the tag.
type tiffTags map[uint16]any

// tiffPage is an image of one strip, by default 3 by 2 pixels. samples is a slice of fixed-size numbers.
type tiffPage struct {
	samples any
	tags    tiffTags
}

// newGeoTags returns the tags of a north-up GeoTIFF, with overrides.
func newGeoTags(overrides tiffTags) tiffTags {
	tags := tiffTags{33550: []float64{1, 1, 0}, 33922: []float64{0, 0, 0, 10, 50, 0}}
	maps.Copy(tags, overrides)
	return tags
}

func encodeLittleEndian(values any) []byte {
	if text, isText := values.(string); isText {
		return []byte(text + "\x00")
	}
	data, _ := binary.Append(nil, binary.LittleEndian, values) // all fixtures have a fixed size
	return data
}

func getSampleType(samples any) (bitCount, format uint16) {
	switch samples.(type) {
	case []uint8:
		return 8, 1
	case []int8:
		return 8, 2
	case []uint16:
		return 16, 1
	case []int16:
		return 16, 2
	case []uint32:
		return 32, 1
	case []int32:
		return 32, 2
	case []float32:
		return 32, 3
	}
	return 64, 3
}

func getFieldType(values any) (fieldType uint16, valueSize int) {
	switch values.(type) {
	case string:
		return 2, 1
	case []uint16:
		return 3, 2
	case []uint32:
		return 4, 4
	}
	return 12, 8
}

func encodeTIFF(pages ...tiffPage) []byte {
	order, data, linkOffset := binary.LittleEndian, []byte("II*\x00\x00\x00\x00\x00"), 4
	for _, page := range pages {
		strip := encodeLittleEndian(page.samples)
		bitCount, format := getSampleType(page.samples)
		tags := tiffTags{
			256: []uint16{3}, 257: []uint16{2}, 258: []uint16{bitCount}, 262: []uint16{1},
			273: []uint32{uint32(len(data))}, 279: []uint32{uint32(len(strip))}, 339: []uint16{format},
		}
		maps.Copy(tags, page.tags)
		maps.DeleteFunc(tags, func(_ uint16, values any) bool { return values == nil })
		data = append(data, strip...)
		table := order.AppendUint16(nil, uint16(len(tags)))
		for _, number := range slices.Sorted(maps.Keys(tags)) {
			field := encodeLittleEndian(tags[number])
			fieldType, valueSize := getFieldType(tags[number])
			table = order.AppendUint32(order.AppendUint16(order.AppendUint16(table, number), fieldType), uint32(len(field)/valueSize))
			if len(field) <= 4 {
				table = append(table, append(field, 0, 0, 0, 0)[:4]...)
				continue
			}
			table = order.AppendUint32(table, uint32(len(data)))
			data = append(data, field...)
		}
		order.PutUint32(data[linkOffset:], uint32(len(data)))
		linkOffset = len(data) + len(table)
		data = slices.Concat(data, table, make([]byte, 4))
	}
	return data
}

func convertValues[T uint8 | int8 | uint16 | int16 | uint32 | int32 | float32 | float64](values []int) (samples []T) {
	for _, value := range values {
		samples = append(samples, T(value))
	}
	return samples
}

// convertToEachSampleType returns values as a slice of each sample type, by type name.
func convertToEachSampleType(values ...int) map[string]any {
	return map[string]any{
		"uint8": convertValues[uint8](values), "int8": convertValues[int8](values), "uint16": convertValues[uint16](values), "int16": convertValues[int16](values),
		"uint32": convertValues[uint32](values), "int32": convertValues[int32](values), "float32": convertValues[float32](values), "float64": convertValues[float64](values),
	}
}

func encodeZip(t testing.TB, files map[string][]byte) []byte {
	var buffer bytes.Buffer
	writer := zip.NewWriter(&buffer)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, err := writer.Create(name)
		worldtest.Must(t, err)
		_, err = entry.Write(files[name])
		worldtest.Must(t, err)
	}
	worldtest.Must(t, writer.Close())
	return buffer.Bytes()
}

func encodeGzip(t testing.TB, data []byte) []byte {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, err := writer.Write(data)
	worldtest.Must(t, err)
	worldtest.Must(t, writer.Close())
	return buffer.Bytes()
}

// expectedMap describes a decoded map. Its notes must contain note.
type expectedMap struct {
	encoding Encoding
	width    int
	values   []float32
	note     string
}

// newExpectedMeters returns a map that is 3 pixels wide.
func newExpectedMeters(note string, values ...float32) expectedMap {
	return expectedMap{Meters, 3, values, note}
}

func expectMap(t *testing.T, name string, data []byte, expected expectedMap) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		m := decodeFile(t, writeTempFile(t, name, data))
		areEqual := func(a, b float32) bool { return isMissing(a) && isMissing(b) || math.Abs(float64(a-b)) < 1e-4 }
		if notes := joinNotes(m.Notes); m.Encoding != expected.encoding || m.Width != expected.width || !slices.EqualFunc(m.values, expected.values, areEqual) || !strings.Contains(notes, expected.note) {
			t.Errorf("encoding = %d, width = %d, values = %v, notes = %q; expected %+v", m.Encoding, m.Width, m.values, notes, expected)
		}
	})
}

func expectReadError(t *testing.T, name string, data []byte, cause string) {
	t.Helper()
	if _, err := Read(writeTempFile(t, name, data)); err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), name) {
		t.Errorf("%s: err = %v, expected the file name and %q", name, err, cause)
	}
}
