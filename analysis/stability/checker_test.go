package stability

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

var testBlocks = voxel.NewCatalogue(voxel.Version24)

// baseY is the height of the lowest layer of a layout. Everything below it and around the layout is granite.
const baseY = 70

var cellsBySymbol = map[rune]voxel.Cell{
	'.': 0, '#': voxel.Granite.Cell(), 'W': voxel.Water.Cell(), 'M': voxel.Magma.Cell(), 'K': voxel.Kelp.Cell(),
	'L': voxel.OakLeaves.Cell(), 'G': voxel.Glass.Cell(), 'S': voxel.Sand.Cell(), 'I': voxel.Ice.Cell(), '*': voxel.Snow.Cell(),
	'F': voxel.Fire.Cell(), 'C': voxel.Coal.Cell(), 'D': voxel.Dirt.Cell(), 'f': voxel.RedFlower.Cell(),
	'_': voxel.StoneSlab.Cell(), '^': voxel.NewCell(voxel.StoneSlab, 1),
}

// newLayout returns a checker for layers, from the top down. A layer has one row per z, separated by "/", and one
// symbol per x. A digit is water with that flow level.
func newLayout(temperature int, layers ...string) *Checker {
	columns := map[voxel.ColumnPos]*voxel.Column{}
	for i, layer := range layers {
		for z, row := range strings.Split(layer, "/") {
			for x, symbol := range row {
				pos := voxel.ColumnPos{X: x, Z: z}
				if columns[pos] == nil {
					columns[pos] = new(voxel.Column)
					columns[pos].Fill(0, baseY-1, voxel.Granite.Cell())
				}
				cell, exists := cellsBySymbol[symbol]
				if !exists {
					cell = voxel.Water.Cell().WithFlowLevel(int(symbol - '0'))
				}
				columns[pos][baseY+len(layers)-1-i] = cell
			}
		}
	}
	return &Checker{
		Blocks:  testBlocks,
		Climate: func(voxel.ColumnPos) voxel.Climate { return voxel.NewClimate(temperature, 8) },
		Column: func(pos voxel.ColumnPos) (rle.Column, bool) {
			if columns[pos] == nil {
				return "", false
			}
			return rle.Pack(columns[pos]), true
		},
	}
}

// describeHazards returns the results of find for the columns of a layout, as "kind x,layer,z".
func describeHazards(find func(voxel.ColumnPos, int) iter.Seq[Hazard]) string {
	var descriptions []string
	for pos := range (voxel.Area{Width: 10, Depth: 4}).Columns() {
		for hazard := range find(pos, 0) {
			name := [...]string{"flowing", "falling", "melting", "burning", "unsupported", "exposed"}[hazard.Kind]
			descriptions = append(descriptions, fmt.Sprintf("%s %d,%d,%d", name, pos.X, hazard.Pos.Y-baseY, pos.Z))
		}
	}
	slices.Sort(descriptions)
	return strings.Join(descriptions, "; ")
}

func TestFindHazardsFollowsTheGameRules(t *testing.T) {
	for name, c := range map[string]struct {
		layers   []string
		expected string
	}{
		"enclosed pool":             {[]string{"WKW", "#D#"}, ""},
		"open side":                 {[]string{"WW."}, "flowing 1,0,0"},
		"leaves are no wall":        {[]string{"WL"}, "flowing 0,0,0"},
		"a slab is no wall":         {[]string{"W_"}, "flowing 0,0,0"},
		"glass is a wall":           {[]string{"WG."}, ""},
		"open bottom":               {[]string{"W", "."}, "flowing 0,1,0"},
		"waterfall of sources":      {[]string{"W.", "W.", "WW"}, ""},
		"complete stream":           {[]string{"W1234567."}, ""},
		"stream that still spreads": {[]string{"W12."}, "flowing 2,0,0"},
		"stream without a source":   {[]string{"12"}, "flowing 0,0,0"},
		"between two sources":       {[]string{"W1W"}, "flowing 1,0,0"},
		"level too high":            {[]string{"W3"}, "flowing 0,0,0"},
		"only towards the drop":     {[]string{".W12", "###1"}, ""},
		"crosswise to the drop":     {[]string{"W12/.##", "##1/###"}, "flowing 0,1,0"},
		"magma beside water":        {[]string{"MW"}, "flowing 0,0,0; flowing 1,0,0"},
		"sand stack":                {[]string{"SSSSS", "SSSSS", "#G_^."}, "falling 1,1,0; falling 2,1,0; falling 4,1,0"},
		"uncovered ice":             {[]string{"G.", "II"}, "melting 1,0,0"},
		"fire":                      {[]string{"FFF", "C#."}, "burning 1,1,0; burning 2,1,0; unsupported 2,1,0"},
		"flower":                    {[]string{"ff", "D#"}, "unsupported 1,1,0"},
	} {
		if actual := describeHazards(newLayout(10, c.layers...).FindHazards); actual != c.expected {
			t.Errorf("%s: hazards = %q, expected %q", name, actual, c.expected)
		}
	}
	if actual := describeHazards(newLayout(0, "I*").FindHazards); actual != "" {
		t.Errorf("in a freezing climate: hazards = %q, expected none", actual)
	}
}

func TestComparisonOmitsExistingHazards(t *testing.T) {
	for name, c := range map[string]struct {
		before, after []string
		expected      string
	}{
		"unchanged leak":          {[]string{"W.#"}, []string{"W.D"}, ""},
		"removed wall":            {[]string{"W#"}, []string{"W."}, "exposed 0,0,0; flowing 0,0,0"},
		"wall of water at rest":   {[]string{"W#", "W#"}, []string{"W.", "W#"}, "exposed 0,1,0"},
		"snow that moved":         {[]string{".", "*"}, []string{"*", "#"}, ""},
		"new snow":                {[]string{"."}, []string{"*"}, "melting 0,0,0"},
		"fire that lost its fuel": {[]string{"F", "#"}, []string{"F", "."}, "unsupported 0,1,0"},
	} {
		comparison := Comparison{Before: newLayout(10, c.before...), After: newLayout(10, c.after...)}
		if actual := describeHazards(comparison.FindNewHazards); actual != c.expected {
			t.Errorf("%s: hazards = %q, expected %q", name, actual, c.expected)
		}
	}
}

func TestFindLevelUpdateReturnsNextChangeWithinTheFluid(t *testing.T) {
	for name, c := range map[string]struct {
		layers   []string
		expected string
	}{
		"dries up":         {[]string{"7."}, "0,0 air"},
		"fed from further": {[]string{"23"}, "0,0 level 4"},
		"falls":            {[]string{"W", "3"}, "0,0 level 1"},
		"fills a side":     {[]string{"W3"}, "1,0 level 1"},
		"only spreads":     {[]string{"W."}, ""},
	} {
		var actual string
		if target, cell, found := newLayout(10, c.layers...).FindLevelUpdate(voxel.BlockPos{Y: baseY + len(c.layers) - 1}); found && cell == 0 {
			actual = fmt.Sprintf("%d,%d air", target.X, target.Y-baseY)
		} else if found {
			actual = fmt.Sprintf("%d,%d level %d", target.X, target.Y-baseY, cell.FlowLevel())
		}
		if actual != c.expected {
			t.Errorf("%s: update = %q, expected %q", name, actual, c.expected)
		}
	}
}
