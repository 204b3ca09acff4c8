package heightmap

import (
	"bytes"
	"image"
	"io"
	"os"
	"strings"
	"testing"
)

var smallLimits = readLimits{pixelCount: 64 * 64, unpackedSize: 1 << 20}

func readWithSmallLimits(name string, data []byte) (*File, error) {
	return readNamedData(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), name, smallLimits)
}

func TestGzipAboveSizeLimitIsRefused(t *testing.T) {
	if _, err := readWithSmallLimits("a.hgt.gz", encodeGzip(t, make([]byte, smallLimits.unpackedSize+1))); err == nil || !strings.Contains(err.Error(), "more than 1 MiB") {
		t.Errorf("err = %v, expected the size limit", err)
	}
}

// checkArbitraryInput requires that data is rejected, or is within the limits and can be decoded and scaled.
func checkArbitraryInput(t *testing.T, name string, data []byte) {
	file, err := readWithSmallLimits(name, data)
	if err != nil {
		return
	}
	if size := file.Size(); size.X*size.Y > smallLimits.pixelCount {
		t.Fatalf("an image of size %v exceeds the pixel limit", size)
	}
	m, err := file.Decode(AutoDetect)
	if err != nil {
		return
	}
	if image.Pt(m.Width, m.Depth) != file.Size() || len(m.values) != m.Width*m.Depth {
		t.Fatalf("a file of size %v gives %d values in a %dx%d grid", file.Size(), len(m.values), m.Width, m.Depth)
	}
	m.ApplyScale(image.Pt(7, 5), m.DefaultScale(image.Pt(7, 5), 64, 254)).Image.At(0, 0)
}

func FuzzRead(f *testing.F) {
	for _, path := range listTestFiles(f) {
		data, _ := os.ReadFile(path)
		f.Add(".tif", data)
	}
	f.Add(".hgt", make([]byte, 18))
	f.Add(".r16", make([]byte, 8))
	f.Fuzz(checkArbitraryInput)
}

func FuzzTIFF(f *testing.F) {
	mask := tiffPage{[]byte{0x60, 0xc0}, tiffTags{254: []uint32{4}, 258: []uint16{1}, 262: []uint16{4}}}
	for _, tags := range []tiffTags{
		{34264: []float64{1: 1, 4: 1, 15: 1}, 42113: "3"},
		newGeoTags(tiffTags{42112: formatMetadata("0.1", "-100", "ft"), 34735: []uint16{1, 1, 1, 1, 4096, 0, 1, 6360}}),
		{277: []uint16{2}, 338: []uint16{1}},
		{262: []uint16{2}, 277: []uint16{4}, 338: []uint16{2}, 42113: "0"},
		{258: []uint16{1}, 262: []uint16{3}, 320: make([]uint16, 6)},
		{259: []uint16{32773}, 278: []uint16{1}, 273: []uint32{8, 0}, 279: []uint32{24, 0}},
		{258: []uint16{1}, 259: []uint16{4}},
	} {
		f.Add(encodeTIFF(tiffPage{bytes.Repeat([]byte{3, 200, 255}, 8), tags}, mask))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkArbitraryInput(t, "a.tif", data) })
}

func FuzzASCIIGrid(f *testing.F) {
	f.Add([]byte(sampleASCIIGrid))
	f.Add([]byte("\uFEFFNCOLS 1\r\nNROWS 2\r\ndx -1 dy -1 1,5 null"))
	f.Fuzz(func(t *testing.T, data []byte) { checkArbitraryInput(t, "a.asc", data) })
}

func FuzzArchive(f *testing.F) {
	f.Add("a.zip", encodeZip(f, map[string][]byte{"a.hgt": make([]byte, 8), "a.jpg": nil}))
	f.Add("a.asc.gz", encodeGzip(f, []byte(sampleASCIIGrid)))
	f.Fuzz(checkArbitraryInput)
}

func FuzzEXIF(f *testing.F) {
	f.Add(encodeJPEG(f, 6))
	f.Fuzz(func(t *testing.T, data []byte) { checkArbitraryInput(t, "a.jpg", data) })
}
