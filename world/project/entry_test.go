package project

import (
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
)

// parseAllKinds returns a document with one entry in each storage format, and some nodes that are not entries.
func parseAllKinds(t *testing.T) *Document {
	return parseFixture(t,
		formatGroup("SignBlockBehavior", formatGroup("Texts", formatGroup("0", formatValue("Point", "Point3", "3,0,0"))))+
			formatSaplings("4,0,0;Oak;9", "invalid")+
			formatGroup("MemoryBankBlockBehavior", formatGroup("Blocks", formatValue("5,0,0", "string", "0F")))+
			formatVoltages("6,0,0,0.5;")+formatMagnets("7,0,0")+
			formatGroup("ExplosivesBlockBehavior", formatGroup("Explosives", formatGroup("0", formatValue("Point", "Point3", "8,0,0"))))+
			formatGroup("WoodBlockBehavior", formatValue("LeavesToCheck", "string", "9,0,0")),
		formatChest(1, "1,0,0"),
		formatEntity(2, "Crusher", formatGroup("BlockEntity", formatValue("Coordinates", "Point3", "2,0,0"))),
		formatEntity(3, "Cow", formatBody("1,2,3")))
}

func TestEntriesReadsEveryStorageFormat(t *testing.T) {
	checkEqual(t, "entries", describeEntries(parseAllKinds(t)), []string{
		"chest 1,0,0", "machine 2,0,0", "sign 3,0,0", "sapling 4,0,0", "memory bank 5,0,0", "voltage 6,0,0", "magnet 7,0,0", "fuse 8,0,0", "leaf check 9,0,0",
	})
}

func TestRemoveEntryRemovesOnlyThatEntry(t *testing.T) {
	doc := parseAllKinds(t)
	for i, entry := range doc.Entries() {
		editedDoc := applyEdit(t, doc, func(e *Editor) { e.Entries.RemoveEntry(entry) })
		checkEqual(t, "entries without "+string(entry.Kind), describeEntries(editedDoc), slices.Delete(describeEntries(doc), i, i+1))
	}
}

func TestAddEntryCopiesEveryKindToXMLAndJSON(t *testing.T) {
	source := parseAllKinds(t)
	var expected []string
	for _, description := range describeEntries(source) {
		expected = append(expected, strings.Replace(description, ",0,0", ",64,-8", 1))
	}
	for _, target := range []string{`<Project/>`, `{"Subsystems":{}}`} {
		editedDoc := applyEdit(t, mustParse(t, target), func(e *Editor) {
			for _, entry := range source.Entries() {
				e.Entries.AddEntry(entry, entry.Pos.Add(0, 64, -8))
			}
		})
		checkEqual(t, target+": entries", describeEntries(editedDoc), expected)
		checkEqual(t, "voltages", editedDoc.Subsystem("Electricity").Text("VoltagesByCell"), "6,64,-8,0.5;")
		checkEqual(t, "sapling", editedDoc.Subsystem("SaplingBlockBehavior", "Saplings").Text("1"), "4,64,-8;Oak;9")
		checkEqual(t, "memory", editedDoc.Subsystem("MemoryBankBlockBehavior", "Blocks").Text("5,64,-8"), "0F")
	}
}

func TestTextListsKeepTheirTerminatorConvention(t *testing.T) {
	doc := parseFixture(t, formatVoltages("1,0,0,1;2,0,0,1;")+formatMagnets("1,0,0;2,0,0"))
	for removedCount, expected := range [][2]string{{"1,0,0,1;2,0,0,1;", "1,0,0;2,0,0"}, {"1,0,0,1;", "1,0,0"}, {"", ""}} {
		editedDoc := applyEdit(t, doc, func(e *Editor) {
			for _, entry := range doc.Entries() {
				if entry.Pos.X > 2-removedCount {
					e.Entries.RemoveEntry(entry)
				}
			}
		})
		actual := [2]string{editedDoc.Subsystem("Electricity").Text("VoltagesByCell"), editedDoc.Subsystem("MagnetBlockBehavior").Text("Magnets")}
		checkEqual(t, "voltages and magnets", actual, expected)
	}
}

