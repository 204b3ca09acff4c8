package gamestate

import (
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
	"terrace/world/project"
	"terrace/worldgen"
)

func newSnapshot(t *testing.T, settings InitialSettings) *Snapshot {
	t.Helper()
	doc, err := NewDocument(settings)
	if err != nil {
		t.Fatal(err)
	}
	return &Snapshot{Document: doc, Blocks: NewCatalogue(settings.Version, doc)}
}

func TestTerrainSettingsRoundTrip(t *testing.T) {
	expected := worldgen.Settings{
		Seed: -7, HasSeed: true, Mode: "Island", Generator: "2.4", SeaLevelOffset: -3, TemperatureOffset: 2, HumidityOffset: -1,
		BiomeSize: 0.5, IslandWidth: 300, IslandDepth: 400, Level: 64, GroundBlock: voxel.Grass, SeaBlock: voxel.Water,
	}
	if actual := newSnapshot(t, InitialSettings{Version: voxel.Version24, Terrain: expected}).Info().Terrain; actual != expected {
		t.Errorf("\n  actual %+v\nexpected %+v", actual, expected)
	}
}

func TestNewDocumentUsesModeNameOfVersion(t *testing.T) {
	for _, c := range []struct {
		version        voxel.Version
		mode, expected string
	}{
		{voxel.Version24, "Flat", "FlatContinent"}, {voxel.Version21, "Flat", "Flat"},
		{voxel.Version21, "", "Continent"}, {voxel.Version128, "Island", "Normal"},
	} {
		snapshot := newSnapshot(t, InitialSettings{Version: c.version, Terrain: worldgen.Settings{Mode: c.mode}})
		if actual := snapshot.Info().Terrain.Mode; actual != c.expected {
			t.Errorf("%v, %q: mode = %q, expected %q", c.version, c.mode, actual, c.expected)
		}
	}
}

func TestFlatWorldGroundBlockCountsAsGround(t *testing.T) {
	snapshot := newSnapshot(t, InitialSettings{Version: voxel.Version24, Terrain: worldgen.Settings{Mode: "Flat", GroundBlock: voxel.Planks}})
	if !snapshot.Blocks.IsGround(voxel.Planks.Cell()) || snapshot.Blocks.IsGround(voxel.Bricks.Cell()) {
		t.Error("expected planks, and not bricks, to be ground")
	}
}

func TestIsModded(t *testing.T) {
	for attributes, expected := range map[string]bool{
		``: false, `Version="2.4"`: false, `Version="2.5"`: true, `Version="SCNET-1"`: true, `Version="2.3" APIVersion="1.7"`: true,
	} {
		doc, err := project.Parse([]byte("<Project " + attributes + "><Subsystems /></Project>"))
		if err != nil {
			t.Fatal(err)
		}
		if actual := IsModded(doc); actual != expected {
			t.Errorf("%s: IsModded = %t, expected %t", attributes, actual, expected)
		}
	}
}

func TestParseSeed(t *testing.T) {
	for text, expected := range map[string]int32{" -42 ": -42, "0": 0, "ab": 'a' + 'b'*30, "4294967296": HashSeedText("4294967296")} {
		if actual := ParseSeed(text); actual != expected {
			t.Errorf("ParseSeed(%q) = %d, expected %d", text, actual, expected)
		}
	}
	if actual := HashSeedText("12"); actual != '1'+'2'*30 {
		t.Errorf(`HashSeedText("12") = %d`, actual)
	}
}

func TestNameValidationAndWarnings(t *testing.T) {
	for name, isValid := range map[string]bool{"Мир": true, "": false, "a\nb": false, " a": false, strings.Repeat("я", 64): true, strings.Repeat("a", 65): false} {
		if err := ValidateName(name); (err == nil) != isValid {
			t.Errorf("ValidateName(%q) = %v", name, err)
		}
	}
	for name, expectedCount := range map[string]int{"My World 2": 0, "Fifteen letters": 1, "Мир": 1} {
		if warnings := newSnapshot(t, InitialSettings{Name: name, Version: voxel.Version24}).NameWarnings(); len(warnings) != expectedCount {
			t.Errorf("%q: warnings = %v", name, warnings)
		}
	}
}

func TestItemCodecUsesBitLayoutOfVersion(t *testing.T) {
	item := voxel.NewCell(voxel.Sapling, 2)
	for version, expected := range map[voxel.Version]int64{voxel.Version128: 119 + 2*4096, voxel.Version24: 119 + 2*16384} {
		codec := NewItemCodec(voxel.NewCatalogue(version))
		if value, isKnown := codec.Encode(item); value != expected || !isKnown || codec.Decode(value) != item {
			t.Errorf("%v: Encode = %d, %t; expected %d", version, value, isKnown, expected)
		}
	}
	if _, isKnown := NewItemCodec(voxel.NewCatalogue(voxel.Version21)).Encode(voxel.PoplarWood.Cell()); isKnown {
		t.Error("version 2.1 accepts poplar wood")
	}
}

func TestSortItemCountsOmitsNonPositiveCounts(t *testing.T) {
	actual := SortItemCounts(map[string]int{"bread": 2, "bow": 2, "stick": 9, "egg": 0, "fur": -1})
	if expected := []ItemCount{{"stick", 9}, {"bow", 2}, {"bread", 2}}; !slices.Equal(actual, expected) {
		t.Errorf("counts = %v, expected %v", actual, expected)
	}
}
