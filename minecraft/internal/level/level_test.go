package level

import (
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

var testRelease = gamedata.Release{MinY: -64, Height: 384}

func TestStateAtIndexesSectionsFromMinY(t *testing.T) {
	for _, test := range []struct{ column, y, section, cell int }{
		{0, -64, 0, 0}, {255, -49, 0, 4095}, {3, -1, 3, 15*256 + 3}, {17, 0, 4, 17}, {255, 319, 23, 4095},
	} {
		chunk := NewChunk(testRelease)
		*chunk.StateAt(test.column, test.y) = 7
		if actual := chunk.Sections[test.section][test.cell]; actual != 7 {
			t.Errorf("%+v: actual state %d, expected 7", test, actual)
		}
	}
}

func TestExpandUsedRangeNeverShrinks(t *testing.T) {
	chunk := NewChunk(testRelease)
	for _, step := range []struct{ minY, maxY, expectedFirst, expectedEnd int }{
		{0, 15, 4, 5}, {3, 4, 4, 5}, {16, 16, 4, 6}, {-1, -1, 3, 6}, {-64, 319, 0, 24},
	} {
		chunk.ExpandUsedRange(step.minY, step.maxY)
		if chunk.FirstSection != step.expectedFirst || chunk.EndSection != step.expectedEnd {
			t.Errorf("%+v: actual range [%d, %d)", step, chunk.FirstSection, chunk.EndSection)
		}
	}
}

func TestClearEmptiesUsedSections(t *testing.T) {
	chunk := NewChunk(testRelease)
	chunk.Clear() // FirstSection > EndSection in an unused chunk
	for _, y := range []int{-20, 100} {
		chunk.ExpandUsedRange(y, y)
		*chunk.StateAt(9, y) = 1
	}
	chunk.Clear()
	for i := range chunk.Sections {
		if !chunk.Sections[i].IsEmpty() {
			t.Errorf("section %d is not empty", i)
		}
	}
	if chunk.FirstSection < chunk.EndSection {
		t.Errorf("actual used range [%d, %d), expected an empty range", chunk.FirstSection, chunk.EndSection)
	}
}

func TestComputeHeightmapIncludesBlocksByKind(t *testing.T) {
	const stone, water, leaves, flower = 1, 2, 3, 4
	traits := []gamedata.Traits{{Air: true}, stone: {Solid: true}, water: {Fluid: true}, leaves: {Solid: true, Leaves: true}, flower: {}}
	chunk := NewChunk(testRelease)
	for y, state := range map[int]gamedata.State{-64: stone, 0: water, 20: leaves, 40: flower} {
		*chunk.StateAt(5, y) = state
	}
	*chunk.StateAt(6, 319) = stone
	for kind, expected := range map[HeightmapKind]uint16{WorldSurface: 105, MotionBlocking: 85, MotionBlockingNoLeaves: 65} {
		if actual := chunk.ComputeHeightmap(kind, traits); actual != [ColumnCount]uint16{5: expected, 6: 384} {
			t.Errorf("kind %d: actual %v in columns 4 to 6, expected [0 %d 384]", kind, actual[4:7], expected)
		}
	}
}

func TestIsWithinWorldBorderChecksBothAxes(t *testing.T) {
	for pos, expected := range map[voxel.ChunkPos]bool{
		{}: true, {X: 1_874_999, Z: -1_875_000}: true,
		{X: 1_875_000}: false, {Z: 1_875_000}: false, {X: -1_875_001}: false, {Z: -1_875_001}: false,
	} {
		if actual := IsWithinWorldBorder(pos); actual != expected {
			t.Errorf("chunk %v: actual %t, expected %t", pos, actual, expected)
		}
	}
}

func TestBlockEntityEncodeWritesIDPositionAndTags(t *testing.T) {
	var tags, w nbt.Writer
	tags.PutString("CustomName", "box")
	entity := BlockEntity{ID: "minecraft:chest", Pos: voxel.BlockPos{X: -5, Y: 70, Z: 9}, Tags: tags.Data}
	w.BeginCompound("")
	entity.Encode(&w)
	root, rest, err := nbt.Parse(w.Data, nbt.BigEndian)
	worldtest.Must(t, err)
	pos := voxel.BlockPos{X: root.Get("x").Int(), Y: root.Get("y").Int(), Z: root.Get("z").Int()}
	if len(rest) != 0 || pos != entity.Pos || root.Get("id").Text() != entity.ID || root.Get("CustomName").Text() != "box" {
		t.Errorf("actual encoding %q, expected that of %+v", w.Data, entity)
	}
}

func TestSanitizeTextAndStripFormatting(t *testing.T) {
	for _, test := range []struct{ text, expectedSanitized, expectedStripped string }{
		{"Île 😀", "Île 😀", "Île 😀"},
		{"§4red§r!", "4redr!", "red!"},
		{"end§", "end", "end"},
		{"a\nb\x1bc\u2028d\u202ee", "a b c d e", "a b c d e"},
		{"a\ufffe\uffffb", "ab", "ab"},
		{strings.Repeat("é", 385), strings.Repeat("é", 384), strings.Repeat("é", 384)},
	} {
		if actual := SanitizeText(test.text); actual != test.expectedSanitized {
			t.Errorf("SanitizeText(%q): actual %q, expected %q", test.text, actual, test.expectedSanitized)
		}
		if actual := StripFormatting(test.text); actual != test.expectedStripped {
			t.Errorf("StripFormatting(%q): actual %q, expected %q", test.text, actual, test.expectedStripped)
		}
	}
}
