package mapping

import (
	"fmt"
	"strconv"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

var neighborFaces = map[string]gamedata.Faces{
	"above": gamedata.Up, "below": gamedata.Down,
	"north": gamedata.North, "south": gamedata.South, "west": gamedata.West, "east": gamedata.East,
}

// condition is the predicate of a rule. The zero value matches every cell.
type condition struct {
	requiresPaint, requiresUpperHalf bool
	mask, bits                       uint32 // requires data&mask == bits
	neighborTests                    []neighborTest
}

type neighborTest struct {
	face      gamedata.Faces
	blockName string
}

// isLocal reports whether c depends on no neighboring cell.
func (c *condition) isLocal() bool { return !c.requiresUpperHalf && len(c.neighborTests) == 0 }

func (c *condition) isUnconditional() bool { return !c.requiresPaint && c.mask == 0 && c.isLocal() }

func (c *condition) matchesData(data uint32, isPainted bool) bool {
	return (isPainted || !c.requiresPaint) && data&c.mask == c.bits
}

func (c *condition) matchesNeighbors(catalog *voxel.Catalogue, cursor *Cursor) bool {
	for _, test := range c.neighborTests {
		if id := catalog.ToCanonical(cursor.neighborCell(test.face)).ID(); catalog.Block(id).Name != test.blockName && !matchesModBlock(catalog, id, test.blockName) {
			return false
		}
	}
	return !c.requiresUpperHalf || isUpperHalf(cursor)
}

func parseCondition(text string) (c condition, err error) {
	if text == "-" {
		return c, nil
	}
	for term := range strings.SplitSeq(text, ",") {
		key, value, _ := strings.Cut(term, "=")
		switch face := neighborFaces[key]; {
		case term == "painted":
			c.requiresPaint = true
		case term == "upper":
			c.requiresUpperHalf = true
		case face != 0 && !isBlockName(value):
			return c, fmt.Errorf("there is no Survivalcraft block %q", value)
		case face != 0:
			c.neighborTests = append(c.neighborTests, neighborTest{face, value})
		case strings.HasPrefix(key, "bits"):
			dataBits, ok := parseBitRange(key)
			expectedBits, err := strconv.ParseUint(value, 10, dataBits.width)
			if !ok || err != nil || c.mask&dataBits.mask() != 0 {
				return c, fmt.Errorf("invalid condition %q: use bits from 0 to 17, each once, and a number that fits them, as in bits3-4=2", term)
			}
			c.mask |= dataBits.mask()
			c.bits |= uint32(expectedBits) << dataBits.lowBit
		default:
			return c, fmt.Errorf("%q is not a condition: use -, painted, upper, bits3-4=2 or a neighbor test such as above=snow", term)
		}
	}
	return c, nil
}

// bitRange is a contiguous range of bits in a cell's data.
type bitRange struct{ lowBit, width int }

// parseBitRange parses "bitsN" or "bitsN-M", where 0 <= N <= M < 18.
func parseBitRange(text string) (bitRange, bool) {
	const dataBitCount = 18
	text, hasPrefix := strings.CutPrefix(text, "bits")
	lowText, highText, isRange := strings.Cut(text, "-")
	if !isRange {
		highText = lowText
	}
	lowBit, lowErr := strconv.ParseUint(lowText, 10, 8)
	highBit, highErr := strconv.ParseUint(highText, 10, 8)
	if !hasPrefix || lowErr != nil || highErr != nil || lowBit > highBit || highBit >= dataBitCount {
		return bitRange{}, false
	}
	return bitRange{int(lowBit), int(highBit - lowBit + 1)}, true
}

func (r bitRange) mask() uint32 { return (1<<r.width - 1) << r.lowBit }

func (r bitRange) extract(data uint32) int { return int(data >> r.lowBit & (1<<r.width - 1)) }

// isUpperHalf reports whether the cell at cursor has an odd number of consecutive cells of the same ID below it.
// Both halves of a door have the same data, and doors can be stacked.
func isUpperHalf(cursor *Cursor) bool {
	bottomY := cursor.Y
	for bottomY > 0 && cursor.Column.Cell(bottomY-1).ID() == cursor.cell().ID() {
		bottomY--
	}
	return (cursor.Y-bottomY)%2 == 1
}
