package project

import (
	"bytes"
	"strings"
	"testing"

	"terrace/voxel"
)

func TestApplyReturnsSameDocumentIfTextIsUnchanged(t *testing.T) {
	doc := parseFixture(t, formatSettings(formatValue("WorldName", "string", "Home"))+formatMagnets("1,2,3"))
	for name, edit := range map[string]func(*Editor){
		"no change":    func(*Editor) {},
		"equal value":  func(e *Editor) { e.SetValue(doc.Subsystem("GameInfo"), nil, "WorldName", "string", "Home") },
		"equal text":   func(e *Editor) { e.ReplaceDocument(mustParse(t, doc.text)) },
		"missing node": func(e *Editor) { e.removeValues(doc.Subsystem("GameInfo"), "Missing") },
		"entry removed and added": func(e *Editor) {
			entry := doc.Entries()[0]
			e.Entries.RemoveEntry(entry)
			e.Entries.AddEntry(entry, entry.Pos)
		},
	} {
		if applyEdit(t, doc, edit) != doc {
			t.Errorf("%s: Apply returns a new document", name)
		}
	}
}

func TestApplyLeavesOriginalDocumentUnchanged(t *testing.T) {
	doc := mustParse(t, sampleXML)
	entriesBefore := describeEntries(doc)
	editedDoc := applyEdit(t, doc, func(e *Editor) {
		e.Entries.AddEntry(doc.Entries()[0], voxel.BlockPos{X: 9})
		e.Entries.RemoveEntry(doc.Entries()[1])
	})
	checkEqual(t, "original text", string(doc.Bytes()), sampleXML)
	checkEqual(t, "original entries", describeEntries(doc), entriesBefore)
	checkEqual(t, "edited entries", describeEntries(editedDoc), []string{"chest 4,5,6", "chest 9,0,0"})
}

func TestSetValueCreatesMissingGroupsInXMLAndJSON(t *testing.T) {
	const text = "a<b> & \"c\"\n\tд"
	for _, source := range []string{`<Project/>`, "<Project>\n  <Subsystems />\n</Project>", `{"Subsystems":{}}`} {
		doc := mustParse(t, source)
		editedDoc := applyEdit(t, doc, func(e *Editor) {
			path := []string{"Subsystems", "Outer", "Inner"}
			e.SetValue(doc.Root, path, "Text", "string", "overwritten")
			e.SetValue(doc.Root, path, "Text", "string", text)
			e.SetValue(doc.Root, path[:2], "Count", "int", "3")
		})
		checkEqual(t, source+": Text", editedDoc.Subsystem("Outer", "Inner").Text("Text"), text)
		checkEqual(t, source+": Count", editedDoc.Subsystem("Outer").Number("Count", 0), 3)
		checkEqual(t, source+": child count", len(editedDoc.Subsystem("Outer").Children()), 2)
	}
}

func TestRemoveNodeDiscardsEditsInsideIt(t *testing.T) {
	for _, source := range []string{
		"<Project><Subsystems>" + formatGroup("A", formatValue("V", "int", "1")) + formatGroup("B") + "</Subsystems></Project>",
		`{"Subsystems":{"A":{"V":["int",1]},"B":{}}}`,
	} {
		doc := mustParse(t, source)
		expected := applyEdit(t, doc, func(e *Editor) { e.RemoveNode(doc.Subsystem("A")) })
		actual := applyEdit(t, doc, func(e *Editor) {
			e.SetValue(doc.Subsystem("A"), nil, "V", "int", "2")
			e.SetValue(doc.Subsystem("A"), nil, "Added", "int", "3")
			e.RemoveNode(doc.Subsystem("A"))
		})
		checkEqual(t, "text", actual.text, expected.text)
		if actual.Subsystem("A") != nil || actual.Subsystem("B") == nil {
			t.Errorf("expected only group B in %s", actual.text)
		}
	}
}

