package importer

import (
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
	"terrace/voxel/rle"
)

func newTestMatcher(t *testing.T, version voxel.Version) *BlockMatcher {
	t.Helper()
	matcher, err := NewBlockMatcher(voxel.NewCatalogue(version), voxel.DefaultPalette())
	worldtest.Must(t, err)
	return matcher
}

func matchText(matcher *BlockMatcher, state string) blockMatch {
	return matcher.matchState(gamedata.ParseDescription(state), false)
}

func TestMatchStateReportsSubstitutionsAndLosses(t *testing.T) {
	matcher := newTestMatcher(t, voxel.Version24)
	for state, expected := range map[string]blockMatch{
		"dirt":                         {cell: voxel.Dirt.Cell(), sourceName: "dirt"},
		"podzol":                       {cell: voxel.Dirt.Cell(), sourceName: "podzol", substituteName: "dirt"},
		"grass_path":                   {cell: voxel.Dirt.Cell(), sourceName: "dirt_path", substituteName: "dirt"},
		"oak_wood":                     {cell: voxel.OakWood.Cell(), sourceName: "oak_wood"},
		"cave_air":                     {sourceName: "cave_air", substituteName: "air", isAir: true},
		"cobweb":                       {sourceName: "cobweb", substituteName: "air"},
		"mod:xyzzy":                    {cell: voxel.Granite.Cell(), sourceName: "mod:xyzzy", substituteName: "granite", isUnknown: true, isBuilt: true, isRockSubstitute: true},
		"brick_slab[type=double]":      {cell: voxel.Bricks.Cell(), sourceName: "double_brick_slab", substituteName: "bricks", isBuilt: true},
		"brick_slab[waterlogged=true]": {cell: voxel.BrickSlab.Cell(), sourceName: "brick_slab", isDrained: true, isBuilt: true},
		"rail[waterlogged=true]":       {cell: voxel.Water.Cell(), sourceName: "rail", substituteName: "water", isBuilt: true},
		"rose_bush[half=lower]":        {cell: voxel.RedFlower.Cell(), sourceName: "rose_bush", substituteName: "red_flower"},
		"rose_bush[half=upper]":        {sourceName: "upper half of tall plants", substituteName: "red_flower"},
	} {
		if actual := matchText(matcher, state); actual != expected {
			t.Errorf("%s: actual %+v, expected %+v", state, actual, expected)
		}
	}
}

func TestMatchStateUsesFallbacksInOlderVersions(t *testing.T) {
	latestMatcher, oldMatcher := newTestMatcher(t, voxel.Version24), newTestMatcher(t, voxel.Version128)
	for state, expected := range map[string][2]voxel.ID{
		"poplar_log":  {voxel.PoplarWood, voxel.BirchWood},
		"piston":      {voxel.Piston, voxel.Cobblestone},
		"leaf_litter": {voxel.FallenLeaves, voxel.Air},
	} {
		if actual := [2]voxel.ID{matchText(latestMatcher, state).cell.ID(), matchText(oldMatcher, state).cell.ID()}; actual != expected {
			t.Errorf("%s: actual IDs %v in 2.4 and 1.28, expected %v", state, actual, expected)
		}
	}
}

func TestMatchStateInvertsExportedOrientations(t *testing.T) {
	matcher := newTestMatcher(t, voxel.Version24)
	for id, dataCount := range map[voxel.ID]uint32{
		voxel.BrickStairs: 24, voxel.WoodenDoor: 16, voxel.WoodenTrapdoor: 16, voxel.WoodenPostedSign: 16,
		voxel.Switch: 12, voxel.Dispenser: 6, voxel.Torch: 5, voxel.WoodenLadder: 4, voxel.SpruceWood: 3,
	} {
		for data := range dataCount {
			expected := voxel.NewCell(id, data)
			state := matcher.registry.Describe(matcher.exportCell(expected).State)
			if actual := matcher.matchState(state, false).cell; actual != expected {
				t.Errorf("%v: actual ID %d and data %d, expected %d and %d", state, actual.ID(), actual.Data(), id, data)
			}
		}
	}
}

