package project

import (
	"encoding/json"
	"strings"
	"testing"

	"terrace/voxel"
)

func formatChestJSON(key, id, coordinates string) string {
	return `"` + key + `":{"Id":["int",` + id + `],"Guid":["System.Guid","08550017-af17-4955-81fa-aafaf97b92bd"],"Name":["string","Chest"],` +
		`"Overrides":{"BlockEntity":{"Coordinates":["Point3","` + coordinates + `"]},"Chest":{"Slots":{}}}}`
}

func TestJSONRemovesAndAddsMembersInEveryCombination(t *testing.T) {
	const prefix, suffix = `{"Subsystems":{"Stats":{"Lowest":["double",Infinity],"Odd":null}},"Entities":{`, `}}`
	chests := []string{formatChestJSON("1", "4", "0,0,0"), formatChestJSON("2", "9", "1,0,0"), formatChestJSON("3", "5", "2,0,0")}
	doc := mustParse(t, prefix+strings.Join(chests, ",")+suffix)
	for mask := range 16 {
		e := doc.Edit()
		var expected []string
		for i, entry := range doc.Entries() {
			if mask>>i&1 == 1 {
				e.Entries.RemoveEntry(entry)
			} else {
				expected = append(expected, chests[i])
			}
		}
		if mask&8 != 0 {
			e.Entries.AddEntry(mustNewEntry(doc, voxel.Chest.Cell()), voxel.BlockPos{X: 7})
			expected = append(expected, formatChestJSON("4", "10", "7,0,0"))
		}
		editedDoc, err := e.Apply()
		must(t, err)
		if editedDoc.text != prefix+strings.Join(expected, ",")+suffix {
			t.Errorf("mask %04b gives %s", mask, editedDoc.text)
		}
	}
}

func TestJSONWritesPrimitivesAsLiteralsAndTextAsStrings(t *testing.T) {
	const name = "\"A\\B\" <дом>\n"
	doc := mustParse(t, "{\r\n \"Subsystems\" : { \"GameInfo\" : {\r\n  \"On\" : [ \"bool\", true ] ,\r\n  \"Name\" : [\"string\", \"7\"]\r\n } }\r\n}\r\n")
	e, path := doc.Edit(), []string{"Subsystems", "GameInfo"}
	e.SetValue(doc.Root, path, "On", "bool", "False")
	e.SetValue(doc.Root, path, "Name", "string", name)
	e.SetValue(doc.Root, path, "Digits", "string", "12")
	e.SetValue(doc.Root, path, "Time", "float", "0.375")
	editedDoc, err := e.Apply()
	must(t, err)
	var decodedProject struct {
		Subsystems struct{ GameInfo map[string][2]any }
	}
	must(t, json.Unmarshal(editedDoc.Bytes(), &decodedProject))
	for key, expected := range map[string][2]any{"On": {"bool", false}, "Name": {"string", name}, "Digits": {"string", "12"}, "Time": {"float", 0.375}} {
		if actual := decodedProject.Subsystems.GameInfo[key]; actual != expected {
			t.Errorf("%s is %v, expected %v", key, actual, expected)
		}
	}
	if actual := editedDoc.Subsystem("GameInfo").Text("Name"); actual != name {
		t.Errorf("Name reads back as %q", actual)
	}
}

func TestForkEntityWithParentBodyZeroHasNoMount(t *testing.T) {
	const template = `{"Subsystems":{},"Entities":{"1":{"Name":["string","MalePlayer"],"Overrides":{"Body":{"Position":["Vector3","1,2,3"],"ParentBody":["int",7]}}}}}`
	doc := mustParse(t, template)
	e, rider := doc.Edit(), doc.ListPlayersAndSpawns()[0]
	e.Entities.DismountRider(rider.Entity)
	editedDoc, err := e.Apply()
	must(t, err)
	if rider.MountID() != "7" || editedDoc.ListPlayersAndSpawns()[0].MountID() != "" || editedDoc.text != strings.Replace(template, "7]", "0]", 1) {
		t.Errorf("mount %q, then %s", rider.MountID(), editedDoc.text)
	}
}

