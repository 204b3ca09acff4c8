package parse

import (
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
)

func TestParseIntAcceptsOnlyIntegers(t *testing.T) {
	for text, expected := range map[string]int{"070": 70, "0123": 123, "−3": -3, "66.0": 66, " +5 ": 5, "１２": 12, "0x10": 16, "1_000": 1000, "-08": -8} {
		if actual, err := ParseInt(text); err != nil || actual != expected {
			t.Errorf("ParseInt(%q) = %d, %v", text, actual, err)
		}
	}
	for _, text := range []string{"", "-", "66.5", "1e3", "NaN", "5%", "1,2", strings.Repeat("9", 400)} {
		if actual, err := ParseInt(text); err == nil || strings.Contains(err.Error(), "strconv") {
			t.Errorf("ParseInt(%q) = %d, %v", text, actual, err)
		}
	}
	if actual, err := ParsePercent("50％"); err != nil || actual != 50 {
		t.Errorf("ParsePercent = %d, %v; expected 50", actual, err)
	}
}

func TestParseCoordinatesAcceptsCommonNotations(t *testing.T) {
	for text, expected := range map[string][]int{
		"-120, 45": {-120, 45}, "x=3 z=-4": {3, -4}, "-108.3,84.5,-32.4": {-109, 84, -33}, "0，−9": {0, -9},
		"(1; 2; 3)": {1, 2, 3}, "X 5   Y 6   Z 7": {5, 6, 7}, "010、2": {10, 2},
		"Position: 1 / 70 / 2": {1, 70, 2}, "x1 z2": {1, 2}, "1, 2,": {1, 2},
	} {
		if actual, err := ParseCoordinates(text, "X,Y,Z", "X,Z"); err != nil || !slices.Equal(actual, expected) {
			t.Errorf("parsing %q returned %v, %v", text, actual, err)
		}
	}
	for _, text := range []string{"", "12", "1,2,3,4", "1,,2", "1,a", "z=5, x=1", "1-2,3", "1, " + strings.Repeat("9", 400)} {
		if actual, err := ParsePosition(text); err == nil {
			t.Errorf("ParsePosition(%q) = %v, expected an error", text, actual)
		}
	}
}

func TestParseChoiceAndBlockIgnoreCaseAndSeparators(t *testing.T) {
	if i, err := ParseChoice("Tall Spruce", []string{"oak", "tall_spruce"}); i != 1 || err != nil {
		t.Errorf("ParseChoice = %d, %v; expected 1", i, err)
	}
	if i, err := ParseChoice("-90", []string{"0", "90"}); err == nil {
		t.Errorf("-90 matched choice %d", i)
	}
	catalog := voxel.NewCatalogue(voxel.Version24)
	for text, expected := range map[string]voxel.Cell{"Stone-Brick": voxel.StoneBrick.Cell(), "oak wood:2": voxel.NewCell(voxel.OakWood, 2), "３": voxel.Granite.Cell()} {
		if actual, err := (BlockIndex{Blocks: catalog}).ParseBlock(text, false); err != nil || actual != expected {
			t.Errorf("parsing %q returned %v, %v", text, actual, err)
		}
	}
	if actual, err := (BlockIndex{Blocks: catalog}).ParseBlock("700", false); err == nil {
		t.Errorf("an undefined ID parsed as %v, expected an error", actual)
	}
}

func TestSearchMatchesSubstringsAndLocalizedNames(t *testing.T) {
	blockIndex := BlockIndex{Blocks: voxel.NewCatalogue(voxel.Version24), Localize: strings.NewReplacer("diamond_ore", "Алмазная руда").Replace}
	for text, expected := range map[string]string{"diamond": "diamond_ore", "IRON": "iron_ore", "алмаз": "diamond_ore", "sand": "sand"} {
		results := blockIndex.Search(text)
		if !slices.ContainsFunc(results, func(b *voxel.Block) bool { return b.Name == expected }) || text == expected && results[0].Name != expected {
			t.Errorf("%q does not find %s, or not first", text, expected)
		}
	}
}

func TestRankNameCrossesWordBoundaryOnlyFromWordStart(t *testing.T) {
	for text, expected := range map[string]bool{"sand": false, "and sig": true, "est": true, "ands": true} {
		if _, actual := RankName("Chests and signs", text); actual != expected {
			t.Errorf("%q matches: %v", text, actual)
		}
	}
}