func TestMatchStateApproximatesUnsupportedProperties(t *testing.T) {
	matcher := newTestMatcher(t, voxel.Version24)
	for state, equivalentState := range map[string]string{
		"oak_stairs[facing=north,shape=inner_left]": "oak_stairs[facing=west,shape=inner_right]",
		"oak_sign[rotation=7]":                      "oak_sign[rotation=6]",
		"water[level=12]":                           "water[level=1]",
		"lava[level=3]":                             "lava[level=4]",
		"farmland[moisture=2]":                      "farmland[moisture=7]",
	} {
		name, _, _ := strings.Cut(state, "[")
		actual, expected := matchText(matcher, state).cell, matchText(matcher, equivalentState).cell
		if actual != expected || actual == matchText(matcher, name).cell {
			t.Errorf("%s: actual data %d, expected the non-default %d of %s", state, actual.Data(), expected.Data(), equivalentState)
		}
	}
}

func TestMatchStateSelectsPaintFromTargetPalette(t *testing.T) {
	palette := voxel.Palette{3: {R: 200, G: 20, B: 20}, 9: {R: 20, G: 30, B: 200}, 12: {R: 0x42, G: 0x2B, B: 0x14}}
	matcher, err := NewBlockMatcher(voxel.NewCatalogue(voxel.Version24), palette)
	worldtest.Must(t, err)
	for state, expected := range map[string]int{"red_wool": 3, "blue_concrete": 9, "blue_carpet": 9, "lapis_block": 9, "brown_wool": 12} {
		if actual, isPainted := matcher.canonicalCatalog.PaintIndex(matchText(matcher, state).cell); !isPainted || actual != expected {
			t.Errorf("%s: actual paint %d (painted=%t), expected %d", state, actual, isPainted, expected)
		}
	}
}

func TestMatchStateLeavesNaturalRockUnpaintedInTerrain(t *testing.T) {
	matcher := newTestMatcher(t, voxel.Version24)
	for _, matcher.forTerrain = range []bool{false, true} {
		for state, expected := range map[string]bool{"diorite": !matcher.forTerrain, "white_wool": true, "stone": false} {
			if _, actual := matcher.canonicalCatalog.PaintIndex(matchText(matcher, state).cell); actual != expected {
				t.Errorf("%s, forTerrain=%t: actual painted=%t, expected %t", state, matcher.forTerrain, actual, expected)
			}
		}
	}
}

func TestMatchStateTruncatesLongNamesToValidUTF8(t *testing.T) {
	actual := matchText(newTestMatcher(t, voxel.Version24), "x"+strings.Repeat("é", 100)).sourceName
	if expected := "x" + strings.Repeat("é", 39); actual != expected {
		t.Errorf("actual %q, expected %q", actual, expected)
	}
}

func TestListNameCandidatesOrdersSuffixesBeforePrefixes(t *testing.T) {
	if actual, expected := listNameCandidates("mod:a_b_c"), []string{"a_b_c", "b_c", "c", "a_b", "a"}; !slices.Equal(actual, expected) {
		t.Errorf("actual %q, expected %q", actual, expected)
	}
}

func TestFindCellsNeverMatchesAirOrFluidByPartialName(t *testing.T) {
	rules, err := loadRules()
	worldtest.Must(t, err)
	for name, expected := range map[string][]voxel.Cell{
		"mod:water": {voxel.Water.Cell()}, "mod:heavy_water": nil, "mod:lava_pool": nil, "mod:hot_air": nil,
		"mod:wet_clay": {voxel.Clay.Cell()}, "mod:clay_lump": {voxel.Clay.Cell()},
	} {
		if actual := rules.findCells(name); !slices.Equal(actual, expected) {
			t.Errorf("%s: actual %v, expected %v", name, actual, expected)
		}
	}
}

func TestParseRuleRejectsInvalidRules(t *testing.T) {
	for line, expected := range map[string]string{
		"block dirt":          "2 fields",
		"block mud mud":       `block "mud"`,
		"block dirt:x mud":    `block "dirt:x"`,
		"block dirt (":        "missing closing )",
		"colour 12345 podzol": `color "12345"`,
	} {
		err := new(ruleSet).parseRule(strings.Fields(line), map[string]voxel.ID{"dirt": voxel.Dirt})
		if err == nil || !strings.Contains(err.Error(), expected) {
			t.Errorf("%s: actual error %v, expected %q", line, err, expected)
		}
	}
}