func FuzzJSON(f *testing.F) {
	f.Add([]byte(sampleJSON))
	f.Add([]byte(`{"Subsystems":{"a":{"b":["Vector3",[1,2,3]]}},"Entities":{"1":{"Name":"Chest"},"2":null}}`))
	f.Add([]byte(`{ "Subsystems": {"x":1}, "Entities": { ` + formatChestJSON("1", "1", "1,2,3") + ` , ` + formatChestJSON("2", "2", "4,5,6") + ` } }`))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := Parse(data)
		if err != nil || !doc.IsJSON() {
			return
		}
		if err := checkReplacingEntries(t, doc); err != nil && !strings.Contains(err.Error(), "should be a group") {
			t.Fatal(err)
		}
	})
}

func TestJSONValuesHaveTheirXMLRepresentation(t *testing.T) {
	for literal, expected := range map[string]string{
		`true`: "True", `false`: "False", `null`: "", `{"a":[1]}`: "", `-1.5e3`: "-1.5e3", `[1, 2.5, -3]`: "1,2.5,-3",
		`"a,b]}"`: "a,b]}", `"q\"\\\u0434\n"`: "q\"\\д\n", `"Infinity"`: "Infinity", "\"a\xFFb\"": "a?b", `"\\"`: `\`,
	} {
		settings := mustParse(t, `{"Subsystems":{"GameInfo":{"V":["T",`+literal+`],"Next":["int",1]}}}`).Subsystem("GameInfo")
		checkEqual(t, literal, settings.Text("V"), expected)
		checkEqual(t, "the value after "+literal, settings.Text("Next"), "1")
	}
}

func TestJSONEditPreservesUnrecognizedMembers(t *testing.T) {
	const source = `{"Extra":[{"a":"}"}], "Subsystems":{"G":{"Scalar":5, "Triple":[1,2,3], "Low":["double",-Infinity], "V":["int", 1]}}}`
	doc := mustParse(t, source)
	checkEqual(t, "child count", len(doc.Subsystem("G").Children()), 2)
	editedDoc := applyEdit(t, doc, func(e *Editor) { e.SetValue(doc.Subsystem("G"), nil, "V", "int", "22") })
	checkEqual(t, "text", editedDoc.text, strings.Replace(source, `"int", 1`, `"int", 22`, 1))
}

func TestJSONAppendsEntityWithoutKeyToArray(t *testing.T) {
	doc := mustParse(t, sampleJSON)
	editedDoc := applyEdit(t, doc, func(e *Editor) { e.Entries.AddEntry(mustNewEntry(doc, voxel.Chest.Cell()), voxel.BlockPos{X: 3}) })
	var decodedProject struct{ Entities []map[string]any }
	must(t, json.Unmarshal(editedDoc.Bytes()[len("\uFEFF"):], &decodedProject))
	checkEqual(t, "Id", decodedProject.Entities[1]["Id"], any([]any{"int", 2.0}))
	checkEqual(t, "entries", describeEntries(editedDoc), []string{"chest 3,0,0"})
}

func TestJSONRejectsChildOfValue(t *testing.T) {
	doc := mustParse(t, `{"Subsystems":{"GameInfo":["int",1]}}`)
	e := doc.Edit()
	e.SetValue(doc.Root, []string{"Subsystems", "GameInfo"}, "WorldName", "string", "Home")
	if _, err := e.Apply(); err == nil || !strings.Contains(err.Error(), `"GameInfo" should be a group`) {
		t.Errorf("Apply returns %v, expected an error that names GameInfo", err)
	}
}

func TestParseRejectsEveryTruncationOfJSON(t *testing.T) {
	for length := range len(sampleJSON) {
		if _, err := Parse([]byte(sampleJSON[:length])); err == nil {
			t.Errorf("the first %d bytes are accepted", length)
		}
	}
}