func TestAddEntryAllocatesIDsAboveExistingIDsAndNextID(t *testing.T) {
	for attribute, expected := range map[string][3]string{``: {"8", "9", ""}, ` NextID="3"`: {"8", "9", "10"}, ` NextID="20"`: {"20", "21", "22"}} {
		doc := mustParse(t, "<Project><Entities"+attribute+">"+formatChest(7, "0,0,0")+"</Entities></Project>")
		list := applyEdit(t, doc, func(e *Editor) {
			e.Entries.AddEntry(doc.Entries()[0], voxel.BlockPos{X: 1})
			e.Entries.AddEntry(doc.Entries()[0], voxel.BlockPos{X: 2})
		}).Root.Find("Entities")
		checkEqual(t, "IDs and NextID", [3]string{list.Children()[1].Attr("Id"), list.Children()[2].Attr("Id"), list.Attr("NextID")}, expected)
	}
}

func TestEntityKindPrefersGUIDOverName(t *testing.T) {
	for attributes, expected := range map[string]Kind{
		`Name="Furnace"`: Furnace,
		`Name="Furnace" Guid="08550017-AF17-4955-81FA-AAFAF97B92BD"`: Chest,
		`Name="Furnace" Guid="00000000-0000-0000-0000-000000000001"`: Machine,
	} {
		doc := parseFixture(t, "", "<Entity "+attributes+">"+formatGroup("BlockEntity", formatValue("Coordinates", "Point3", "0,0,0"))+"</Entity>")
		checkEqual(t, attributes, doc.Entries()[0].Kind, expected)
	}
}

func TestIsValidAfterChangeComparesBlocksByKind(t *testing.T) {
	for _, c := range []struct {
		kind          Kind
		before, after voxel.Cell
		expected      bool
	}{
		{Chest, voxel.NewCell(voxel.Chest, 0), voxel.NewCell(voxel.Chest, 2), true},
		{Chest, voxel.Chest.Cell(), voxel.Furnace.Cell(), false},
		{Furnace, voxel.Furnace.Cell(), voxel.LitFurnace.Cell(), true},
		{Sign, voxel.WoodenPostedSign.Cell(), voxel.IronAttachedSign.Cell(), true},
		{Sapling, voxel.NewCell(voxel.Sapling, 1), voxel.NewCell(voxel.Sapling, 1), true},
		{Sapling, voxel.NewCell(voxel.Sapling, 1), voxel.NewCell(voxel.Sapling, 2), false},
		{Voltage, voxel.Granite.Cell(), voxel.Dirt.Cell(), false},
	} {
		if actual := c.kind.IsValidAfterChange(c.before, c.after); actual != c.expected {
			t.Errorf("%s from %v to %v is %t, expected %t", c.kind, c.before, c.after, actual, c.expected)
		}
	}
}

func TestImportSaplingPreservesRemainingGrowthTime(t *testing.T) {
	target := parseFixture(t, formatSettings(formatValue("TotalElapsedGameTime", "double", "50")))
	for dueTime, expected := range map[string]string{"1250": "300", "900": "50", "NaN": "50", "1e300": "50", "x": "50"} {
		source := parseFixture(t, formatSettings(formatValue("TotalElapsedGameTime", "double", "1000"))+formatSaplings("1,2,3;Oak;"+dueTime))
		entry := target.ImportSapling(voxel.NewCell(voxel.Sapling, 2), source, source.Entries()[0])
		checkEqual(t, "sapling due at "+dueTime, entry.Node.Text(), ";Spruce;"+expected)
	}
}