func TestReplaceDocumentKeepsEncodingOfEditedDocument(t *testing.T) {
	const replacement = `<Project Name="Мир"/>`
	doc := mustParse(t, "\xFF\xFE<\x00P\x00r\x00o\x00j\x00e\x00c\x00t\x00/\x00>\x00")
	editedDoc := applyEdit(t, doc, func(e *Editor) { e.ReplaceDocument(mustParse(t, "\uFEFF"+replacement)) })
	checkEqual(t, "Name", editedDoc.Root.Attr("Name"), "Мир")
	if !bytes.HasPrefix(editedDoc.Bytes(), []byte("\xFF\xFE<\x00")) {
		t.Errorf("%q is not UTF-16", editedDoc.Bytes())
	}
}

func TestEditPreservesCharactersThatXMLForbids(t *testing.T) {
	const illegalText = "a\x01&#27;\xFFz"
	doc := parseFixture(t, formatSettings(formatValue("WorldName", "string", illegalText)))
	checkEqual(t, "WorldName", doc.Subsystem("GameInfo").Text("WorldName"), "a?\t?z")
	editedDoc := applyEdit(t, doc, func(e *Editor) { e.SetValue(doc.Subsystem("GameInfo"), nil, "WorldSeed", "int", "1") })
	if !strings.Contains(string(editedDoc.Bytes()), illegalText) {
		t.Errorf("the original bytes are missing from %q", editedDoc.Bytes())
	}
}

func TestParseIgnoresOutdatedEncodingDeclaration(t *testing.T) {
	for _, c := range []struct{ label, name, expected string }{
		{"windows-1251", "Мир", "Мир"},
		{"utf-16", "Мир", "Мир"},
		{"utf-16", "\xCC\xE8", "??"},
		{"utf-16", "\xCC\xE8\xF0", "???"},
		{"unknown", "\xCC\xE8", "??"},
		{"gbk", "a\xFF", "a?"}, // not valid GBK
	} {
		doc := mustParse(t, `<?xml version="1.0" encoding="`+c.label+`"?><Project Name="`+c.name+`"/>`)
		checkEqual(t, c.label+": Name", doc.Root.Attr("Name"), c.expected)
	}
}

func TestNewWritesSettingsAndOptionalPlayers(t *testing.T) {
	for _, hasPlayers := range []bool{false, true} {
		doc, err := New("2.4", hasPlayers, Setting{"WorldName", "string", "A & B"}, Setting{"WorldSeed", "int", "-5"})
		must(t, err)
		checkEqual(t, "Version", doc.Root.Attr("Version"), "2.4")
		checkEqual(t, "WorldName", doc.Subsystem("GameInfo").Text("WorldName"), "A & B")
		checkEqual(t, "WorldSeed", doc.Subsystem("GameInfo").Number("WorldSeed", 0), -5)
		checkEqual(t, "presence of Players", doc.Subsystem("Players", "Players") != nil, hasPlayers)
	}
}

func TestModBlocksSkipsInvalidIDs(t *testing.T) {
	doc := parseFixture(t, formatGroup("BlocksManager",
		formatValue("300", "string", "Pipe"), formatValue("1024", "string", "TooHigh"), formatValue("-1", "string", "Negative"), formatValue("x", "string", "Text")))
	checkEqual(t, "ModBlocks", doc.ModBlocks(), map[voxel.ID]string{300: "Pipe"})
}

func TestParseNumbersRequiresExactCountOfFiniteNumbers(t *testing.T) {
	for text, expected := range map[string][]float64{
		"1,-2.5,3E2": {1, -2.5, 300}, " 1 , 2 , 3 ": {1, 2, 3},
		"1,2": nil, "1,2,3,4": nil, "1,,3": nil, "": nil, "1,2,NaN": nil, "1,2,Infinity": nil, "1,2,1e16": nil,
	} {
		actual, ok := ParseNumbers(text, 3)
		checkEqual(t, text, actual, expected)
		checkEqual(t, text+": ok", ok, expected != nil)
	}
}

func TestFormatNumbersRoundsAndAvoidsExponents(t *testing.T) {
	checkEqual(t, "text", formatNumbers(0.30000000000000004, -1e-9, 1e15, 1e-7), "0.3,0,1000000000000000,0.0000001")
}
