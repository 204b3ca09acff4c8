package heightmap

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/internal/message"
)

func decodeFile(t *testing.T, path string) *Map {
	t.Helper()
	f, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	m, err := f.Decode(AutoDetect)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func writeTempFile(t *testing.T, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func listTestFiles(t testing.TB) []string {
	paths, _ := filepath.Glob("testdata/*-*")
	if len(paths) != 9 {
		t.Fatalf("the test files are %v", paths)
	}
	return paths
}

func joinNotes(notes []message.Text) string { return strings.Join(message.FormatEnglish(notes), " ") }

func findMaxPixel(g *Grid) image.Point {
	_, maxValue := g.Range()
	for i, value := range g.values {
		if float64(value) == maxValue {
			return image.Pt(i%g.Width, i/g.Width)
		}
	}
	return image.Pt(-1, -1)
}

func TestReadDecodesEverySampleOfReferenceFiles(t *testing.T) {
	for _, path := range listTestFiles(t) {
		m := decodeFile(t, path)
		for i := range 21 * 19 {
			x, y := i%21, i/21
			if actual, _ := m.At(x, y); math.Abs(actual-float64(37*x-11*y*y+900)) > 0.01 {
				t.Fatalf("%s has %v at %d,%d: %s", path, actual, x, y, joinNotes(m.Notes))
			}
		}
	}
}

func TestReadMatchesDocumentedRangesOfRealMaps(t *testing.T) {
	for name, expected := range map[string]struct {
		minValue, maxValue float64
		gapCount           int
	}{
		"fuji-terrain-rgb.png": {13.7, 3751, 0}, "srtm-utm.tif": {105, 1023, 609}, "eu-dem.TIF": {-0.09, 2006.4, 496}, "etopo1.tif": {-9200, 5855, 0},
	} {
		path := samples.GetPath(t, "heightmaps/"+name)
		if minValue, maxValue := decodeFile(t, path).Range(); math.Abs(minValue-expected.minValue) > 0.05 || math.Abs(maxValue-expected.maxValue) > 0.5 {
			t.Errorf("%s: range = [%v, %v]", name, minValue, maxValue)
		}
		if f, _ := Read(path); f.samples != nil {
			if filledCount, borderCount := f.samples.fillGaps(); filledCount+borderCount != expected.gapCount {
				t.Errorf("%s: %d filled and %d border pixels", name, filledCount, borderCount)
			}
		}
	}
	if offset := findMaxPixel(decodeFile(t, samples.GetPath(t, "heightmaps/fuji-terrain-rgb.png")).Grid); offset != image.Pt(308, 178) {
		t.Errorf("Fuji's summit is at %v", offset)
	}
}

func TestDecodeFindsConeSummitInEveryEncoding(t *testing.T) {
	for name, expected := range map[string]Encoding{
		"raw-heights-16bit.png": Meters, "terrain-rgb.png": TerrainRGB, "dem-int16.tif": Meters, "dem-float32.tif": Meters, "cone.jpg": Gray, "cone.r16": Gray,
	} {
		m := decodeFile(t, samples.GetPath(t, "faults/"+name))
		offset := findMaxPixel(m.Grid).Sub(image.Pt(m.Width/2, m.Depth/2))
		if m.Encoding != expected || offset.X*offset.X+offset.Y*offset.Y > 8 {
			t.Errorf("%s has encoding %d, and its summit %v from the middle", name, m.Encoding, offset)
		}
	}
	for _, name := range []string{"planar.tif", "grey-alpha.tif"} {
		if minValue, maxValue := decodeFile(t, samples.GetPath(t, "faults/"+name)).Range(); minValue >= maxValue {
			t.Errorf("%s: range = [%v, %v]", name, minValue, maxValue)
		}
	}
}

func TestReadDecodesHeaderlessFormats(t *testing.T) {
	const noData = math.MinInt16
	hgtData, _ := binary.Append(nil, binary.BigEndian, []int16{-5, 10, 10, 10, 10, noData, 10, 10, 10, 10, 15 + 10, 10, 10, 10, 10, 10})
	m := decodeFile(t, writeTempFile(t, "N35E138.HGT", hgtData))
	if filledValue, _ := m.At(1, 1); filledValue != 10 || !strings.Contains(joinNotes(m.Notes), "1 pixel inside") || !strings.Contains(joinNotes(m.Notes), "-5 to 25 metres") {
		t.Errorf("filled value = %v, expected 10; notes: %s", filledValue, joinNotes(m.Notes))
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		rawData, _ := binary.Append(nil, order, []uint16{30000, 30100, 30200, 30300})
		if actual, _ := decodeFile(t, writeTempFile(t, "slope.r16", rawData)).At(1, 1); math.Round(actual*maxGray) != 30300 {
			t.Errorf("%v: gray = %v, expected 30300", order, actual*maxGray)
		}
	}
}

func TestAutoDetectReadsColorGradientAsGray(t *testing.T) {
	img := image.NewNRGBA(image.Rect(0, 0, 40, 1))
	for x := range 40 {
		img.Set(x, 0, color.NRGBA{uint8(110 + x), uint8(160 - x), 40, 255})
	}
	if m, _ := (&File{img: img}).Decode(AutoDetect); m.Encoding != Gray || !strings.Contains(joinNotes(m.Notes), "Light ones are read as high") {
		t.Errorf("encoding %d: %s", m.Encoding, joinNotes(m.Notes))
	}
}

func TestApplyScaleMapsValuesAndWarnsIfFlat(t *testing.T) {
	m := &Map{Grid: &Grid{5, 1, []float32{-9000, 0, 1, 500, 1000}}, Encoding: Meters}
	for scale, expected := range map[Scale][5]float64{{FitSeaLevel, 64, 164}: {8, 62, 64, 114, 164}, {FitDataRange, 70, 170}: {70, 160, 160, 165, 170}} {
		s, actual := m.ApplyScale(image.Pt(5, 1), scale), [5]float64{}
		for x := range actual {
			gray, _, _, _ := s.Image.At(x, 0).RGBA()
			actual[x] = math.Round(float64(s.Black) + float64(gray)/maxGray*float64(s.White-s.Black))
		}
		if actual != expected || strings.Contains(joinNotes(s.Notes), "shallower") != (scale.Mode == FitSeaLevel) {
			t.Errorf("scale %v: heights = %v; notes: %s", scale, actual, joinNotes(s.Notes))
		}
	}
	lowContrastMap := &Map{Grid: &Grid{2, 1, []float32{0.5, 0.502}}, Encoding: Gray}
	for mode, expectsFlatNote := range map[ScaleMode]bool{FitGrayRange: true, FitDataRange: false} {
		if notes := joinNotes(lowContrastMap.ApplyScale(image.Pt(2, 1), Scale{mode, 0, 255}).Notes); strings.Contains(notes, "flat") != expectsFlatNote {
			t.Errorf("mode %d: notes = %q", mode, notes)
		}
	}
}

func TestReadErrorNamesFileAndCause(t *testing.T) {
	validTIFF, _ := os.ReadFile("testdata/float32-motorola.tif")
	oversizedTIFF := []byte("II*\x00\x08\x00\x00\x00\x02\x00\x00\x01\x04\x00\x01\x00\x00\x00\x00\x00\x01\x00\x01\x01\x04\x00\x01\x00\x00\x00\x00\x00\x01\x00")
	for name, c := range map[string]struct {
		data     []byte
		expected string
	}{
		"cut.tif": {validTIFF[:300], "cut short"}, "huge.tif": {oversizedTIFF, "65536 by 65536"}, "odd.r16": {make([]byte, 10), "not a square"},
		"empty.hgt": {nil, "not a square"}, "page.png": {[]byte("<html>"), "not a heightmap"},
	} {
		if _, err := Read(writeTempFile(t, name, c.data)); err == nil || !strings.Contains(err.Error(), c.expected) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
