package heightmap

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terrace/dev/worldtest"
)

const sampleASCIIGrid = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 30\nNODATA_value -9999\n-9999 2.5 3\n4 5 -6\n"

func TestASCIIGridSpellingsGiveEqualHeights(t *testing.T) {
	utf16Text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sampleASCIIGrid)
	worldtest.Must(t, err)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleASCIIGrid) }
	expected := newExpectedMeters("", missingValue, 2.5, 3, 4, 5, -6)
	for name, text := range map[string]string{
		"plain.asc": sampleASCIIGrid, "other extension.txt": sampleASCIIGrid, "bom.asc": "\uFEFF" + sampleASCIIGrid, "utf16.asc": utf16Text,
		"crlf.asc": replace("\n", "\r\n"), "cr.asc": replace("\n", "\r"), "tabs.asc": replace(" ", "\t"), "one line.asc": replace("\n", " "),
		"upper.ASC": strings.ToUpper(sampleASCIIGrid), "center.asc": replace("corner", "center"), "dx.asc": replace("cellsize 30", "dx 30\ndy 20"),
		"nan.asc": replace("-9999", "nan"), "null.asc": replace("-9999", "null"), "zero.asc": replace("-9999", "0"),
		"float limit.asc": replace("-9999", "-3.4028234663852886e+38"), "undeclared.asc": replace("NODATA_value -9999\n", ""),
	} {
		expectMap(t, name, []byte(text), expected)
	}
	expected.note = "commas"
	expectMap(t, "comma.asc", []byte(replace(".", ",")), expected)
	expectMap(t, "south-up.asc", []byte(replace("cellsize 30", "dx 30 dy -30")), newExpectedMeters("", 4, 5, -6, missingValue, 2.5, 3))
}

func TestASCIIGridErrorNamesCause(t *testing.T) {
	for cause, pair := range map[string][2]string{
		"cut short": {" -6", ""}, "more heights than the 3 by 2": {"-6", "-6 7"}, `row 2, column 2 is "five"`: {" 5 ", " five "},
		`row 2, column 1 is "4,5,-6"`: {"4 5 -6", "4,5,-6"}, "whole number for nrows": {"nrows 2", ""}, "whole number for ncols": {"ncols 3", "ncols 2.5"},
		`cellsize is "big"`: {"30", "big"}, "70000 by 2 pixels": {"ncols 3", "ncols 70000"}, "header of an ESRI ASCII grid": {"ncols", "north:"},
	} {
		expectReadError(t, "hill.asc", []byte(strings.Replace(sampleASCIIGrid, pair[0], pair[1], 1)), cause)
	}
}
