package heightmap

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
)

var asciiGridKeys = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}

// asciiGridScanner splits an ESRI ASCII grid into words. Line breaks have no meaning in the format.
type asciiGridScanner struct {
	scanner *bufio.Scanner
	// word is the current word, or empty at the end of the input.
	word            string
	hasDecimalComma bool
}

func newASCIIGridScanner(data *io.SectionReader) *asciiGridScanner {
	s := &asciiGridScanner{scanner: bufio.NewScanner(transform.NewReader(rewindReader(data), unicode.BOMOverride(transform.Nop)))}
	s.scanner.Split(bufio.ScanWords)
	s.scanWord()
	return s
}

func (s *asciiGridScanner) scanWord() {
	s.word = ""
	if s.scanner.Scan() {
		s.word = s.scanner.Text()
	}
}

func (s *asciiGridScanner) isAtKey() bool {
	return slices.Contains(asciiGridKeys, strings.ToLower(s.word))
}

// parseWord returns the current word as a number, with NaN for "null".
func (s *asciiGridScanner) parseWord() (value float64, isNumber bool) {
	if strings.EqualFold(s.word, "null") || strings.EqualFold(s.word, "-nan") {
		return math.NaN(), true
	}
	s.hasDecimalComma = s.hasDecimalComma || strings.Contains(s.word, ",")
	value, err := parseDecimal(s.word)
	return value, err == nil
}

// formatWord returns the start of the current word, for an error message.
func (s *asciiGridScanner) formatWord() string {
	const maxLength = 24
	return strings.ToValidUTF8(s.word[:min(len(s.word), maxLength)], "?")
}

// readHeader returns the values by lowercase key.
func (s *asciiGridScanner) readHeader() (map[string]float64, error) {
	header := map[string]float64{}
	for ; s.isAtKey(); s.scanWord() {
		key := strings.ToLower(s.word)
		s.scanWord()
		value, isNumber := s.parseWord()
		if !isNumber {
			return nil, message.Errorf("its %s is %q, which is not a number", key, s.formatWord())
		}
		header[key] = value
	}
	for _, key := range []string{"ncols", "nrows"} {
		if count := header[key]; count < 1 || count > math.MaxInt32 || count != math.Trunc(count) {
			return nil, message.Errorf("its header needs a positive whole number for %s", key)
		}
	}
	return header, nil
}

// readRows reads the rest of the input, which must be exactly width*depth numbers.
func (s *asciiGridScanner) readRows(width, depth int, converter *elevationConverter) (*Grid, error) {
	grid := &Grid{Width: width, Depth: depth}
	for ; s.word != ""; s.scanWord() {
		index := len(grid.values)
		raw, isNumber := s.parseWord()
		if !isNumber {
			return nil, message.Errorf("row %d, column %d is %q, which is not a number; heights must be separated by spaces", index/width+1, index%width+1, s.formatWord())
		}
		if index == width*depth {
			return nil, message.Errorf("it has more heights than the %d by %d of its header", width, depth)
		}
		grid.values = append(grid.values, converter.convertSample(raw))
	}
	if len(grid.values) < width*depth || s.scanner.Err() != nil {
		return nil, inputfile.NewCorruptError(cmp.Or(s.scanner.Err(), io.ErrUnexpectedEOF))
	}
	return grid, nil
}

func isASCIIGrid(data *io.SectionReader) bool { return newASCIIGridScanner(data).isAtKey() }

// readASCIIGrid reads an ESRI ASCII grid of meters.
func readASCIIGrid(data *io.SectionReader, pixelLimit int) (*File, error) {
	s := newASCIIGridScanner(data)
	header, err := s.readHeader()
	if err != nil {
		return nil, err
	}
	width, depth := int(header["ncols"]), int(header["nrows"])
	if err := newImageLimits(pixelLimit).Check(width, depth); err != nil {
		return nil, err
	}
	converter := &elevationConverter{scale: 1, tolerance: floatTolerance}
	converter.noData, converter.hasNoData = header["nodata_value"]
	f := &File{}
	if f.samples, err = s.readRows(width, depth, converter); err != nil {
		return nil, err
	}
	converter.addNotes(f)
	if s.hasDecimalComma {
		f.addNote("The commas in its numbers are read as decimal points.")
	}
	f.applyGeoTransform(geoTransform{eastPerX: cmp.Or(header["cellsize"], header["dx"], 1), northPerY: -cmp.Or(header["cellsize"], header["dy"], 1)})
	return f, nil
}