func TestLookupBiomeClimatePrefersSpecificKeywords(t *testing.T) {
	for biome, equivalentName := range map[string]string{
		"cherry_grove": "birch_forest", "grove": "snowy_taiga", "old_growth_pine_taiga": "giant_tree_taiga",
		"windswept_savanna": "savanna", "deep_frozen_ocean": "snowy_plains", "mod:redwood_forest": "mega_taiga", "": "plains",
	} {
		if actual, expected := matchBiome(biome).climate, matchBiome(equivalentName).climate; actual != expected {
			t.Errorf("%s: actual climate %#x, expected %#x as for %s", biome, actual, expected, equivalentName)
		}
	}
}

func TestLookupBiomeClimateInvertsExportedBiomes(t *testing.T) {
	registry, err := gamedata.Load(gamedata.FileRelease)
	worldtest.Must(t, err)
	mapper, err := mapping.NewBiomeMapper(registry, voxel.NewCatalogue(voxel.Version24), 0)
	worldtest.Must(t, err)
	chunk := new(voxel.Chunk)
	for expected := range strings.FieldsSeq(`snowy_plains snowy_taiga windswept_hills taiga old_growth_pine_taiga plains
		birch_forest savanna forest desert sparse_jungle jungle`) {
		for i := range chunk.Climate {
			chunk.Climate[i] = matchBiome(expected).climate
		}
		var biomeIDs [voxel.ChunkColumns]uint8
		mapper.MapChunk(new(rle.Chunk), &chunk.Climate, &biomeIDs)
		if actual := registry.BiomeName(biomeIDs[0]); actual != expected {
			t.Errorf("actual biome %s, expected %s", actual, expected)
		}
	}
}

func TestMatchStateChoosesShapeAndThenColorOfUnknownBlocks(t *testing.T) {
	matcher := newTestMatcher(t, voxel.Version24)
	for state, expected := range map[string]struct {
		kind    voxel.Kind
		isLight bool
	}{
		"snow_bricks": {voxel.KindBuilding, true}, "packed_ice_brick_stairs": {voxel.KindStairs, true}, "icicle": {voxel.KindFence, true},
		"red_shrub": {kind: voxel.KindPlant}, "mod:xyzzy[age=2]": {kind: voxel.KindPlant}, "mod:xyzzy[type=top]": {kind: voxel.KindSlab},
		"mod:xyzzy[half=top,shape=straight]": {kind: voxel.KindStairs}, "mod:xyzzy[hinge=left,half=lower]": {kind: voxel.KindDoor},
		"mod:snow_xyzzy[thickness=tip]": {voxel.KindFence, true}, "snow_block": {voxel.KindTerrain, true},
	} {
		cell := matchText(matcher, state).cell
		color := matcher.canonicalCatalog.MapColor(cell, 0, 0, &matcher.palette)
		if kind := matcher.canonicalCatalog.Kind(cell); kind != expected.kind || expected.isLight && min(color.R, color.G, color.B) < 150 {
			t.Errorf("%s: actual kind %d and color %v, expected %+v", state, kind, color, expected)
		}
	}
}

func TestMatchStateKeepsLanternsSmall(t *testing.T) {
	floorTorch := voxel.NewCell(voxel.Torch, uint32(voxel.Up))
	for version, expectedHangingCell := range map[voxel.Version]voxel.Cell{voxel.Version24: hangingLampCell, voxel.Version128: floorTorch} {
		matcher := newTestMatcher(t, version)
		for state, expected := range map[string]voxel.Cell{
			"lantern": floorTorch, "waxed_copper_lantern": floorTorch, "soul_lantern[hanging=true]": expectedHangingCell, "sea_lantern": voxel.WickerLamp.Cell(),
		} {
			if actual := matchText(matcher, state).cell; actual != expected {
				t.Errorf("%s in %v: actual %d, expected %d", state, version, actual, expected)
			}
		}
	}
}
