// Package parse parses user input: numbers, coordinates, choices and block names. Both the GUI and the CLI use it.
package parse

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/voxel"
)

var punctuationReplacer = strings.NewReplacer("−", "-", "–", "-", "—", "-", "、", ",", "。", ".")

// normalizeText converts full-width characters, CJK punctuation and typographic dashes to ASCII, and trims spaces.
func normalizeText(text string) string {
	return strings.TrimSpace(punctuationReplacer.Replace(norm.NFKC.String(text)))
}

var (
	decimalPattern = regexp.MustCompile(`^[-+]?(\d+(_\d+)*\.?\d*|\.\d+)$`)
	// A leading zero is not an octal prefix: "070" is 70.
	basePrefixPattern = regexp.MustCompile(`^[-+]?0[xXoObB]`)
)

func parseDecimal(text string) (float64, bool) {
	if !decimalPattern.MatchString(text) {
		return 0, false
	}
	n, _ := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64) // overflow yields ±Inf, which callers reject
	return n, true
}

var errNotInteger = errors.New("it must be a whole number")

// ParseInt parses an integer such as "-3", "066", "0x42" or "66.0".
func ParseInt(text string) (int, error) {
	text = normalizeText(text)
	base := 10
	if basePrefixPattern.MatchString(text) {
		base = 0
	}
	if n, err := strconv.ParseInt(text, base, 0); err == nil {
		return int(n), nil
	}
	n, ok := parseDecimal(text)
	switch {
	case !ok || n != math.Floor(n):
		return 0, errNotInteger
	case math.Abs(n) > math.MaxInt32:
		return 0, errors.New("the number is too large")
	}
	return int(n), nil
}

// ParsePercent is [ParseInt] with an optional trailing percent sign.
func ParsePercent(text string) (int, error) {
	return ParseInt(strings.TrimSuffix(normalizeText(text), "%"))
}

var (
	captionPattern   = regexp.MustCompile(`^\pL{2,}:`)
	zBeforeXPattern  = regexp.MustCompile(`(?i)\bz.*\bx`)
	axisLabelPattern = regexp.MustCompile(`(?i)\b[xyz]([12]?\s*[=:])?`)
	separatorPattern = regexp.MustCompile(`\s*[,;/]\s*|\s+`)
)

// ParseCoordinates parses a list of numbers whose length matches one of forms, such as "X,Y,Z". It rounds
// fractional values down to the coordinate of the containing block.
func ParseCoordinates(text string, forms ...string) ([]int, error) {
	text = captionPattern.ReplaceAllString(normalizeText(text), "")
	isAxisOrderValid := len(axisLabelPattern.FindAllString(text, -1)) > 3 || !zBeforeXPattern.MatchString(text)
	fields := separatorPattern.Split(strings.Trim(axisLabelPattern.ReplaceAllString(text, " "), " ()[],;"), -1)
	hasValidCount := false
	for _, form := range forms {
		hasValidCount = hasValidCount || len(fields) == strings.Count(form, ",")+1
	}
	numbers := make([]int, len(fields))
	for i, field := range fields {
		n, ok := parseDecimal(field)
		if !ok || !hasValidCount || !isAxisOrderValid {
			return nil, message.Errorf("it must be numbers in the form %s", strings.Join(forms, " / "))
		}
		if math.Abs(n) > voxel.MaxCoordinate {
			return nil, message.Errorf("%s is too far out: the limit is %d either way", field, voxel.MaxCoordinate)
		}
		numbers[i] = int(math.Floor(n))
	}
	return numbers, nil
}

// Position is a block position whose Y is valid only if HasY is true.
type Position struct {
	voxel.BlockPos
	HasY bool
}

// ParsePosition parses "X, Z", or "X, Y, Z" as the game displays it.
func ParsePosition(text string) (Position, error) {
	coordinates, err := ParseCoordinates(text, "X,Y,Z", "X,Z")
	switch {
	case err != nil:
		return Position{}, err
	case len(coordinates) == 2:
		return Position{BlockPos: voxel.BlockPos{X: coordinates[0], Z: coordinates[1]}}, nil
	}
	return Position{voxel.BlockPos{X: coordinates[0], Y: coordinates[1], Z: coordinates[2]}, true}, nil
}

// GetPlayerTarget returns p as a destination for a player. Its Y is standing.SurfaceY if p.HasY is false.
func (p Position) GetPlayerTarget() voxel.BlockPos {
	if p.HasY {
		return p.BlockPos
	}
	return p.Column().At(standing.SurfaceY)
}
