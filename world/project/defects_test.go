package project

import (
	"strings"
	"testing"

	"terrace/voxel"
)

func newTargetGame(version voxel.Version) TargetGame {
	return TargetGame{Blocks: voxel.NewCatalogue(version)}
}

// repairOnlyDefect applies the repair of the only defect of doc.
func repairOnlyDefect(t *testing.T, doc *Document, game TargetGame) *Document {
	t.Helper()
	defects := doc.FindDefects(game, nil)
	if len(defects) != 1 || defects[0].Repair == nil {
		t.Fatalf("defects %v, expected one with a repair, in %s", defects, doc.text)
	}
	return applyEdit(t, doc, func(e *Editor) { defects[0].Repair(e) })
}

func TestDefectRepairsProduceExpectedText(t *testing.T) {
	formatPalette := func(text string) string {
		return formatSettings(formatGroup("Palette", formatValue("Names", "string", text)))
	}
	for name, c := range map[string]struct{ before, after string }{
		"unknown element":     {formatGroup("G", "<Note />"), formatGroup("G")},
		"unknown type":        {formatGroup("G", formatValue("V", "integer", "1")), formatGroup("G")},
		"wrong setting type":  {formatSettings(formatValue("WorldSeed", "string", "5")), formatSettings(formatValue("WorldSeed", "int", "5"))},
		"invalid setting":     {formatSettings(formatValue("BiomeSize", "float", "large")), formatSettings()},
		"too new game mode":   {formatSettings(formatValue("GameMode", "Game.GameMode", "Survival")), formatSettings(formatValue("GameMode", "Game.GameMode", "Challenging"))},
		"short palette":       {formatPalette("a;b"), formatPalette("a;b" + strings.Repeat(";", 14))},
		"trailing separator":  {formatMagnets("1,2,3;"), formatMagnets("1,2,3")},
		"voltage has 3 parts": {formatVoltages("1,2,3;4,5,6,1;"), formatVoltages("4,5,6,1;")},
		"invalid sapling":     {formatSaplings("1,2,3;Oak"), formatSaplings()},
		"unknown tree type":   {formatSaplings("1,2,3;Palm;9"), formatSaplings("1,2,3;Oak;9")},
	} {
		t.Run(name, func(t *testing.T) {
			game := newTargetGame(voxel.Version22)
			repairedDoc := repairOnlyDefect(t, parseFixture(t, c.before), game)
			checkEqual(t, "text", repairedDoc.text, parseFixture(t, c.after).text)
			checkEqual(t, "remaining defects", repairedDoc.FindDefects(game, nil), nil)
		})
	}
}

func TestFindDefectsOffersNoRepairThatLosesRequiredData(t *testing.T) {
	for _, subsystem := range []string{formatSettings(formatValue("WorldSeed", "int", "abc")), formatGroup("G", formatValue("V", "Vector3", "1,2"))} {
		defects := parseFixture(t, subsystem).FindDefects(newTargetGame(voxel.Version24), nil)
		if len(defects) != 1 || defects[0].Repair != nil {
			t.Errorf("defects %v, expected one without a repair, in %s", defects, subsystem)
		}
	}
}

func TestFindDefectsAcceptsValuesThatTheGameLoads(t *testing.T) {
	doc := parseFixture(t, formatSettings(formatValue("GameMode", "Game.GameMode", "Survival"))+formatSaplings("1,2,3;Palm;9")+formatGroup("G",
		formatValue("A", "Vector3", "NaN,-Infinity,∞"), formatValue("B", "double", "1E+300"), formatValue("C", "Mod.Type", "?"), formatValue("D", "bool", "TRUE")))
	game := newTargetGame(voxel.Version23)
	game.HasMods = true
	checkEqual(t, "defects", doc.FindDefects(game, nil), nil)
}

func TestFindDefectsKeepsWhatAModWithoutBlocksMayAdd(t *testing.T) {
	wornModItem := formatGroup("Clothing", formatGroup("Clothes", formatValue("Torso", "string", "600")))
	doc, game := parseFixture(t, "", formatEntity(1, "Alpaca"), formatEntity(2, "Player", wornModItem)), newTargetGame(voxel.Version24)
	checkEqual(t, "defect count without mods", len(doc.FindDefects(game, nil)), 2)
	game.MayHaveMods = true
	checkEqual(t, "defects with a mod loader", doc.FindDefects(game, nil), nil)
}

func TestFindDefectsReportsDuplicateIDsExceptOfIgnoredEntries(t *testing.T) {
	game, doc := newTargetGame(voxel.Version24), parseFixture(t, "", formatChest(3, "0,0,0"), formatChest(3, "1,0,0"))
	checkEqual(t, "text", repairOnlyDefect(t, doc, game).text, parseFixture(t, "", formatChest(3, "0,0,0"), formatChest(4, "1,0,0")).text)
	checkEqual(t, "defects with an ignored entry", doc.FindDefects(game, doc.Entries()[:1]), nil)
}

func TestRepairRaisesNextIDAboveAllIDs(t *testing.T) {
	doc := mustParse(t, `<Project><Entities NextID="3">`+formatChest(3, "0,0,0")+"</Entities></Project>")
	checkEqual(t, "NextID", repairOnlyDefect(t, doc, newTargetGame(voxel.Version24)).Root.Find("Entities").Attr("NextID"), "5")
}

func TestRepairMovesUnknownGarmentToFreeSlot(t *testing.T) {
	knownGarment, unknownGarment := voxel.NewCell(voxel.Clothing, 1), voxel.NewCell(voxel.Clothing, 200)
	parseWithGarments := func(garments string, slots ...string) *Document {
		return parseFixture(t, "", formatEntity(1, "Player",
			formatGroup("Clothing", formatGroup("Clothes", formatValue("Torso", "string", garments))), formatGroup("Inventory", formatGroup("Slots", slots...))))
	}
	game := newTargetGame(voxel.Version24)
	doc := parseWithGarments(formatNumbers(float64(unknownGarment))+";"+formatNumbers(float64(knownGarment)), formatSlot(10, 3, 1))
	expected := parseWithGarments(formatNumbers(float64(knownGarment)), formatSlot(10, 3, 1), formatSlot(11, int(unknownGarment), 1))
	checkEqual(t, "text", repairOnlyDefect(t, doc, game).text, expected.text)
	game.HasMods = true
	checkEqual(t, "defects with mods", doc.FindDefects(game, nil), nil)
}
