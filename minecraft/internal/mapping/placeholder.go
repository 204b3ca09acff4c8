package mapping

import (
	"fmt"
	"math/bits"
	"regexp"
	"strings"

	"terrace/minecraft/internal/gamedata"
)

const (
	// maxExpansions terminates the expansion of cyclic placeholders.
	maxExpansions = 64
	// maxStateLength limits an expanded state, in bytes. Valid states are much shorter.
	maxStateLength = 1000
	// maxBitRangeWidth limits the data bits that one rule can depend on, and so the size of its state table.
	maxBitRangeWidth = 10
)

var placeholderNamePattern = regexp.MustCompile(`^\{\w+\}$`)

// placeholder is a variable in a state template. Its value depends on the cell's data or paint.
type placeholder struct {
	sourceLocation
	// selector is "dye" or "rank", or empty if dataBits selects the value.
	selector string
	dataBits bitRange
	values   []string
}

func (rules *RuleSet) definePlaceholder(location sourceLocation, fields []string) error {
	name, selector := fields[0], fields[1]
	p := placeholder{sourceLocation: location}
	var isBitRange bool
	switch p.dataBits, isBitRange = parseBitRange(selector); {
	case !placeholderNamePattern.MatchString(name):
		return fmt.Errorf("placeholder name %q must be one word in braces, such as {front}", name)
	case selector == "dye" || selector == "rank":
		p.selector = selector
	case !isBitRange && selector != "-":
		return fmt.Errorf("invalid selector %q: use -, dye, rank or a bit range such as bits0-1", selector)
	}
	if existingPlaceholder, ok := rules.placeholders[gamedata.Modern][name]; ok {
		return fmt.Errorf("placeholder %s is already defined on line %d", name, existingPlaceholder.line)
	}
	for era, values := range fields[2:] {
		p.values = strings.Split(values, "|")
		rules.placeholders[era][name] = p
	}
	return nil
}

// expander expands a state template for one data value and paint, and records which inputs it has read.
type expander struct {
	placeholders map[string]placeholder
	data         uint32
	paint        Paint

	usedBits  uint32
	usedPaint bool
	// usedLocations holds the definitions of the placeholders in the last expansion.
	usedLocations []sourceLocation
}

func (e *expander) expandTemplate(text string) (string, error) {
	e.usedLocations = e.usedLocations[:0]
	for range maxExpansions {
		start := strings.IndexByte(text, '{')
		if start < 0 {
			return text, nil
		}
		end := start + strings.IndexByte(text[start:], '}') + 1
		if end == start {
			return "", fmt.Errorf("state %q has no closing brace", text)
		}
		p, ok := e.placeholders[text[start:end]]
		if !ok {
			return "", fmt.Errorf("there is no placeholder %q", text[start:end])
		}
		if text = text[:start] + e.selectValue(&p) + text[end:]; len(text) > maxStateLength {
			break
		}
	}
	return "", fmt.Errorf("placeholder expansion exceeds %d steps or %d bytes: check for a cyclic definition", maxExpansions, maxStateLength)
}

func (e *expander) selectValue(p *placeholder) string {
	i := p.dataBits.extract(e.data)
	switch p.selector {
	case "dye":
		i, e.usedPaint = e.paint.Dye, true
	case "rank":
		i, e.usedPaint = e.paint.Rank, true
	}
	e.usedBits |= p.dataBits.mask()
	e.usedLocations = append(e.usedLocations, p.sourceLocation)
	return p.values[min(i, len(p.values)-1)]
}

// wrapError prefixes err with the location of r, or with that of a user-defined placeholder if r is a built-in
// rule that used one.
func (e *expander) wrapError(r rule, err error) error {
	for _, location := range e.usedLocations {
		if location.file != r.file && r.file == builtInName {
			return location.wrapError(err)
		}
	}
	return r.wrapError(err)
}

// usedBitRange returns the smallest range that covers usedBits.
func (e *expander) usedBitRange() bitRange {
	if e.usedBits == 0 {
		return bitRange{}
	}
	lowBit := bits.TrailingZeros32(e.usedBits)
	return bitRange{lowBit, bits.Len32(e.usedBits) - lowBit}
}
