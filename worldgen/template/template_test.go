package template

import (
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/worldgen/rng"
)

// The expected values come from an independent implementation.

// cellCounts is the number of cells in the first shape of a list, and in the whole list.
type cellCounts struct{ firstCount, totalCount int }

func countCells(shapes []Shape) (counts cellCounts) {
	for i := range shapes {
		for range shapes[i].Cells() {
			counts.totalCount++
		}
		if i == 0 {
			counts.firstCount = counts.totalCount
		}
	}
	return counts
}

func TestNewUndergroundShapesMatchReferenceCounts(t *testing.T) {
	for name, testCase := range map[string]struct {
		shapes   *Underground
		expected []cellCounts // coal, iron, germanium, dirt, granite, water, magma, cave segments
	}{
		"legacy": {NewUnderground(rng.NewLegacy(17), false), []cellCounts{{23, 292}, {11, 154}, {15, 213}, {85, 1439}, {74, 1067}, {322, 7215}, {1956, 91946}, {54, 2939}}},
		"2.2":    {NewUnderground(rng.New(17), false), []cellCounts{{28, 330}, {9, 139}, {13, 183}, {80, 1302}, {45, 994}, {301, 7058}, {2056, 92290}, {42, 3231}}},
		"2.4":    {NewUnderground(rng.New(24), false), []cellCounts{{25, 308}, {13, 164}, {14, 214}, {95, 1516}, {81, 1102}, {257, 7337}, {2041, 92042}, {56, 3235}}},
		"fork":   {NewUnderground(rng.New(24), true), []cellCounts{{25, 308}, {13, 164}, {14, 214}, {95, 1516}, {81, 1102}, {257, 7337}, {2041, 92042}, {45, 2448}}},
	} {
		var actual []cellCounts
		for _, block := range []voxel.ID{voxel.CoalOre, voxel.IronOre, voxel.GermaniumOre, voxel.Dirt, voxel.Granite} {
			actual = append(actual, countCells(testCase.shapes.Deposits[block][:]))
		}
		var caveSegments []Shape
		for _, segments := range testCase.shapes.CaveSegments {
			caveSegments = append(caveSegments, segments[:]...)
		}
		actual = append(actual, countCells(testCase.shapes.WaterPools[:]), countCells(testCase.shapes.MagmaPools[:]), countCells(caveSegments))
		if !slices.Equal(actual, testCase.expected) {
			t.Errorf("%s:\nactual   %v\nexpected %v", name, actual, testCase.expected)
		}
	}
}

func TestNewTreesShapesMatchReferenceCounts(t *testing.T) {
	for version, expected := range map[voxel.Version][]cellCounts{
		voxel.Version23: {{110, 5200}, {102, 3080}, {94, 3838}, {434, 8543}, {93, 2651}},
		voxel.Version24: {{110, 6843}, {99, 3371}, {76, 3833}, {531, 8282}, {77, 2711}, {86, 1770}},
	} {
		var actual []cellCounts
		for _, tree := range NewTrees(version) {
			actual = append(actual, countCells(tree.Shapes[:]))
		}
		if !slices.Equal(actual, expected) {
			t.Errorf("%v:\nactual   %v\nexpected %v", version, actual, expected)
		}
	}
}
