package placement

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"testing"

	"terrace/dev/samples"
	"terrace/voxel"
)

// readPhysicsTable returns the header and the rows of the table of block properties that was measured in version 2.4.
func readPhysicsTable(t *testing.T) (header []string, rows [][]string) {
	file, err := os.Open(samples.GetPath(t, ".") + "/../reference/survivalcraft-physics.tsv")
	if err != nil {
		t.Skip(err)
	}
	defer file.Close() //nolint:errcheck // read-only
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	if rows, err = reader.ReadAll(); err != nil {
		t.Fatal(err)
	}
	return rows[0], rows[1:]
}

// classifyPredicate returns "0" if predicate is false for every state of id and each of faces, "1" if it is always
// true, and otherwise "2".
func classifyPredicate(c Checker, predicate supportPredicate, id voxel.ID, faces []voxel.Direction) string {
	results := map[bool]bool{}
	for data := range uint32(48) {
		for _, face := range faces {
			results[predicate(c, voxel.NewCell(id, data), face)] = true
		}
	}
	switch {
	case !results[true]:
		return "0"
	case !results[false]:
		return "1"
	}
	return "2"
}

func TestPredicatesMatchMeasuredPhysics(t *testing.T) {
	header, rows := readPhysicsTable(t)
	c := cellMap{}.newChecker(voxel.Version24)
	top, sides := []voxel.Direction{voxel.Up}, []voxel.Direction{voxel.South, voxel.East, voxel.North, voxel.West}
	for _, column := range []struct {
		name      string
		faces     []voxel.Direction
		predicate supportPredicate
	}{
		{"blocks_fluid", top, func(c Checker, cell voxel.Cell, _ voxel.Direction) bool {
			return c.Blocks.Block(cell.ID()).BlocksFluids
		}},
		{"flammable", top, func(c Checker, cell voxel.Cell, _ voxel.Direction) bool { return c.Blocks.Block(cell.ID()).Flammable }},
		{"holds_sand", top, func(c Checker, cell voxel.Cell, _ voxel.Direction) bool { return HoldsSand(c.Blocks, cell) }},
		{"holds_snow", top, supportsSnow},
		{"holds_ladder", sides, hasFullFace},
		{"holds_urchin", append([]voxel.Direction{voxel.Up, voxel.Down}, sides...), supportsUrchin},
	} {
		for _, row := range rows {
			number, err := strconv.Atoi(row[0])
			if err != nil {
				t.Fatal(err)
			}
			// Items are never in terrain, and furniture depends on its design.
			id := voxel.ID(number)
			if c.Blocks.Kind(id.Cell()) == voxel.KindItem || id == voxel.Furniture {
				continue
			}
			expected := row[slices.Index(header, column.name)]
			if actual := classifyPredicate(c, column.predicate, id, column.faces); actual != expected {
				t.Errorf("%s of %s = %s, expected %s", column.name, row[1], actual, expected)
			}
		}
	}
}
