package entities

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/width"

	"terrace/internal/message"
	"terrace/voxel/electric"
)

// maxDigitFileKilobytes is the size limit of [ReadDigitFile]. It is far more than 256 digits and their separators take.
const maxDigitFileKilobytes = 64

// heldOutputPattern matches the text of a project entry that ends with a held output, and captures its contents.
var heldOutputPattern = regexp.MustCompile(`^([^;]*);\s*[[:xdigit:]]?\s*$`)

// A text that has both is a list of decimal numbers.
var decimalPattern, singleDigitPattern = regexp.MustCompile(`\b1[0-5]\b`), regexp.MustCompile(`\b[0-9]\b`)

// findEmptyCell returns the number of the first line of a table that has an empty cell before a later digit, or 0.
// Skipping that cell would shift the later addresses. A separator that starts every line, or ends every line, is padding.
func findEmptyCell(text string) (lineNumber int) {
	text = strings.NewReplacer(";", ",", `"`, "", " ", "", "\r", "").Replace(text)
	if !strings.Contains(text, ",") {
		text = strings.ReplaceAll(text, "\t", ",")
	}
	lines := strings.Split(strings.TrimRight(strings.ReplaceAll(text, "\t", ""), ",\n"), "\n")
	lacksPrefix := slices.ContainsFunc(lines, func(line string) bool { return line != "" && !strings.HasPrefix(line, ",") })
	lacksSuffix := slices.ContainsFunc(lines[:len(lines)-1], func(line string) bool { return line != "" && !strings.HasSuffix(line, ",") })
	// The last line shows whether the others have a last column that is empty.
	lacksSuffix = lacksSuffix || strings.Count(lines[len(lines)-1], ",") >= strings.Count(lines[0], ",")
	return 1 + slices.IndexFunc(lines, func(line string) bool {
		return strings.Contains(line, ",,") || lacksPrefix && strings.HasPrefix(line, ",") || lacksSuffix && strings.HasSuffix(line, ",")
	})
}

// ParseDigits returns the levels of the hexadecimal digits in text, of which there must be from 1 to maxCount. It
// skips white space, commas, semicolons and quotes. A single semicolon before the last digit marks that digit as the
// held output of a memory bank, which is not returned.
func ParseDigits(text string, maxCount int) (levels []electric.Level, err error) {
	text = width.Fold.String(strings.TrimPrefix(text, "\uFEFF")) // a Chinese input method types full-width characters
	text = heldOutputPattern.ReplaceAllString(text, "$1")
	if lineNumber := findEmptyCell(text); lineNumber > 0 {
		return nil, message.Errorf("line %d has an empty cell; write 0 in it", lineNumber)
	}
	if decimalPattern.MatchString(text) && singleDigitPattern.MatchString(text) {
		return nil, errors.New("write the numbers from 10 to 15 as the letters A to F")
	}
	for lineIndex, line := range strings.Split(text, "\n") {
		for runeIndex, character := range []rune(line) {
			level, isDigit := electric.ParseLevel(character)
			switch {
			case unicode.IsSpace(character), strings.ContainsRune(`,;"`, character):
			case !isDigit:
				return nil, message.Errorf("line %d, character %d: %q is not a digit from 0 to 9 or a letter from A to F", lineIndex+1, runeIndex+1, string(character))
			case len(levels) == maxCount:
				return nil, message.Errorf("line %d, character %d: too many digits, since this block holds only %d", lineIndex+1, runeIndex+1, maxCount)
			default:
				levels = append(levels, level)
			}
		}
	}
	if len(levels) == 0 {
		return nil, errors.New("the text has no digits")
	}
	return levels, nil
}

// ReadDigitFile applies [ParseDigits] to the text file at path, which is in UTF-8 or has a byte order mark.
func ReadDigitFile(path string, maxCount int) ([]electric.Level, error) {
	const maxByteCount = maxDigitFileKilobytes << 10
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	data, err := io.ReadAll(io.LimitReader(transform.NewReader(file, xunicode.BOMOverride(transform.Nop)), maxByteCount+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxByteCount {
		return nil, message.Errorf("%s is too large for a file of digits: the limit is %d kB", filepath.Base(path), maxDigitFileKilobytes)
	}
	levels, err := ParseDigits(string(data), maxCount)
	if err != nil {
		return nil, message.Errorf("%s: %w", filepath.Base(path), err)
	}
	return levels, nil
}

// FormatDigits returns one hexadecimal digit for each of levels, without separators, as the game's dialog takes them.
func FormatDigits(levels []electric.Level) string {
	var text strings.Builder
	for _, level := range levels {
		text.WriteString(level.String())
	}
	return text.String()
}
