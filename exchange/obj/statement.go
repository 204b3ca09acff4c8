package obj

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terrace/internal/message"
)

// statement is one logical line of a model or of a material library.
type statement struct {
	keyword    string // in lower case
	arguments  string
	lineNumber int
}

// scanStatements calls handle for each statement of r, until it returns an error.
func scanStatements(r io.Reader, handle func(statement) error) error {
	scanner := bufio.NewScanner(transform.NewReader(r, xunicode.BOMOverride(transform.Nop)))
	scanner.Buffer(nil, maxLineLength)
	scanner.Split(splitLine)
	var continued []byte
	lineNumber := 0
	for len(continued) <= maxLineLength && scanner.Scan() {
		lineNumber++
		line := bytes.TrimSpace(scanner.Bytes())
		if len(continued) == 0 && bytes.HasPrefix(line, []byte("#")) {
			continue
		}
		line, isContinued := bytes.CutSuffix(line, []byte(`\`))
		continued = append(append(continued, line...), ' ')
		if isContinued {
			continue
		}
		keyword, arguments := cutField(string(continued))
		continued = continued[:0]
		if err := handle(statement{strings.ToLower(keyword), arguments, lineNumber}); err != nil {
			return err
		}
	}
	if len(continued) > maxLineLength || errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return message.Errorf("it is not a Wavefront text file")
	}
	return scanner.Err()
}

// splitLine is a [bufio.SplitFunc] for lines that end in LF, CRLF or CR.
func splitLine(data []byte, isAtEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 || end == len(data)-1:
		return bufio.ScanLines(data, isAtEOF)
	case data[end] == '\r' && data[end+1] == '\n':
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// cutField splits text at its first white space, and trims both parts.
func cutField(text string) (field, rest string) {
	text = strings.TrimSpace(text)
	if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

// iterateValues yields the fields of s.arguments before a comment. It is not for names, which may contain a #.
func (s statement) iterateValues(yield func(string) bool) {
	for field := range strings.FieldsSeq(s.arguments) {
		if field[0] == '#' || !yield(field) {
			return
		}
	}
}

// parseNumbers appends the values of s to buffer, and returns an error if there are fewer than minCount.
func (s statement) parseNumbers(buffer []float64, minCount int) ([]float64, error) {
	for field := range s.iterateValues {
		number, isValid := parseNumber(field)
		if !isValid {
			return nil, s.newSyntaxError()
		}
		buffer = append(buffer, number)
	}
	if len(buffer) < minCount {
		return nil, s.newSyntaxError()
	}
	return buffer, nil
}

// parseNumber accepts a decimal comma, which programs write in some locales. It returns NaN for any spelling of a
// value that is not finite as a float32, such as -nan(ind) or 1.#INF00.
func parseNumber(field string) (number float64, isValid bool) {
	number, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	if err == nil && math.Abs(number) <= math.MaxFloat32 {
		return number, true
	}
	unsigned := strings.TrimPrefix(field, "-")
	return math.NaN(), !errors.Is(err, strconv.ErrSyntax) || strings.HasPrefix(unsigned, "nan") || strings.HasPrefix(unsigned, "1.#")
}

func (s statement) newSyntaxError() error {
	return message.Errorf("line %d is not valid: %q", s.lineNumber, truncateText(s.keyword+" "+s.arguments))
}

// truncateText returns text from a file in a form that fits in a message.
func truncateText(text string) string {
	const maxRuneCount = 80
	runes := []rune(message.Sanitize(text))
	if len(runes) > maxRuneCount {
		return string(runes[:maxRuneCount]) + "…"
	}
	return string(runes)
}