func TestReplaceChunkEntriesAffectsOnlyGivenChunks(t *testing.T) {
	formatLeafChecks := func(text string) string {
		return formatGroup("WoodBlockBehavior", formatValue("LeavesToCheck", "string", text))
	}
	doc := parseFixture(t, formatLeafChecks("1,1,1"), formatChest(1, "15,0,0"), formatChest(2, "16,0,0"))
	source := parseFixture(t, formatLeafChecks("2,2,2"), formatChest(1, "3,0,0"), formatChest(2, "-1,0,0"))
	convertToFurnace := func(entry Entry) Entry {
		entry.Node = mustNewEntry(doc, voxel.Furnace.Cell()).Node
		return entry
	}
	editedDoc := applyEdit(t, doc, func(e *Editor) { e.Entries.ReplaceChunkEntries(source, []voxel.ChunkPos{{}}, convertToFurnace) })
	checkEqual(t, "entries", describeEntries(editedDoc), []string{"chest 16,0,0", "furnace 3,0,0", "leaf check 1,1,1"})

	e := doc.Edit()
	e.Entries.ReplaceChunkEntries(doc, []voxel.ChunkPos{{}}, convertToFurnace)
	checkEqual(t, "HasChanges for equal entries", e.HasChanges(), false)
}

func TestNewEntryWithDetailRoundTripsThroughDetails(t *testing.T) {
	expected := map[voxel.BlockPos]voxel.Detail{}
	doc := parseFixture(t, "")
	editedDoc := applyEdit(t, doc, func(e *Editor) {
		for id, detail := range map[voxel.ID]voxel.Detail{
			voxel.Dispenser:         {Items: []voxel.Stack{{Slot: 4, Item: voxel.Sand.Cell(), Count: 12}}},
			voxel.TruthTableCircuit: {Memory: "0F0F"},
			voxel.IronPostedSign:    {Lines: []string{"a & b", "", "", "д"}, Colors: []voxel.RGB{{R: 255}, {}, {}, {B: 9}}, URL: "page"},
		} {
			entry, isNeeded := doc.NewEntryWithDetail(id.Cell(), detail, func(stack voxel.Stack) (int64, bool) { return identityCodec.Encode(stack.Item) })
			checkEqual(t, "isNeeded", isNeeded, true)
			pos := voxel.BlockPos{X: int(id)}
			e.Entries.AddEntry(entry, pos)
			expected[pos] = detail
		}
	})
	checkEqual(t, "details", editedDoc.Details(identityCodec), expected)
	for _, id := range []voxel.ID{voxel.Granite, voxel.MemoryBank} {
		if _, isNeeded := doc.NewEntryWithDetail(id.Cell(), voxel.Detail{}, nil); isNeeded {
			t.Errorf("block %d without a detail gets an entry", id)
		}
	}
}

func TestSetSignLineOmitsEmptyTextAndBlack(t *testing.T) {
	doc := parseFixture(t, formatGroup("SignBlockBehavior", formatGroup("Texts", formatGroup("0",
		formatValue("Point", "Point3", "0,0,0"),
		formatValue("Line1", "string", "first"), formatValue("Color1", "Color", "1,2,3"),
		formatValue("Line2", "string", "second"), formatValue("Color2", "Color", "4,5,6,128")))))
	editedDoc := applyEdit(t, doc, func(e *Editor) {
		sign := doc.Entries()[0]
		e.Entries.SetSignLine(sign, 0, "", voxel.RGB{})
		e.Entries.SetSignLine(sign, 1, "changed", voxel.RGB{R: 4, G: 5, B: 6})
		e.Entries.SetSignLine(sign, 3, "added", voxel.RGB{G: 200})
	})
	actual := map[string]string{}
	for _, n := range editedDoc.Entries()[0].Node.Children() {
		actual[n.Name()] = n.Text()
	}
	checkEqual(t, "values", actual, map[string]string{"Point": "0,0,0", "Line2": "changed", "Color2": "4,5,6,128", "Line4": "added", "Color4": "0,200,0"})
}
